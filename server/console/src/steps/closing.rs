//! Closing a search with its outcome, and erasing it.

use std::fmt::Display;

use stopa_domain::{FindCause, FindCondition, FindPlace, MarkKind};
use stopa_protocol::{Circumstances, Closing, Find, Search};
use stopa_ui::controls::{choice, dropdown, setter};
use stopa_ui::language::{current, word};
use stopa_ui::places::InWords;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::{place_field, time_field, tool_button};
use crate::desk::{Desk, Tool};

/// The latest that a team has marked.
fn marked_find(desk: &Desk) -> Option<Find> {
    desk.marks().into_iter().rev().find_map(|message| {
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

pub fn form(desk: &Desk) -> Html {
    let marked = marked_find(desk);
    let Some(closing) = desk.work.closing.clone() else {
        return html! { <button class="danger" onclick={desk.on_click(move |work| work.closing = Some(Closing { find: marked }))}>{t!("close-search")}</button> };
    };
    // A find has no place until one is given, so that no guess gets into the unit's study.
    let is_placing = desk.work.tool == Some(Tool::Find);
    let choose = desk.on(move |desk, is_found: bool| {
        desk.change(move |work| {
            work.closing = Some(Closing {
                find: marked.filter(|_| is_found),
            });
            work.take_up(Some(Tool::Find).filter(|_| is_found && marked.is_none()));
        });
    });
    let (find, outcomes) = (
        closing.find,
        [(true, t!("outcome-found")), (false, t!("outcome-no-find"))],
    );
    html! {
        <div class="card stack closing">
            {choice(t!("outcome"), outcomes, Some(find.is_some() || is_placing), &choose)}
            {(find.is_some() || is_placing).then(|| html! {
                <div class="row fields">
                    {place_field(desk, t!("find-where"), find.map(|own| own.position), desk.on(place_find))}
                    {tool_button(desk, Tool::Find, t!("set-on-map"))}
                </div>
            })}
            {find.map(|find| circumstances(desk, find))}
            <p class="notice">{t!("close-search-warning")}</p>
            <div class="row">
                <button class="danger" disabled={is_placing} onclick={desk.on(move |desk, _| desk.tell("POST", "/close", &closing))}>{t!("close-search-confirm")}</button>
                <button onclick={desk.on_click(|work| (work.closing, work.tool) = (None, None))}>{t!("keep-searching")}</button>
            </div>
        </div>
    }
}

pub fn place_find(desk: &Desk, position: stopa_domain::Position) {
    let fresh = Find {
        position,
        at: desk.now,
        circumstances: Circumstances::default(),
    };
    desk.change(move |work| {
        let known = work
            .closing
            .take()
            .and_then(|closing| closing.find)
            .unwrap_or(fresh);
        work.closing = Some(Closing {
            find: Some(Find { position, ..known }),
        });
        work.tool = None;
    });
}

fn on_find<T: 'static>(desk: &Desk, change: fn(&mut Find, T)) -> Callback<T> {
    desk.on(move |desk, value| {
        desk.change(move |work| {
            work.closing
                .as_mut()
                .and_then(|own| own.find.as_mut())
                .map_or((), |find| change(find, value))
        })
    })
}

fn options<T: Copy + Display>(set: &str, values: &[T]) -> Vec<(Option<T>, String)> {
    [(None, t!("not-known"))]
        .into_iter()
        .chain(values.iter().map(|&value| (Some(value), word(set, value))))
        .collect()
}

fn circumstances(
    desk: &Desk,
    Find {
        at,
        circumstances: own,
        ..
    }: Find,
) -> Html {
    let familiarity = vec![
        (None, t!("not-known")),
        (Some(true), t!("knew-ground")),
        (Some(false), t!("did-not-know-ground")),
    ];
    html! {
        <>
            {time_field("find-time", t!("find-when"), Some(at), on_find(desk, |find, at: Option<_>| find.at = at.unwrap_or(find.at)))}
            <div class="row fields">
                {dropdown("condition", t!("find-condition"), options("find-condition", FindCondition::ALL), &own.condition, on_find(desk, |find, value| find.circumstances.condition = value))}
                {dropdown("kind-of-place", t!("find-place"), options("find-place", FindPlace::ALL), &own.place, on_find(desk, |find, value| find.circumstances.place = value))}
            </div>
            <div class="row fields">
                {dropdown("cause", t!("find-cause"), options("find-cause", FindCause::ALL), &own.cause, on_find(desk, |find, value| find.circumstances.cause = value))}
                {dropdown("familiarity", t!("familiarity"), familiarity, &own.knew_ground, on_find(desk, |find, value| find.circumstances.knew_ground = value))}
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

#[component]
pub fn Closed(desk: &Desk) -> Html {
    let is_confirming = use_state(|| false);
    let Some(search) = desk.search() else {
        return Html::default();
    };
    html! {
        <>
            {outcome(search)}
            {search.erase_at.map(|at| html! { <p class="hint">{t!("erased-on", date = format::date(format::local_day(at)))}</p> })}
            if *is_confirming {
                <p class="notice failure">{t!("erase-warning")}</p>
                <div class="row">
                    <button class="danger" onclick={desk.on(|desk, _| desk.tell("DELETE", "", &()))}>{t!("erase-confirm")}</button>
                    <button onclick={setter(&is_confirming).reform(|_| false)}>{t!("cancel")}</button>
                </div>
            } else if desk.holds(stopa_domain::Role::Administrator) {
                <button class="danger" onclick={setter(&is_confirming).reform(|_| true)}>{t!("erase-search")}</button>
            }
        </>
    }
}
