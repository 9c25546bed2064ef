//! The user's messages that have not yet come back from the server.
//!
//! They are kept as a draft, so a reload loses none. It does end their sending: an order that is
//! hours old should go out only if the user says so.

use std::cell::RefCell;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stopa_domain::{MessageId, Timestamp};
use stopa_protocol::requests::{SendMessage, UploadMessagePhoto};
use stopa_protocol::{ErrorCode, NewMessage, PhotoState, Problem, Thread};
use stopa_ui::browser;
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::language::explain;
use stopa_ui::net::Body;
use stopa_ui::saving::SaveState;
use web_sys::File;
use yew::prelude::*;

use super::threads;
use crate::api::json_body;
use crate::context::ConsoleContext;
use crate::save_queue::use_backlog;

thread_local! {
    /// The photos of the outbox's messages. A file cannot be stored, so a reload loses these.
    static PHOTOS: RefCell<BTreeMap<MessageId, File>> = RefCell::default();
}

/// A message in the outbox.
#[derive(Clone, Serialize, Deserialize)]
pub struct Outgoing {
    pub message: NewMessage,
    pub written_at: Timestamp,
    /// Whether the server has said that it has the text.
    has_sent_text: bool,
    has_sent_photo: bool,
    /// Why the last sending has ended without success.
    pub refusal: Option<String>,
}

impl Outgoing {
    /// Returns the message's photo, unless it has none or a reload has lost it.
    pub fn photo(&self) -> Option<File> {
        PHOTOS.with_borrow(|photos| photos.get(&self.message.id).cloned())
    }

    /// Whether the text is known to have reached the server.
    pub fn is_text_sent(&self, console: &ConsoleContext) -> bool {
        self.has_sent_text || console.live.messages.contains_key(&self.message.id)
    }

    /// Returns how far the message has got. One that nothing is sending counts as refused.
    pub fn state(&self, console: &ConsoleContext) -> SaveState {
        let message = self.message.id;
        let of_text = console
            .saves
            .state_of(&SendMessage {}, &json_body(&self.message));
        let of_photo = self.photo().and_then(|photo| {
            let body = Body::File(photo.into());
            console
                .saves
                .state_of(&UploadMessagePhoto { message }, &body)
        });
        let lacks_photo = self.message.has_photo && !self.has_sent_photo;
        match of_text.or(of_photo) {
            _ if self.is_text_sent(console) && !lacks_photo => SaveState::Saved,
            Some(state) => state,
            None => SaveState::Refused,
        }
    }

    /// Whether the server's events have brought the whole message.
    fn has_come_back(&self, console: &ConsoleContext) -> bool {
        let stored = console.live.messages.get(&self.message.id);
        stored.is_some_and(|message| message.photo != Some(PhotoState::Coming))
    }
}

fn draft_key(console: &ConsoleContext) -> String {
    format!("outbox {:?}", threads::user(console))
}

fn change(console: &ConsoleContext, edit: impl FnOnce(&mut Vec<Outgoing>)) {
    let key = draft_key(console);
    let mut outbox: Vec<Outgoing> = drafts::read(&key);
    edit(&mut outbox);
    drafts::write(&key, &outbox);
}

fn update(console: &ConsoleContext, id: MessageId, edit: impl FnOnce(&mut Outgoing)) {
    change(console, |outbox| {
        if let Some(outgoing) = outbox.iter_mut().find(|other| other.message.id == id) {
            edit(outgoing);
        }
    });
}

/// Returns the outbox, the oldest message first, and draws the component again when it changes.
#[hook]
pub fn use_outbox(console: &ConsoleContext) -> Vec<Outgoing> {
    let _ = use_backlog(&console.saves);
    let stored = use_draft::<Vec<Outgoing>>(draft_key(console));
    let (done, waiting): (Vec<_>, Vec<_>) = stored
        .iter()
        .cloned()
        .partition(|outgoing| outgoing.has_come_back(console));
    let done: Vec<_> = done.iter().map(|outgoing| outgoing.message.id).collect();
    use_effect_with(done, {
        let console = console.clone();
        move |done: &Vec<MessageId>| {
            for &id in done {
                discard(&console, id);
            }
        }
    });
    waiting
}

/// Takes a message out of the outbox.
pub fn discard(console: &ConsoleContext, id: MessageId) {
    PHOTOS.with_borrow_mut(|photos| photos.remove(&id));
    change(console, |outbox| {
        outbox.retain(|outgoing| outgoing.message.id != id);
    });
}

/// Puts a new message into the outbox, and starts sending it. The photo must be a JPEG.
pub fn post(console: &ConsoleContext, to: Thread, text: String, photo: Option<File>) {
    let id = browser::new_id();
    let outgoing = Outgoing {
        message: NewMessage {
            has_photo: photo.is_some(),
            ..NewMessage::plain(id, to, text)
        },
        written_at: console.now(),
        has_sent_text: false,
        has_sent_photo: false,
        refusal: None,
    };
    if let Some(photo) = photo {
        PHOTOS.with_borrow_mut(|photos| photos.insert(id, photo));
    }
    change(console, |outbox| outbox.push(outgoing.clone()));
    send(console, &outgoing);
}

/// Sends a message, and then its photo. The server knows it by its id, and so never stores it twice.
pub fn send(console: &ConsoleContext, outgoing: &Outgoing) {
    let id = outgoing.message.id;
    let photo = outgoing.photo();
    let message = NewMessage {
        has_photo: photo.is_some(),
        ..outgoing.message.clone()
    };
    update(console, id, |outgoing| {
        outgoing.message = message.clone();
        outgoing.refusal = None;
    });
    console.save_with(SendMessage {}, &message, move |console, answer| {
        let problem = answer.err();
        if let Some(problem) = problem.filter(|problem| problem.code != ErrorCode::AlreadyDone) {
            return note_refusal(console, id, &problem);
        }
        update(console, id, |outgoing| outgoing.has_sent_text = true);
        if let Some(photo) = photo {
            send_photo(console, id, photo);
        }
    });
}

/// Sends the photo of a message whose text the server has. The photo must be a JPEG.
pub fn send_photo(console: &ConsoleContext, id: MessageId, photo: File) {
    PHOTOS.with_borrow_mut(|photos| photos.insert(id, photo.clone()));
    update(console, id, |outgoing| outgoing.refusal = None);
    let request = UploadMessagePhoto { message: id };
    console.upload_with(request, photo, move |console, answer| match answer {
        Ok(()) => update(console, id, |outgoing| outgoing.has_sent_photo = true),
        Err(problem) => note_refusal(console, id, &problem),
    });
}

fn note_refusal(console: &ConsoleContext, id: MessageId, problem: &Problem) {
    update(console, id, |outgoing| {
        outgoing.refusal = Some(explain(problem));
    });
}
