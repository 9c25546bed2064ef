//! The conversations: their names, and which of their messages are unread.

use std::collections::{BTreeMap, BTreeSet};

use stopa_domain::{MessageId, Participant, UserId};
use stopa_protocol::{Message, Thread};
use stopa_ui::{browser, format, t};

use crate::context::ConsoleContext;

/// The setting that holds the ids of the messages that this browser has shown, one after another. A
/// time would not do: a backlog brings old ones.
const READ_IDS_SETTING: &str = "stopa-read-messages";
const ID_LENGTH: usize = 36;

/// Returns the user of this console.
pub fn user(console: &ConsoleContext) -> Option<UserId> {
    console.live.account.as_ref().map(|account| account.id)
}

/// Returns the conversation that a message belongs to for this user.
pub fn thread_of(console: &ConsoleContext, message: &Message) -> Thread {
    user(console).map_or(message.to, |user| message.thread(user))
}

/// Whether the user of this console wrote the message.
pub fn is_from_user(console: &ConsoleContext, message: &Message) -> bool {
    user(console) == Some(message.from.id)
}

/// Whether a conversation can be opened without leaving the current search.
pub fn is_at_hand(console: &ConsoleContext, thread: Thread) -> bool {
    !matches!(thread, Thread::Search(search) if Some(search) != console.search_id())
}

fn read_ids() -> BTreeSet<MessageId> {
    let stored = browser::setting(READ_IDS_SETTING).unwrap_or_default();
    let ids = stored.as_bytes().chunks(ID_LENGTH);
    ids.filter_map(|id| str::from_utf8(id).ok()?.parse().ok())
        .collect()
}

/// Counts the unread messages of each conversation that is at hand and is not open.
pub fn unread(console: &ConsoleContext) -> BTreeMap<Thread, usize> {
    let read = read_ids();
    let mut counts = BTreeMap::new();
    for message in console.live.messages.values() {
        let thread = thread_of(console, message);
        let is_news =
            !is_from_user(console, message) && !message.is_routine() && !read.contains(&message.id);
        if is_news && is_at_hand(console, thread) && Some(thread) != console.ui.navigation.thread {
            *counts.entry(thread).or_default() += 1;
        }
    }
    counts
}

/// Adds a conversation's messages to those that have been read, and forgets messages that no longer
/// exist.
pub fn mark_as_read(console: &ConsoleContext, thread: Thread) {
    let read = read_ids();
    let known = console
        .messages(|message| thread_of(console, message) == thread || read.contains(&message.id));
    let ids: String = known.iter().map(|message| message.id.to_string()).collect();
    browser::set_setting(READ_IDS_SETTING, Some(&ids));
}

/// Returns the name of a conversation.
pub fn name(console: &ConsoleContext, thread: Thread) -> String {
    match thread {
        Thread::Search(_) => t!("thread-search"),
        Thread::Unit => t!("thread-unit"),
        Thread::Person(other) => match console.live.presence.get(&other) {
            Some(person) => person.name.clone(),
            None => t!("someone"),
        },
    }
}

/// Says who will read what is written to a conversation.
pub fn audience(console: &ConsoleContext, thread: Thread) -> String {
    match thread {
        Thread::Search(_) => t!("write-to-search"),
        Thread::Unit => t!("write-to-unit"),
        Thread::Person(_) => t!("write-to-person", name = name(console, thread)),
    }
}

/// Returns the conversations to choose from: the search's, the unit's, and one for each other member.
/// No message changes their order, so that none moves under the pointer.
pub fn choices(console: &ConsoleContext, open: Thread) -> Vec<(Thread, String)> {
    let everyone = console.live.presence.values();
    let mut people: Vec<_> = everyone
        .filter(|person| person.kind == Participant::Member && Some(person.user) != user(console))
        .collect();
    people.sort_by(|a, b| format::compare_names(&a.name, &b.name));

    let mut threads = Vec::from_iter(console.search_id().map(Thread::Search));
    threads.push(Thread::Unit);
    threads.extend(people.iter().map(|person| Thread::Person(person.user)));
    if !threads.contains(&open) {
        threads.push(open);
    }
    let named = |thread| (thread, name(console, thread));
    threads.into_iter().map(named).collect()
}
