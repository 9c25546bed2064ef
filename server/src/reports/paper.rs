//! A search's printed maps, reports and briefings, and the export of its sectors.

use std::collections::HashMap;

use stopa_domain::{AssignmentId, SearchId, credited_stretches};
use stopa_geodata::{export, geojson, kml};
use stopa_paper::{CreditedTrack, MapOptions, SearchEffort, Subject, Team};
use stopa_protocol::{Coverage, ErrorCode, ExportFormat, Sector, Theme};
use stopa_texts::Language;

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::error::{Result, not_found, refused};
use crate::base::http::files::LocaleQuery;
use crate::base::language::say;
use crate::maps::regions::unreadable;
use crate::people::invitations;
use crate::planning::db::assignments;
use crate::planning::plans;
use crate::planning::plans::PlanSnapshot;
use crate::reports::db::geopackage;
use crate::reports::{ReportsState, timeline};
use crate::searches::db::files;
use crate::tracking::{efforts, surveys};

/// Makes a PDF with `make`, on a worker thread that has the search's region open.
pub async fn print(
    state: &ReportsState,
    snapshot: PlanSnapshot,
    effort: Option<SearchEffort>,
    locale: LocaleQuery,
    make: impl FnOnce(&Subject) -> Result<Vec<u8>, stopa_paper::Error> + Send + 'static,
) -> Result<Vec<u8>> {
    let PlanSnapshot { search, plan, .. } = snapshot;
    let name = plan.region.clone();
    let printing = state.maps.regions.with(&name, move |region| {
        let subject = Subject {
            region,
            search: &search,
            plan: &plan,
            searched: effort.as_ref(),
            language: locale.language,
            now: now(),
            utc_offset_minutes: locale.utc_offset_minutes.into(),
        };
        make(&subject).map_err(|error| match error {
            stopa_paper::Error::TooManyPages(count) => {
                let message = say!(
                    "refusal-many-pages",
                    count = count,
                    detail = error.to_string()
                );
                refused(ErrorCode::TooMany, message)
            }
            stopa_paper::Error::NoSuchSector => not_found("sector"),
            stopa_paper::Error::Region(cause) => unreadable(cause),
            stopa_paper::Error::Pdf(_) => error.into(),
        })
    });
    printing.await
}

/// Prints the search's map.
pub async fn map(
    state: &ReportsState,
    id: SearchId,
    locale: LocaleQuery,
    options: MapOptions,
) -> Result<Vec<u8>> {
    let effort = if matches!(options.theme, Theme::Tracks | Theme::Coverage) {
        Some(search_effort(state, id, locale.language).await?)
    } else {
        None
    };
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let make = move |subject: &Subject| stopa_paper::map(subject, &options);
    print(state, snapshot, effort, locale, make).await
}

/// Returns the stretches that have earned credit, and the coverage that they give. A track from a
/// file is named with its team.
async fn search_effort(
    state: &ReportsState,
    id: SearchId,
    language: Language,
) -> Result<SearchEffort> {
    let (inputs, coverage) = surveys::coverage(&state.tracking, id, None).await?;
    let owners: Vec<_> = inputs
        .files
        .iter()
        .filter_map(|(track, _)| track.usage.team)
        .collect();
    let owners = presence::of_users(&mut *state.base.db.read().await?, &owners).await?;
    let owners: HashMap<_, _> = owners
        .into_iter()
        .map(|team| (team.user, team.name))
        .collect();
    let reading = tokio::task::spawn_blocking(move || {
        let drawn = |(name, track): (&str, stopa_coverage::Track)| {
            let mut stretches: Vec<_> = track
                .segments
                .iter()
                .flat_map(|segment| credited_stretches(segment, track.unit))
                .collect();
            // The vectors' spare room would double the memory that a long search takes.
            for stretch in &mut stretches {
                stretch.shrink_to_fit();
            }
            let team = track
                .team
                .filter(|_| track.source != stopa_coverage::Source::Live);
            let team_name = team.and_then(|team| owners.get(&team));
            CreditedTrack {
                name: language.track_name(name, team_name.map(String::as_str)),
                unit: track.unit,
                stretches,
            }
        };
        let tracks = inputs
            .tracks()
            .into_iter()
            .map(drawn)
            .filter(|track| !track.stretches.is_empty())
            .collect();
        SearchEffort {
            tracks,
            coverage: Coverage::clone(&coverage),
        }
    });
    Ok(reading.await?)
}

/// Prints the final report, with the search's tracks, coverage and log.
pub async fn final_report(
    state: &ReportsState,
    id: SearchId,
    locale: LocaleQuery,
) -> Result<Vec<u8>> {
    let entries = timeline::read(state, id).await?;
    let effort = search_effort(state, id, locale.language).await?;
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let teams = efforts::of_search(&state.tracking, id).await?;
    let make = move |subject: &Subject| subject.final_report(&teams, &entries);
    print(state, snapshot, Some(effort), locale, make).await
}

/// Prints the report on the units and hours that the plan needs.
pub async fn report(state: &ReportsState, id: SearchId, locale: LocaleQuery) -> Result<Vec<u8>> {
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let teams = crate::searches::teams::of_search(&mut *state.base.db.read().await?, id).await?;
    let make = move |subject: &Subject| {
        stopa_paper::report(
            subject,
            &plans::report(subject.search, subject.plan, &teams),
        )
    };
    print(state, snapshot, None, locale, make).await
}

/// Prints a team's briefing for one task. That of an open search has the link by which guests join.
pub async fn briefing(
    state: &ReportsState,
    origin: &str,
    id: SearchId,
    assignment: AssignmentId,
    locale: LocaleQuery,
) -> Result<Vec<u8>> {
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let mut conn = state.base.db.read().await?;
    let task = assignments::get(&mut conn, id, assignment)
        .await?
        .ok_or_else(|| not_found("assignment"))?;
    let name = presence::of(&mut conn, task.user).await?.label();
    let mut photos = Vec::new();
    for person in snapshot.search.details.persons.values() {
        if let Some(photo) = person.photo
            && let Some(file) = files::get(&mut conn, id, photo).await?
        {
            photos.push(file.content);
        }
    }
    drop(conn);

    let guests = if snapshot.search.is_open() {
        let invitation = invitations::for_guests(&state.people, origin, id, false).await?;
        Some(invitation.link)
    } else {
        None
    };
    print(state, snapshot, None, locale, move |subject| {
        let team = Team {
            name: &name,
            sector: &task.sector,
            photos,
            guests,
        };
        stopa_paper::briefing(subject, team)
    })
    .await
}

/// Returns the sectors in an export format, as a file's name and content.
pub async fn export_sectors(
    sectors: &[Sector],
    format: ExportFormat,
) -> anyhow::Result<export::File> {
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
