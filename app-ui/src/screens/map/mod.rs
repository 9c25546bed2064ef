//! The Map tab (Mapa): the handler's position, sector and trail, the other teams, and the marks.

mod debrief;
mod layers;
mod new_mark;
mod overlays;
mod sheets;
mod strip;
mod task;

use std::rc::Rc;

use stopa_domain::{MarkKind, Metres, Position};
use stopa_protocol::FoundPlace;
use stopa_sync::{Command, View};
use stopa_ui::controls::{Tone, empty, notice, setter};
use stopa_ui::drafts::use_draft;
use stopa_ui::icons::Icon;
use stopa_ui::map::overlay::{self, Marker};
use stopa_ui::map::{Click, Focus, Map, TrailWindow};
use stopa_ui::places::{Candidates, PlaceBox};
use stopa_ui::{browser, casualties, icon, t};
use yew::prelude::*;

use self::layers::Layers;
use self::overlays::{
    grid_overlay, markers, sectors_overlay, use_fetched_trails, use_trails_overlay,
};
use self::sheets::Sheet;
use super::{AppContext, icon_button};

const WATCH_INTERVAL_MS: u32 = 5000;

#[derive(Properties, PartialEq)]
pub struct MapScreenProps {
    pub app: AppContext,
    /// The place to show first.
    pub focus: Option<Focus>,
}

/// The map, with the team's sector and the tools floating over it.
#[component]
pub fn MapScreen(MapScreenProps { app, focus }: &MapScreenProps) -> Html {
    let view = &app.view;
    let layers = use_state(Layers::stored);
    // The kind of the mark that is being made. Its note is a draft too.
    let unfinished_mark = use_draft::<Option<MarkKind>>(format!("app mark {:?}", view.joined));
    let mark_sheet = Sheet::NewMark(*unfinished_mark);
    let resumes_mark = unfinished_mark.is_some() && focus.is_none();
    let sheet = use_state(|| resumes_mark.then_some(mark_sheet));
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
    let ground_task = view.current_task().filter(|task| task.place.is_none());
    let strip = strip::use_strip(app, ground_task.map(|task| &task.sector));

    let incident = view
        .joined_call()
        .and_then(|call| call.search.details.incident.as_ref());
    let (site, mut all_markers) = casualties::site_plan(incident);
    all_markers.extend(markers(app, &layers, &fetched_trails));
    for marker in &mut all_markers {
        let its_sheet = marker.id.as_deref().and_then(sheet_of_marker);
        marker.is_selected = its_sheet.is_some() && its_sheet == *sheet;
    }
    let pointed = match *sheet {
        Some(Sheet::Place(position) | Sheet::MarkAt(position)) => Some(position),
        Some(Sheet::NewMark(Some(_))) => new_mark::tapped_place(app),
        _ => None,
    };
    if let Some(position) = pointed {
        all_markers.push(Marker::pointer(position, (*place_name).clone()));
    }
    all_markers.extend(candidates.markers());
    let overlays = vec![
        sectors_overlay(view, &layers),
        site,
        overlay::mark_shapes(view.messages.iter().map(|held| &held.message)),
        stopa_ui::map::tasks::lines(&view.assignments, &[]),
        strip.overlay.clone(),
        (*grid).clone(),
        (*trails).clone(),
        overlay::markers(all_markers),
    ];

    let on_layers = setter(&layers).reform(Layers::store);
    let on_click = setter(&sheet).reform({
        let layers = (*layers).clone();
        let on_layers = on_layers.clone();
        let open_sheet = *sheet;
        let place_name = place_name.setter();
        move |click: Click| {
            // A stray tap must not take the note from under the handler's fingers.
            if matches!(open_sheet, Some(Sheet::NewMark(Some(_)))) {
                return open_sheet;
            }
            place_name.set(String::new());
            let clicked = click.marker.as_deref().and_then(sheet_of_marker);
            if click.is_double
                && let Some(Sheet::Team(user)) = clicked
            {
                on_layers.emit(layers.with_trail_toggled(user));
            }
            match clicked {
                Some(sheet) => Some(sheet),
                None if open_sheet.is_some() => None,
                None => Some(Sheet::Place(click.position)),
            }
        }
    });
    let show_sector = setter(&is_following).reform({
        let focus = focus.setter();
        let view = Rc::clone(view);
        move |_| {
            focus.set(sector_focus(&view));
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

    let change_sheet = setter(&sheet).reform({
        let open_sheet = *sheet;
        move |next: Option<Sheet>| {
            match (open_sheet, next) {
                (_, Some(Sheet::NewMark(kind))) => unfinished_mark.set(kind),
                (Some(Sheet::NewMark(_)), None) => unfinished_mark.clear(),
                _ => {}
            }
            next
        }
    });
    let open = |next: Sheet| setter(&sheet).reform(move |_: MouseEvent| Some(next));
    let top = match *sheet {
        Some(Sheet::Search) => html! {
            <div class="finder unlabelled row">
                <PlaceBox name="locate" label={t!("find-a-place")} takes_focus=true
                    {on_candidates} {on_choose} />
                {icon_button(icon!("x"), t!("close"), change_sheet.reform(|_| None))}
            </div>
        },
        // These need the room, above all under a keyboard.
        Some(Sheet::Layers | Sheet::NewMark(_) | Sheet::MarkAt(_)) => Html::default(),
        _ => html! {
            <task::TaskCard app={app.clone()} on_show={show_sector} hole_ha={strip.hole_ha} />
        },
    };
    let bottom = match *sheet {
        Some(shown) => sheets::view(app, shown, &layers, &on_layers, &change_sheet),
        None if fetched_trails.is_stale => notice(Tone::Warning, t!("trails-offline")),
        None => Html::default(),
    };
    let follows = *is_following;
    let follow = setter(&is_following).reform(move |_| !follows);
    let is_marking = matches!(*sheet, Some(Sheet::NewMark(Some(_))));
    let mark_class = (!task::has_primary_action(view) && !is_marking).then_some("primary");
    html! {
        <div class="map-area">
            if regions.is_empty() {
                <main class="screen">{empty(icon!("map"), t!("no-map"))}</main>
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
            <div class="over-map">
                <div class="top">{top}</div>
                <div class="map-tools">
                    {tool(icon!("search"), t!("find-a-place"), open(Sheet::Search))}
                    {tool(icon!("layers"), t!("layers"), open(Sheet::Layers))}
                    <button class="icon-only" aria-label={t!("follow-me")} onclick={follow}
                        aria-pressed={follows.to_string()} disabled={view.fix.is_none()}>
                        {icon!("locate-fixed")}
                    </button>
                    if view.joined.is_some() {
                        <button class={classes!("mark", mark_class)} onclick={open(mark_sheet)}>
                            {icon!("map-pin-plus")}{t!("mark")}
                        </button>
                    }
                </div>
                {bottom}
            </div>
        </div>
    }
}

/// Renders a button that floats over the map.
fn tool(icon: Icon, name: String, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="icon-only" aria-label={name} {onclick}>{icon}</button> }
}

/// Returns the sheet for the marker `id`, if it is that of a team or a mark.
fn sheet_of_marker(id: &str) -> Option<Sheet> {
    if let Ok(user) = id.parse() {
        return Some(Sheet::Team(user));
    }
    let message = id.strip_prefix("mark")?.parse().ok()?;
    Some(Sheet::Marked(message))
}

/// How near the last sighting a handler must be for the first view to include them.
const AT_SCENE: Metres = Metres(2000.0);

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
    let sectors = sector_focus(view);
    let search = view.joined_call().map(|call| &call.search);
    let places = search
        .iter()
        .flat_map(|search| [search.meeting_point(), search.last_seen]);
    let is_at_scene = |here: &Position| {
        search.is_some_and(|search| here.distance_to(search.last_seen) < AT_SCENE)
    };
    let scene = Focus::around(places.chain(here.filter(is_at_scene)));
    let focus = use_state(|| {
        asked
            .clone()
            .or_else(|| sectors.clone())
            .or(scene)
            .or(here.map(Focus::on))
    });

    let current = view.current_task().map(|task| task.id);
    let is_first_render = use_mut_ref(|| true);
    use_effect_with((current, focus.setter()), move |(_, focus)| {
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

/// Returns the focus on the team's present sector, if it has one.
fn sector_focus(view: &View) -> Option<Focus> {
    view.current_task()?.sector.shape.bounds().map(Focus::new)
}
