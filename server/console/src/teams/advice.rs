//! A team's work and rest, and its best next sectors with the reasons.

use stopa_domain::{Shift, ShiftState, Suitability, UserId};
use stopa_protocol::Suggestion;
use stopa_ui::controls::{Button, ButtonKind, Tone, notice};
use stopa_ui::language::current;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::standing::Standing;
use crate::context::ConsoleContext;

/// Draws how long a team has worked, and whether it must rest.
pub fn shift(console: &ConsoleContext, team: &Standing) -> Html {
    let Some(advice) = team.advice.filter(|_| !console.is_closed()) else {
        return Html::default();
    };
    let Shift {
        state,
        worked_min,
        out_min,
        rested_at,
    } = advice.shift;
    let hours = |minutes: u64| format!("{}:{:02}\u{a0}h", minutes / 60, minutes % 60);
    let worked = hours(worked_min);
    let out = hours(out_min);
    match state {
        ShiftState::Fit if out_min == 0 => Html::default(),
        ShiftState::Fit => html! { <small>{t!("shift-fit", worked = worked, out = out)}</small> },
        ShiftState::DueRest => notice(Tone::Warning, t!("shift-due-rest", worked = worked)),
        ShiftState::Resting => {
            let time = rested_at.map(format::time).unwrap_or_default();
            notice(Tone::Plain, t!("shift-resting", time = time))
        }
        ShiftState::Overdue => notice(Tone::Danger, t!("shift-overdue", out = out)),
        ShiftState::Spent => notice(Tone::Plain, t!("shift-spent", out = out)),
    }
}

/// Returns the sectors to offer to a team, the best first. The advice can be two seconds old, so
/// those that have been given out since are left out.
fn offered<'a>(console: &ConsoleContext, team: &Standing<'a>) -> Vec<&'a Suggestion> {
    let is_free = team.tasks_in_hand().next().is_none();
    let is_taken = |sector: &str| console.holders(sector).next().is_some();
    let advice = team.advice.filter(|_| is_free && !console.is_closed());
    let suggestions = advice.into_iter().flat_map(|advice| &advice.suggestions);
    suggestions
        .filter(|suggested| !is_taken(&suggested.sector))
        .collect()
}

/// Draws the best sector for a free team, or says that there is none.
pub fn best_suggestion(console: &ConsoleContext, team: &Standing) -> Html {
    let searches_sectors = team.team.profile.kind.unit().is_some();
    let has_none = searches_sectors
        && team
            .advice
            .is_some_and(|advice| advice.is_free && advice.suggestions.is_empty());
    match offered(console, team).first() {
        Some(best) => suggestion(console, team.user(), best, ButtonKind::Primary),
        None if has_none && team.shift() == ShiftState::Fit && !console.is_closed() => {
            html! { <small>{t!("no-suggestion")}</small> }
        }
        None => Html::default(),
    }
}

/// Draws the suggestions after the best.
pub fn other_suggestions(console: &ConsoleContext, team: &Standing) -> Html {
    let others = offered(console, team).into_iter().skip(1);
    others
        .map(|suggested| suggestion(console, team.user(), suggested, ButtonKind::Plain))
        .collect()
}

/// Draws a button that sends a team to a sector, and the reasons for it.
fn suggestion(
    console: &ConsoleContext,
    user: UserId,
    suggested: &Suggestion,
    kind: ButtonKind,
) -> Html {
    let figures = t!(
        "suggestion-reasons",
        rate = format::percent(suggested.per_hour),
        probability = format::percent(suggested.probability),
        walk = (suggested.walk_h * 60.0).round(),
        hours = current().hours(Some(suggested.search_h))
    );
    let coverage = console.coverage.as_ref();
    let swept = coverage.and_then(|coverage| coverage.of(&suggested.sector));
    let swept = swept.filter(|swept| swept.pod >= 0.01);
    let reasons = [
        Some(figures),
        swept.map(|swept| t!("suggestion-again", pod = current().pod(swept))),
        (suggested.suitability == Suitability::Limited).then(|| t!("suggestion-limited")),
        (suggested.rests > 0).then(|| t!("suggestion-rest")),
    ];
    let reasons: Vec<_> = reasons.into_iter().flatten().collect();
    let sector = [suggested.sector.clone()];
    let onclick = console.callback(move |console, _| console.assign(user, &sector));
    html! {
        <div class="suggestion">
            <Button label={t!("send-to", name = suggested.sector.as_str())} {kind} {onclick} />
            <small>{reasons.join(" ")}</small>
        </div>
    }
}
