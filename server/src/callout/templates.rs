//! The pushes, SMS and e-mails of a call-out: whether each is still needed when its turn comes, and what it says.

use stopa_domain::{DeviceId, PAGE_LIFETIME, PageId, PageState, Participant, Purpose, Timestamp};
use stopa_geodata::spreadsheet::unaccented;
use stopa_protocol::{Delivery, Page, Presence, PushTarget, Search};
use stopa_texts::{Language, text};

use crate::accounts::db::{presence, users};
use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::delivery::channels::Outgoing;
use crate::delivery::compose::{marked, push, push_target, reachable, search_and_page};
use crate::delivery::db::jobs::Job;
use crate::delivery::db::push_targets;
use crate::searches;
use crate::searches::db::pages;

const TEST_LIFETIME: std::time::Duration = std::time::Duration::from_secs(60);

/// Whether this round of the page should be making a noise.
pub fn is_sounding(page: &Page, search: &Search, round: i64) -> bool {
    let is_unheeded = matches!(page.state, PageState::Sent | PageState::Delivered);
    search.is_open() && page.round == round && is_unheeded && !page.has_expired(now())
}

/// The SMS of a page or of its withdrawal.
pub async fn sms(
    config: &Config,
    conn: &mut Conn,
    delivery: &Delivery,
) -> Result<Option<Outgoing>> {
    let Some(call) = Current::read(conn, delivery).await? else {
        return Ok(None);
    };
    if !call.is_needed() {
        return Ok(None);
    }
    let language = config.language;
    let phone = call.search.details.contact_phone.as_str();
    let contact = if phone.is_empty() || call.is_withdrawal {
        String::new()
    } else {
        text!(language, "sms-contact", phone = phone)
    };
    let (title, body) = wording(language, &call.page, &call.search, call.is_withdrawal);
    // One accent would cut an SMS from 160 letters to 70.
    let body = unaccented(format!("Stopa: {title}. {body} {contact}").trim_end());
    Ok(Some(Outgoing::Text {
        id: delivery.id,
        to: call.recipient.phone,
        subject: title,
        body,
    }))
}

/// The push of a page or of its withdrawal, for one of the recipient's phones.
pub async fn page_push(conn: &mut Conn, job: &Job, device: DeviceId) -> Result<Option<Outgoing>> {
    let delivery = &job.delivery;
    let Some(call) = Current::read(conn, delivery).await? else {
        return Ok(None);
    };
    let Some(to) = push_target(conn, delivery, call.page.user, device).await? else {
        return Ok(None);
    };
    // The first push goes out even if the app has the page: it may be in the background, or on another phone. On iOS
    // the repeats are the alarm.
    let is_sent_anyway = job.handovers == 0 || matches!(to.target, PushTarget::Ios { .. });
    if !(call.is_needed() || (call.is_sounding && is_sent_anyway)) {
        return Ok(None);
    }
    let page = &call.page;
    let words = wording(
        Language::of(&to.language),
        page,
        &call.search,
        call.is_withdrawal,
    );
    let expires_at = if call.is_withdrawal {
        now() + PAGE_LIFETIME
    } else {
        page.expires_at
    };
    Ok(Some(push(
        delivery,
        to,
        (page.id, page.round),
        expires_at,
        words,
    )))
}

/// How a page stands when one of its deliveries has its turn.
struct Current {
    search: Search,
    page: Page,
    recipient: Presence,
    is_withdrawal: bool,
    is_sounding: bool,
}

impl Current {
    /// None if the search is erased, a later round has replaced this one, or the recipient must get nothing.
    async fn read(conn: &mut Conn, delivery: &Delivery) -> Result<Option<Self>> {
        let found = search_and_page(conn, delivery).await?;
        let Some((search, page)) = found.filter(|(_, page)| page.round == delivery.round) else {
            return Ok(None);
        };
        let Some(recipient) = reachable(conn, page.user).await? else {
            return Ok(None);
        };
        Ok(Some(Self {
            is_withdrawal: delivery.purpose == Purpose::Withdrawal,
            is_sounding: is_sounding(&page, &search, delivery.round),
            search,
            page,
            recipient,
        }))
    }

    /// Whether the recipient has yet to hear of it. A phone's receipt ends that for a page.
    fn is_needed(&self) -> bool {
        self.is_withdrawal || (self.is_sounding && self.page.state == PageState::Sent)
    }
}

/// The e-mail that tells an operations centre who has been called.
pub async fn list_email(
    config: &Config,
    conn: &mut Conn,
    delivery: &Delivery,
    to: String,
) -> Result<Option<Outgoing>> {
    let Some(search) = delivery.search else {
        return Ok(None);
    };
    let Some(search) = searches::db::rows::get(conn, search).await? else {
        return Ok(None);
    };
    let (subject, body) = list(config, conn, &search).await?;
    Ok(Some(Outgoing::Text {
        id: delivery.id,
        to,
        subject,
        body,
    }))
}

/// The push of a test page.
pub async fn test_push(
    conn: &mut Conn,
    delivery: &Delivery,
    device: DeviceId,
    page: PageId,
) -> Result<Option<Outgoing>> {
    let targets = push_targets::all(conn).await?;
    let Some(to) = targets
        .into_iter()
        .find(|registered| registered.device == device)
    else {
        return Ok(None);
    };
    let language = Language::of(&to.language);
    let words = (
        text!(language, "test-page"),
        text!(language, "test-page-body"),
    );
    Ok(Some(push(
        delivery,
        to,
        (page, 1),
        now() + TEST_LIFETIME,
        words,
    )))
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
async fn list(config: &Config, conn: &mut Conn, search: &Search) -> Result<(String, String)> {
    let language = config.language;
    let details = &search.details;
    let local = |at: Timestamp| {
        let time = at.local(&config.time_zone.0);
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
            .filter(|dog| dog.may_search_on(config.today()));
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
