//! The menu of the map's layers.

use stopa_coordinates::System;
use stopa_protocol::{SectorView, TileSource};
use stopa_ui::controls::{Popup, choice, toggles};
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::files::{self, ObjectFiles};
use crate::context::ConsoleContext;
use crate::state::{MapLayer, OptionsAction};

fn fill_choice(console: &ConsoleContext) -> Html {
    let views = [
        (SectorView::Probability, t!("view-probability")),
        (SectorView::State, t!("view-state")),
        (SectorView::Cover, t!("view-cover")),
        (SectorView::Advice, t!("view-advice")),
        (SectorView::Unit, t!("view-unit")),
        (SectorView::None, t!("view-none")),
    ];
    let on_choose = console.on_action(OptionsAction::SetView);
    choice(
        t!("colour-sectors-by"),
        views,
        Some(console.ui.fill()),
        &on_choose,
    )
}

fn layer_toggles(console: &ConsoleContext) -> Html {
    let options = &console.ui.options;
    let layers = [
        (MapLayer::Zones, t!("zone-edges"), !options.hides_zones),
        (
            MapLayer::MissedGround,
            t!("legend-missed"),
            !options.hides_missed,
        ),
        (MapLayer::Slopes, t!("slopes"), options.shows_slopes),
        (MapLayer::Objects, t!("own-objects"), options.shows_objects),
        (MapLayer::Grid, t!("utm-grid"), options.shows_grid),
        (MapLayer::Terrain3d, t!("three-d"), options.is_3d),
    ];
    let on_toggle = console
        .on_action(|(layer, is_on): (MapLayer, bool)| OptionsAction::SwitchLayer(layer, is_on));
    toggles(t!("show"), layers, &on_toggle)
}

/// Draws the choice of the base map, if the server has any besides the topographic one.
fn base_choice(console: &ConsoleContext, sources: &[TileSource]) -> Html {
    if sources.is_empty() {
        return Html::default();
    }
    let others = sources
        .iter()
        .enumerate()
        .map(|(index, source)| (Some(index), source.name.clone()));
    let bases = [(None, t!("topographic"))].into_iter().chain(others);
    let on_choose = console.on_action(OptionsAction::SetBase);
    choice(
        t!("base-map"),
        bases,
        Some(console.ui.options.base),
        &on_choose,
    )
}

/// Draws the button that opens the menu, and the menu.
pub fn menu(console: &ConsoleContext, sources: &[TileSource]) -> Html {
    let options = &console.ui.options;
    let systems = System::ALL.map(|system| (system, system.name().to_owned()));
    let on_system = console.on_action(OptionsAction::SetSystem);
    let face = html! { <>{icon!("layers")}<span>{t!("layers")}</span></> };
    html! {
        <Popup name={t!("layers")} {face} class="layers">
            <div class="stack">
                {fill_choice(console)}
                {layer_toggles(console)}
                if options.is_3d {
                    <p class="hint">{t!("three-d-hint")}</p>
                }
                {base_choice(console, sources)}
                {choice(t!("coordinates"), systems, Some(options.system), &on_system)}
                {files::overlays(console)}
                <ObjectFiles ..console.clone() />
            </div>
        </Popup>
    }
}
