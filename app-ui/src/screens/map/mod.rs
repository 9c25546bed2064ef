//! The Map tab (Mapa): the handler's position, sector and trail, the other teams, and the marks.

mod layers;
mod sheets;
mod strip;
mod task;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use stopa_domain::UserId;
use stopa_protocol::{FoundPlace, RegionInfo, SectorView, Shape};
use stopa_sync::{Command, View};
use stopa_ui::controls::setter;
use stopa_ui::map::overlay::{self, Marker, Overlay, team_colour};
use stopa_ui::map::{Click, FetchedTrails, Focus, Map, TrailWindow, grid, use_trail_lines};
use stopa_ui::places::{Candidates, PlaceBox};
use stopa_ui::{browser, casualties, t};
use yew::prelude::*;

use self::layers::Layers;
use self::sheets::Sheet;
use super::AppContext;

const WATCH_INTERVAL_MS: u32 = 5000;
const TRAILS_INTERVAL_MS: u32 = 30_000;
/// The most teams that a request for trails names. For more, it asks for all teams' trails.
const MAX_NAMED_TEAMS: usize = 20;

#[derive(Properties, PartialEq)]
pub struct MapScreenProps {
    pub app: AppContext,
    /// The place to show first.
    pub focus: Option<Focus>,
}

/// The map, with the bar of the team's sector above it and its tools below.
#[component]
pub fn MapScreen(MapScreenProps { app, focus }: &MapScreenProps) -> Html {
    let view = &app.view;
    let layers = use_state(Layers::stored);
    let sheet = use_state(|| None::<Sheet>);
    let is_following = use_state(|| false);
    let focus = use_focus(view, focus, *is_following);
    browser::use_repeated(
        (),
        WATCH_INTERVAL_MS,
        app.bridge.commands.reform(|()| Command::Watch),
    );

    let regions = use_memo(view.regions.clone(), Clone::clone);
    let grid_regions = layers.shows_grid.then(|| regions.clone());
    let grid = use_memo(grid_regions, |regions| match regions {
        Some(regions) => grid_overlay(regions),
        None => grid_overlay(&[]),
    });
    let traced: Vec<_> = view
        .teammates
        .iter()
        .filter(|team| layers.shows_trail_of(&team.presence))
        .map(|team| team.presence.user)
        .collect();
    let window = use_state_eq(|| None);
    let on_move = setter(&window).reform({
        let earlier = *window;
        move |viewport| Some(TrailWindow::for_viewport(viewport, earlier))
    });
    let fetched_trails = use_fetched_trails(app, layers.hours, &traced, *window);
    let trails = use_trails_overlay(app, layers.hours, traced, fetched_trails.clone());
    let candidates = use_state(Candidates::default);
    // The name of the place that was chosen in the search box.
    let place_name = use_state(String::new);
    let strip = strip::use_strip(app, task::current(view).map(|task| &task.sector));

    let incident = view
        .joined_call()
        .and_then(|call| call.search.details.incident.as_ref());
    let (site, mut all_markers) = casualties::site_plan(incident);
    all_markers.extend(markers(app, &layers));
    if let Some(Sheet::Place(position)) = *sheet {
        all_markers.push(Marker::pointer(position, (*place_name).clone()));
    }
    all_markers.extend(candidates.markers());
    let overlays = vec![
        sectors_overlay(view),
        site,
        strip.overlay.clone(),
        (*grid).clone(),
        (*trails).clone(),
        overlay::markers(all_markers),
    ];

    let on_layers = setter(&layers).reform(Layers::store);
    let on_click = setter(&sheet).reform({
        let layers = (*layers).clone();
        let on_layers = on_layers.clone();
        let has_open_sheet = sheet.is_some();
        let place_name = place_name.setter();
        move |click: Click| {
            place_name.set(String::new());
            let clicked = click.marker.as_deref().and_then(sheet_of_marker);
            if click.is_double
                && let Some(Sheet::Team(user)) = clicked
            {
                on_layers.emit(layers.with_trail_toggled(user));
            }
            match clicked {
                Some(sheet) => Some(sheet),
                None if has_open_sheet => None,
                None => Some(Sheet::Place(click.position)),
            }
        }
    });
    let show_sectors = setter(&is_following).reform({
        let focus = focus.setter();
        let view = Rc::clone(view);
        move |_| {
            focus.set(sectors_focus(&view));
            false
        }
    });
    let on_candidates = setter(&candidates).reform({
        let focus = focus.setter();
        move |candidates: Candidates| {
            if let Some(area) = candidates.focus() {
                focus.set(Some(area));
            }
            candidates
        }
    });
    let on_choose = setter(&sheet).reform({
        let focus = focus.setter();
        let is_following = is_following.setter();
        move |(place, position): (FoundPlace, _)| {
            place_name.set(place.name);
            is_following.set(false);
            focus.set(Some(Focus::on(position)));
            Some(Sheet::Place(position))
        }
    });

    let follows = *is_following;
    let open = |next: Sheet| setter(&sheet).reform(move |_| Some(next));
    html! {
        <>
            <task::TaskBar app={app.clone()} on_show={show_sectors} hole_ha={strip.hole_ha} />
            <div class="map-area">
                if regions.is_empty() {
                    <main class="screen"><p class="empty">{t!("no-map")}</p></main>
                } else {
                    <Map
                        {regions}
                        tiles={app.bridge.loader.clone()}
                        {overlays}
                        focus={(*focus).clone()}
                        {on_click}
                        {on_move}
                        style={layers.style()}
                        extras={layers.extras(view)}
                    />
                }
                if *sheet == Some(Sheet::Search) {
                    <div class="finder unlabelled row">
                        <PlaceBox
                            name="locate"
                            label={t!("find-a-place")}
                            takes_focus=true
                            {on_candidates}
                            {on_choose}
                        />
                        <button aria-label={t!("close")} onclick={setter(&sheet).reform(|_| None)}>
                            {"✕"}
                        </button>
                    </div>
                } else {
                    <div class="finder">
                        <button onclick={open(Sheet::Search)}>{t!("find-a-place")}</button>
                    </div>
                }
                if let Some(shown) = *sheet {
                    {sheets::view(app, shown, &layers, &on_layers, &setter(&sheet))}
                } else if fetched_trails.is_stale {
                    <p class="sheet notice">{t!("trails-offline")}</p>
                }
            </div>
            <div class="actions map-tools">
                <button
                    aria-pressed={follows.to_string()}
                    disabled={view.fix.is_none()}
                    onclick={setter(&is_following).reform(move |_| !follows)}
                >
                    {t!("follow-me")}
                </button>
                <button onclick={open(Sheet::Layers)}>{t!("layers")}</button>
                if view.joined.is_some() {
                    <button class="primary" onclick={open(Sheet::NewMark(None))}>
                        {t!("mark")}
                    </button>
                }
            </div>
        </>
    }
}

/// Returns the sheet for the marker `id`, if it is that of a team or a mark.
fn sheet_of_marker(id: &str) -> Option<Sheet> {
    if let Ok(user) = id.parse() {
        return Some(Sheet::Team(user));
    }
    let message = id.strip_prefix("mark")?.parse().ok()?;
    Some(Sheet::Marked(message))
}

fn grid_overlay(regions: &[RegionInfo]) -> Overlay {
    let lines = regions
        .iter()
        .filter_map(|region| grid::lines(region.outline.bounds()?))
        .flatten();
    overlay::grid(lines)
}

/// Returns the overlay of the team's sectors, coloured by their states.
fn sectors_overlay(view: &View) -> Overlay {
    overlay::sectors(view.assignments.iter().map(|task| {
        let colour = SectorView::State
            .swatch(&task.sector, &Default::default())
            .and_then(|(_, colour)| colour);
        (&task.sector, colour)
    }))
}

/// Returns the overlay of the last `hours` of the `traced` teams' trails and, in a search, of the
/// phone's own trail.
#[hook]
fn use_trails_overlay(
    app: &AppContext,
    hours: u8,
    traced: Vec<UserId>,
    fetched: Rc<FetchedTrails>,
) -> Rc<Overlay> {
    let cache = use_mut_ref(overlay::Trails::default);
    let own_trail = app.view.joined.map(|_| app.trail.clone());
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

/// Returns the part of the map to bring into view.
///
/// It starts at the place `asked` for, and moves to a sector that arrives, or with the handler
/// while `is_following`.
#[hook]
fn use_focus(
    view: &View,
    asked: &Option<Focus>,
    is_following: bool,
) -> UseStateHandle<Option<Focus>> {
    let here = view.fix.map(|fix| fix.position);
    let sectors = sectors_focus(view);
    let meeting_point = view.joined_call().map(|call| call.search.meeting_point());
    let focus = use_state(|| {
        asked
            .clone()
            .or_else(|| sectors.clone())
            .or(meeting_point.or(here).map(Focus::on))
    });

    let newest = view.assignments.last().map(|task| task.id);
    let is_first_render = use_mut_ref(|| true);
    use_effect_with((newest, focus.setter()), move |(_, focus)| {
        if !is_first_render.replace(false) && sectors.is_some() {
            focus.set(sectors);
        }
    });
    use_effect_with((asked.clone(), focus.setter()), |(asked, focus)| {
        if asked.is_some() {
            focus.set(asked.clone());
        }
    });
    use_effect_with(
        (here.filter(|_| is_following), focus.setter()),
        |(here, focus)| {
            if let Some(position) = *here {
                focus.set(Some(Focus::on(position)));
            }
        },
    );
    focus
}

/// Fetches the other teams' trails, unless `traced` is empty.
#[hook]
fn use_fetched_trails(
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

/// Returns the focus on all of the team's sectors, if it has any.
fn sectors_focus(view: &View) -> Option<Focus> {
    let polygons = view
        .assignments
        .iter()
        .flat_map(|task| task.sector.shape.0.clone())
        .collect();
    Shape(polygons).bounds().map(Focus::new)
}

/// Returns another team's colour. It is never the first one, which is this phone's own.
fn colour_of(view: &View, user: UserId) -> &'static str {
    let rank = view
        .teammates
        .iter()
        .filter(|team| team.presence.user < user)
        .count();
    team_colour(1 + rank % 7)
}

/// Returns the markers from bottom to top: the calls' places, casualties, marks, the other teams
/// and this phone.
fn markers(app: &AppContext, layers: &Layers) -> Vec<Marker> {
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

    // Only the latest triage of each card is shown.
    let cards: BTreeMap<_, _> = view
        .triages
        .iter()
        .map(|held| (held.triage.number.to_string(), held))
        .collect();
    for held in cards.into_values() {
        if let Some(fix) = held.triage.fix {
            markers.push(casualties::marker(
                &held.triage.number,
                held.priority,
                fix.position,
            ));
        }
    }

    markers.extend(
        view.messages
            .iter()
            .filter_map(|held| Marker::mark(&held.message)),
    );

    for team in view.teammates.iter().map(|team| &team.presence) {
        if !layers.hidden.contains(&team.kind)
            && let Some(fix) = team.last_fix
            && let Some(marker) = Marker::of(team, colour_of(view, team.user), now)
        {
            let label = format!("{} {}", team.label(), stopa_ui::format::time(fix.at));
            markers.push(Marker { label, ..marker });
        }
    }

    if let Some(fix) = view.fix {
        markers.push(Marker::new(fix.position, t!("me"), team_colour(0)));
    }
    markers
}
