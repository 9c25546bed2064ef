//! What the features share for writing their messages.
//!
//! The text of a delivery is made only when its turn comes, by the feature that it is about.

use async_trait::async_trait;
use stopa_domain::{DeviceId, PageId, SearchKind, Timestamp, UserId};
use stopa_protocol::{Delivery, Page, Presence, Push, Search};
use stopa_texts::Language;

use crate::accounts::db::presence;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::delivery::channels::Outgoing;
use crate::delivery::db::jobs::Job;
use crate::delivery::db::push_targets;
use crate::delivery::db::push_targets::RegisteredTarget;
use crate::searches::db::{pages, rows};

/// Writes the message for a delivery.
///
/// The worker is handed this, since the features that know what to say come after `delivery`.
#[async_trait]
pub trait Templates: Send + Sync {
    /// Returns the message to send for `job` now, or `None` if it is no longer needed.
    async fn compose(&self, conn: &mut Conn, job: &Job) -> Result<Option<Outgoing>>;
}

/// Returns the search and the page that a delivery is about. `None` if it has no page, or the
/// search has been erased.
pub async fn search_and_page(
    conn: &mut Conn,
    delivery: &Delivery,
) -> Result<Option<(Search, Page)>> {
    let Some((search, page)) = delivery.search.zip(delivery.page) else {
        return Ok(None);
    };
    let search = rows::get(conn, search).await?;
    Ok(search.zip(pages::get(conn, page).await?))
}

/// Returns the push target of one of a user's phones, if it still has one on the delivery's
/// channel.
pub async fn push_target(
    conn: &mut Conn,
    delivery: &Delivery,
    user: UserId,
    device: DeviceId,
) -> Result<Option<RegisteredTarget>> {
    let targets = push_targets::of(conn, user).await?;
    let of_device = targets
        .into_iter()
        .find(|registered| registered.device == device);
    Ok(of_device.filter(|registered| registered.target.channel() == delivery.channel))
}

/// Returns the user's presence, or `None` if they are unavailable and so must get nothing. Logging
/// out of the last phone makes a handler unavailable too.
pub async fn presence_if_reachable(conn: &mut Conn, user: UserId) -> Result<Option<Presence>> {
    let presence = presence::of(conn, user).await?;
    Ok(presence.status.is_available().then_some(presence))
}

/// Puts together the push of a delivery, about one round of a page.
pub fn push(
    delivery: &Delivery,
    to: RegisteredTarget,
    (page, round): (PageId, i64),
    expires_at: Timestamp,
    (title, body): (String, String),
) -> Outgoing {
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
    Outgoing::Push {
        target: to.target,
        push,
    }
}

/// Returns the title with the search's kind in capitals before it, unless the search is real.
pub fn title_with_kind(language: Language, search: &Search, title: String) -> String {
    let kind = search.details.kind;
    if kind == SearchKind::Real {
        title
    } else {
        format!("{}: {title}", language.word("kind", kind).to_uppercase())
    }
}
