//! A gazetteer that is ready to be searched. There is no tree: all of Czechia has about 100,000
//! names, and one pass over them takes under a millisecond.

use stopa_domain::Position;

use crate::gazetteer::{Address, Gazetteer, Place, PlaceId, Spot};
use crate::names::Name;

/// A box of latitudes and longitudes.
#[derive(Clone, Copy)]
pub struct Bounds {
    south_west: Spot,
    north_east: Spot,
}

/// A gazetteer with what searching it needs. [`Index::from`] builds it.
///
/// ```
/// use stopa_domain::{PlaceKind, Position};
/// use stopa_locator::{Builder, Index};
///
/// let at = |lat: f64, lon: f64| Position::new(lat, lon).unwrap();
/// let mut builder = Builder::default();
/// for (name, lat) in [("Jižní hora", 50.0), ("Severní hora", 50.5)] {
///     let peak = builder.another(PlaceKind::Peak, name, None);
///     builder.pin(peak, at(lat, 15.0));
/// }
/// let index = Index::from(builder.finish());
///
/// // An offline map takes only the places between its corners.
/// let part = index.cut([at(49.9, 14.9), at(50.1, 15.1)]);
/// assert_eq!(part.count_of(PlaceKind::Peak), 1);
/// ```
pub struct Index {
    pub(crate) data: Gazetteer,
    /// Each place's name, prepared for matching.
    pub(crate) names: Vec<Name>,
    /// For each place, the box around its point, its own addresses and its outline.
    pub(crate) bounds: Vec<Option<Bounds>>,
    /// The places that have an outline.
    pub(crate) outlined: Vec<PlaceId>,
}

impl Bounds {
    /// Returns the smallest box around `spots`, or `None` if there are none.
    fn around(mut spots: impl Iterator<Item = Spot>) -> Option<Self> {
        let first = spots.next()?;
        let point = Self {
            south_west: first,
            north_east: first,
        };
        Some(spots.fold(point, Self::extended_to))
    }

    fn extended_to(mut self, spot: Spot) -> Self {
        self.south_west.lat = self.south_west.lat.min(spot.lat);
        self.south_west.lon = self.south_west.lon.min(spot.lon);
        self.north_east.lat = self.north_east.lat.max(spot.lat);
        self.north_east.lon = self.north_east.lon.max(spot.lon);
        self
    }

    /// Returns the point of the box that is nearest to `spot`.
    pub fn nearest_to(self, spot: Spot) -> Spot {
        Spot {
            lat: spot.lat.clamp(self.south_west.lat, self.north_east.lat),
            lon: spot.lon.clamp(self.south_west.lon, self.north_east.lon),
        }
    }

    fn contains(self, spot: Spot) -> bool {
        self.nearest_to(spot) == spot
    }

    fn intersects(self, other: Self) -> bool {
        self.contains(other.nearest_to(self.south_west))
            && other.contains(self.nearest_to(other.south_west))
    }
}

impl From<Gazetteer> for Index {
    fn from(data: Gazetteer) -> Self {
        let bounds = |place: &Place| {
            let addresses = data
                .addresses_of(place)
                .iter()
                .filter_map(|address| address.spot);
            let outline = place.outline.iter().flatten().copied();
            Bounds::around(addresses.chain(place.spot).chain(outline))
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
    /// Returns whether `spot` lies inside a place's outline, by counting the edges that pass due
    /// east of it.
    pub(crate) fn outline_contains(&self, place: PlaceId, spot: Spot) -> bool {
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
        self.bounds[place as usize].is_some_and(|bounds| bounds.contains(spot))
            && edges.filter(crosses).count() % 2 == 1
    }

    /// Returns a gazetteer of what lies between two opposite corners, with the places above it.
    pub fn cut(&self, corners: [Position; 2]) -> Gazetteer {
        let data = &self.data;
        let mut cut = Gazetteer::default();
        let Some(area) = Bounds::around(corners.into_iter().map(Spot::from)) else {
            return cut;
        };

        let new_ids = self.ids_in_cut(area);
        let renumbered = |id: Option<PlaceId>| new_ids[id? as usize];
        for (place, new_id) in data.places.iter().zip(&new_ids) {
            if new_id.is_none() {
                continue;
            }

            let start = cut.addresses.len() as u32;
            for address in data.addresses_of(place) {
                let spot = address.spot.or(place.spot);
                if spot.is_some_and(|spot| area.contains(spot)) {
                    cut.addresses.push(Address {
                        part: renumbered(address.part),
                        quarter: renumbered(address.quarter),
                        ..*address
                    });
                }
            }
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

    /// Returns each place's id in a cut of `area`, or `None` if it is left out. A cut keeps the
    /// places that reach into the area, and all that they lie in.
    fn ids_in_cut(&self, area: Bounds) -> Vec<Option<PlaceId>> {
        let data = &self.data;
        let mut is_kept = vec![false; data.places.len()];
        for ((id, place), bounds) in (0..).zip(&data.places).zip(&self.bounds) {
            if bounds.is_some_and(|bounds| area.intersects(bounds)) {
                let lowest = place.also_in.iter().copied().chain([id]);
                for kept in lowest.flat_map(|id| data.ancestors(id)) {
                    is_kept[kept as usize] = true;
                }
            }
        }

        let mut free_ids = 0..;
        is_kept
            .into_iter()
            .map(|is_kept| if is_kept { free_ids.next() } else { None })
            .collect()
    }
}
