//! A physician's triage, of a card or of someone new.

use stopa_domain::casualties::{CardNumber, Priority};
use stopa_protocol::requests::AddTriage;
use stopa_protocol::{IncidentReport, PhysiciansTriage};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Button, Confirm, Field, Tone, badge, fold, notice};
use stopa_ui::drafts::use_draft;
use stopa_ui::language::word;
use stopa_ui::{browser, t};
use yew::prelude::*;

use super::card::describe;
use crate::context::ConsoleContext;
use crate::state::{CasualtyAction, StatusAction};

/// Draws a button for each colour. Black always asks first, and with a `doubt` so do the others.
pub fn buttons(doubt: Option<String>, on_triage: &Callback<Priority>) -> Html {
    let button = |&priority: &Priority| {
        let on_press = on_triage.reform(move |()| priority);
        let label = word("priority", priority);
        let control = if priority == Priority::Black {
            let parts: Vec<_> = doubt
                .iter()
                .cloned()
                .chain([t!("death-question")])
                .collect();
            html! {
                <Confirm label={t!("declare-dead")} question={parts.join(" ")}
                    answer={t!("death-confirm")} on_confirm={on_press} />
            }
        } else if let Some(doubt) = &doubt {
            html! {
                <Confirm {label} question={doubt.clone()} answer={t!("number-confirm")}
                    on_confirm={on_press} />
            }
        } else {
            html! { <Button {label} onclick={on_press.reform(drop)} /> }
        };
        html! { <div class={classes!("triage", priority.as_str())}>{control}</div> }
    };
    html! {
        <fieldset class="choice triage-buttons">
            <legend>{t!("physicians-triage")}</legend>
            <div>{for Priority::ALL.iter().map(button)}</div>
        </fieldset>
    }
}

/// Returns why a number looks mistyped: it is of Stopa's own kind, and no card has it.
pub fn doubt_about(report: &IncidentReport, number: &CardNumber) -> Option<String> {
    let series = number.series().filter(|_| report.card(number).is_none())?;
    Some(match report.highest_count(series) {
        Some(count) => t!(
            "number-beyond-series",
            number = number.to_string(),
            last = CardNumber::issued(series, count).to_string()
        ),
        None => t!("number-of-no-series", number = number.to_string()),
    })
}

/// Says whose card has this number, if one has.
pub fn holder_of(report: &IncidentReport, number: &CardNumber) -> Option<String> {
    let latest = report.card(number)?.triages.last()?;
    Some(t!(
        "number-is-taken",
        number = number.to_string(),
        triage = describe(latest)
    ))
}

fn send(console: &ConsoleContext, number: Option<CardNumber>, priority: Priority) {
    let Some(search) = console.search_id() else {
        return;
    };
    let id = browser::new_id();
    let new = PhysiciansTriage {
        id,
        number,
        priority,
        at: Some(console.now()),
    };
    console.save_with(AddTriage { search }, &new, move |console, answer| {
        let is_saved = answer.is_ok();
        console.dispatch(CasualtyAction::TriageAnswered { id, is_saved });
        if let Err(problem) = answer {
            console.dispatch(StatusAction::RequestFailed(problem));
        }
    });
    console.dispatch(CasualtyAction::TriageSent(new));
}

/// The triage of whoever reaches the physician. With no connection it is ready for the next person
/// at once, and lists those who are not saved yet.
#[component]
pub fn NewCasualty(console: &ConsoleContext) -> Html {
    let typed = use_draft::<String>(super::draft_key(console, "card"));
    let presses = use_state(|| 0_u32);
    let parsed = (!typed.trim().is_empty()).then(|| typed.parse::<CardNumber>());
    let is_invalid = matches!(parsed, Some(Err(_)));
    let number = parsed.and_then(Result::ok);

    let known = console.incident.as_deref().zip(number.as_ref());
    let doubt = known.and_then(|(report, number)| doubt_about(report, number));
    let holder = known.and_then(|(report, number)| holder_of(report, number));
    let on_triage = console.callback({
        let typed = typed.clone();
        let presses = presses.clone();
        move |console, priority| {
            send(console, number.clone(), priority);
            typed.clear();
            presses.set(*presses + 1);
        }
    });
    let hint = if is_invalid {
        t!("card-number-rule")
    } else {
        t!("new-number-hint")
    };
    let form = html! {
        <>
            <Field name="card" label={t!("printed-number")} value={(*typed).clone()}
                on_input={typed.setter()} />
            <fieldset key={*presses} disabled={is_invalid}>{buttons(doubt, &on_triage)}</fieldset>
            if let Some(holder) = holder {
                {notice(Tone::Info, holder)}
            } else {
                <p class="hint">{hint}</p>
            }
        </>
    };

    let unsent = &console.ui.casualties.unsent_triages;
    let row = |triage: &PhysiciansTriage| {
        let number = triage.number.as_ref().map(CardNumber::to_string);
        html! {
            <li class="row">
                <strong>{number.unwrap_or_else(|| t!("no-number-yet"))}</strong>
                {priority_badge(triage.priority)}
                {badge(Tone::Warning, t!("not-saved"))}
            </li>
        }
    };
    html! {
        <div class="new-casualty">
            {fold(t!("new-casualty"), form)}
            <ul class="stack unsent">{for unsent.iter().map(row)}</ul>
        </div>
    }
}
