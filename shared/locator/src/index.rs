//! A gazetteer that is ready to be searched. There is no tree: all of Czechia has about 100,000 names, and one pass
//! over them takes under a millisecond.

use stopa_domain::Position;

use crate::gazetteer::{Address, Gazetteer, Place, PlaceId, Spot};
use crate::names::Name;

/// The south-west and north-east corners.
#[derive(Clone, Copy)]
pub struct Bounds(Spot, Spot);

pub struct Index {
    pub(crate) data: Gazetteer,
    pub(crate) names: Vec<Name>,
    /// Around each place with its own addresses and its outline.
    pub(crate) bounds: Vec<Option<Bounds>>,
    pub(crate) outlined: Vec<PlaceId>,
}

impl Bounds {
    fn around(spots: impl Iterator<Item = Spot>) -> Option<Self> {
        spots.map(|spot| Self(spot, spot)).reduce(|a, b| {
            Self(
                Spot {
                    lat: a.0.lat.min(b.0.lat),
                    lon: a.0.lon.min(b.0.lon),
                },
                Spot {
                    lat: a.1.lat.max(b.1.lat),
                    lon: a.1.lon.max(b.1.lon),
                },
            )
        })
    }

    pub fn nearest_to(self, spot: Spot) -> Spot {
        Spot {
            lat: spot.lat.clamp(self.0.lat, self.1.lat),
            lon: spot.lon.clamp(self.0.lon, self.1.lon),
        }
    }

    fn holds(self, spot: Spot) -> bool {
        self.nearest_to(spot) == spot
    }
}

impl From<Gazetteer> for Index {
    fn from(data: Gazetteer) -> Self {
        let bounds = |place: &Place| {
            let addresses = data
                .addresses_of(place)
                .iter()
                .filter_map(|address| address.spot);
            Bounds::around(
                addresses
                    .chain(place.spot)
                    .chain(place.outline.iter().flatten().copied()),
            )
        };
        Self {
            names: data
                .places
                .iter()
                .map(|place| Name::new(&place.name))
                .collect(),
            bounds: data.places.iter().map(bounds).collect(),
            outlined: (0..)
                .zip(&data.places)
                .filter(|(_, place)| !place.outline.is_empty())
                .map(|(id, _)| id)
                .collect(),
            data,
        }
    }
}

impl Index {
    pub(crate) fn outline_holds(&self, place: PlaceId, spot: Spot) -> bool {
        let crosses = |edge: &&[Spot]| {
            let [(a_lat, a_lon), (b_lat, b_lon)] = [edge[0], edge[1]]
                .map(|end| (f64::from(end.lat) - f64::from(spot.lat), f64::from(end.lon)));
            (a_lat > 0.0) != (b_lat > 0.0)
                && a_lon + (b_lon - a_lon) * a_lat / (a_lat - b_lat) > f64::from(spot.lon)
        };
        let edges = self
            .data
            .place(place)
            .outline
            .iter()
            .flat_map(|ring| ring.windows(2));
        self.bounds[place as usize].is_some_and(|bounds| bounds.holds(spot))
            && edges.filter(crosses).count() % 2 == 1
    }

    /// What lies between two corners, with the places above it.
    pub fn cut(&self, corners: [Position; 2]) -> Gazetteer {
        let data = &self.data;
        let mut cut = Gazetteer::default();
        let Some(area) = Bounds::around(corners.into_iter().map(Spot::from)) else {
            return cut;
        };
        let mut is_kept = vec![false; data.places.len()];
        for ((id, place), bounds) in (0..).zip(&data.places).zip(&self.bounds) {
            if bounds.is_some_and(|own| {
                area.holds(own.nearest_to(area.0)) && own.holds(area.nearest_to(own.0))
            }) {
                place
                    .also_in
                    .iter()
                    .chain([&id])
                    .flat_map(|&id| data.chain(id))
                    .for_each(|id| is_kept[id as usize] = true);
            }
        }
        let new_ids: Vec<_> = is_kept
            .iter()
            .scan(0, |next, &is_kept| {
                Some(is_kept.then(|| std::mem::replace(next, *next + 1)))
            })
            .collect();
        let renumbered = |id: Option<PlaceId>| new_ids[id? as usize];
        for (place, _) in data
            .places
            .iter()
            .zip(is_kept)
            .filter(|&(_, is_kept)| is_kept)
        {
            let start = cut.addresses.len() as u32;
            let inside =
                |own: &&Address| own.spot.or(place.spot).is_some_and(|spot| area.holds(spot));
            let addresses = data.addresses_of(place).iter().filter(inside);
            cut.addresses.extend(addresses.map(|own| Address {
                part: renumbered(own.part),
                quarter: renumbered(own.quarter),
                ..*own
            }));
            let also_in = place
                .also_in
                .iter()
                .filter_map(|&id| renumbered(Some(id)))
                .collect();
            cut.places.push(Place {
                parent: renumbered(place.parent),
                also_in,
                addresses: start..cut.addresses.len() as u32,
                ..place.clone()
            });
        }
        cut
    }
}
