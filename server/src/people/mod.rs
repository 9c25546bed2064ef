//! The unit's members and guests: adding and changing them, the roster, invitations, and ending
//! their logins.
//!
//! `accounts` stores the users. The rules are here because a change to a user can change their
//! status and their pages, which needs `callout`.

pub mod db;
pub mod invitations;
pub mod logins;
pub mod members;
pub mod roster;
pub mod roster_export;
pub mod roster_file;
pub mod routes;
pub mod skills;
#[cfg(test)]
mod tests;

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

/// The state of the routes that manage people.
#[derive(Clone, FromRef)]
pub struct PeopleState {
    base: Arc<Base>,
    accounts: AccountsState,
    /// The secret in the link that creates the first account, for as long as there is none.
    #[from_ref(skip)]
    pub setup_secret: Arc<str>,
}

impl PeopleState {
    /// Makes the state. At the first start it also stores a new set-up secret.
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
        // A snapshot has people only as presences, which come from `accounts`.
        Ok(Vec::new())
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        // `lifecycle` deletes the search's guests, and the code by which they joined.
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        // An expired invitation opens nothing, and a member has at most one.
        Ok(())
    }
}
