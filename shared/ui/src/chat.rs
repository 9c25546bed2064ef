//! Reading and writing messages.

use std::cell::RefCell;
use std::collections::BTreeMap;

use stopa_domain::{MarkKind, MarkState};
use stopa_protocol::{MAX_MESSAGE_CHARS, Message, PhotoState};
use wasm_bindgen::JsCast;
use web_sys::{File, HtmlElement};
use yew::prelude::*;

use crate::controls::{Field, Tone, badge, empty, failure};
use crate::drafts::{self, use_draft};
use crate::files::{Photo, picker};
use crate::language::{current, word};
use crate::net::Loader;
use crate::places::InWords;
use crate::{format, icon, t};

#[doc(hidden)]
pub use self::mark_position as whereabouts;
#[doc(hidden)]
pub use self::message_summary as gist;

/// Renders the kind of a mark as a badge.
pub fn mark_badge(kind: MarkKind) -> Html {
    badge(mark_tone(kind), word("mark", kind))
}

fn mark_tone(kind: MarkKind) -> Tone {
    match kind {
        MarkKind::Find => Tone::Good,
        MarkKind::Note => Tone::Plain,
        _ if kind.is_urgent() => Tone::Danger,
        _ => Tone::Warning,
    }
}

/// Renders the state of a message's mark as a badge, if it has one.
pub fn mark_state_badge(message: &Message) -> Option<Html> {
    let tone = match message.mark_state()? {
        MarkState::New => Tone::Warning,
        MarkState::BeingChecked => Tone::Info,
        MarkState::Confirmed => Tone::Good,
        MarkState::RuledOut | MarkState::Unknown => Tone::Plain,
    };
    Some(badge(tone, current().mark_state(message)?))
}

/// Returns one line that stands for a message.
pub fn message_summary(message: &Message) -> String {
    let status_or_mark = match &message.radio {
        Some(status) => Some(current().radio_status(status)),
        None => Some(current().mark_title(message)),
    };
    let parts = [
        status_or_mark,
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

/// Returns where a message's mark is, with the time of that fix. Returns `None` if it has no mark.
pub fn mark_position(message: &Message) -> Option<String> {
    Some(match message.mark?.fix {
        Some(fix) => t!(
            "mark-position",
            place = fix.position.to_string(),
            time = format::time(fix.at)
        ),
        None => t!("no-position"),
    })
}

/// Renders the position of a message's mark in words, if it has one.
pub fn in_words(message: &Message) -> Option<Html> {
    Some(html! { <InWords position={message.mark?.fix?.position} /> })
}

/// Renders one message of a conversation. `below` is the caller's addition, such as whether it has
/// been sent.
pub fn bubble(message: &Message, is_own: bool, loader: &Loader, below: Html) -> Html {
    let photo = match message.photo {
        Some(PhotoState::Ready) => {
            let route = format!("messages/{}/photo", message.id);
            html! { <Photo loader={loader.clone()} {route} /> }
        }
        Some(PhotoState::Coming) => html! { <small>{t!("photo-coming")}</small> },
        Some(PhotoState::Unreadable) => html! { <small>{t!("photo-unreadable")}</small> },
        None => Html::default(),
    };
    let radio_status = message
        .radio
        .as_ref()
        .map(|status| html! { <p>{current().radio_status(status)}</p> });
    let acknowledgement = message.acknowledged.as_ref().map(|done| {
        t!(
            "acknowledged-by",
            name = done.by.as_str(),
            time = format::time(done.at)
        )
    });

    let mark = message
        .mark
        .map(|mark| badge(mark_tone(mark.kind), current().mark_title(message)));
    let is_judged = message.mark_state() != Some(MarkState::New);
    let details = current().mark_details(message);
    let reporter = message.reporter();

    html! {
        <li key={message.id.to_string()} class={classes!("bubble", is_own.then_some("own"))}>
            <div class="row">
                <strong class="grow">{&message.from.name}</strong>
                {mark}
                {mark_state_badge(message).filter(|_| is_judged)}
                <small>{format::recent(message.written_at)}</small>
            </div>
            {radio_status}
            if !message.text.is_empty() {
                <p class="description">{&message.text}</p>
            }
            if !details.is_empty() {
                <p>{details}</p>
            }
            if reporter != message.from.name {
                <small>{t!("mark-reported-by", name = reporter)}</small>
            }
            {photo}
            {in_words(message)}
            if let Some(place) = mark_position(message) {
                <small>{place}</small>
            }
            if let Some(text) = acknowledgement {
                <small>{text}</small>
            }
            {below}
        </li>
    }
}

/// Renders a list of [`bubble`]s, with the newest at the bottom and in view.
pub fn conversation(bubbles: Vec<Html>) -> Html {
    html! {
        <div class="conversation" tabindex="0">
            if bubbles.is_empty() {
                {empty(icon!("message-square"), t!("no-messages"))}
            } else {
                <ul class="stack">{for bubbles}</ul>
            }
        </div>
    }
}

/// What the user has submitted in a [`Composer`].
pub struct Written {
    pub text: String,
    pub photo: Option<File>,
    /// The callback to tell whether the message has been taken over. If not, the form gets back what
    /// was written, and shows the reason.
    pub done: Callback<Result<(), String>>,
}

#[derive(Properties, PartialEq)]
pub struct ComposerProps {
    /// The label of the text field.
    pub label: String,
    /// The text of the button that sends.
    pub action: String,
    /// Whether there is something to send even with no text and no photo.
    #[prop_or_default]
    pub may_be_empty: bool,
    /// The key of the draft, which names the conversation or the sheet.
    #[prop_or_default]
    pub draft: String,
    pub on_send: Callback<Written>,
}

thread_local! {
    /// The photos of the drafts, by their keys. A file cannot be stored, so a reload loses these.
    static DRAFT_PHOTOS: RefCell<BTreeMap<String, File>> = RefCell::default();
}

fn draft_photo(key: &str) -> Option<File> {
    DRAFT_PHOTOS.with_borrow(|photos| photos.get(key).cloned())
}

fn set_draft_photo(key: &str, photo: Option<File>) {
    DRAFT_PHOTOS.with_borrow_mut(|photos| match photo {
        Some(photo) => photos.insert(key.to_owned(), photo),
        None => photos.remove(key),
    });
}

/// Empties a draft and returns what it held, so that the next message can be typed at once. If
/// `done` is told of a failure, the draft gets it back.
fn take_draft(key: &str, done: Callback<Result<(), String>>) -> Written {
    let text: String = drafts::read(key);
    let photo = draft_photo(key);
    drafts::write(key, &String::new());
    set_draft_photo(key, None);
    let done = Callback::from({
        let key = key.to_owned();
        let text = text.clone();
        let photo = photo.clone();
        move |outcome: Result<(), String>| {
            if outcome.is_err() {
                let typed_since: String = drafts::read(&key);
                drafts::write(&key, &format!("{text} {typed_since}").trim());
                set_draft_photo(&key, photo.clone());
            }
            done.emit(outcome);
        }
    });
    Written { text, photo, done }
}

/// Puts the focus back into a composer's text field.
fn focus_text(form: &NodeRef) -> Option<()> {
    let form = form.cast::<HtmlElement>()?;
    let field = form.query_selector("[name=message]").ok()??;
    field.dyn_ref::<HtmlElement>()?.focus().ok()
}

/// A form for writing a message, with or without a photo.
#[component]
pub fn Composer(props: &ComposerProps) -> Html {
    let text = use_draft::<String>(props.draft.clone());
    let photo = draft_photo(&props.draft);
    let refusal = use_state(|| None::<String>);
    let is_under_way = use_mut_ref(|| false);
    let form = use_node_ref();
    let set_photo = Callback::from({
        let key = props.draft.clone();
        let refusal = refusal.setter();
        move |photo: Option<File>| {
            set_draft_photo(&key, photo);
            // This also draws the form again.
            refusal.set(None);
        }
    });

    let done = Callback::from({
        let refusal = refusal.setter();
        let is_under_way = is_under_way.clone();
        move |outcome: Result<(), String>| {
            is_under_way.replace(false);
            refusal.set(outcome.err());
        }
    });
    let may_be_empty = props.may_be_empty;
    let onsubmit = Callback::from({
        let key = props.draft.clone();
        let on_send = props.on_send.clone();
        let form = form.clone();
        move |event: SubmitEvent| {
            event.prevent_default();
            let has_text = !drafts::read::<String>(&key).trim().is_empty();
            let has_content = has_text || draft_photo(&key).is_some();
            if !(has_content || may_be_empty) || is_under_way.replace(true) {
                return;
            }
            on_send.emit(take_draft(&key, done.clone()));
            if has_text && !may_be_empty {
                focus_text(&form);
            }
        }
    });

    let is_empty = text.trim().is_empty() && photo.is_none();
    let is_too_long = text.chars().count() > MAX_MESSAGE_CHARS;
    let is_disabled = (is_empty && !may_be_empty) || is_too_long;
    let problem = if is_too_long {
        Some(t!("message-too-long"))
    } else {
        (*refusal).clone()
    };
    let on_pick = set_photo.reform(|mut files: Vec<File>| files.pop());

    html! {
        <form class="composer stack" ref={form} {onsubmit}>
            <div>
                <Field
                    name="message"
                    label={props.label.clone()}
                    value={(*text).clone()}
                    on_input={text.setter()}
                />
            </div>
            {problem.map(failure).unwrap_or_default()}
            <div class="actions">
                if photo.is_some() {
                    <button type="button" onclick={set_photo.reform(|_| None)}>
                        {icon!("image")}{t!("photo-remove")}
                    </button>
                } else {
                    {picker("photo", t!("photo-add"), "image/*", false, on_pick)}
                }
                <button class="primary" disabled={is_disabled}>
                    {icon!("send-horizontal")}{&props.action}
                </button>
            </div>
        </form>
    }
}
