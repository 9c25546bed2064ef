//! Pushes, SMS and e-mails. Each is a row that commits with its cause, and a worker sends it.
//!
//! [`schedule`] adds the rows, [`worker`] takes those that are due, and [`channels`] talks to the
//! outside services. The feature that a message is about writes its text; see
//! [`compose::Templates`].

pub mod address;
pub mod channels;
pub mod compose;
pub mod db;
pub mod night;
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
use self::worker::LastTurns;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::db::deletion::delete_search_rows;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};

/// The state that the delivery workers and the routes share.
#[derive(Clone, FromRef)]
pub struct DeliveriesState {
    base: Arc<Base>,
    accounts: AccountsState,
    /// The sender of each channel that is set up.
    pub senders: Arc<Senders>,
    /// When each worker last finished a turn, for the health check.
    pub turns: Arc<LastTurns>,
}

impl DeliveriesState {
    /// Sets up the channels that the configuration names. At the first start it also stores a new
    /// key for Web Push.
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
        Ok(delete_search_rows(&self.base.db, search, db::SEARCH_ROWS).await?)
    }

    async fn erase_expired(&self) -> Result<()> {
        // Nothing here expires. A push target goes with its session.
        Ok(())
    }
}
