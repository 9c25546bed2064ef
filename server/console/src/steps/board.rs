//! Those who have been paged, and what became of it.

use std::time::Duration;

use stopa_domain::{
    Channel, DeliveryState, PageState, Participant, Purpose, Status, Timestamp, UserId,
};
use stopa_protocol::requests::{SendPages, ThankUnanswered};
use stopa_protocol::{Arrival, Channels, Delivery, Page, Paging, PagingResult};
use stopa_ui::controls::{Button, ButtonKind, Confirm, failure, phone_link};
use stopa_ui::language::word;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, Recipient};
use crate::teams::{arrival, stand_down};

/// The time after which a page that is not confirmed counts as undelivered. A phone that is in
/// reach confirms well within it.
const UNDELIVERED_AFTER: Duration = Duration::from_secs(10);
/// How long before the hour of a page for later its recipient should be phoned, if they have not
/// answered.
const PHONE_BEFORE_HOUR: Duration = Duration::from_mins(90);

/// Pages members to the current search, for now or for `needed_at`, and says who could not be paged.
fn page(console: &ConsoleContext, recipients: Vec<UserId>, needed_at: Option<Timestamp>) {
    page_then(console, recipients, needed_at, |_, _| {});
}

/// Like [`page`], and gives the recipients to `then` once the server has answered.
pub fn page_then(
    console: &ConsoleContext,
    recipients: Vec<UserId>,
    needed_at: Option<Timestamp>,
    then: fn(&ConsoleContext, &[UserId]),
) {
    let Some(search) = console.search_id() else {
        return;
    };
    let paging = Paging {
        recipients: recipients.clone(),
        needed_at,
    };
    console.save_then(
        SendPages { search },
        &paging,
        move |console, result: PagingResult| {
            then(console, &recipients);
            let refused = result.refused.iter();
            let names: Vec<_> = refused.map(|&user| console.name_of(user)).collect();
            if !names.is_empty() {
                console.show_input_error(t!("not-paged", names = names.join(", ")));
            }
            let left_alone = result.left_alone.iter();
            let unneeded: Vec<_> = left_alone.map(|page| console.name_of(page.user)).collect();
            if names.is_empty() && needed_at.is_none() && !unneeded.is_empty() {
                console.show_input_error(t!("not-paged-again", names = unneeded.join(", ")));
            }
            // The board is at the top, and the button that was pressed may be far below it.
            let is_first_round = result.paged.iter().all(|page| page.round == 1);
            if let Some(step) = browser::element(".step").filter(|_| is_first_round) {
                step.set_scroll_top(0);
            }
        },
    );
}

/// Returns whether the page's recipient may be asleep at home, although they have been paged.
pub fn may_be_woken(console: &ConsoleContext, page: &Page, status: Status, now: Timestamp) -> bool {
    let is_resting = console
        .search()
        .is_some_and(|search| page.is_resting(search, status, now));
    !console.is_closed() && (is_resting || (page.is_ahead(now) && !page.state.has_joined()))
}

/// Draws the list of the members who have been paged.
pub fn board(
    console: &ConsoleContext,
    channels: &Channels,
    arrivals: &[Arrival],
    now: Timestamp,
) -> Html {
    let mut recipients = console.recipients();
    recipients.retain(|recipient| recipient.presence.kind == Participant::Member);
    let count = |test: &dyn Fn(&Page) -> bool| {
        recipients
            .iter()
            .filter(|recipient| test(recipient.page))
            .count()
    };
    let coming = count(&|page| page.state.has_joined());
    let unanswered = count(&|page| page.state.awaits_answer() && !page.is_ahead(now));
    let unanswered_later = count(&|page| page.state.awaits_answer() && page.is_ahead(now));
    let thank = console.callback(|console, _| thank_unanswered(console, false));
    let thank_later = console.callback(|console, ()| thank_unanswered(console, true));
    let mails = deliveries(console, |delivery| delivery.channel == Channel::Email);
    html! {
        if !recipients.is_empty() {
            <section class="card board">
                <h2>{t!("board", coming = coming, paged = recipients.len())}</h2>
                <ul class="list">{for recipients.iter().map(|recipient| row(console, recipient, channels, arrivals, now))}</ul>
                {for mails.into_iter().map(mail_line)}
                if unanswered > 0 {
                    <Button label={t!("thank-the-rest", count = unanswered)} onclick={thank} />
                }
                if unanswered_later > 0 {
                    <Confirm label={t!("thank-later", count = unanswered_later)}
                        kind={ButtonKind::Quiet} question={t!("thank-later-question")}
                        answer={t!("thank-later-confirm")} on_confirm={thank_later} />
                }
            </section>
        }
    }
}

/// Takes back the unanswered pages for a `later` hour, or else those for now.
fn thank_unanswered(console: &ConsoleContext, later: bool) {
    console.send_to_search(|search| ThankUnanswered { search, later }, &());
}

/// Draws a hint that names the channels that the server cannot page by.
pub fn missing_channels(channels: &Channels) -> Html {
    let missing = Channel::ALL
        .iter()
        .filter(|channel| !channels.set_up.contains(channel));
    let names: Vec<_> = missing.map(|channel| word("channel", channel)).collect();
    html! { if !names.is_empty() { <p class="hint channels">{t!("channels-missing", names = names.join(", "))}</p> } }
}

/// Returns the current search's deliveries that match `predicate`, and of those only the latest to
/// each address.
fn deliveries(console: &ConsoleContext, predicate: impl Fn(&Delivery) -> bool) -> Vec<&Delivery> {
    let of_search = console
        .live
        .deliveries
        .values()
        .filter(|delivery| delivery.search == console.search_id());
    let mut found: Vec<_> = of_search.filter(|delivery| predicate(delivery)).collect();
    found.sort_by_key(|delivery| {
        (
            delivery.channel,
            &delivery.address,
            std::cmp::Reverse(delivery.changed_at),
        )
    });
    found.dedup_by_key(|delivery| (delivery.channel, &delivery.address));
    found
}

/// Puts a cause that the server's `delivery` module writes into the user's language. What an outside
/// service has said is returned as it is.
fn cause_in_words(cause: &str) -> String {
    let between = |start: &str, end: &str| cause.strip_prefix(start)?.strip_suffix(end);
    if let Some(seconds) = between("no answer in ", " s") {
        return t!("unsent-no-answer", seconds = seconds);
    }
    if let Some(number) = between("\"", "\" is not a phone number") {
        return t!("unsent-bad-number", number = number);
    }
    match cause {
        "the server failed; its log says why" => t!("unsent-server-failed"),
        "this channel does not reach such an address" => t!("unsent-wrong-channel"),
        "the phone's app belongs to another Firebase project than the key in [fcm]" => {
            t!("unsent-other-firebase")
        }
        "the push service is not a known one, nor in extra_origins" => t!("unsent-unknown-service"),
        "this is no browser's subscription" | "the subscription's keys are not sound" => {
            t!("unsent-bad-subscription")
        }
        _ => cause.to_owned(),
    }
}

/// Describes a delivery's state, its time and its cause, after the label `what`.
fn outcome(what: String, delivery: &Delivery) -> String {
    let cause = if delivery.cause.is_empty() {
        String::new()
    } else {
        format!(" ({})", cause_in_words(&delivery.cause))
    };
    format!(
        "{what}: {} {}{cause}",
        word("delivery", delivery.state),
        format::time(delivery.changed_at)
    )
}

fn mail_line(delivery: &Delivery) -> Html {
    let line = outcome(
        t!("list-mailed-to", address = delivery.address.as_str()),
        delivery,
    );
    if delivery.state == DeliveryState::HandedOver {
        html! { <p class="hint">{line}</p> }
    } else {
        failure(line)
    }
}

/// Tells when someone has said that they will be there, and whether that time has passed.
fn promise(at: Timestamp, now: Timestamp) -> String {
    let time = format::recent(at);
    if at > now {
        t!("promised", time = time)
    } else {
        t!("promised-late", time = time)
    }
}

fn row(
    console: &ConsoleContext,
    Recipient { page, presence, .. }: &Recipient,
    channels: &Channels,
    arrivals: &[Arrival],
    now: Timestamp,
) -> Html {
    let Page {
        id, user, round, ..
    } = **page;
    let has_joined = page.state.has_joined();
    let is_waiting = page.state.awaits_answer() && !console.is_closed();
    let state = match page.state {
        _ if page.has_expired(now) => "expired",
        PageState::Sent if now.since(page.changed_at) > UNDELIVERED_AFTER => "undelivered",
        state => state.as_str(),
    };
    let hour_ahead = page.needed_at.filter(|&hour| hour > now);
    // Nobody is to be phoned at night about the morning.
    let is_near = hour_ahead.is_none_or(|hour| hour.since(now) < PHONE_BEFORE_HOUR);
    let is_overdue = is_waiting
        && is_near
        && now.since(page.sent_at) > Duration::from_secs(channels.phone_after_s.into());
    let tries = deliveries(console, |delivery| {
        (is_waiting || page.awaits_promise(now))
            && (delivery.page, delivery.round, delivery.purpose) == (Some(id), round, Purpose::Page)
    });
    let estimate = arrivals
        .iter()
        .find(|arrival| arrival.user == user && page.state == PageState::Accepted);
    let page_again =
        console.callback(move |console, _| self::page(console, vec![user], hour_ahead));
    let page_for_now = console.callback(move |console, ()| self::page(console, vec![user], None));
    // Both buttons keep their places whatever the answer, which may come as one is pressed.
    html! {
        <li key={id.to_string()}>
            <div class="row">
                <strong class="grow">{presence.label()}</strong>
                <span class={classes!("badge", state)}>{word("page", state)}</span>
                <small class="figure">{format::time(page.changed_at)}</small>
                <Button label={t!("page-again")} icon={icon!("bell-ring")} hides_label=true
                    kind={ButtonKind::Quiet} disabled={has_joined} onclick={page_again} />
                {stand_down(console, page, presence)}
            </div>
            if round > 1 && is_waiting {
                <small>{t!("paged-times", count = round, time = format::time(page.first_sent_at))}</small>
            }
            for delivery in tries {
                <small>{outcome(word("channel", delivery.channel), delivery)}</small>
            }
            if let Some(hour) = page.needed_at.filter(|&hour| hour > now || is_waiting) {
                <small>{t!("paged-for", time = format::recent(hour))}</small>
            }
            if may_be_woken(console, page, presence.status, now) {
                <div class="row">
                    <Confirm label={t!("page-with-alarm")} kind={ButtonKind::Quiet}
                        question={t!("page-with-alarm-question", name = presence.name.as_str())}
                        answer={t!("page-with-alarm-confirm")} on_confirm={page_for_now} />
                </div>
            }
            if page.awaits_promise(now) {
                <small><strong>{t!("not-promised")}</strong></small>
            }
            if let Some(at) = page.promised_at.filter(|&at| at > now || estimate.is_some()) {
                <small><strong>{promise(at, now)}</strong></small>
            }
            if let Some(estimate) = estimate.filter(|estimate| Some(estimate.at) != page.needed_at) {
                <small>{arrival(estimate, now)}</small>
            }
            if is_overdue {
                <p class="notice">{t!("phone-them")}{" "}{phone_link(&presence.phone)}</p>
            }
        </li>
    }
}
