//! What a click on the map does: select, place a point, or add to a drawing.

use stopa_domain::{Metres, Position, UserId};
use stopa_protocol::requests::DetailsChange;
use stopa_protocol::{Place, SectorChange, SitePlace};
use stopa_ui::controls::{Button, ButtonKind};
use stopa_ui::language::word;
use stopa_ui::map::Click;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::{DirectTab, Screen, SelectionAction, Step, TaskPanel, Tool, ToolAction};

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
        None if crate::tasks::takes_click(console, position, marker.as_deref()) => {}
        None if crate::casualties::open_marked(console, marker.as_deref()) => {}
        None => select(console, position, sector, is_adding, marker.as_deref()),
    }
}

/// Handles a click with no tool. After a team it sends that team to the sector, and otherwise it
/// selects what is under it.
fn select(
    console: &ConsoleContext,
    position: Position,
    sector: Option<String>,
    is_adding: bool,
    marker: Option<&str>,
) {
    // The form for a new task asks for a sector, whatever stands in it.
    let is_giving = matches!(console.ui.selection.task, Some(TaskPanel::Give(_)));
    let marker = marker.filter(|_| !is_giving);
    let mark = marker.and_then(|id| id.strip_prefix("mark")?.parse().ok());
    let team = marker
        .and_then(|id| id.parse().ok())
        .and_then(|user| console.team_of(user))
        .filter(|team| !team.has_left)
        .map(|team| team.user());
    let sending = team_to_send(console).zip(sector.as_ref());

    // A marker covers much of a small sector, and must not stand in the way of the second click.
    if let Some((picked, sector)) =
        sending.filter(|&(picked, sector)| !console.holds(picked, sector))
        && team.is_none_or(|clicked| clicked == picked)
    {
        console.assign(picked, std::slice::from_ref(sector));
    } else if mark.is_some() {
        console.dispatch(SelectionAction::SetMark(mark));
    } else if team.is_some() {
        console.dispatch(SelectionAction::SetTeam(team));
    } else {
        console.dispatch(SelectionAction::ClickMap {
            position,
            sector,
            is_adding,
        });
    }
}

/// Returns the team that a click on a sector would send there.
pub fn team_to_send(console: &ConsoleContext) -> Option<UserId> {
    let navigation = &console.ui.navigation;
    let is_directing = navigation.step == Step::Direct && navigation.direct_tab == DirectTab::Teams;
    let selection = &console.ui.selection;
    let team = selection.team.filter(|_| selection.task.is_none())?;
    let has_joined = console.teams().iter().any(|other| other.page.user == team);
    (is_directing && has_joined && !console.is_closed()).then_some(team)
}

/// Does what a tool is for, with the points that were clicked.
pub fn finish(console: &ConsoleContext, tool: Tool, points: Vec<Position>) {
    let Some(&first) = points.first() else { return };
    match tool {
        Tool::LastSeen => console.set_first_inputs(Some(first), None),
        Tool::TeamPosition(team) => crate::teams::place_team(console, team, first),
        Tool::SightingPoint => console.add_sighting(Place::Point(first)),
        Tool::SightingLine => console.add_sighting(Place::Line(points)),
        Tool::SightingArea => console.add_sighting(Place::Area(points)),
        Tool::MeetingPoint => console.change_details(DetailsChange::MeetingPoint(first)),
        Tool::ForcesMeetingPoint => {
            console.change_details(DetailsChange::ForcesMeetingPoint(first))
        }
        Tool::Find => crate::steps::place_find(console, first),
        Tool::Mark => crate::marks::place_entry(console, first),
        Tool::MoveObject => super::places::move_object(console, first),
        Tool::Covered => crate::tasks::add_outline(console, points),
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
        return sending_prompt(console).unwrap_or_default();
    };
    let draft = &console.ui.tools.draft;
    let text = match tool {
        Tool::LastSeen if console.ui.planning.last_seen.is_some() => return Html::default(),
        Tool::LastSeen => t!("click-last-seen"),
        Tool::MoveObject => t!("click-object"),
        Tool::Find => t!("click-find"),
        Tool::Mark => t!("click-mark"),
        Tool::TeamPosition(team) => t!("click-team-position", team = console.name_of(team.user())),
        Tool::SightingPoint => t!("click-sighting"),
        Tool::MeetingPoint | Tool::ForcesMeetingPoint => t!("click-meeting-point"),
        Tool::SightingLine | Tool::LineTask => t!("click-line"),
        Tool::SightingArea | Tool::Draw => t!("click-area"),
        Tool::Covered => t!("click-covered"),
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
    let on_finish =
        console.callback(move |console, _| finish(console, tool, console.ui.tools.draft.clone()));
    html! {
        <div class="prompt row" role="status">
            <span class="grow">{text}</span>
            if tool.min_points() > 1 {
                <Button label={t!("remove-point")} icon={icon!("delete")} disabled={draft.is_empty()}
                    onclick={console.on_click(ToolAction::RemoveLastPoint)} />
            }
            if tool.min_points() > 1 && tool != Tool::Measure {
                <Button label={t!("finish")} icon={icon!("check")} kind={ButtonKind::Primary}
                    disabled={draft.len() < tool.min_points()} onclick={on_finish} />
            }
            if tool != Tool::LastSeen {
                <Button label={if tool == Tool::Measure { t!("close") } else { t!("cancel") }}
                    onclick={console.on_click(ToolAction::Deactivate)} />
            }
        </div>
    }
}

/// Draws the banner that says that a click on a sector will send the selected team there.
fn sending_prompt(console: &ConsoleContext) -> Option<Html> {
    let team = console.name_of(team_to_send(console)?);
    Some(html! {
        <div class="prompt row" role="status">
            <span class="grow">{t!("click-sector-for", team = team)}</span>
            <button onclick={console.on_click(SelectionAction::Clear)}>{t!("cancel")}</button>
        </div>
    })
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
