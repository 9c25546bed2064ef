//! Where the teams have been, and what follows from it: coverage and advice.
//!
//! A trail is made of the fixes that a phone or a tracker sends. A track comes from a file.

pub mod coverage;
pub mod credit;
pub mod db;
pub mod efforts;
pub mod erasure;
pub mod fixes;
pub mod per_search;
pub mod protocols;
pub mod relevance;
pub mod routes;
pub mod surveys;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod track_tests;
pub mod trackers;
pub mod tracks;
pub mod trails;

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use self::surveys::Surveys;
use self::trails::TrailCache;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::callout::CalloutState;
use crate::messages::MessagesState;

/// How often the caches are cleared of the searches that nobody looks at.
const DROP_UNUSED_INTERVAL: Duration = Duration::from_secs(5);

/// The state of tracking, with the caches of the searches that are being looked at.
#[derive(Clone, FromRef)]
pub struct TrackingState {
    base: Arc<Base>,
    accounts: AccountsState,
    callout: CalloutState,
    messages: MessagesState,
    trails: TrailCache,
    surveys: Arc<Surveys>,
}

impl TrackingState {
    pub fn new(
        base: &Arc<Base>,
        accounts: &AccountsState,
        callout: &CalloutState,
        messages: &MessagesState,
    ) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            callout: callout.clone(),
            messages: messages.clone(),
            trails: TrailCache::default(),
            surveys: Arc::default(),
        }
    }

    /// Frees the memory of one search. The next look reads it again.
    pub async fn forget(&self, search: SearchId) {
        self.surveys.forget(search).await;
        self.trails.forget(search).await;
    }

    /// Frees the memory of the searches that nobody looks at any more, for as long as the server
    /// runs.
    pub async fn keep_dropping_unused(self) {
        loop {
            self.trails.drop_unused().await;
            self.surveys.drop_unused().await;
            tokio::time::sleep(DROP_UNUSED_INTERVAL).await;
        }
    }
}

#[async_trait]
impl Feature for TrackingState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        // Trails, tracks and coverage are not in a snapshot: a map fetches what it shows.
        Ok(Vec::new())
    }

    async fn erase_search(&self, search: SearchId) -> Result<()> {
        erasure::erase_search(self, search).await
    }

    async fn erase_expired(&self) -> Result<()> {
        // Every trail point and track belongs to a search, and is erased with it.
        Ok(())
    }
}
