//! Passwords and tokens. Neither is stored: only their hashes are.

use std::net::IpAddr;
use std::time::Duration;

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use hmac::{Hmac, KeyInit, Mac};
use sha2::{Digest, Sha256};
use stopa_domain::{Deed, DeviceId, Matter, PageState, Participant, Role, Status, UserId};
use stopa_protocol::{
    Account, Credentials, ErrorCode, PersonDetails, SHORTEST_PASSWORD, Session, Setup,
};

use super::{audit, paging, people, presence, publish};
use crate::app::{App, Workers, new_id, now, secret, typable_secret};
use crate::db::{Conn, Db, Tx, invitations, pages, sessions, users};
use crate::error::{Error, Result, not_found, refused};
use crate::limits::Guesser;

/// Of a request. After it a lower number is no late request, but a phone that was restored from a backup.
const LONGEST_DELAY: Duration = Duration::from_secs(5 * 60);

/// Whoever holds a valid token.
#[derive(Debug, Clone)]
pub struct Caller {
    pub session: sessions::Session,
    pub account: Account,
}

impl Caller {
    /// Phones get lost, so a phone's token never carries more than a handler's rights.
    pub fn holds(&self, role: Role) -> bool {
        (if self.session.device.is_some() {
            Role::Handler
        } else {
            self.account.role
        })
        .includes(role)
    }

    pub fn require(self, role: Role) -> Result<Self> {
        if self.holds(role) {
            Ok(self)
        } else {
            Err(refused(
                ErrorCode::Forbidden,
                format!("this needs the role \"{role}\""),
            ))
        }
    }
}

pub(super) fn digest(token: &str) -> String {
    hex::encode(Sha256::digest(token))
}

pub(super) fn logged_out() -> Error {
    refused(ErrorCode::LoggedOut, "you are not logged in, or no longer")
}

pub async fn authenticate(conn: &mut Conn, token: &str) -> Result<Caller> {
    let found = sessions::by_token(conn, &digest(token)).await?;
    let (session, account) = found.ok_or_else(logged_out)?;
    Ok(Caller { session, account })
}

pub(super) async fn hash_password(app: &App, password: String) -> Result<String> {
    if password.chars().count() < SHORTEST_PASSWORD {
        return Err(refused(
            ErrorCode::ShortPassword,
            format!("a password needs at least {SHORTEST_PASSWORD} characters"),
        ));
    }
    app.hashing.run(move || hashed(&password)).await?
}

fn hashed(password: &str) -> Result<String> {
    let hash = Argon2::default().hash_password(password.as_bytes());
    Ok(hash
        .map_err(|error| anyhow::anyhow!("a password could not be hashed: {error}"))?
        .to_string())
}

/// For the operator, when the last administrator has forgotten theirs. Returns the new one.
pub async fn reset_password(db: &Db, login: &str) -> Result<String> {
    let password = typable_secret()?;
    let hash = hashed(&password)?;
    let mut tx = db.write().await?;
    let found = users::credentials(&mut tx, &people::canonical_login(login)).await?;
    let (account, _) = found
        .filter(|(own, _)| own.kind == Participant::Member)
        .ok_or_else(|| not_found("login"))?;
    users::set_password(&mut tx, account.id, &hash).await?;
    end_sessions(&mut tx, account.id, |_| true).await?;
    Ok(tx.commit().await.map(|()| password)?)
}

/// What a browser keeps once it has logged in as `login`. It opens nothing, but gives that browser tries of its own.
pub fn browser_mark(app: &App, login: &str) -> Result<String> {
    let signer = Hmac::<Sha256>::new_from_slice(app.cookie_key.as_bytes())?;
    Ok(hex::encode(
        &signer
            .chain_update(people::canonical_login(login))
            .finalize()
            .into_bytes()[..16],
    ))
}

fn is_right(password: &str, hash: Option<&str>) -> bool {
    match hash.and_then(|hash| PasswordHash::new(hash).ok()) {
        Some(hash) => Argon2::default()
            .verify_password(password.as_bytes(), &hash)
            .is_ok(),
        None => {
            // An unknown login takes as long as a wrong password.
            std::hint::black_box(Argon2::default().hash_password(password.as_bytes()).ok());
            false
        }
    }
}

/// `marks` are those that the browser has shown.
pub async fn log_in(
    app: &App,
    address: IpAddr,
    marks: &[&str],
    mut credentials: Credentials,
) -> Result<Session> {
    credentials.login = people::canonical_login(&credentials.login);
    let login = credentials.login.clone();
    let own = browser_mark(app, &credentials.login)?;
    let (guesser, workers) = if marks.iter().any(|mark| digest(mark) == digest(&own)) {
        (Guesser::Known(&own), &app.hashing_for_known)
    } else {
        (Guesser::at(address), &app.hashing)
    };
    app.limits
        .guess(
            guesser,
            &login,
            try_password(app, workers, address, credentials),
        )
        .await
}

async fn try_password(
    app: &App,
    workers: &Workers,
    address: IpAddr,
    credentials: Credentials,
) -> Result<Session> {
    let Credentials {
        login,
        password,
        device,
        attempt,
    } = credentials;
    let known = users::credentials(&mut *app.db.read_urgent().await?, &login).await?;
    let hash = known.as_ref().map(|(_, hash)| hash.clone());
    let is_right = workers
        .run(move || is_right(&password, hash.as_deref()))
        .await?;
    let wrong = || {
        refused(
            ErrorCode::WrongPassword,
            "the login or the password is wrong",
        )
    };
    let (account, hash) = known.ok_or_else(wrong)?;
    if !is_right {
        // Apart, or the wait would tell which logins exist.
        let app = app.clone();
        tokio::spawn(async move {
            audit::note(
                &app,
                &account,
                address,
                (Deed::WasRefused, Matter::Account),
                "POST /login",
            )
            .await
        });
        return Err(wrong());
    }

    let mut tx = app.db.write_urgent().await?;
    // The password may have been reset while this one was being checked.
    users::credentials(&mut tx, &login)
        .await?
        .filter(|(_, current)| *current == hash)
        .ok_or_else(wrong)?;
    let session = open_session(&mut tx, account, device, attempt).await?;
    tx.commit().await?;
    audit::note(
        app,
        &session.account,
        address,
        (Deed::LoggedIn, Matter::Account),
        "POST /login",
    )
    .await;
    Ok(session)
}

pub(super) async fn open_session(
    tx: &mut Tx,
    account: Account,
    device: Option<DeviceId>,
    attempt: Option<i64>,
) -> Result<Session> {
    let is_later = |held: &sessions::Session| {
        held.device == device
            && attempt.is_some()
            && held.attempt >= attempt
            && now().since(held.since) < LONGEST_DELAY
    };
    if sessions::of(tx, account.id).await?.iter().any(is_later) {
        return Err(refused(
            ErrorCode::BadRequest,
            "a later login of this phone has overtaken this one",
        ));
    }
    let token = secret()?;
    let id = new_id();
    sessions::insert(
        tx,
        sessions::Session {
            id,
            user: account.id,
            device,
            since: now(),
            attempt,
        },
        &digest(&token),
    )
    .await?;
    end_sessions(tx, account.id, |old| {
        old.id != id && device.is_some() && old.device == device
    })
    .await?;
    Ok(Session { token, account })
}

pub async fn set_up(
    app: &App,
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
    if digest(&secret) != digest(&app.setup_secret) {
        return Err(used());
    }
    let hash = hash_password(app, password).await?;
    let details = PersonDetails {
        name,
        login,
        role: Role::Administrator,
        phone: String::new(),
        retired: false,
        dogs: Vec::new(),
    };
    let mut tx = app.db.write().await?;
    if users::any_exist(&mut tx).await? {
        return Err(used());
    }
    let person = people::insert(&mut tx, details, &hash).await?;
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

pub async fn needs_setup(app: &App) -> Result<bool> {
    Ok(!users::any_exist(&mut *app.db.read().await?).await?)
}

pub async fn revoke(app: &App, user: UserId, session: stopa_domain::SessionId) -> Result<()> {
    let mut tx = app.db.write().await?;
    end_sessions(&mut tx, user, |held| held.id == session).await?;
    invitations::delete(&mut tx, user).await?;
    Ok(tx.commit().await?)
}

/// Once no phone is left, nobody would hear a page, so the user must not look available, paged or on the way.
pub(super) async fn end_sessions(
    tx: &mut Tx,
    user: UserId,
    ends: impl Fn(&sessions::Session) -> bool,
) -> Result<()> {
    let (ended, kept): (Vec<_>, Vec<_>) = sessions::of(tx, user).await?.into_iter().partition(ends);
    for session in &ended {
        sessions::delete(tx, session.id).await?;
    }
    publish::access_changed(tx, user);
    let has_phone =
        |sessions: &[sessions::Session]| sessions.iter().any(|session| session.device.is_some());
    if has_phone(&ended) && !has_phone(&kept) {
        presence::set_status(tx, user, Status::Unavailable, None, None).await?;
        presence::announce(tx, user).await?;
        for page in pages::of_user(tx, user, None)
            .await?
            .into_iter()
            .filter(|page| page.state.awaits_answer() || page.state.has_joined())
        {
            paging::move_on(tx, page, PageState::Cancelled).await?;
        }
    }
    Ok(())
}
