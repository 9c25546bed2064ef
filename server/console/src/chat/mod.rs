//! Messages, beside the map.

mod outbox;
mod threads;
mod unsent;

use std::collections::BTreeSet;

use stopa_protocol::{Message, Thread};
use stopa_ui::chat::{Composer, Written, bubble, conversation};
use stopa_ui::controls::{Button, ButtonKind, Tone, badge, dropdown};
use stopa_ui::saving::SaveState;
use stopa_ui::{browser, icon, t};
use yew::prelude::*;

use self::outbox::{Outgoing, use_outbox};
use self::threads::{is_at_hand, is_from_user, thread_of};
use crate::alerts::show_mark;
use crate::context::ConsoleContext;
use crate::photos;
use crate::state::NavigationAction;

/// Returns the conversations at hand that have a message whose sending has failed.
fn threads_with_failures(console: &ConsoleContext, outbox: &[Outgoing]) -> BTreeSet<Thread> {
    outbox
        .iter()
        .filter(|outgoing| outgoing.state(console) >= SaveState::Unsaved)
        .map(|outgoing| outgoing.message.to)
        .filter(|&thread| is_at_hand(console, thread))
        .collect()
}

/// The header's button that opens the messages. It tells of unread ones, and of unsent ones.
#[component]
pub fn ChatButton(console: &ConsoleContext) -> Html {
    // Another tab of this browser may have marked messages as read, and no event says so.
    let _ = browser::use_clock();
    let outbox = use_outbox(console);
    let failures = threads_with_failures(console, &outbox);
    let unread = threads::unread(console);
    let count: usize = unread.values().sum();

    let most_urgent = failures.first().or(unread.keys().next()).copied();
    let next = most_urgent
        .or(console.search_id().map(Thread::Search))
        .unwrap_or(Thread::Unit);
    let onclick = console.on_click(NavigationAction::ToggleChat(next));
    let is_open = console.ui.navigation.thread.is_some();
    html! {
        <button class="quiet chat-button" aria-expanded={is_open.to_string()} {onclick}>
            {icon!("message-square")}
            <span class="detail">{t!("tab-messages")}</span>
            if count > 0 {
                <span class="unread">{count.to_string()}</span>
            }
            if !failures.is_empty() {
                <span class="save-mark unsaved" title={t!("message-not-sent")}>
                    {icon!("circle-alert")}<span class="detail">{t!("message-not-sent")}</span>
                </span>
            }
        </button>
    }
}

#[derive(Properties, PartialEq)]
pub struct ChatProps {
    pub console: ConsoleContext,
    pub thread: Thread,
}

/// The open conversation, with a list from which another is chosen.
#[component]
pub fn Chat(ChatProps { console, thread }: &ChatProps) -> Html {
    // The unread counts may change in another tab, and the times gain a day at midnight.
    let _ = browser::use_clock();
    let outbox = use_outbox(console);
    let thread = *thread;
    let messages = console.messages(|message| thread_of(console, message) == thread);
    use_effect_with((thread, messages.len()), {
        let console = console.clone();
        move |_| threads::mark_as_read(&console, thread)
    });

    let stored = messages
        .into_iter()
        .map(|message| stored_bubble(console, message, &outbox));
    let pending = outbox
        .iter()
        .filter(|outgoing| outgoing.message.to == thread)
        .filter(|outgoing| !console.live.messages.contains_key(&outgoing.message.id))
        .map(|outgoing| unsent::pending_bubble(console, outgoing));
    let choices = threads::choices(console, thread);
    let on_choose = console.on_action(|thread| NavigationAction::SetThread(Some(thread)));
    let draft = format!("message {:?} {thread:?}", threads::user(console));
    let on_send = console.callback(move |console, written| send(console, thread, written));
    html! {
        <aside class="chat" aria-label={t!("tab-messages")}>
            <header class="row unlabelled">
                {dropdown("thread", t!("thread"), choices, &thread, on_choose)}
                <Button label={t!("close")} icon={icon!("x")} hides_label=true kind={ButtonKind::Quiet}
                    onclick={console.on_click(NavigationAction::SetThread(None))} />
            </header>
            {other_threads(console, thread, &outbox)}
            {conversation(stored.chain(pending).collect())}
            <div>
                <Composer key={draft.clone()} draft={draft.clone()} action={t!("send")}
                    label={threads::audience(console, thread)} {on_send} />
            </div>
        </aside>
    }
}

/// Draws a button for each other conversation that has something unread or unsent.
fn other_threads(console: &ConsoleContext, open: Thread, outbox: &[Outgoing]) -> Html {
    let unread = threads::unread(console);
    let failures = threads_with_failures(console, outbox);
    let mut listed: BTreeSet<Thread> = unread.keys().chain(&failures).copied().collect();
    listed.remove(&open);
    let button = |thread: Thread| {
        html! {
            <button onclick={console.on_click(NavigationAction::SetThread(Some(thread)))}>
                {threads::name(console, thread)}
                if let Some(count) = unread.get(&thread) {
                    <span class="unread">{count.to_string()}</span>
                }
                if failures.contains(&thread) {
                    {badge(Tone::Danger, t!("message-not-sent"))}
                }
            </button>
        }
    };
    html! { <div class="row other-threads">{for listed.into_iter().map(button)}</div> }
}

/// Draws a message that the server has. Its photo may still be in the outbox.
fn stored_bubble(console: &ConsoleContext, message: &Message, outbox: &[Outgoing]) -> Html {
    let outgoing = outbox.iter().find(|other| other.message.id == message.id);
    let below = html! {
        <>
            if let Some(outgoing) = outgoing {
                {unsent::note(console, outgoing)}
            }
            if message.mark.is_some() {
                <button class="quiet" onclick={show_mark(console, message)}>
                    {icon!("map-pin")}{t!("show-on-map")}
                </button>
            }
        </>
    };
    let is_own = is_from_user(console, message);
    bubble(message, is_own, &console.api.loader, below)
}

/// Puts what has been written into the outbox. If its photo cannot be read, nothing goes out.
fn send(console: &ConsoleContext, to: Thread, Written { text, photo, done }: Written) {
    let Some(file) = photo else {
        outbox::post(console, to, text, None);
        return done.emit(Ok(()));
    };
    let console = console.clone();
    wasm_bindgen_futures::spawn_local(async move {
        let Some(photo) = photos::to_jpeg(file).await else {
            return done.emit(Err(t!("photo-unreadable")));
        };
        outbox::post(&console, to, text, Some(photo));
        done.emit(Ok(()));
    });
}
