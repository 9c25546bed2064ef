//! From a hit to a candidate with its label and levels, and telling when two sources mean the same
//! place.

use std::cmp::Reverse;
use std::collections::HashMap;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{FoundPlace, Level};

use crate::Locator;
use crate::gazetteer::{Address, Gazetteer, Place, PlaceId, Spot};

/// A place or an address that a search has found.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    /// The index of its source in the locator.
    pub source: usize,
    /// The place, or the address's street or settlement.
    pub place: PlaceId,
    /// The index of the address in its gazetteer, if it is one.
    pub address: Option<u32>,
}

/// Returns the result for a query that is itself a position.
pub fn coordinates(position: Position) -> FoundPlace {
    let kind = PlaceKind::Coordinates;
    let name = position.to_string();
    let lat = Some(position.lat());
    let lon = Some(position.lon());
    FoundPlace {
        kind,
        code: String::new(),
        label: name.clone(),
        name,
        lat,
        lon,
        located_by: Some(kind),
        levels: Vec::new(),
    }
}

/// Returns a place as one of the levels above a result.
pub fn level(place: &Place) -> Level {
    Level {
        kind: place.kind,
        name: place.name.clone(),
        code: place.code.clone(),
    }
}

/// Returns an address's numbers as they are written, such as `1575/14`.
fn written_numbers(address: &Address) -> String {
    let prefix = if address.is_provisional {
        "č.ev. "
    } else {
        ""
    };
    let numbers: Vec<_> = [address.house, address.door]
        .iter()
        .filter(|number| number.value > 0)
        .map(ToString::to_string)
        .collect();
    format!("{prefix}{}", numbers.join("/"))
}

/// Returns the places of its own source that a place, or an address of it, lies in, the narrowest
/// first.
fn places_above<'a>(data: &'a Gazetteer, id: PlaceId, address: Option<&Address>) -> Vec<&'a Place> {
    let also_in = &data.place(id).also_in;
    // A street that runs through several parts names none.
    let is_only_of_its_kind = |part: PlaceId| {
        let kind = data.place(part).kind;
        let alike = also_in
            .iter()
            .filter(|&&other| data.place(other).kind == kind);
        alike.count() == 1
    };
    let parts: Vec<PlaceId> = match address {
        Some(address) => address.part.into_iter().chain(address.quarter).collect(),
        None => also_in
            .iter()
            .copied()
            .filter(|&part| part != id && is_only_of_its_kind(part))
            .collect(),
    };

    // The place itself is above its addresses only.
    let parents = data.ancestors(id).skip(usize::from(address.is_none()));
    let mut above: Vec<_> = parents.chain(parts).map(|id| data.place(id)).collect();
    above.sort_by_key(|place| Reverse(place.kind));
    above
}

/// Returns `name` followed by its part and its municipality. A level that is called `place_name` is
/// not repeated.
fn label(name: &str, place_name: &str, levels: &[Level]) -> String {
    let mut names = vec![name];
    for level in levels {
        let is_told = matches!(level.kind, PlaceKind::Part | PlaceKind::Municipality);
        if is_told && level.name != place_name {
            names.push(level.name.as_str());
        }
    }
    names.dedup();
    names.join(", ")
}

/// Returns whether both spots are known, and at most `metres` apart.
fn are_within(a: Option<Spot>, b: Option<Spot>, metres: f64) -> bool {
    a.zip(b).is_some_and(|(a, b)| a.distance_fn()(b) <= metres)
}

/// Returns whether `full` has every number that `short` has, as its house or its door number.
fn has_numbers_of(full: &Address, short: &Address) -> bool {
    [short.house, short.door]
        .iter()
        .all(|number| number.value == 0 || [full.house, full.door].contains(number))
}

impl Locator {
    /// Returns the place of a hit, and its address if it has one.
    fn resolve(&self, hit: Hit) -> (&Place, Option<&Address>) {
        let data = &self.sources[hit.source].data;
        let address = hit.address.map(|id| &data.addresses[id as usize]);
        (data.place(hit.place), address)
    }

    /// Returns a hit as a result, with its label, its position and the levels above it.
    pub(crate) fn found_place(&self, hit: Hit) -> FoundPlace {
        let (place, address) = self.resolve(hit);
        let kind = if address.is_some() {
            PlaceKind::Address
        } else {
            place.kind
        };
        let code = match address {
            Some(address) if address.code == 0 => String::new(),
            Some(address) => address.code.to_string(),
            None => place.code.clone(),
        };
        let name = match address {
            Some(address) => format!("{} {}", place.name, written_numbers(address)),
            None => place.name.clone(),
        };

        // With no point of its own, it stands at the narrowest place above it that has one.
        let above = places_above(&self.sources[hit.source].data, hit.place, address);
        let located = match address.map_or(place.spot, |address| address.spot) {
            Some(spot) => Some((spot, kind)),
            None => above
                .iter()
                .find_map(|parent| Some((parent.spot?, parent.kind))),
        };
        let spot = located.map(|(spot, _)| spot);
        let position = spot.and_then(Spot::position);

        let levels = self.levels(kind, spot, &above);
        let label = label(&name, &place.name, &levels);
        FoundPlace {
            kind,
            code,
            name,
            label,
            lat: position.map(Position::lat),
            lon: position.map(Position::lon),
            located_by: located.map(|(_, kind)| kind),
            levels,
        }
    }

    /// Returns one level of each kind above a result of `kind` at `spot`, the narrowest first. They
    /// are the places `above` it in its source, and the outlines of any source around it.
    fn levels(&self, kind: PlaceKind, spot: Option<Spot>, above: &[&Place]) -> Vec<Level> {
        let mut levels: Vec<_> = above.iter().copied().map(level).collect();

        // Outlines are generalised, so a municipality goes whole to the one that holds its middle.
        let middle = above.iter().rev().find_map(|place| place.spot).or(spot);
        for index in &self.sources {
            for &id in &index.outlined {
                let outlined = index.data.place(id);
                let probe = match outlined.kind {
                    outline_kind if outline_kind >= kind => None,
                    PlaceKind::SettlementUnit => spot,
                    _ => middle,
                };
                if probe.is_some_and(|probe| index.outline_contains(id, probe)) {
                    levels.push(level(outlined));
                }
            }
        }

        levels.sort_by_key(|level| Reverse(level.kind));
        levels.dedup_by_key(|level| level.kind);
        levels
    }

    /// Returns whether two hits of one name are the same place. Codes decide where both have one;
    /// otherwise the numbers and the distance do.
    fn is_same(&self, a: Hit, b: Hit) -> bool {
        let (one, one_address) = self.resolve(a);
        let (other, other_address) = self.resolve(b);
        if let Some((first, second)) = one_address.zip(other_address) {
            if first.code != 0 && second.code != 0 {
                return first.code == second.code;
            }
            let are_both_located = first.spot.is_some() && second.spot.is_some();
            let metres = if are_both_located { 100.0 } else { 2000.0 };
            return (has_numbers_of(first, second) || has_numbers_of(second, first))
                && are_within(first.spot.or(one.spot), second.spot.or(other.spot), metres);
        }

        if !one.code.is_empty() && !other.code.is_empty() {
            return one.kind == other.kind && one.code == other.code;
        }
        let metres = match (one.kind, other.kind) {
            (PlaceKind::Street, PlaceKind::Street) => 1500.0,
            // Two sources can put a city's middle far apart.
            (PlaceKind::Municipality, PlaceKind::Municipality) => 8000.0,
            (a, b) if a.is_settlement() && b.is_settlement() => 3000.0,
            (a, b) if a == b => 300.0,
            _ => return false,
        };
        are_within(one.spot, other.spot, metres)
    }

    /// Returns up to `limit` results with each place once: where it first ranks, and as the
    /// earliest source has it.
    pub(crate) fn distinct(
        &self,
        hits: impl Iterator<Item = Hit>,
        limit: usize,
    ) -> Vec<FoundPlace> {
        let mut kept = Vec::<Hit>::new();
        // For each name, the indexes in `kept` of the hits that have it.
        let mut by_name = HashMap::<&str, Vec<usize>>::new();
        for hit in hits {
            let name = &self.sources[hit.source].names[hit.place as usize];
            let namesakes = by_name.entry(&name.folded).or_default();
            match namesakes.iter().find(|&&at| self.is_same(kept[at], hit)) {
                Some(&at) if hit.source < kept[at].source => kept[at] = hit,
                None if kept.len() < limit => {
                    namesakes.push(kept.len());
                    kept.push(hit);
                }
                _ => {}
            }
        }
        kept.into_iter().map(|hit| self.found_place(hit)).collect()
    }
}
