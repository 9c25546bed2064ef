//! The map's menu and its legend.

use stopa_coordinates::System;
use stopa_protocol::{Overlay, SectorView, TileSource};
use stopa_ui::controls::{choice, toggles};
use stopa_ui::map::Focus;
use stopa_ui::t;
use web_sys::File;
use yew::prelude::*;

use crate::desk::{Desk, Look, Tool};
use crate::files::{in_query, picker};
use crate::steps::tool_button;

type Switch = fn(&mut Look, bool);

fn view_choice(desk: &Desk) -> Html {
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
        Some(desk.work.look.view),
        &desk.on_look(|look, view| look.view = view),
    )
}

pub fn menu(desk: &Desk, sources: &[TileSource]) -> Html {
    let look = &desk.work.look;
    let switches: [(Switch, _, _); 5] = [
        (
            |look, is_on| look.shows_objects = is_on,
            t!("own-objects"),
            look.shows_objects,
        ),
        (
            |look, is_on| look.hides_missed = !is_on,
            t!("legend-missed"),
            !look.hides_missed,
        ),
        (
            |look, is_on| look.hides_zones = !is_on,
            t!("tab-zones"),
            !look.hides_zones,
        ),
        (
            |look, is_on| look.shows_grid = is_on,
            t!("utm-grid"),
            look.shows_grid,
        ),
        (|look, is_on| look.is_3d = is_on, t!("three-d"), look.is_3d),
    ];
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
                    {view_choice(desk)}
                    {toggles(t!("show"), switches, &desk.on_look(|look, (set, is_on): (fn(&mut Look, bool), bool)| set(look, is_on)))}
                    {look.is_3d.then(|| html! { <p class="hint">{t!("three-d-hint")}</p> })}
                    if !sources.is_empty() {
                        {choice(t!("base-map"), bases, Some(look.base), &desk.on_look(|look, base| look.base = base))}
                    }
                    {choice(t!("coordinates"), systems, Some(look.system), &desk.on_look(|look, system| look.system = system))}
                    if let Some(search) = desk.search() {
                        {for search.overlays.iter().map(|overlay| overlay_row(desk, overlay))}
                        {picker("overlay", t!("add-overlay"), "", true, desk.on(add_overlays))}
                        <p class="hint">{t!("overlay-hint")}</p>
                    }
                    <super::places::ObjectFiles ..desk.clone() />
                </div>
            </details>
            {tool_button(desk, Tool::Measure, t!("measure"))}
            {desk.search().map(|_| super::places::search_box(desk))}
        </div>
    }
}

fn overlay_row(desk: &Desk, overlay: &Overlay) -> Html {
    let file = overlay.file;
    let is_shown = !desk.work.look.hidden_overlays.contains(&overlay.file);
    let onchange = desk.on_look(move |look, _| {
        if is_shown {
            look.hidden_overlays.push(file)
        } else {
            look.hidden_overlays.retain(|&other| other != file)
        }
    });
    html! {
        <div class="row overlay" key={file.to_string()}>
            <label class="row grow"><input type="checkbox" checked={is_shown} {onchange} /><span class="grow">{&overlay.name}</span></label>
            <button class="quiet" onclick={desk.on(move |desk, _| desk.tell("DELETE", &format!("/overlays/{file}"), &()))}>{t!("remove")}</button>
        </div>
    }
}

/// A picture goes with the world file of the same name.
fn add_overlays(desk: &Desk, files: Vec<File>) {
    let parts = |file: &File| {
        file.name()
            .to_lowercase()
            .rsplit_once('.')
            .map(|(stem, ending)| (stem.to_owned(), ending.to_owned()))
            .unwrap_or_default()
    };
    let is_world_file = |file: &File| {
        ["jgw", "jpgw", "pgw", "pngw", "tfw", "tifw", "wld"].contains(&parts(file).1.as_str())
    };
    for file in files
        .iter()
        .filter(|file| !is_world_file(file) || files.iter().all(is_world_file))
        .cloned()
    {
        let world_file = files
            .iter()
            .find(|other| is_world_file(other) && parts(other).0 == parts(&file).0)
            .map(|other| other.text());
        let api = desk.api.clone();
        let mut route = desk.route(&format!("/overlays?name={}", in_query(&file.name())));
        let upload = async move {
            if let Some(text) = world_file {
                let text = wasm_bindgen_futures::JsFuture::from(text)
                    .await
                    .ok()
                    .and_then(|text| text.as_string());
                route += &format!("&world_file={}", in_query(&text.unwrap_or_default()));
            }
            api.upload("POST", route, file).await
        };
        desk.wait(t!("uploading"), upload, |desk, overlay: Overlay| {
            desk.change(move |work| work.focus = Some(Focus::new(overlay.bounds)))
        });
    }
}

pub fn legend(desk: &Desk) -> Html {
    let swatch = |(key, colour): (String, Option<&'static str>)| {
        html! { <li class="swatch"><svg viewBox="0 0 24 11"><rect width="24" height="11" fill={colour.unwrap_or("none")} /></svg>{t!(key)}</li> }
    };
    html! {
        if desk.plan().is_some() {
            <ul class="legend" aria-label={t!("legend")}>
                {for desk.work.look.view.legend(desk.sectors(), &desk.forces()).into_iter().map(swatch)}
                if !desk.work.look.hides_zones {
                    <li class="zone">{t!("legend-zone")}</li>
                }
                if desk.work.look.shows_missed() && desk.sectors().iter().any(|sector| desk.coverage_of(sector).is_some_and(|found| found.shaded(sector).is_some())) {
                    <li class="missed">{t!("legend-missed")}</li>
                    if desk.search().iter().flat_map(|search| search.details.winds.values()).any(|wind| wind.from.is_some()) {
                        <li>{t!("legend-wind")}</li>
                    }
                }
                <li class="border">{t!("legend-border")}</li>
                <li class="cut">{t!("legend-cut")}</li>
                if !desk.teams().is_empty() {
                    <li class="trail">{t!("legend-trail")}</li>
                    <li class="guess">{t!("legend-guess")}</li>
                }
            </ul>
        }
    }
}
