//! The locator, on the places that came with the installed packs.

use std::collections::BTreeMap;
use std::sync::Arc;

use stopa_locator::{Gazetteer, Index, Locator};
use stopa_protocol::{PLACES, PlaceQuestion};

use super::{Atlas, Shelf};
use crate::phone::json;

/// With the hashes of the blocks that it was made from.
#[derive(Default)]
pub struct Loaded(Vec<String>, Locator);

impl<S: Shelf> Atlas<S> {
    async fn locator(&self) -> Locator {
        let keys: Vec<_> = {
            let state = self.state();
            // Of two packs' blocks for one tile, that of the pack installed later stays.
            let blocks = state
                .index
                .installed
                .iter()
                .flat_map(|pack| &pack.blocks)
                .filter(|block| block.place.starts_with(PLACES));
            let keys = blocks
                .map(|block| (&block.place, block.sha256.clone()))
                .collect::<BTreeMap<_, _>>()
                .into_values()
                .collect();
            if state.places.0 == keys {
                return state.places.1.clone();
            }
            keys
        };
        let mut sources = Vec::new();
        for key in &keys {
            let read = self
                .shelf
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
        self.state().places = Loaded(keys, locator.clone());
        locator
    }

    /// What the server would answer to a `PlaceQuestion` in JSON.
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
