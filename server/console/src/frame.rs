//! The console's frame: the top bar, the panel and the map.

use std::rc::Rc;

use stopa_domain::Role;
use stopa_protocol::Plan;
use stopa_protocol::requests::{
    GetCoverage, GetIncident, GetLog, GetPlan, GetSearchContents, GetTrailLines,
};
use stopa_ui::controls::waiting;
use stopa_ui::language::use_language;
use stopa_ui::map::use_trail_lines;
use stopa_ui::places::Places;
use stopa_ui::{browser, t};
use yew::prelude::*;

use crate::alerts::Alerts;
use crate::api::{Api, loader_route};
use crate::attendance::AttendancePage;
use crate::banners::Notices;
use crate::chat::Chat;
use crate::context::{ConsoleContext, REFRESH_MS, use_polled_shared, use_replanning};
use crate::gallery::Gallery;
use crate::incident_console::IncidentConsole;
use crate::live::{LiveAction, use_live};
use crate::map::SearchMap;
use crate::people::People;
use crate::readiness::Readiness;
use crate::save_queue::SaveQueue;
use crate::searches::{AllSearches, use_linked_search};
use crate::state::{LoadedPlan, PlanningAction, Screen, Step, UiState};
use crate::steps::Panel;
use crate::tables::TablesScreen;
use crate::top_bar::TopBar;
use crate::track_files;

#[derive(Properties, PartialEq)]
pub struct FrameProps {
    pub api: Api,
}

/// Holds the console's state, polls what several parts need, and shows the console of the user's
/// role.
#[component]
pub fn Frame(FrameProps { api }: &FrameProps) -> Html {
    let language = use_language();
    let live = use_live(api);
    let ui = use_reducer(|| {
        UiState::for_search(browser::fragment("search").and_then(|id| id.parse().ok()))
    });
    let search = ui
        .navigation
        .search
        .filter(|id| live.searches.contains_key(id));
    let coverage_request = search.map(|search| GetCoverage {
        search,
        until: ui.review.replay,
    });
    let coverage = use_polled_shared(api, coverage_request, REFRESH_MS);

    let log_request = search
        .filter(|_| ui.navigation.step == Step::Review)
        .map(|search| GetLog { search });
    let log = use_polled_shared(api, log_request, REFRESH_MS);

    let is_declared = search.is_some_and(|id| live.searches[&id].details.incident.is_some());
    let incident_request = ui
        .navigation
        .search
        .filter(|_| is_declared || live.has_role(Role::Medic))
        .map(|search| GetIncident {
            search,
            after: ui.casualties.incident_changes,
        });
    let incident = use_polled_shared(api, incident_request, REFRESH_MS);
    let incident = incident.filter(|report| Some(report.search) == ui.navigation.search);

    // The hook appends a query of its own.
    let trails_route = search.map(|search| {
        loader_route(&GetTrailLines {
            search,
            teams: None,
            tolerance: None,
        }) + "?"
    });
    let trails = use_trail_lines(&api.loader, trails_route, ui.map.trail_window, REFRESH_MS);

    let saves = use_save_queue();

    let console = ConsoleContext {
        api: api.clone(),
        saves,
        language,
        live,
        ui,
        coverage: coverage.filter(|coverage| Some(coverage.search) == search),
        log,
        incident,
        trails,
    };
    let screen = match console.live.snapshots {
        0 => return html! { <div class="loading">{waiting(t!("connecting"))}</div> },
        _ if console.has_role(Role::Commander) => html! { <CommanderConsole ..console.clone() /> },
        _ => html! { <IncidentConsole ..console.clone() /> },
    };
    html! {
        <ContextProvider<ConsoleContext> context={console.clone()}>
            {screen}
            <Notices ..console />
        </ContextProvider<ConsoleContext>>
    }
}

/// Returns the queue of this login's changes, which ends with the login.
#[hook]
fn use_save_queue() -> SaveQueue {
    let queue = SaveQueue::clone(&use_memo((), |()| SaveQueue::default()));
    use_effect_with(queue.clone(), |queue| {
        let queue = queue.clone();
        move || queue.clear()
    });
    queue
}

/// The whole screen of a commander.
#[component]
fn CommanderConsole(console: &ConsoleContext) -> Html {
    track_files::use_tracks(console);
    use_linked_search(console);
    use_plan(console);
    use_closed_search(console);
    use_replanning(console);
    browser::use_warning_on_leaving(!console.ui.secrets.is_empty());
    let places = Places {
        loader: console.api.loader.clone(),
        has_offline_maps: false,
        is_online: console.live.is_online,
    };

    let navigation = &console.ui.navigation;
    let page = match navigation.screen {
        Screen::Map | Screen::Readiness => Html::default(),
        Screen::People => html! { <People ..console.clone() /> },
        Screen::Tables => html! { <TablesScreen ..console.clone() /> },
        Screen::Searches => html! { <AllSearches ..console.clone() /> },
        Screen::Attendance => html! { <AttendancePage ..console.clone() /> },
        Screen::Gallery => html! { <Gallery ..console.clone() /> },
    };
    let chat = navigation
        .thread
        .map(|thread| html! { <Chat console={console.clone()} {thread} /> });
    let panel_size = navigation.panel.as_str();
    let ondragover = |event: DragEvent| event.prevent_default();
    let ondrop = console.callback(track_files::take_drop);
    // The map stays under a page, so that it need not be loaded again.
    html! {
        <ContextProvider<Places> context={places}>
            <div class="desk" {ondragover} {ondrop}>
                <Alerts ..console.clone() />
                <div class="console" data-panel={panel_size}>
                    <TopBar ..console.clone() />
                    <div class="workspace" inert={navigation.screen.is_page()}>
                        <Readiness ..console.clone() />
                        if navigation.screen != Screen::Readiness {
                            <Panel ..console.clone() />
                            <SearchMap ..console.clone() />
                            {chat.unwrap_or_default()}
                        }
                    </div>
                    {page}
                </div>
            </div>
        </ContextProvider<Places>>
    }
}

/// Fetches the zones and the sectors, which are too large for events.
#[hook]
fn use_plan(console: &ConsoleContext) {
    let latest = console.latest_plan_version();
    let is_online = console.live.is_online;
    use_effect_with((latest, is_online, console.ui.status.retries), {
        let console = console.clone();
        move |_| {
            let Some(version) = latest else { return };
            if !is_online || console.plan_version() == Some(version) {
                return;
            }

            let request = GetPlan {
                search: version.search,
            };
            console.fetch_with_retry(request, move |console, plan: Plan| {
                let plan = Rc::new(plan);
                console.dispatch(PlanningAction::PlanLoaded(LoadedPlan { version, plan }));
            });
        }
    });
}

/// Fetches a closed search's teams, tasks and messages, which no snapshot holds. A search that has
/// been opened again may have been closed at the last snapshot.
#[hook]
fn use_closed_search(console: &ConsoleContext) {
    let closed = console
        .search()
        .filter(|search| !search.is_open() || search.last_reopening().is_some())
        .filter(|_| console.live.is_online)
        .map(|search| search.id);
    use_effect_with(
        (closed, console.live.snapshots, console.ui.status.retries),
        {
            let console = console.clone();
            move |&(closed, ..)| {
                let Some(search) = closed else { return };
                console.fetch_with_retry(GetSearchContents { search }, |console, events| {
                    console.live.dispatch(LiveAction::Contents(events))
                });
            }
        },
    );
}
