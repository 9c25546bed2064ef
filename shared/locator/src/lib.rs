//! Finds a place from what a caller says, and says where a position is. It reads no files, so the server, the
//! command line and a phone with no signal all run it.

mod builder;
mod confine;
mod describe;
mod found;
mod gazetteer;
mod index;
mod names;
mod query;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use stopa_domain::PlaceKind;
use stopa_protocol::Object;

pub use builder::{Builder, NewAddress};
pub use gazetteer::{Gazetteer, Number, PlaceId};
pub use index::Index;

/// Searches several sources as one. Where two have the same place, the earlier one's is shown.
#[derive(Clone, Default)]
pub struct Locator {
    pub sources: Vec<Arc<Index>>,
}

impl Locator {
    /// The unit's own objects as a source. Each belongs to the municipality of the nearest known place.
    pub fn placed(&self, objects: &[Object]) -> Gazetteer {
        let mut builder = Builder::default();
        for object in objects {
            let town = self
                .municipality_at(object.position)
                .map(|town| builder.place(town.kind, &town.name, &town.code, None));
            town.into_iter().for_each(|town| builder.hide(town));
            let place = builder.place(
                PlaceKind::Object,
                &object.name,
                &object.id.to_string(),
                town,
            );
            builder.pin(place, object.position);
        }
        builder.finish()
    }
}
