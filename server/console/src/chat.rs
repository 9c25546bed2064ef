//! Messages, beside the map.

use stopa_domain::Participant;
use stopa_protocol::requests::{SendMessage, UploadMessagePhoto};
use stopa_protocol::{Message, NewMessage, Thread};
use stopa_ui::chat::{Composer, Written, bubble, conversation};
use stopa_ui::language::explain;
use stopa_ui::{browser, t};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use crate::alerts::show_mark;
use crate::context::ConsoleContext;
use crate::state::NavigationAction;

/// The setting that holds the ids of the messages that this browser has shown. A time would not do:
/// a backlog brings old ones.
const READ_IDS_SETTING: &str = "stopa-read-messages";

/// Returns the conversation that a message belongs to for this user.
fn thread_of(console: &ConsoleContext, message: &Message) -> Thread {
    console
        .live
        .account
        .as_ref()
        .map_or(message.to, |account| message.thread(account.id))
}

/// Whether the user of this console wrote the message.
fn is_from_user(console: &ConsoleContext, message: &Message) -> bool {
    console
        .live
        .account
        .as_ref()
        .is_some_and(|account| account.id == message.from.id)
}

/// Returns the thread of each unread message, but for those of other searches and of the open
/// thread.
fn unread(console: &ConsoleContext) -> Vec<Thread> {
    let read = browser::setting(READ_IDS_SETTING).unwrap_or_default();
    let new = console.messages(|message| {
        !is_from_user(console, message)
            && !message.is_routine()
            && !read.contains(&message.id.to_string())
    });
    let is_here = |thread: &Thread| !matches!(*thread, Thread::Search(search) if Some(search) != console.search_id());
    new.into_iter()
        .map(|message| thread_of(console, message))
        .filter(|&thread| is_here(&thread) && Some(thread) != console.ui.navigation.thread)
        .collect()
}

fn with_count(name: String, count: usize) -> String {
    if count == 0 {
        name
    } else {
        format!("{name} ({count})")
    }
}

/// The top bar's button that opens the messages, with the number of unread ones.
#[component]
pub fn ChatButton(console: &ConsoleContext) -> Html {
    // Another tab of this browser may have marked messages as read, and no event says so.
    let _ = browser::use_clock();
    let unread = unread(console);
    let next = unread
        .last()
        .copied()
        .or(console.search_id().map(Thread::Search))
        .unwrap_or(Thread::Unit);
    let onclick = console.on_click(NavigationAction::ToggleChat(next));
    html! { <button class={classes!((!unread.is_empty()).then_some("primary"))} {onclick}>{with_count(t!("tab-messages"), unread.len())}</button> }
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
    let thread = *thread;
    let unread = unread(console);
    let messages = console.messages(|message| thread_of(console, message) == thread);
    use_effect_with((thread, messages.len()), {
        let console = console.clone();
        move |_| mark_as_read(&console, thread)
    });

    let threads = named_threads(console, &unread);
    let onchange = console.callback({
        let threads = threads.clone();
        move |console, event: Event| {
            let index = event
                .target_dyn_into::<HtmlSelectElement>()
                .and_then(|list| usize::try_from(list.selected_index()).ok());
            let chosen = index
                .and_then(|index| threads.get(index))
                .map(|(thread, _)| *thread);
            console.dispatch(NavigationAction::SetThread(chosen));
        }
    });
    let bubbles = messages.into_iter().map(|message| {
        let below = html! { if message.mark.is_some() { <button onclick={show_mark(console, message)}>{t!("show-on-map")}</button> } };
        bubble(message, is_from_user(console, message), &console.api.loader, below)
    });
    // A browser ignores `selected` once the user has chosen, so the list is made anew.
    let key = format!("{thread:?}{}", unread.len());
    html! {
        <aside class="chat">
            <header class="row">
                <select {key} name="thread" class="grow" aria-label={t!("tab-messages")} {onchange}>
                    for (listed, name) in threads {
                        <option selected={listed == thread}>{with_count(name, unread.iter().filter(|&&other| other == listed).count())}</option>
                    }
                </select>
                <button key="close" onclick={console.on_click(NavigationAction::SetThread(None))}>{t!("close")}</button>
            </header>
            {conversation(bubbles.collect())}
            <Composer label={t!("message")} action={t!("send")} on_send={console.callback(move |console, written| send(console, thread, written))} />
        </aside>
    }
}

/// Adds a thread's messages to those that have been read, and forgets messages that no longer
/// exist.
fn mark_as_read(console: &ConsoleContext, thread: Thread) {
    let read = browser::setting(READ_IDS_SETTING).unwrap_or_default();
    let known = console.messages(|message| {
        thread_of(console, message) == thread || read.contains(&message.id.to_string())
    });
    let ids: String = known.iter().map(|message| message.id.to_string()).collect();
    browser::set_setting(READ_IDS_SETTING, Some(&ids));
}

/// Returns the conversations to choose from: the search's, the unit's, and then one for each other
/// member, unread ones first.
fn named_threads(console: &ConsoleContext, unread: &[Thread]) -> Vec<(Thread, String)> {
    let user = console.live.account.as_ref().map(|account| account.id);
    let mut people: Vec<_> = console
        .live
        .presence
        .values()
        .filter(|person| person.kind == Participant::Member && Some(person.user) != user)
        .map(|person| (Thread::Person(person.user), person.name.clone()))
        .collect();
    people.sort_by_cached_key(|(thread, name)| (!unread.contains(thread), name.clone()));

    let mut threads = Vec::new();
    if let Some(search) = console.search_id() {
        threads.push((Thread::Search(search), t!("thread-search")));
    }
    threads.push((Thread::Unit, t!("thread-unit")));
    threads.extend(people);
    threads
}

/// Sends a message and then its photo, and tells `done` how that went.
fn send(console: &ConsoleContext, to: Thread, Written { text, photo, done }: Written) {
    let api = console.api.clone();
    let new = NewMessage {
        has_photo: photo.is_some(),
        ..NewMessage::plain(browser::new_id(), to, text)
    };
    wasm_bindgen_futures::spawn_local(async move {
        let sending = async {
            api.send(SendMessage {}, &new).await?;
            let Some(photo) = photo else { return Ok(()) };
            api.upload(UploadMessagePhoto { message: new.id }, photo)
                .await
        };
        done.emit(sending.await.map_err(|problem| explain(&problem)));
    });
}
