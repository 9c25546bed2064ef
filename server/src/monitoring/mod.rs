//! The health check, the metrics for Prometheus, and the counting and logging of requests.

pub mod health;
pub mod routes;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use self::health::HealthCache;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::delivery::DeliveriesState;

/// The state that the health check and the metrics are worked out from.
#[derive(Clone, FromRef)]
pub struct MonitoringState {
    base: Arc<Base>,
    accounts: AccountsState,
    delivery: DeliveriesState,
    health: HealthCache,
}

impl MonitoringState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState, delivery: &DeliveriesState) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            delivery: delivery.clone(),
            health: HealthCache::default(),
        }
    }
}

// Monitoring stores nothing, so it has nothing to put into a snapshot or to erase.
#[async_trait]
impl Feature for MonitoringState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        Ok(Vec::new())
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        Ok(())
    }
}
