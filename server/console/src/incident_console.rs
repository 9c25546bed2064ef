//! The console of a medic or of the information centre: one incident, and nothing of the search
//! around it.

use stopa_domain::Role;
use stopa_protocol::ListedIncident;
use stopa_protocol::requests::ListIncidents;
use stopa_ui::controls::dropdown;
use stopa_ui::language::word;
use stopa_ui::map::{Click, Map, overlay};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::casualties::{self, Enquiries};
use crate::clock::use_redraw_at_midnight;
use crate::context::{ConsoleContext, use_polled};
use crate::map::banners;
use crate::top_bar::{account, connection};

/// Moves to another incident when the current one is gone, or is closed while a new one is open.
#[hook]
fn use_chosen_incident(console: &ConsoleContext, listed: &Option<Vec<ListedIncident>>) {
    let current = console.search_id();
    let incidents = listed.as_deref().unwrap_or_default();

    let is_gone = listed.is_some()
        && incidents
            .iter()
            .all(|incident| Some(incident.search) != current);
    let first = incidents.first().map(|incident| incident.search);
    use_effect_with(is_gone.then_some(first), {
        let console = console.clone();
        move |&replacement| {
            if let Some(search) = replacement {
                console.show_search(search);
            }
        }
    });

    let open: Vec<_> = incidents
        .iter()
        .filter(|incident| incident.is_open)
        .map(|incident| incident.search)
        .collect();
    let is_current_open = current.is_some_and(|search| open.contains(&search));
    use_effect_with(open.first().copied(), {
        let console = console.clone();
        move |&latest| {
            if latest.is_some() && !is_current_open {
                console.show_search(latest);
            }
        }
    });
}

/// The whole screen of a user who is not a commander.
#[component]
pub fn IncidentConsole(console: &ConsoleContext) -> Html {
    use_redraw_at_midnight();
    let listed = use_polled(console, Some(ListIncidents {}));
    use_chosen_incident(console, &listed);

    let (site, markers) = casualties::on_the_map(console);
    use_effect_with((console.search_id(), markers.is_empty()), {
        let console = console.clone();
        move |_| casualties::show_site(&console)
    });
    let name = |incident: ListedIncident| {
        let title = t!(
            "incident-of",
            time = format::day_and_time(incident.opened_at)
        );
        (
            Some(incident.search),
            if incident.is_open {
                title
            } else {
                t!("closed-search", title = title)
            },
        )
    };
    let incidents: Vec<_> = listed.into_iter().flatten().map(name).collect();
    let on_click = console.callback(|console, click: Click| {
        casualties::open_marked(console, click.marker.as_deref());
    });
    let key = format!(
        "{:?}",
        (
            console.search_id(),
            console.ui.casualties.tab as u8,
            &console.ui.casualties.open_card
        )
    );
    html! {
        <div class="console">
            <header class="top-bar">
                <img src="icon.png" alt="" />
                <h1>{console.live.account.as_ref().map(|account| word("role", account.role))}</h1>
                <div class="unlabelled">
                    {(!incidents.is_empty()).then(|| dropdown("incident", t!("casualties"), incidents, &console.search_id(), console.callback(ConsoleContext::show_search)))}
                </div>
                {connection(console)}
                {account(console)}
            </header>
            if console.search_id().is_none() {
                <main class="step station"><p class="empty">{t!("no-incident")}</p></main>
            } else if console.has_role(Role::Medic) {
                <aside class="panel"><div class="step" {key}>{casualties::panel(console)}</div></aside>
                <main class="stage">
                    <Map regions={console.live.regions.clone()} tiles={console.api.loader.clone()} overlays={vec![site, overlay::markers(markers)]}
                        focus={console.ui.map.focus.clone()} {on_click} />
                    {banners(console)}
                </main>
            } else {
                <main class="step station">{banners(console)}<div><Enquiries {key} ..console.clone() /></div></main>
            }
        </div>
    }
}
