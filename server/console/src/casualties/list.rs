//! The counts, and the order of carrying.

use stopa_domain::Role;
use stopa_domain::casualties::{CardNumber, Priority};
use stopa_protocol::{Casualty, IncidentReport};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Field, setter};
use stopa_ui::language::{current, word};
use stopa_ui::t;
use yew::prelude::*;

use super::card::triage_buttons;
use crate::context::ConsoleContext;
use crate::state::CasualtyAction;

/// Draws the counts by priority, and the cards: those in conflict, waiting, dead and handed over.
pub fn view(console: &ConsoleContext, report: &IncidentReport) -> Html {
    let count = |&priority: &Priority| {
        let count = report
            .casualties
            .iter()
            .filter(|casualty| casualty.priority() == priority)
            .count();
        html! { <li class={classes!("triage", priority.as_str())}><strong>{count}</strong>{word("priority", priority)}</li> }
    };
    let waiting = report.order.iter().filter_map(|carrying| {
        let casualty = report
            .casualties
            .iter()
            .find(|casualty| casualty.number == carrying.number)?;
        let advice = match carrying.hospital {
            _ if report.scene.hospitals.is_empty() => String::new(),
            Some(id) => format!("→ {}", report.hospital_name(id)),
            None => t!("no-room"),
        };
        Some(row(console, casualty, carrying.priority, advice))
    });
    let conflicts = report
        .casualties
        .iter()
        .filter(|casualty| casualty.has_conflict())
        .map(|casualty| row(console, casualty, casualty.priority(), String::new()));
    let dead = report
        .casualties
        .iter()
        .filter(|casualty| casualty.priority() == Priority::Black && casualty.handover.is_none());
    let dead = dead.map(|casualty| {
        row(
            console,
            casualty,
            Priority::Black,
            if casualty.is_declared_dead() {
                current().state_of(casualty)
            } else {
                t!("awaits-physician")
            },
        )
    });
    let gone = report.casualties.iter().filter_map(|casualty| {
        Some(row(
            console,
            casualty,
            casualty.priority(),
            report
                .hospital_name(casualty.handover.as_ref()?.hospital)
                .into(),
        ))
    });
    html! {
        <div class="stack">
            <ul class="counts">{for Priority::ALL.iter().map(count)}</ul>
            <div>{console.has_role(Role::Medic).then(|| html! { <NewCard ..console.clone() /> })}</div>
            <div class="stack">
                {report.casualties.is_empty().then(|| html! { <p class="empty">{t!("no-cards")}</p> })}
                {section("conflicts", t!("conflicts"), conflicts.collect())}
                {section("order", t!("carrying-order"), waiting.collect())}
                {section("dead", t!("left-in-place"), dead.collect())}
                {section("gone", t!("handed-over"), gone.collect())}
            </div>
        </div>
    }
}

/// Draws a titled list, or nothing if it has no rows.
fn section(class: &'static str, title: String, rows: Vec<Html>) -> Html {
    html! { if !rows.is_empty() { <section {class}><h2>{format!("{title} ({})", rows.len())}</h2><ul class="list">{for rows}</ul></section> } }
}

fn row(console: &ConsoleContext, casualty: &Casualty, priority: Priority, remark: String) -> Html {
    let number = casualty.number.clone();
    html! {
        <li>
            <div class="row">
                <button class="quiet" onclick={console.on_click(CasualtyAction::OpenCard(number))}><strong>{casualty.number.to_string()}</strong></button>
                {priority_badge(priority)}
                {casualty.has_conflict().then(|| html! { <span class="badge declined">{t!("conflict")}</span> })}
                <small class="grow">{remark}</small>
            </div>
        </li>
    }
}

/// The triage of someone who reaches the physician with no card here.
#[component]
fn NewCard(console: &ConsoleContext) -> Html {
    let typed = use_state(String::new);
    let id = *use_memo((), |()| stopa_ui::browser::new_id());
    let number = (!typed.trim().is_empty())
        .then(|| typed.parse::<CardNumber>())
        .transpose();
    html! {
        <details>
            <summary>{t!("new-casualty")}</summary>
            <div class="card stack">
                <Field name="card" label={t!("printed-number")} value={(*typed).clone()} on_input={setter(&typed)} />
                {number.map_or_else(|_| html! { <p class="hint">{t!("card-number-rule")}</p> }, |number| triage_buttons(console, number, Some(id)))}
            </div>
        </details>
    }
}
