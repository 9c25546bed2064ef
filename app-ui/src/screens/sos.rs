//! Calling for help, and what has become of it.

use std::time::Duration;

use stopa_domain::MarkKind;
use stopa_protocol::Thread;
use stopa_sync::{Command, Draft, HeldMessage};
use stopa_ui::controls::{failure, phone_link};
use stopa_ui::map::Focus;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::{Handset, Tab};

/// How long an SOS stays in view once it has been acknowledged.
const SHOWN_AFTERWARDS: Duration = Duration::from_secs(15 * 60);

/// A second tap, since a pocket can make the first.
pub(super) fn view(handset: &Handset, go: &Callback<Tab>) -> Html {
    let Some(call) = handset.view.joined_call() else {
        return super::calls::view(handset, go);
    };
    let to = Thread::Search(call.search.id);
    let commands = handset.bridge.commands.clone();
    let send = go.reform(move |_| {
        commands.emit(Command::Send(Draft {
            id: browser::new_id(),
            to,
            text: String::new(),
            mark: Some(MarkKind::Sos),
            photo: None,
        }));
        Tab::Messages(Some((to, t!("thread-search"))))
    });
    html! {
        <main class="screen stack">
            <p>{t!("sos-meaning")}</p>
            <button class="sos large" onclick={send}>{t!("sos-send")}</button>
            <p>{t!("sos-or-phone")}{" "}{phone_link("112")}{" "}{phone_link(&call.search.details.contact_phone)}</p>
            <button onclick={go.reform(|_| Tab::Map(None))}>{t!("cancel")}</button>
        </main>
    }
}

/// The latest SOS of each team, this one's included.
pub(super) fn banners(handset: &Handset, go: &Callback<Tab>) -> Html {
    let mut calls: Vec<_> = handset
        .view
        .messages
        .iter()
        .rev()
        .filter(|held| held.message.is_sos())
        .collect();
    calls.sort_by_key(|held| held.message.from.id);
    calls.dedup_by_key(|held| held.message.from.id);
    calls.retain(|held| {
        held.message
            .acknowledged
            .as_ref()
            .is_none_or(|done| handset.now().since(done.at) < SHOWN_AFTERWARDS)
    });
    let banner = |HeldMessage {
                      message,
                      is_waiting,
                      is_refused,
                      ..
                  }: &HeldMessage| {
        if handset
            .view
            .account
            .as_ref()
            .is_some_and(|own| own.id != message.from.id)
        {
            let focus = message
                .mark
                .and_then(|mark| mark.fix)
                .map(|fix| Focus::on(fix.position));
            let text = t!(
                "sos-of-other",
                name = message.from.name.as_str(),
                time = format::time(message.written_at)
            );
            return html! { <button class="notice failure wide" role="alert" onclick={go.reform(move |_| Tab::Map(focus.clone()))}>{text}</button> };
        }
        match &message.acknowledged {
            Some(done) => {
                html! { <p class="notice" role="status">{t!("sos-acknowledged", name = done.by.as_str(), time = format::time(done.at))}</p> }
            }
            None if *is_waiting || *is_refused => failure(t!("sos-not-sent")),
            None => failure(t!("sos-delivered")),
        }
    };
    calls.into_iter().map(banner).collect()
}
