//! A card's diagnosis and drugs. What a medic has typed there is kept until it is saved or discarded.

use stopa_protocol::requests::EditCard;
use stopa_protocol::{CardEdit, Casualty, IncidentReport, MedicalEdit, with_lines_of_both};
use stopa_ui::controls::{Button, ButtonKind, Confirm, Field, Tone, notice};
use stopa_ui::t;
use yew::prelude::*;

use super::card::OpenCard;
use crate::context::ConsoleContext;
use crate::state::{CardText, CasualtyAction, StatusAction, UnsavedText};

fn label_of(kind: CardText) -> String {
    match kind {
        CardText::Diagnosis => t!("diagnosis"),
        CardText::Drugs => t!("drugs"),
    }
}

/// Returns a text as the server has it.
fn stored(casualty: &Casualty, kind: CardText) -> String {
    let text = casualty.medical.as_ref().map(|medical| match kind {
        CardText::Diagnosis => medical.diagnosis.clone(),
        CardText::Drugs => medical.drugs.clone(),
    });
    text.unwrap_or_default()
}

fn send(console: &ConsoleContext, casualty: &Casualty, sent: UnsavedText) {
    let Some(search) = console.search_id() else {
        return;
    };
    let (seen, text) = (sent.seen.clone(), sent.text.clone());
    let edit = CardEdit {
        triage: sent.card,
        change: match sent.kind {
            CardText::Diagnosis => MedicalEdit::Diagnosis { seen, text },
            CardText::Drugs => MedicalEdit::Drugs { seen, text },
        },
    };
    console.dispatch(CasualtyAction::TextSent(sent.clone()));
    let number = casualty.number.clone();
    console.save_with(
        EditCard { search, number },
        &edit,
        move |console, answer| {
            let is_saved = answer.is_ok();
            console.dispatch(CasualtyAction::TextAnswered { sent, is_saved });
            if let Err(problem) = answer {
                console.dispatch(StatusAction::RequestFailed(problem));
            }
        },
    );
}

#[derive(Properties, PartialEq)]
pub struct TextFieldProps {
    pub card: OpenCard,
    pub kind: CardText,
}

/// The field of one of a card's texts.
#[component]
pub fn TextField(TextFieldProps { card, kind }: &TextFieldProps) -> Html {
    let kind = *kind;
    let state = &card.console.ui.casualties;
    let mut texts = state.unsaved_texts.iter();
    let unsaved = texts.find(|text| text.kind == kind && card.casualty.has_triage(text.card));
    let value = unsaved.map_or_else(|| stored(&card.casualty, kind), |text| text.text.clone());
    // A field marks only what it has sent itself, and not what was sent before the card was reopened.
    let typed_here = use_mut_ref(|| None::<String>);
    let is_unmarked = unsaved.is_some_and(|text| typed_here.borrow().as_ref() != Some(&text.text));

    let triage = unsaved.map_or(card.triage, |text| text.card);
    let seen = match unsaved {
        Some(refused) if refused.is_refused => refused.seen.clone(),
        _ => value.clone(),
    };
    let on_commit = card.callback(move |card, text: String| {
        typed_here.replace(Some(text.clone()));
        let sent = UnsavedText {
            card: triage,
            kind,
            seen: seen.clone(),
            text,
            is_refused: false,
        };
        send(&card.console, &card.casualty, sent);
    });
    let name = match kind {
        CardText::Diagnosis => "diagnosis",
        CardText::Drugs => "drugs",
    };
    html! {
        <div class="stack">
            <Field key={state.dismissed_texts} {name} label={label_of(kind)} kind="textarea" {value}
                {on_commit} />
            if let Some(refused) = unsaved.filter(|text| text.is_refused) {
                {refusal(&card.console, Some(&card.casualty), refused)}
            } else if is_unmarked {
                {notice(Tone::Warning, t!("not-saved"))}
            }
        </div>
    }
}

/// Draws the refused texts of all cards but the open one, which shows its own.
pub fn refusals(console: &ConsoleContext, report: &IncidentReport) -> Html {
    let state = &console.ui.casualties;
    let open = state.open_card.and_then(|id| report.card_with(id));
    let elsewhere = state
        .unsaved_texts
        .iter()
        .filter(|text| text.is_refused && !open.is_some_and(|card| card.has_triage(text.card)));
    elsewhere
        .map(|text| refusal(console, report.card_with(text.card), text))
        .collect()
}

/// Draws a refused text beside the stored one, and offers to keep both. A voided card is `None`.
fn refusal(console: &ConsoleContext, casualty: Option<&Casualty>, refused: &UnsavedText) -> Html {
    let field = label_of(refused.kind);
    let title = match casualty {
        Some(casualty) => t!(
            "text-refused",
            field = field,
            number = casualty.number.to_string()
        ),
        None => t!("text-of-voided-card", field = field),
    };
    let theirs = casualty.map(|casualty| stored(casualty, refused.kind));
    let theirs = theirs.unwrap_or_default();
    let dismissal = CasualtyAction::DismissText(refused.clone());
    let keep_both = casualty.cloned().map(|casualty| {
        let dismissal = dismissal.clone();
        let both = UnsavedText {
            seen: theirs.clone(),
            text: with_lines_of_both(&theirs, &refused.text),
            is_refused: false,
            ..refused.clone()
        };
        console.callback(move |console, _: MouseEvent| {
            console.dispatch(dismissal.clone());
            send(console, &casualty, both.clone());
        })
    });
    let question = t!("discard-text-question", text = refused.text.as_str());
    let discard = console.on_action(move |()| dismissal.clone());
    html! {
        <div class="notice failure stack refused-text" role="alert">
            <strong>{title}</strong>
            if !theirs.is_empty() {
                <p class="description">{t!("text-on-card", text = theirs.as_str())}</p>
            }
            <p class="description">{t!("text-typed", text = refused.text.as_str())}</p>
            <div class="row">
                if let Some(onclick) = keep_both {
                    <Button label={t!("add-text-to-card")} {onclick} />
                }
                <Confirm label={t!("discard-text")} kind={ButtonKind::Quiet} {question}
                    answer={t!("discard-text-confirm")} on_confirm={discard} />
            </div>
        </div>
    }
}
