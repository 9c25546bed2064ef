//! Passwords and tokens. Neither is stored: only their hashes are.

use std::time::Duration;

use stopa_domain::{DeviceId, Role, UserId};
use stopa_protocol::{Account, ErrorCode, Session};

use crate::accounts::db;
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Error, Result, refused};
use crate::base::events::publish;
use crate::base::random::{digest, new_id, secret};

/// Of a request. After it a lower number is no late request, but a phone that was restored from a backup.
const LONGEST_DELAY: Duration = Duration::from_secs(5 * 60);

/// Whoever holds a valid token.
#[derive(Debug, Clone)]
pub struct Caller {
    pub session: db::sessions::Session,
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

pub fn logged_out() -> Error {
    refused(ErrorCode::LoggedOut, "you are not logged in, or no longer")
}

pub async fn authenticate(conn: &mut Conn, token: &str) -> Result<Caller> {
    let found = db::sessions::by_token(conn, &digest(token)).await?;
    let (session, account) = found.ok_or_else(logged_out)?;
    Ok(Caller { session, account })
}

pub async fn open_session(
    tx: &mut Tx,
    account: Account,
    device: Option<DeviceId>,
    attempt: Option<i64>,
) -> Result<Session> {
    let is_later = |held: &db::sessions::Session| {
        held.device == device
            && attempt.is_some()
            && held.attempt >= attempt
            && now().since(held.since) < LONGEST_DELAY
    };
    if db::sessions::of(tx, account.id).await?.iter().any(is_later) {
        return Err(refused(
            ErrorCode::BadRequest,
            "a later login of this phone has overtaken this one",
        ));
    }
    let token = secret()?;
    let id = new_id();
    db::sessions::insert(
        tx,
        db::sessions::Session {
            id,
            user: account.id,
            device,
            since: now(),
            attempt,
        },
        &digest(&token),
    )
    .await?;
    // The new session takes the place of that phone's last, so the user is not left without a phone.
    let _ = end(tx, account.id, |old| {
        old.id != id && device.is_some() && old.device == device
    })
    .await?;
    Ok(Session { token, account })
}

/// What became of a user's phones when some of their sessions ended.
#[derive(PartialEq)]
#[must_use = "a user without a phone must be stood down; see `people::logins::end_sessions`"]
pub enum Phones {
    /// The user had a phone logged in, and now has none.
    LastOneGone,
    Unaffected,
}

/// Ends those of the user's sessions that `is_ending` picks, and has their connections check again.
pub async fn end(
    tx: &mut Tx,
    user: UserId,
    is_ending: impl Fn(&db::sessions::Session) -> bool,
) -> Result<Phones> {
    let all = db::sessions::of(tx, user).await?;
    let (ended, kept): (Vec<_>, Vec<_>) = all.into_iter().partition(is_ending);
    for session in &ended {
        db::sessions::delete(tx, session.id).await?;
    }
    publish::access_changed(tx, user);

    let has_phone = |sessions: &[db::sessions::Session]| {
        sessions.iter().any(|session| session.device.is_some())
    };
    Ok(if has_phone(&ended) && !has_phone(&kept) {
        Phones::LastOneGone
    } else {
        Phones::Unaffected
    })
}
