//! A search itself: finding it, its details and files, its log, and who has been called to it.
//!
//! `lifecycle` opens, closes and erases one.

pub mod db;
pub mod details;
pub mod erasure;
pub mod files;
pub mod find;
pub mod log;
pub mod radio_plan;
pub mod routes;
pub mod save;
pub mod snapshot;
pub mod standing;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

pub use self::find::{CLOSED_LISTED, find, find_open, list};
pub use self::save::{announce, announce_and_commit, store, tell_next_recipients, tell_recipients};
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct SearchesState {
    base: Arc<Base>,
    accounts: AccountsState,
}

impl SearchesState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
        }
    }
}

#[async_trait]
impl Feature for SearchesState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
        snapshot::events(conn, scope).await
    }

    async fn erase_search(&self, search: SearchId) -> Result<()> {
        erasure::erase_search(self, search).await
    }

    async fn erase_expired(&self) -> Result<()> {
        Ok(())
    }
}
