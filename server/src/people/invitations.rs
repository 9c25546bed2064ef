//! Logging in by a QR code: a member's own invitation, or a search's code for its guests.

use std::time::Duration;

use stopa_domain::{PageState, Participant, SearchId, Status, UserId};
use stopa_protocol::{ErrorCode, Invitation, Joining, Session};

use crate::accounts::db::users;
use crate::accounts::sessions::open_session;
use crate::base::clock::now;
use crate::base::db::{Tx, settings};
use crate::base::error::{Error, Result, not_found, refused};
use crate::base::random::{digest, new_id, typable_secret};
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::callout::{paging, statuses};
use crate::people::{PeopleState, db};
use crate::searches;
use crate::searches::db::pages;

const LIFETIME: Duration = Duration::from_secs(7 * 24 * 3600);
/// For a phone that has lost the answer.
const GRACE: Duration = Duration::from_secs(10 * 60);
/// Of teams in one search, so that a code that has got out cannot fill the database.
const MOST_TEAMS: usize = 2000;

fn bad_code() -> Error {
    refused(
        ErrorCode::BadInvitation,
        "this invitation is not valid, has been used, or is over",
    )
}

fn link(state: &PeopleState, origin: &str, code: &str) -> String {
    let pin = state
        .base
        .identity
        .as_ref()
        .and_then(|own| own.pin.as_ref());
    format!(
        "{origin}/app/#{code}{}",
        pin.map(|pin| format!("&pin={pin}")).unwrap_or_default()
    )
}

/// It replaces the member's earlier one.
pub async fn for_member(state: &PeopleState, origin: &str, user: UserId) -> Result<Invitation> {
    let mut tx = state.base.db.write().await?;
    let code = typable_secret()? + &typable_secret()?;
    users::active(&mut tx, user)
        .await?
        .filter(|account| account.kind == Participant::Member)
        .ok_or_else(|| not_found("person"))?;
    db::replace(&mut tx, user, &digest(&code), now() + LIFETIME).await?;
    tx.commit().await?;
    Ok(Invitation {
        link: link(state, origin, &format!("invite={code}")),
    })
}

pub fn secret_name(search: SearchId) -> String {
    format!("guests:{search}")
}

/// The same each time, since it is printed, unless `is_to_renew`.
pub async fn for_guests(
    state: &PeopleState,
    origin: &str,
    search: SearchId,
    is_to_renew: bool,
) -> Result<Invitation> {
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    if is_to_renew {
        settings::delete(&mut tx, &secret_name(search)).await?;
    }
    let secret = settings::get_or_insert(&mut tx, &secret_name(search), &typable_secret()?).await?;
    tx.commit().await?;
    Ok(Invitation {
        link: link(
            state,
            origin,
            &format!("guest={}.{secret}", search.to_string().replace('-', "")),
        ),
    })
}

pub async fn join(state: &PeopleState, joining: Joining) -> Result<Session> {
    let mut tx = state.base.db.write_urgent().await?;
    let device = joining.device;
    let attempt = joining.attempt;
    let user = match joining.code.split_once('.') {
        Some((search, secret)) => {
            admit_guest(
                &mut tx,
                search.parse().map_err(|_| bad_code())?,
                secret,
                joining.clone(),
            )
            .await?
        }
        None => db::redeem(
            &mut tx,
            &digest(&joining.code),
            device,
            now(),
            now() + GRACE,
        )
        .await?
        .ok_or_else(bad_code)?,
    };
    let account = users::active(&mut tx, user).await?.ok_or_else(bad_code)?;
    let session = open_session(&mut tx, account, Some(device), attempt).await?;
    tx.commit().await?;
    Ok(session)
}

async fn admit_guest(
    tx: &mut Tx,
    search: SearchId,
    secret: &str,
    Joining {
        device,
        mut name,
        mut phone,
        ..
    }: Joining,
) -> Result<UserId> {
    settings::get(tx, &secret_name(search))
        .await?
        .filter(|own| digest(own) == digest(secret))
        .ok_or_else(bad_code)?;
    sanitize(&mut name, "name", MAX_LINE_CHARS)?;
    sanitize(&mut phone, "phone number", MAX_LINE_CHARS)?;
    if !searches::find(tx, search).await?.is_open() {
        return Err(bad_code());
    } else if name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "a guest needs a name"));
    } else if pages::count(tx, search).await? >= MOST_TEAMS {
        return Err(refused(
            ErrorCode::TooMany,
            format!("a search can have up to {MOST_TEAMS} teams"),
        ));
    }
    // No member's login has a space.
    let login = format!("{search} {device}");
    let known = users::holder_of_login(tx, &login).await?;
    let user = known.unwrap_or_else(new_id);
    if known.is_none() {
        users::insert_guest(tx, user, &login, &name, &phone).await?;
    }
    let earlier = pages::to_user(tx, search, user).await?;
    if !earlier.as_ref().is_some_and(|page| page.state.has_joined()) {
        statuses::set_status(tx, user, Status::OnDuty, None, None).await?;
        paging::set_state(
            tx,
            paging::next_round(earlier, search, user, now()),
            PageState::Arrived,
        )
        .await?;
        statuses::announce(tx, user).await?;
    }
    Ok(user)
}
