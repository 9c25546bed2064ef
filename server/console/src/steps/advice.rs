//! A team's work and rest, and its best next sectors with the reasons.

use stopa_domain::{Shift, ShiftState, Suitability, UserId};
use stopa_protocol::requests::{AssignSector, DetailsChange};
use stopa_protocol::{NewAssignment, Presence, Suggestion, TeamAdvice};
use stopa_ui::controls::dropdown;
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::tracks::units;
use crate::context::ConsoleContext;

/// Draws how long a team has worked, and whether it must rest.
fn shift(
    Shift {
        state,
        worked_min,
        out_min,
        rested_at,
    }: Shift,
) -> Html {
    let [worked, out] =
        [worked_min, out_min].map(|minutes| format!("{}:{:02}\u{a0}h", minutes / 60, minutes % 60));
    match state {
        ShiftState::Fit if out_min == 0 => Html::default(),
        ShiftState::Fit => html! { <small>{t!("shift-fit", worked = worked, out = out)}</small> },
        ShiftState::DueRest => {
            html! { <p class="notice">{t!("shift-due-rest", worked = worked)}</p> }
        }
        ShiftState::Resting => {
            html! { <p>{t!("shift-resting", time = rested_at.map(format::time).unwrap_or_default())}</p> }
        }
        ShiftState::Overdue => {
            html! { <p class="notice failure">{t!("shift-overdue", out = out)}</p> }
        }
        ShiftState::Spent => html! { <p>{t!("shift-spent", out = out)}</p> },
    }
}

/// Draws a button that sends a team to a sector, and the reasons for it.
fn suggestion(
    console: &ConsoleContext,
    user: UserId,
    suggested: &Suggestion,
    is_best: bool,
) -> Html {
    let rate = format::percent(suggested.per_hour);
    let probability = format::percent(suggested.probability);
    let walk = (suggested.walk_h * 60.0).round();
    let hours = current().hours(Some(suggested.search_h));
    let reasons = [
        Some(t!(
            "suggestion-reasons",
            rate = rate,
            probability = probability,
            walk = walk,
            hours = hours
        )),
        (suggested.pod >= 0.01)
            .then(|| t!("suggestion-again", pod = format::percent(suggested.pod))),
        (suggested.suitability == Suitability::Limited).then(|| t!("suggestion-limited")),
        (suggested.rests > 0).then(|| t!("suggestion-rest")),
    ];
    let new = NewAssignment {
        user,
        sector: suggested.sector.clone(),
    };
    html! {
        <div class="suggestion" key={suggested.sector.clone()}>
            <button class={classes!(is_best.then_some("primary"))} onclick={console.callback(move |console, _| console.send_to_search(|search| AssignSector { search }, &new))}>
                {t!("send-to", name = suggested.sector.as_str())}
            </button>
            <small>{reasons.into_iter().flatten().collect::<Vec<_>>().join("; ")}</small>
        </div>
    }
}

/// Draws a team's shift and the sectors that are suggested for it.
pub fn view(console: &ConsoleContext, team: &Presence, advice: &TeamAdvice) -> Html {
    let Some(search) = console.search() else {
        return Html::default();
    };
    let user = team.user;
    let unit = search.unit_of(team.user, team.kind);
    // The advice can be two seconds old, and a second click must not send a second sector.
    let is_free = advice.is_free
        && !console
            .assignments()
            .any(|task| task.user == user && task.is_in_hand());
    let is_taken = |suggested: &&Suggestion| {
        console
            .assignments()
            .any(|task| task.is_in_hand() && task.sector.name == suggested.sector)
    };
    let offered: Vec<_> = advice
        .suggestions
        .iter()
        .filter(|suggested| is_free && !is_taken(suggested))
        .collect();
    let has_none = is_free
        && advice.suggestions.is_empty()
        && advice.shift.state == ShiftState::Fit
        && search.is_open();
    html! {
        <>
            {search.is_open().then(|| shift(advice.shift))}
            {has_none.then(|| html! { <small>{t!("no-suggestion")}</small> })}
            {offered.first().map(|best| suggestion(console, user, best, true))}
            <details>
                <summary><small>{word("unit", unit)}{(offered.len() > 1).then(|| format!(" · {}", t!("other-suggestions")))}</small></summary>
                <div class="stack">
                    {offered.iter().skip(1).map(|suggested| suggestion(console, user, suggested, false)).collect::<Html>()}
                    {dropdown("unit", t!("searches-as"), units(console), &unit, console.on_details_change(move |unit| DetailsChange::TeamUnit(user, unit)))}
                </div>
            </details>
        </>
    }
}
