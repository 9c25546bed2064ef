//! A closed search: its outcome, taking the closing back, and erasing it.

use stopa_domain::Role;
use stopa_protocol::requests::{EraseSearch, ReopenSearch};
use stopa_protocol::{CARRY_ON_LIMIT, Find, Search};
use stopa_ui::controls::Confirm;
use stopa_ui::language::current;
use stopa_ui::places::InWords;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::ConsoleContext;

/// Draws how a closed search ended.
pub fn outcome(search: &Search) -> Html {
    let when = |find: Find| {
        t!(
            "find-time",
            time = format::day_and_time(find.at),
            distance = format::distance(search.last_seen.distance_to(find.position))
        )
    };
    html! {
        <div class="card outcome">
            if let Some(find) = search.find {
                <p><strong><InWords position={find.position} /></strong></p>
                <p>{current().outcome(Some(&find))}</p>
                <p>{when(find)}</p>
            } else {
                <p><strong>{current().outcome(None)}</strong></p>
            }
        </div>
    }
}

/// The button that takes the closing back. Its question says what becomes of the teams.
#[component]
pub fn Reopening(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let question = if console
        .search()
        .is_some_and(|search| search.can_carry_on(now))
    {
        t!("reopen-with-teams", count = CARRY_ON_LIMIT.as_secs() / 60)
    } else {
        t!("reopen-without-teams")
    };
    let on_confirm = console.callback(|console, ()| {
        console.send_to_search(|search| ReopenSearch { search }, &());
    });
    html! {
        <Confirm label={t!("reopen-search")} icon={icon!("undo-2")} {question}
            answer={t!("reopen-confirm")} {on_confirm} />
    }
}

/// Draws when a closed search will be erased, and an administrator's button that does so now.
pub fn erasure(console: &ConsoleContext) -> Html {
    let erase_at = console.search().and_then(|search| search.erase_at);
    let date = erase_at.map(|at| format::date(format::local_day(at)));
    let on_confirm = console.callback(|console, ()| {
        console.send_to_search(|search| EraseSearch { search }, &());
    });
    html! {
        <>
            if let Some(date) = date {
                <p class="hint">{t!("erased-on", date = date)}</p>
            }
            if console.has_role(Role::Administrator) {
                <Confirm label={t!("erase-search")} icon={icon!("trash-2")}
                    question={t!("erase-warning")} answer={t!("erase-confirm")} {on_confirm} />
            }
        </>
    }
}
