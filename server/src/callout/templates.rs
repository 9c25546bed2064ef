//! The pushes, SMS and e-mails of a call-out: whether each is still needed when its turn comes, and
//! what it says.

use std::time::Duration;

use stopa_domain::{DeviceId, PAGE_LIFETIME, PageId, PageState, Participant, Purpose, Timestamp};
use stopa_geodata::spreadsheet::unaccented;
use stopa_protocol::{Delivery, Page, Presence, PushTarget, Search};
use stopa_texts::{Language, text};

use crate::accounts::db::{presence, users};
use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::callout::later;
use crate::delivery::channels::Outgoing;
use crate::delivery::compose::{
    presence_if_reachable, push, push_target, search_and_page, title_with_kind,
};
use crate::delivery::db::jobs::Job;
use crate::delivery::db::push_targets;
use crate::searches::db::{pages, rows};

/// How long the push of a test page may take to reach the phone.
const TEST_PUSH_LIFETIME: Duration = Duration::from_secs(60);

/// Returns whether this round of the page should be making a noise.
pub fn is_sounding(page: &Page, search: &Search, round: i64) -> bool {
    let is_unheeded = matches!(page.state, PageState::Sent | PageState::Delivered);
    search.is_open() && page.round == round && is_unheeded && now() < page.expires_at
}

/// Returns the SMS of a page or of its withdrawal, or `None` if it is no longer needed.
pub async fn sms(
    config: &Config,
    conn: &mut Conn,
    delivery: &Delivery,
) -> Result<Option<Outgoing>> {
    let Some(standing) = PageStanding::read(conn, delivery).await? else {
        return Ok(None);
    };
    if !standing.is_needed() {
        return Ok(None);
    }

    let language = config.language;
    let phone = standing.search.details.contact_phone.as_str();
    let contact = if phone.is_empty() || standing.is_withdrawal {
        String::new()
    } else {
        text!(language, "sms-contact", phone = phone)
    };
    let (title, body) = page_wording(config, language, &standing);
    // One accent would cut an SMS from 160 characters to 70.
    let body = unaccented(format!("Stopa: {title}. {body} {contact}").trim_end());
    Ok(Some(Outgoing::Text {
        id: delivery.id,
        to: standing.recipient.phone,
        subject: title,
        body,
    }))
}

/// Returns the push of a page or of its withdrawal for one of the recipient's phones, or `None` if
/// it is no longer needed.
pub async fn page_push(
    config: &Config,
    conn: &mut Conn,
    job: &Job,
    device: DeviceId,
) -> Result<Option<Outgoing>> {
    let delivery = &job.delivery;
    let Some(standing) = PageStanding::read(conn, delivery).await? else {
        return Ok(None);
    };
    let Some(to) = push_target(conn, delivery, standing.page.user, device).await? else {
        return Ok(None);
    };
    let page = &standing.page;
    let words = page_wording(config, Language::of(&to.language), &standing);
    if standing.is_for_later() {
        // Any version of the app shows a withdrawal with no alarm, and no page has a round 0 that
        // it could withdraw.
        let notification = Delivery {
            purpose: Purpose::Withdrawal,
            ..delivery.clone()
        };
        let push = push(
            &notification,
            to,
            (page.id, 0),
            page.answer_deadline(),
            words,
        );
        return Ok((standing.is_needed() && job.handovers == 0).then_some(push));
    }

    // The first push goes out even if the app has the page: it may be in the background, or on
    // another phone. On iOS the repeats are the alarm.
    let is_sent_anyway = job.handovers == 0 || matches!(to.target, PushTarget::Ios { .. });
    if !(standing.is_needed() || (standing.is_sounding && is_sent_anyway)) {
        return Ok(None);
    }

    let expires_at = if standing.is_withdrawal {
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

/// Returns the e-mail that tells an operations centre who has been called, or `None` once the
/// search has been erased.
pub async fn list_email(
    config: &Config,
    conn: &mut Conn,
    delivery: &Delivery,
    to: String,
) -> Result<Option<Outgoing>> {
    let Some(search) = delivery.search else {
        return Ok(None);
    };
    let Some(search) = rows::get(conn, search).await? else {
        return Ok(None);
    };
    let (subject, body) = list_wording(config, conn, &search).await?;
    Ok(Some(Outgoing::Text {
        id: delivery.id,
        to,
        subject,
        body,
    }))
}

/// Returns the push of a test page, or `None` if the phone no longer has a push target.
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
        now() + TEST_PUSH_LIFETIME,
        words,
    )))
}

/// How a page stands when one of its deliveries has its turn.
struct PageStanding {
    search: Search,
    page: Page,
    recipient: Presence,
    is_withdrawal: bool,
    is_sounding: bool,
}

impl PageStanding {
    /// Reads how the delivery's page stands. `None` if the search is erased, a later round has
    /// replaced this one, or the recipient must get nothing.
    async fn read(conn: &mut Conn, delivery: &Delivery) -> Result<Option<Self>> {
        let found = search_and_page(conn, delivery).await?;
        let Some((search, page)) = found.filter(|(_, page)| page.round == delivery.round) else {
            return Ok(None);
        };
        let Some(recipient) = presence_if_reachable(conn, page.user).await? else {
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

    /// Returns whether the delivery asks its recipient to come at a later hour.
    fn is_for_later(&self) -> bool {
        !self.is_withdrawal && self.page.is_for_later()
    }

    /// Returns whether the recipient has yet to hear of it. For a page that sounds, a phone's
    /// receipt ends that. One for a later hour may lie unnoticed, so only an answer does.
    fn is_needed(&self) -> bool {
        if self.is_for_later() {
            let is_unanswered = self.page.state.awaits_answer() && !self.page.has_expired(now());
            return self.search.is_open() && (is_unanswered || self.page.awaits_promise(now()));
        }
        self.is_withdrawal || (self.is_sounding && self.page.state == PageState::Sent)
    }
}

/// Returns the title and the body of a page or of its withdrawal. They say nothing about the
/// missing person, not even the search's name or the meeting point, which may be their home.
fn page_wording(config: &Config, language: Language, standing: &PageStanding) -> (String, String) {
    let PageStanding { page, search, .. } = standing;
    let is_withdrawal = standing.is_withdrawal;
    if let Some(hour) = page.needed_at.filter(|_| !is_withdrawal) {
        let time = later::in_words(config, language, hour);
        let title = text!(language, "push-later", time = time);
        let body = text!(language, "push-later-body");
        return (title_with_kind(language, search, title), body);
    }

    let title = match page.state {
        _ if !is_withdrawal => text!(language, "push-page"),
        PageState::Thanked => text!(language, "push-thanked"),
        PageState::Cancelled => text!(language, "push-cancelled"),
        _ => text!(language, "push-closed"),
    };
    let body = if is_withdrawal {
        text!(language, "push-withdrawn-body")
    } else {
        text!(language, "push-page-body")
    };
    (title_with_kind(language, search, title), body)
}

/// Returns the subject and the body of the e-mail to an operations centre. It lists every member
/// who has been called so far, so that the latest one is all that a centre needs.
async fn list_wording(
    config: &Config,
    conn: &mut Conn,
    search: &Search,
) -> Result<(String, String)> {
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
    let title = language.title(search, local);
    let subject = text!(language, "mail-subject", search = title);
    let subject = title_with_kind(language, search, subject);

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
    if contact != " " {
        lines.push(format!(
            "{}: {}",
            text!(language, "contact"),
            contact.trim()
        ));
    }
    lines.push(String::new());
    lines.push(text!(language, "mail-list", time = local(now())));

    let dogs = users::dogs(conn).await?;
    let everyone = presence::current(conn).await?;
    for page in pages::of_search(conn, search.id).await? {
        let Some(handler) = everyone
            .iter()
            .find(|presence| presence.user == page.user && presence.kind == Participant::Member)
        else {
            continue;
        };
        let handlers_dogs = dogs.get(&page.user).into_iter().flatten();
        let certified: Vec<_> = handlers_dogs
            .filter(|dog| dog.may_search_on(config.today()))
            .map(|dog| dog.name.as_str())
            .collect();
        let mut state = language.word("page", page.state);
        if let Some(hour) = page.needed_at {
            state = format!(
                "{state} ({})",
                text!(language, "push-later", time = local(hour))
            );
        }
        let parts = [
            handler.name.clone(),
            handler.phone.clone(),
            certified.join(", "),
            local(page.first_sent_at),
            state,
        ];
        lines.push(format!("- {}", parts.join("; ")));
    }
    Ok((subject, lines.join("\n") + "\n"))
}
