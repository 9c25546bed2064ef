//! Who is calling: users, their sessions and passwords, other systems' keys, and the audit trail.
//!
//! Each user's status and last position are stored here too. `callout` has the rules that change them.

pub mod access;
pub mod audit;
pub mod audit_layer;
pub mod db;
pub mod erasure;
pub mod keys;
pub mod login;
pub mod passwords;
pub mod routes;
pub mod sessions;
pub mod snapshot;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::{Demo, Event};
use utoipa_axum::router::OpenApiRouter;

use self::audit::AuditDedup;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::base::random::secret;
use crate::base::workers::Workers;

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct AccountsState {
    base: Arc<Base>,
    /// The demo's logins, which its login screen shows.
    #[from_ref(skip)]
    demo: Option<Arc<Demo>>,
    /// The threads that hash and check passwords.
    #[from_ref(skip)]
    hashing: Workers,
    /// The same for browsers that have logged in before, so that a flood of guesses does not hold them up.
    #[from_ref(skip)]
    hashing_for_known: Workers,
    /// Signs the cookie of such a browser.
    #[from_ref(skip)]
    cookie_key: Arc<str>,
    audit_dedup: AuditDedup,
}

impl AccountsState {
    pub async fn new(base: &Arc<Base>, demo: Option<Demo>) -> anyhow::Result<Self> {
        let cookie_key = base.db.shared_secret("cookie-key", &secret()?).await?;
        Ok(Self {
            base: base.clone(),
            demo: demo.map(Arc::new),
            hashing: Workers::new(2),
            hashing_for_known: Workers::new(1),
            cookie_key: cookie_key.into(),
            audit_dedup: AuditDedup::default(),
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
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        erasure::erase_expired(self).await
    }
}
