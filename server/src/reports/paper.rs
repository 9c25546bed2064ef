//! A search's printed maps, reports, briefings and flyer, and the export of its sectors.

use std::collections::HashMap;

use stopa_domain::{AssignmentId, SearchId, credited_stretches};
use stopa_geodata::export::File;
use stopa_geodata::{export, geojson, kml};
use stopa_paper::{CaseRecord, CreditedTrack, MapOptions, Placement, SearchEffort, Subject};
use stopa_protocol::{Coverage, ErrorCode, ExportFormat, FlyerPart, Sector, Theme};
use stopa_texts::{Language, text};

use crate::accounts::db::presence;
use crate::attendance;
use crate::base::clock::now;
use crate::base::error::{Result, not_found, refused};
use crate::base::http::files::LocaleQuery;
use crate::base::language::say;
use crate::maps::regions::unreadable;
use crate::people::invitations;
use crate::planning::plans;
use crate::planning::plans::PlanSnapshot;
use crate::reports::db::geopackage;
use crate::reports::{ReportsState, operations, timeline};
use crate::searches::file_names;
use crate::tracking::{coverage, efforts, surveys};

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

/// Prints the search's map, or with a `placement` that one sheet of it.
pub async fn map(
    state: &ReportsState,
    id: SearchId,
    locale: LocaleQuery,
    options: MapOptions,
    placement: Option<Placement>,
) -> Result<File> {
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    if let Some(Placement { centre, .. }) = placement {
        let regions = &state.maps.regions;
        let checking = regions.with(&snapshot.plan.region, move |region| {
            Ok(region.contains(centre))
        });
        if !checking.await? {
            return Err(refused(
                ErrorCode::BadRequest,
                say!("refusal-frame-off-map"),
            ));
        }
    }
    let effort = if matches!(options.theme, Theme::Tracks | Theme::Coverage) {
        Some(search_effort(state, id, locale.language).await?)
    } else {
        None
    };
    let operations = operations::read(state, &snapshot.search).await?;
    let name = pdf_name(&snapshot, locale, &[&text!(locale.language, "file-map")]);
    let make = move |subject: &Subject| operations.map(subject, &options, placement);
    Ok((name, print(state, snapshot, effort, locale, make).await?))
}

fn pdf_name(snapshot: &PlanSnapshot, locale: LocaleQuery, parts: &[&str]) -> String {
    file_names::of(&snapshot.search, locale, parts, "pdf")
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

/// Prints the final report, with the search's teams, tasks, marks, coverage, attendance and log.
pub async fn final_report(state: &ReportsState, id: SearchId, locale: LocaleQuery) -> Result<File> {
    let log = timeline::read(state, id).await?;
    let effort = search_effort(state, id, locale.language).await?;
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let efforts = efforts::of_search(&state.tracking, id).await?;
    let attendance = attendance::of_search(&state.attendance, id).await?;
    let operations = operations::read_with_places(state, &snapshot.search).await?;
    let name = pdf_name(
        &snapshot,
        locale,
        &[&text!(locale.language, "final-report")],
    );
    let make = move |subject: &Subject| {
        let record = CaseRecord {
            efforts: &efforts,
            attendance: &attendance,
            log: &log,
        };
        operations.final_report(subject, &record)
    };
    Ok((
        name,
        print(state, snapshot, Some(effort), locale, make).await?,
    ))
}

/// Prints the situation report. Its name has the time, since there will be many.
pub async fn situation(state: &ReportsState, id: SearchId, locale: LocaleQuery) -> Result<File> {
    let effort = search_effort(state, id, locale.language).await?;
    let advice = coverage::advice(&state.tracking, id).await?;
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let mut operations = operations::read_with_places(state, &snapshot.search).await?;
    for field in &mut operations.teams {
        let advice = advice
            .iter()
            .find(|advice| advice.user == field.team.user());
        field.suggestion = advice.and_then(|advice| advice.suggestions.first().cloned());
    }
    let what = text!(locale.language, "situation-report");
    let name = pdf_name(
        &snapshot,
        locale,
        &[&what, &file_names::moment(now(), locale)],
    );
    let make = move |subject: &Subject| operations.situation_report(subject);
    Ok((
        name,
        print(state, snapshot, Some(effort), locale, make).await?,
    ))
}

/// Prints the report on the units and hours that the plan needs.
pub async fn report(state: &ReportsState, id: SearchId, locale: LocaleQuery) -> Result<Vec<u8>> {
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let teams = crate::searches::teams::at_hand(&mut *state.base.db.read().await?, id).await?;
    let make = move |subject: &Subject| {
        stopa_paper::report(
            subject,
            &plans::report(subject.search, subject.plan, &teams),
        )
    };
    print(state, snapshot, None, locale, make).await
}

/// Prints the briefing for one task, or with `None` those for all unfinished tasks, team by team.
/// Those of an open search have the link by which guests join.
pub async fn briefings(
    state: &ReportsState,
    origin: &str,
    id: SearchId,
    only: Option<AssignmentId>,
    locale: LocaleQuery,
) -> Result<File> {
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let operations = operations::read_with_places(state, &snapshot.search).await?;
    let mut tasks = operations.tasks.clone();
    tasks.retain(|task| only.map_or(task.is_in_hand(), |id| task.id == id));
    let team_of = |user| {
        operations
            .teams
            .iter()
            .position(|field| field.team.user() == user)
    };
    tasks.sort_by_key(|task| team_of(task.user));

    let what = text!(locale.language, "file-briefing");
    let name = match (only, tasks.first()) {
        (Some(_), None) => return Err(not_found("assignment")),
        (None, None) => return Err(refused(ErrorCode::BadRequest, say!("refusal-no-briefings"))),
        (Some(_), Some(task)) => {
            let team = team_of(task.user).map(|index| &operations.teams[index].team);
            let team = team.map_or("", |team| team.profile.name.as_str());
            pdf_name(
                &snapshot,
                locale,
                &[&what, team, &locale.language.task_title(task)],
            )
        }
        (None, Some(_)) => pdf_name(
            &snapshot,
            locale,
            &[&what, &file_names::moment(now(), locale)],
        ),
    };
    let guests = if snapshot.search.is_open() {
        let invitation = invitations::for_guests(&state.people, origin, id, false).await?;
        Some(invitation.link)
    } else {
        None
    };
    let make = move |subject: &Subject| operations.briefings(subject, &tasks, guests.as_deref());
    Ok((name, print(state, snapshot, None, locale, make).await?))
}

/// Prints the flyer for the public. The file is passed on, so its name too has only what is ticked.
pub async fn flyer(
    state: &ReportsState,
    id: SearchId,
    locale: LocaleQuery,
    parts: Vec<FlyerPart>,
) -> Result<File> {
    let snapshot = PlanSnapshot::of(&state.base.db, id).await?;
    let search = &snapshot.search;
    let photos = operations::photos(&mut *state.base.db.read().await?, search).await?;
    let place = if parts.contains(&FlyerPart::Place) {
        search.place_name.as_str()
    } else {
        ""
    };
    let what = text!(locale.language, "file-flyer");
    let name = file_names::dated(place, search, locale, &[&what], "pdf");
    let make = move |subject: &Subject| stopa_paper::flyer(subject, &photos, &parts);
    Ok((name, print(state, snapshot, None, locale, make).await?))
}

/// Returns the sectors in an export format, as a file's name and content.
pub async fn export_sectors(sectors: &[Sector], format: ExportFormat) -> anyhow::Result<File> {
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
