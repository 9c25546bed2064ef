//! What a page or a warning causes to be sent beside its event, as rows that commit with it. `couriers` sends them.

use std::collections::{BTreeMap, HashMap};

use stopa_domain::{
    Channel, DeliveryId, DeliveryState, DeviceId, PageId, PageReport, Purpose, SearchId,
    SearchKind, UserId,
};
use stopa_protocol::{Channels, Delivery, Message, Page, PushAdvice, Search, TEST_PAGE_DELAY};

use super::{letters, paging, presence, publish, searches};
use crate::app::{App, new_id, now};
use crate::db::deliveries::{self, Job};
use crate::db::push_targets::{self, Registered};
use crate::db::{Tx, pages};
use crate::error::{Result, not_found};

pub fn channels(app: &App) -> Channels {
    let set_up = Channel::ALL
        .iter()
        .copied()
        .filter(|&channel| app.carriers.is_set_up(channel))
        .collect();
    Channels {
        set_up,
        phone_after_s: app.config.paging.phone_after_s.0.as_secs() as u32,
    }
}

/// For each channel that has deliveries due, how long the oldest has waited for its turn.
pub async fn oldest_due_s(app: &App) -> Result<BTreeMap<Channel, u32>> {
    let conn = &mut *app.db.read_urgent().await?;
    let mut ages = BTreeMap::new();
    for &channel in Channel::ALL {
        if let Some(due_at) = deliveries::next_due(conn, channel)
            .await?
            .filter(|&due_at| due_at <= now())
        {
            ages.insert(
                channel,
                now().since(due_at).as_secs().try_into().unwrap_or(u32::MAX),
            );
        }
    }
    Ok(ages)
}

fn job(
    channel: Channel,
    purpose: Purpose,
    search: Option<SearchId>,
    page: Option<&Page>,
    address: String,
) -> Job {
    let (page, round, changed_at) = (
        page.map(|page| page.id),
        page.map_or(0, |page| page.round),
        now(),
    );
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
        to.device.to_string(),
    )
}

fn sms(purpose: Purpose, page: &Page) -> Job {
    job(
        Channel::Sms,
        purpose,
        Some(page.search),
        Some(page),
        String::new(),
    )
}

/// A push at once, an SMS later, and the list for the operations centres.
pub(super) async fn of_pages(
    app: &App,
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
    let due_at = Some(now() + app.config.paging.sms_after_s.0);
    jobs.extend(pages.iter().map(|page| Job {
        due_at,
        ..sms(Purpose::Page, page)
    }));
    if search.details.kind != SearchKind::Test && pages.iter().any(|page| page.round == 1) {
        let centres = app.config.email.iter().flat_map(|email| &email.to);
        jobs.extend(centres.map(|address| {
            job(
                Channel::Email,
                Purpose::List,
                Some(search.id),
                None,
                address.clone(),
            )
        }));
    }
    Ok(deliveries::save(tx, &jobs).await?)
}

/// Tells a phone that may be ringing or on its way that `page`, as it stood until now, no longer holds.
pub(super) async fn of_withdrawal(tx: &mut Tx, page: &Page) -> Result<()> {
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
        && deliveries::of_page(tx, page.id)
            .await?
            .iter()
            .any(may_have_gone_out)
    {
        jobs.push(sms(Purpose::Withdrawal, page));
    }
    Ok(deliveries::save(tx, &jobs).await?)
}

/// A push to every other team: for a danger at once, and for an SOS when its time is up.
pub(super) async fn of_warning(tx: &mut Tx, search: SearchId, message: &Message) -> Result<()> {
    let Some(due_at) = message.escalates_at.or(message.is_danger().then(now)) else {
        return Ok(());
    };
    let others = pages::of_search(tx, search).await?.into_iter();
    let others = others.filter(|page| page.user != message.from.id && page.state.has_joined());
    let others: HashMap<_, _> = others.map(|page| (page.user, page)).collect();
    let mut jobs = Vec::new();
    for to in push_targets::of_users(tx, &others.keys().copied().collect::<Vec<_>>()).await? {
        let address = format!("{} {}", to.device, message.id);
        let push = job(
            to.target.channel(),
            Purpose::Warning,
            Some(search),
            others.get(&to.user),
            address,
        );
        jobs.push(Job {
            due_at: Some(due_at),
            ..push
        });
    }
    Ok(deliveries::save(tx, &jobs).await?)
}

/// A test has no page in the database, so its address names the device and the page.
pub(super) async fn of_test(
    tx: &mut Tx,
    user: UserId,
    device: DeviceId,
    page: PageId,
) -> Result<()> {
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
            format!("{device} {page}"),
        )
    });
    Ok(deliveries::save(
        tx,
        push.map(|push| Job {
            due_at: Some(now() + TEST_PAGE_DELAY),
            ..push
        })
        .as_slice(),
    )
    .await?)
}

/// A phone says that a push has come, from a part of the app that cannot use the outbox.
pub async fn take_receipt(app: &App, id: DeliveryId) -> Result<PushAdvice> {
    let mut tx = app.db.write().await?;
    let is_push = |delivery: &Delivery| matches!(delivery.channel, Channel::Fcm | Channel::WebPush);
    let delivery = deliveries::get(&mut tx, id)
        .await?
        .map(|job| job.delivery)
        .filter(is_push);
    let (page, delivery) = delivery
        .and_then(|own| Some((own.page?, own)))
        .ok_or_else(|| not_found("push"))?;
    let page = pages::get(&mut tx, page)
        .await?
        .ok_or_else(|| not_found("page"))?;
    let search = searches::find(&mut tx, page.search).await?;
    let sounds = delivery.purpose == Purpose::Page
        && letters::is_sounding(&page, &search, delivery.round)
        && letters::reachable(&mut tx, page.user).await?.is_some();
    if sounds {
        let user = page.user;
        paging::apply_report(&mut tx, page, delivery.round, PageReport::Delivered).await?;
        presence::note_contact(tx, &[user]).await?;
    }
    Ok(PushAdvice { sounds })
}
