//! An incident with many casualties: triage, cards, hospitals, the checklist and the danger zone.

pub mod cards;
pub mod db;
pub mod erasure;
pub mod incidents;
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
use crate::searches::SearchesState;

/// What this feature's handlers and tasks share.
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
        Ok(Vec::new())
    }

    async fn erase_search(&self, search: SearchId) -> Result<()> {
        erasure::erase_search(self, search).await
    }

    async fn erase_expired(&self) -> Result<()> {
        Ok(())
    }
}
