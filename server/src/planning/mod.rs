//! A search's zones and sectors, the teams' assignments to them, and the tables and past cases behind a plan.

pub mod assignments;
pub mod cases;
pub mod db;
pub mod erasure;
pub mod plans;
pub mod routes;
pub mod sectors;
pub mod snapshot;
pub mod tables;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use self::plans::Replans;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::maps::MapsState;

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct PlanningState {
    base: Arc<Base>,
    accounts: AccountsState,
    maps: MapsState,
    replans: Arc<Replans>,
}

impl PlanningState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState, maps: &MapsState) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            maps: maps.clone(),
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
        erasure::erase_search(self, search).await
    }

    async fn erase_expired(&self) -> Result<()> {
        Ok(())
    }
}
