//! A team's work and rest, and its best next sectors with the reasons.

use serde_json::json;
use stopa_domain::{Shift, ShiftState, Suitability, UserId};
use stopa_protocol::{NewAssignment, Presence, Suggestion, TeamAdvice};
use stopa_ui::controls::dropdown;
use stopa_ui::language::{current, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::tracks::units;
use crate::desk::Desk;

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

fn suggestion(desk: &Desk, user: UserId, own: &Suggestion, is_best: bool) -> Html {
    let rate = format::percent(own.per_hour);
    let probability = format::percent(own.probability);
    let walk = (own.walk_h * 60.0).round();
    let hours = current().hours(Some(own.search_h));
    let reasons = [
        Some(t!(
            "suggestion-reasons",
            rate = rate,
            probability = probability,
            walk = walk,
            hours = hours
        )),
        (own.pod >= 0.01).then(|| t!("suggestion-again", pod = format::percent(own.pod))),
        (own.suitability == Suitability::Limited).then(|| t!("suggestion-limited")),
        (own.rests > 0).then(|| t!("suggestion-rest")),
    ];
    let new = NewAssignment {
        user,
        sector: own.sector.clone(),
    };
    html! {
        <div class="suggestion" key={own.sector.clone()}>
            <button class={classes!(is_best.then_some("primary"))} onclick={desk.on(move |desk, _| desk.tell("POST", "/assignments", &new))}>
                {t!("send-to", name = own.sector.as_str())}
            </button>
            <small>{reasons.into_iter().flatten().collect::<Vec<_>>().join("; ")}</small>
        </div>
    }
}

pub fn view(desk: &Desk, team: &Presence, advice: &TeamAdvice) -> Html {
    let Some(search) = desk.search() else {
        return Html::default();
    };
    let user = team.user;
    let unit = search.unit_of(team.user, team.kind);
    // The advice can be two seconds old, and a second click must not send a second sector.
    let is_free = advice.is_free
        && !desk
            .assignments()
            .any(|task| task.user == user && task.is_in_hand());
    let is_taken = |own: &&Suggestion| {
        desk.assignments()
            .any(|task| task.is_in_hand() && task.sector.name == own.sector)
    };
    let offered: Vec<_> = advice
        .suggestions
        .iter()
        .filter(|own| is_free && !is_taken(own))
        .collect();
    let has_none = is_free
        && advice.suggestions.is_empty()
        && advice.shift.state == ShiftState::Fit
        && search.is_open();
    html! {
        <>
            {search.is_open().then(|| shift(advice.shift))}
            {has_none.then(|| html! { <small>{t!("no-suggestion")}</small> })}
            {offered.first().map(|best| suggestion(desk, user, best, true))}
            <details>
                <summary><small>{word("unit", unit)}{(offered.len() > 1).then(|| format!(" · {}", t!("other-suggestions")))}</small></summary>
                <div class="stack">
                    {offered.iter().skip(1).map(|own| suggestion(desk, user, own, false)).collect::<Html>()}
                    {dropdown("unit", t!("searches-as"), units(desk), &unit, desk.on_patch(move |unit| json!({ "units": { user.to_string(): unit } })))}
                </div>
            </details>
        </>
    }
}
