//! The console of a medic or of the information centre: one incident, and nothing of the search
//! around it.

use stopa_domain::Role;
use stopa_protocol::ListedIncident;
use stopa_protocol::requests::ListIncidents;
use stopa_ui::controls::{Popup, empty, waiting};
use stopa_ui::language::word;
use stopa_ui::map::{Click, Map, overlay};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::casualties::{self, Enquiries};
use crate::clock::use_redraw_at_midnight;
use crate::context::{ConsoleContext, use_polled};
use crate::map::banners;
use crate::steps::size_buttons;
use crate::top_bar::header;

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

fn title(incident: &ListedIncident) -> String {
    let title = t!(
        "incident-of",
        time = format::day_and_time(incident.opened_at)
    );
    if incident.is_open {
        title
    } else {
        t!("closed-search", title = title)
    }
}

/// Draws the header's account of the current incident, which opens the list of the others.
fn incident_choice(console: &ConsoleContext, incidents: &[ListedIncident]) -> Html {
    let account = console.live.account.as_ref();
    let role = account.map(|account| word("role", account.role));
    let is_current = |incident: &ListedIncident| console.search_id() == Some(incident.search);
    let Some(current) = incidents.iter().find(|incident| is_current(incident)) else {
        return html! { <strong>{role}</strong> };
    };

    let face = html! {
        <>
            <span class="headline"><strong>{title(current)}</strong><small>{role}</small></span>
            {icon!("chevron-down")}
        </>
    };
    let item = |incident: &ListedIncident| {
        let search = incident.search;
        let is_shown = is_current(incident);
        // Showing it afresh would drop what is open and what is not saved.
        let onclick = console.callback(move |console, _| {
            if !is_shown {
                console.show_search(Some(search));
            }
        });
        html! {
            <button class="quiet item" aria-current={is_shown.then_some("true")} {onclick}>
                {title(incident)}
            </button>
        }
    };
    html! {
        <Popup class="searches" name={t!("switch-incident")} {face}>
            {for incidents.iter().map(item)}
        </Popup>
    }
}

/// A medic's panel and map.
#[component]
fn MedicsDesk(console: &ConsoleContext) -> Html {
    let (site, markers) = casualties::on_the_map(console);
    use_effect_with((console.search_id(), markers.is_empty()), {
        let console = console.clone();
        move |_| casualties::show_site(&console)
    });
    let on_click = console.callback(|console, click: Click| {
        casualties::open_marked(console, click.marker.as_deref());
    });
    let state = &console.ui.casualties;
    let key = format!(
        "{:?}",
        (console.search_id(), state.tab as u8, state.open_card)
    );
    html! {
        <div class="workspace">
            <aside class="panel">
                <div class="panel-head">
                    <h2 class="panel-title">{t!("casualties")}</h2>
                    {size_buttons(console)}
                </div>
                <div class="step" {key}>{casualties::panel(console)}</div>
            </aside>
            <main class="stage">
                <Map regions={console.live.regions.clone()} tiles={console.api.loader.clone()}
                    overlays={vec![site, overlay::markers(markers)]}
                    focus={console.ui.map.focus.clone()} {on_click} />
                {banners(console)}
            </main>
        </div>
    }
}

/// The whole screen of a user who is not a commander.
#[component]
pub fn IncidentConsole(console: &ConsoleContext) -> Html {
    use_redraw_at_midnight();
    let listed = use_polled(console, Some(ListIncidents {}));
    use_chosen_incident(console, &listed);

    let subject = html! {
        <>
            <img class="home" src="icon.png" alt="" />
            {incident_choice(console, listed.as_deref().unwrap_or_default())}
        </>
    };
    let station = |content: Html| html! { <main class="step station">{content}</main> };
    let content = match console.search_id() {
        None if listed.is_none() => station(waiting(t!("loading"))),
        None => station(empty(icon!("ambulance"), t!("no-incident"))),
        Some(_) if console.has_role(Role::Medic) => html! { <MedicsDesk ..console.clone() /> },
        Some(search) => station(html! { <Enquiries key={search.to_string()} ..console.clone() /> }),
    };
    html! {
        <div class="console" data-panel={console.ui.navigation.panel.as_str()}>
            {header(console, subject, Html::default())}
            {content}
        </div>
    }
}
