//! A search itself: finding it, its details and files, its log, and who has been called to it.
//!
//! `lifecycle` opens, closes and erases a search. The pages are stored here, and `callout` has the
//! rules that change them.

pub mod db;
pub mod details;
pub mod file_names;
pub mod files;
pub mod find;
pub mod log;
pub mod place_name;
pub mod radio_plan;
pub mod routes;
pub mod save;
pub mod snapshot;
pub mod standing;
pub mod teams;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

pub use self::find::{MAX_CLOSED_LISTED, find, find_open, get, list, list_kept};
pub use self::save::{announce, announce_and_commit, store, tell_next_recipients, tell_recipients};
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::db::deletion::delete_search_rows;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};

/// The state of the routes that change a search. Nothing of a search is kept in memory here.
#[derive(Clone, FromRef)]
pub struct SearchesState {
    base: Arc<Base>,
    accounts: AccountsState,
}

impl SearchesState {
    /// Makes the state from those of the features that it uses.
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
        Ok(delete_search_rows(&self.base.db, search, db::SEARCH_ROWS).await?)
    }

    async fn erase_expired(&self) -> Result<()> {
        // `lifecycle` erases each search whose time is up.
        Ok(())
    }
}
