//! Triage by the START method, with one question a screen, and the cards that this phone has made.

use serde::{Deserialize, Serialize};
use stopa_domain::casualties::{CardNumber, Question, TriageStep};
use stopa_domain::{SearchId, TriageId};
use stopa_sync::{Command, HeldTriage, TriageDraft};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Field, Tone, empty, failure, notice};
use stopa_ui::drafts::{Draft, use_draft};
use stopa_ui::language::word;
use stopa_ui::places::InWords;
use stopa_ui::{browser, format, icon, language, t};
use yew::prelude::*;

use super::{AppContext, heading, unsent_note};

const WATCH_INTERVAL_MS: u32 = 5000;

/// What the triage screen shows.
#[derive(Clone, PartialEq)]
enum Stage {
    /// The list of this phone's cards is on the screen.
    Cards,
    /// A question is on the screen.
    Asking(Interview),
    /// The result of this triage is on the screen.
    Result(TriageId),
}

/// A triage whose questions are still being answered.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Interview {
    /// The triage's id. It is fixed at the start, so that a double tap makes one card.
    id: TriageId,
    /// The card's number. With `None`, the phone will give one.
    number: Option<CardNumber>,
    answers: Vec<bool>,
}

impl Interview {
    /// Returns the stage to go back to: the question before, or else the list of cards.
    fn previous_stage(&self) -> Stage {
        let mut previous = self.clone();
        match previous.answers.pop() {
            Some(_) => Stage::Asking(previous),
            None => Stage::Cards,
        }
    }

    /// Returns the stage that follows an answer. If the answer settles the priority, the triage is
    /// sent.
    fn answer(&self, is_yes: bool, search: SearchId, commands: &Callback<Command>) -> Stage {
        let mut next = self.clone();
        next.answers.push(is_yes);
        if TriageStep::after(&next.answers)
            .and_then(TriageStep::priority)
            .is_none()
        {
            return Stage::Asking(next);
        }
        commands.emit(Command::Triage(TriageDraft {
            id: self.id,
            search,
            number: next.number,
            answers: next.answers,
        }));
        Stage::Result(self.id)
    }
}

/// Returns the first stage of a new triage.
fn begin(number: Option<CardNumber>) -> Stage {
    Stage::Asking(Interview {
        id: browser::new_id(),
        number,
        answers: Vec::new(),
    })
}

/// The triage screen. It keeps the GPS receiver running, for the casualties' positions.
#[component]
pub fn Triage(app: &AppContext) -> Html {
    let search = app.view.joined_call().map(|call| call.search.id);
    // An alarm or another tab closes this screen, perhaps in the middle of a triage.
    let unfinished = use_draft::<Option<Interview>>(format!("app triage {search:?}"));
    let typed = use_draft::<String>(format!("app triage field {search:?}"));
    let shown_result = use_state(|| None::<TriageId>);
    browser::use_repeated(
        (),
        WATCH_INTERVAL_MS,
        app.bridge.commands.reform(|()| Command::Watch),
    );
    let stage = match ((*unfinished).clone(), *shown_result) {
        (Some(interview), _) => Stage::Asking(interview),
        (None, Some(id)) => Stage::Result(id),
        (None, None) => Stage::Cards,
    };
    let set_stage = Callback::from({
        let typed = typed.clone();
        move |stage: Stage| {
            typed.clear();
            shown_result.set(match &stage {
                Stage::Result(id) => Some(*id),
                Stage::Cards | Stage::Asking(_) => None,
            });
            match stage {
                Stage::Asking(interview) => unfinished.set(Some(interview)),
                Stage::Cards | Stage::Result(_) => unfinished.clear(),
            }
        }
    });
    let Some(search) = search else {
        return html! { <main class="screen">{empty(icon!("flag"), t!("call-closed"))}</main> };
    };

    let key = format!("{:?}", std::mem::discriminant(&stage));
    let screen = match stage {
        Stage::Asking(interview) => {
            let Some(TriageStep::Ask(question)) = TriageStep::after(&interview.answers) else {
                return Html::default();
            };
            let title = match &interview.number {
                Some(number) => t!("card", number = number.to_string()),
                None => t!("new-casualty"),
            };
            let previous = interview.previous_stage();
            let back = set_stage.reform(move |_| previous.clone());
            let commands = app.bridge.commands.clone();
            let on_answer =
                set_stage.reform(move |is_yes| interview.answer(is_yes, search, &commands));
            html! {
                <>{heading(title, back)}{question_screen(app, question, &typed, &on_answer)}</>
            }
        }
        Stage::Result(id) => app
            .view
            .triages
            .iter()
            .find(|held| held.triage.id == id)
            .map(|held| result_screen(held, &set_stage))
            .unwrap_or_default(),
        Stage::Cards => cards_screen(app, &typed, &set_stage),
    };
    html! { <div class="body"><div class="body" key={key}>{screen}</div></div> }
}

/// Renders one question, with the buttons that answer it.
fn question_screen(
    app: &AppContext,
    question: Question,
    typed: &Draft<String>,
    on_answer: &Callback<bool>,
) -> Html {
    let limits = app.view.breathing;
    // A typed rate of breathing settles the answer, so the other button is disabled.
    let is_rate_normal = typed.trim().parse().ok().map(|rate| limits.is_normal(rate));
    let answer = |is_yes: bool, name: String| {
        let disabled = is_rate_normal == Some(!is_yes);
        let onclick = on_answer.reform(move |_| is_yes);
        html! { <button class="large" {disabled} {onclick}>{name}</button> }
    };
    let rate_field = (question == Question::RateIsNormal).then(|| {
        html! {
            <Field
                name="rate"
                kind="number"
                label={t!("rate-counted")}
                value={(**typed).clone()}
                on_input={typed.setter()}
            />
        }
    });
    html! {
        <main class="screen stack question">
            <h1 aria-live="polite">{language::current().question(question, limits)}</h1>
            <div>{rate_field}</div>
            <div>
                <div class="actions" key={question.as_str()}>
                    {answer(true, t!("answer-yes"))}
                    {answer(false, t!("answer-no"))}
                </div>
            </div>
        </main>
    }
}

/// Renders whether a triage is still unsent, or has been refused.
fn delivery_note(held: &HeldTriage) -> Html {
    if held.is_refused {
        failure(t!("message-refused"))
    } else {
        unsent_note(held.is_waiting)
    }
}

/// Renders the priority and the number of a finished triage, and what to do next.
fn result_screen(held: &HeldTriage, set_stage: &Callback<Stage>) -> Html {
    let HeldTriage {
        triage, priority, ..
    } = held;
    let place = match triage.fix {
        Some(fix) => t!(
            "mark-position",
            place = fix.position.to_string(),
            time = format::time(fix.at)
        ),
        None => t!("no-position"),
    };
    let number = triage.number.clone();
    html! {
        <main class="screen stack">
            <div class={classes!("verdict", "triage", priority.as_str())} role="status">
                <h1>{word("priority", priority)}</h1>
                <strong>{triage.number.to_string()}</strong>
            </div>
            <p>{word("after-triage", priority)}</p>
            <div class="lines">
                {triage.fix.map(|fix| html! { <InWords position={fix.position} /> })}
                <small>{place}</small>
                {delivery_note(held)}
            </div>
            <button class="primary" onclick={set_stage.reform(|_| begin(None))}>
                {t!("next-casualty")}
            </button>
            <div class="actions">
                <button onclick={set_stage.reform(move |_| begin(Some(number.clone())))}>
                    {t!("triage-again")}
                </button>
                <button onclick={set_stage.reform(|_| Stage::Cards)}>{t!("my-cards")}</button>
            </div>
        </main>
    }
}

/// Renders the button that begins a triage, the field for a printed card's number, and this phone's
/// cards.
fn cards_screen(app: &AppContext, typed: &Draft<String>, set_stage: &Callback<Stage>) -> Html {
    let view = &app.view;
    let has_typed = !typed.trim().is_empty();
    let number = typed.parse::<CardNumber>().ok().filter(|_| has_typed);
    let is_invalid = has_typed && number.is_none();
    let hint = if is_invalid {
        t!("card-number-rule")
    } else {
        t!("printed-number-hint")
    };
    // A slip onto one of the phone's own numbers would put two people on one card.
    let cards = view.cards();
    let is_typed = |held: &&HeldTriage| Some(&held.triage.number) == number.as_ref();
    let known = cards.iter().copied().find(is_typed).map(|held| {
        let time = format::time(held.triage.at);
        t!(
            "number-is-taken",
            number = held.triage.number.to_string(),
            triage = format!("{time} · {}", word("priority", held.priority))
        )
    });
    let label = if known.is_some() {
        t!("triage-again")
    } else {
        t!("new-casualty")
    };
    let on_begin = set_stage.reform(move |_| begin(number.clone()));

    let incident = view
        .joined_call()
        .and_then(|call| call.search.details.incident.as_ref());
    let instructions = incident.map(|incident| {
        let group = app.user_id().and_then(|user| incident.groups.get(&user));
        let group = group.map(|group| format!(" {}: {}.", t!("group"), word("group", group)));
        html! { <p>{word("setting-of-incident", incident.setting)}{group}</p> }
    });
    let row = |held: &HeldTriage| {
        let HeldTriage {
            triage, priority, ..
        } = held;
        let id = triage.id;
        html! {
            <button onclick={set_stage.reform(move |_| Stage::Result(id))}>
                <span class="lines">
                    <strong>{triage.number.to_string()}</strong>
                    {delivery_note(held)}
                </span>
                {priority_badge(*priority)}
                <small>{format::time(triage.at)}</small>
            </button>
        }
    };
    html! {
        <main class="screen stack">
            {instructions}
            <button class="primary large" disabled={is_invalid} onclick={on_begin}>{label}</button>
            <Field
                name="card"
                label={t!("printed-number")}
                value={(**typed).clone()}
                on_input={typed.setter()}
            />
            if let Some(known) = known {
                {notice(Tone::Warning, known)}
            } else {
                <p class="hint">{hint}</p>
            }
            <div class="entries">{for cards.into_iter().map(row)}</div>
        </main>
    }
}
