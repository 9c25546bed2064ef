//! Incidents with many casualties: triage, cards, hospitals, the checklist and the danger zone.
//!
//! An incident is part of a search, and has that search's id.

pub mod cards;
pub mod corrections;
pub mod db;
pub mod handovers;
pub mod hospitals;
pub mod incidents;
mod numbers;
pub mod routes;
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
use crate::searches::SearchesState;

/// The state that the routes of incidents and cards share.
#[derive(Clone, FromRef)]
pub struct CasualtiesState {
    base: Arc<Base>,
    accounts: AccountsState,
    searches: SearchesState,
}

impl CasualtiesState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState, searches: &SearchesState) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            searches: searches.clone(),
        }
    }
}

#[async_trait]
impl Feature for CasualtiesState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        // Cards and scenes are not events: a console fetches the incident's report.
        Ok(Vec::new())
    }

    async fn erase_search(&self, search: SearchId) -> Result<()> {
        Ok(delete_search_rows(&self.base.db, search, db::SEARCH_ROWS).await?)
    }

    async fn erase_expired(&self) -> Result<()> {
        // Every card and scene belongs to a search, and is erased with it.
        Ok(())
    }
}
