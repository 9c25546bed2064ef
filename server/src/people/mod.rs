//! The unit's members and guests: adding and changing them, the roster, invitations, and ending their logins.

pub mod db;
pub mod invitations;
pub mod logins;
pub mod members;
pub mod roster;
pub mod roster_file;
pub mod routes;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::base::random::secret;

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct PeopleState {
    base: Arc<Base>,
    accounts: AccountsState,
    /// Opens the first account, for as long as there is none.
    #[from_ref(skip)]
    pub setup_secret: Arc<str>,
}

impl PeopleState {
    pub async fn new(base: &Arc<Base>, accounts: &AccountsState) -> anyhow::Result<Self> {
        let setup_secret = base.db.shared_secret("setup-secret", &secret()?).await?;
        Ok(Self {
            base: base.clone(),
            accounts: accounts.clone(),
            setup_secret: setup_secret.into(),
        })
    }
}

#[async_trait]
impl Feature for PeopleState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        Ok(Vec::new())
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        Ok(())
    }
}
