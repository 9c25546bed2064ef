//! The register of radio terminals, who holds them, and the statuses that come by radio.

pub mod db;
pub mod relay;
pub mod routes;
pub mod settings;
pub mod terminals;
#[cfg(test)]
mod tests;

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

/// The state that the routes of radio terminals and statuses share.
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
        // A call sign is part of a presence, and a status is a message.
        Ok(Vec::new())
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        // A search's statuses are erased with its other messages.
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        // The register is kept until an administrator changes it.
        Ok(())
    }
}
