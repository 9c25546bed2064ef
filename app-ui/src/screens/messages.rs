//! Zprávy: the search's group, the unit's notices, and direct messages.

use stopa_protocol::{Contact, Thread};
use stopa_sync::{Command, HeldMessage};
use stopa_ui::chat::{Composer, bubble, conversation, gist};
use stopa_ui::controls::{Field, failure, setter, waiting};
use stopa_ui::map::Focus;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::{Handset, Tab, counted, heading};

fn in_thread(handset: &Handset, thread: Thread) -> Vec<&HeldMessage> {
    let is_in = |held: &&HeldMessage| {
        handset
            .view
            .account
            .as_ref()
            .is_some_and(|own| held.message.thread(own.id) == thread)
    };
    handset.view.messages.iter().filter(is_in).collect()
}

#[derive(Properties, PartialEq)]
pub(super) struct ThreadsProps {
    pub handset: Handset,
    pub go: Callback<Tab>,
}

#[component]
pub(super) fn Threads(ThreadsProps { handset, go }: &ThreadsProps) -> Html {
    let view = &handset.view;
    let is_choosing = use_state(|| false);
    let Some(own) = view.account.as_ref().map(|account| account.id) else {
        return Html::default();
    };
    if *is_choosing {
        return html! { <>{heading(t!("new-message"), setter(&is_choosing).reform(|_| false))}<Contacts handset={handset.clone()} go={go.clone()} /></> };
    }
    let joined = view.calls.iter().filter(|call| call.is_joined());
    let mut threads: Vec<_> = joined
        .map(|call| (Thread::Search(call.search.id), format::title(&call.search)))
        .collect();
    threads.extend((!handset.is_guest()).then(|| (Thread::Unit, t!("thread-unit"))));
    for HeldMessage { message, .. } in view
        .messages
        .iter()
        .rev()
        .filter(|held| matches!(held.message.to, Thread::Person(_)))
    {
        let name = Some(message.other_name(own).to_owned())
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| t!("someone"));
        threads.extend(
            threads
                .iter()
                .all(|(known, _)| *known != message.thread(own))
                .then(|| (message.thread(own), name)),
        );
    }
    let row = |(thread, name): (Thread, String)| {
        let messages = in_thread(handset, thread);
        let latest = messages.last().map_or_else(
            || t!("no-messages"),
            |held| format!("{}: {}", held.message.from.name, gist(&held.message)),
        );
        let title = counted(
            name.clone(),
            messages.iter().filter(|held| !held.is_read).count(),
        );
        html! { <button onclick={go.reform(move |_| Tab::Messages(Some((thread, name.clone()))))}><strong>{title}</strong><small class="one-line">{latest}</small></button> }
    };
    html! {
        <main class="screen stack">
            <div class="stack entries">{for threads.into_iter().map(row)}</div>
            if view.joined.is_none() {
                <p class="empty">{t!("no-group")}</p>
            }
            if !handset.is_guest() {
                <button onclick={setter(&is_choosing).reform(|_| true)}>{t!("new-message")}</button>
            }
        </main>
    }
}

#[component]
fn Contacts(ThreadsProps { handset, go }: &ThreadsProps) -> Html {
    // The inner None means no signal.
    let fetched = use_state(|| None::<Option<Vec<Contact>>>);
    let typed = use_state(String::new);
    use_effect_with((), {
        let handset = handset.clone();
        let fetched = setter(&fetched);
        move |()| handset.fetch("contacts".into(), fetched.reform(Some))
    });
    let teams = handset
        .view
        .teammates
        .iter()
        .map(|team| &team.presence)
        .filter(|own| own.kind == stopa_domain::Participant::Member);
    let mut contacts = (*fetched).clone().flatten().unwrap_or_else(|| {
        teams
            .map(|own| Contact {
                id: own.user,
                name: own.name.clone(),
            })
            .collect()
    });
    contacts.retain(|contact| {
        contact
            .name
            .to_lowercase()
            .contains(&typed.trim().to_lowercase())
    });
    let row = |Contact { id, name }| {
        let label = name.clone();
        html! { <button onclick={go.reform(move |_| Tab::Messages(Some((Thread::Person(id), name.clone()))))}>{label}</button> }
    };
    html! {
        <main class="screen stack">
            <Field name="contact" label={t!("name")} value={(*typed).clone()} on_input={setter(&typed)} />
            <div class="stack entries">
                {fetched.is_none().then(|| waiting(t!("loading")))}
                {(*fetched == Some(None)).then(|| html! { <p class="notice">{t!("contacts-offline")}</p> })}
                {(fetched.is_some() && contacts.is_empty()).then(|| html! { <p class="empty">{t!("no-contacts")}</p> })}
                {for contacts.into_iter().map(row)}
            </div>
        </main>
    }
}

#[derive(Properties, PartialEq)]
pub(super) struct ConversationProps {
    pub handset: Handset,
    pub go: Callback<Tab>,
    pub thread: (Thread, String),
}

#[component]
pub(super) fn Conversation(
    ConversationProps {
        handset,
        go,
        thread: (thread, name),
    }: &ConversationProps,
) -> Html {
    let messages = in_thread(handset, *thread);
    let own = handset.view.account.as_ref().map(|account| account.id);
    let is_looked_at = !stopa_ui::browser::is_hidden() && messages.iter().any(|held| !held.is_read);
    use_effect_with(
        (
            is_looked_at.then_some(*thread),
            messages.len(),
            handset.bridge.commands.clone(),
        ),
        |(thread, _, commands)| {
            thread
                .iter()
                .for_each(|&thread| commands.emit(Command::Read(thread)));
        },
    );
    let bubbles = messages.into_iter().map(|HeldMessage { message, is_waiting, is_refused, .. }| {
        let below = html! {
            <>
                {is_waiting.then(|| html! { <small><strong>{t!("message-waiting")}</strong></small> })}
                {is_refused.then(|| failure(t!("message-refused")))}
                if let Some(fix) = message.mark.and_then(|mark| mark.fix) {
                    <button onclick={go.reform(move |_| Tab::Map(Some(Focus::on(fix.position))))}>{t!("show-on-map")}</button>
                }
            </>
        };
        bubble(message, own == Some(message.from.id), &handset.bridge.loader, below)
    });
    html! {
        <>
            {heading(name.clone(), go.reform(|_| Tab::Messages(None)))}
            {conversation(bubbles.collect())}
            if *thread != Thread::Unit {
                <Composer label={t!("message")} action={t!("send")} on_send={handset.on_written(*thread, None, Callback::noop())} />
            }
        </>
    }
}
