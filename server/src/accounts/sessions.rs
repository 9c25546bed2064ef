//! Opening and ending sessions, and finding the caller by a token. Only a token's hash is stored.

use std::time::Duration;

use stopa_domain::{DeviceId, Role, UserId};
use stopa_protocol::{Account, ErrorCode, Session};

use crate::accounts::db;
use crate::accounts::db::sessions::StoredSession;
use crate::accounts::devices::DeviceName;
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Error, Result, refused};
use crate::base::events::publish;
use crate::base::language::say;
use crate::base::random::{digest, new_id, secret};

/// How long a login request can be on its way. After that, a lower attempt number comes from a
/// phone that was restored from a backup, and not from a late request.
const MAX_REQUEST_DELAY: Duration = Duration::from_secs(5 * 60);

/// The holder of a valid token.
#[derive(Debug, Clone)]
pub struct Caller {
    pub session: StoredSession,
    pub account: Account,
}

impl Caller {
    /// Returns whether the caller has the rights of `role`. Phones get lost, so a phone's token
    /// never carries more than a handler's.
    pub fn holds(&self, role: Role) -> bool {
        let effective_role = if self.session.device.is_some() {
            Role::Handler
        } else {
            self.account.role
        };
        effective_role.includes(role)
    }

    /// Passes the caller on if they hold `role`, and refuses them otherwise.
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

/// Returns the refusal for a token that is unknown or has been revoked.
pub fn logged_out() -> Error {
    refused(ErrorCode::LoggedOut, "you are not logged in, or no longer")
}

/// Returns the holder of `token`, or the refusal [`logged_out`].
pub async fn authenticate(conn: &mut Conn, token: &str) -> Result<Caller> {
    let found = db::sessions::by_token(conn, &digest(token)).await?;
    let (session, account) = found.ok_or_else(logged_out)?;
    Ok(Caller { session, account })
}

/// Opens a session and returns it with its token. On a phone, it replaces the user's earlier
/// session on that `device`. `attempt` is the phone's number for this request, by which one that
/// arrives late is refused.
pub async fn open_session(
    tx: &mut Tx,
    account: Account,
    device: Option<DeviceId>,
    attempt: Option<i64>,
    DeviceName(device_name): DeviceName,
) -> Result<Session> {
    let is_later_login = |existing: &StoredSession| {
        existing.device == device
            && attempt.is_some()
            && existing.attempt >= attempt
            && now().since(existing.since) < MAX_REQUEST_DELAY
    };
    let existing = db::sessions::of(tx, account.id).await?;
    if existing.iter().any(is_later_login) {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-login-overtaken"),
        ));
    }

    let token = secret()?;
    let id = new_id();
    let session = StoredSession {
        id,
        user: account.id,
        device,
        since: now(),
        attempt,
        device_name,
        last_contact: Some(now()),
    };
    db::sessions::insert(tx, session, &digest(&token)).await?;

    // The new session takes the place of that phone's last, so the user is not left without a
    // phone.
    let is_replaced =
        |old: &StoredSession| old.id != id && device.is_some() && old.device == device;
    let _ = end(tx, account.id, is_replaced).await?;
    Ok(Session { token, account })
}

/// What became of a user's phones when some of their sessions ended.
#[derive(PartialEq)]
#[must_use = "a user without a phone must be stood down; see `people::logins::end_sessions`"]
pub enum Phones {
    /// The user had a phone logged in, and now has none.
    LastOneGone,
    /// The user still has a phone logged in, or had none before.
    Unaffected,
}

/// Ends those of the user's sessions that `is_ending` picks, and has the user's connections check
/// their tokens again.
pub async fn end(
    tx: &mut Tx,
    user: UserId,
    is_ending: impl Fn(&StoredSession) -> bool,
) -> Result<Phones> {
    let all = db::sessions::of(tx, user).await?;
    let (ended, kept): (Vec<_>, Vec<_>) = all.into_iter().partition(is_ending);
    for session in &ended {
        db::sessions::delete(tx, session.id).await?;
    }
    publish::access_changed(tx, user);

    let has_phone =
        |sessions: &[StoredSession]| sessions.iter().any(|session| session.device.is_some());
    Ok(if has_phone(&ended) && !has_phone(&kept) {
        Phones::LastOneGone
    } else {
        Phones::Unaffected
    })
}
