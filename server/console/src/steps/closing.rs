//! Closing a search with its outcome, and erasing it.

use std::fmt::Display;

use stopa_domain::{FindCause, FindCondition, FindPlace, MarkKind};
use stopa_protocol::requests::{CloseSearch, EraseSearch};
use stopa_protocol::{Circumstances, Find, Search};
use stopa_ui::controls::{choice, dropdown, setter};
use stopa_ui::language::{current, word};
use stopa_ui::places::InWords;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::{place_field, time_field, tool_button};
use crate::context::ConsoleContext;
use crate::state::{FindChange, ReviewAction, Tool};

/// Returns the latest find that a team has marked.
fn marked_find(console: &ConsoleContext) -> Option<Find> {
    console.marks().into_iter().rev().find_map(|message| {
        let fix = message
            .mark
            .filter(|mark| mark.kind == MarkKind::Find)?
            .fix?;
        Some(Find {
            position: fix.position,
            at: message.written_at,
            circumstances: Circumstances::default(),
        })
    })
}

/// Draws the button that begins closing the search, or the form once it has been pressed.
pub fn form(console: &ConsoleContext) -> Html {
    let marked = marked_find(console);
    let Some(closing) = console.ui.review.closing.clone() else {
        return html! { <button class="danger" onclick={console.on_click(ReviewAction::BeginClosing(marked))}>{t!("close-search")}</button> };
    };
    // A find has no place until one is given, so that no guess gets into the unit's study.
    let is_placing = console.ui.tools.active == Some(Tool::Find);
    let choose =
        console.on_action(move |is_found: bool| ReviewAction::ChooseOutcome { is_found, marked });
    let find = closing.find;
    let outcomes = [(true, t!("outcome-found")), (false, t!("outcome-no-find"))];
    html! {
        <div class="card stack closing">
            {choice(t!("outcome"), outcomes, Some(find.is_some() || is_placing), &choose)}
            {(find.is_some() || is_placing).then(|| html! {
                <div class="row fields">
                    {place_field(console, t!("find-where"), find.map(|find| find.position), console.callback(place_find))}
                    {tool_button(console, Tool::Find, t!("set-on-map"))}
                </div>
            })}
            {find.map(|find| circumstances(console, find))}
            <p class="notice">{t!("close-search-warning")}</p>
            <div class="row">
                <button class="danger" disabled={is_placing} onclick={console.callback(move |console, _| console.send_to_search(|search| CloseSearch { search, confirmed: false }, &closing))}>{t!("close-search-confirm")}</button>
                <button onclick={console.on_click(ReviewAction::CancelClosing)}>{t!("keep-searching")}</button>
            </div>
        </div>
    }
}

/// Sets where the person was found, in the closing form.
pub fn place_find(console: &ConsoleContext, position: stopa_domain::Position) {
    console.dispatch(ReviewAction::PlaceFind {
        position,
        now: console.now(),
    });
}

fn on_find<T: 'static>(console: &ConsoleContext, change: fn(T) -> FindChange) -> Callback<T> {
    console.on_action(move |value| ReviewAction::ChangeFind(change(value)))
}

/// Returns the options of a list: "not known", and then `values`, whose text keys have the prefix
/// `set`.
fn options<T: Copy + Display>(set: &str, values: &[T]) -> Vec<(Option<T>, String)> {
    [(None, t!("not-known"))]
        .into_iter()
        .chain(values.iter().map(|&value| (Some(value), word(set, value))))
        .collect()
}

fn circumstances(console: &ConsoleContext, find: Find) -> Html {
    let known = find.circumstances;
    let familiarity = vec![
        (None, t!("not-known")),
        (Some(true), t!("knew-ground")),
        (Some(false), t!("did-not-know-ground")),
    ];
    html! {
        <>
            {time_field("find-time", t!("find-when"), Some(find.at), on_find(console, FindChange::Time))}
            <div class="row fields">
                {dropdown("condition", t!("find-condition"), options("find-condition", FindCondition::ALL), &known.condition, on_find(console, FindChange::Condition))}
                {dropdown("kind-of-place", t!("find-place"), options("find-place", FindPlace::ALL), &known.place, on_find(console, FindChange::Place))}
            </div>
            <div class="row fields">
                {dropdown("cause", t!("find-cause"), options("find-cause", FindCause::ALL), &known.cause, on_find(console, FindChange::Cause))}
                {dropdown("familiarity", t!("familiarity"), familiarity, &known.knew_ground, on_find(console, FindChange::KnewGround))}
            </div>
        </>
    }
}

fn outcome(search: &Search) -> Html {
    let when = |find: Find| {
        t!(
            "find-time",
            time = format::day_and_time(find.at),
            distance = format::distance(search.last_seen.distance_to(find.position))
        )
    };
    html! {
        <div class="outcome">
            <p><strong>{current().outcome(search.find.as_ref())}</strong></p>
            {search.find.map(|find| html! { <><p><InWords position={find.position} /></p><p>{when(find)}</p></> })}
        </div>
    }
}

/// The outcome of a closed search, and an administrator's button that erases it.
#[component]
pub fn Closed(console: &ConsoleContext) -> Html {
    let is_confirming = use_state(|| false);
    let Some(search) = console.search() else {
        return Html::default();
    };
    html! {
        <>
            {outcome(search)}
            {search.erase_at.map(|at| html! { <p class="hint">{t!("erased-on", date = format::date(format::local_day(at)))}</p> })}
            if *is_confirming {
                <p class="notice failure">{t!("erase-warning")}</p>
                <div class="row">
                    <button class="danger" onclick={console.callback(|console, _| console.send_to_search(|search| EraseSearch { search }, &()))}>{t!("erase-confirm")}</button>
                    <button onclick={setter(&is_confirming).reform(|_| false)}>{t!("cancel")}</button>
                </div>
            } else if console.has_role(stopa_domain::Role::Administrator) {
                <button class="danger" onclick={setter(&is_confirming).reform(|_| true)}>{t!("erase-search")}</button>
            }
        </>
    }
}
