//! The register of radio terminals, who holds them, and the statuses that come by radio.

pub mod db;
pub mod relay;
pub mod routes;
pub mod terminals;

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
use crate::messages::MessagesState;

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct RadioState {
    base: Arc<Base>,
    accounts: AccountsState,
    messages: MessagesState,
}

impl RadioState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState, messages: &MessagesState) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            messages: messages.clone(),
        }
    }
}

#[async_trait]
impl Feature for RadioState {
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
