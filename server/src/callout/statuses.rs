//! Changing users' statuses, and telling those who may see them and their last positions.

use std::collections::HashMap;

use stopa_domain::{DeviceId, Participant, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{Account, Event, Happening, Page, Presence, Teammate};

use crate::accounts::db::{presence, trackers};
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::Result;
use crate::base::events::publish;
use crate::searches;
use crate::searches::db::pages;
use crate::searches::{log, standing};

/// Stores the status that a phone's owner has chosen, and tells those who may see it.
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
    if status.is_deployed() {
        for page in standing::joined_pages(tx, account.id).await? {
            if let Some(suspended_at) = searches::find(tx, page.search).await?.suspended_at() {
                pages::note_back_on_duty(tx, page.id, suspended_at, now()).await?;
            }
        }
    }
    set_status(tx, account.id, status, until, Some(device)).await?;
    announce(tx, account.id).await
}

/// Stores a user's status, tells their phones, and logs a change in each search that they have
/// joined. An unavailable user's position is deleted.
///
/// Call [`announce`] before the commit, to tell everyone else.
pub async fn set_status(
    tx: &mut Tx,
    user: UserId,
    status: Status,
    until: Option<Timestamp>,
    set_by: Option<DeviceId>,
) -> Result<()> {
    if presence::status(tx, user).await?.status != status {
        for page in standing::joined_pages(tx, user).await? {
            log::note(tx, page.search, user, Happening::Status { status }).await?;
        }
    }

    let until = until.filter(|_| !status.is_available());
    presence::set_status(tx, user, status, until, set_by).await?;
    if status == Status::InAction {
        presence::set_in_action_now(tx, user).await?;
    }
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

/// Does the work of [`announce`] for several users. `tell_teams` publishes the event for each of
/// their searches.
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

/// Commits `tx` with the news that these users' phones have been heard from, and of where they are.
pub async fn note_contact(mut tx: Tx, users: &[UserId]) -> Result<()> {
    presence::set_last_contact(&mut tx, users, now()).await?;
    announce_all(&mut tx, users, publish::position).await?;
    Ok(tx.commit().await?)
}

/// Returns the teams of a search, as they see each other.
pub async fn teammates(conn: &mut Conn, search: SearchId) -> Result<Vec<Teammate>> {
    let joined = pages::of_search(conn, search)
        .await?
        .into_iter()
        .filter(|page| page.state.has_joined());
    let joined: HashMap<UserId, _> = joined.map(|page| (page.user, page)).collect();
    let users: Vec<_> = joined.keys().copied().collect();
    let everyone = presence::of_users(conn, &users).await?;
    Ok(everyone
        .into_iter()
        .filter_map(|presence| Some(teammate(joined.get(&presence.user)?, presence)))
        .collect())
}

/// Returns a user as the other teams in the page's search see them. They see a position only if it
/// was taken in their search, since one from standby is usually a home. So is one of someone who is
/// wanted only later, whose released app has gone on duty at once.
pub fn teammate(page: &Page, presence: Presence) -> Teammate {
    let may_be_at_home = page.is_yet_to_come(now()) && presence.status != Status::InAction;
    let is_shared = page.state.has_joined() && presence.status.is_deployed() && !may_be_at_home;
    // Field by field, so that a new one does not compile until someone has decided whether teams
    // may see it.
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
        battery: None,
    };
    Teammate {
        search: page.search,
        presence: shown,
        has_left: !page.state.has_joined(),
    }
}

/// Returns whether the user has joined any open search.
pub async fn is_in_a_search(conn: &mut Conn, user: UserId) -> Result<bool> {
    Ok(!standing::joined_pages(conn, user).await?.is_empty())
}

/// Brings a user up to date after they have joined or left a search.
///
/// Someone who is now in no search loses their radio terminal, and a guest becomes unavailable too.
/// A tracker's status is set anew. A member's phone sees to its own status.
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

/// Sets a tracker's status by whether it is in a running search, since it has no screen to choose
/// one on. Anyone else is left alone.
pub async fn settle_tracker_status(tx: &mut Tx, user: UserId) -> Result<()> {
    let Some(kind) = trackers::kind(tx, user).await? else {
        return Ok(());
    };
    let status = if standing::is_in_a_running_search(tx, user).await? {
        tracker_status_in_search(kind)
    } else {
        Status::Standby
    };
    set_status(tx, user, status, None, None).await?;
    announce(tx, user).await
}

/// Returns the status of a tracker that is in a search. A vehicle is only on duty, since it
/// searches no ground by driving past it.
pub fn tracker_status_in_search(kind: Participant) -> Status {
    if kind == Participant::Vehicle {
        Status::OnDuty
    } else {
        Status::InAction
    }
}
