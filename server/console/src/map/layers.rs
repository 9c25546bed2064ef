//! The map's menu and its legend.

use stopa_coordinates::System;
use stopa_protocol::requests::{AddOverlay, RemoveOverlay};
use stopa_protocol::{Overlay, SectorView, TileSource};
use stopa_ui::controls::{choice, toggles};
use stopa_ui::map::Focus;
use stopa_ui::t;
use web_sys::File;
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::files::picker;
use crate::state::{MapAction, MapLayer, OptionsAction, Tool};
use crate::steps::tool_button;

fn view_choice(console: &ConsoleContext) -> Html {
    let views = [
        (SectorView::State, t!("view-state")),
        (SectorView::Cover, t!("view-cover")),
        (SectorView::Advice, t!("view-advice")),
        (SectorView::Unit, t!("view-unit")),
        (SectorView::Probability, t!("view-probability")),
        (SectorView::None, t!("view-none")),
    ];
    choice(
        t!("colour-sectors-by"),
        views,
        Some(console.ui.options.view),
        &console.on_action(OptionsAction::SetView),
    )
}

/// Draws the controls in the map's corner: the layers, the measuring tool and the search box.
pub fn menu(console: &ConsoleContext, sources: &[TileSource]) -> Html {
    let options = &console.ui.options;
    let layers = [
        (MapLayer::Objects, t!("own-objects"), options.shows_objects),
        (
            MapLayer::MissedGround,
            t!("legend-missed"),
            !options.hides_missed,
        ),
        (MapLayer::Zones, t!("tab-zones"), !options.hides_zones),
        (MapLayer::Grid, t!("utm-grid"), options.shows_grid),
        (MapLayer::Terrain3d, t!("three-d"), options.is_3d),
    ];
    let on_layer = console
        .on_action(|(layer, is_on): (MapLayer, bool)| OptionsAction::SwitchLayer(layer, is_on));
    let bases = [(None, t!("topographic"))].into_iter().chain(
        sources
            .iter()
            .enumerate()
            .map(|(index, source)| (Some(index), source.name.clone())),
    );
    let systems = System::ALL.map(|system| (system, system.name().to_owned()));
    html! {
        <div class="map-menu">
            <details>
                <summary class="button">{t!("layers")}</summary>
                <div class="card stack">
                    {view_choice(console)}
                    {toggles(t!("show"), layers, &on_layer)}
                    {options.is_3d.then(|| html! { <p class="hint">{t!("three-d-hint")}</p> })}
                    if !sources.is_empty() {
                        {choice(t!("base-map"), bases, Some(options.base), &console.on_action(OptionsAction::SetBase))}
                    }
                    {choice(t!("coordinates"), systems, Some(options.system), &console.on_action(OptionsAction::SetSystem))}
                    if let Some(search) = console.search() {
                        {for search.overlays.iter().map(|overlay| overlay_row(console, overlay))}
                        {picker("overlay", t!("add-overlay"), "", true, console.callback(add_overlays))}
                        <p class="hint">{t!("overlay-hint")}</p>
                    }
                    <super::places::ObjectFiles ..console.clone() />
                </div>
            </details>
            {tool_button(console, Tool::Measure, t!("measure"))}
            {console.search().map(|_| super::places::search_box(console))}
        </div>
    }
}

fn overlay_row(console: &ConsoleContext, overlay: &Overlay) -> Html {
    let file = overlay.file;
    let is_shown = !console.ui.options.hidden_overlays.contains(&overlay.file);
    let onchange = console.on_action(move |_: Event| {
        if is_shown {
            OptionsAction::HideOverlay(file)
        } else {
            OptionsAction::ShowOverlay(file)
        }
    });
    html! {
        <div class="row overlay" key={file.to_string()}>
            <label class="row grow"><input type="checkbox" checked={is_shown} {onchange} /><span class="grow">{&overlay.name}</span></label>
            <button class="quiet" onclick={console.callback(move |console, _| console.send_to_search(|search| RemoveOverlay { search, file }, &()))}>{t!("remove")}</button>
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
    let has_only_world_files = files.iter().all(is_world_file);
    for file in files
        .iter()
        .filter(|file| has_only_world_files || !is_world_file(file))
        .cloned()
    {
        let world_file_text = files
            .iter()
            .find(|other| {
                is_world_file(other) && stem_and_extension(other).0 == stem_and_extension(&file).0
            })
            .map(|other| other.text());
        let api = console.api.clone();
        let upload = async move {
            let world_file = match world_file_text {
                Some(promise) => {
                    let text = wasm_bindgen_futures::JsFuture::from(promise).await.ok();
                    Some(text.and_then(|text| text.as_string()).unwrap_or_default())
                }
                None => None,
            };
            let request = AddOverlay {
                search,
                name: file.name(),
                world_file,
            };
            api.upload(request, file).await
        };
        console.spawn_with_progress(t!("uploading"), upload, |console, overlay: Overlay| {
            console.dispatch(MapAction::SetFocus(Some(Focus::new(overlay.bounds))));
        });
    }
}

/// Draws the legend of what the map now shows.
pub fn legend(console: &ConsoleContext) -> Html {
    let swatch = |(key, colour): (String, Option<&'static str>)| {
        html! { <li class="swatch"><svg viewBox="0 0 24 11"><rect width="24" height="11" fill={colour.unwrap_or("none")} /></svg>{t!(key)}</li> }
    };
    html! {
        if console.plan().is_some() {
            <ul class="legend" aria-label={t!("legend")}>
                {for console.ui.options.view.legend(console.sectors(), &console.forces()).into_iter().map(swatch)}
                if !console.ui.options.hides_zones {
                    <li class="zone">{t!("legend-zone")}</li>
                }
                if console.ui.options.shows_missed() && console.sectors().iter().any(|sector| console.coverage_of(sector).is_some_and(|found| found.shaded(sector).is_some())) {
                    <li class="missed">{t!("legend-missed")}</li>
                    if console.search().iter().flat_map(|search| search.details.winds.values()).any(|wind| wind.from.is_some()) {
                        <li>{t!("legend-wind")}</li>
                    }
                }
                <li class="border">{t!("legend-border")}</li>
                <li class="cut">{t!("legend-cut")}</li>
                if !console.teams().is_empty() {
                    <li class="trail">{t!("legend-trail")}</li>
                    <li class="guess">{t!("legend-guess")}</li>
                }
            </ul>
        }
    }
}
