//! The alerts for an SOS, a danger or a find, of any search. Each stays above every screen until a
//! commander acknowledges it.

use stopa_domain::Timestamp;
use stopa_protocol::requests::AcknowledgeMessage;
use stopa_protocol::{Message, Thread};
use stopa_ui::chat::{in_words, mark_position, message_summary};
use stopa_ui::controls::phone_link;
use stopa_ui::siren::Siren;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::ConsoleContext;
use crate::state::NavigationAction;

/// The open alerts, and the siren that sounds while one is an SOS or a danger.
#[component]
pub fn Alerts(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let open = console.messages(Message::awaits_acknowledgement);
    html! {
        <div class="alerts">
            <Siren is_on={open.iter().any(|message| message.is_sos() || message.is_radio_danger())} />
            {for open.into_iter().map(|message| row(console, message, now))}
        </div>
    }
}

/// Returns a button's callback that brings up a mark's search, with the map on the mark.
pub fn show_mark(console: &ConsoleContext, message: &Message) -> Callback<MouseEvent> {
    let latest = || console.live.presence.get(&message.from.id)?.last_fix;
    let to = message.to;
    let fix = message.mark.and_then(|mark| mark.fix).or_else(latest);
    console.callback(move |console, _| {
        if let Thread::Search(search) = to
            && console.search_id() != Some(search)
        {
            console.show_search(Some(search));
        }
        let position = fix.map(|fix| fix.position);
        console.dispatch(NavigationAction::ShowMark {
            thread: to,
            position,
        });
    })
}

fn row(console: &ConsoleContext, message: &Message, now: Timestamp) -> Html {
    let id = message.id;
    let phone = console
        .live
        .presence
        .get(&message.from.id)
        .map_or("", |presence| &presence.phone);
    let acknowledge = console.callback(move |console, _| {
        console.spawn_request(
            console.api.send(AcknowledgeMessage { message: id }, &()),
            |_, _| {},
        )
    });
    html! {
        <div class="row" role="alert" key={id.to_string()}>
            <span class="grow">
                <strong>{format!("{}: {}", message.from.name, message_summary(message))}</strong>
                {format!(" · {} · {} ", format::recent(message.written_at), mark_position(message).unwrap_or_default())}
                <span>{in_words(message)}{" "}</span>
                <strong>{(message.is_sos() && message.alarms_teams(now)).then(|| format!("{} ", t!("sos-escalated")))}</strong>
                {phone_link(phone)}
            </span>
            <button onclick={show_mark(console, message)}>{t!("show-on-map")}</button>
            <button onclick={acknowledge}>{t!("acknowledge")}</button>
        </div>
    }
}
