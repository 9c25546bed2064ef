//! An incident with many casualties, for commanders and medics.

mod card;
mod checklist;
mod hospitals;
mod list;
mod medical;
mod records;
mod site;

use stopa_domain::Role;
use stopa_protocol::Incident;
use stopa_protocol::requests::DetailsChange;
use stopa_ui::casualties::{marker, site_plan};
use stopa_ui::controls::{choice, waiting};
use stopa_ui::map::Focus;
use stopa_ui::map::overlay::{Marker, Overlay};
use stopa_ui::t;
use yew::prelude::*;

pub use self::records::Enquiries;
use crate::context::ConsoleContext;
use crate::state::{CasualtyAction, CasualtyTab, MapAction, Step};

/// Returns the current incident. A commander has it from the search's events, which are quicker
/// than the poll.
fn incident(console: &ConsoleContext) -> Option<&Incident> {
    console.search().map_or(
        console.incident.as_ref().map(|report| &report.incident),
        |search| search.details.incident.as_ref(),
    )
}

/// Draws the button that declares an incident, which is all that an ordinary search shows of
/// casualties.
pub fn declaration(console: &ConsoleContext) -> Html {
    let declare = console.callback(|console, _| {
        console.change_details(DetailsChange::DeclareIncident);
        console.dispatch(CasualtyAction::IncidentDeclared);
    });
    html! {
        <div>
            if incident(console).is_none() && !console.is_closed() {
                <details>
                    <summary>{t!("mark-casualties")}</summary>
                    <button class="danger" onclick={declare}>{t!("declare-incident")}</button>
                </details>
            }
        </div>
    }
}

/// Draws the button of the casualties' step, which is hidden until an incident is declared.
pub fn step_button(console: &ConsoleContext, open: Callback<MouseEvent>) -> Html {
    let onclick = console.callback(move |console, click| {
        open.emit(click);
        show_site(console);
    });
    let count = console
        .incident
        .as_ref()
        .map_or(0, |report| report.casualties.len());
    html! {
        <nav class="steps incident" hidden={incident(console).is_none()}>
            if incident(console).is_some() {
                <button aria-current={(console.ui.navigation.step == Step::Casualties).then_some("step")} {onclick}>{format!("{} ({count})", t!("casualties"))}</button>
            }
        </nav>
    }
}

/// Returns the site plan, and the markers of the site and of those who are still at it.
pub fn on_the_map(console: &ConsoleContext) -> (Overlay, Vec<Marker>) {
    let (site, mut markers) = site_plan(incident(console));
    let mut present: Vec<_> = console
        .incident
        .iter()
        .flat_map(|report| &report.casualties)
        .filter(|casualty| casualty.handover.is_none())
        .collect();
    present.sort_by_key(|casualty| {
        (
            console.ui.casualties.open_card.as_ref() == Some(&casualty.number),
            std::cmp::Reverse(casualty.priority()),
        )
    });
    markers.extend(present.into_iter().filter_map(|casualty| {
        Some(marker(
            &casualty.number,
            casualty.priority(),
            casualty.first_located()?.position,
        ))
    }));
    (site, markers)
}

/// Moves the map to the site and its casualties.
pub fn show_site(console: &ConsoleContext) {
    let focus = Focus::around(
        on_the_map(console)
            .1
            .into_iter()
            .map(|marker| marker.position),
    );
    if focus.is_some() {
        console.dispatch(MapAction::SetFocus(focus));
    }
}

/// Opens the card of a clicked marker. Returns whether the marker was a casualty's.
pub fn open_marked(console: &ConsoleContext, marker: Option<&str>) -> bool {
    let Some(number) = marker.and_then(|id| id.strip_prefix("card")?.parse().ok()) else {
        return false;
    };
    console.dispatch(CasualtyAction::OpenCardFromMap(number));
    true
}

/// Draws the casualties' tabs, and the one that is open.
pub fn panel(console: &ConsoleContext) -> Html {
    let Some((report, incident)) = console.incident.as_deref().zip(incident(console)) else {
        return waiting(t!("loading"));
    };

    let mut tabs = vec![
        (CasualtyTab::Cards, t!("cards")),
        (CasualtyTab::Hospitals, t!("hospitals")),
    ];
    if console.has_role(Role::Commander) {
        tabs.push((CasualtyTab::Site, t!("site-plan")));
        tabs.push((CasualtyTab::Checklist, t!("checklist")));
    }
    tabs.push((CasualtyTab::Records, t!("casualty-records")));
    let open = console.on_action(CasualtyAction::OpenTab);
    let opened = report
        .casualties
        .iter()
        .find(|casualty| console.ui.casualties.open_card.as_ref() == Some(&casualty.number));
    let content = match console.ui.casualties.tab {
        CasualtyTab::Cards => opened.map_or_else(
            || list::view(console, report),
            |casualty| card::view(console, report, casualty),
        ),
        CasualtyTab::Hospitals => hospitals::view(console, report),
        CasualtyTab::Site => site::view(console, report, incident),
        CasualtyTab::Checklist => checklist::view(console, report, incident),
        CasualtyTab::Records => records::view(console, report),
    };
    html! {
        <div class="stack casualties">
            <div class="unlabelled plan-tabs">{choice(t!("casualties"), tabs, Some(console.ui.casualties.tab), &open)}</div>
            {content}
        </div>
    }
}
