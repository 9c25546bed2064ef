//! Logging in by a QR code: a member's own invitation, or a search's code for its guests.

use std::time::Duration;

use stopa_domain::{PageState, Participant, SearchId, Status, UserId};
use stopa_protocol::{ErrorCode, Invitation, Joining, Session};

use super::accounts::{digest, open_session};
use super::{LONGEST_LINE, paging, presence, searches, tidy};
use crate::app::{App, new_id, now, typable_secret};
use crate::db::{Tx, invitations, pages, secrets, users};
use crate::error::{Error, Result, not_found, refused};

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

fn link(app: &App, origin: &str, code: &str) -> String {
    let pin = app.identity.as_ref().and_then(|own| own.pin.as_ref());
    format!(
        "{origin}/app/#{code}{}",
        pin.map(|pin| format!("&pin={pin}")).unwrap_or_default()
    )
}

/// It replaces the member's earlier one.
pub async fn for_member(app: &App, origin: &str, user: UserId) -> Result<Invitation> {
    let mut tx = app.db.write().await?;
    let code = typable_secret()? + &typable_secret()?;
    users::active(&mut tx, user)
        .await?
        .filter(|account| account.kind == Participant::Member)
        .ok_or_else(|| not_found("person"))?;
    invitations::replace(&mut tx, user, &digest(&code), now() + LIFETIME).await?;
    tx.commit().await?;
    Ok(Invitation {
        link: link(app, origin, &format!("invite={code}")),
    })
}

pub(super) fn secret_name(search: SearchId) -> String {
    format!("guests:{search}")
}

/// The same each time, since it is printed, unless `is_to_renew`.
pub async fn for_guests(
    app: &App,
    origin: &str,
    search: SearchId,
    is_to_renew: bool,
) -> Result<Invitation> {
    let mut tx = app.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    if is_to_renew {
        secrets::forget(&mut tx, &secret_name(search)).await?;
    }
    let secret = secrets::keep(&mut tx, &secret_name(search), &typable_secret()?).await?;
    tx.commit().await?;
    Ok(Invitation {
        link: link(
            app,
            origin,
            &format!("guest={}.{secret}", search.to_string().replace('-', "")),
        ),
    })
}

pub async fn join(app: &App, joining: Joining) -> Result<Session> {
    let mut tx = app.db.write_urgent().await?;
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
        None => invitations::redeem(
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
    secrets::get(tx, &secret_name(search))
        .await?
        .filter(|own| digest(own) == digest(secret))
        .ok_or_else(bad_code)?;
    tidy(&mut name, "name", LONGEST_LINE)?;
    tidy(&mut phone, "phone number", LONGEST_LINE)?;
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
        presence::set_status(tx, user, Status::OnDuty, None, None).await?;
        paging::move_on(
            tx,
            paging::next_round(earlier, search, user, now()),
            PageState::Arrived,
        )
        .await?;
        presence::announce(tx, user).await?;
    }
    Ok(user)
}
