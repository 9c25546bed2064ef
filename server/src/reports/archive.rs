//! The archive of a search: all of it as one zip of open formats.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json, to_vec_pretty};
use stopa_coverage::{Segments, searched_parts};
use stopa_domain::{SearchId, Status};
use stopa_geodata::tracks::write_gpx;
use stopa_geodata::{geojson, spreadsheet};
use stopa_protocol::{
    Coverage, LogEntry, LogLine, Search, SuccessAt, TeamEffort, Track, TrailPoint, log_lines,
};
use stopa_texts::{Language, text};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::base::error::Result;
use crate::base::http::files::LocaleQuery;
use crate::casualties::incidents;
use crate::planning::db::assignments;
use crate::reports::{ReportsState, paper, timeline};
use crate::searches::db::files;
use crate::tracking::db::tracks;
use crate::tracking::surveys::SurveyInputs;
use crate::tracking::trails::{SearchTrails, TeamTrail};
use crate::tracking::{efforts, surveys, trails};
use crate::{attendance, messages};

/// A zip in a file with no name. Each entry is written as it comes, so that a large search needs
/// little memory.
struct Archive(Box<ZipWriter<BufWriter<File>>>);

impl Archive {
    /// Starts an empty archive in a temporary file in `folder`.
    fn new(folder: &Path) -> Result<Self> {
        let file = tempfile::tempfile_in(folder)?;
        Ok(Self(Box::new(ZipWriter::new(BufWriter::new(file)))))
    }

    /// Adds an entry with the bytes that `make` gives. It runs on a blocking thread.
    async fn with(
        mut self,
        name: impl Into<String>,
        make: impl FnOnce() -> std::io::Result<Vec<u8>> + Send + 'static,
    ) -> Result<Self> {
        let name = name.into();
        let writing = tokio::task::spawn_blocking(move || {
            let options = SimpleFileOptions::default().compression_level(Some(3));
            self.0.start_file(name, options)?;
            self.0.write_all(&make()?)?;
            Ok(self)
        });
        writing.await?
    }

    /// Adds an entry with the text that `make` gives.
    async fn with_text(
        self,
        name: impl Into<String>,
        make: impl FnOnce() -> String + Send + 'static,
    ) -> Result<Self> {
        self.with(name, || Ok(make().into())).await
    }

    /// Ends the zip, and returns its file, ready to be read from the start.
    fn finish(self) -> Result<File> {
        let mut file = self.0.finish()?.into_inner()?;
        file.rewind()?;
        Ok(file)
    }
}

/// Returns the search's log as CSV.
fn log_table(entries: &[LogEntry], language: Language) -> std::io::Result<Vec<u8>> {
    let in_utc = |at: stopa_domain::Timestamp| {
        let time = jiff::Timestamp::from_millisecond(at.0).unwrap_or_default();
        time.to_string()
    };
    let row = |line: LogLine| {
        vec![
            in_utc(line.entry.at),
            line.entry.by.clone(),
            language.log_line(&line, in_utc),
        ]
    };
    let headings = vec![
        text!(language, "log-time"),
        text!(language, "log-who"),
        text!(language, "log-what"),
    ];
    let rows = log_lines(entries).into_iter().map(row);
    spreadsheet::write([headings].into_iter().chain(rows))
}

/// Returns a trail as GPX with two tracks: what was walked in action, and the rest.
fn trail_gpx(trail: &TeamTrail, language: Language) -> String {
    let points: Vec<_> = trail.trail_points().collect();
    let travel: Vec<_> = points
        .iter()
        .map(|point| TrailPoint {
            searching: !point.searching,
            ..*point
        })
        .collect();
    let on_duty = format!(
        "{} ({})",
        trail.name,
        language.word("status", Status::OnDuty)
    );
    write_gpx([
        (trail.name.as_str(), &searched_parts(&points)[..]),
        (&on_duty, &searched_parts(&travel)),
    ])
}

/// Builds a search's archive. No entry is named by a user's text.
pub async fn of_search(state: &ReportsState, id: SearchId, locale: LocaleQuery) -> Result<File> {
    let (_, pdf) = paper::final_report(state, id, locale).await?;
    let curve = surveys::curve(&state.tracking, id).await?;
    let (inputs, coverage) = surveys::coverage(&state.tracking, id, None).await?;
    let entries = timeline::read(state, id).await?;

    let mut zip = Archive::new(&state.base.config.data)?;
    zip = zip.with("final.pdf", || Ok(pdf)).await?;
    zip = add_plan_and_coverage(zip, &inputs, coverage, curve).await?;
    zip = add_log(zip, entries, locale.language).await?;
    let rows = attendance::of_search(&state.attendance, id).await?;
    zip = zip
        .with("attendance.csv", move || {
            attendance::csv::of_search(&rows, locale)
        })
        .await?;
    if inputs.search.details.incident.is_some() {
        let report = incidents::report(&state.casualties, id, false).await?;
        zip = zip
            .with("incident.json", move || Ok(to_vec_pretty(&report)?))
            .await?;
    }
    zip = add_pictures(state, zip, &inputs.search).await?;
    zip = add_trails(state, zip, id, locale.language).await?;
    zip = add_tracks(state, zip, &inputs.files).await?;

    let tasks = assignments::of_search(&mut *state.base.db.read_bulk().await?, id).await?;
    let efforts = efforts::of_search(&state.tracking, id).await?;
    let summarise = move || {
        let teams: Vec<_> = efforts.iter().map(team_summary).collect();
        let files = inputs.files.iter();
        let tracks: Vec<_> = files
            .map(|(track, _)| track_summary(track, &efforts))
            .collect();
        let summary = json!({
            "search": inputs.search,
            "region": inputs.plan.region,
            "tables": inputs.plan.tables,
            "teams": teams,
            "assignments": tasks,
            "tracks": tracks,
        });
        Ok(to_vec_pretty(&summary)?)
    };
    zip.with("search.json", summarise).await?.finish()
}

/// Describes a team for `search.json`. Its trail's entry is named by the id alone.
fn team_summary(team: &TeamEffort) -> Value {
    json!({ "id": team.user, "name": team.name, "sectors": team.sectors, "walked_m": team.walked })
}

/// Describes a track for `search.json`, with the name of its team.
fn track_summary(track: &Track, teams: &[TeamEffort]) -> Value {
    let team = teams
        .iter()
        .find(|team| Some(team.user) == track.usage.team);
    let mut summary = json!(track);
    summary["team_name"] = json!(team.map(|team| &team.name));
    summary
}

/// Adds the zones, the sectors, the missed ground, and the coverage with the curve of success.
async fn add_plan_and_coverage(
    mut zip: Archive,
    inputs: &SurveyInputs,
    coverage: Arc<Coverage>,
    curve: Vec<SuccessAt>,
) -> Result<Archive> {
    let plan = inputs.plan.clone();
    let zones = move || geojson::zones(&plan.zones).to_string();
    zip = zip.with_text("zones.geojson", zones).await?;

    let plan = inputs.plan.clone();
    let sectors = move || geojson::sectors(&plan.sectors).to_string();
    zip = zip.with_text("sectors.geojson", sectors).await?;

    let shared = coverage.clone();
    let missed = move || geojson::missed(&shared).to_string();
    zip = zip.with_text("missed.geojson", missed).await?;

    let figures = move || json!({ "coverage": *coverage, "curve": curve }).to_string();
    zip.with_text("coverage.json", figures).await
}

/// Adds the search's log, as CSV and as JSON.
async fn add_log(mut zip: Archive, entries: Vec<LogEntry>, language: Language) -> Result<Archive> {
    let rows = entries.clone();
    zip = zip
        .with("log.csv", move || log_table(&rows, language))
        .await?;
    zip.with("log.json", move || Ok(to_vec_pretty(&entries)?))
        .await
}

/// Adds each team's trail as GPX.
async fn add_trails(
    state: &ReportsState,
    mut zip: Archive,
    id: SearchId,
    language: Language,
) -> Result<Archive> {
    let users = |trails: &SearchTrails| trails.teams.keys().copied().collect::<Vec<_>>();
    for user in trails::with(&state.tracking, id, users).await? {
        let write = move |trails: &SearchTrails| {
            let trail = trails.teams.get(&user);
            trail.map(|trail| trail_gpx(trail, language))
        };
        let gpx = trails::with(&state.tracking, id, write)
            .await?
            .unwrap_or_default();
        zip = zip.with_text(format!("trails/{user}.gpx"), || gpx).await?;
    }
    Ok(zip)
}

/// Adds each track from a file as GPX, whole and as it was recorded.
async fn add_tracks(
    state: &ReportsState,
    mut zip: Archive,
    imported: &[(Track, Segments)],
) -> Result<Archive> {
    for (track, _) in imported {
        let segments = tracks::segments(&mut *state.base.db.read_bulk().await?, track.id).await?;
        let name = track.name.clone();
        let gpx = move || write_gpx([(name.as_str(), &segments[..])]);
        zip = zip
            .with_text(format!("tracks/{}.gpx", track.id), gpx)
            .await?;
    }
    Ok(zip)
}

/// Adds the marks, the messages' photos, the missing persons' photos, and the overlays.
async fn add_pictures(state: &ReportsState, mut zip: Archive, search: &Search) -> Result<Archive> {
    let written =
        messages::db::of_search(&mut *state.base.db.read_bulk().await?, search.id).await?;
    let with_photo: Vec<_> = written
        .iter()
        .filter(|message| message.photo.is_some())
        .map(|message| message.id)
        .collect();
    zip = zip
        .with_text("marks.geojson", move || {
            geojson::marks(&written).to_string()
        })
        .await?;
    for id in with_photo {
        let photo = messages::db::photo(&mut *state.base.db.read_bulk().await?, id).await?;
        if let Some(jpeg) = photo {
            zip = zip.with(format!("photos/{id}.jpg"), || Ok(jpeg)).await?;
        }
    }

    let photos = search
        .details
        .persons
        .values()
        .filter_map(|person| Some((person.photo?, "jpg")));
    let overlays = search.overlays.iter().map(|overlay| {
        let extension = if overlay.corners.is_some() {
            "png"
        } else {
            "geojson"
        };
        (overlay.file, extension)
    });
    let named: BTreeSet<_> = photos.chain(overlays).collect();
    for (id, extension) in named {
        let file = files::get(&mut *state.base.db.read_bulk().await?, search.id, id).await?;
        if let Some(file) = file {
            zip = zip
                .with(format!("files/{id}.{extension}"), || Ok(file.content))
                .await?;
        }
    }
    Ok(zip)
}
