//! Whether a delivery is still needed when its turn comes, and what it says.

use stopa_domain::{
    Channel, PAGE_LIFETIME, PageId, PageState, Participant, Purpose, SearchKind, Timestamp, UserId,
};
use stopa_protocol::{Delivery, Page, Presence, Push, PushTarget, Search};
use stopa_texts::{Language, text};

use crate::app::{App, now};
use crate::channels::Letter;
use crate::db::deliveries::Job;
use crate::db::push_targets::Registered;
use crate::db::{Conn, messages, pages, presence, push_targets, searches, users};
use crate::error::Result;

const TEST_LIFETIME: std::time::Duration = std::time::Duration::from_secs(60);
/// A push cannot be taken back, so one that has waited longer is dropped. The message still comes with the connection.
const WARNING_LIFETIME: std::time::Duration = std::time::Duration::from_secs(15 * 60);

/// Whether this round of the page should be making a noise.
pub(super) fn is_sounding(page: &Page, search: &Search, round: i64) -> bool {
    let is_unheeded = matches!(page.state, PageState::Sent | PageState::Delivered);
    search.is_open() && page.round == round && is_unheeded && !page.has_expired(now())
}

/// None for someone who must get nothing. The end of the last phone's login makes a handler unavailable too.
pub(super) async fn reachable(conn: &mut Conn, user: UserId) -> Result<Option<Presence>> {
    Ok(Some(presence::of(conn, user).await?).filter(|presence| presence.status.is_available()))
}

/// None if it is no longer needed.
pub(super) async fn compose(
    app: &App,
    conn: &mut Conn,
    Job {
        delivery,
        handovers,
        ..
    }: &Job,
) -> Result<Option<Letter>> {
    let Some(search) = delivery.search else {
        return test(conn, delivery).await;
    };
    let Some(search) = searches::get(conn, search).await? else {
        return Ok(None);
    };
    let id = delivery.id;
    let Some(page) = delivery.page else {
        let (subject, body) = list(app, conn, &search).await?;
        return Ok(Some(Letter::Text {
            id,
            to: delivery.address.clone(),
            subject,
            body,
        }));
    };
    if delivery.purpose == Purpose::Warning {
        return warning(conn, delivery, &search, page).await;
    }
    let Some(page) = pages::get(conn, page)
        .await?
        .filter(|page| page.round == delivery.round)
    else {
        return Ok(None);
    };
    let is_withdrawal = delivery.purpose == Purpose::Withdrawal;
    let is_sounding = is_sounding(&page, &search, delivery.round);
    let is_needed = is_withdrawal || (is_sounding && page.state == PageState::Sent);
    let Some(recipient) = reachable(conn, page.user).await? else {
        return Ok(None);
    };
    if delivery.channel == Channel::Sms {
        let language = app.config.language;
        let contact = search.details.contact_phone.as_str();
        let (title, body) = wording(language, &page, &search, is_withdrawal);
        let contact = if contact.is_empty() || is_withdrawal {
            String::new()
        } else {
            text!(language, "sms-contact", phone = contact)
        };
        // One accent would cut an SMS from 160 letters to 70.
        let body = stopa_geodata::spreadsheet::unaccented(
            format!("Stopa: {title}. {body} {contact}").trim_end(),
        );
        return Ok(is_needed.then_some(Letter::Text {
            id,
            to: recipient.phone,
            subject: title,
            body,
        }));
    }
    let registered = push_targets::of(conn, page.user)
        .await?
        .into_iter()
        .find(|own| own.device.to_string() == delivery.address);
    // The first push goes out even if the app has the page: it may be in the background, or on another phone. On iOS
    // the repeats are the alarm.
    let is_due = |target: &PushTarget| {
        is_needed || (is_sounding && (*handovers == 0 || matches!(target, PushTarget::Ios { .. })))
    };
    Ok(registered
        .filter(|own| own.target.channel() == delivery.channel && is_due(&own.target))
        .map(|own| {
            let words = wording(Language::of(&own.language), &page, &search, is_withdrawal);
            let expires_at = if is_withdrawal {
                now() + PAGE_LIFETIME
            } else {
                page.expires_at
            };
            push(delivery, own, (page.id, page.round), expires_at, words)
        }))
}

fn push(
    delivery: &Delivery,
    to: Registered,
    (page, round): (PageId, i64),
    expires_at: Timestamp,
    (title, body): (String, String),
) -> Letter {
    let push = Push {
        delivery: delivery.id,
        purpose: delivery.purpose,
        user: to.user,
        page,
        round,
        expires_at,
        title,
        body,
    };
    Letter::Push {
        target: to.target,
        push,
    }
}

/// It names nobody: the app shows who and where.
async fn warning(
    conn: &mut Conn,
    delivery: &Delivery,
    search: &Search,
    page: PageId,
) -> Result<Option<Letter>> {
    let (device, message) = delivery.address.split_once(' ').unwrap_or_default();
    let (Ok(message), Some(page)) = (message.parse(), pages::get(conn, page).await?) else {
        return Ok(None);
    };
    let Some(message) = messages::get(conn, message).await? else {
        return Ok(None);
    };
    let holds = search.is_open() && page.state.has_joined() && message.alarms_teams(now());
    if !holds || reachable(conn, page.user).await?.is_none() {
        return Ok(None);
    }
    let own = push_targets::of(conn, page.user)
        .await?
        .into_iter()
        .find(|own| own.device.to_string() == device);
    Ok(own
        .filter(|own| own.target.channel() == delivery.channel)
        .map(|own| {
            let language = Language::of(&own.language);
            let words = (
                marked(language, search, language.warning(&message)),
                text!(language, "push-warning-body"),
            );
            push(
                delivery,
                own,
                (page.id, page.round),
                now() + WARNING_LIFETIME,
                words,
            )
        }))
}

async fn test(conn: &mut Conn, delivery: &Delivery) -> Result<Option<Letter>> {
    let (device, page) = delivery.address.split_once(' ').unwrap_or_default();
    let own = push_targets::all(conn)
        .await?
        .into_iter()
        .find(|own| own.device.to_string() == device);
    Ok(own.zip(page.parse().ok()).map(|(own, page)| {
        let language = Language::of(&own.language);
        let words = (
            text!(language, "test-page"),
            text!(language, "test-page-body"),
        );
        push(delivery, own, (page, 1), now() + TEST_LIFETIME, words)
    }))
}

fn marked(language: Language, search: &Search, title: String) -> String {
    let kind = search.details.kind;
    if kind == SearchKind::Real {
        title
    } else {
        format!("{}: {title}", language.word("kind", kind).to_uppercase())
    }
}

/// Nothing about the missing person, not even the search's name or the meeting point, which may be their home.
fn wording(
    language: Language,
    page: &Page,
    search: &Search,
    is_withdrawal: bool,
) -> (String, String) {
    let (title, body) = match page.state {
        _ if !is_withdrawal => (
            text!(language, "push-page"),
            text!(language, "push-page-body"),
        ),
        PageState::Thanked => (
            text!(language, "push-thanked"),
            text!(language, "push-withdrawn-body"),
        ),
        PageState::Cancelled => (
            text!(language, "push-cancelled"),
            text!(language, "push-withdrawn-body"),
        ),
        _ => (
            text!(language, "push-closed"),
            text!(language, "push-withdrawn-body"),
        ),
    };
    (marked(language, search, title), body)
}

/// Everyone who has been called so far, so that the latest mail is all that a centre needs.
async fn list(app: &App, conn: &mut Conn, search: &Search) -> Result<(String, String)> {
    let language = app.config.language;
    let details = &search.details;
    let local = |at: Timestamp| {
        let time = at.local(&app.config.time_zone.0);
        format!(
            "{} {}:{:02}",
            language.date(time.date()),
            time.hour(),
            time.minute()
        )
    };
    let subject = marked(
        language,
        search,
        text!(
            language,
            "mail-subject",
            search = language.title(search, local)
        ),
    );
    let mut lines = vec![
        subject.clone(),
        String::new(),
        format!(
            "{}: {}",
            text!(language, "meeting-point"),
            search.meeting_point()
        ),
    ];
    let contact = format!("{} {}", details.contact_name, details.contact_phone);
    lines.extend(
        (contact != " ").then(|| format!("{}: {}", text!(language, "contact"), contact.trim())),
    );
    lines.extend([
        String::new(),
        text!(language, "mail-list", time = local(now())),
    ]);
    let dogs = users::dogs(conn).await?;
    let everyone = presence::current(conn).await?;
    for page in pages::of_search(conn, search.id).await? {
        let Some(handler) = everyone
            .iter()
            .find(|own| own.user == page.user && own.kind == Participant::Member)
        else {
            continue;
        };
        let certified = dogs
            .get(&page.user)
            .into_iter()
            .flatten()
            .filter(|dog| dog.may_search_on(app.today()));
        let dogs: Vec<_> = certified.map(|dog| dog.name.as_str()).collect();
        let parts = [
            handler.name.clone(),
            handler.phone.clone(),
            dogs.join(", "),
            local(page.first_sent_at),
            language.word("page", page.state),
        ];
        lines.push(format!("- {}", parts.join("; ")));
    }
    Ok((subject, lines.join("\n") + "\n"))
}
