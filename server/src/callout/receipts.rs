//! Receipts for pushes, which come from a part of the app that cannot use the outbox.

use stopa_domain::{Channel, DeliveryId, PageReport, Purpose};
use stopa_protocol::{Delivery, PushAdvice};

use crate::base::error::{Result, not_found};
use crate::callout::{CalloutState, paging, statuses, templates};
use crate::delivery::compose;
use crate::delivery::db::jobs;
use crate::searches;
use crate::searches::db::pages;

/// Takes a phone's word that a push has come, and tells it whether to sound. Only a page that
/// should sound, or is for a later hour, is marked as delivered.
pub async fn take_receipt(state: &CalloutState, id: DeliveryId) -> Result<PushAdvice> {
    let mut tx = state.base.db.write().await?;
    let is_push = |delivery: &Delivery| matches!(delivery.channel, Channel::Fcm | Channel::WebPush);
    let delivery = jobs::get(&mut tx, id)
        .await?
        .map(|job| job.delivery)
        .filter(is_push);
    let delivery = delivery.ok_or_else(|| not_found("push"))?;
    let page = delivery.page.ok_or_else(|| not_found("push"))?;
    let page = pages::get(&mut tx, page)
        .await?
        .ok_or_else(|| not_found("page"))?;
    let search = searches::find(&mut tx, page.search).await?;

    let sounds = delivery.purpose == Purpose::Page
        && templates::is_sounding(&page, &search, delivery.round)
        && compose::presence_if_reachable(&mut tx, page.user)
            .await?
            .is_some();
    let is_notified = delivery.purpose == Purpose::Page && page.is_for_later() && search.is_open();
    if sounds || is_notified {
        let user = page.user;
        paging::apply_report(&mut tx, page, delivery.round, PageReport::Delivered).await?;
        // This commits.
        statuses::note_contact(tx, &[user]).await?;
    }
    Ok(PushAdvice { sounds })
}
