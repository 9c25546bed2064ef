//! A whole search as one zip of open formats.

use serde_json::{json, to_vec_pretty};
use stopa_domain::SearchId;
use stopa_geodata::export::{self, File};
use stopa_geodata::tracks::write_gpx;
use stopa_geodata::{geojson, spreadsheet};
use stopa_protocol::{LogEntry, TrailPoint};
use stopa_texts::{Language, text};

use super::paper::{self, Reader};
use super::plans::Snapshot;
use super::{coverage, incidents, log};
use crate::app::App;
use crate::db::{assignments, files, messages, presence, tracks, trails};
use crate::error::Result;

fn log_table(entries: &[LogEntry], language: Language) -> std::io::Result<Vec<u8>> {
    let row = |entry: &LogEntry| {
        let time = jiff::Timestamp::from_millisecond(entry.at.0).unwrap_or_default();
        vec![time.to_string(), entry.by.clone(), language.happening(&entry.what)]
    };
    let headings = vec![text!(language, "log-time"), text!(language, "log-who"), text!(language, "log-what")];
    spreadsheet::write([headings].into_iter().chain(entries.iter().map(row)))
}

/// No file's name is a user's text.
pub async fn of_search(app: &App, id: SearchId, reader: Reader) -> Result<Vec<u8>> {
    let (Snapshot { search, plan, .. }, entries) = (Snapshot::of(app, id).await?, log::read(app, id).await?);
    let (found, curve) = (coverage::at(app, id, None).await?, coverage::curve(app, id).await?);
    let mut all: Vec<File> = vec![
        ("final.pdf".into(), paper::final_report(app, id, reader).await?),
        ("zones.geojson".into(), geojson::zones(&plan.zones).to_string().into()),
        ("sectors.geojson".into(), geojson::sectors(&plan.sectors).to_string().into()),
        ("missed.geojson".into(), geojson::missed(&found).to_string().into()),
        ("coverage.json".into(), serde_json::to_vec(&json!({ "coverage": found, "curve": curve }))?),
        ("log.csv".into(), log_table(&entries, reader.language)?),
        ("log.json".into(), to_vec_pretty(&entries)?),
    ];
    if search.details.incident.is_some() {
        all.push(("incident.json".into(), to_vec_pretty(&incidents::report(app, id, false).await?)?));
    }
    let mut conn = app.db.read().await?;
    let (written, mut listed, mut teams) = (messages::of_search(&mut conn, id).await?, Vec::new(), Vec::new());
    all.push(("marks.geojson".into(), geojson::marks(&written).to_string().into()));
    for message in written {
        all.extend(
            messages::photo(&mut conn, message.id).await?.map(|jpeg| (format!("photos/{}.jpg", message.id), jpeg)),
        );
    }
    let photos = search.details.persons.values().filter_map(|person| Some((person.photo?, "jpg")));
    let overlays = search.overlays.iter().map(|own| (own.file, if own.corners.is_some() { "png" } else { "geojson" }));
    for (file, ending) in photos.chain(overlays).collect::<std::collections::BTreeSet<_>>() {
        all.extend(files::get(&mut conn, id, file).await?.map(|own| (format!("files/{file}.{ending}"), own.content)));
    }
    for trail in trails::of_search(&mut conn, id).await? {
        let name = presence::of(&mut conn, trail.user).await?.name;
        let travel: Vec<_> = trail.points.iter().map(|own| TrailPoint { searching: !own.searching, ..*own }).collect();
        let [searched, travelled] = [&trail.points, &travel].map(|points| stopa_coverage::searched_parts(points));
        let on_duty = format!("{name} ({})", reader.language.word("status", stopa_domain::Status::OnDuty));
        all.push((
            format!("trails/{}.gpx", trail.user),
            write_gpx([(name.as_str(), &searched[..]), (&on_duty, &travelled)]).into(),
        ));
        teams.push(json!({ "id": trail.user, "name": name }));
    }
    for (_, track) in tracks::of_search(&mut conn, id).await? {
        let segments = tracks::segments(&mut conn, track.id).await?;
        all.push((format!("tracks/{}.gpx", track.id), write_gpx([(track.name.as_str(), &segments[..])]).into()));
        listed.push(track);
    }
    let tasks = assignments::of_search(&mut conn, id).await?;
    drop(conn);
    let summary = json!({ "search": search, "region": plan.region, "tables": plan.tables, "teams": teams, "assignments": tasks, "tracks": listed });
    all.push(("search.json".into(), to_vec_pretty(&summary)?));
    Ok(app.regions.workers.run(move || export::zipped(&all)).await??)
}
