//! The first administrator's login, resetting a password, and ending sessions.

use stopa_domain::{PageState, Participant, Role, SessionId, Status, UserId};
use stopa_protocol::{Account, ErrorCode, Happening, PersonDetails, Session, Setup};

use crate::accounts::db::sessions::StoredSession;
use crate::accounts::db::{presence, users};
use crate::accounts::devices::DeviceName;
use crate::accounts::sessions::{Phones, open_session};
use crate::accounts::{login, passwords, sessions};
use crate::base::db::{Db, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::random::{digest, typable_secret};
use crate::callout::{paging, statuses};
use crate::people::{PeopleState, db, members};
use crate::searches::db::pages;
use crate::searches::{log, standing};

/// Creates the first administrator and logs them in. It needs the set-up secret, and works only
/// while there is no user.
pub async fn set_up(state: &PeopleState, setup: Setup, device_name: DeviceName) -> Result<Session> {
    let Setup {
        secret,
        name,
        login,
        password,
    } = setup;
    let used = || {
        refused(
            ErrorCode::SetupLinkUsed,
            "this set-up link is not valid, or has been used",
        )
    };
    if digest(&secret) != digest(&state.setup_secret) {
        return Err(used());
    }

    let hash = passwords::validate_and_hash(&state.accounts, password).await?;
    let details = PersonDetails {
        name,
        login,
        role: Role::Administrator,
        phone: String::new(),
        retired: false,
        dogs: Vec::new(),
        skills: Vec::new(),
    };

    let mut tx = state.base.db.write().await?;
    if users::any_exist(&mut tx).await? {
        return Err(used());
    }
    let person = members::insert(&mut tx, details, &hash).await?;
    let account = Account {
        id: person.id,
        name: person.details.name,
        role: Role::Administrator,
        kind: Participant::Member,
    };
    let session = open_session(&mut tx, account, None, None, device_name).await?;
    tx.commit().await?;
    Ok(session)
}

/// Gives a member a new random password, ends their sessions, and returns the password. It is for
/// the operator, when the last administrator has forgotten theirs.
pub async fn reset_password(db: &Db, login: &str) -> Result<String> {
    let password = typable_secret()?;
    let hash = passwords::hash(&password)?;
    let mut tx = db.write().await?;
    let found = users::credentials(&mut tx, &login::canonical_login(login)).await?;
    let (account, _) = found
        .filter(|(account, _)| account.kind == Participant::Member)
        .ok_or_else(|| not_found("login"))?;
    users::set_password(&mut tx, account.id, &hash).await?;
    end_sessions(&mut tx, account.id, None, |_| true).await?;
    tx.commit().await?;
    Ok(password)
}

/// Ends one of the user's sessions on behalf of `by`, and deletes any invitation that they have.
pub async fn revoke(
    state: &PeopleState,
    by: UserId,
    user: UserId,
    session: SessionId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    end_sessions(&mut tx, user, Some(by), |existing| existing.id == session).await?;
    db::delete_invitation(&mut tx, user).await?;
    Ok(tx.commit().await?)
}

/// Ends those of the user's sessions that `is_ending` picks. `by` is who ends them, and `None` for
/// the server's operator.
///
/// Once no phone is left, nobody would hear a page, so the user must not look available, paged or
/// on the way.
pub async fn end_sessions(
    tx: &mut Tx,
    user: UserId,
    by: Option<UserId>,
    is_ending: impl Fn(&StoredSession) -> bool,
) -> Result<()> {
    if sessions::end(tx, user, is_ending).await? == Phones::Unaffected {
        return Ok(());
    }

    let team = presence::of(tx, user).await?.label();
    for page in standing::joined_pages(tx, user).await? {
        let happening = if by == Some(user) {
            Happening::Status {
                status: Status::Unavailable,
            }
        } else {
            Happening::StoodDown { team: team.clone() }
        };
        log::note(tx, page.search, by, happening).await?;
    }
    for page in pages::of_user(tx, user, None).await? {
        if page.state.awaits_answer() || page.state.has_joined() {
            paging::set_state(tx, page, PageState::Cancelled).await?;
        }
    }
    // Only after the user has left their searches, whose logs would call this the user's own deed.
    statuses::set_status(tx, user, Status::Unavailable, None, None).await?;
    statuses::announce(tx, user).await
}
