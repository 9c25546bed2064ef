//! What is printed or loaded into a receiver.

use stopa_domain::{AssignmentId, SearchId, credited};
use stopa_geodata::{export, geojson, kml};
use stopa_paper::{MapOptions, Searched, Subject, Team, Walked};
use stopa_protocol::{Coverage, ErrorCode, ExportFormat, Sector, Theme};
use stopa_texts::Language;

use super::plans::{self, Snapshot};
use super::regions::unreadable;
use super::{log, surveys};
use crate::app::{App, now};
use crate::db::{assignments, files, geopackage, presence};
use crate::error::{Result, not_found, refused};

#[derive(Clone, Copy, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Reader {
    /// `cs` or `en`.
    #[serde(default)]
    #[param(value_type = Option<String>)]
    pub language: Language,
    /// Of the time zone that times are printed in.
    #[serde(default)]
    pub utc_offset_minutes: i16,
}

pub(super) async fn print(
    app: &App,
    Snapshot { search, plan, .. }: Snapshot,
    searched: Option<Searched>,
    Reader {
        language,
        utc_offset_minutes,
    }: Reader,
    make: impl FnOnce(&Subject) -> Result<Vec<u8>, stopa_paper::Error> + Send + 'static,
) -> Result<Vec<u8>> {
    let name = plan.region.clone();
    let printing = app.regions.with(&name, move |region| {
        let subject = Subject {
            region,
            search: &search,
            plan: &plan,
            searched: searched.as_ref(),
            language,
            now: now(),
            utc_offset_minutes: utc_offset_minutes.into(),
        };
        make(&subject).map_err(|error| match error {
            stopa_paper::Error::TooManyPages(_) => refused(ErrorCode::TooMany, error.to_string()),
            stopa_paper::Error::NoSuchSector => not_found("sector"),
            stopa_paper::Error::Region(cause) => unreadable(cause),
            stopa_paper::Error::Pdf(_) => error.into(),
        })
    });
    printing.await
}

pub async fn map(app: &App, id: SearchId, reader: Reader, options: MapOptions) -> Result<Vec<u8>> {
    let searched = if matches!(options.theme, Theme::Tracks | Theme::Coverage) {
        Some(searched(app, id).await?)
    } else {
        None
    };
    print(
        app,
        Snapshot::of(app, id).await?,
        searched,
        reader,
        move |subject| stopa_paper::map(subject, &options),
    )
    .await
}

async fn searched(app: &App, id: SearchId) -> Result<Searched> {
    let (field, coverage) = surveys::coverage(app, id, None).await?;
    let reading = tokio::task::spawn_blocking(move || {
        let drawn = |(name, track): (&str, stopa_coverage::Track)| {
            let mut stretches: Vec<_> = track
                .segments
                .iter()
                .flat_map(|segment| credited(segment, track.unit))
                .collect();
            // Their spare room would double what a long search takes.
            stretches.iter_mut().for_each(Vec::shrink_to_fit);
            Walked {
                name: name.into(),
                unit: track.unit,
                stretches,
            }
        };
        let tracks = field
            .tracks()
            .into_iter()
            .map(drawn)
            .filter(|track| !track.stretches.is_empty())
            .collect();
        Searched {
            tracks,
            coverage: Coverage::clone(&coverage),
        }
    });
    Ok(reading.await?)
}

pub async fn final_report(app: &App, id: SearchId, reader: Reader) -> Result<Vec<u8>> {
    let entries = log::read(app, id).await?;
    let searched = Some(searched(app, id).await?);
    print(
        app,
        Snapshot::of(app, id).await?,
        searched,
        reader,
        move |subject| stopa_paper::final_report(subject, &entries),
    )
    .await
}

pub async fn report(app: &App, id: SearchId, reader: Reader) -> Result<Vec<u8>> {
    let make = |subject: &Subject| {
        stopa_paper::report(subject, &plans::report(subject.search, subject.plan))
    };
    print(app, Snapshot::of(app, id).await?, None, reader, make).await
}

pub async fn briefing(
    app: &App,
    origin: &str,
    id: SearchId,
    assignment: AssignmentId,
    reader: Reader,
) -> Result<Vec<u8>> {
    let snapshot = Snapshot::of(app, id).await?;
    let mut conn = app.db.read().await?;
    let task = assignments::get(&mut conn, id, assignment)
        .await?
        .ok_or_else(|| not_found("assignment"))?;
    let name = presence::of(&mut conn, task.user).await?.label();
    let mut photos = Vec::new();
    for person in snapshot.search.details.persons.values() {
        if let Some(photo) = person.photo {
            photos.extend(
                files::get(&mut conn, id, photo)
                    .await?
                    .map(|file| file.content),
            );
        }
    }
    drop(conn);
    let guests = if snapshot.search.is_open() {
        Some(
            super::invitations::for_guests(app, origin, id, false)
                .await?
                .link,
        )
    } else {
        None
    };
    print(app, snapshot, None, reader, move |subject| {
        stopa_paper::briefing(
            subject,
            Team {
                name: &name,
                sector: &task.sector,
                photos,
                guests,
            },
        )
    })
    .await
}

/// The file's name and content.
pub async fn exported(sectors: &[Sector], format: ExportFormat) -> anyhow::Result<export::File> {
    Ok(match format {
        ExportFormat::Gpx => match <[_; 1]>::try_from(export::gpx_for_all(sectors)) {
            Ok([only]) => only,
            Err(several) => ("sectors-gpx.zip".into(), export::zipped(&several)?),
        },
        ExportFormat::GpxEach => (
            "sectors-each-gpx.zip".into(),
            export::zipped(&export::gpx_for_each(sectors))?,
        ),
        ExportFormat::Kml => ("sectors.kml".into(), kml::sectors(sectors).into()),
        ExportFormat::Geojson => (
            "sectors.geojson".into(),
            geojson::sectors(sectors).to_string().into(),
        ),
        ExportFormat::Gpkg => (
            "sectors.gpkg".into(),
            geopackage::of_sectors(sectors).await?,
        ),
    })
}
