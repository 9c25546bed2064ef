//! What is drawn over the map: the grid, the team's sectors, the trails and the markers.

use std::rc::Rc;
use std::time::Duration;

use stopa_domain::UserId;
use stopa_protocol::{RegionInfo, SectorView};
use stopa_sync::View;
use stopa_ui::map::overlay::{self, Marker, Overlay, Symbol, team_colour, team_icon};
use stopa_ui::map::{FetchedTrails, TrailWindow, grid, use_trail_lines};
use stopa_ui::{casualties, t};
use yew::prelude::*;

use super::layers::Layers;
use crate::screens::AppContext;

const TRAILS_INTERVAL_MS: u32 = 30_000;
/// The most teams that a request for trails names. For more, it asks for all teams' trails.
const MAX_NAMED_TEAMS: usize = 20;
/// How many of its own trail's last points the phone reads its heading from.
const HEADING_POINTS: usize = 50;

/// Returns the search grid over the regions.
pub fn grid_overlay(regions: &[RegionInfo]) -> Overlay {
    let lines = regions
        .iter()
        .filter_map(|region| grid::lines(region.outline.bounds()?))
        .flatten();
    overlay::grid(lines)
}

/// Returns the overlay of the team's sectors, coloured by their states unless the slopes are.
pub fn sectors_overlay(view: &View, layers: &Layers) -> Overlay {
    // A task at a place has a marker instead.
    let tasks = view.assignments.iter().filter(|task| task.place.is_none());
    overlay::sectors(tasks.map(|task| {
        let colour = SectorView::State
            .swatch(&task.sector, &Default::default())
            .and_then(|(_, colour)| colour);
        (&task.sector, colour.filter(|_| !layers.shows_slopes))
    }))
}

/// Returns the overlay of the last `hours` of the `traced` teams' trails and, in a search, of the
/// phone's own trail.
#[hook]
pub fn use_trails_overlay(
    app: &AppContext,
    hours: u8,
    traced: Vec<UserId>,
    fetched: Rc<FetchedTrails>,
) -> Rc<Overlay> {
    let cache = use_mut_ref(overlay::Trails::default);
    let own_trail = app.view.field_call().map(|_| app.trail.clone());
    use_memo(
        (own_trail, fetched, traced),
        |(own_trail, fetched, traced)| {
            let since = app.now() - Duration::from_hours(hours.into());
            let mut lines = Vec::new();
            for (&user, line) in &fetched.lines {
                if traced.contains(&user) {
                    let first = line.partition_point(|point| point.at < since);
                    lines.push((&line[first..], colour_of(&app.view, user)));
                }
            }
            let own_line = match own_trail {
                Some(points) => overlay::line_of(points),
                None => Vec::new(),
            };
            lines.push((&own_line[..], team_colour(0)));
            cache.borrow_mut().overlay_of_lines(lines)
        },
    )
}

/// Fetches the other teams' trails, unless `traced` is empty.
#[hook]
pub fn use_fetched_trails(
    app: &AppContext,
    hours: u8,
    traced: &[UserId],
    window: Option<TrailWindow>,
) -> Rc<FetchedTrails> {
    let mut teams: Vec<_> = traced.iter().map(UserId::to_string).collect();
    teams.sort();
    let teams_filter = if teams.len() <= MAX_NAMED_TEAMS {
        format!("teams={}&", teams.join(","))
    } else {
        String::new()
    };
    let page = app.view.joined.filter(|_| !traced.is_empty());
    let route = page.map(|page| format!("calls/{page}/trail-lines?hours={hours}&{teams_filter}"));
    use_trail_lines(&app.bridge.loader, route, window, TRAILS_INTERVAL_MS)
}

/// Returns another team's colour. It is never the first one, which is this phone's own.
fn colour_of(view: &View, user: UserId) -> &'static str {
    let rank = view
        .teammates
        .iter()
        .filter(|team| team.presence.user < user)
        .count();
    team_colour(1 + rank % 11)
}

/// Returns the markers from bottom to top: the calls' places, casualties, marks, the other teams
/// and this phone.
pub fn markers(app: &AppContext, layers: &Layers, trails: &FetchedTrails) -> Vec<Marker> {
    let view = &app.view;
    let now = app.now();
    let mut markers = Vec::new();

    for call in &view.calls {
        if !call.is_joined() && !call.awaits_answer(now) {
            continue;
        }
        let search = &call.search;
        if search.meeting_point() != search.last_seen {
            markers.push(Marker::last_seen(search.last_seen));
        }
        markers.push(Marker::meeting_point(search.meeting_point()));
    }

    for task in &view.assignments {
        markers.extend(stopa_ui::map::tasks::markers(task));
    }

    for held in view.cards() {
        if let Some(fix) = held.triage.fix {
            markers.push(casualties::marker(
                &held.triage.number,
                held.priority,
                fix.position,
            ));
        }
    }

    for held in &view.messages {
        if let Some(mut marker) = Marker::mark(&held.message) {
            if held.is_waiting || held.is_refused {
                marker.label = format!("{} ({})", marker.label, t!("mark-unsent"));
            }
            markers.push(marker);
        }
    }

    for team in view.teammates.iter().map(|team| &team.presence) {
        if !layers.hidden.contains(&team.kind)
            && let Some(fix) = team.last_fix
            && let Some(marker) = Marker::of(team, colour_of(view, team.user), now)
        {
            let label = format!("{} {}", team.label(), stopa_ui::format::time(fix.at));
            let line = trails.lines.get(&team.user);
            let heading = line.and_then(|line| overlay::heading(line, fix.position));
            let unit = view
                .joined_call()
                .map(|call| call.search.unit_of(team.user, team.kind));
            let symbol = unit.map(|unit| Symbol::Team(team_icon(team.kind, unit)));
            markers.push(Marker {
                label,
                symbol: symbol.unwrap_or(marker.symbol),
                heading,
                ..marker
            });
        }
    }

    if let Some(fix) = view.fix {
        let end = &app.trail[app.trail.len().saturating_sub(HEADING_POINTS)..];
        markers.push(Marker {
            symbol: Symbol::Me,
            heading: overlay::heading(&overlay::line_of(end), fix.position),
            ..Marker::new(fix.position, t!("me"), team_colour(0))
        });
    }
    markers
}
