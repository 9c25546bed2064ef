//! Messages, marks and SOS: who may write and read them, their photos, and the warnings that they
//! raise.

pub mod db;
pub mod erasure;
pub mod mark_facts;
pub mod marks;
pub mod photos;
pub mod placing;
pub mod posting;
pub mod routes;
pub mod snapshot;
pub mod templates;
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
use crate::base::db::deletion::delete_search_rows;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};

/// The state that messages and their photos are handled with.
#[derive(Clone, FromRef)]
pub struct MessagesState {
    base: Arc<Base>,
    accounts: AccountsState,
}

impl MessagesState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
        }
    }
}

#[async_trait]
impl Feature for MessagesState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
        snapshot::events(conn, scope).await
    }

    async fn erase_search(&self, search: SearchId) -> Result<()> {
        Ok(delete_search_rows(&self.base.db, search, db::SEARCH_ROWS).await?)
    }

    async fn erase_expired(&self) -> Result<()> {
        erasure::erase_expired(self).await
    }
}
