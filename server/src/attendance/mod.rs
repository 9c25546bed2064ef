//! Who took part in a search, for how long, and how far they drove and walked.
//!
//! The rows are worked out from the pages, the tasks and the trails whenever they are read, so a
//! phone's late records still count. Only the commanders' corrections are stored. When a search is
//! erased, its members' figures are set aside for the season's sums.

pub mod corrections;
pub mod csv;
pub mod db;
pub mod measuring;
pub mod routes;
pub mod rows;
pub mod season;
pub mod turnouts;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

pub use self::rows::of_search;
use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::db::deletion::delete_search_rows;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::tracking::TrackingState;

/// The features that attendance is worked out from.
#[derive(Clone, FromRef)]
pub struct AttendanceState {
    base: Arc<Base>,
    accounts: AccountsState,
    tracking: TrackingState,
}

impl AttendanceState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState, tracking: &TrackingState) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            tracking: tracking.clone(),
        }
    }
}

#[async_trait]
impl Feature for AttendanceState {
    fn routes(&self) -> OpenApiRouter {
        routes::all(self)
    }

    async fn snapshot(&self, _: &mut Conn, _: Scope<'_>) -> Result<Vec<Event>> {
        // A console fetches the table when it shows it.
        Ok(Vec::new())
    }

    async fn erase_search(&self, search: SearchId) -> Result<()> {
        Ok(delete_search_rows(&self.base.db, search, db::SEARCH_ROWS).await?)
    }

    async fn erase_expired(&self) -> Result<()> {
        // The seasons' figures are the unit's own record, and stay as its members do.
        Ok(())
    }
}
