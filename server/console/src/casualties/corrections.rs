//! Putting a mistaken card right, and bringing a voided or merged one back.

use stopa_domain::TriageId;
use stopa_domain::casualties::CardNumber;
use stopa_protocol::requests::{CorrectCard, RestoreCard};
use stopa_protocol::{Correction, NewCorrection, StruckCard, Triage};
use stopa_ui::controls::{Button, ButtonKind, Confirm, Field, fold};
use stopa_ui::drafts::{Draft, use_draft};
use stopa_ui::language::current;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::card::{OpenCard, back_button, describe};
use super::triage::{doubt_about, holder_of};
use super::{CasualtyAction, draft_key};
use crate::context::ConsoleContext;

fn correct(card: &OpenCard, triage: TriageId, correction: Correction) {
    let number = card.casualty.number.clone();
    let new = NewCorrection { triage, correction };
    card.console
        .send_to_incident(|search| CorrectCard { search, number }, &new);
}

/// Gives a card its right number, and forgets the typed one once that is saved.
fn renumber(card: &OpenCard, into: CardNumber, typed: Draft<String>) {
    let Some(search) = card.console.search_id() else {
        return;
    };
    let number = card.casualty.number.clone();
    let new = NewCorrection {
        triage: card.triage,
        correction: Correction::Merge { into },
    };
    let request = CorrectCard { search, number };
    card.console.save_then(request, &new, move |console, ()| {
        typed.clear();
        console.dispatch(CasualtyAction::IncidentChanged);
    });
}

/// Draws the ways to correct a card, folded away.
pub fn view(card: &OpenCard) -> Html {
    let casualty = &card.casualty;
    let split_row = |triage: &Triage| {
        let id = triage.id;
        let question = t!("split-card-question", triage = describe(triage));
        let on_confirm = card.callback(move |card, ()| correct(card, id, Correction::Split));
        html! {
            <li key={id.to_string()}>
                <div class="row">
                    <span class="grow">{describe(triage)}</span>
                    <Confirm label={t!("split-card")} {question} answer={t!("split-card-confirm")}
                        {on_confirm} />
                </div>
            </li>
        }
    };
    let number = casualty.number.to_string();
    let question = t!("void-card-question", number = number.as_str());
    let void = card.callback(|card, ()| correct(card, card.triage, Correction::Void));
    let content = html! {
        <>
            <MergeForm key={number} ..card.clone() />
            if casualty.triages.len() > 1 {
                <section>
                    <h3>{t!("two-people-on-card")}</h3>
                    <ul class="list">{for casualty.triages.iter().rev().map(split_row)}</ul>
                </section>
            }
            <Confirm label={t!("void-card")} icon={icon!("ban")} kind={ButtonKind::Danger}
                {question} answer={t!("void-card-confirm")} on_confirm={void} />
        </>
    };
    fold(t!("correct-card"), content)
}

/// The field for a card's right number. Its question says whose card has that number.
#[component]
fn MergeForm(card: &OpenCard) -> Html {
    let own = &card.casualty.number;
    let key = draft_key(&card.console, &format!("right-number-{own}"));
    let typed = use_draft::<String>(key);
    let into = typed.parse::<CardNumber>().ok().filter(|into| into != own);

    let known = card.console.incident.as_deref().zip(into.as_ref());
    let question = known.map(|(report, into)| {
        let (number, other) = (own.to_string(), into.to_string());
        match holder_of(report, into) {
            Some(holder) => {
                let question = t!("merge-card-question", number = number, other = other);
                format!("{holder} {question}")
            }
            None => {
                let doubt = doubt_about(report, into).unwrap_or_default();
                let question = t!("renumber-card-question", number = number, other = other);
                format!("{doubt} {question}")
            }
        }
    });
    let disabled = into.is_none();
    let on_confirm = card.callback({
        let typed = typed.clone();
        move |card, ()| {
            if let Some(into) = into.clone() {
                renumber(card, into, typed.clone());
            }
        }
    });
    html! {
        <div class="stack">
            <div class="row fields">
                <Field name="into" label={t!("right-number")} value={(*typed).clone()}
                    on_input={typed.setter()} />
                <Confirm label={t!("merge-card")} icon={icon!("merge")} {disabled} {on_confirm}
                    question={question.unwrap_or_default()} answer={t!("merge-card-confirm")} />
            </div>
            <p class="hint">{t!("merge-card-hint")}</p>
        </div>
    }
}

/// Draws what has become of a card, with the button that brings it back.
pub fn struck_line(console: &ConsoleContext, struck: &StruckCard) -> Html {
    let id = struck.id;
    let restore = console.callback(move |console, _| {
        console.send_to_incident(|search| RestoreCard { search, id }, &());
    });
    html! {
        <div class="row">
            <span class="grow">{current().struck_card(struck, format::recent)}</span>
            <Button label={t!("restore-card")} icon={icon!("undo-2")} onclick={restore} />
        </div>
    }
}

/// Draws what stands in place of an open card once it has been voided.
pub fn voided(console: &ConsoleContext, struck: &StruckCard) -> Html {
    html! {
        <div class="stack casualty">
            <div class="row">
                {back_button(console)}
                <h2>{t!("card", number = struck.card.number.to_string())}</h2>
            </div>
            <div class="notice" role="status">{struck_line(console, struck)}</div>
        </div>
    }
}
