//! What leaves the server as a document: printed maps and reports, exports, a search's whole log,
//! and its archive.

pub mod archive;
pub mod casualty_papers;
pub mod db;
pub mod operations;
pub mod paper;
pub mod routes;
pub mod timeline;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use crate::accounts::AccountsState;
use crate::attendance::AttendanceState;
use crate::base::Base;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::casualties::CasualtiesState;
use crate::maps::MapsState;
use crate::people::PeopleState;
use crate::tracking::TrackingState;

/// The states of the features that documents are made from.
#[derive(Clone, FromRef)]
pub struct ReportsState {
    base: Arc<Base>,
    accounts: AccountsState,
    maps: MapsState,
    people: PeopleState,
    casualties: CasualtiesState,
    tracking: TrackingState,
    attendance: AttendanceState,
}

impl ReportsState {
    pub fn new(
        base: &Arc<Base>,
        accounts: &AccountsState,
        maps: &MapsState,
        people: &PeopleState,
        casualties: &CasualtiesState,
        tracking: &TrackingState,
        attendance: &AttendanceState,
    ) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            maps: maps.clone(),
            people: people.clone(),
            casualties: casualties.clone(),
            tracking: tracking.clone(),
            attendance: attendance.clone(),
        }
    }
}

// A document is made on request and not stored, so there is nothing to put into a snapshot or to
// erase.
#[async_trait]
impl Feature for ReportsState {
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
