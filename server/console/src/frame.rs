//! The console's frame: the top bar, the panel and the map.

use std::rc::Rc;

use stopa_domain::Role;
use stopa_protocol::{Coverage, IncidentReport, Plan};
use stopa_ui::controls::waiting;
use stopa_ui::map::{Focus, use_trail_lines};
use stopa_ui::places::Places;
use stopa_ui::{browser, t};
use yew::prelude::*;

use crate::alerts::alerts;
use crate::api::Api;
use crate::chart::Chart;
use crate::desk::{Desk, REFRESH_MS, Screen, Step, Work, use_polled_shared, use_replanning};
use crate::live::{News, use_live};
use crate::people::People;
use crate::readiness::Readiness;
use crate::station::Station;
use crate::steps::Panel;
use crate::tables::TablesScreen;
use crate::top_bar::top_bar;
use crate::track_files;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub api: Api,
}

#[component]
pub fn Frame(Props { api }: &Props) -> Html {
    let live = use_live(api);
    let work = use_reducer(|| Work {
        search: browser::fragment("search").and_then(|id| id.parse().ok()),
        ..Work::default()
    });
    let now = browser::use_clock().shifted(live.clock_error_ms);
    let search = work.search.filter(|id| live.searches.contains_key(id));
    let until = work
        .replay
        .map(|at| format!("?until={}", at.0))
        .unwrap_or_default();
    let coverage = use_polled_shared::<Coverage>(
        api,
        search.map(|id| format!("/searches/{id}/coverage{until}")),
        REFRESH_MS,
    );
    let log = use_polled_shared(
        api,
        search
            .filter(|_| work.step == Step::Review)
            .map(|id| format!("/searches/{id}/log")),
        REFRESH_MS,
    );
    let is_declared = search.is_some_and(|id| live.searches[&id].details.incident.is_some());
    let route = work
        .search
        .filter(|_| is_declared || live.holds(Role::Medic))
        .map(|id| format!("/incidents/{id}?after={}", work.incident_changed));
    let incident = use_polled_shared::<IncidentReport>(api, route, REFRESH_MS)
        .filter(|own| Some(own.search) == work.search);
    let route = search.map(|id| format!("searches/{id}/trail-lines?"));
    let trails = use_trail_lines(&api.loader, route, work.trail_window, REFRESH_MS);
    let desk = Desk {
        api: api.clone(),
        live,
        work,
        now,
        coverage: coverage.filter(|own| Some(own.search) == search),
        log,
        incident,
        trails,
    };
    match desk.live.snapshots {
        0 => html! { <div class="loading">{waiting(t!("connecting"))}</div> },
        _ if desk.holds(Role::Commander) => html! { <Command ..desk /> },
        _ => html! { <Station ..desk /> },
    }
}

#[component]
fn Command(desk: &Desk) -> Html {
    track_files::use_tracks(desk);
    use_chosen_search(desk);
    use_plan(desk);
    use_closed_search(desk);
    use_replanning(desk);
    let places = Places {
        loader: desk.api.loader.clone(),
        has_offline_maps: false,
        is_online: desk.live.is_online,
    };
    let screen = html! {
        <div class="desk" ondragover={|event: DragEvent| event.prevent_default()} ondrop={desk.on(track_files::take_drop)}>
            {alerts(desk)}
            <div class="console" inert={matches!(desk.work.screen, Screen::People | Screen::Tables)}>
                {top_bar(desk)}
                if desk.work.screen == Screen::Readiness {
                    <Readiness ..desk.clone() />
                } else {
                    <Panel ..desk.clone() />
                    <Chart ..desk.clone() />
                }
            </div>
            if desk.work.screen == Screen::People {
                <People ..desk.clone() />
            } else if desk.work.screen == Screen::Tables {
                <TablesScreen ..desk.clone() />
            }
        </div>
    };
    html! { <ContextProvider<Places> context={places}>{screen}</ContextProvider<Places>> }
}

/// Keeps the search in the address. A commander who arrives with none joins the one that is running.
#[hook]
fn use_chosen_search(desk: &Desk) {
    use_effect_with(desk.live.snapshots > 0, {
        let desk = desk.clone();
        move |&is_loaded| {
            if is_loaded && desk.search().is_none() {
                let running = desk
                    .live
                    .searches
                    .values()
                    .filter(|search| search.is_open())
                    .max_by_key(|search| search.opened_at);
                desk.show_search(running.map(|search| search.id));
            }
        }
    });
    // One that was on the desk and is gone has been erased.
    use_effect_with(desk.plan().is_some() && desk.search().is_none(), {
        let desk = desk.clone();
        move |&is_gone| {
            if is_gone {
                desk.show_search(None);
            }
        }
    });
    use_effect_with(desk.work.search, |search| {
        browser::set_fragment(&search.map(|id| format!("search={id}")).unwrap_or_default())
    });
}

/// Fetches the zones and the sectors, which are too large for events.
#[hook]
fn use_plan(desk: &Desk) {
    let revision = desk
        .search()
        .map(|search| (search.id, search.plan_revision));
    let connection = (desk.live.is_online, desk.work.retries);
    use_effect_with((revision, connection), {
        let desk = desk.clone();
        move |&(revision, (is_online, _))| {
            let is_shown = |revision| {
                desk.work
                    .plan
                    .as_ref()
                    .is_some_and(|(shown, _)| *shown == revision)
            };
            let Some(revision) = revision.filter(|&revision| is_online && !is_shown(revision))
            else {
                return;
            };
            desk.fetch(
                format!("/searches/{}/plan", revision.0),
                move |desk, plan: Plan| {
                    desk.change(move |work| {
                        let is_late = work.plan.as_ref().is_some_and(|(shown, _)| {
                            shown.0 == revision.0 && shown.1 > revision.1
                        });
                        if work.search == Some(revision.0) && !is_late {
                            // The map moves for new zones, and not for a change to a sector.
                            if work
                                .plan
                                .as_ref()
                                .is_none_or(|(_, old)| old.zones.last() != plan.zones.last())
                            {
                                work.focus = plan
                                    .zones
                                    .last()
                                    .and_then(|zone| zone.shape.bounds())
                                    .map(Focus::new);
                            }
                            work.plan = Some((revision, Rc::new(plan)));
                        }
                    });
                },
            );
        }
    });
}

/// Fetches a closed search's teams, tasks and messages, which no snapshot holds.
#[hook]
fn use_closed_search(desk: &Desk) {
    let closed = desk
        .search()
        .filter(|search| !search.is_open() && desk.live.is_online)
        .map(|search| search.id);
    use_effect_with((closed, desk.live.snapshots, desk.work.retries), {
        let desk = desk.clone();
        move |&(closed, ..)| {
            let Some(search) = closed else { return };
            desk.fetch(format!("/searches/{search}/contents"), |desk, events| {
                desk.live.dispatch(News::Contents(events))
            });
        }
    });
}
