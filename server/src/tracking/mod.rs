//! Where the teams have been, and what follows from it: trails, tracks from files, trackers, coverage and advice.

pub mod coverage;
pub mod db;
pub mod erasure;
pub mod fixes;
pub mod per_search;
pub mod protocols;
pub mod routes;
pub mod surveys;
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
use self::trails::Trails;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::callout::CalloutState;
use crate::messages::MessagesState;

const DROP_UNUSED_EVERY: Duration = Duration::from_secs(5);

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct TrackingState {
    base: Arc<Base>,
    accounts: AccountsState,
    callout: CalloutState,
    messages: MessagesState,
    trails: Trails,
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
            trails: Trails::default(),
            surveys: Arc::default(),
        }
    }

    /// Frees the memory of the searches that nobody looks at any more, for as long as the server runs.
    pub async fn keep_dropping_unused(self) {
        loop {
            self.trails.drop_unused().await;
            self.surveys.drop_unused().await;
            tokio::time::sleep(DROP_UNUSED_EVERY).await;
        }
    }
}

#[async_trait]
impl Feature for TrackingState {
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
