//! Puts a gazetteer together, from places and addresses in any order.

use std::collections::HashMap;

use stopa_domain::{PlaceKind, Position};

use crate::gazetteer::{Address, Gazetteer, Number, Place, PlaceId, Spot};

/// An address to be added with [`Builder::address`].
#[derive(Default)]
pub struct NewAddress {
    /// The address's code in the address register (kód ADM), or 0.
    pub code: u32,
    /// The house number (číslo domovní). The default is no number.
    pub house: Number,
    /// The door number within the street (číslo orientační). The default is no number.
    pub door: Number,
    /// Whether the house number is a provisional one (číslo evidenční).
    pub is_provisional: bool,
    /// The part of the municipality that it lies in.
    pub part: Option<PlaceId>,
    /// The city quarter that it lies in.
    pub quarter: Option<PlaceId>,
    /// The address's position. With `None`, it is shown at a place above it, such as its street.
    pub position: Option<Position>,
}

/// Collects places and addresses, and turns them into a [`Gazetteer`].
///
/// ```
/// use stopa_domain::{PlaceKind, Position};
/// use stopa_locator::{Builder, NewAddress, Number};
///
/// let mut builder = Builder::default();
/// // As in a register, every row names its municipality and its street again.
/// for door in ["14", "16a"] {
///     let town = builder.place(PlaceKind::Municipality, "Ostrava", "", None);
///     let street = builder.place(PlaceKind::Street, "Cihelní", "", Some(town));
///     let address = NewAddress {
///         door: Number::parse(door).unwrap(),
///         position: Position::new(49.85, 18.28).ok(),
///         ..NewAddress::default()
///     };
///     builder.address(street, address);
/// }
///
/// let gazetteer = builder.finish();
/// assert_eq!(gazetteer.count_of(PlaceKind::Street), 1);
/// assert_eq!(gazetteer.address_count(), 2);
/// ```
#[derive(Default)]
pub struct Builder {
    places: Vec<Place>,
    /// The places by their kind, their parent, and their code or else their name.
    known: HashMap<(PlaceKind, Option<PlaceId>, String), PlaceId>,
    /// Each address with its street or settlement.
    addresses: Vec<(PlaceId, Address)>,
    /// The points given to [`Self::sample`].
    samples: Vec<(PlaceId, Spot)>,
}

impl Builder {
    /// Returns the place with this kind, parent and code, and adds it if it is new. With an empty
    /// code, the name identifies it.
    pub fn place(
        &mut self,
        kind: PlaceKind,
        name: &str,
        code: &str,
        parent: Option<PlaceId>,
    ) -> PlaceId {
        let identity = if code.is_empty() { name } else { code };
        let key = (kind, parent, identity.to_owned());
        if let Some(&id) = self.known.get(&key) {
            return id;
        }

        let id = self.another(kind, name, parent);
        self.places[id as usize].code = code.into();
        self.known.insert(key, id);
        id
    }

    /// Adds a new place, whether or not another has its name.
    pub fn another(&mut self, kind: PlaceKind, name: &str, parent: Option<PlaceId>) -> PlaceId {
        self.places.push(Place {
            kind,
            name: name.into(),
            code: String::new(),
            parent,
            also_in: Vec::new(),
            spot: None,
            size: 0,
            is_hidden: false,
            addresses: 0..0,
            outline: Vec::new(),
        });
        self.places.len() as PlaceId - 1
    }

    /// Returns the name of a place that has been added.
    pub fn name(&self, place: PlaceId) -> &str {
        &self.places[place as usize].name
    }

    /// Sets the point that stands for a place.
    pub fn pin(&mut self, place: PlaceId, position: Position) {
        self.places[place as usize].spot = Some(position.into());
    }

    /// Adds a point that lies in a place. A place that is not pinned stands at the most central of
    /// its samples and addresses.
    pub fn sample(&mut self, place: PlaceId, position: Position) {
        self.samples.push((place, position.into()));
    }

    /// Sets about how many addresses a place has, for a source that lacks most of them. Larger
    /// places rank higher.
    pub fn estimate_size(&mut self, place: PlaceId, addresses: u32) {
        self.places[place as usize].size = addresses;
    }

    /// Keeps a place out of the results. It still serves as a parent.
    pub fn hide(&mut self, place: PlaceId) {
        self.places[place as usize].is_hidden = true;
    }

    /// Adds a closed ring to a place's outline.
    pub fn add_ring(&mut self, place: PlaceId, ring: impl IntoIterator<Item = Position>) {
        self.places[place as usize]
            .outline
            .push(ring.into_iter().map(Spot::from).collect());
    }

    /// Adds an address. `owner` is its street, or else its settlement.
    pub fn address(&mut self, owner: PlaceId, new: NewAddress) {
        let address = Address {
            code: new.code,
            house: new.house,
            door: new.door,
            is_provisional: new.is_provisional,
            part: new.part,
            quarter: new.quarter,
            spot: new.position.map(Spot::from),
        };
        self.addresses.push((owner, address));
    }

    /// Visits each address and each sample once for every place that it lies in. `visit` gets the
    /// place's index, the point, and whether that is an address.
    fn for_each_point(&self, mut visit: impl FnMut(usize, Option<Spot>, bool)) {
        let ancestors = |id| std::iter::successors(Some(id), |&id| self.places[id as usize].parent);
        for &(owner, address) in &self.addresses {
            for id in ancestors(owner) {
                visit(id as usize, address.spot, true);
            }
            for id in [address.part, address.quarter] {
                if let Some(id) = id
                    && id != owner
                {
                    visit(id as usize, address.spot, true);
                }
            }
        }
        for &(place, spot) in &self.samples {
            for id in ancestors(place) {
                visit(id as usize, Some(spot), false);
            }
        }
    }

    /// Gives each place its size, and each that is not pinned the point nearest to the mean of its
    /// points.
    fn compute_sizes_and_spots(&mut self) {
        let mut sums = vec![SpotSum::default(); self.places.len()];
        let mut address_counts = vec![0; self.places.len()];
        self.for_each_point(|id, spot, is_address| {
            address_counts[id] += u32::from(is_address);
            if let Some(spot) = spot {
                sums[id].add(spot);
            }
        });

        let from_means: Vec<_> = sums.iter().map(|sum| sum.mean().distance_fn()).collect();
        let mut nearest = vec![(f64::MAX, None); self.places.len()];
        self.for_each_point(|id, spot, _| {
            if let Some(distance) = spot.map(from_means[id])
                && distance < nearest[id].0
            {
                nearest[id] = (distance, spot);
            }
        });

        for ((place, count), (_, spot)) in self.places.iter_mut().zip(address_counts).zip(nearest) {
            place.size = place.size.max(count);
            place.spot = place.spot.or(spot);
        }
    }

    /// Returns the gazetteer of all that has been added.
    pub fn finish(mut self) -> Gazetteer {
        // Within a place, by the number that is written on the door.
        self.addresses.sort_unstable_by_key(|&(owner, address)| {
            let number = if address.door.value > 0 {
                address.door
            } else {
                address.house
            };
            (owner, number, address.code)
        });
        self.compute_sizes_and_spots();

        let mut start = 0;
        for group in self.addresses.chunk_by(|a, b| a.0 == b.0) {
            let (owner, _) = group[0];
            let place = &mut self.places[owner as usize];
            place.addresses = start..start + group.len() as u32;
            start = place.addresses.end;
            place.also_in = group
                .iter()
                .flat_map(|(_, address)| address.part.into_iter().chain(address.quarter))
                .collect();
            place.also_in.sort_unstable();
            place.also_in.dedup();
            place.also_in.shrink_to_fit();
        }
        Gazetteer {
            places: self.places,
            addresses: self
                .addresses
                .into_iter()
                .map(|(_, address)| address)
                .collect(),
        }
    }
}

/// A running sum of spots, from which their mean is taken.
#[derive(Clone, Copy, Default)]
struct SpotSum {
    lat: i64,
    lon: i64,
    count: i64,
}

impl SpotSum {
    fn add(&mut self, spot: Spot) {
        self.lat += i64::from(spot.lat);
        self.lon += i64::from(spot.lon);
        self.count += 1;
    }

    fn mean(self) -> Spot {
        let count = self.count.max(1);
        Spot {
            lat: (self.lat / count) as i32,
            lon: (self.lon / count) as i32,
        }
    }
}
