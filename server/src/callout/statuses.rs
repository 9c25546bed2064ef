//! Statuses and latest positions, and who may see them.

use std::collections::HashMap;

use stopa_domain::{DeviceId, Participant, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{Account, Event, Happening, Page, Presence, Teammate};

use crate::accounts::db::{presence, trackers};
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::Result;
use crate::base::events::publish;
use crate::searches::db::pages;
use crate::searches::log;

/// Call [`announce`] before the commit.
pub async fn set_status(
    tx: &mut Tx,
    user: UserId,
    status: Status,
    until: Option<Timestamp>,
    set_by: Option<DeviceId>,
) -> Result<()> {
    if presence::status(tx, user).await?.0 != status {
        for page in pages::of_user(tx, user, None)
            .await?
            .into_iter()
            .filter(|page| page.state.has_joined())
        {
            log::note(tx, page.search, user, Happening::Status { status }).await?;
        }
    }
    let until = until.filter(|_| !status.is_available());
    presence::set_status(tx, user, status, until, set_by).await?;
    if !status.is_available() {
        presence::forget_fix(tx, user).await?;
    }
    publish::own_status(tx, user, status, until, set_by);
    Ok(())
}

/// Tells the commanders, and the teams of the user's searches, how things stand with the user.
pub async fn announce(tx: &mut Tx, user: UserId) -> Result<()> {
    announce_all(tx, &[user], |tx, team| {
        publish::event(tx, Event::Teammate(team))
    })
    .await
}

async fn announce_all(
    tx: &mut Tx,
    users: &[UserId],
    tell_teams: fn(&mut Tx, Teammate),
) -> Result<()> {
    let pages = pages::of_users(tx, users).await?;
    for presence in presence::of_users(tx, users).await? {
        for page in pages
            .iter()
            .filter(|page| page.user == presence.user && page.state.has_joined())
        {
            tell_teams(tx, teammate(page, presence.clone()));
        }
        publish::event(tx, Event::Presence(presence));
    }
    Ok(())
}

/// Commits `tx`, with the news that these users' phones have been heard from, and of where they are.
pub async fn note_contact(mut tx: Tx, users: &[UserId]) -> Result<()> {
    presence::set_last_contact(&mut tx, users, now()).await?;
    announce_all(&mut tx, users, publish::position).await?;
    Ok(tx.commit().await?)
}

/// Other teams see a position only if it was taken in their search. One from standby is usually a home.
pub fn teammate(page: &Page, presence: Presence) -> Teammate {
    let is_shared = page.state.has_joined() && presence.status.is_deployed();
    // Field by field, so that a new one does not compile until someone has decided whether teams may see it.
    let shown = Presence {
        user: presence.user,
        name: presence.name,
        phone: presence.phone,
        kind: presence.kind,
        status: presence.status,
        last_fix: presence
            .last_fix
            .filter(|fix| is_shared && fix.at >= page.sent_at),
        last_contact: presence.last_contact,
        call_sign: presence.call_sign,
    };
    Teammate {
        search: page.search,
        presence: shown,
        has_left: !page.state.has_joined(),
    }
}

pub async fn is_in_a_search(conn: &mut Conn, user: UserId) -> Result<bool> {
    Ok(pages::of_user(conn, user, None)
        .await?
        .iter()
        .any(|page| page.state.has_joined()))
}

/// Call it when the user has joined or left a search. A member's phone sees to its own status.
pub async fn follow_searches(tx: &mut Tx, user: UserId) -> Result<()> {
    let Presence {
        kind, call_sign, ..
    } = presence::of(tx, user).await?;
    if (kind == Participant::Guest || !call_sign.is_empty()) && !is_in_a_search(tx, user).await? {
        presence::set_terminal(tx, user, None).await?;
        if kind == Participant::Guest {
            set_status(tx, user, Status::Unavailable, None, None).await?;
        }
        announce(tx, user).await?;
    }
    settle_tracker_status(tx, user).await
}

/// A vehicle searches no ground by driving past it.
pub fn tracker_status_in_search(kind: Participant) -> Status {
    if kind == Participant::Vehicle {
        Status::OnDuty
    } else {
        Status::InAction
    }
}

/// A tracker has no screen to choose a status on, so its status follows its searches. Anyone else is left alone.
pub async fn settle_tracker_status(tx: &mut Tx, user: UserId) -> Result<()> {
    let Some(kind) = trackers::kind(tx, user).await? else {
        return Ok(());
    };
    let is_in_search = is_in_a_search(tx, user).await?;
    set_status(
        tx,
        user,
        if is_in_search {
            tracker_status_in_search(kind)
        } else {
            Status::Standby
        },
        None,
        None,
    )
    .await?;
    announce(tx, user).await
}

/// The teams of a search, as they see each other.
pub async fn teammates(conn: &mut Conn, search: SearchId) -> Result<Vec<Teammate>> {
    let joined = pages::of_search(conn, search)
        .await?
        .into_iter()
        .filter(|page| page.state.has_joined());
    let joined: HashMap<UserId, _> = joined.map(|page| (page.user, page)).collect();
    let everyone = presence::of_users(conn, &joined.keys().copied().collect::<Vec<_>>()).await?;
    Ok(everyone
        .into_iter()
        .filter_map(|presence| Some(teammate(joined.get(&presence.user)?, presence)))
        .collect())
}

/// Takes the status that a phone's owner has chosen.
pub async fn take_from_phone(
    tx: &mut Tx,
    account: &Account,
    device: DeviceId,
    status: Status,
    until: Option<Timestamp>,
) -> Result<()> {
    // Outside their search, nothing is known of guests.
    if account.kind == Participant::Guest && !is_in_a_search(tx, account.id).await? {
        return Ok(());
    }
    set_status(tx, account.id, status, until, Some(device)).await?;
    announce(tx, account.id).await
}
