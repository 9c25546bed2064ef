//! START, one question a screen, and the cards that this phone has made.

use stopa_domain::TriageId;
use stopa_domain::casualties::{CardNumber, Next, Question};
use stopa_sync::{Command, HeldTriage, TriageDraft};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Field, failure, setter};
use stopa_ui::language::word;
use stopa_ui::{browser, format, language, t};
use yew::prelude::*;

use super::{Handset, heading};

const WATCH_EVERY_MS: u32 = 5000;

#[derive(Clone, PartialEq)]
enum Stage {
    Cards,
    /// With no number, the phone will give one. The id is fixed here, so that a double tap makes one card.
    Asking {
        id: TriageId,
        number: Option<CardNumber>,
        answers: Vec<bool>,
    },
    Result(TriageId),
}

fn begin(number: Option<CardNumber>) -> Stage {
    Stage::Asking {
        id: browser::new_id(),
        number,
        answers: Vec::new(),
    }
}

#[component]
pub fn Triage(handset: &Handset) -> Html {
    let stage = use_state(|| Stage::Cards);
    let typed = use_state(String::new);
    browser::use_repeated(
        (),
        WATCH_EVERY_MS,
        handset.bridge.commands.reform(|()| Command::Watch),
    );
    let go = setter(&stage).reform({
        let typed = typed.setter();
        move |stage| {
            typed.set(String::new());
            stage
        }
    });
    let Some(search) = handset.view.joined_call().map(|call| call.search.id) else {
        return html! { <main class="screen"><p class="empty">{t!("call-closed")}</p></main> };
    };
    let screen = match (*stage).clone() {
        Stage::Asking {
            id,
            number,
            answers,
        } => {
            let Some(Next::Ask(question)) = Next::after(&answers) else {
                return Html::default();
            };
            let earlier = answers.split_last().map(|(_, before)| Stage::Asking {
                id,
                number: number.clone(),
                answers: before.to_vec(),
            });
            let title = number.as_ref().map_or_else(
                || t!("new-casualty"),
                |number| t!("card", number = number.to_string()),
            );
            let commands = handset.bridge.commands.clone();
            let on_answer = go.reform(move |is_yes| {
                let number = number.clone();
                let answers = [&answers[..], &[is_yes]].concat();
                if Next::after(&answers).and_then(Next::priority).is_none() {
                    return Stage::Asking {
                        id,
                        number,
                        answers,
                    };
                }
                commands.emit(Command::Triage(TriageDraft {
                    id,
                    search,
                    number,
                    answers,
                }));
                Stage::Result(id)
            });
            html! { <>{heading(title, go.reform(move |_| earlier.clone().unwrap_or(Stage::Cards)))}{asking(handset, question, &typed, &on_answer)}</> }
        }
        Stage::Result(id) => handset
            .view
            .triages
            .iter()
            .find(|held| held.triage.id == id)
            .map(|held| result(held, &go))
            .unwrap_or_default(),
        Stage::Cards => cards(handset, &typed, &go),
    };
    html! { <div class="body"><div class="body" key={format!("{:?}", std::mem::discriminant(&*stage))}>{screen}</div></div> }
}

fn asking(
    handset: &Handset,
    question: Question,
    typed: &UseStateHandle<String>,
    on_answer: &Callback<bool>,
) -> Html {
    let limits = handset.view.breathing;
    let counted = typed.trim().parse().ok().map(|rate| limits.is_normal(rate));
    let answer = |is_yes: bool, name: String| {
        html! { <button class="large" disabled={counted == Some(!is_yes)} onclick={on_answer.reform(move |_| is_yes)}>{name}</button> }
    };
    html! {
        <main class="screen stack question">
            <h1 aria-live="polite">{language::current().question(question, limits)}</h1>
            <div>{(question == Question::RateIsNormal).then(|| html! {
                <Field name="rate" kind="number" label={t!("rate-counted")} value={(**typed).clone()} on_input={setter(typed)} />
            })}</div>
            <div><div class="actions" key={question.as_str()}>{answer(true, t!("answer-yes"))}{answer(false, t!("answer-no"))}</div></div>
        </main>
    }
}

fn delivery(held: &HeldTriage) -> Html {
    if held.is_refused {
        failure(t!("message-refused"))
    } else {
        html! { <small>{held.is_waiting.then(|| t!("message-waiting"))}</small> }
    }
}

fn result(
    held @ HeldTriage {
        triage, priority, ..
    }: &HeldTriage,
    go: &Callback<Stage>,
) -> Html {
    let place = triage.fix.map_or_else(
        || t!("no-position"),
        |fix| {
            t!(
                "mark-position",
                place = fix.position.to_string(),
                time = format::time(fix.at)
            )
        },
    );
    let number = triage.number.clone();
    html! {
        <main class="screen stack">
            <div class={classes!("verdict", "triage", priority.as_str())} role="status">
                <h1>{word("priority", priority)}</h1>
                <strong>{triage.number.to_string()}</strong>
            </div>
            <p>{word("after-triage", priority)}</p>
            <p><small>{place}{" "}</small>{delivery(held)}</p>
            <button class="primary" onclick={go.reform(|_| begin(None))}>{t!("next-casualty")}</button>
            <div class="actions">
                <button onclick={go.reform(move |_| begin(Some(number.clone())))}>{t!("triage-again")}</button>
                <button onclick={go.reform(|_| Stage::Cards)}>{t!("my-cards")}</button>
            </div>
        </main>
    }
}

fn cards(
    Handset { view, .. }: &Handset,
    typed: &UseStateHandle<String>,
    go: &Callback<Stage>,
) -> Html {
    let number = (!typed.trim().is_empty())
        .then(|| typed.parse::<CardNumber>())
        .transpose();
    let incident = view
        .joined_call()
        .and_then(|call| call.search.details.incident.as_ref());
    let group = incident
        .zip(view.account.as_ref())
        .and_then(|(incident, own)| incident.groups.get(&own.id));
    let is_unsound = number.is_err();
    let chosen = number.ok().flatten();
    let row = |held @ HeldTriage {
                   triage, priority, ..
               }: &HeldTriage| {
        let id = triage.id;
        html! {
            <button onclick={go.reform(move |_| Stage::Result(id))}>
                <span class="row"><strong class="grow">{triage.number.to_string()}</strong>{priority_badge(*priority)}<small>{format::time(triage.at)}</small></span>
                {delivery(held)}
            </button>
        }
    };
    html! {
        <main class="screen stack">
            {incident.map(|own| html! { <p>{word("setting-of-incident", own.setting)}{group.map(|group| format!(" {}: {}.", t!("group"), word("group", group)))}</p> })}
            <button class="primary large" disabled={is_unsound} onclick={go.reform(move |_| begin(chosen.clone()))}>{t!("new-casualty")}</button>
            <Field name="card" label={t!("printed-number")} value={(**typed).clone()} on_input={setter(typed)} />
            <p class="hint">{if is_unsound { t!("card-number-rule") } else { t!("printed-number-hint") }}</p>
            <div class="stack entries">{for view.triages.iter().rev().map(row)}</div>
        </main>
    }
}
