//! A whole search as one zip of open formats.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};

use serde_json::{json, to_vec_pretty};
use stopa_coverage::searched_parts;
use stopa_domain::{SearchId, Status};
use stopa_geodata::tracks::write_gpx;
use stopa_geodata::{geojson, spreadsheet};
use stopa_protocol::{LogEntry, TrailPoint};
use stopa_texts::{Language, text};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::base::error::Result;
use crate::base::http::files::Reader;
use crate::casualties::incidents;
use crate::reports::{ReportsState, paper, timeline};
use crate::tracking::trails::{SearchTrails, TeamTrail};
use crate::tracking::{surveys, trails};
use crate::{messages, planning, searches, tracking};

/// A zip in a file with no name. Each entry is written as it comes, so that a large search needs little memory.
struct Archive(Box<ZipWriter<BufWriter<File>>>);

impl Archive {
    /// `make` runs on a thread of its own.
    async fn with(
        mut self,
        name: impl Into<String>,
        make: impl FnOnce() -> std::io::Result<Vec<u8>> + Send + 'static,
    ) -> Result<Self> {
        let name = name.into();
        let writing = tokio::task::spawn_blocking(move || {
            self.0.start_file(
                name,
                SimpleFileOptions::default().compression_level(Some(3)),
            )?;
            self.0.write_all(&make()?)?;
            Ok(self)
        });
        writing.await?
    }

    async fn with_text(
        self,
        name: impl Into<String>,
        make: impl FnOnce() -> String + Send + 'static,
    ) -> Result<Self> {
        self.with(name, || Ok(make().into())).await
    }
}

fn log_table(entries: &[LogEntry], language: Language) -> std::io::Result<Vec<u8>> {
    let row = |entry: &LogEntry| {
        let time = jiff::Timestamp::from_millisecond(entry.at.0).unwrap_or_default();
        vec![
            time.to_string(),
            entry.by.clone(),
            language.happening(&entry.what),
        ]
    };
    let headings = vec![
        text!(language, "log-time"),
        text!(language, "log-who"),
        text!(language, "log-what"),
    ];
    spreadsheet::write([headings].into_iter().chain(entries.iter().map(row)))
}

/// In action, and apart from that on the way.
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

/// No file's name is a user's text.
pub async fn of_search(state: &ReportsState, id: SearchId, reader: Reader) -> Result<File> {
    let pdf = paper::final_report(state, id, reader).await?;
    let curve = surveys::curve(&state.tracking, id).await?;
    let (field, coverage) = surveys::coverage(&state.tracking, id, None).await?;
    let entries = timeline::read(state, id).await?;
    let mut zip = Archive(Box::new(ZipWriter::new(BufWriter::new(
        tempfile::tempfile_in(&state.base.config.data)?,
    ))));
    zip = zip.with("final.pdf", || Ok(pdf)).await?;
    let plan = field.plan.clone();
    zip = zip
        .with_text("zones.geojson", move || {
            geojson::zones(&plan.zones).to_string()
        })
        .await?;
    let plan = field.plan.clone();
    zip = zip
        .with_text("sectors.geojson", move || {
            geojson::sectors(&plan.sectors).to_string()
        })
        .await?;
    let found = coverage.clone();
    zip = zip
        .with_text("missed.geojson", move || {
            geojson::missed(&found).to_string()
        })
        .await?;
    zip = zip
        .with_text("coverage.json", move || {
            json!({ "coverage": *coverage, "curve": curve }).to_string()
        })
        .await?;
    let listed = entries.clone();
    zip = zip
        .with("log.csv", move || log_table(&listed, reader.language))
        .await?;
    zip = zip
        .with("log.json", move || Ok(to_vec_pretty(&entries)?))
        .await?;
    if field.search.details.incident.is_some() {
        let report = incidents::report(&state.casualties, id, false).await?;
        zip = zip
            .with("incident.json", move || Ok(to_vec_pretty(&report)?))
            .await?;
    }
    zip = add_pictures(state, zip, &field.search).await?;

    let names = |trails: &SearchTrails| {
        Vec::from_iter(
            trails
                .teams
                .iter()
                .map(|(&user, trail)| (user, trail.name.clone())),
        )
    };
    let mut teams = Vec::new();
    for (user, name) in trails::with(&state.tracking, id, names).await? {
        let write = move |trails: &SearchTrails| {
            trails
                .teams
                .get(&user)
                .map(|trail| trail_gpx(trail, reader.language))
        };
        let gpx = trails::with(&state.tracking, id, write)
            .await?
            .unwrap_or_default();
        zip = zip.with_text(format!("trails/{user}.gpx"), || gpx).await?;
        teams.push(json!({ "id": user, "name": name }));
    }
    for (track, _) in &field.files {
        let segments =
            tracking::db::tracks::segments(&mut *state.base.db.read_bulk().await?, track.id)
                .await?;
        let name = track.name.clone();
        zip = zip
            .with_text(format!("tracks/{}.gpx", track.id), move || {
                write_gpx([(name.as_str(), &segments[..])])
            })
            .await?;
    }
    let tasks =
        planning::db::assignments::of_search(&mut *state.base.db.read_bulk().await?, id).await?;
    let summarise = move || {
        let listed: Vec<_> = field.files.iter().map(|(track, _)| track).collect();
        let summary = json!({
            "search": field.search, "region": field.plan.region, "tables": field.plan.tables,
            "teams": teams, "assignments": tasks, "tracks": listed,
        });
        Ok(to_vec_pretty(&summary)?)
    };
    let mut file = zip
        .with("search.json", summarise)
        .await?
        .0
        .finish()?
        .into_inner()?;
    file.rewind()?;
    Ok(file)
}

/// The marks with their photos, the missing persons' photos, and the overlays.
async fn add_pictures(
    state: &ReportsState,
    mut zip: Archive,
    search: &stopa_protocol::Search,
) -> Result<Archive> {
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
        (
            overlay.file,
            if overlay.corners.is_some() {
                "png"
            } else {
                "geojson"
            },
        )
    });
    let named: BTreeSet<_> = photos.chain(overlays).collect();
    for (id, ending) in named {
        let file =
            searches::db::files::get(&mut *state.base.db.read_bulk().await?, search.id, id).await?;
        if let Some(file) = file {
            zip = zip
                .with(format!("files/{id}.{ending}"), || Ok(file.content))
                .await?;
        }
    }
    Ok(zip)
}
