//! Pushes, SMS and e-mails: each is a row that commits with its cause, and a worker sends it.
//!
//! The feature that a message is about writes its text; see [`compose::Templates`].

pub mod address;
pub mod channels;
pub mod compose;
pub mod db;
pub mod erasure;
pub mod push_targets;
pub mod routes;
pub mod schedule;
pub mod snapshot;
pub mod status;
pub mod worker;

use std::sync::Arc;

use anyhow::Context;
use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use self::channels::{Senders, web_push};
use self::worker::Turns;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct DeliveriesState {
    base: Arc<Base>,
    accounts: AccountsState,
    pub senders: Arc<Senders>,
    pub turns: Arc<Turns>,
}

impl DeliveriesState {
    pub async fn new(base: &Arc<Base>, accounts: &AccountsState) -> anyhow::Result<Self> {
        let vapid_key = base
            .db
            .shared_secret("vapid-key", &web_push::new_key()?)
            .await?;
        let senders = Senders::new(&base.config, &vapid_key).context(base.config.source.clone())?;
        Ok(Self {
            base: base.clone(),
            accounts: accounts.clone(),
            senders: Arc::new(senders),
            turns: Arc::default(),
        })
    }
}

#[async_trait]
impl Feature for DeliveriesState {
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
