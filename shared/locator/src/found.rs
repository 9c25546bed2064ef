//! From a hit to a candidate with its label and levels, and telling when two sources mean the same place.

use std::collections::HashMap;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{FoundPlace, Level};

use crate::Locator;
use crate::gazetteer::{Address, Place, PlaceId, Spot};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    pub source: usize,
    pub place: PlaceId,
    pub address: Option<u32>,
}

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

pub fn level(place: &Place) -> Level {
    Level {
        kind: place.kind,
        name: place.name.clone(),
        code: place.code.clone(),
    }
}

fn numbers(
    &Address {
        house,
        door,
        is_provisional,
        ..
    }: &Address,
) -> String {
    let written: Vec<_> = [house, door]
        .iter()
        .filter(|number| number.value > 0)
        .map(ToString::to_string)
        .collect();
    format!(
        "{}{}",
        if is_provisional { "č.ev. " } else { "" },
        written.join("/")
    )
}

impl Locator {
    fn parts(&self, hit: Hit) -> (&Place, Option<&Address>) {
        let data = &self.sources[hit.source].data;
        (
            data.place(hit.place),
            hit.address.map(|id| &data.addresses[id as usize]),
        )
    }

    pub(crate) fn found(&self, hit: Hit) -> FoundPlace {
        let data = &self.sources[hit.source].data;
        let (place, address) = self.parts(hit);
        let (kind, code, name) = match address {
            Some(own) => (
                PlaceKind::Address,
                if own.code == 0 {
                    String::new()
                } else {
                    own.code.to_string()
                },
                format!("{} {}", place.name, numbers(own)),
            ),
            None => (place.kind, place.code.clone(), place.name.clone()),
        };
        // A street that runs through several parts names none.
        let is_only = |&id: &PlaceId| {
            place
                .also_in
                .iter()
                .filter(|&&other| data.place(other).kind == data.place(id).kind)
                .count()
                == 1
        };
        let beside: Vec<_> = match address {
            Some(own) => own.part.into_iter().chain(own.quarter).collect(),
            None => place
                .also_in
                .iter()
                .copied()
                .filter(|&id| id != hit.place)
                .filter(is_only)
                .collect(),
        };
        let mut above: Vec<_> = data
            .chain(hit.place)
            .skip(usize::from(address.is_none()))
            .chain(beside)
            .map(|id| data.place(id))
            .collect();
        above.sort_by_key(|own| std::cmp::Reverse(own.kind));
        let own_spot = address
            .map_or(place.spot, |own| own.spot)
            .map(|spot| (spot, kind));
        let located = own_spot.or_else(|| above.iter().find_map(|own| Some((own.spot?, own.kind))));
        // Outlines are generalised, so a municipality goes whole to the one that holds its middle.
        let middle = above
            .iter()
            .rev()
            .find_map(|own| own.spot)
            .or(located.map(|(spot, _)| spot));
        let outlines = self
            .sources
            .iter()
            .flat_map(|index| index.outlined.iter().map(move |&id| (index, id)))
            .filter(|&(index, id)| {
                let spot = match index.data.place(id).kind {
                    own if own >= kind => None,
                    PlaceKind::SettlementUnit => located.map(|(spot, _)| spot),
                    _ => middle,
                };
                spot.is_some_and(|spot| index.outline_holds(id, spot))
            });
        let mut levels: Vec<_> = above
            .into_iter()
            .chain(outlines.map(|(index, id)| index.data.place(id)))
            .map(level)
            .collect();
        levels.sort_by_key(|own| std::cmp::Reverse(own.kind));
        levels.dedup_by_key(|own| own.kind);

        let is_told = |own: &&Level| {
            matches!(own.kind, PlaceKind::Part | PlaceKind::Municipality) && own.name != place.name
        };
        let mut label: Vec<_> = [name.as_str()]
            .into_iter()
            .chain(levels.iter().filter(is_told).map(|own| own.name.as_str()))
            .collect();
        label.dedup();
        let label = label.join(", ");
        let position = located.and_then(|(spot, _)| spot.position());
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

    /// For hits of one name. Codes decide where both have one; otherwise the numbers and the distance do.
    fn is_same(&self, a: Hit, b: Hit) -> bool {
        let (one, one_address) = self.parts(a);
        let (other, other_address) = self.parts(b);
        let are_within = |a: Option<Spot>, b: Option<Spot>, metres| {
            a.zip(b).is_some_and(|(a, b)| a.ruler()(b) <= metres)
        };
        if let Some((first, second)) = one_address.zip(other_address) {
            if first.code != 0 && second.code != 0 {
                return first.code == second.code;
            }
            let has_all = |full: &Address, short: &Address| {
                [short.house, short.door]
                    .iter()
                    .all(|n| n.value == 0 || [full.house, full.door].contains(n))
            };
            let metres = if first.spot.and(second.spot).is_some() {
                100.0
            } else {
                2000.0
            };
            return (has_all(first, second) || has_all(second, first))
                && are_within(first.spot.or(one.spot), second.spot.or(other.spot), metres);
        } else if !one.code.is_empty() && !other.code.is_empty() {
            return (one.kind, &one.code) == (other.kind, &other.code);
        }
        match (one.kind, other.kind) {
            (PlaceKind::Street, PlaceKind::Street) => are_within(one.spot, other.spot, 1500.0),
            // Two sources can put a city's middle far apart.
            (PlaceKind::Municipality, PlaceKind::Municipality) => {
                are_within(one.spot, other.spot, 8000.0)
            }
            (a, b) if a.is_settlement() && b.is_settlement() => {
                are_within(one.spot, other.spot, 3000.0)
            }
            (a, b) => a == b && are_within(one.spot, other.spot, 300.0),
        }
    }

    /// Each place once, where it first ranks, and as the earliest source has it.
    pub(crate) fn distinct(
        &self,
        hits: impl Iterator<Item = Hit>,
        limit: usize,
    ) -> Vec<FoundPlace> {
        let mut kept = Vec::<Hit>::new();
        let mut by_name = HashMap::<&str, Vec<usize>>::new();
        for hit in hits {
            let namesakes = by_name
                .entry(&self.sources[hit.source].names[hit.place as usize].folded)
                .or_default();
            match namesakes.iter().find(|&&at| self.is_same(kept[at], hit)) {
                Some(&at) if hit.source < kept[at].source => kept[at] = hit,
                None if kept.len() < limit => {
                    namesakes.push(kept.len());
                    kept.push(hit);
                }
                _ => {}
            }
        }
        kept.into_iter().map(|hit| self.found(hit)).collect()
    }
}
