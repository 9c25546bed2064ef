//! What a click on the map does: select, place a point, or add to a drawing.

use stopa_domain::{Metres, Position};
use stopa_protocol::requests::DetailsChange;
use stopa_protocol::{Place, SectorChange, SitePlace, Thread};
use stopa_ui::language::word;
use stopa_ui::map::Click;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::{NavigationAction, PointedPlace, Screen, SelectionAction, Tool, ToolAction};

/// Returns the active tool. Until a search is open, a commander's clicks set where the person was
/// last seen.
pub fn current(console: &ConsoleContext) -> Option<Tool> {
    let may_begin = console.search_id().is_none()
        && console.ui.navigation.screen != Screen::Readiness
        && console.has_role(stopa_domain::Role::Commander);
    console
        .ui
        .tools
        .active
        .or(may_begin.then_some(Tool::LastSeen))
}

/// Handles a click on the map.
pub fn click(
    console: &ConsoleContext,
    Click {
        position,
        sector,
        is_adding,
        marker,
        ..
    }: Click,
) {
    match current(console) {
        Some(tool) if tool.min_points() == 1 => finish(console, tool, vec![position]),
        Some(_) => console.dispatch(ToolAction::AddPoint(position)),
        None if crate::casualties::open_marked(console, marker.as_deref()) => {}
        None if marker.is_some_and(|id| id.starts_with("mark")) => {
            let thread = console.search_id().map(Thread::Search);
            console.dispatch(NavigationAction::SetThread(thread));
        }
        None => console.dispatch(SelectionAction::ClickMap {
            position,
            sector,
            is_adding,
        }),
    }
}

/// Does what a tool is for, with the points that were clicked.
pub fn finish(console: &ConsoleContext, tool: Tool, points: Vec<Position>) {
    let Some(&first) = points.first() else { return };
    let add = |place: Place| console.change_plan_input(|input| input.sightings.push(place.into()));
    match tool {
        Tool::LastSeen => console.set_first_inputs(Some(first), None),
        Tool::SightingPoint => add(Place::Point(first)),
        Tool::SightingLine => add(Place::Line(points)),
        Tool::SightingArea => add(Place::Area(points)),
        Tool::MeetingPoint => console.change_details(DetailsChange::MeetingPoint(first)),
        Tool::ForcesMeetingPoint => {
            console.change_details(DetailsChange::ForcesMeetingPoint(first))
        }
        Tool::Find => crate::steps::place_find(console, first),
        Tool::MoveObject => {
            if let Some(pointed) = console.ui.map.pointed.clone() {
                super::places::save(
                    console,
                    PointedPlace {
                        position: first,
                        ..pointed
                    },
                );
            }
        }
        Tool::Measure => {}
        Tool::Site(part) => {
            let key = browser::now().0.to_string();
            console.change_details(DetailsChange::SitePlace(
                key,
                Some(SitePlace { part, points }),
            ));
        }
        // A drawing that is refused stays, to be mended.
        Tool::Split | Tool::SplitAlongWay => {
            return console.edit_sectors(SectorChange::Split {
                line: points,
                follow_ways: tool != Tool::Split,
            });
        }
        Tool::LineTask | Tool::LineTaskAlongWay => {
            return console.edit_sectors(SectorChange::LineTask {
                line: points,
                follow_ways: tool != Tool::LineTask,
            });
        }
        Tool::Draw => return console.edit_sectors(SectorChange::Draw { outline: points }),
    }
    console.dispatch(ToolAction::Deactivate);
}

/// Draws the banner that says what to click, with buttons to finish or cancel the drawing.
pub fn prompt(console: &ConsoleContext) -> Html {
    let Some(tool) = current(console).filter(|_| !console.live.regions.is_empty()) else {
        return Html::default();
    };
    let draft = &console.ui.tools.draft;
    let text = match tool {
        Tool::LastSeen if console.ui.planning.last_seen.is_some() => return Html::default(),
        Tool::LastSeen => t!("click-last-seen"),
        Tool::MoveObject => t!("click-object"),
        Tool::Find => t!("click-find"),
        Tool::SightingPoint => t!("click-sighting"),
        Tool::MeetingPoint | Tool::ForcesMeetingPoint => t!("click-meeting-point"),
        Tool::SightingLine | Tool::LineTask => t!("click-line"),
        Tool::SightingArea | Tool::Draw => t!("click-area"),
        Tool::Split => t!("click-split"),
        Tool::SplitAlongWay | Tool::LineTaskAlongWay => t!("click-way"),
        Tool::Measure => measured(console),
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
            if tool.min_points() > 1 {
                <button disabled={draft.is_empty()} onclick={console.on_click(ToolAction::RemoveLastPoint)}>{t!("remove-point")}</button>
            }
            if tool.min_points() > 1 && tool != Tool::Measure {
                <button class="primary" disabled={draft.len() < tool.min_points()} onclick={console.callback(move |console, _| finish(console, tool, console.ui.tools.draft.clone()))}>
                    {t!("finish")}
                </button>
            }
            if tool != Tool::LastSeen {
                <button onclick={console.on_click(ToolAction::Deactivate)}>{if tool == Tool::Measure { t!("close") } else { t!("cancel") }}</button>
            }
        </div>
    }
}

/// Describes the draft: its last point's coordinates, its length, and the area that it encloses.
fn measured(console: &ConsoleContext) -> String {
    let points = &console.ui.tools.draft;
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
        console.ui.options.system.write(last),
        format::distance(length),
        format::area(twice_the_area.abs() / 20_000.0),
    ];
    parts[..points.len().min(3)].join(" · ")
}
