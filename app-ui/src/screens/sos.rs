//! Calling for help, and what has become of it.

use std::time::Duration;

use stopa_domain::MarkKind;
use stopa_protocol::{Message, Thread};
use stopa_sync::{Command, Draft, HeldMessage};
use stopa_ui::controls::{failure, phone_link};
use stopa_ui::map::Focus;
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use super::{AppContext, Tab};

/// How long an SOS stays in view once it has been acknowledged.
const SHOWN_AFTERWARDS: Duration = Duration::from_secs(15 * 60);

/// Renders the screen that sends an SOS. It asks for a second tap, since a pocket can make the
/// first.
pub(super) fn view(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let Some(call) = app.view.joined_call() else {
        return super::calls::view(app, navigate);
    };
    let to = Thread::Search(call.search.id);
    let commands = app.bridge.commands.clone();
    let send = navigate.reform(move |_| {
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
            <p>
                {t!("sos-or-phone")}
                {" "}
                {phone_link("112")}
                {" "}
                {phone_link(&call.search.details.contact_phone)}
            </p>
            <button onclick={navigate.reform(|_| Tab::Map(None))}>{t!("cancel")}</button>
        </main>
    }
}

/// Renders a banner for the latest SOS of each team, this one's included.
pub(super) fn banners(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let newest_first = app.view.messages.iter().rev();
    let mut latest: Vec<_> = newest_first.filter(|held| held.message.is_sos()).collect();
    latest.sort_by_key(|held| held.message.from.id);
    latest.dedup_by_key(|held| held.message.from.id);
    latest.retain(|held| {
        let acknowledged = held.message.acknowledged.as_ref();
        acknowledged.is_none_or(|done| app.now().since(done.at) < SHOWN_AFTERWARDS)
    });

    let banner = |held: &HeldMessage| {
        if app
            .user_id()
            .is_some_and(|user| user != held.message.from.id)
        {
            other_team_banner(&held.message, navigate)
        } else {
            own_banner(held)
        }
    };
    latest.into_iter().map(banner).collect()
}

/// Renders another team's SOS, as a button that opens the map at its position.
fn other_team_banner(message: &Message, navigate: &Callback<Tab>) -> Html {
    let fix = message.mark.and_then(|mark| mark.fix);
    let focus = fix.map(|fix| Focus::on(fix.position));
    let onclick = navigate.reform(move |_| Tab::Map(focus.clone()));
    let text = t!(
        "sos-of-other",
        name = message.from.name.as_str(),
        time = format::time(message.written_at)
    );
    html! { <button class="notice failure wide" role="alert" {onclick}>{text}</button> }
}

/// Renders what has become of this team's SOS.
fn own_banner(held: &HeldMessage) -> Html {
    match &held.message.acknowledged {
        Some(done) => {
            let text = t!(
                "sos-acknowledged",
                name = done.by.as_str(),
                time = format::time(done.at)
            );
            html! { <p class="notice" role="status">{text}</p> }
        }
        None if held.is_waiting || held.is_refused => failure(t!("sos-not-sent")),
        None => failure(t!("sos-delivered")),
    }
}
