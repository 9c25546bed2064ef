//! Statuses and latest positions, and who may see them.

use stopa_domain::{DeviceId, Participant, Status, Timestamp, UserId};
use stopa_protocol::{Event, Happening, Page, Presence, Teammate};

use super::publish::{self, publish};
use crate::app::now;
use crate::db::{Conn, Tx, pages, presence};
use crate::error::Result;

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
            super::log::note(tx, page.search, user, Happening::Status { status }).await?;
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
    announce_all(tx, &[user], |tx, team| publish(tx, Event::Teammate(team))).await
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
        publish(tx, Event::Presence(presence));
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
        crate::db::radio::set_held(tx, user, None).await?;
        if kind == Participant::Guest {
            set_status(tx, user, Status::Unavailable, None, None).await?;
        }
        announce(tx, user).await?;
    }
    super::trackers::settle_status(tx, user).await
}
