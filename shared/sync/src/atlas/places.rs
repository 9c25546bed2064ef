//! The locator, on the places that came with the installed packs.

use std::collections::BTreeMap;
use std::sync::Arc;

use stopa_locator::{Gazetteer, Index, Locator};
use stopa_protocol::{PLACES_BLOCK_PREFIX, PlaceQuestion};

use super::{Atlas, AtlasState, MapStore};
use crate::phone::json;

/// The locator that was last built.
#[derive(Default)]
pub struct LocatorCache {
    /// The keys of the blocks that it was built from.
    keys: Vec<String>,
    locator: Locator,
}

impl AtlasState {
    /// Returns the keys of the installed blocks of places.
    ///
    /// If two packs have a block for one tile, that of the pack installed later is used.
    fn place_block_keys(&self) -> Vec<String> {
        let by_tile: BTreeMap<_, _> = self
            .index
            .installed
            .iter()
            .flat_map(|pack| &pack.blocks)
            .filter(|block| block.place.starts_with(PLACES_BLOCK_PREFIX))
            .map(|block| (&block.place, block.sha256.clone()))
            .collect();
        by_tile.into_values().collect()
    }
}

impl<S: MapStore> Atlas<S> {
    /// Returns a locator for the installed places. It is built anew only when they have changed.
    async fn locator(&self) -> Locator {
        let keys = {
            let state = self.state();
            let keys = state.place_block_keys();
            if state.places.keys == keys {
                return state.places.locator.clone();
            }
            keys
        };

        let mut sources = Vec::new();
        for key in &keys {
            let read = self
                .store
                .get(key)
                .await
                .and_then(|block| Gazetteer::read(&block).ok());
            sources.extend(read.into_iter().flatten().enumerate());
        }
        // The server's order says which source is preferred.
        sources.sort_by_key(|&(order, _)| order);
        let locator = Locator {
            sources: sources
                .into_iter()
                .map(|(_, source)| Arc::new(Index::from(source)))
                .collect(),
        };
        self.state().places = LocatorCache {
            keys,
            locator: locator.clone(),
        };
        locator
    }

    /// Answers a `PlaceQuestion`, given in JSON, as the server would.
    pub(super) async fn answer(&self, question: &str) -> Option<Vec<u8>> {
        let question = serde_json::from_str(question).ok()?;
        let locator = self.locator().await;
        let answer = match question {
            PlaceQuestion::Locate(query) => json(&locator.locate(&query)),
            PlaceQuestion::Describe(position) => json(&locator.describe(position)),
        };
        Some(answer.into())
    }
}
