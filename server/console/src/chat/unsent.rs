//! How a message of the outbox is shown in its conversation.

use stopa_protocol::Contact;
use stopa_ui::chat::bubble;
use stopa_ui::controls::{Button, ButtonKind, Confirm};
use stopa_ui::files::picker;
use stopa_ui::saving::SaveState;
use stopa_ui::{icon, t};
use web_sys::File;
use yew::prelude::*;

use super::outbox::{self, Outgoing};
use crate::context::ConsoleContext;
use crate::photos;

/// Draws a message that no event has brought yet.
pub fn pending_bubble(console: &ConsoleContext, outgoing: &Outgoing) -> Html {
    let Some(account) = &console.live.account else {
        return Html::default();
    };
    let author = Contact {
        id: account.id,
        name: account.name.clone(),
    };
    let new = outgoing.message.clone();
    let message = new.written(author, String::new(), outgoing.written_at);
    bubble(&message, true, &console.api.loader, note(console, outgoing))
}

/// Draws how far a message has got, and what the user can do if it has stopped.
pub fn note(console: &ConsoleContext, outgoing: &Outgoing) -> Html {
    let state = outgoing.state(console);
    let is_text_sent = outgoing.is_text_sent(console);
    let (icon, text) = match state {
        SaveState::Saved => (icon!("check"), t!("message-sent")),
        SaveState::Saving => (icon!("loader-circle"), t!("message-sending")),
        SaveState::Unsaved if is_text_sent => (icon!("cloud-off"), t!("photo-retrying")),
        SaveState::Unsaved => (icon!("cloud-off"), t!("message-retrying")),
        SaveState::Refused if is_text_sent => (icon!("circle-alert"), t!("photo-not-sent")),
        SaveState::Refused => (icon!("circle-alert"), t!("message-not-sent")),
    };
    let remedies = (state == SaveState::Refused).then(|| remedies(console, outgoing));
    html! {
        <div class="delivery-note" data-delivery={state.as_str()}>
            <small class={classes!("save-mark", state.as_str())}>{icon}<span>{text}</span></small>
            {remedies.unwrap_or_default()}
        </div>
    }
}

/// Draws why a message has stopped, and the buttons that send it again or drop it.
fn remedies(console: &ConsoleContext, outgoing: &Outgoing) -> Html {
    let id = outgoing.message.id;
    let has_lost_photo = outgoing.message.has_photo && outgoing.photo().is_none();
    let reason = if has_lost_photo {
        Some(t!("photo-lost"))
    } else {
        outgoing.refusal.clone()
    };
    let again = if has_lost_photo && outgoing.is_text_sent(console) {
        let on_pick = console.callback(move |console, mut files: Vec<File>| {
            let Some(file) = files.pop() else { return };
            let console = console.clone();
            wasm_bindgen_futures::spawn_local(async move {
                match photos::to_jpeg(file).await {
                    Some(photo) => outbox::send_photo(&console, id, photo),
                    None => console.show_input_error(t!("photo-unreadable")),
                }
            });
        });
        picker("lost-photo", t!("photo-add"), "image/*", false, on_pick)
    } else {
        let is_empty = has_lost_photo && outgoing.message.text.trim().is_empty();
        let outgoing = outgoing.clone();
        let onclick = console.callback(move |console, _| outbox::send(console, &outgoing));
        html! {
            <Button label={t!("send-again")} icon={icon!("rotate-cw")} disabled={is_empty} {onclick} />
        }
    };
    let on_confirm = console.callback(move |console, ()| outbox::discard(console, id));
    html! {
        <>
            if let Some(reason) = reason {
                <small>{reason}</small>
            }
            <div class="row">
                {again}
                <Confirm label={t!("discard-unsent")} question={t!("discard-unsent-question")}
                    answer={t!("discard-unsent-confirm")} kind={ButtonKind::Quiet} {on_confirm} />
            </div>
        </>
    }
}
