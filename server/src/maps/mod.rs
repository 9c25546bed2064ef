//! Regions and their tiles, offline maps for phones, the locator, and the unit's own places.

pub mod db;
pub mod objects;
pub mod packs;
pub mod places;
pub mod regions;
pub mod routes;
pub mod sharing;

use std::sync::Arc;

use async_trait::async_trait;
use axum::extract::FromRef;
use stopa_domain::SearchId;
use stopa_protocol::Event;
use utoipa_axum::router::OpenApiRouter;

use self::packs::PackHashCache;
use self::places::Places;
use self::regions::Regions;
use crate::accounts::AccountsState;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::base::{Base, folder};

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct MapsState {
    base: Arc<Base>,
    accounts: AccountsState,
    pub regions: Arc<Regions>,
    places: Arc<Places>,
    pack_hashes: PackHashCache,
}

impl MapsState {
    pub fn new(base: &Arc<Base>, accounts: &AccountsState) -> Self {
        let regions = Regions::new(folder::regions(&base.config.data), base.workers.clone());
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            regions: Arc::new(regions),
            places: Arc::new(Places::new(&base.config.data)),
            pack_hashes: PackHashCache::default(),
        }
    }
}

#[async_trait]
impl Feature for MapsState {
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
