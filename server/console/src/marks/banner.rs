//! The banner and the soft sound of a clue or a dog's alert that nobody has looked at.

use stopa_domain::MarkKind;
use stopa_protocol::{Message, Thread};
use stopa_ui::chat::message_summary;
use stopa_ui::controls::{Button, ButtonKind};
use stopa_ui::siren::Chime;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;

/// The time between two chimes for a dog's alert, whose scent does not last.
const ALERT_CHIME_MS: u32 = 10_000;
const CLUE_CHIME_MS: u32 = 30_000;

fn is_alert(message: &Message) -> bool {
    message
        .mark
        .is_some_and(|mark| mark.kind == MarkKind::Alert)
}

/// The most pressing of the marks that wait in any open search: dogs' alerts first, and the oldest
/// first. It lies over every screen.
#[component]
pub fn MarkBanner(console: &ConsoleContext) -> Html {
    let search_of = |message: &Message| match message.to {
        Thread::Search(id) => console.live.searches.get(&id),
        _ => None,
    };
    let mut waiting = console.messages(|message| {
        message.awaits_look()
            && console.ui.selection.mark != Some(message.id)
            && search_of(message).is_some_and(|search| search.is_open())
    });
    waiting.sort_by_key(|message| !is_alert(message));
    let Some((&first, others)) = waiting.split_first() else {
        return Html::default();
    };
    let Some(search) = search_of(first) else {
        return Html::default();
    };

    let mut facts = vec![
        first.reporter().to_owned(),
        format::recent(first.mark_time()),
    ];
    if console.search_id() != Some(search.id) {
        facts.push(t!("alert-of-search", title = format::title(search)));
    }
    if !others.is_empty() {
        facts.push(t!("marks-more-waiting", count = others.len()));
    }
    let id = first.id;
    let search = search.id;
    let onclick = console.callback(move |console, _| {
        if console.search_id() != Some(search) {
            console.show_search(Some(search));
        }
        console.show_mark(id);
    });
    let (icon, every_ms) = if is_alert(first) {
        (icon!("paw-print"), ALERT_CHIME_MS)
    } else {
        (icon!("footprints"), CLUE_CHIME_MS)
    };
    // The chime starts anew for each mark that comes.
    let newest = waiting.iter().max_by_key(|message| message.written_at);
    let chime_key = newest.map_or(id, |message| message.id).to_string();
    html! {
        <div class="notice row mark-banner" role="alert">
            {icon}
            <span class="headline grow">
                <strong>{message_summary(first)}</strong>
                <small>{facts.join(" · ")}</small>
            </span>
            <Button label={t!("mark-look")} kind={ButtonKind::Primary} {onclick} />
            <div hidden=true><Chime key={chime_key} {every_ms} /></div>
        </div>
    }
}
