//! Scheduling the pushes, SMS and e-mails that a page or a warning causes.
//!
//! Each is a row that commits with its cause, and [`super::worker`] sends it.

use std::collections::HashMap;

use stopa_domain::{
    Channel, DeliveryState, DeviceId, PageId, Purpose, SearchId, SearchKind, UserId,
};
use stopa_protocol::{Delivery, Message, Page, Search, TEST_PAGE_DELAY};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::Result;
use crate::base::events::publish;
use crate::base::random::new_id;
use crate::delivery::address::DeliveryAddress;
use crate::delivery::db::jobs::Job;
use crate::delivery::db::push_targets::RegisteredTarget;
use crate::delivery::db::{jobs, push_targets};
use crate::delivery::{DeliveriesState, night};
use crate::searches::db::pages;

/// Schedules a push at once and an SMS later for each page. If someone is called for the first
/// time, and the search is no test, each operations centre gets the list by e-mail.
pub async fn of_pages(
    state: &DeliveriesState,
    tx: &mut Tx,
    search: &Search,
    pages: &[Page],
) -> Result<()> {
    let by_user: HashMap<_, _> = pages.iter().map(|page| (page.user, page)).collect();
    let users: Vec<_> = by_user.keys().copied().collect();
    let mut jobs = Vec::new();
    for to in push_targets::of_users(tx, &users).await? {
        if let Some(page) = by_user.get(&to.user) {
            jobs.push(push_job(Purpose::Page, page, &to));
        }
    }

    let config = &state.base.config;
    let usual = now() + config.paging.sms_after_s.0;
    for page in pages {
        let due_at = match page.needed_at {
            Some(hour) => night::sms_time(usual, hour, &config.time_zone.0),
            None => usual,
        };
        jobs.push(Job {
            due_at: Some(due_at),
            ..sms_job(Purpose::Page, page)
        });
    }

    let has_new_recipient = pages.iter().any(|page| page.round == 1);
    if search.details.kind != SearchKind::Test
        && has_new_recipient
        && let Some(email) = &state.base.config.email
    {
        for centre in &email.to {
            let address = DeliveryAddress::Email(centre.clone());
            jobs.push(new_job(
                Channel::Email,
                Purpose::List,
                Some(search.id),
                None,
                &address,
            ));
        }
    }
    Ok(jobs::save(tx, &jobs).await?)
}

/// Schedules word to a phone that may be ringing, or on its way, that its page no longer holds.
/// `page` is the page as it stood until now.
pub async fn of_withdrawal(tx: &mut Tx, page: &Page) -> Result<()> {
    if !(page.state.awaits_answer() || page.state.has_joined()) || page.has_expired(now()) {
        return Ok(());
    }
    let targets = push_targets::of(tx, page.user).await?;
    let mut jobs: Vec<_> = targets
        .iter()
        .map(|to| push_job(Purpose::Withdrawal, page, to))
        .collect();
    // Whoever has only had the SMS would otherwise never learn of it.
    let may_have_gone_out =
        |job: &Job| job.delivery.channel == Channel::Sms && job.handovers + job.failures > 0;
    if page.state.awaits_answer()
        && jobs::of_page(tx, page.id)
            .await?
            .iter()
            .any(may_have_gone_out)
    {
        jobs.push(sms_job(Purpose::Withdrawal, page));
    }
    Ok(jobs::save(tx, &jobs).await?)
}

/// Schedules a push to every other team in the search: for a danger at once, and for an SOS when
/// its time to be answered is up. Any other message causes none.
pub async fn of_warning(tx: &mut Tx, search: SearchId, message: &Message) -> Result<()> {
    let Some(due_at) = message.escalates_at.or(message.is_radio_danger().then(now)) else {
        return Ok(());
    };
    let others = pages::of_search(tx, search).await?.into_iter();
    let others = others.filter(|page| page.user != message.from.id && page.state.has_joined());
    let others: HashMap<_, _> = others.map(|page| (page.user, page)).collect();
    let users: Vec<_> = others.keys().copied().collect();

    let mut jobs = Vec::new();
    for to in push_targets::of_users(tx, &users).await? {
        let address = DeliveryAddress::Warning {
            device: to.device,
            message: message.id,
        };
        let push = new_job(
            to.target.channel(),
            Purpose::Warning,
            Some(search),
            others.get(&to.user),
            &address,
        );
        jobs.push(Job {
            due_at: Some(due_at),
            ..push
        });
    }
    Ok(jobs::save(tx, &jobs).await?)
}

/// Sends a test page to one phone: an event at once, and a push a little later.
pub async fn of_test(tx: &mut Tx, user: UserId, device: DeviceId, page: PageId) -> Result<()> {
    publish::test_page(tx, user, page);

    let targets = push_targets::of(tx, user).await?;
    let Some(to) = targets.iter().find(|to| to.device == device) else {
        return Ok(());
    };
    let address = DeliveryAddress::Test { device, page };
    let mut push = new_job(to.target.channel(), Purpose::Test, None, None, &address);
    push.due_at = Some(now() + TEST_PAGE_DELAY);
    Ok(jobs::save(tx, &[push]).await?)
}

/// Returns the job that pushes a page or its withdrawal to one phone.
fn push_job(purpose: Purpose, page: &Page, to: &RegisteredTarget) -> Job {
    new_job(
        to.target.channel(),
        purpose,
        Some(page.search),
        Some(page),
        &DeliveryAddress::Device(to.device),
    )
}

/// Returns the job that sends a page or its withdrawal by SMS.
fn sms_job(purpose: Purpose, page: &Page) -> Job {
    new_job(
        Channel::Sms,
        purpose,
        Some(page.search),
        Some(page),
        &DeliveryAddress::RecipientsNumber,
    )
}

/// Returns a job that is due at once.
fn new_job(
    channel: Channel,
    purpose: Purpose,
    search: Option<SearchId>,
    page: Option<&Page>,
    address: &DeliveryAddress,
) -> Job {
    let created_at = now();
    let delivery = Delivery {
        id: new_id(),
        channel,
        purpose,
        search,
        page: page.map(|page| page.id),
        round: page.map_or(0, |page| page.round),
        address: address.to_string(),
        state: DeliveryState::Waiting,
        changed_at: created_at,
        cause: String::new(),
    };
    Job {
        delivery,
        due_at: Some(created_at),
        handovers: 0,
        failures: 0,
    }
}
