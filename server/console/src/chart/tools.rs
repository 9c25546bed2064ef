//! What a click on the map does: select, place a point, or add to a drawing.

use serde_json::json;
use stopa_domain::{Metres, Position};
use stopa_protocol::{Place, SectorChange, SitePlace, Thread};
use stopa_ui::language::word;
use stopa_ui::map::Click;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use crate::desk::{Desk, Pointed, Screen, Tab, Tool};

pub fn current(desk: &Desk) -> Option<Tool> {
    let may_begin = desk.work.search.is_none()
        && desk.work.screen != Screen::Readiness
        && desk.holds(stopa_domain::Role::Commander);
    desk.work.tool.or(may_begin.then_some(Tool::LastSeen))
}

pub fn click(
    desk: &Desk,
    Click {
        position,
        sector,
        is_adding,
        marker,
        ..
    }: Click,
) {
    match current(desk) {
        Some(tool) if tool.least_points() == 1 => finish(desk, tool, vec![position]),
        Some(_) => desk.change(move |work| work.draft.push(position)),
        None if crate::casualties::open_marked(desk, marker.as_deref()) => {}
        None if marker.is_some_and(|id| id.starts_with("mark")) => {
            desk.change(|work| work.thread = work.search.map(Thread::Search))
        }
        None => desk.change(move |work| {
            work.select(
                sector,
                is_adding || (work.selects_several && work.tab == Tab::Sectors),
            );
            work.pointed = Some(Pointed {
                position,
                name: String::new(),
                object: None,
            });
        }),
    }
}

pub fn finish(desk: &Desk, tool: Tool, points: Vec<Position>) {
    let Some(&first) = points.first() else { return };
    let add = |place: Place| desk.change_input(|input| input.sightings.push(place.into()));
    match tool {
        Tool::LastSeen => desk.begin_with(Some(first), None),
        Tool::SightingPoint => add(Place::Point(first)),
        Tool::SightingLine => add(Place::Line(points)),
        Tool::SightingArea => add(Place::Area(points)),
        Tool::MeetingPoint => desk.patch(json!({ "meeting_point": first })),
        Tool::ForcesMeetingPoint => desk.patch(json!({ "forces_meeting_point": first })),
        Tool::Find => crate::steps::place_find(desk, first),
        Tool::MoveObject => desk
            .work
            .pointed
            .iter()
            .for_each(|own| super::places::save(desk, Pointed { position: first, ..own.clone() })),
        Tool::Measure => {}
        Tool::Site(part) => {
            desk.patch(json!({ "incident": { "site": { browser::now().0.to_string(): SitePlace { part, points } } } }))
        }
        // A drawing that is refused stays, to be mended.
        Tool::Split | Tool::SplitAlongWay => {
            return desk.edit(SectorChange::Split { line: points, follow_ways: tool != Tool::Split });
        }
        Tool::LineTask | Tool::LineTaskAlongWay => {
            return desk.edit(SectorChange::LineTask { line: points, follow_ways: tool != Tool::LineTask });
        }
        Tool::Draw => return desk.edit(SectorChange::Draw { outline: points }),
    }
    desk.change(|work| work.take_up(None));
}

pub fn prompt(desk: &Desk) -> Html {
    let Some(tool) = current(desk).filter(|_| !desk.live.regions.is_empty()) else {
        return Html::default();
    };
    let draft = &desk.work.draft;
    let text = match tool {
        Tool::LastSeen if desk.work.last_seen.is_some() => return Html::default(),
        Tool::LastSeen => t!("click-last-seen"),
        Tool::MoveObject => t!("click-object"),
        Tool::Find => t!("click-find"),
        Tool::SightingPoint => t!("click-sighting"),
        Tool::MeetingPoint | Tool::ForcesMeetingPoint => t!("click-meeting-point"),
        Tool::SightingLine | Tool::LineTask => t!("click-line"),
        Tool::SightingArea | Tool::Draw => t!("click-area"),
        Tool::Split => t!("click-split"),
        Tool::SplitAlongWay | Tool::LineTaskAlongWay => t!("click-way"),
        Tool::Measure => measured(desk),
        Tool::Site(part) => format!(
            "{}: {}",
            word("site", part),
            match part.least_points() {
                1 => t!("click-place"),
                2 => t!("click-route"),
                _ => t!("click-area"),
            }
        ),
    };
    html! {
        <div class="prompt row" role="status">
            <span class="grow">{text}</span>
            if tool.least_points() > 1 {
                <button disabled={draft.is_empty()} onclick={desk.on_click(|work| _ = work.draft.pop())}>{t!("remove-point")}</button>
            }
            if tool.least_points() > 1 && tool != Tool::Measure {
                <button class="primary" disabled={draft.len() < tool.least_points()} onclick={desk.on(move |desk, _| finish(desk, tool, desk.work.draft.clone()))}>
                    {t!("finish")}
                </button>
            }
            if tool != Tool::LastSeen {
                <button onclick={desk.on_click(|work| work.take_up(None))}>{if tool == Tool::Measure { t!("close") } else { t!("cancel") }}</button>
            }
        </div>
    }
}

/// The last point's coordinates, the length so far, and the area that the points enclose.
fn measured(desk: &Desk) -> String {
    let points = &desk.work.draft;
    let Some(&last) = points.last() else {
        return t!("click-measure");
    };
    let length = Metres(
        points
            .windows(2)
            .map(|step| step[0].distance_to(step[1]).0)
            .sum(),
    );
    let zone = stopa_coordinates::Zone::of(last);
    let corners: Vec<_> = points
        .iter()
        .filter_map(|&point| zone.place(point))
        .collect();
    let twice_the_area: f64 = corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .map(|(a, b)| (a.0 - b.0) * (a.1 + b.1))
        .sum();
    let parts = [
        desk.work.look.system.write(last),
        format::distance(length),
        format::area(twice_the_area.abs() / 20_000.0),
    ];
    parts[..points.len().min(3)].join(" · ")
}
