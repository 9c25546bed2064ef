//! Mapa: the handler's position, sector and trail, the other teams, and the marks.

mod layers;
mod sheets;
mod strip;
mod task;

use std::rc::Rc;
use std::time::Duration;

use stopa_domain::UserId;
use stopa_protocol::{Call, FoundPlace, SectorView, Shape};
use stopa_sync::{Command, View};
use stopa_ui::controls::setter;
use stopa_ui::map::overlay::{self, Marker, team_colour};
use stopa_ui::map::{Click, Focus, Map, grid};
use stopa_ui::map::{FetchedTrails, TrailWindow, use_trail_lines};
use stopa_ui::places::{Candidates, PlaceBox};
use stopa_ui::{browser, casualties, t};
use yew::prelude::*;

use self::layers::Layers;
use self::sheets::Sheet;
use super::Handset;

const WATCH_EVERY_MS: u32 = 5000;
const TRAILS_EVERY_MS: u32 = 30_000;
/// For more, all teams' trails are asked for.
const MOST_NAMED_TEAMS: usize = 20;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub handset: Handset,
    pub focus: Option<Focus>,
}

#[component]
pub fn MapScreen(Props { handset, focus }: &Props) -> Html {
    let view = &handset.view;
    let layers = use_state(Layers::stored);
    let sheet = use_state(|| None::<Sheet>);
    let is_following = use_state(|| false);
    let focus = use_focus(view, focus, *is_following);
    browser::use_repeated(
        (),
        WATCH_EVERY_MS,
        handset.bridge.commands.reform(|()| Command::Watch),
    );

    let regions = use_memo(view.regions.clone(), Clone::clone);
    let gridded = layers.shows_grid.then(|| regions.clone());
    let own_trail = view.joined.map(|_| handset.trail.clone());
    let grid = use_memo(gridded, |regions| {
        overlay::grid(
            regions
                .iter()
                .flat_map(|all| all.iter())
                .filter_map(|region| grid::lines(region.outline.bounds()?))
                .flatten(),
        )
    });
    let traced: Vec<_> = view
        .teammates
        .iter()
        .filter(|team| layers.traces(&team.presence))
        .map(|team| team.presence.user)
        .collect();
    let drawn = use_mut_ref(overlay::Trails::default);
    let window = use_state_eq(|| None);
    let on_move = setter(&window).reform({
        let earlier = *window;
        move |viewport| Some(TrailWindow::for_viewport(viewport, earlier))
    });
    let others = use_trails(handset, layers.hours, &traced, *window);
    let trails = use_memo(
        (own_trail, others.clone(), traced),
        |(own_trail, others, traced)| {
            let since = handset.now() - Duration::from_hours(layers.hours.into());
            let others = others
                .lines
                .iter()
                .filter(|(user, _)| traced.contains(user));
            let others = others.map(|(&user, line)| {
                (
                    &line[line.partition_point(|point| point.at < since)..],
                    colour(view, user),
                )
            });
            let own_line = own_trail
                .as_ref()
                .map(|points| overlay::line_of(points))
                .unwrap_or_default();
            drawn
                .borrow_mut()
                .overlay_of_lines(others.chain([(&own_line[..], team_colour(0))]))
        },
    );
    let sectors = view.assignments.iter().map(|task| &task.sector);
    let sectors = overlay::sectors(sectors.map(|sector| {
        (
            sector,
            SectorView::State
                .swatch(sector, &Default::default())
                .and_then(|(_, colour)| colour),
        )
    }));
    let candidates = use_state(Candidates::default);
    let found = use_state(String::new);
    let pointer = if let Some(Sheet::Place(position)) = *sheet {
        Some(Marker::pointer(position, (*found).clone()))
    } else {
        None
    };
    let strip = strip::use_strip(handset, task::current(view).map(|task| &task.sector));
    let (site, site_markers) = casualties::site_plan(
        view.joined_call()
            .and_then(|call| call.search.details.incident.as_ref()),
    );
    let overlays = vec![
        sectors,
        site,
        strip.overlay.clone(),
        (*grid).clone(),
        (*trails).clone(),
        overlay::markers(
            site_markers
                .into_iter()
                .chain(markers(handset, &layers))
                .chain(pointer)
                .chain(candidates.markers()),
        ),
    ];

    let on_layers = setter(&layers).reform(Layers::store);
    let on_click = setter(&sheet).reform({
        let layers = (*layers).clone();
        let on_layers = on_layers.clone();
        let is_bare = sheet.is_none();
        let found = found.setter();
        move |Click {
                  marker,
                  is_double,
                  position,
                  ..
              }| {
            found.set(String::new());
            let team = marker.as_ref().and_then(|id| id.parse().ok());
            team.filter(|_| is_double)
                .into_iter()
                .for_each(|user| on_layers.emit(layers.with_trail_toggled(user)));
            team.map(Sheet::Team)
                .or_else(|| Some(Sheet::Marked(marker?.strip_prefix("mark")?.parse().ok()?)))
                .or(is_bare.then_some(Sheet::Place(position)))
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
            candidates
                .focus()
                .into_iter()
                .for_each(|own| focus.set(Some(own)));
            candidates
        }
    });
    let on_choose = setter(&sheet).reform({
        let focus = focus.setter();
        let is_following = is_following.setter();
        move |(place, position): (FoundPlace, _)| {
            found.set(place.name);
            is_following.set(false);
            focus.set(Some(Focus::on(position)));
            Some(Sheet::Place(position))
        }
    });
    let follows = *is_following;
    let open = |next: Sheet| setter(&sheet).reform(move |_| Some(next));
    html! {
        <>
            <task::TaskBar handset={handset.clone()} on_show={show_sectors} hole_ha={strip.hole_ha} />
            <div class="map-area">
                if regions.is_empty() {
                    <main class="screen"><p class="empty">{t!("no-map")}</p></main>
                } else {
                    <Map {regions} tiles={handset.bridge.loader.clone()} {overlays} focus={(*focus).clone()} {on_click} {on_move}
                        style={layers.style()} extras={layers.extras(view)} />
                }
                if *sheet == Some(Sheet::Search) {
                    <div class="finder unlabelled row">
                        <PlaceBox name="locate" label={t!("find-a-place")} takes_focus=true {on_candidates} {on_choose} />
                        <button aria-label={t!("close")} onclick={setter(&sheet).reform(|_| None)}>{"✕"}</button>
                    </div>
                } else {
                    <div class="finder"><button onclick={open(Sheet::Search)}>{t!("find-a-place")}</button></div>
                }
                if let Some(shown) = *sheet {
                    {sheets::view(handset, shown, (&layers, &on_layers), &setter(&sheet))}
                } else if others.is_stale {
                    <p class="sheet notice">{t!("trails-offline")}</p>
                }
            </div>
            <div class="actions map-tools">
                <button aria-pressed={follows.to_string()} disabled={view.fix.is_none()} onclick={setter(&is_following).reform(move |_| !follows)}>
                    {t!("follow-me")}
                </button>
                <button onclick={open(Sheet::Layers)}>{t!("layers")}</button>
                if view.joined.is_some() {
                    <button class="primary" onclick={open(Sheet::NewMark(None))}>{t!("mark")}</button>
                }
            </div>
        </>
    }
}

/// Starts at the place `asked` for, and moves to a sector that arrives, or with the handler.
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
        asked.iter().for_each(|_| focus.set(asked.clone()))
    });
    use_effect_with(
        (here.filter(|_| is_following), focus.setter()),
        |(here, focus)| {
            here.iter()
                .for_each(|&here| focus.set(Some(Focus::on(here))));
        },
    );
    focus
}

/// The other teams' lines, if any are wanted.
#[hook]
fn use_trails(
    handset: &Handset,
    hours: u8,
    traced: &[UserId],
    window: Option<TrailWindow>,
) -> Rc<FetchedTrails> {
    let mut teams: Vec<_> = traced.iter().map(UserId::to_string).collect();
    teams.sort();
    let only = if teams.len() <= MOST_NAMED_TEAMS {
        format!("teams={}&", teams.join(","))
    } else {
        String::new()
    };
    let page = handset.view.joined.filter(|_| !traced.is_empty());
    let route = page.map(|page| format!("calls/{page}/trail-lines?hours={hours}&{only}"));
    use_trail_lines(&handset.bridge.loader, route, window, TRAILS_EVERY_MS)
}

fn sectors_focus(view: &View) -> Option<Focus> {
    Shape(
        view.assignments
            .iter()
            .flat_map(|task| task.sector.shape.0.clone())
            .collect(),
    )
    .bounds()
    .map(Focus::new)
}

/// The first colour is this phone's own.
fn colour(view: &View, user: UserId) -> &'static str {
    team_colour(
        1 + view
            .teammates
            .iter()
            .filter(|team| team.presence.user < user)
            .count()
            % 7,
    )
}

fn markers(handset: &Handset, layers: &Layers) -> Vec<Marker> {
    let view = &handset.view;
    let now = handset.now();
    let live = view
        .calls
        .iter()
        .filter(|call| call.is_joined() || call.awaits_answer(now));
    let places = live.flat_map(|Call { search, .. }| {
        let last_seen = (search.meeting_point() != search.last_seen)
            .then(|| Marker::last_seen(search.last_seen));
        last_seen
            .into_iter()
            .chain([Marker::meeting_point(search.meeting_point())])
    });
    let teams = view
        .teammates
        .iter()
        .map(|team| &team.presence)
        .filter(|team| !layers.hidden.contains(&team.kind));
    let teams = teams.filter_map(|team| {
        let label = format!(
            "{} {}",
            team.label(),
            stopa_ui::format::time(team.last_fix?.at)
        );
        Some(Marker {
            label,
            ..Marker::of(team, colour(view, team.user), now)?
        })
    });
    let marks = view
        .messages
        .iter()
        .filter_map(|held| Marker::mark(&held.message));
    // Only the latest colour of each card.
    let cards: std::collections::BTreeMap<_, _> = view
        .triages
        .iter()
        .map(|held| (held.triage.number.to_string(), held))
        .collect();
    let cards = cards.into_values().filter_map(|own| {
        Some(casualties::marker(
            &own.triage.number,
            own.priority,
            own.triage.fix?.position,
        ))
    });
    places
        .chain(cards)
        .chain(marks)
        .chain(teams)
        .chain(
            view.fix
                .map(|fix| Marker::new(fix.position, t!("me"), team_colour(0))),
        )
        .collect()
}
