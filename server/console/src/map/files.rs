//! Files that go on the map: the search's overlays, and the unit's objects as CSV.

use stopa_protocol::requests::{AddOverlay, DownloadObjects, ImportObjects, RemoveOverlay};
use stopa_protocol::{ObjectImport, ObjectProblem, Overlay};
use stopa_ui::controls::{Button, ButtonKind, Confirm, Tone, notice, setter};
use stopa_ui::map::Focus;
use stopa_ui::{icon, t};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::File;
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::files::{on_download, picker};
use crate::state::{MapAction, OptionsAction};

const MAX_PROBLEMS_LISTED: usize = 50;

/// Draws the search's overlays, and the button that adds one.
pub fn overlays(console: &ConsoleContext) -> Html {
    let Some(search) = console.search() else {
        return Html::default();
    };
    html! {
        <div class="stack">
            <div>{for search.overlays.iter().map(|overlay| overlay_row(console, overlay))}</div>
            {picker("overlay", t!("add-overlay"), "", true, console.callback(add_overlays))}
            <p class="hint">{t!("overlay-hint")}</p>
        </div>
    }
}

fn overlay_row(console: &ConsoleContext, overlay: &Overlay) -> Html {
    let file = overlay.file;
    let is_shown = !console.ui.options.hidden_overlays.contains(&file);
    let onchange = console.on_action(move |_: Event| {
        if is_shown {
            OptionsAction::HideOverlay(file)
        } else {
            OptionsAction::ShowOverlay(file)
        }
    });
    let on_confirm = console.callback(move |console, ()| {
        console.send_to_search(|search| RemoveOverlay { search, file }, &());
    });
    let label = t!("remove-named-overlay", name = overlay.name.as_str());
    let question = t!("remove-overlay-question", name = overlay.name.as_str());
    html! {
        <div class="overlay" key={file.to_string()}>
            <label class="grow">
                <input type="checkbox" checked={is_shown} {onchange} />
                <span>{&overlay.name}</span>
            </label>
            <Confirm {label} icon={icon!("trash-2")} hides_label=true
                kind={ButtonKind::Quiet} {question} answer={t!("remove-overlay")} {on_confirm} />
        </div>
    }
}

/// Splits a file's name at its last dot, in lower case. Both parts are empty if it has no dot.
fn stem_and_extension(file: &File) -> (String, String) {
    let name = file.name().to_lowercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or_default();
    (stem.to_owned(), extension.to_owned())
}

fn is_world_file(file: &File) -> bool {
    let (_, extension) = stem_and_extension(file);
    ["jgw", "jpgw", "pgw", "pngw", "tfw", "tifw", "wld"].contains(&extension.as_str())
}

/// Uploads files as overlays. A picture goes with the world file of the same name.
fn add_overlays(console: &ConsoleContext, files: Vec<File>) {
    let Some(search) = console.search_id() else {
        return;
    };
    let (mut world_files, mut uploads): (Vec<_>, Vec<_>) =
        files.into_iter().partition(is_world_file);
    // The server then says that a world file needs its picture.
    if uploads.is_empty() {
        uploads = std::mem::take(&mut world_files);
    }

    for file in uploads {
        let (stem, _) = stem_and_extension(&file);
        let reading = world_files
            .iter()
            .find(|other| stem_and_extension(other).0 == stem)
            .map(|other| JsFuture::from(other.text()));
        let console = console.clone();
        spawn_local(async move {
            let mut world_file = None;
            if let Some(reading) = reading {
                let text = reading.await.ok().and_then(|text| text.as_string());
                world_file = Some(text.unwrap_or_default());
            }
            let request = AddOverlay {
                search,
                name: file.name(),
                world_file,
            };
            console.upload_then(request, file, |console, overlay: Overlay| {
                console.dispatch(MapAction::SetFocus(Some(Focus::new(overlay.bounds))));
            });
        });
    }
}

/// Draws what has come of an import: the counts, or the rows at fault.
fn import_outcome(import: &ObjectImport) -> Html {
    if import.problems.is_empty() {
        let counts = t!(
            "objects-imported",
            added = import.added,
            known = import.known
        );
        return notice(Tone::Good, counts);
    }
    let problem = |ObjectProblem { row, coordinates }: &ObjectProblem| {
        let cause = coordinates.as_deref().map_or_else(
            || t!("object-fault-name"),
            |value| t!("object-fault-coordinates", value = value),
        );
        html! { <li>{t!("in-row", row = *row, cause = cause)}</li> }
    };
    html! {
        <div class="notice failure">
            {t!("objects-faulty")}
            <ul>{for import.problems.iter().take(MAX_PROBLEMS_LISTED).map(problem)}</ul>
        </div>
    }
}

/// The import and the export of the unit's objects as CSV.
#[component]
pub fn ObjectFiles(console: &ConsoleContext) -> Html {
    let outcome = use_state(|| None::<ObjectImport>);
    let set_outcome = setter(&outcome);
    let import = console.callback(move |console, mut files: Vec<File>| {
        let Some(file) = files.pop() else { return };
        set_outcome.emit(None);
        let set_outcome = set_outcome.clone();
        console.upload_then(ImportObjects {}, file, move |console, import| {
            set_outcome.emit(Some(import));
            console.dispatch(MapAction::ObjectsChanged);
        });
    });
    let export = on_download(console, |_, _| DownloadObjects {});
    html! {
        <details class="fold objects">
            <summary>{t!("objects-as-csv")}</summary>
            <div class="stack">
                <div class="row">
                    {picker("objects", t!("import-objects"), ".csv,.txt", false, import)}
                    <Button label={t!("export-objects")} onclick={export} />
                </div>
                <p class="hint">{t!("objects-hint")}</p>
                <div role="status">{outcome.as_ref().map(import_outcome)}</div>
            </div>
        </details>
    }
}
