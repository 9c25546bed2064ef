//! Logging in by a QR code: a member's own invitation, or a search's code for its guests.

use std::time::Duration;

use stopa_domain::{PageState, Participant, SearchId, Status, UserId};
use stopa_protocol::{ErrorCode, Invitation, Joining, Session};

use crate::accounts::db::users;
use crate::accounts::devices::DeviceName;
use crate::accounts::sessions::open_session;
use crate::base::clock::now;
use crate::base::db::{Tx, settings};
use crate::base::error::{Error, Result, not_found, refused};
use crate::base::language::say;
use crate::base::random::{digest, new_id, typable_secret};
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::callout::{paging, statuses};
use crate::people::{PeopleState, db};
use crate::searches;
use crate::searches::db::pages;

/// How long a member's invitation waits to be used.
const INVITATION_LIFETIME: Duration = Duration::from_secs(7 * 24 * 3600);
/// How long the same phone may use a member's invitation again, in case it has lost the answer.
const REUSE_GRACE: Duration = Duration::from_secs(10 * 60);
/// How many teams a search may have before it admits no more guests, so that a code that has got
/// out cannot fill the database.
const MAX_TEAMS: usize = 2000;

/// Makes an invitation that logs one phone in as this member. It replaces their earlier one.
pub async fn for_member(state: &PeopleState, origin: &str, user: UserId) -> Result<Invitation> {
    let mut tx = state.base.db.write().await?;
    let code = typable_secret()? + &typable_secret()?;
    users::active(&mut tx, user)
        .await?
        .filter(|account| account.kind == Participant::Member)
        .ok_or_else(|| not_found("person"))?;
    db::replace_invitation(&mut tx, user, &digest(&code), now() + INVITATION_LIFETIME).await?;
    tx.commit().await?;
    Ok(Invitation {
        link: link(state, origin, &format!("invite={code}")),
    })
}

/// Returns the invitation for an open search's guests. It is the same each time, since it gets
/// printed, unless `renew` asks for a new one.
pub async fn for_guests(
    state: &PeopleState,
    origin: &str,
    search: SearchId,
    renew: bool,
) -> Result<Invitation> {
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    if renew {
        settings::delete(&mut tx, &secret_name(search)).await?;
    }
    let secret = settings::get_or_insert(&mut tx, &secret_name(search), &typable_secret()?).await?;
    tx.commit().await?;

    let compact_id = search.to_string().replace('-', "");
    Ok(Invitation {
        link: link(state, origin, &format!("guest={compact_id}.{secret}")),
    })
}

/// Logs a phone in by the code of a member's or a guest's invitation.
pub async fn join(
    state: &PeopleState,
    joining: Joining,
    device_name: DeviceName,
) -> Result<Session> {
    let mut tx = state.base.db.write_urgent().await?;
    let device = joining.device;
    let attempt = joining.attempt;
    let user = match joining.code.split_once('.') {
        // A guest's code is a search's id and its secret. A member's has no dot.
        Some((search, secret)) => {
            let search = search.parse().map_err(|_| bad_code())?;
            admit_guest(&mut tx, search, secret, joining.clone()).await?
        }
        None => {
            let code_hash = digest(&joining.code);
            let grace_ends = now() + REUSE_GRACE;
            let invited =
                db::redeem_invitation(&mut tx, &code_hash, device, now(), grace_ends).await?;
            invited.ok_or_else(bad_code)?
        }
    };

    let account = users::active(&mut tx, user).await?.ok_or_else(bad_code)?;
    let session = open_session(&mut tx, account, Some(device), attempt, device_name).await?;
    tx.commit().await?;
    Ok(session)
}

/// Checks a search's secret, and puts the phone's owner into the search as a guest who has arrived.
/// A phone that has been in it before is the same guest again.
async fn admit_guest(
    tx: &mut Tx,
    search: SearchId,
    secret: &str,
    joining: Joining,
) -> Result<UserId> {
    let Joining {
        device,
        mut name,
        mut phone,
        ..
    } = joining;
    let stored_secret = settings::get(tx, &secret_name(search)).await?;
    if stored_secret.is_none_or(|stored| digest(&stored) != digest(secret)) {
        return Err(bad_code());
    }
    sanitize(&mut name, "name", MAX_LINE_CHARS)?;
    sanitize(&mut phone, "phone number", MAX_LINE_CHARS)?;
    if !searches::find(tx, search).await?.is_open() {
        return Err(bad_code());
    }
    if name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "a guest needs a name"));
    }
    if pages::count(tx, search).await? >= MAX_TEAMS {
        return Err(refused(
            ErrorCode::TooMany,
            say!("refusal-too-many-guests", count = MAX_TEAMS),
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
        let page = paging::next_round(earlier, search, user, now());
        paging::set_state(tx, page, PageState::Arrived).await?;
        statuses::announce(tx, user).await?;
    }
    Ok(user)
}

/// Returns the name under which the table `settings` holds the secret for a search's guests.
pub fn secret_name(search: SearchId) -> String {
    format!("guests:{search}")
}

/// Returns the address of the app with `code` in its fragment, and the pin of the server's
/// certificate if that has one.
fn link(state: &PeopleState, origin: &str, code: &str) -> String {
    let identity = state.base.identity.as_ref();
    match identity.and_then(|identity| identity.pin.as_ref()) {
        Some(pin) => format!("{origin}/app/#{code}&pin={pin}"),
        None => format!("{origin}/app/#{code}"),
    }
}

/// Returns the refusal for any code that opens nothing.
fn bad_code() -> Error {
    refused(
        ErrorCode::BadInvitation,
        "this invitation is not valid, has been used, or is over",
    )
}
