//! Finds a place from what a caller says, and says where a position is.
//!
//! It reads no files, so the server, the command line and a phone with no signal all run it.
//! Positions are WGS 84 degrees.
//!
//! Where to start:
//!
//! - A [`Builder`] collects one source's places and addresses into a [`Gazetteer`], which can be
//!   stored.
//! - An [`Index`] makes a gazetteer searchable.
//! - A [`Locator`] holds the indexes. [`Locator::locate`] answers a typed query, and
//!   [`Locator::describe`] puts a position in words.

mod builder;
mod confine;
mod describe;
mod found;
mod gazetteer;
mod index;
mod names;
mod query;
mod reorder;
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
    /// The sources, the most trusted first.
    pub sources: Vec<Arc<Index>>,
}

impl Locator {
    /// Returns the unit's own objects as a source. Each belongs to the municipality of the nearest
    /// known place.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// use stopa_domain::{Metres, ObjectId, PlaceKind, Position};
    /// use stopa_locator::{Builder, Index, Locator};
    /// use stopa_protocol::{Object, PlaceQuery};
    ///
    /// let square = Position::new(50.0, 15.0).unwrap();
    /// let mut builder = Builder::default();
    /// let town = builder.place(PlaceKind::Municipality, "Hrobice", "", None);
    /// builder.pin(town, square);
    /// let mut locator = Locator { sources: vec![Arc::new(Index::from(builder.finish()))] };
    ///
    /// let position = square.moved(Metres(500.0), Metres(0.0));
    /// let hide = Object { id: ObjectId::from(1_u128), name: "Posed".into(), position };
    /// let objects = locator.placed(&[hide]);
    /// locator.sources.push(Arc::new(Index::from(objects)));
    ///
    /// let answer = locator.locate(&PlaceQuery { q: "posed".into(), ..PlaceQuery::default() });
    /// assert_eq!(answer.items[0].label, "Posed, Hrobice");
    /// ```
    pub fn placed(&self, objects: &[Object]) -> Gazetteer {
        let mut builder = Builder::default();
        for object in objects {
            let town = self
                .municipality_at(object.position)
                .map(|town| builder.place(town.kind, &town.name, &town.code, None));
            if let Some(town) = town {
                builder.hide(town);
            }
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
