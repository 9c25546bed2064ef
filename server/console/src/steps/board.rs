//! Those who have been paged, and what became of it.

use std::time::Duration;

use stopa_domain::{Channel, DeliveryState, PageState, Participant, Purpose, UserId};
use stopa_protocol::{Arrival, Channels, Delivery, Page, Paging, PagingResult};
use stopa_ui::controls::{failure, phone_link};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::desk::{Desk, Recipient};

/// A phone that is in reach confirms a page well within this.
const UNDELIVERED_AFTER: Duration = Duration::from_secs(10);

pub fn page(desk: &Desk, recipients: Vec<UserId>) {
    let Some(search) = desk.work.search else {
        return;
    };
    desk.change(|work| work.problem = None);
    desk.ask(
        desk.api.send(
            "POST",
            format!("/searches/{search}/pages"),
            &Paging { recipients },
        ),
        |desk, result: PagingResult| {
            let names: Vec<_> = result
                .refused
                .iter()
                .map(|&user| desk.name_of(user))
                .collect();
            if !names.is_empty() {
                desk.object(t!("not-paged", names = names.join(", ")));
            }
            // The board is at the top, and the button that was pressed may be far below it.
            let panel = web_sys::window()
                .and_then(|window| window.document()?.query_selector(".step").ok()?);
            panel.inspect(|panel| panel.set_scroll_top(0));
        },
    );
}

pub fn board(desk: &Desk, channels: &Channels, arrivals: &[Arrival]) -> Html {
    let mut recipients = desk.recipients();
    recipients.retain(|recipient| recipient.presence.kind == Participant::Member);
    let count = |test: fn(PageState) -> bool| {
        recipients
            .iter()
            .filter(|recipient| test(recipient.page.state))
            .count()
    };
    let coming = count(PageState::has_joined);
    let unanswered = count(PageState::awaits_answer);
    let mails = deliveries(desk, |delivery| delivery.channel == Channel::Email);
    html! {
        if !recipients.is_empty() {
            <section class="card board">
                <h2>{t!("board", coming = coming, paged = recipients.len())}</h2>
                <ul class="list">{for recipients.iter().map(|recipient| row(desk, recipient, channels, arrivals))}</ul>
                {for mails.into_iter().map(mail_line)}
                if unanswered > 0 {
                    <button onclick={desk.on(|desk, _| desk.tell("POST", "/thanks", &()))}>{t!("thank-the-rest", count = unanswered)}</button>
                }
            </section>
        }
    }
}

/// Says what a page cannot go by.
pub fn missing_channels(channels: &Channels) -> Html {
    let missing = Channel::ALL
        .iter()
        .filter(|channel| !channels.set_up.contains(channel));
    let names: Vec<_> = missing.map(|channel| word("channel", channel)).collect();
    html! { if !names.is_empty() { <p class="hint channels">{t!("channels-missing", names = names.join(", "))}</p> } }
}

/// The latest to each address.
fn deliveries(desk: &Desk, is_meant: impl Fn(&Delivery) -> bool) -> Vec<&Delivery> {
    let of_search = desk
        .live
        .deliveries
        .values()
        .filter(|delivery| delivery.search == desk.work.search);
    let mut found: Vec<_> = of_search.filter(|delivery| is_meant(delivery)).collect();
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

fn outcome(what: String, delivery: &Delivery) -> String {
    let cause = if delivery.cause.is_empty() {
        String::new()
    } else {
        format!(" ({})", delivery.cause)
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

fn row(
    desk: &Desk,
    Recipient { page, presence, .. }: &Recipient,
    channels: &Channels,
    arrivals: &[Arrival],
) -> Html {
    let Page {
        id, user, round, ..
    } = **page;
    let has_joined = page.state.has_joined();
    let is_waiting = page.state.awaits_answer() && !desk.is_closed();
    let state = match page.state {
        _ if page.has_expired(desk.now) => "expired",
        PageState::Sent if desk.now.since(page.changed_at) > UNDELIVERED_AFTER => "undelivered",
        state => state.as_str(),
    };
    let is_overdue = is_waiting
        && desk.now.since(page.sent_at) > Duration::from_secs(channels.phone_after_s.into());
    let tries = deliveries(desk, |own| {
        is_waiting && (own.page, own.round, own.purpose) == (Some(id), round, Purpose::Page)
    });
    let arrival = arrivals
        .iter()
        .find(|own| own.user == user && page.state == PageState::Accepted);
    let cancel = desk.on(move |desk, _| desk.tell("DELETE", &format!("/pages/{id}"), &()));
    html! {
        <li key={id.to_string()}>
            <div class="row">
                <strong class="grow">{presence.label()}</strong>
                <span class={classes!("badge", state)}>{word("page", state)}</span>
                <small>{format::time(page.changed_at)}</small>
            </div>
            if round > 1 && is_waiting {
                <small>{t!("paged-times", count = round, time = format::time(page.first_sent_at))}</small>
            }
            for delivery in tries {
                <small>{outcome(word("channel", delivery.channel), delivery)}</small>
            }
            {arrival.map(|arrival| html! { <small>{super::arrival(desk, arrival)}</small> })}
            if is_overdue {
                <p class="notice">{t!("phone-them")}{" "}{phone_link(&presence.phone)}</p>
            }
            <small class="row">
                if !has_joined {
                    <button class="quiet" onclick={desk.on(move |desk, _| self::page(desk, vec![user]))}>{t!("page-again")}</button>
                }
                if has_joined || page.state.awaits_answer() {
                    <button class="quiet" onclick={cancel}>{if has_joined { t!("stand-down") } else { t!("cancel-page") }}</button>
                }
            </small>
        </li>
    }
}
