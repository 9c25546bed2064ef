//! The map with the search on it.

mod layers;
mod places;
mod searched;
mod tools;

use std::collections::BTreeMap;

use stopa_domain::Participant;
use stopa_protocol::{RegionInfo, SectorView, TileSource};
use stopa_ui::controls::waiting;
use stopa_ui::language::explain;
use stopa_ui::map::overlay::{self, Marker, Overlay};
use stopa_ui::map::{Extras, Map, TrailWindow, grid};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::casualties;
use crate::chat::Chat;
use crate::desk::{Desk, Step, Tab};
use crate::warnings::Warnings;

const GREY: &str = "#555d55";

#[component]
pub fn Chart(desk: &Desk) -> Html {
    let sources = use_state(Vec::<TileSource>::new);
    use_effect_with(desk.live.snapshots, {
        let desk = desk.clone();
        let sources = sources.setter();
        move |_| {
            desk.ask(desk.api.get("/tile-sources".into()), move |_, list| {
                sources.set(list)
            })
        }
    });

    let look = &desk.work.look;
    let plan = desk.plan();
    let revision = plan
        .and(desk.work.plan.as_ref())
        .map(|(revision, _)| *revision);
    let zones = use_memo((revision, look.hides_zones), |_| {
        overlay::zones(
            plan.filter(|_| !look.hides_zones)
                .map_or(&[], |plan| &plan.zones),
        )
    });
    let gridded = region(desk)
        .filter(|_| look.shows_grid)
        .and_then(|region| region.outline.bounds());
    let grid = use_memo(gridded, |bounds| {
        overlay::grid(bounds.and_then(grid::lines).unwrap_or_default())
    });
    let searched = searched::use_overlays(desk);

    let past_markers = searched::use_past_markers(desk);
    let objects = places::use_objects(desk);
    let places = || {
        desk.input()
            .into_iter()
            .flat_map(|input| &input.sightings)
            .map(|sighting| &sighting.place)
    };
    let draft = overlay::draft(
        &desk.work.draft,
        desk.work.tool.is_some_and(|tool| tool.least_points() == 3),
    );
    let (site, casualties) = casualties::on_the_map(desk);
    let fresh = [
        site,
        assigned(desk),
        overlay::selected(desk.selected()),
        overlay::sightings(places()),
        overlay::markers(
            places::markers(desk, &objects)
                .into_iter()
                .chain(past_markers)
                .chain(markers(desk))
                .chain(casualties)
                .chain(desk.work.candidates.markers()),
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
    let is_draggable = (desk.work.step, desk.work.tab) == (Step::Plan, Tab::Zones)
        && desk.work.tool.is_none()
        && !desk.is_closed();
    let handles: Vec<_> = places()
        .filter(|_| is_draggable)
        .filter_map(|place| place.anchor())
        .collect();
    let on_drop = desk.on_input(|input, (index, to)| {
        input
            .sightings
            .iter_mut()
            .skip(index)
            .take(1)
            .for_each(|own| own.place = own.place.moved_to(to))
    });
    let on_move = desk.on(|desk, viewport| {
        let window = Some(TrailWindow::for_viewport(viewport, desk.work.trail_window));
        if window != desk.work.trail_window {
            desk.change(move |work| work.trail_window = window);
        }
    });
    html! {
        <main class="stage">
            <Map regions={desk.live.regions.clone()} tiles={desk.api.loader.clone()} {overlays} focus={desk.work.focus.clone()}
                on_click={places::on_click(desk, objects)} class={classes!(tools::current(desk).map(|_| "picking"))}
                extras={extras(desk, &sources)} {handles} {on_drop} {on_move} />
            {banners(desk)}
            {layers::menu(desk, &sources)}
            {layers::legend(desk)}
            {places::card(desk)}
            if let Some(thread) = desk.work.thread {
                <Chat desk={desk.clone()} {thread} />
            }
        </main>
    }
}

fn region(desk: &Desk) -> Option<&RegionInfo> {
    desk.live
        .regions
        .iter()
        .find(|region| desk.plan().is_none_or(|plan| plan.region == region.name))
}

fn extras(desk: &Desk, sources: &[TileSource]) -> Extras {
    let look = &desk.work.look;
    let mut extras = Extras::default();
    look.base
        .and_then(|index| sources.get(index))
        .into_iter()
        .for_each(|source| extras.add_tiles(source));
    region(desk)
        .into_iter()
        .filter(|_| look.is_3d)
        .for_each(|region| extras.raise_terrain(region));
    if let Some(search) = desk.search() {
        search
            .overlays
            .iter()
            .filter(|own| !look.hidden_overlays.contains(&own.file))
            .for_each(|own| extras.add_overlay(search.id, own));
    }
    extras
}

fn assigned(desk: &Desk) -> Overlay {
    let mut sectors = BTreeMap::new();
    for sector in desk
        .sectors()
        .iter()
        .filter(|own| own.line_task.is_none() && desk.work.look.view == SectorView::Probability)
    {
        let likely = desk
            .coverage_of(sector)
            .filter(|found| found.probability >= 0.001);
        sectors.extend(likely.map(|found| {
            (
                &sector.name,
                (
                    sector,
                    format!("{}\n{}", sector.name, format::percent(found.probability)),
                ),
            )
        }));
    }
    let teams: BTreeMap<_, _> = desk
        .assignments()
        .map(|task| ((&task.sector.name, task.user), &task.sector))
        .collect();
    for ((name, user), sector) in teams.into_iter().filter(|_| desk.work.replay.is_none()) {
        let present = desk
            .sectors()
            .iter()
            .find(|own| own.name == *name)
            .unwrap_or(sector);
        let (_, label) = sectors.entry(name).or_insert((present, present.label()));
        *label += &format!("\n{}", desk.name_of(user));
    }
    overlay::assigned(sectors.into_values())
}

fn markers(desk: &Desk) -> Vec<Marker> {
    let teams = desk.teams();
    let mut markers = Vec::new();
    // Other people are usually at home, so they are shown only while the commander chooses whom to call.
    for presence in desk
        .live
        .presence
        .values()
        .filter(|_| !desk.is_closed() && desk.work.replay.is_none())
    {
        let team = teams
            .iter()
            .find(|team| team.presence.user == presence.user)
            .map(|team| team.colour);
        let colour = team.or((desk.work.step == Step::CallOut
            || presence.kind == Participant::Vehicle)
            .then_some(GREY));
        markers.extend(colour.and_then(|colour| Marker::of(presence, colour, desk.now)));
    }
    let Some((search, input)) = desk.search().zip(desk.input()) else {
        return Vec::from_iter(desk.work.last_seen.map(Marker::last_seen));
    };
    markers.extend(search.details.meeting_point.map(Marker::meeting_point));
    markers.extend(search.details.forces_meeting_point.map(|at| Marker {
        label: t!("forces-meeting-point"),
        ..Marker::meeting_point(at)
    }));
    let is_past = |at| desk.work.replay.is_none_or(|moment| at <= moment);
    markers.extend(
        desk.marks()
            .into_iter()
            .filter(|mark| is_past(mark.written_at))
            .filter_map(Marker::mark),
    );
    let find = search
        .find
        .or(desk.work.closing.as_ref().and_then(|closing| closing.find))
        .filter(|find| is_past(find.at));
    markers.extend(find.map(|find| Marker {
        label: t!("find-where"),
        ..Marker::last_seen(find.position)
    }));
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

pub fn banners(desk: &Desk) -> Html {
    html! {
        <div class="banners">
            if !desk.live.is_online {
                <p class="notice failure" role="alert">{t!("console-offline")}</p>
            }
            <Warnings ..desk.clone() />
            if let Some(moment) = desk.work.replay {
                <p class="notice row" role="status">
                    <strong class="grow">{t!("replay", time = format::day_and_time(moment))}</strong>
                    <button onclick={desk.on_click(|work| work.replay = None)}>{t!("replay-end")}</button>
                </p>
            }
            if let Some(problem) = &desk.work.problem {
                <p class="notice failure row" role="alert">
                    <span class="grow">{explain(problem)}</span>
                    <button onclick={desk.on_click(|work| work.problem = None)}>{t!("close")}</button>
                </p>
            }
            {desk.work.waiting.clone().or_else(|| desk.is_planning().then(|| t!("planning"))).map_or_else(|| tools::prompt(desk), waiting)}
        </div>
    }
}
