//! The reverse: a position by the nearest place that someone could find.

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{Description, Level};

use crate::Locator;
use crate::found::{Hit, level};
use crate::gazetteer::Spot;

/// In weighted metres.
const FURTHEST: f64 = 10_000.0;
/// A house says more than the village whose middle it stands in.
const VAGUENESS: f64 = 100.0;

/// What a metre from such a place counts as. None for one that has no point to measure from.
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
    fn nearest(&self, position: Position) -> Option<Hit> {
        let here = Spot::from(position);
        let mut best = (FURTHEST, None);
        let ruler = here.ruler();
        for (source, index) in self.sources.iter().enumerate() {
            for ((id, place), bounds) in (0..).zip(&index.data.places).zip(&index.bounds) {
                if bounds.is_none_or(|bounds| ruler(bounds.nearest_to(here)) / 2.0 >= best.0) {
                    continue;
                }
                let addresses = place.addresses.clone().zip(index.data.addresses_of(place));
                let points = addresses
                    .map(|(id, own)| (Some(id), own.spot, PlaceKind::Address))
                    .chain([(None, place.spot, place.kind)]);
                for (address, spot, kind) in points {
                    if let Some(score) = spot
                        .zip(weight(kind))
                        .map(|(spot, weight)| {
                            ruler(spot) * weight
                                + if kind.is_settlement() { VAGUENESS } else { 0.0 }
                        })
                        .filter(|&score| score < best.0)
                    {
                        best = (
                            score,
                            Some(Hit {
                                source,
                                place: id,
                                address,
                            }),
                        );
                    }
                }
            }
        }
        best.1
    }

    /// None if nothing with a name is near.
    pub fn describe(&self, position: Position) -> Option<Description> {
        let place = self.found(self.nearest(position)?);
        let from = place.position()?;
        Some(Description {
            place,
            distance: from.distance_to(position),
            bearing: from.bearing_to(position),
        })
    }

    pub(crate) fn municipality_at(&self, position: Position) -> Option<Level> {
        let hit = self.nearest(position)?;
        let data = &self.sources[hit.source].data;
        data.chain(hit.place)
            .map(|id| data.place(id))
            .find(|place| place.kind == PlaceKind::Municipality)
            .map(level)
    }
}
