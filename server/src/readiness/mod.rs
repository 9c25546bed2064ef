//! Readiness, or who can be where in time: the tables, and the runs that place stations or simulate
//! dispatch.

pub mod data;
pub mod db;
pub mod erasure;
pub mod inputs;
pub mod moving;
pub mod placing;
pub mod region;
pub mod routes;
pub mod runs;
pub mod simulating;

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
use crate::base::workers::Workers;
use crate::callout::CalloutState;
use crate::maps::MapsState;

/// The state of readiness, with the worker that its runs take turns on.
#[derive(Clone, FromRef)]
pub struct ReadinessState {
    base: Arc<Base>,
    accounts: AccountsState,
    maps: MapsState,
    callout: CalloutState,
    /// One thread apart from the shared ones, so that no search waits for a run.
    worker: Workers,
}

impl ReadinessState {
    pub fn new(
        base: &Arc<Base>,
        accounts: &AccountsState,
        maps: &MapsState,
        callout: &CalloutState,
    ) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            maps: maps.clone(),
            callout: callout.clone(),
            worker: Workers::new(1),
        }
    }
}

#[async_trait]
impl Feature for ReadinessState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        // Tables and runs are not events: a console asks for them.
        Ok(Vec::new())
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        // Neither the tables nor the runs belong to a search.
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        erasure::erase_expired(self).await
    }
}
