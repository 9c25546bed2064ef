use stopa_domain::{PageState, Participant, Role, Status, UserId};
use stopa_protocol::{Account, ErrorCode, PersonDetails, Session, Setup};

use crate::accounts;
use crate::accounts::db::users;
use crate::accounts::passwords::validate_and_hash;
use crate::accounts::sessions::{Phones, open_session};
use crate::accounts::{login, passwords};
use crate::base::db::{Db, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::random::{digest, typable_secret};
use crate::callout::{paging, statuses};
use crate::people::{PeopleState, db, members};
use crate::searches::db::pages;

/// For the operator, when the last administrator has forgotten theirs. Returns the new one.
pub async fn reset_password(db: &Db, login: &str) -> Result<String> {
    let password = typable_secret()?;
    let hash = passwords::hash(&password)?;
    let mut tx = db.write().await?;
    let found = users::credentials(&mut tx, &login::canonical_login(login)).await?;
    let (account, _) = found
        .filter(|(own, _)| own.kind == Participant::Member)
        .ok_or_else(|| not_found("login"))?;
    users::set_password(&mut tx, account.id, &hash).await?;
    end_sessions(&mut tx, account.id, |_| true).await?;
    Ok(tx.commit().await.map(|()| password)?)
}

pub async fn set_up(
    state: &PeopleState,
    Setup {
        secret,
        name,
        login,
        password,
    }: Setup,
) -> Result<Session> {
    let used = || {
        refused(
            ErrorCode::SetupLinkUsed,
            "this set-up link is not valid, or has been used",
        )
    };
    if digest(&secret) != digest(&state.setup_secret) {
        return Err(used());
    }
    let hash = validate_and_hash(&state.accounts, password).await?;
    let details = PersonDetails {
        name,
        login,
        role: Role::Administrator,
        phone: String::new(),
        retired: false,
        dogs: Vec::new(),
    };
    let mut tx = state.base.db.write().await?;
    if users::any_exist(&mut tx).await? {
        return Err(used());
    }
    let person = members::insert(&mut tx, details, &hash).await?;
    let session = open_session(
        &mut tx,
        Account {
            id: person.id,
            name: person.details.name,
            role: Role::Administrator,
            kind: Participant::Member,
        },
        None,
        None,
    )
    .await?;
    tx.commit().await?;
    Ok(session)
}

pub async fn revoke(
    state: &PeopleState,
    user: UserId,
    session: stopa_domain::SessionId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    end_sessions(&mut tx, user, |held| held.id == session).await?;
    db::delete(&mut tx, user).await?;
    Ok(tx.commit().await?)
}

/// Ends those of the user's sessions that `is_ending` picks.
///
/// Once no phone is left, nobody would hear a page, so the user must not look available, paged or on the way.
pub async fn end_sessions(
    tx: &mut Tx,
    user: UserId,
    is_ending: impl Fn(&accounts::db::sessions::Session) -> bool,
) -> Result<()> {
    if accounts::sessions::end(tx, user, is_ending).await? == Phones::Unaffected {
        return Ok(());
    }
    statuses::set_status(tx, user, Status::Unavailable, None, None).await?;
    statuses::announce(tx, user).await?;
    for page in pages::of_user(tx, user, None).await? {
        if page.state.awaits_answer() || page.state.has_joined() {
            paging::set_state(tx, page, PageState::Cancelled).await?;
        }
    }
    Ok(())
}
