//! The map with the search on it.

mod files;
mod fill;
mod finder;
mod layers;
mod legend;
mod markers;
mod places;
mod print_frame;
mod searched;
pub mod tools;

use stopa_domain::Position;
use stopa_protocol::requests::ListTileSources;
use stopa_protocol::{RegionInfo, TileSource};
use stopa_ui::map::{Extras, Map, TrailWindow, grid, overlay};
use stopa_ui::{icon, t};
use yew::prelude::*;

use self::legend::Legend;
pub use self::legend::use_is_roomy;
pub use crate::banners::banners;
use crate::casualties;
use crate::clock::use_now;
use crate::context::ConsoleContext;
use crate::state::{MapAction, PlanTab, Step, Tool, ToolAction};

/// The map, with the current search drawn on it and its controls over it.
#[component]
pub fn SearchMap(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let sources = use_state(Vec::<TileSource>::new);
    use_effect_with(console.live.snapshots, {
        let console = console.clone();
        let sources = sources.setter();
        move |_| {
            console.spawn_request(console.api.get(ListTileSources {}), move |_, list| {
                sources.set(list)
            })
        }
    });

    let options = &console.ui.options;
    let plan = console.plan();
    let version = console.plan_version();
    let is_directing = fill::rims_likeliest(console);
    let zone_inputs = (version, options.hides_zones, is_directing, console.language);
    let zones = use_memo(zone_inputs, |_| {
        let shown = plan.filter(|_| !options.hides_zones);
        let zones = shown.map_or(&[][..], |plan| &plan.zones);
        // The inner edges would run through the teams and their trails.
        let outermost = zones.iter().max_by_key(|zone| zone.percent);
        match outermost {
            Some(zone) if is_directing => overlay::zones(std::slice::from_ref(zone)),
            _ => overlay::zones(zones),
        }
    });
    let gridded = region(console)
        .filter(|_| options.shows_grid)
        .and_then(|region| region.outline.bounds());
    let grid = use_memo(gridded, |bounds| {
        overlay::grid(bounds.and_then(grid::lines).unwrap_or_default())
    });
    let sectors = fill::use_overlays(console);
    let searched = searched::use_overlays(console);

    let past_markers = searched::use_past_markers(console);
    let objects = places::use_objects(console);
    let sighted_places = || {
        console
            .plan_input()
            .into_iter()
            .flat_map(|input| &input.sightings)
            .map(|sighting| &sighting.place)
    };
    let draft = overlay::draft(
        &console.ui.tools.draft,
        console
            .ui
            .tools
            .active
            .is_some_and(|tool| tool.min_points() == 3),
    );
    // The frame is drawn as a draft, of which there is none while it shows.
    let draft = print_frame::corners(console).map_or(draft, |ring| overlay::draft(&ring, true));
    let (site, casualties) = casualties::on_the_map(console);
    let (mark_shapes, marks) = crate::marks::use_marks_on_map(console);
    let (task_lines, task_markers) = crate::tasks::use_on_the_map(console);
    let fresh = [
        mark_shapes,
        site,
        task_lines,
        overlay::selected(console.selected_sectors()),
        overlay::sightings(sighted_places()),
        overlay::markers(
            places::markers(console, &objects)
                .into_iter()
                .chain(past_markers)
                .chain(task_markers)
                .chain(markers::of_search(console, marks, now))
                .chain(casualties)
                .chain(console.ui.map.candidates.markers()),
        ),
        draft,
    ];
    let overlays: Vec<_> = [zones, grid]
        .iter()
        .chain(&searched)
        .map(|kept| (**kept).clone())
        .chain(sectors)
        .chain(fresh)
        .collect();
    // Only where the inputs are in view, so that panning the map later cannot move a sighting.
    let is_draggable = (console.ui.navigation.step, console.ui.navigation.plan_tab)
        == (Step::Plan, PlanTab::Zones)
        && console.ui.tools.active.is_none()
        && !console.is_closed();
    let handles: Vec<_> = sighted_places()
        .filter(|_| is_draggable)
        .filter_map(|place| place.anchor())
        .chain(print_frame::centre(console))
        .collect();
    let move_sighting = console.on_plan_input(|input, (index, to): (usize, Position)| {
        if let Some(sighting) = input.sightings.get_mut(index) {
            sighting.place = sighting.place.moved_to(to);
        }
    });
    let on_drop = if print_frame::centre(console).is_some() {
        console.on_action(|(_, to): (usize, Position)| MapAction::SetPrintCentre(Some(to)))
    } else {
        move_sighting
    };
    let on_move = console.callback(|console, viewport| {
        let earlier = console.ui.map.trail_window;
        let window = TrailWindow::for_viewport(viewport, earlier);
        if Some(window) != earlier {
            console.dispatch(MapAction::SetTrailWindow(window));
        }
    });
    let on_click = places::on_click(console, objects.clone());
    let class = classes!(tools::current(console).map(|_| "picking"));
    html! {
        <main class="stage">
            <Map regions={console.live.regions.clone()} tiles={console.api.loader.clone()}
                focus={console.ui.map.focus.clone()} extras={extras(console, &sources)}
                {overlays} {class} {handles} {on_click} {on_drop} {on_move} />
            <div class="map-controls">
                <div class="map-menu">
                    {console.search().map(|_| finder::search_box(console))}
                    {layers::menu(console, &sources)}
                    {measure_button(console)}
                </div>
                {banners(console)}
                <div class="map-cards">
                    <Legend ..console.clone() />
                    {places::card(console, &objects)}
                </div>
            </div>
        </main>
    }
}

fn measure_button(console: &ConsoleContext) -> Html {
    let is_active = console.ui.tools.active == Some(Tool::Measure);
    let action = if is_active {
        ToolAction::Deactivate
    } else {
        ToolAction::Activate(Tool::Measure)
    };
    html! {
        <button type="button" aria-label={t!("measure")} aria-pressed={is_active.to_string()}
            onclick={console.on_click(action)}>
            {icon!("ruler")}<span>{t!("measure")}</span>
        </button>
    }
}

/// Returns the region of the current plan, or the first one if there is no plan.
fn region(console: &ConsoleContext) -> Option<&RegionInfo> {
    console
        .live
        .regions
        .iter()
        .find(|region| console.plan().is_none_or(|plan| plan.region == region.name))
}

/// Returns the base map, the slopes, the 3D terrain and the overlays from files that the options ask for.
fn extras(console: &ConsoleContext, sources: &[TileSource]) -> Extras {
    let options = &console.ui.options;
    let mut extras = Extras::default();
    if let Some(source) = options.base.and_then(|index| sources.get(index)) {
        extras.add_tiles(source);
    }
    if options.shows_slopes {
        extras.add_slopes(&console.live.regions);
    }
    if let Some(region) = region(console)
        && options.is_3d
    {
        extras.raise_terrain(region);
    }
    if let Some(search) = console.search() {
        for overlay in &search.overlays {
            if !options.hidden_overlays.contains(&overlay.file) {
                extras.add_overlay(search.id, overlay);
            }
        }
    }
    extras
}
