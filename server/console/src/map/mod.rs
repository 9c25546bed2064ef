//! The map with the search on it.

mod layers;
mod places;
mod searched;
pub mod tools;

use std::collections::BTreeMap;

use stopa_domain::{Participant, Position, Timestamp};
use stopa_protocol::requests::ListTileSources;
use stopa_protocol::{Presence, RegionInfo, SectorView, TileSource};
use stopa_ui::map::overlay::{self, Marker, Overlay};
use stopa_ui::map::{Extras, Map, TrailWindow, grid};
use stopa_ui::{format, t};
use yew::prelude::*;

pub use crate::banners::banners;
use crate::casualties;
use crate::clock::use_now;
use crate::context::ConsoleContext;
use crate::state::{MapAction, PlanTab, Step};

/// The colour of the marker of someone who is not one of the search's teams.
const GREY: &str = "#555d55";
const MIN_LABELLED_PROBABILITY: f64 = 0.001;

/// The map, with the current search drawn on it and the menu, the legend and the chat over it.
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
    let zones = use_memo((version, options.hides_zones), |_| {
        overlay::zones(
            plan.filter(|_| !options.hides_zones)
                .map_or(&[], |plan| &plan.zones),
        )
    });
    let gridded = region(console)
        .filter(|_| options.shows_grid)
        .and_then(|region| region.outline.bounds());
    let grid = use_memo(gridded, |bounds| {
        overlay::grid(bounds.and_then(grid::lines).unwrap_or_default())
    });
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
    let (site, casualties) = casualties::on_the_map(console);
    let fresh = [
        site,
        assigned(console),
        overlay::selected(console.selected_sectors()),
        overlay::sightings(sighted_places()),
        overlay::markers(
            places::markers(console, &objects)
                .into_iter()
                .chain(past_markers)
                .chain(markers(console, now))
                .chain(casualties)
                .chain(console.ui.map.candidates.markers()),
        ),
        draft,
    ];
    let overlays: Vec<_> = [zones, grid]
        .iter()
        .chain(&searched)
        .map(|kept| (**kept).clone())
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
        .collect();
    let on_drop = console.on_plan_input(|input, (index, to): (usize, Position)| {
        if let Some(sighting) = input.sightings.get_mut(index) {
            sighting.place = sighting.place.moved_to(to);
        }
    });
    let on_move = console.callback(|console, viewport| {
        let earlier = console.ui.map.trail_window;
        let window = TrailWindow::for_viewport(viewport, earlier);
        if Some(window) != earlier {
            console.dispatch(MapAction::SetTrailWindow(window));
        }
    });
    html! {
        <main class="stage">
            <Map regions={console.live.regions.clone()} tiles={console.api.loader.clone()} {overlays} focus={console.ui.map.focus.clone()}
                on_click={places::on_click(console, objects)} class={classes!(tools::current(console).map(|_| "picking"))}
                extras={extras(console, &sources)} {handles} {on_drop} {on_move} />
            {banners(console)}
            {layers::menu(console, &sources)}
            {layers::legend(console)}
            {places::card(console)}
        </main>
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

/// Returns the base map, the 3D terrain and the overlays from files that the options ask for.
fn extras(console: &ConsoleContext, sources: &[TileSource]) -> Extras {
    let options = &console.ui.options;
    let mut extras = Extras::default();
    if let Some(source) = options.base.and_then(|index| sources.get(index)) {
        extras.add_tiles(source);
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

/// Labels the sectors with the teams that hold them, and with their probability if the map is
/// coloured by that.
fn assigned(console: &ConsoleContext) -> Overlay {
    let mut sectors = BTreeMap::new();
    if console.ui.options.view == SectorView::Probability {
        for sector in console.sectors() {
            if let Some(coverage) = console.coverage_of(sector)
                && sector.line_task.is_none()
                && coverage.probability >= MIN_LABELLED_PROBABILITY
            {
                let label = format!("{}\n{}", sector.name, format::percent(coverage.probability));
                sectors.insert(&sector.name, (sector, label));
            }
        }
    }

    let teams: BTreeMap<_, _> = console
        .assignments()
        .map(|task| ((&task.sector.name, task.user), &task.sector))
        .collect();
    for ((name, user), sector) in teams
        .into_iter()
        .filter(|_| console.ui.review.replay.is_none())
    {
        let present = console
            .sectors()
            .iter()
            .find(|planned| planned.name == *name)
            .unwrap_or(sector);
        let (_, label) = sectors.entry(name).or_insert((present, present.label()));
        *label += &format!("\n{}", console.name_of(user));
    }
    overlay::assigned(sectors.into_values())
}

/// Returns the markers of the teams and the vehicles, which a closed search and a replay do not
/// show.
fn people_markers(console: &ConsoleContext, now: Timestamp) -> Vec<Marker> {
    if console.is_closed() || console.ui.review.replay.is_some() {
        return Vec::new();
    }

    let teams = console.teams();
    let marker = |presence: &Presence| {
        let team = teams
            .iter()
            .find(|team| team.presence.user == presence.user);
        // Other people are usually at home, so they are shown only while the commander chooses whom
        // to call.
        let is_shown_anyway =
            console.ui.navigation.step == Step::CallOut || presence.kind == Participant::Vehicle;
        let colour = match team {
            Some(team) => team.colour,
            None if is_shown_anyway => GREY,
            None => return None,
        };
        Marker::of(presence, colour, now)
    };
    console.live.presence.values().filter_map(marker).collect()
}

/// Returns the markers of the people, the meeting points, the marks, the find and the sightings.
fn markers(console: &ConsoleContext, now: Timestamp) -> Vec<Marker> {
    let Some((search, input)) = console.search().zip(console.plan_input()) else {
        return Vec::from_iter(console.ui.planning.last_seen.map(Marker::last_seen));
    };

    let mut markers = people_markers(console, now);
    if let Some(position) = search.details.meeting_point {
        markers.push(Marker::meeting_point(position));
    }
    if let Some(position) = search.details.forces_meeting_point {
        markers.push(Marker {
            label: t!("forces-meeting-point"),
            ..Marker::meeting_point(position)
        });
    }
    let is_past = |at| console.ui.review.replay.is_none_or(|moment| at <= moment);
    markers.extend(
        console
            .marks()
            .into_iter()
            .filter(|mark| is_past(mark.written_at))
            .filter_map(Marker::mark),
    );
    let closing = console.ui.review.closing.as_ref();
    let find = search.find.or(closing.and_then(|closing| closing.find));
    if let Some(find) = find
        && is_past(find.at)
    {
        markers.push(Marker {
            label: t!("find-where"),
            ..Marker::last_seen(find.position)
        });
    }
    for (number, sighting) in (1..).zip(&input.sightings) {
        let Some(marker) = sighting.place.anchor().map(Marker::last_seen) else {
            continue;
        };
        let label = if input.last_seen() == Some(marker.position) {
            marker.label.clone()
        } else {
            t!("sighting")
        };
        let label = if input.sightings.len() > 1 {
            format!("{number}: {label}")
        } else {
            label
        };
        markers.push(Marker {
            label,
            is_stale: !input.counts(sighting),
            ..marker
        });
    }
    markers
}
