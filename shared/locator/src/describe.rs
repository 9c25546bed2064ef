//! Describes a position by the nearest place that someone could find.

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{Description, Level};

use crate::Locator;
use crate::found::{Hit, level};
use crate::gazetteer::Spot;

/// The score from which a place is too far to be of use, in weighted metres.
const MAX_SCORE_M: f64 = 10_000.0;
/// What is added to a settlement's score, since a house says more than the village whose middle it
/// stands in.
const SETTLEMENT_PENALTY_M: f64 = 100.0;

/// Returns what a metre from a place of this kind counts as, or `None` for a kind that has no point
/// to measure from.
fn weight(kind: PlaceKind) -> Option<f64> {
    match kind {
        PlaceKind::Object => Some(0.7),
        PlaceKind::Peak | PlaceKind::Hut | PlaceKind::Saddle => Some(1.0),
        PlaceKind::LocalName => Some(1.5),
        PlaceKind::Municipality | PlaceKind::Part | PlaceKind::Address => Some(2.0),
        _ => None,
    }
}

impl Locator {
    /// Returns the place or address with the lowest score, which is its weighted distance.
    fn nearest(&self, position: Position) -> Option<Hit> {
        let here = Spot::from(position);
        let distance_to = here.distance_fn();
        let score_of = |spot: Option<Spot>, kind: PlaceKind| {
            let penalty = if kind.is_settlement() {
                SETTLEMENT_PENALTY_M
            } else {
                0.0
            };
            let (spot, weight) = spot.zip(weight(kind))?;
            Some(distance_to(spot) * weight + penalty)
        };

        let mut best = None;
        let mut best_score = MAX_SCORE_M;
        for (source, index) in self.sources.iter().enumerate() {
            for ((id, place), bounds) in (0..).zip(&index.data.places).zip(&index.bounds) {
                // No weight is under a half, so nothing in a box that far away can win.
                if bounds
                    .is_none_or(|bounds| distance_to(bounds.nearest_to(here)) / 2.0 >= best_score)
                {
                    continue;
                }

                let mut consider = |score: Option<f64>, address: Option<u32>| {
                    if let Some(score) = score
                        && score < best_score
                    {
                        best_score = score;
                        best = Some(Hit {
                            source,
                            place: id,
                            address,
                        });
                    }
                };
                let addresses = place.addresses.clone().zip(index.data.addresses_of(place));
                for (address_id, address) in addresses {
                    consider(score_of(address.spot, PlaceKind::Address), Some(address_id));
                }
                consider(score_of(place.spot, place.kind), None);
            }
        }
        best
    }

    /// Returns a well-known place near `position`, with the distance and the bearing from that
    /// place. It is `None` if nothing with a name is near: for a peak, within 10 km.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// use stopa_domain::{Metres, PlaceKind, Position};
    /// use stopa_locator::{Builder, Index, Locator};
    ///
    /// let summit = Position::new(50.0, 15.0).unwrap();
    /// let mut builder = Builder::default();
    /// let peak = builder.another(PlaceKind::Peak, "Lysá hora", None);
    /// builder.pin(peak, summit);
    /// let locator = Locator { sources: vec![Arc::new(Index::from(builder.finish()))] };
    ///
    /// // 300 m to the east, which is a bearing of 90° from north.
    /// let told = locator.describe(summit.moved(Metres(300.0), Metres(0.0))).unwrap();
    /// assert_eq!(told.place.name, "Lysá hora");
    /// assert_eq!((told.distance.0.round(), told.bearing.round()), (300.0, 90.0));
    /// assert!(locator.describe(summit.moved(Metres(0.0), Metres(20_000.0))).is_none());
    /// ```
    pub fn describe(&self, position: Position) -> Option<Description> {
        let place = self.found_place(self.nearest(position)?);
        let from = place.position()?;
        Some(Description {
            place,
            distance: from.distance_to(position),
            bearing: from.bearing_to(position),
        })
    }

    /// Returns the municipality of the place nearest to `position`.
    pub(crate) fn municipality_at(&self, position: Position) -> Option<Level> {
        let hit = self.nearest(position)?;
        let data = &self.sources[hit.source].data;
        data.ancestors(hit.place)
            .map(|id| data.place(id))
            .find(|place| place.kind == PlaceKind::Municipality)
            .map(level)
    }
}
