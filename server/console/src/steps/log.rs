//! The log of a search, with the latest entry first.

use stopa_protocol::requests::AddLogNote;
use stopa_protocol::{LogEntry, Note};
use stopa_ui::controls::{Field, setter, waiting};
use stopa_ui::language::current;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::clock::use_redraw_at_midnight;
use crate::context::ConsoleContext;

const SHOWN_AT_FIRST: usize = 30;

/// The log's entries up to the replay's moment, and a form that adds a note.
#[component]
pub fn Log(console: &ConsoleContext) -> Html {
    use_redraw_at_midnight();
    let text = use_state(String::new);
    let sent = use_state(|| 0);
    let shows_all = use_state(|| false);
    let Some(entries) = &console.log else {
        return waiting(t!("loading"));
    };
    let onsubmit = console.callback({
        let text = text.clone();
        let sent = sent.clone();
        move |console, event: SubmitEvent| {
            event.prevent_default();
            let Some(search) = console.search_id() else {
                return;
            };
            let text = text.clone();
            let sent = sent.clone();
            console.spawn_request(
                console.api.send(
                    AddLogNote { search },
                    &Note {
                        text: (*text).clone(),
                    },
                ),
                move |_, ()| {
                    text.set(String::new());
                    sent.set(*sent + 1);
                },
            );
        }
    });
    let past = entries.iter().rev().filter(|entry| {
        console
            .ui
            .review
            .replay
            .is_none_or(|moment| entry.at <= moment)
    });
    let row = |LogEntry { at, by, what }: &LogEntry| {
        let heading = if by.is_empty() {
            format::recent(*at)
        } else {
            format!("{} · {by}", format::recent(*at))
        };
        html! { <li><small>{heading}</small><span class="description">{current().happening(what)}</span></li> }
    };
    html! {
        <section class="stack">
            <div><h2>{t!("log")}</h2><p class="hint">{t!("log-hint")}</p></div>
            <form class="row fields" {onsubmit}>
                <Field key={*sent} name="note" label={t!("mark-note")} required=true value={(*text).clone()} on_input={setter(&text)} />
                <button key="add">{t!("add-note")}</button>
            </form>
            <ul class="list log">{for past.take(if *shows_all { usize::MAX } else { SHOWN_AT_FIRST }).map(row)}</ul>
            {(!*shows_all && entries.len() > SHOWN_AT_FIRST).then(|| html! {
                <button onclick={setter(&shows_all).reform(|_| true)}>{t!("log-show-all", count = entries.len())}</button>
            })}
        </section>
    }
}
