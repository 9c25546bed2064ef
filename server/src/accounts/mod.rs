//! Who is calling: users, their sessions and passwords, other systems' keys, and the audit trail.
//!
//! A handler says who may call it by taking one of the extractors in [`access`]. Each user's status
//! and last position are stored here too, and `callout` has the rules that change them.

pub mod access;
pub mod audit;
pub mod audit_layer;
pub mod collation;
pub mod db;
pub mod devices;
pub mod erasure;
pub mod keys;
pub mod login;
pub mod passwords;
pub mod routes;
pub mod sessions;
pub mod snapshot;
#[cfg(test)]
mod tests;
pub mod three_way;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::{Demo, Event};
use utoipa_axum::router::OpenApiRouter;

use self::audit::AuditDedup;
use self::devices::RecentContacts;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::base::random::secret;
use crate::base::workers::Workers;

/// The state behind logins and the audit trail. Every feature with routes holds a copy, since the
/// extractors in [`access`] need it.
#[derive(Clone, FromRef)]
pub struct AccountsState {
    base: Arc<Base>,
    /// The demo's logins, which its login screen shows.
    #[from_ref(skip)]
    demo: Option<Arc<Demo>>,
    /// The threads that hash and check passwords.
    #[from_ref(skip)]
    hashing: Workers,
    /// The thread that checks passwords from browsers that have logged in before, so that a flood
    /// of guesses does not hold them up.
    #[from_ref(skip)]
    known_browser_hashing: Workers,
    /// The key that signs the cookie by which such a browser is known.
    #[from_ref(skip)]
    cookie_key: Arc<str>,
    audit_dedup: AuditDedup,
    recent_contacts: RecentContacts,
}

impl AccountsState {
    /// Makes the state. At the first start it also stores a new cookie key.
    pub async fn new(base: &Arc<Base>, demo: Option<Demo>) -> anyhow::Result<Self> {
        let cookie_key = base.db.shared_secret("cookie-key", &secret()?).await?;
        Ok(Self {
            base: base.clone(),
            demo: demo.map(Arc::new),
            hashing: Workers::new(2),
            known_browser_hashing: Workers::new(1),
            cookie_key: cookie_key.into(),
            audit_dedup: AuditDedup::default(),
            recent_contacts: RecentContacts::default(),
        })
    }
}

#[async_trait]
impl Feature for AccountsState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
        snapshot::events(conn, scope).await
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        // A search's guests are deleted together with their pages, in `lifecycle`.
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        erasure::erase_expired(self).await
    }
}
