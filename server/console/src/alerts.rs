//! An SOS, a danger or a find, of any search. It stays above every screen until a commander acknowledges it.

use stopa_protocol::{Message, Thread};
use stopa_ui::chat::{gist, in_words, whereabouts};
use stopa_ui::controls::phone_link;
use stopa_ui::map::Focus;
use stopa_ui::siren::Siren;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, Screen, Step};

pub fn alerts(desk: &Desk) -> Html {
    let open = desk.messages(Message::awaits_acknowledgement);
    html! {
        <div class="alerts">
            <Siren is_on={open.iter().any(|message| message.is_sos() || message.is_danger())} />
            {for open.into_iter().map(|message| row(desk, message))}
        </div>
    }
}

/// Brings up the mark's search, with the map on the mark.
pub fn show_mark(desk: &Desk, message: &Message) -> Callback<MouseEvent> {
    let latest = || desk.live.presence.get(&message.from.id)?.last_fix;
    let to = message.to;
    let fix = message.mark.and_then(|mark| mark.fix).or_else(latest);
    desk.on(move |desk, _| {
        if let Thread::Search(search) = to
            && desk.work.search != Some(search)
        {
            desk.show_search(Some(search));
        }
        desk.change(move |work| {
            work.screen = Screen::Map;
            work.step = Step::Direct;
            work.thread = Some(to);
            work.focus = fix.map(|fix| Focus::on(fix.position));
        });
    })
}

fn row(desk: &Desk, message: &Message) -> Html {
    let id = message.id;
    let phone = desk
        .live
        .presence
        .get(&message.from.id)
        .map_or("", |own| &own.phone);
    let acknowledge = desk.on(move |desk, _| {
        desk.ask(
            desk.api
                .send("POST", format!("/messages/{id}/acknowledgement"), &()),
            |_, _: Message| {},
        )
    });
    html! {
        <div class="row" role="alert" key={id.to_string()}>
            <span class="grow">
                <strong>{format!("{}: {}", message.from.name, gist(message))}</strong>
                {format!(" · {} · {} ", format::recent(message.written_at), whereabouts(message).unwrap_or_default())}
                <span>{in_words(message)}{" "}</span>
                <strong>{(message.is_sos() && message.alarms_teams(desk.now)).then(|| format!("{} ", t!("sos-escalated")))}</strong>
                {phone_link(phone)}
            </span>
            <button onclick={show_mark(desk, message)}>{t!("show-on-map")}</button>
            <button onclick={acknowledge}>{t!("acknowledge")}</button>
        </div>
    }
}
