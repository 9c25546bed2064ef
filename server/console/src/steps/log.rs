//! The log of a search, with the latest entry first.

use std::rc::Rc;

use stopa_domain::Timestamp;
use stopa_protocol::requests::AddLogNote;
use stopa_protocol::{LogEntry, LogLine, LogTopic, Note, log_lines};
use stopa_ui::controls::{Field, Form, Submit, dropdown, empty, setter, waiting};
use stopa_ui::drafts::use_draft;
use stopa_ui::language::current;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::clock::use_redraw_at_midnight;
use crate::context::ConsoleContext;
use crate::words::normalize;

const SHOWN_AT_FIRST: usize = 30;

/// What decides which lines are shown.
#[derive(PartialEq)]
struct Filter {
    /// The replay's moment, after which nothing is shown.
    until: Option<Timestamp>,
    topic: Option<LogTopic>,
    /// The words that a line must all have, in its text or in its author's name.
    words: Vec<String>,
    limit: usize,
}

/// A line that has been put into words.
struct Row {
    at: Timestamp,
    by: String,
    text: String,
}

/// The lines that pass a filter.
struct Matches {
    /// The latest of them, up to the filter's limit.
    rows: Vec<Row>,
    total: usize,
}

/// The log's lines up to the replay's moment, its filters, and a form that adds a note.
#[component]
pub fn Log(console: &ConsoleContext) -> Html {
    use_redraw_at_midnight();
    let shows_all = use_state(|| false);
    let topic = use_state(|| None::<LogTopic>);
    let words = use_state(String::new);
    let filter = Filter {
        until: console.ui.review.replay,
        topic: *topic,
        words: words.split_whitespace().map(normalize).collect(),
        limit: if *shows_all {
            usize::MAX
        } else {
            SHOWN_AT_FIRST
        },
    };
    let inputs = (console.log.clone(), filter, console.language);
    let matches: Rc<Matches> = use_memo(inputs, |(entries, filter, _)| {
        filter.apply(entries.as_deref().map_or(&[][..], Vec::as_slice))
    });
    let show_all = setter(&shows_all).reform(|_| true);
    html! {
        <section class="stack">
            <div><h2>{t!("log")}</h2><p class="hint">{t!("log-hint")}</p></div>
            <NoteForm ..console.clone() />
            <div class="row fields">
                {dropdown("log-topic", t!("log-filter-topic"), topics(), &*topic, setter(&topic))}
                <Field name="log-words" kind="search" label={t!("log-filter-words")}
                    value={(*words).clone()} on_input={setter(&words)} />
            </div>
            if console.log.is_none() {
                {waiting(t!("loading"))}
            } else if matches.total == 0 {
                {empty(icon!("search"), t!("log-no-match"))}
            }
            <ul class="list log">{for matches.rows.iter().map(row)}</ul>
            if matches.total > matches.rows.len() {
                <button type="button" onclick={show_all}>
                    {t!("log-show-all", count = matches.total)}
                </button>
            }
        </section>
    }
}

impl Filter {
    fn apply(&self, entries: &[LogEntry]) -> Matches {
        let mut lines = log_lines(entries);
        lines.retain(|line| self.admits(line));
        let row = |line: &LogLine| Row {
            at: line.entry.at,
            by: line.entry.by.clone(),
            text: wording(line),
        };
        Matches {
            rows: lines.iter().rev().take(self.limit).map(row).collect(),
            total: lines.len(),
        }
    }

    fn admits(&self, line: &LogLine) -> bool {
        let entry = line.entry;
        self.until.is_none_or(|moment| entry.at <= moment)
            && self.topic.is_none_or(|topic| entry.what.topic() == topic)
            && (self.words.is_empty() || self.has_words(line))
    }

    fn has_words(&self, line: &LogLine) -> bool {
        let text = normalize(&format!("{} {}", line.entry.by, wording(line)));
        self.words.iter().all(|word| text.contains(word))
    }
}

fn wording(line: &LogLine) -> String {
    current().log_line(line, format::day_and_time)
}

fn topics() -> Vec<(Option<LogTopic>, String)> {
    vec![
        (None, t!("log-topic-all")),
        (Some(LogTopic::Command), t!("log-topic-command")),
        (Some(LogTopic::Plan), t!("log-topic-plan")),
        (Some(LogTopic::Teams), t!("log-topic-teams")),
        (Some(LogTopic::Tasks), t!("log-topic-tasks")),
        (Some(LogTopic::Messages), t!("log-topic-messages")),
        (Some(LogTopic::Casualties), t!("log-topic-casualties")),
    ]
}

fn row(Row { at, by, text }: &Row) -> Html {
    let heading = if by.is_empty() {
        format::recent(*at)
    } else {
        format!("{} · {by}", format::recent(*at))
    };
    html! { <li><small>{heading}</small><span class="description">{text}</span></li> }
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
