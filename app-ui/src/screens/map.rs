//! Mapa: the handler's position, sector and trail, and the other teams.

use std::rc::Rc;

use stopa_domain::Status;
use stopa_protocol::{Call, SectorView, Shape};
use stopa_sync::{Command, View};
use stopa_ui::controls::setter;
use stopa_ui::language::word;
use stopa_ui::map::overlay::{self, Marker, team_colour};
use stopa_ui::map::{Focus, Map};
use stopa_ui::t;
use yew::prelude::*;

use super::Handset;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub handset: Handset,
    pub focus: Option<Focus>,
}

#[component]
pub fn MapScreen(Props { handset, focus }: &Props) -> Html {
    let view = &handset.view;
    let (here, sectors) = (view.fix.map(|fix| fix.position), sectors_focus(view));
    let meeting_point = view.calls.iter().find(|call| call.is_joined()).map(|call| call.search.meeting_point());
    let focus = use_state(|| focus.clone().or_else(|| sectors.clone()).or(meeting_point.or(here).map(Focus::on)));
    let is_following = use_state(|| false);

    // A sector that arrives while the map is open is brought into view.
    let (newest, is_first_render) = (view.assignments.last().map(|task| task.id), use_mut_ref(|| true));
    use_effect_with(newest, {
        let (focus, sectors) = (focus.setter(), sectors.clone());
        move |_| {
            if !is_first_render.replace(false) && sectors.is_some() {
                focus.set(sectors);
            }
        }
    });
    use_effect_with((here.filter(|_| *is_following), focus.setter()), |(here, focus)| {
        here.iter().for_each(|&here| focus.set(Some(Focus::on(here))));
    });
    let regions = use_memo(view.regions.clone(), Clone::clone);
    let trail = use_memo(handset.trail.clone(), |points| overlay::trails([(&points[..], team_colour(0))]));
    let tasks = || view.assignments.iter().map(|task| &task.sector);
    let overlays = vec![
        overlay::sectors(tasks().map(|sector| {
            (sector, SectorView::State.swatch(sector, &Default::default()).and_then(|(_, colour)| colour))
        })),
        (*trail).clone(),
        overlay::markers(markers(handset)),
    ];
    let show_sectors = Callback::from({
        let (focus, is_following, view) = (focus.setter(), is_following.setter(), Rc::clone(view));
        move |_| {
            is_following.set(false);
            focus.set(sectors_focus(&view));
        }
    });
    let follows = *is_following;
    html! {
        <>
            {task_bar(handset)}
            if regions.is_empty() {
                <main class="screen"><p class="empty">{t!("no-map")}</p></main>
            } else {
                <Map {regions} tiles={handset.bridge.tiles.clone()} {overlays} focus={(*focus).clone()} />
            }
            <div class="actions map-tools">
                <button aria-pressed={follows.to_string()} disabled={here.is_none()} onclick={setter(&is_following).reform(move |_| !follows)}>
                    {t!("follow-me")}
                </button>
                if sectors.is_some() {
                    <button onclick={show_sectors}>{t!("my-sector")}</button>
                }
            </div>
        </>
    }
}

fn sectors_focus(view: &View) -> Option<Focus> {
    Shape(view.assignments.iter().flat_map(|task| task.sector.shape.0.clone()).collect()).bounds().map(Focus::new)
}

fn markers(handset: &Handset) -> Vec<Marker> {
    let (view, now) = (&handset.view, handset.now());
    let live = view.calls.iter().filter(|call| call.is_joined() || call.awaits_answer(now));
    let places = live.flat_map(|Call { search, .. }| {
        let last_seen = (search.meeting_point() != search.last_seen).then(|| Marker::last_seen(search.last_seen));
        last_seen.into_iter().chain([Marker::meeting_point(search.meeting_point())])
    });
    let teams = view.teammates.iter().filter_map(|team| Marker::of(&team.presence, team_colour(2), now));
    places.chain(teams).chain(view.fix.map(|fix| Marker::new(fix.position, t!("me"), team_colour(0)))).collect()
}

fn task_bar(handset: &Handset) -> Html {
    let view = &handset.view;
    let Some(newest) = view.assignments.last().map(|task| &task.sector) else { return Html::default() };
    let names: Vec<_> = view.assignments.iter().map(|task| task.sector.name.as_str()).collect();
    html! {
        <div class="task row">
            <p class="grow">
                <strong>{t!("your-sector", name = names.join(", "))}</strong><br />
                if names.len() == 1 {
                    <small>{format!("{} · {}", stopa_ui::language::current().size(newest), word("terrain", newest.terrain))}</small>
                }
            </p>
            if view.status != Status::InAction {
                <button class="primary" onclick={handset.on_click(Command::SetStatus { status: Status::InAction, until: None })}>{t!("start-searching")}</button>
            }
        </div>
    }
}
