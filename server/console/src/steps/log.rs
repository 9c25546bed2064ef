//! The log of a search, with the latest entry first.

use stopa_protocol::requests::AddLogNote;
use stopa_protocol::{LogEntry, Note};
use stopa_ui::controls::{Field, Form, Submit, setter, waiting};
use stopa_ui::drafts::use_draft;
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
    let shows_all = use_state(|| false);
    let entries = console.log.as_deref().map_or(&[][..], Vec::as_slice);
    let moment = console.ui.review.replay;
    let past = entries
        .iter()
        .rev()
        .filter(|entry| moment.is_none_or(|moment| entry.at <= moment));
    let limit = if *shows_all {
        usize::MAX
    } else {
        SHOWN_AT_FIRST
    };
    let show_all = setter(&shows_all).reform(|_| true);
    html! {
        <section class="stack">
            <div><h2>{t!("log")}</h2><p class="hint">{t!("log-hint")}</p></div>
            <NoteForm ..console.clone() />
            if console.log.is_none() {
                {waiting(t!("loading"))}
            }
            <ul class="list log">{for past.take(limit).map(row)}</ul>
            if entries.len() > limit {
                <button type="button" onclick={show_all}>
                    {t!("log-show-all", count = entries.len())}
                </button>
            }
        </section>
    }
}

fn row(LogEntry { at, by, what }: &LogEntry) -> Html {
    let heading = if by.is_empty() {
        format::recent(*at)
    } else {
        format!("{} · {by}", format::recent(*at))
    };
    html! {
        <li>
            <small>{heading}</small>
            <span class="description">{current().happening(what)}</span>
        </li>
    }
}

/// The form that adds a commander's note.
#[component]
fn NoteForm(console: &ConsoleContext) -> Html {
    let search = console.search_id().map(|id| id.to_string());
    let text = use_draft::<String>(format!("log-note-{}", search.unwrap_or_default()));
    let note = Note {
        text: (*text).clone(),
    };
    let on_submit = console.callback(move |console, ()| {
        console.send_to_search(|search| AddLogNote { search }, &note);
    });
    let on_saved = Callback::from({
        let text = text.clone();
        move |()| text.clear()
    });
    html! {
        <Form class="row fields" {on_submit} {on_saved}>
            <Field name="note" label={t!("mark-note")} required=true value={(*text).clone()}
                on_input={text.setter()} />
            <Submit label={t!("add-note")} />
        </Form>
    }
}
