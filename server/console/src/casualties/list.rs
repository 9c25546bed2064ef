//! The counts, and the cards in the order of carrying.

use stopa_domain::Role;
use stopa_domain::casualties::Priority;
use stopa_protocol::{Casualty, IncidentReport, StruckCard};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Tone, badge, empty, fold};
use stopa_ui::language::{current, word};
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::corrections::struck_line;
use super::triage::NewCasualty;
use crate::context::ConsoleContext;
use crate::state::CasualtyAction;

/// Draws the counts by priority, and the cards: those in doubt, waiting, dead, handed over and struck.
pub fn view(console: &ConsoleContext, report: &IncidentReport) -> Html {
    let cards = || report.casualties.iter();
    let count = |&priority: &Priority| {
        let count = cards().filter(|card| card.priority() == priority).count();
        html! {
            <li class={classes!("triage", priority.as_str())}>
                <strong class="figure">{count}</strong>{word("priority", priority)}
            </li>
        }
    };
    let doubtful = cards()
        .filter(|card| card.has_conflict() || card.number.is_provisional())
        .map(|card| row(console, card, card.priority(), Html::default()));
    let waiting = report.order.iter().filter_map(|carrying| {
        let advice = match carrying.hospital {
            _ if report.scene.hospitals.is_empty() => Html::default(),
            Some(id) => format!("→ {}", report.hospital_name(id)).into(),
            None => badge(Tone::Danger, t!("no-room")),
        };
        let card = report.card(&carrying.number)?;
        Some(row(console, card, carrying.priority, advice))
    });
    let dead = cards()
        .filter(|card| card.priority() == Priority::Black && card.handover.is_none())
        .map(|card| {
            let remark = if card.is_declared_dead() {
                current().state_of(card)
            } else {
                t!("awaits-physician")
            };
            row(console, card, Priority::Black, remark.into())
        });
    let gone = cards().filter_map(|card| {
        let hospital = report.hospital_name(card.handover.as_ref()?.hospital);
        Some(row(console, card, card.priority(), hospital.into()))
    });
    html! {
        <div class="stack">
            <ul class="counts">{for Priority::ALL.iter().map(count)}</ul>
            if console.has_role(Role::Medic) {
                <NewCasualty ..console.clone() />
            }
            if report.casualties.is_empty() {
                {empty(icon!("clipboard-list"), t!("no-cards"))}
            }
            {section("conflicts", t!("conflicts"), doubtful.collect())}
            {section("order", t!("carrying-order"), waiting.collect())}
            {section("dead", t!("left-in-place"), dead.collect())}
            {section("gone", t!("handed-over"), gone.collect())}
            if !report.scene.struck.is_empty() {
                {struck(console, &report.scene.struck)}
            }
        </div>
    }
}

/// Draws a titled list, or nothing if it has no rows.
fn section(class: &'static str, title: String, rows: Vec<Html>) -> Html {
    html! {
        if !rows.is_empty() {
            <section {class}>
                <h2>{format!("{title} ({})", rows.len())}</h2>
                <ul class="casualty-lines">{for rows}</ul>
            </section>
        }
    }
}

fn row(console: &ConsoleContext, casualty: &Casualty, priority: Priority, remark: Html) -> Html {
    let open = casualty.first_triage().map(CasualtyAction::OpenCard);
    let onclick = open.map(|open| console.on_click(open));
    html! {
        <li key={casualty.number.to_string()}>
            <button class="quiet item" {onclick}>
                <strong class="figure">{casualty.number.to_string()}</strong>
                {priority_badge(priority)}
                if casualty.has_conflict() {
                    {badge(Tone::Danger, t!("conflict"))}
                }
                if casualty.number.is_provisional() {
                    {badge(Tone::Warning, t!("check-number"))}
                }
                <small>{remark}</small>
                {icon!("chevron-right")}
            </button>
        </li>
    }
}

/// Draws the voided and merged cards, the latest first.
fn struck(console: &ConsoleContext, cards: &[StruckCard]) -> Html {
    let line = |card: &StruckCard| html! { <li key={card.id}>{struck_line(console, card)}</li> };
    let title = format!("{} ({})", t!("struck-cards"), cards.len());
    let list = html! { <ul class="list struck">{for cards.iter().rev().map(line)}</ul> };
    fold(title, list)
}
