//! The log, the latest first.

use stopa_protocol::{LogEntry, Note};
use stopa_ui::controls::{Field, setter, waiting};
use stopa_ui::language::current;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::Desk;

const SHOWN_AT_FIRST: usize = 30;

#[component]
pub fn Log(desk: &Desk) -> Html {
    let text = use_state(String::new);
    let sent = use_state(|| 0);
    let shows_all = use_state(|| false);
    let Some(entries) = &desk.log else {
        return waiting(t!("loading"));
    };
    let onsubmit = desk.on({
        let text = text.clone();
        let sent = sent.clone();
        move |desk, event: SubmitEvent| {
            event.prevent_default();
            let text = text.clone();
            let sent = sent.clone();
            desk.ask(
                desk.api.send(
                    "POST",
                    desk.route("/log"),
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
    let past = entries
        .iter()
        .rev()
        .filter(|entry| desk.work.replay.is_none_or(|moment| entry.at <= moment));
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
