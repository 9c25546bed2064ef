//! Calling handlers out: who may be paged, the pages and their answers, statuses, and times of
//! arrival.
//!
//! This feature has rules but no tables. `searches` stores the pages and `accounts` the statuses,
//! so there is nothing to erase here.

pub mod arrivals;
pub mod calls;
pub mod candidates;
pub mod later;
pub mod paging;
pub mod receipts;
pub mod routes;
pub mod statuses;
pub mod templates;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use self::arrivals::RoadTimeCache;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::delivery::DeliveriesState;
use crate::maps::MapsState;
use crate::searches::SearchesState;

/// The features that a call-out draws on, and the driving times that are kept in memory.
#[derive(Clone, FromRef)]
pub struct CalloutState {
    base: Arc<Base>,
    accounts: AccountsState,
    maps: MapsState,
    searches: SearchesState,
    delivery: DeliveriesState,
    road_times: RoadTimeCache,
}

impl CalloutState {
    /// Makes the state, with an empty cache of driving times.
    pub fn new(
        base: &Arc<Base>,
        accounts: &AccountsState,
        maps: &MapsState,
        searches: &SearchesState,
        delivery: &DeliveriesState,
    ) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            maps: maps.clone(),
            searches: searches.clone(),
            delivery: delivery.clone(),
            road_times: RoadTimeCache::default(),
        }
    }
}

#[async_trait]
impl Feature for CalloutState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        // Pages come from `searches`, statuses from `accounts`, and calls and teammates from
        // `sync`.
        Ok(Vec::new())
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        Ok(())
    }
}
