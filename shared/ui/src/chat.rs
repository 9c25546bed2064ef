//! Reading and writing messages.

use stopa_domain::MarkKind;
use stopa_protocol::{LONGEST_MESSAGE, Message, PhotoState};
use web_sys::File;
use yew::prelude::*;

use crate::controls::{Field, failure, setter};
use crate::files::{Photo, picker};
use crate::language::{current, word};
use crate::net::Loader;
use crate::places::InWords;
use crate::{format, t};

pub fn mark_badge(kind: MarkKind) -> Html {
    html! { <span class={classes!("badge", if kind.is_urgent() { "declined" } else { "sent" })}>{word("mark", kind)}</span> }
}

/// One line that stands for a message.
pub fn gist(message: &Message) -> String {
    let parts = [
        message
            .radio
            .as_ref()
            .map(|status| current().radio_status(status))
            .or(message.mark.map(|mark| word("mark", mark.kind))),
        Some(message.text.clone()),
        message.photo.map(|_| t!("photo")),
    ];
    parts
        .into_iter()
        .flatten()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(" · ")
}

/// Where a mark is, and how old that position was when it was made.
pub fn whereabouts(message: &Message) -> Option<String> {
    Some(message.mark?.fix.map_or_else(
        || t!("no-position"),
        |fix| {
            t!(
                "mark-position",
                place = fix.position.to_string(),
                time = format::time(fix.at)
            )
        },
    ))
}

pub fn in_words(message: &Message) -> Option<Html> {
    Some(html! { <InWords position={message.mark?.fix?.position} /> })
}

/// `below` is the reader's own addition, such as whether it has been sent.
pub fn bubble(message: &Message, is_own: bool, loader: &Loader, below: Html) -> Html {
    let photo = match message.photo {
        Some(PhotoState::Ready) => {
            html! { <Photo loader={loader.clone()} route={format!("messages/{}/photo", message.id)} /> }
        }
        Some(PhotoState::Coming) => html! { <small>{t!("photo-coming")}</small> },
        Some(PhotoState::Unreadable) => html! { <small>{t!("photo-unreadable")}</small> },
        None => Html::default(),
    };
    html! {
        <li key={message.id.to_string()} class={classes!("bubble", is_own.then_some("own"))}>
            <div class="row">
                <strong class="grow">{&message.from.name}</strong>
                {message.mark.map(|mark| mark_badge(mark.kind))}
                <small>{format::recent(message.written_at)}</small>
            </div>
            {message.radio.as_ref().map(|status| html! { <p>{current().radio_status(status)}</p> })}
            if !message.text.is_empty() {
                <p class="description">{&message.text}</p>
            }
            {photo}
            if let Some(place) = whereabouts(message) {
                <small>{place}{" "}{in_words(message)}</small>
            }
            if let Some(done) = &message.acknowledged {
                <small>{t!("acknowledged-by", name = done.by.as_str(), time = format::time(done.at))}</small>
            }
            {below}
        </li>
    }
}

/// The newest at the bottom, and in view.
pub fn conversation(bubbles: Vec<Html>) -> Html {
    html! {
        <div class="conversation" tabindex="0">
            if bubbles.is_empty() { <p class="empty">{t!("no-messages")}</p> } else { <ul class="stack">{for bubbles}</ul> }
        </div>
    }
}

pub struct Written {
    pub text: String,
    pub photo: Option<File>,
    /// Tell it how sending went. After a failure the form keeps what was written, and shows the reason.
    pub done: Callback<Result<(), String>>,
}

#[derive(Properties, PartialEq)]
pub struct ComposerProps {
    pub label: String,
    pub action: String,
    /// Whether there is something to send even with no text and no photo.
    #[prop_or_default]
    pub may_be_empty: bool,
    pub on_send: Callback<Written>,
}

#[component]
pub fn Composer(props: &ComposerProps) -> Html {
    let text = use_state(String::new);
    let photo = use_state(|| None::<File>);
    let sent = use_state(|| 0);
    // Ok while it is under way.
    let outcome = use_state(|| None::<Result<(), String>>);
    let done = Callback::from({
        let text = text.setter();
        let photo = photo.setter();
        let sent = sent.clone();
        let outcome = outcome.setter();
        move |result: Result<(), String>| {
            if result.is_ok() {
                text.set(String::new());
                photo.set(None);
                sent.set(*sent + 1);
            }
            outcome.set(result.err().map(Err));
        }
    });
    let onsubmit = props.on_send.reform({
        let text = (*text).clone();
        let photo = (*photo).clone();
        let outcome = outcome.setter();
        move |event: SubmitEvent| {
            event.prevent_default();
            outcome.set(Some(Ok(())));
            Written {
                text: text.clone(),
                photo: photo.clone(),
                done: done.clone(),
            }
        }
    });
    let is_empty = text.trim().is_empty() && photo.is_none();
    let is_too_long = text.chars().count() > LONGEST_MESSAGE;
    let problem = (*outcome)
        .clone()
        .and_then(Result::err)
        .or(is_too_long.then(|| t!("message-too-long")));
    html! {
        <form class="composer stack" {onsubmit}>
            <div><Field key={*sent} name="message" label={props.label.clone()} value={(*text).clone()} on_input={setter(&text)} /></div>
            {problem.map(failure).unwrap_or_default()}
            <div class="actions">
                if photo.is_some() {
                    <button type="button" onclick={setter(&photo).reform(|_| None)}>{t!("photo-remove")}</button>
                } else {
                    {picker("photo", t!("photo-add"), "image/*", false, setter(&photo).reform(|mut files: Vec<File>| files.pop()))}
                }
                <button class="primary" disabled={(is_empty && !props.may_be_empty) || is_too_long || *outcome == Some(Ok(()))}>{&props.action}</button>
            </div>
        </form>
    }
}
