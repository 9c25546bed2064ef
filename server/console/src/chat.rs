//! Messages, beside the map.

use stopa_domain::Participant;
use stopa_protocol::{Message, NewMessage, Thread};
use stopa_ui::chat::{Composer, Written, bubble, conversation};
use stopa_ui::language::explain;
use stopa_ui::{browser, t};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use crate::alerts::show_mark;
use crate::desk::{Desk, Screen};

/// The ids of the messages that this browser has shown. A time would not do: a backlog brings old ones.
const READ: &str = "stopa-read-messages";

fn thread_of(desk: &Desk, message: &Message) -> Thread {
    desk.live
        .account
        .as_ref()
        .map_or(message.to, |own| message.thread(own.id))
}

fn is_own(desk: &Desk, message: &Message) -> bool {
    desk.live
        .account
        .as_ref()
        .is_some_and(|own| own.id == message.from.id)
}

/// The thread of each unread message, but for those of other searches.
fn unread(desk: &Desk) -> Vec<Thread> {
    let read = browser::setting(READ).unwrap_or_default();
    let new = desk.messages(|message| {
        !is_own(desk, message) && !message.is_routine() && !read.contains(&message.id.to_string())
    });
    let is_here = |thread: &Thread| !matches!(*thread, Thread::Search(search) if Some(search) != desk.work.search);
    new.into_iter()
        .map(|message| thread_of(desk, message))
        .filter(|&thread| is_here(&thread) && Some(thread) != desk.work.thread)
        .collect()
}

fn counted(name: String, count: usize) -> String {
    if count == 0 {
        name
    } else {
        format!("{name} ({count})")
    }
}

pub fn button(desk: &Desk) -> Html {
    let unread = unread(desk);
    let next = unread
        .last()
        .copied()
        .or(desk.work.search.map(Thread::Search))
        .unwrap_or(Thread::Unit);
    let onclick = desk.on_click(move |work| {
        work.screen = Screen::Map;
        work.thread = work.thread.is_none().then_some(next);
    });
    html! { <button class={classes!((!unread.is_empty()).then_some("primary"))} {onclick}>{counted(t!("tab-messages"), unread.len())}</button> }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub desk: Desk,
    pub thread: Thread,
}

#[component]
pub fn Chat(Props { desk, thread }: &Props) -> Html {
    let thread = *thread;
    let unread = unread(desk);
    let messages = desk.messages(|message| thread_of(desk, message) == thread);
    use_effect_with((thread, messages.len()), {
        let desk = desk.clone();
        move |_| {
            let read = browser::setting(READ).unwrap_or_default();
            let known = desk.messages(|message| {
                thread_of(&desk, message) == thread || read.contains(&message.id.to_string())
            });
            browser::set_setting(
                READ,
                Some(
                    &known
                        .iter()
                        .map(|message| message.id.to_string())
                        .collect::<String>(),
                ),
            );
        }
    });
    let own = desk.live.account.as_ref().map(|own| own.id);
    let members = desk
        .live
        .presence
        .values()
        .filter(|person| person.kind == Participant::Member && Some(person.user) != own);
    let mut people: Vec<_> = members
        .map(|person| (Thread::Person(person.user), person.name.clone()))
        .collect();
    people.sort_by_cached_key(|(thread, name)| (!unread.contains(thread), name.clone()));
    let groups = desk
        .work
        .search
        .map(|search| (Thread::Search(search), t!("thread-search")))
        .into_iter()
        .chain([(Thread::Unit, t!("thread-unit"))]);
    let threads: Vec<_> = groups.chain(people).collect();
    let onchange = desk.on({
        let threads = threads.clone();
        move |desk, event: Event| {
            let index = event
                .target_dyn_into::<HtmlSelectElement>()
                .and_then(|list| usize::try_from(list.selected_index()).ok());
            let chosen = index
                .and_then(|index| threads.get(index))
                .map(|(thread, _)| *thread);
            desk.change(move |work| work.thread = chosen);
        }
    });
    let bubbles = messages.into_iter().map(|message| {
        let below = html! { if message.mark.is_some() { <button onclick={show_mark(desk, message)}>{t!("show-on-map")}</button> } };
        bubble(message, is_own(desk, message), &desk.api.loader, below)
    });
    // A browser ignores `selected` once the user has chosen, so the list is made anew.
    let key = format!("{thread:?}{}", unread.len());
    html! {
        <aside class="chat">
            <header class="row">
                <select {key} name="thread" class="grow" aria-label={t!("tab-messages")} {onchange}>
                    for (own, name) in threads {
                        <option selected={own == thread}>{counted(name, unread.iter().filter(|&&other| other == own).count())}</option>
                    }
                </select>
                <button key="close" onclick={desk.on_click(|work| work.thread = None)}>{t!("close")}</button>
            </header>
            {conversation(bubbles.collect())}
            <Composer label={t!("message")} action={t!("send")} on_send={desk.on(move |desk, written| send(desk, thread, written))} />
        </aside>
    }
}

fn send(desk: &Desk, to: Thread, Written { text, photo, done }: Written) {
    let api = desk.api.clone();
    let new = NewMessage {
        has_photo: photo.is_some(),
        ..NewMessage::plain(browser::new_id(), to, text)
    };
    wasm_bindgen_futures::spawn_local(async move {
        let sending = async {
            let _: Message = api.send("POST", "/messages".into(), &new).await?;
            let Some(photo) = photo else { return Ok(()) };
            api.upload("PUT", format!("/messages/{}/photo", new.id), photo)
                .await
        };
        done.emit(sending.await.map_err(|problem| explain(&problem)));
    });
}
