//! Keeping a search inside a parent place.

use stopa_domain::PlaceKind;

use crate::gazetteer::{Address, PlaceId};
use crate::names::{Leniency, Name};
use crate::{Index, Locator};

/// For one source.
pub struct Confines<'a> {
    index: &'a Index,
    /// Whether each place is one of the parents, or lies in one.
    is_inside: Vec<bool>,
}

impl<'a> Confines<'a> {
    fn new(index: &'a Index, is_parent: impl Fn(PlaceId) -> bool) -> Self {
        let mut is_inside = Vec::with_capacity(index.names.len());
        for (id, place) in (0..).zip(&index.data.places) {
            is_inside.push(
                place
                    .parent
                    .is_some_and(|parent| is_inside[parent as usize])
                    || is_parent(id),
            );
        }
        Self { index, is_inside }
    }

    /// The comma rule.
    pub fn of_settlements(index: &'a Index, start: &Name, leniency: Leniency) -> Self {
        Self::new(index, |id| {
            index.data.place(id).kind.is_settlement()
                && index.names[id as usize]
                    .grade(start, false, leniency)
                    .is_some()
        })
    }

    pub fn holds(&self, place: PlaceId) -> bool {
        self.is_inside[place as usize]
            || self
                .index
                .data
                .place(place)
                .also_in
                .iter()
                .any(|&id| self.is_inside[id as usize])
    }

    pub fn holds_address(&self, owner: PlaceId, address: &Address) -> bool {
        [Some(owner), address.part, address.quarter]
            .into_iter()
            .flatten()
            .any(|id| self.is_inside[id as usize])
    }
}

impl Locator {
    /// For each source. None if no place has this code or this whole name, and none starts so.
    pub(crate) fn confines(&self, parent: &str) -> Option<Vec<Confines<'_>>> {
        let typed = Name::new(parent);
        let grade = |index: &Index, id: PlaceId| {
            let place =
                Some(index.data.place(id)).filter(|place| place.kind <= PlaceKind::Street)?;
            let by_name = || {
                index.names[id as usize]
                    .grade(&typed, false, Leniency::Rules)
                    .filter(|_| place.kind < PlaceKind::Street)
            };
            if place.code == parent.trim() {
                Some(0)
            } else {
                by_name()
            }
        };
        let all = || {
            self.sources
                .iter()
                .flat_map(|index| (0..index.names.len() as PlaceId).map(move |id| (&**index, id)))
        };
        let best = all().filter_map(|(index, id)| grade(index, id)).min();
        let parents: Vec<_> = all()
            .filter(|&(index, id)| grade(index, id) == best && best.is_some())
            .collect();
        let (outlines, coded): (Vec<_>, Vec<_>) = parents
            .into_iter()
            .partition(|&(index, id)| !index.data.place(id).outline.is_empty());
        let is_parent = |index: &Index, id: PlaceId| {
            let place = index.data.place(id);
            // A source with no codes knows the same place only by its name.
            let is_same =
                |&(other, own): &(&Index, PlaceId)| other.data.place(own).name == place.name;
            let is_held = |&(other, own): &(&Index, PlaceId)| {
                let kind = other.data.place(own).kind;
                let is_next_below = kind <= place.kind
                    && place
                        .parent
                        .is_none_or(|parent| index.data.place(parent).kind < kind);
                is_next_below
                    && place
                        .spot
                        .is_some_and(|spot| other.outline_holds(own, spot))
            };
            grade(index, id) == best
                || (place.code.is_empty()
                    && place.kind.is_settlement()
                    && coded.iter().any(is_same))
                || outlines.iter().any(is_held)
        };
        best.map(|_| {
            self.sources
                .iter()
                .map(|index| Confines::new(index, |id| is_parent(index, id)))
                .collect()
        })
    }
}
