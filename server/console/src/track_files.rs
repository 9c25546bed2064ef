//! Sends track files to the server, however they were handed over, and keeps their list current.

use std::rc::Rc;

use js_sys::{Array, Promise};
use stopa_protocol::{DrawnTrack, ErrorCode, LARGEST_TRACK_FILE, Problem, TrackImport};
use stopa_ui::language::explain;
use stopa_ui::t;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, HtmlInputElement};
use yew::prelude::*;

use crate::desk::{Desk, DirectTab, Screen, Step};
use crate::files::in_query;

/// What is looked at within a folder. A receiver's also holds maps and settings.
const ENDINGS: [&str; 8] = [
    ".gpx", ".kml", ".kmz", ".fit", ".plt", ".nmea", ".nma", ".gpx.gz",
];

#[wasm_bindgen(raw_module = "./drop.js")]
extern "C" {
    fn dropped(event: &DragEvent) -> Promise;
}

#[hook]
pub fn use_tracks(desk: &Desk) {
    let wanted = desk
        .search()
        .map(|search| (search.id, search.track_revision))
        .filter(|&(_, revision)| revision > desk.work.tracks.0);
    use_effect_with((wanted, desk.work.retries), {
        let desk = desk.clone();
        move |&(wanted, _)| {
            let Some((id, revision)) = wanted else { return };
            desk.fetch(
                format!("/searches/{id}/tracks"),
                move |desk, tracks: Vec<DrawnTrack>| {
                    desk.change(move |work| {
                        if work.search == Some(id) && work.tracks.0 < revision {
                            work.tracks = (revision, Rc::new(tracks));
                        }
                    });
                },
            );
        }
    });
}

pub fn take_drop(desk: &Desk, event: DragEvent) {
    // A file that is dropped on another button that takes files is meant for that.
    if event
        .target_dyn_into::<HtmlInputElement>()
        .is_some_and(|input| input.type_() == "file" && !input.name().starts_with("track"))
    {
        return;
    }
    event.prevent_default();
    let reading = JsFuture::from(dropped(&event));
    let unreadable = |_| Problem::new(ErrorCode::BadRequest, t!("folder-unreadable"));
    desk.ask(
        async move { reading.await.map_err(unreadable) },
        |desk, lists| {
            let [loose, nested] = [0, 1].map(|index| {
                Array::from(&Array::from(&lists).get(index))
                    .iter()
                    .map(File::from)
                    .collect::<Vec<_>>()
            });
            if desk.search().is_some()
                && desk.work.screen == Screen::Map
                && loose.len() + nested.len() > 0
            {
                upload(
                    desk,
                    loose.into_iter().chain(tracks_among(nested)).collect(),
                );
            }
        },
    );
}

pub fn tracks_among(mut files: Vec<File>) -> Vec<File> {
    files.retain(|file| {
        !file.name().starts_with('.')
            && ENDINGS
                .iter()
                .any(|ending| file.name().to_lowercase().ends_with(ending))
    });
    files
}

/// One after another. A bad file stops no other.
pub fn upload(desk: &Desk, files: Vec<File>) {
    let (desk, route) = (desk.clone(), desk.route("/tracks"));
    desk.change(|work| {
        work.step = Step::Direct;
        work.direct_tab = DirectTab::Tracks;
        work.replay = None;
        work.import_notes = Vec::new();
    });
    wasm_bindgen_futures::spawn_local(async move {
        let mut notes = Vec::new();
        let mut added = 0;
        let mut idle = 0;
        let mut known = 0;
        let count = files.len();
        for (number, file) in (1..).zip(files) {
            let name = file.name();
            let progress = t!(
                "reading-file",
                name = name.as_str(),
                number = number,
                count = count
            );
            desk.change(|work| work.waiting = Some(progress));
            if file.size() > LARGEST_TRACK_FILE as f64 {
                notes.push((t!("file-too-large", name = name), true));
                continue;
            }
            match desk
                .api
                .upload::<TrackImport>("POST", format!("{route}?name={}", in_query(&name)), file)
                .await
            {
                Ok(import) if import.added.is_empty() && import.known == 0 => {
                    notes.push((t!("file-has-no-tracks", name = name), false))
                }
                Ok(import) => {
                    idle += import
                        .added
                        .iter()
                        .filter(|track| !track.usage.counts)
                        .count();
                    added = added + import.added.len();
                    known = known + import.known;
                }
                Err(problem) if problem.code == ErrorCode::BadFile => {
                    notes.push((explain(&problem), true))
                }
                Err(problem) => notes.push((format!("{name}: {}", explain(&problem)), true)),
            }
        }
        notes.insert(
            0,
            (
                t!("tracks-added", added = added, idle = idle, known = known),
                false,
            ),
        );
        desk.change(|work| {
            work.waiting = None;
            work.import_notes = notes;
        });
    });
}
