//! What tells one person's logins apart: the kind of device, and when each was last used.

use std::convert::Infallible;
use std::time::Duration;

use axum::extract::FromRequestParts;
use axum::http::header::USER_AGENT;
use axum::http::request::Parts;
use moka::future::Cache;
use stopa_domain::SessionId;

use crate::accounts::db::sessions::StoredSession;
use crate::accounts::{AccountsState, db};
use crate::base::clock::now;
use crate::base::error::Result;

/// How old a session's last contact may be before a request stores a new one.
const CONTACT_PRECISION: Duration = Duration::from_mins(5);

/// A word in a `User-Agent`, and the system that it stands for. The first match counts, since
/// Android claims to be Linux and an iPhone to be like a Mac.
const SYSTEMS: [(&str, &str); 8] = [
    ("iphone", "iPhone"),
    ("ipad", "iPad"),
    ("android", "Android"),
    ("windows", "Windows"),
    ("cros ", "Chromebook"),
    ("mac", "Mac"),
    ("linux", "Linux"),
    ("ios", "iOS"),
];

/// The same for browsers, most of which also claim to be Chrome or Safari.
const PROGRAMS: [(&str, &str); 10] = [
    ("stopa", "Stopa"),
    ("edg", "Edge"),
    ("opr/", "Opera"),
    ("samsungbrowser", "Samsung Internet"),
    ("szn", "Seznam.cz"),
    ("firefox", "Firefox"),
    ("fxios", "Firefox"),
    ("crios", "Chrome"),
    ("chrome", "Chrome"),
    ("safari", "Safari"),
];

/// The caller's system and browser, such as `iPhone, Safari`. It is empty if neither is known.
pub struct DeviceName(pub String);

impl<S: Sync> FromRequestParts<S> for DeviceName {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let header = parts.headers.get(USER_AGENT);
        let user_agent = header.and_then(|value| value.to_str().ok());
        Ok(Self(name_of(user_agent.unwrap_or_default())))
    }
}

fn name_of(user_agent: &str) -> String {
    let user_agent = user_agent.to_lowercase();
    let mut names = Vec::new();
    for known in [&SYSTEMS[..], &PROGRAMS[..]] {
        if let Some((_, name)) = known.iter().find(|(word, _)| user_agent.contains(word)) {
            names.push(*name);
        }
    }
    names.join(", ")
}

/// The sessions whose contact has lately been noted, so that writes do not pile up while the
/// database is slow.
#[derive(Clone)]
pub struct RecentContacts(Cache<SessionId, ()>);

impl Default for RecentContacts {
    fn default() -> Self {
        Self(Cache::builder().time_to_live(CONTACT_PRECISION).build())
    }
}

/// Notes that a session has just been used. The request does not wait for the write.
pub async fn note_contact(state: &AccountsState, session: &StoredSession) {
    let is_recent = |last| now().since(last) < CONTACT_PRECISION;
    if session.last_contact.is_some_and(is_recent) {
        return;
    }
    let noted = state.recent_contacts.0.entry(session.id);
    if !noted.or_insert(()).await.is_fresh() {
        return;
    }

    let state = state.clone();
    let id = session.id;
    tokio::spawn(async move {
        if store_contact(&state, id).await.is_err() {
            tracing::debug!("a login's last contact could not be stored");
        }
    });
}

async fn store_contact(state: &AccountsState, session: SessionId) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    db::sessions::set_last_contact(&mut tx, session, now()).await?;
    Ok(tx.commit().await?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_device_is_named_by_what_it_is_and_not_by_what_it_imitates() {
        let cases = [
            (
                "Mozilla/5.0 (iPhone; CPU iPhone OS 17_4 like Mac OS X) Version/17.4 Safari/604.1",
                "iPhone, Safari",
            ),
            (
                "Mozilla/5.0 (Linux; Android 10; K) Chrome/124.0.0.0 Mobile Safari/537.36",
                "Android, Chrome",
            ),
            (
                "Mozilla/5.0 (Windows NT 10.0) Chrome/124.0.0.0 Safari/537.36 Edg/124.0.0.0",
                "Windows, Edge",
            ),
            ("Stopa (ios)", "iOS, Stopa"),
            ("<script>", ""),
        ];
        for (user_agent, name) in cases {
            assert_eq!(name_of(user_agent), name);
        }
    }
}
