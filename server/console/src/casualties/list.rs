//! The counts, and the order of carrying.

use stopa_domain::Role;
use stopa_domain::casualties::{CardNumber, Priority};
use stopa_protocol::{Carrying, Casualty, IncidentReport};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Field, setter};
use stopa_ui::language::{current, word};
use stopa_ui::t;
use yew::prelude::*;

use super::card::triage_buttons;
use crate::desk::Desk;

pub fn view(desk: &Desk, report: &IncidentReport) -> Html {
    let count = |&priority: &Priority| {
        let count = report
            .casualties
            .iter()
            .filter(|own| own.priority() == priority)
            .count();
        html! { <li class={classes!("triage", priority.as_str())}><strong>{count}</strong>{word("priority", priority)}</li> }
    };
    let waiting = report.order.iter().filter_map(
        |Carrying {
             number,
             priority,
             hospital,
         }| {
            let advice = hospital.map_or_else(
                || t!("no-room"),
                |id| format!("→ {}", report.hospital_name(id)),
            );
            let advice = if report.scene.hospitals.is_empty() {
                String::new()
            } else {
                advice
            };
            Some(row(
                desk,
                report.casualties.iter().find(|own| own.number == *number)?,
                *priority,
                advice,
            ))
        },
    );
    let conflicts = report
        .casualties
        .iter()
        .filter(|own| own.has_conflict())
        .map(|own| row(desk, own, own.priority(), String::new()));
    let dead = report
        .casualties
        .iter()
        .filter(|own| own.priority() == Priority::Black && own.handover.is_none());
    let dead = dead.map(|own| {
        row(
            desk,
            own,
            Priority::Black,
            if own.is_declared_dead() {
                current().state_of(own)
            } else {
                t!("awaits-physician")
            },
        )
    });
    let gone = report.casualties.iter().filter_map(|own| {
        Some(row(
            desk,
            own,
            own.priority(),
            report.hospital_name(own.handover.as_ref()?.hospital).into(),
        ))
    });
    html! {
        <div class="stack">
            <ul class="counts">{for Priority::ALL.iter().map(count)}</ul>
            <div>{desk.holds(Role::Medic).then(|| html! { <NewCard ..desk.clone() /> })}</div>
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

fn section(class: &'static str, title: String, rows: Vec<Html>) -> Html {
    html! { if !rows.is_empty() { <section {class}><h2>{format!("{title} ({})", rows.len())}</h2><ul class="list">{for rows}</ul></section> } }
}

fn row(desk: &Desk, casualty: &Casualty, priority: Priority, remark: String) -> Html {
    let number = casualty.number.clone();
    html! {
        <li>
            <div class="row">
                <button class="quiet" onclick={desk.on_click(move |work| work.card = Some(number.clone()))}><strong>{casualty.number.to_string()}</strong></button>
                {priority_badge(priority)}
                {casualty.has_conflict().then(|| html! { <span class="badge declined">{t!("conflict")}</span> })}
                <small class="grow">{remark}</small>
            </div>
        </li>
    }
}

/// For someone who reaches the physician with no card here.
#[component]
fn NewCard(desk: &Desk) -> Html {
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
                {number.map_or_else(|_| html! { <p class="hint">{t!("card-number-rule")}</p> }, |number| triage_buttons(desk, number, Some(id)))}
            </div>
        </details>
    }
}
