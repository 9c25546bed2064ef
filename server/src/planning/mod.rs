//! A search's zones and sectors, the teams' assignments to them, and the tables and past cases
//! behind a plan.
//!
//! Each change raises the search's `plan_revision`. A sector that has been assigned or edited
//! carries the revision of its last change, and any other has revision 0.

pub mod assignments;
pub mod cases;
pub mod db;
pub mod fieldwork;
pub mod plans;
pub mod routes;
pub mod sectors;
pub mod snapshot;
pub mod tables;
pub mod tasks;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use self::fieldwork::Fieldwork;
use self::plans::RunningReplans;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::db::deletion::delete_search_rows;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::maps::MapsState;

/// The state of the planning routes: the regions to plan on, and the plans that are being made.
#[derive(Clone, FromRef)]
pub struct PlanningState {
    base: Arc<Base>,
    accounts: AccountsState,
    maps: MapsState,
    fieldwork: Arc<dyn Fieldwork>,
    replans: Arc<RunningReplans>,
}

impl PlanningState {
    /// Makes the state, with no plan under way.
    pub fn new(
        base: &Arc<Base>,
        accounts: &AccountsState,
        maps: &MapsState,
        fieldwork: Arc<dyn Fieldwork>,
    ) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            maps: maps.clone(),
            fieldwork,
            replans: Arc::default(),
        }
    }
}

#[async_trait]
impl Feature for PlanningState {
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
        // The tables and the past cases name nobody, and do not expire.
        Ok(())
    }
}
