//! An incident with many casualties, for commanders and medics.

mod card;
mod checklist;
mod hospitals;
mod list;
mod medical;
mod records;
mod site;

use serde_json::json;
use stopa_domain::Role;
use stopa_protocol::Incident;
use stopa_ui::casualties::{marker, site_plan};
use stopa_ui::controls::{choice, waiting};
use stopa_ui::map::Focus;
use stopa_ui::map::overlay::{Marker, Overlay};
use stopa_ui::t;
use yew::prelude::*;

pub use self::records::Enquiries;
use crate::desk::{CasualtyTab, Desk, Step};

/// A commander has it from the search's events, which are quicker.
fn incident(desk: &Desk) -> Option<&Incident> {
    desk.search().map_or(
        desk.incident.as_ref().map(|report| &report.incident),
        |search| search.details.incident.as_ref(),
    )
}

/// All that an ordinary search shows of this.
pub fn declaration(desk: &Desk) -> Html {
    let declare = desk.on(|desk, _| {
        desk.patch(json!({ "incident": {} }));
        desk.change(|work| work.step = Step::Casualties);
    });
    html! {
        <div>
            if incident(desk).is_none() && !desk.is_closed() {
                <details>
                    <summary>{t!("mark-casualties")}</summary>
                    <button class="danger" onclick={declare}>{t!("declare-incident")}</button>
                </details>
            }
        </div>
    }
}

pub fn step_button(desk: &Desk, open: Callback<MouseEvent>) -> Html {
    let onclick = desk.on(move |desk, click| {
        open.emit(click);
        show_site(desk);
    });
    let count = desk
        .incident
        .as_ref()
        .map_or(0, |report| report.casualties.len());
    html! {
        <nav class="steps incident" hidden={incident(desk).is_none()}>
            if incident(desk).is_some() {
                <button aria-current={(desk.work.step == Step::Casualties).then_some("step")} {onclick}>{format!("{} ({count})", t!("casualties"))}</button>
            }
        </nav>
    }
}

/// The site plan, and those who are still at the site.
pub fn on_the_map(desk: &Desk) -> (Overlay, Vec<Marker>) {
    let (site, mut markers) = site_plan(incident(desk));
    let mut present: Vec<_> = desk
        .incident
        .iter()
        .flat_map(|report| &report.casualties)
        .filter(|own| own.handover.is_none())
        .collect();
    present.sort_by_key(|own| {
        (
            desk.work.card.as_ref() == Some(&own.number),
            std::cmp::Reverse(own.priority()),
        )
    });
    markers.extend(present.into_iter().filter_map(|own| {
        Some(marker(
            &own.number,
            own.priority(),
            own.first_located()?.position,
        ))
    }));
    (site, markers)
}

pub fn show_site(desk: &Desk) {
    let focus = Focus::around(on_the_map(desk).1.into_iter().map(|marker| marker.position));
    desk.change(|work| work.focus = focus.or(work.focus.take()));
}

/// Whether the marker was a casualty's.
pub fn open_marked(desk: &Desk, marker: Option<&str>) -> bool {
    let Some(number) = marker.and_then(|id| id.strip_prefix("card")?.parse().ok()) else {
        return false;
    };
    desk.change(|work| {
        work.step = Step::Casualties;
        work.casualty_tab = CasualtyTab::Cards;
        work.card = Some(number);
    });
    true
}

pub fn panel(desk: &Desk) -> Html {
    let Some((report, incident)) = desk.incident.as_deref().zip(incident(desk)) else {
        return waiting(t!("loading"));
    };
    let commanders = [
        (CasualtyTab::Site, t!("site-plan")),
        (CasualtyTab::Checklist, t!("checklist")),
    ];
    let tabs = [
        (CasualtyTab::Cards, t!("cards")),
        (CasualtyTab::Hospitals, t!("hospitals")),
    ]
    .into_iter()
    .chain(
        commanders
            .into_iter()
            .filter(|_| desk.holds(Role::Commander)),
    )
    .chain([(CasualtyTab::Records, t!("casualty-records"))]);
    let open = desk.on(|desk, tab| {
        desk.change(move |work| {
            work.casualty_tab = tab;
            work.card = None;
        })
    });
    let opened = report
        .casualties
        .iter()
        .find(|own| desk.work.card.as_ref() == Some(&own.number));
    let content = match desk.work.casualty_tab {
        CasualtyTab::Cards => opened.map_or_else(
            || list::view(desk, report),
            |casualty| card::view(desk, report, casualty),
        ),
        CasualtyTab::Hospitals => hospitals::view(desk, report),
        CasualtyTab::Site => site::view(desk, report, incident),
        CasualtyTab::Checklist => checklist::view(desk, report, incident),
        CasualtyTab::Records => records::view(desk, report),
    };
    html! {
        <div class="stack casualties">
            <div class="unlabelled plan-tabs">{choice(t!("casualties"), tabs, Some(desk.work.casualty_tab), &open)}</div>
            {content}
        </div>
    }
}
