//! Regions and their tiles, offline maps for phones, the locator, and the unit's own places.
//!
//! Regions and the locator's sources are files in the data folder, which the command line imports.
//! Nothing here belongs to a search or expires, so there is nothing to erase.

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
use self::places::LocatorCache;
use self::regions::Regions;
use crate::accounts::AccountsState;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::{Feature, Scope};
use crate::base::{Base, folder};

/// The regions on disk, and what is kept in memory of them.
#[derive(Clone, FromRef)]
pub struct MapsState {
    base: Arc<Base>,
    accounts: AccountsState,
    pub regions: Arc<Regions>,
    places: Arc<LocatorCache>,
    pack_hashes: PackHashCache,
}

impl MapsState {
    /// Makes the state. The data folder is read only when something is first asked of it.
    pub fn new(base: &Arc<Base>, accounts: &AccountsState) -> Self {
        let regions = Regions::new(folder::regions(&base.config.data), base.workers.clone());
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            regions: Arc::new(regions),
            places: Arc::new(LocatorCache::new(&base.config.data)),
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
        // Regions are not events: `sync` lists them when it greets a client.
        Ok(Vec::new())
    }

    async fn erase_search(&self, _: SearchId) -> Result<()> {
        Ok(())
    }

    async fn erase_expired(&self) -> Result<()> {
        Ok(())
    }
}
