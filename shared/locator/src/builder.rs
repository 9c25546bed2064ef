//! Puts a gazetteer together, from places and addresses in any order.

use std::collections::HashMap;

use stopa_domain::{PlaceKind, Position};

use crate::gazetteer::{Address, Gazetteer, Number, Place, PlaceId, Spot};

#[derive(Default)]
pub struct NewAddress {
    pub code: u32,
    pub house: Number,
    pub door: Number,
    pub is_provisional: bool,
    pub part: Option<PlaceId>,
    pub quarter: Option<PlaceId>,
    pub position: Option<Position>,
}

#[derive(Default)]
pub struct Builder {
    places: Vec<Place>,
    known: HashMap<(PlaceKind, Option<PlaceId>, String), PlaceId>,
    addresses: Vec<(PlaceId, Address)>,
    samples: Vec<(PlaceId, Spot)>,
}

impl Builder {
    /// The same kind, parent and code give the same place. With no code, the name tells.
    pub fn place(
        &mut self,
        kind: PlaceKind,
        name: &str,
        code: &str,
        parent: Option<PlaceId>,
    ) -> PlaceId {
        let key = (
            kind,
            parent,
            if code.is_empty() { name } else { code }.to_owned(),
        );
        match self.known.get(&key) {
            Some(&id) => id,
            None => {
                let id = self.another(kind, name, parent);
                self.places[id as usize].code = code.into();
                self.known.insert(key, id);
                id
            }
        }
    }

    /// A new place, whether or not another has its name.
    pub fn another(&mut self, kind: PlaceKind, name: &str, parent: Option<PlaceId>) -> PlaceId {
        let (code, also_in, spot, size, is_hidden, addresses, outline) = Default::default();
        self.places.push(Place {
            kind,
            name: name.into(),
            code,
            parent,
            also_in,
            spot,
            size,
            is_hidden,
            addresses,
            outline,
        });
        self.places.len() as PlaceId - 1
    }

    pub fn name(&self, place: PlaceId) -> &str {
        &self.places[place as usize].name
    }

    pub fn pin(&mut self, place: PlaceId, position: Position) {
        self.places[place as usize].spot = Some(position.into());
    }

    /// A place that is not pinned stands at the most central of its samples and addresses.
    pub fn sample(&mut self, place: PlaceId, position: Position) {
        self.samples.push((place, position.into()));
    }

    /// For a source that lacks most addresses.
    pub fn estimate_size(&mut self, place: PlaceId, addresses: u32) {
        self.places[place as usize].size = addresses;
    }

    pub fn hide(&mut self, place: PlaceId) {
        self.places[place as usize].is_hidden = true;
    }

    pub fn add_ring(&mut self, place: PlaceId, ring: impl IntoIterator<Item = Position>) {
        self.places[place as usize]
            .outline
            .push(ring.into_iter().map(Spot::from).collect());
    }

    /// `owner` is its street, or else its settlement.
    pub fn address(&mut self, owner: PlaceId, new: NewAddress) {
        let NewAddress {
            code,
            house,
            door,
            is_provisional,
            part,
            quarter,
            position,
        } = new;
        self.addresses.push((
            owner,
            Address {
                code,
                house,
                door,
                is_provisional,
                part,
                quarter,
                spot: position.map(Spot::from),
            },
        ));
    }

    /// Visits each address and each sample once for every place that it lies in, and says which it is.
    fn for_each_point(&self, mut visit: impl FnMut(usize, Option<Spot>, bool)) {
        let chain = |id| std::iter::successors(Some(id), |&id| self.places[id as usize].parent);
        for &(owner, address) in &self.addresses {
            let beside = address
                .part
                .into_iter()
                .chain(address.quarter)
                .filter(|&id| id != owner);
            chain(owner)
                .chain(beside)
                .for_each(|id| visit(id as usize, address.spot, true));
        }
        self.samples.iter().for_each(|&(place, spot)| {
            chain(place).for_each(|id| visit(id as usize, Some(spot), false))
        });
    }

    fn settle(&mut self) {
        let mut sums = vec![[0_i64; 3]; self.places.len()];
        let mut counts = vec![0; self.places.len()];
        self.for_each_point(|id, spot, is_address| {
            counts[id] += u32::from(is_address);
            if let Some(Spot { lat, lon }) = spot {
                sums[id] = [
                    sums[id][0] + i64::from(lat),
                    sums[id][1] + i64::from(lon),
                    sums[id][2] + 1,
                ];
            }
        });
        let middle = |&[lat, lon, count]: &[i64; 3]| Spot {
            lat: (lat / count.max(1)) as i32,
            lon: (lon / count.max(1)) as i32,
        };
        let (rulers, mut nearest): (Vec<_>, Vec<_>) = sums
            .iter()
            .map(|sum| (middle(sum).ruler(), (f64::MAX, None)))
            .unzip();
        self.for_each_point(|id, spot, _| {
            if let Some(distance) = spot
                .map(rulers[id])
                .filter(|&distance| distance < nearest[id].0)
            {
                nearest[id] = (distance, spot);
            }
        });
        for ((place, count), (_, spot)) in self.places.iter_mut().zip(counts).zip(nearest) {
            place.size = place.size.max(count);
            place.spot = place.spot.or(spot);
        }
    }

    pub fn finish(mut self) -> Gazetteer {
        // By the number that is written on the door.
        self.addresses.sort_unstable_by_key(|&(owner, own)| {
            (
                owner,
                if own.door.value > 0 {
                    own.door
                } else {
                    own.house
                },
                own.code,
            )
        });
        self.settle();
        let mut start = 0;
        for own in self.addresses.chunk_by(|a, b| a.0 == b.0) {
            let place = &mut self.places[own[0].0 as usize];
            place.addresses = start..start + own.len() as u32;
            start = place.addresses.end;
            place.also_in = own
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
