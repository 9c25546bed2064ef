//! The Messages tab (Zprávy): the search's group, the unit's notices, and direct messages.

use stopa_domain::{Participant, UserId};
use stopa_protocol::{Contact, Thread};
use stopa_sync::{Command, HeldMessage};
use stopa_ui::chat::{Composer, bubble, conversation, message_summary};
use stopa_ui::controls::{Field, Tone, empty, notice, setter, waiting};
use stopa_ui::map::Focus;
use stopa_ui::{drafts, format, icon, t};
use yew::prelude::*;

use super::{AppContext, Tab, count_badge, delivery_note, entry, heading, unsent_note};

/// Returns the messages of `thread`, oldest first.
fn in_thread(app: &AppContext, thread: Thread) -> Vec<&HeldMessage> {
    let Some(user) = app.user_id() else {
        return Vec::new();
    };
    let messages = app.view.messages.iter();
    messages
        .filter(|held| held.message.thread(user) == thread)
        .collect()
}

/// Returns the key under which the unsent text of `thread` is kept.
fn draft_key(thread: Thread) -> String {
    format!("app {thread:?}")
}

/// Returns the line under a thread's name: its draft, or else its latest message.
fn preview(thread: Thread, latest: Option<&HeldMessage>) -> String {
    let draft: String = drafts::read(&draft_key(thread));
    match latest {
        _ if !draft.trim().is_empty() => format!("{}: {draft}", t!("draft")),
        Some(HeldMessage { message, .. }) => {
            format!("{}: {}", message.from.name, message_summary(message))
        }
        None => t!("no-messages"),
    }
}

/// Returns the threads of `user` with their names: the joined searches, the unit's notices, and
/// then the direct threads, with the most recent first.
fn list_threads(app: &AppContext, user: UserId) -> Vec<(Thread, String)> {
    let view = &app.view;
    let calls = view.calls.iter();
    let joined = calls.filter(|call| call.is_joined() || view.way_back == Some(call.page.id));
    let mut threads: Vec<_> = joined
        .map(|call| (Thread::Search(call.search.id), format::title(&call.search)))
        .collect();
    if !app.is_guest() {
        threads.push((Thread::Unit, t!("thread-unit")));
    }

    for HeldMessage { message, .. } in view.messages.iter().rev() {
        let thread = message.thread(user);
        let is_direct = matches!(message.to, Thread::Person(_));
        if is_direct && threads.iter().all(|(known, _)| *known != thread) {
            let name = match message.other_name(user) {
                "" => t!("someone"),
                name => name.to_owned(),
            };
            threads.push((thread, name));
        }
    }
    threads
}

#[derive(Properties, PartialEq)]
pub(super) struct ThreadsProps {
    pub app: AppContext,
    pub navigate: Callback<Tab>,
}

/// The list of threads, each with its latest message.
#[component]
pub(super) fn Threads(ThreadsProps { app, navigate }: &ThreadsProps) -> Html {
    let view = &app.view;
    let is_choosing = use_state(|| false);
    let Some(user) = app.user_id() else {
        return Html::default();
    };
    if *is_choosing {
        let back = setter(&is_choosing).reform(|_| false);
        return html! {
            <>
                {heading(t!("new-message"), back)}
                <Contacts app={app.clone()} navigate={navigate.clone()} />
            </>
        };
    }

    let threads = list_threads(app, user);
    let row = |(thread, name): (Thread, String)| {
        let messages = in_thread(app, thread);
        let latest = preview(thread, messages.last().copied());
        let unread = messages.iter().filter(|held| !held.is_read).count();
        let has_unsent = messages.iter().any(|held| held.is_waiting);
        let icon = match thread {
            Thread::Search(_) => icon!("users"),
            Thread::Unit => icon!("megaphone"),
            Thread::Person(_) => icon!("user"),
        };
        let title = name.clone();
        let onclick = navigate.reform(move |_| Tab::Messages(Some((thread, name.clone()))));
        html! {
            <button {onclick}>
                {icon}
                <span class="lines">
                    <strong>{title}</strong>
                    <small class="one-line">{latest}</small>
                    {unsent_note(has_unsent)}
                </span>
                {count_badge(unread)}
            </button>
        }
    };
    let choose = setter(&is_choosing).reform(|_| true);
    html! {
        <main class="screen stack">
            if !threads.is_empty() {
                <div class="entries">{for threads.into_iter().map(row)}</div>
            }
            {view.field_call().is_none().then(|| empty(icon!("users"), t!("no-group")))}
            if !app.is_guest() {
                <button onclick={choose}>{icon!("square-pen")}{t!("new-message")}</button>
            }
        </main>
    }
}

/// The list of people to write to, which a typed name narrows.
#[component]
fn Contacts(ThreadsProps { app, navigate }: &ThreadsProps) -> Html {
    // It is `None` while the request is under way, and `Some(None)` if that has failed.
    let fetched = use_state(|| None::<Option<Vec<Contact>>>);
    let typed = use_state(String::new);
    use_effect_with((), {
        let app = app.clone();
        let fetched = setter(&fetched);
        move |()| app.fetch("contacts".into(), fetched.reform(Some))
    });

    // With no list from the server, the unit's members in the search are offered.
    let teammates = app
        .view
        .teammates
        .iter()
        .map(|team| &team.presence)
        .filter(|team| team.kind == Participant::Member)
        .map(|team| Contact {
            id: team.user,
            name: team.name.clone(),
        });
    let mut contacts = (*fetched)
        .clone()
        .flatten()
        .unwrap_or_else(|| teammates.collect());
    let query = typed.trim().to_lowercase();
    contacts.retain(|contact| contact.name.to_lowercase().contains(&query));

    let offline_notice =
        (*fetched == Some(None)).then(|| notice(Tone::Warning, t!("contacts-offline")));
    let empty_notice =
        (fetched.is_some() && contacts.is_empty()).then(|| empty(icon!("user"), t!("no-contacts")));
    let row = |Contact { id, name }| {
        let label = name.clone();
        let onclick =
            navigate.reform(move |_| Tab::Messages(Some((Thread::Person(id), name.clone()))));
        entry(icon!("user"), label, Html::default(), onclick)
    };
    html! {
        <main class="screen stack">
            <Field
                name="contact"
                label={t!("name")}
                value={(*typed).clone()}
                on_input={setter(&typed)}
            />
            {fetched.is_none().then(|| waiting(t!("loading")))}
            {offline_notice}
            {empty_notice}
            <div class="entries">{for contacts.into_iter().map(row)}</div>
        </main>
    }
}

#[derive(Properties, PartialEq)]
pub(super) struct ConversationProps {
    pub app: AppContext,
    pub navigate: Callback<Tab>,
    /// The thread, and its name.
    pub thread: (Thread, String),
}

/// The messages of one thread, and the form to write in it. Seeing them marks them as read.
#[component]
pub(super) fn Conversation(props: &ConversationProps) -> Html {
    let ConversationProps { app, navigate, .. } = props;
    let (thread, name) = &props.thread;
    let messages = in_thread(app, *thread);
    let has_unread = messages.iter().any(|held| !held.is_read);
    let should_mark_read = has_unread && !stopa_ui::browser::is_hidden();
    let commands = app.bridge.commands.clone();
    use_effect_with(
        (
            should_mark_read.then_some(*thread),
            messages.len(),
            commands,
        ),
        |(thread, _, commands)| {
            if let Some(thread) = thread {
                commands.emit(Command::Read(*thread));
            }
        },
    );

    let bubbles = messages
        .into_iter()
        .map(|held| message_bubble(app, held, navigate));
    html! {
        <>
            {heading(name.clone(), navigate.reform(|_| Tab::Messages(None)))}
            {conversation(bubbles.collect())}
            if *thread != Thread::Unit {
                <Composer
                    label={t!("message")}
                    action={t!("send")}
                    draft={draft_key(*thread)}
                    on_send={app.on_written(*thread, Callback::noop())}
                />
            }
        </>
    }
}

/// Renders a message, with whether it has been sent and a button that shows its mark on the map.
fn message_bubble(app: &AppContext, held: &HeldMessage, navigate: &Callback<Tab>) -> Html {
    let message = &held.message;
    let below = html! {
        <>
            {delivery_note(held)}
            if let Some(fix) = message.mark.and_then(|mark| mark.fix) {
                <button onclick={navigate.reform(move |_| Tab::Map(Some(Focus::on(fix.position))))}>
                    {icon!("map")}{t!("show-on-map")}
                </button>
            }
        </>
    };
    let is_own = app.user_id() == Some(message.from.id);
    bubble(message, is_own, &app.bridge.loader, below)
}
