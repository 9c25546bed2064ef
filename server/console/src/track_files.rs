//! Sends track files to the server, however they were handed over, and keeps their list current.

use futures::channel::oneshot;
use js_sys::{Array, Promise};
use stopa_domain::{SearchId, TeamId};
use stopa_protocol::requests::{ImportTeamTracks, ImportTracks, ListTracks};
use stopa_protocol::{DrawnTrack, ErrorCode, MAX_TRACK_FILE_BYTES, Problem, TrackImport};
use stopa_ui::language::explain;
use stopa_ui::t;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, HtmlInputElement};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::{ImportNote, Screen, StatusAction, TrackAction};

/// The files that are read from a folder. A receiver's folder also holds maps and settings.
const TRACK_EXTENSIONS: [&str; 8] = [
    ".gpx", ".kml", ".kmz", ".fit", ".plt", ".nmea", ".nma", ".gpx.gz",
];

#[wasm_bindgen(raw_module = "./drop.js")]
extern "C" {
    /// Resolves to two lists: the files that were dropped, and those found in dropped folders.
    fn dropped(event: &DragEvent) -> Promise;
}

/// Fetches the current search's tracks from files whenever the server has newer ones.
#[hook]
pub fn use_tracks(console: &ConsoleContext) {
    let wanted = console
        .search()
        .map(|search| (search.id, search.track_revision))
        .filter(|&(_, revision)| revision > console.ui.tracks.revision);
    use_effect_with((wanted, console.ui.status.retries), {
        let console = console.clone();
        move |&(wanted, _)| {
            let Some((id, revision)) = wanted else { return };
            console.fetch_with_retry(
                ListTracks { search: id },
                move |console, tracks: Vec<DrawnTrack>| {
                    console.dispatch(TrackAction::Loaded {
                        search: id,
                        revision,
                        tracks,
                    });
                },
            );
        }
    });
}

/// Imports the files and folders that were dropped anywhere on the console as tracks.
pub fn take_drop(console: &ConsoleContext, event: DragEvent) {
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
    console.spawn_request(
        async move { reading.await.map_err(unreadable) },
        |console, lists| {
            let [loose, nested] = [0, 1].map(|index| {
                Array::from(&Array::from(&lists).get(index))
                    .iter()
                    .map(File::from)
                    .collect::<Vec<_>>()
            });
            if loose.is_empty() && nested.is_empty() {
                return;
            }
            if console.search().is_none() || console.ui.navigation.screen != Screen::Map {
                return console.show_input_error(t!("drop-needs-search"));
            }
            let files = loose.into_iter().chain(tracks_among(nested));
            upload(console, files.collect());
        },
    );
}

/// Keeps the files that have a track's extension and are not hidden.
pub fn tracks_among(mut files: Vec<File>) -> Vec<File> {
    files.retain(|file| {
        !file.name().starts_with('.')
            && TRACK_EXTENSIONS
                .iter()
                .any(|extension| file.name().to_lowercase().ends_with(extension))
    });
    files
}

/// Uploads track files, and then says what came of them. A bad file stops no other.
pub fn upload(console: &ConsoleContext, files: Vec<File>) {
    upload_for(console, None, files);
}

/// Like [`upload`]. With a team, the tracks are that team's.
pub fn upload_for(console: &ConsoleContext, team: Option<TeamId>, files: Vec<File>) {
    let Some(search) = console.search_id() else {
        return;
    };
    console.dispatch(TrackAction::ImportStarted);

    let console = console.clone();
    wasm_bindgen_futures::spawn_local(async move {
        let notes = import_files(&console, search, team, files).await;
        console.dispatch(TrackAction::ImportFinished { search, notes });
    });
}

/// Sends one file through the queue of changes. Returns `None` if the queue has ended.
async fn import_file(
    console: &ConsoleContext,
    search: SearchId,
    team: Option<TeamId>,
    file: File,
) -> Option<Result<TrackImport, Problem>> {
    let name = file.name();
    let (sender, answer) = oneshot::channel();
    let then = |_: &ConsoleContext, outcome| drop(sender.send(outcome));
    match team {
        Some(team) => console.upload_with(ImportTeamTracks { search, team, name }, file, then),
        None => console.upload_with(ImportTracks { search, name }, file, then),
    }
    answer.await.ok()
}

/// Returns a summary of the import, followed by a note for each file that gave no tracks. The files
/// go one after another, so that the server can tell whether one repeats an earlier one's walk.
async fn import_files(
    console: &ConsoleContext,
    search: SearchId,
    team: Option<TeamId>,
    files: Vec<File>,
) -> Vec<ImportNote> {
    if files.is_empty() {
        return vec![ImportNote::failure(t!("folder-has-no-tracks"))];
    }
    let mut notes = Vec::new();
    let mut added = Vec::new();
    let mut known = 0;
    let count = files.len();
    for (number, file) in (1_usize..).zip(files) {
        let name = file.name();
        let progress = t!(
            "reading-file",
            name = name.as_str(),
            number = number,
            count = count
        );
        console.dispatch(StatusAction::UpdateProgress(progress));
        if file.size() > MAX_TRACK_FILE_BYTES as f64 {
            notes.push(ImportNote::failure(t!("file-too-large", name = name)));
            continue;
        }

        let Some(outcome) = import_file(console, search, team, file).await else {
            break;
        };
        match outcome {
            Ok(import) if import.added.is_empty() && import.known == 0 => {
                notes.push(ImportNote::info(t!("file-has-no-tracks", name = name)));
            }
            Ok(import) => {
                added.extend(import.added);
                known += import.known;
            }
            Err(problem) if problem.code == ErrorCode::BadFile => {
                notes.push(ImportNote::failure(explain(&problem)));
            }
            Err(problem) if problem.code == ErrorCode::AlreadyDone => {
                notes.push(ImportNote::info(format!("{name}: {}", explain(&problem))));
            }
            // The other files would fare the same.
            Err(problem) => {
                let unsent = t!("files-not-added", name = name, count = count - number + 1);
                let text = format!("{} {unsent}", explain(&problem));
                notes.push(ImportNote::failure(text));
                break;
            }
        }
    }

    let idle = added.iter().filter(|track| !track.usage.counts).count();
    let summary = t!(
        "tracks-added",
        added = added.len(),
        idle = idle,
        known = known
    );
    notes.insert(0, ImportNote::info(summary));
    notes
}
