//! Keeps clients in step with the server: phones' records come in, and events and snapshots go out.
//!
//! It decides nothing about their content, but hands each record to its feature.

pub mod db;
pub mod erasure;
pub mod feed;
pub mod intake;
pub mod records;
pub mod routes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use self::intake::Intake;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Features, Scope};
use crate::delivery::DeliveriesState;
use crate::maps::MapsState;
use crate::messages::MessagesState;

/// The state that records are taken in with, and that feeds are filled from.
#[derive(Clone, FromRef)]
pub struct SyncState {
    base: Arc<Base>,
    accounts: AccountsState,
    maps: MapsState,
    delivery: DeliveriesState,
    messages: MessagesState,
    /// The features whose state makes up a snapshot.
    features: Arc<Features>,
    /// The records that wait to be stored.
    intake: Arc<Intake>,
}

impl SyncState {
    pub fn new(
        base: &Arc<Base>,
        accounts: &AccountsState,
        maps: &MapsState,
        delivery: &DeliveriesState,
        messages: &MessagesState,
        features: &Features,
    ) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            maps: maps.clone(),
            delivery: delivery.clone(),
            messages: messages.clone(),
            features: Arc::new(features.clone()),
            intake: Arc::default(),
        }
    }
}

#[async_trait]
impl Feature for SyncState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        // This feature gathers the others' parts of a snapshot, and has none of its own.
        Ok(Vec::new())
    }

    async fn erase_search(&self, search: SearchId) -> Result<()> {
        erasure::erase_search(self, search).await
    }

    async fn erase_expired(&self) -> Result<()> {
        erasure::erase_expired(self).await
    }
}
