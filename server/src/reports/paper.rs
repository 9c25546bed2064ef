//! What is printed or loaded into a receiver.

use stopa_domain::{AssignmentId, SearchId, credited};
use stopa_geodata::{export, geojson, kml};
use stopa_paper::{MapOptions, Searched, Subject, Team, Walked};
use stopa_protocol::{Coverage, ErrorCode, ExportFormat, Sector, Theme};

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::error::{Result, not_found, refused};
use crate::base::http::files::Reader;
use crate::maps::regions::unreadable;
use crate::people::invitations;
use crate::planning::plans;
use crate::planning::plans::PlanSnapshot;
use crate::reports::db::geopackage;
use crate::reports::{ReportsState, timeline};
use crate::tracking::surveys;
use crate::{planning, searches};

pub async fn print(
    state: &ReportsState,
    PlanSnapshot { search, plan, .. }: PlanSnapshot,
    searched: Option<Searched>,
    Reader {
        language,
        utc_offset_minutes,
    }: Reader,
    make: impl FnOnce(&Subject) -> Result<Vec<u8>, stopa_paper::Error> + Send + 'static,
) -> Result<Vec<u8>> {
    let name = plan.region.clone();
    let printing = state.maps.regions.with(&name, move |region| {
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

pub async fn map(
    state: &ReportsState,
    id: SearchId,
    reader: Reader,
    options: MapOptions,
) -> Result<Vec<u8>> {
    let searched = if matches!(options.theme, Theme::Tracks | Theme::Coverage) {
        Some(searched(state, id).await?)
    } else {
        None
    };
    print(
        state,
        PlanSnapshot::of(&state.base.db, id).await?,
        searched,
        reader,
        move |subject| stopa_paper::map(subject, &options),
    )
    .await
}

async fn searched(state: &ReportsState, id: SearchId) -> Result<Searched> {
    let (field, coverage) = surveys::coverage(&state.tracking, id, None).await?;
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

pub async fn final_report(state: &ReportsState, id: SearchId, reader: Reader) -> Result<Vec<u8>> {
    let entries = timeline::read(state, id).await?;
    let searched = Some(searched(state, id).await?);
    print(
        state,
        PlanSnapshot::of(&state.base.db, id).await?,
        searched,
        reader,
        move |subject| stopa_paper::final_report(subject, &entries),
    )
    .await
}

pub async fn report(state: &ReportsState, id: SearchId, reader: Reader) -> Result<Vec<u8>> {
    let make = |subject: &Subject| {
        stopa_paper::report(subject, &plans::report(subject.search, subject.plan))
    };
    print(
        state,
        PlanSnapshot::of(&state.base.db, id).await?,
        None,
        reader,
        make,
    )
    .await
}

pub async fn briefing(
    state: &ReportsState,
    origin: &str,
    id: SearchId,
    assignment: AssignmentId,
    reader: Reader,
) -> Result<Vec<u8>> {
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let mut conn = state.base.db.read().await?;
    let task = planning::db::assignments::get(&mut conn, id, assignment)
        .await?
        .ok_or_else(|| not_found("assignment"))?;
    let name = presence::of(&mut conn, task.user).await?.label();
    let mut photos = Vec::new();
    for person in snapshot.search.details.persons.values() {
        if let Some(photo) = person.photo {
            photos.extend(
                searches::db::files::get(&mut conn, id, photo)
                    .await?
                    .map(|file| file.content),
            );
        }
    }
    drop(conn);
    let guests = if snapshot.search.is_open() {
        Some(
            invitations::for_guests(&state.people, origin, id, false)
                .await?
                .link,
        )
    } else {
        None
    };
    print(state, snapshot, None, reader, move |subject| {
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
