//! The alerts for an SOS, a danger or a find, of any search. Each stays above every screen until a
//! commander acknowledges it.

use stopa_domain::{Fix, MarkKind, MessageId, Timestamp};
use stopa_protocol::requests::AcknowledgeMessage;
use stopa_protocol::{Message, Thread};
use stopa_ui::chat::{mark_position, message_summary};
use stopa_ui::controls::{Button, phone_link};
use stopa_ui::places::InWords;
use stopa_ui::siren::Siren;
use stopa_ui::{format, icon, t, taps};
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::ConsoleContext;
use crate::state::{DirectTab, NavigationAction, SelectionAction};
use crate::teams::OverdueTeams;

/// How long clicks are ignored after one alert has taken another's place.
const SHIFT_HOLD_MS: u32 = 700;

/// Whether someone is in danger, so that the siren sounds.
fn is_alarm(message: &Message) -> bool {
    message.is_sos() || message.is_radio_danger()
}

/// The open alerts, and the siren that sounds while one is an SOS or a danger.
#[component]
pub fn Alerts(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let mut open = console.messages(Message::awaits_acknowledgement);
    // The list scrolls, and an SOS must not be under its edge.
    open.sort_by_key(|message| !is_alarm(message));
    use_hold_on_shift(open.iter().map(|message| message.id).collect());
    html! {
        <div class="alerts">
            <Siren is_on={open.iter().any(|message| is_alarm(message))} />
            <div>{for open.iter().map(|message| row(console, message, now))}</div>
            <OverdueTeams ..console.clone() />
        </div>
    }
}

/// Ignores clicks for a moment when an alert moves to where another was. A commander who was reaching
/// for that one would acknowledge an SOS unread.
#[hook]
fn use_hold_on_shift(shown: Vec<MessageId>) {
    let before = use_mut_ref(Vec::<MessageId>::new);
    use_effect_with(shown, move |shown| {
        let before = before.replace(shown.clone());
        if before.iter().zip(shown).any(|(old, new)| old != new) {
            taps::hold(SHIFT_HOLD_MS);
        }
    });
}

/// Notes that this commander has seen a mark.
pub fn acknowledge(console: &ConsoleContext, message: MessageId) {
    console.save(AcknowledgeMessage { message }, &());
}

/// Returns where a mark is, or if it has no position, where its team last was.
fn whereabouts(console: &ConsoleContext, message: &Message) -> Option<Fix> {
    let latest = || console.live.presence.get(&message.from.id)?.last_fix;
    message.mark.and_then(|mark| mark.fix).or_else(latest)
}

/// Returns a button's callback that brings up a mark's search, with the map on the mark.
pub fn show_mark(console: &ConsoleContext, message: &Message) -> Callback<MouseEvent> {
    let id = message.id;
    let thread = message.to;
    let position = whereabouts(console, message).map(|fix| fix.position);
    let is_alarm = is_alarm(message);
    console.callback(move |console, _| {
        if let Thread::Search(search) = thread
            && console.search_id() != Some(search)
        {
            console.show_search(Some(search));
        }
        console.dispatch(SelectionAction::SetMark(Some(id)));
        console.dispatch(NavigationAction::ShowMark { thread, position });
        // Someone has to be sent to help.
        if is_alarm {
            console.dispatch(NavigationAction::OpenDirectTab(DirectTab::Teams));
        }
    })
}

/// Draws where an alert comes from: in words, and then in figures with the time of the position.
fn place(console: &ConsoleContext, message: &Message) -> Html {
    let fix = whereabouts(console, message);
    let has_own_fix = message.mark.is_some_and(|mark| mark.fix.is_some());
    let figures = match fix {
        Some(fix) if !has_own_fix => Some(t!(
            "last-known-position",
            place = fix.position.to_string(),
            time = format::recent(fix.at)
        )),
        _ => mark_position(message),
    };
    html! {
        <>
            if let Some(fix) = fix {
                <span><InWords position={fix.position} /></span>
            }
            <span>{figures.unwrap_or_default()}</span>
        </>
    }
}

/// Returns the name of an alert's search, unless that is the current one.
fn other_search(console: &ConsoleContext, message: &Message) -> Option<String> {
    match message.to {
        Thread::Search(id) if console.search_id() != Some(id) => {
            console.live.searches.get(&id).map(format::title)
        }
        _ => None,
    }
}

fn row(console: &ConsoleContext, message: &Message, now: Timestamp) -> Html {
    let id = message.id;
    let (kind, icon) = match message.mark.map(|mark| mark.kind) {
        _ if is_alarm(message) => ("distress", icon!("siren")),
        Some(MarkKind::Find) => ("tone-good", icon!("user-check")),
        _ => ("tone-warning", icon!("triangle-alert")),
    };
    let presence = console.live.presence.get(&message.from.id);
    let phone = presence.map_or("", |presence| &presence.phone);
    let acknowledge = console.callback(move |console, _| acknowledge(console, id));
    html! {
        <div class={classes!("row", kind)} role="alert" key={id.to_string()}>
            {icon}
            <div class="grow">
                <strong>{format!("{}: {}", message.from.name, message_summary(message))}</strong>
                <p>
                    <span>{format::recent(message.written_at)}</span>
                    if let Some(title) = other_search(console, message) {
                        <span>{t!("alert-of-search", title = title)}</span>
                    }
                    {place(console, message)}
                    {phone_link(phone)}
                    if message.is_sos() && message.alarms_teams(now) {
                        <b>{t!("sos-escalated")}</b>
                    }
                </p>
            </div>
            <div class="actions">
                <Button label={t!("show-on-map")} icon={icon!("map-pin")}
                    onclick={show_mark(console, message)} />
                <Button label={t!("acknowledge")} icon={icon!("check")} onclick={acknowledge} />
            </div>
        </div>
    }
}
