//! An incident with many casualties, for commanders and medics.

mod card;
mod checklist;
mod corrections;
mod handover;
mod hospitals;
mod list;
mod medical;
mod records;
mod site;
mod texts;
mod triage;

use stopa_domain::Role;
use stopa_protocol::requests::DetailsChange;
use stopa_protocol::{Casualty, Incident, IncidentReport};
use stopa_ui::casualties::{marker, site_plan};
use stopa_ui::controls::{Button, ButtonKind, empty, fold, tabs, waiting};
use stopa_ui::map::Focus;
use stopa_ui::map::overlay::{Marker, Overlay};
use stopa_ui::{icon, t};
use yew::prelude::*;

use self::card::OpenCard;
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

/// Returns the key of one form's draft in the current incident.
fn draft_key(console: &ConsoleContext, form: &str) -> String {
    let search = console.search_id().map(|id| id.to_string());
    format!("incident-{}-{form}", search.unwrap_or_default())
}

/// Declares or withdraws the incident, and dispatches `done` once that is saved.
fn change_declaration(console: &ConsoleContext, change: DetailsChange, done: CasualtyAction) {
    console.change_details_then(change, move |console| console.dispatch(done));
}

/// Draws the button that declares an incident, which is all that an ordinary search shows of
/// casualties.
pub fn declaration(console: &ConsoleContext) -> Html {
    if incident(console).is_some() || console.is_closed() {
        return Html::default();
    }
    let declare = console.callback(|console, _| {
        let done = CasualtyAction::IncidentDeclared;
        change_declaration(console, DetailsChange::DeclareIncident, done);
    });
    let content = html! {
        <>
            <p class="hint">{t!("declare-incident-hint")}</p>
            <Button label={t!("declare-incident")} icon={icon!("ambulance")}
                kind={ButtonKind::Danger} onclick={declare} />
        </>
    };
    fold(t!("mark-casualties"), content)
}

/// Draws the button of the casualties' step, which is hidden until an incident is declared.
pub fn step_button(console: &ConsoleContext, open: Callback<MouseEvent>) -> Html {
    let onclick = console.callback(move |console, click| {
        open.emit(click);
        show_site(console);
    });
    // Until the cards have come there is no count, since 0 would be untrue.
    let label = match &console.incident {
        Some(report) => format!("{} ({})", t!("casualties"), report.casualties.len()),
        None => t!("casualties"),
    };
    let current = (console.ui.navigation.step == Step::Casualties).then_some("step");
    html! {
        if incident(console).is_some() {
            <nav class="steps incident" aria-label={t!("mark-casualties")}>
                <button aria-current={current} {onclick}>{icon!("ambulance")}{label}</button>
            </nav>
        }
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
    let open_card = console.ui.casualties.open_card;
    present.sort_by_key(|casualty| {
        (
            open_card.is_some_and(|id| casualty.has_triage(id)),
            std::cmp::Reverse(casualty.priority()),
        )
    });
    markers.extend(present.into_iter().filter_map(|casualty| {
        let position = casualty.first_located()?.position;
        let mut marker = marker(&casualty.number, casualty.priority(), position);
        marker.is_selected = open_card.is_some_and(|id| casualty.has_triage(id));
        Some(marker)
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
    let casualty = console
        .incident
        .as_ref()
        .and_then(|report| report.card(&number));
    if let Some(triage) = casualty.and_then(Casualty::first_triage) {
        console.dispatch(CasualtyAction::OpenCard(triage));
    }
    true
}

/// Draws the casualties' tabs, and the one that is open.
pub fn panel(console: &ConsoleContext) -> Html {
    if console.search().is_some() && incident(console).is_none() {
        return empty(icon!("ambulance"), t!("no-incident"));
    }
    let Some((report, incident)) = console.incident.as_deref().zip(incident(console)) else {
        return waiting(t!("loading"));
    };

    let mut offered = vec![
        (CasualtyTab::Cards, t!("cards")),
        (CasualtyTab::Hospitals, t!("hospitals")),
    ];
    if console.has_role(Role::Commander) {
        offered.push((CasualtyTab::Site, t!("site-plan")));
        offered.push((CasualtyTab::Checklist, t!("checklist")));
    }
    offered.push((CasualtyTab::Records, t!("casualty-records")));
    let open = console.on_action(CasualtyAction::OpenTab);
    let tab = console.ui.casualties.tab;
    let content = match tab {
        CasualtyTab::Cards => {
            open_card(console, report).unwrap_or_else(|| list::view(console, report))
        }
        CasualtyTab::Hospitals => hospitals::view(console, report),
        CasualtyTab::Site => site::view(console, report, incident),
        CasualtyTab::Checklist => checklist::view(console, report, incident),
        CasualtyTab::Records => records::view(console, report),
    };
    html! {
        <div class="stack casualties">
            {tabs(t!("casualties"), offered, Some(tab), &open)}
            {texts::refusals(console, report)}
            {content}
        </div>
    }
}

/// Draws the card that is open, if one is.
fn open_card(console: &ConsoleContext, report: &IncidentReport) -> Option<Html> {
    let triage = console.ui.casualties.open_card?;
    let Some(casualty) = report.card_with(triage) else {
        let mut latest_first = report.scene.struck.iter().rev();
        let struck = latest_first.find(|struck| struck.card.has_triage(triage))?;
        return Some(corrections::voided(console, struck));
    };
    let card = OpenCard {
        console: console.clone(),
        casualty: casualty.clone(),
        triage,
    };
    Some(card::view(&card, report))
}
