//! What a page or a warning causes to be sent beside its event, as rows that commit with it. `couriers` sends them.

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
use crate::delivery::DeliveriesState;
use crate::delivery::address::Address;
use crate::delivery::db::jobs::Job;
use crate::delivery::db::push_targets::Registered;
use crate::delivery::db::{jobs, push_targets};
use crate::searches::db::pages;

fn job(
    channel: Channel,
    purpose: Purpose,
    search: Option<SearchId>,
    page: Option<&Page>,
    address: &Address,
) -> Job {
    let round = page.map_or(0, |page| page.round);
    let page = page.map(|page| page.id);
    let changed_at = now();
    let address = address.to_string();
    let state = DeliveryState::Waiting;
    let cause = String::new();
    let delivery = Delivery {
        id: new_id(),
        channel,
        purpose,
        search,
        page,
        round,
        address,
        state,
        changed_at,
        cause,
    };
    Job {
        delivery,
        due_at: Some(changed_at),
        handovers: 0,
        failures: 0,
    }
}

fn push(purpose: Purpose, page: &Page, to: &Registered) -> Job {
    job(
        to.target.channel(),
        purpose,
        Some(page.search),
        Some(page),
        &Address::Device(to.device),
    )
}

fn sms(purpose: Purpose, page: &Page) -> Job {
    job(
        Channel::Sms,
        purpose,
        Some(page.search),
        Some(page),
        &Address::RecipientsNumber,
    )
}

/// A push at once, an SMS later, and the list for the operations centres.
pub async fn of_pages(
    state: &DeliveriesState,
    tx: &mut Tx,
    search: &Search,
    pages: &[Page],
) -> Result<()> {
    let by_user: HashMap<_, _> = pages.iter().map(|page| (page.user, page)).collect();
    let targets = push_targets::of_users(tx, &by_user.keys().copied().collect::<Vec<_>>()).await?;
    let mut jobs: Vec<_> = targets
        .iter()
        .filter_map(|to| Some(push(Purpose::Page, by_user.get(&to.user)?, to)))
        .collect();
    let due_at = Some(now() + state.base.config.paging.sms_after_s.0);
    jobs.extend(pages.iter().map(|page| Job {
        due_at,
        ..sms(Purpose::Page, page)
    }));
    if search.details.kind != SearchKind::Test && pages.iter().any(|page| page.round == 1) {
        let centres = state.base.config.email.iter().flat_map(|email| &email.to);
        jobs.extend(centres.map(|address| {
            job(
                Channel::Email,
                Purpose::List,
                Some(search.id),
                None,
                &Address::Email(address.clone()),
            )
        }));
    }
    Ok(jobs::save(tx, &jobs).await?)
}

/// Tells a phone that may be ringing or on its way that `page`, as it stood until now, no longer holds.
pub async fn of_withdrawal(tx: &mut Tx, page: &Page) -> Result<()> {
    if !(page.state.awaits_answer() || page.state.has_joined()) || page.has_expired(now()) {
        return Ok(());
    }
    let mut jobs: Vec<_> = push_targets::of(tx, page.user)
        .await?
        .iter()
        .map(|to| push(Purpose::Withdrawal, page, to))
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
        jobs.push(sms(Purpose::Withdrawal, page));
    }
    Ok(jobs::save(tx, &jobs).await?)
}

/// A push to every other team: for a danger at once, and for an SOS when its time is up.
pub async fn of_warning(tx: &mut Tx, search: SearchId, message: &Message) -> Result<()> {
    let Some(due_at) = message.escalates_at.or(message.is_danger().then(now)) else {
        return Ok(());
    };
    let others = pages::of_search(tx, search).await?.into_iter();
    let others = others.filter(|page| page.user != message.from.id && page.state.has_joined());
    let others: HashMap<_, _> = others.map(|page| (page.user, page)).collect();
    let mut jobs = Vec::new();
    for to in push_targets::of_users(tx, &others.keys().copied().collect::<Vec<_>>()).await? {
        let address = Address::Warning {
            device: to.device,
            message: message.id,
        };
        let push = job(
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

/// A test page for one phone: an event at once, and a push a little later.
pub async fn of_test(tx: &mut Tx, user: UserId, device: DeviceId, page: PageId) -> Result<()> {
    publish::test_page(tx, user, page);
    let own = push_targets::of(tx, user)
        .await?
        .into_iter()
        .find(|own| own.device == device);
    let push = own.map(|to| {
        job(
            to.target.channel(),
            Purpose::Test,
            None,
            None,
            &Address::Test { device, page },
        )
    });
    Ok(jobs::save(
        tx,
        push.map(|push| Job {
            due_at: Some(now() + TEST_PAGE_DELAY),
            ..push
        })
        .as_slice(),
    )
    .await?)
}
