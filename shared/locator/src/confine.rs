//! Keeping a search inside a parent place.

use stopa_domain::PlaceKind;

use crate::gazetteer::{Address, PlaceId};
use crate::names::{Leniency, Name};
use crate::{Index, Locator};

/// The places of one source that a search is confined to.
pub struct Scope<'a> {
    index: &'a Index,
    /// Whether each place is one of the parents, or lies in one.
    is_inside: Vec<bool>,
}

impl<'a> Scope<'a> {
    /// Creates the scope of the places that `is_parent` accepts, and of all that lies in them.
    fn new(index: &'a Index, is_parent: impl Fn(PlaceId) -> bool) -> Self {
        let mut is_inside = Vec::with_capacity(index.names.len());
        for (id, place) in (0..).zip(&index.data.places) {
            // A parent comes before its children, so it has been decided.
            let is_parent_inside = place
                .parent
                .is_some_and(|parent| is_inside[parent as usize]);
            is_inside.push(is_parent_inside || is_parent(id));
        }
        Self { index, is_inside }
    }

    /// Creates the scope for the text after a query's comma: the settlements whose names match
    /// `start`.
    pub fn of_settlements(index: &'a Index, start: &Name, leniency: Leniency) -> Self {
        Self::new(index, |id| {
            index.data.place(id).kind.is_settlement()
                && index.names[id as usize]
                    .grade(start, false, leniency)
                    .is_some()
        })
    }

    /// Returns whether a place is inside, or has addresses in a part or a quarter that is.
    pub fn contains(&self, place: PlaceId) -> bool {
        self.is_inside[place as usize]
            || self
                .index
                .data
                .place(place)
                .also_in
                .iter()
                .any(|&id| self.is_inside[id as usize])
    }

    /// Returns whether an address is inside, by its street or settlement `owner`, its part or its
    /// quarter.
    pub fn contains_address(&self, owner: PlaceId, address: &Address) -> bool {
        [Some(owner), address.part, address.quarter]
            .into_iter()
            .flatten()
            .any(|id| self.is_inside[id as usize])
    }
}

impl Locator {
    /// Returns each source's scope for a query's `within`. It is `None` if no place has this code
    /// or this whole name, and none starts so.
    pub(crate) fn scopes_within(&self, parent: &str) -> Option<Vec<Scope<'_>>> {
        let typed = Name::new(parent);
        // A street can be named only by its code, and nothing below a street at all.
        let grade = |index: &Index, id: PlaceId| {
            let place = index.data.place(id);
            if place.kind <= PlaceKind::Street && place.code == parent.trim() {
                Some(0)
            } else if place.kind < PlaceKind::Street {
                index.names[id as usize].grade(&typed, false, Leniency::Rules)
            } else {
                None
            }
        };
        let all = || {
            self.sources
                .iter()
                .flat_map(|index| (0..index.names.len() as PlaceId).map(move |id| (&**index, id)))
        };
        let best = all().filter_map(|(index, id)| grade(index, id)).min()?;
        let (outlined, not_outlined): (Vec<_>, Vec<_>) = all()
            .filter(|&(index, id)| grade(index, id) == Some(best))
            .partition(|&(index, id)| !index.data.place(id).outline.is_empty());

        let is_parent = |index: &Index, id: PlaceId| {
            let place = index.data.place(id);
            // A source with no codes knows the same place only by its name.
            let has_same_name = |&(other, other_id): &(&Index, PlaceId)| {
                other.data.place(other_id).name == place.name
            };
            // An outline takes in the topmost places at or below its level, and their children
            // follow.
            let is_in_outline = |&(other, other_id): &(&Index, PlaceId)| {
                let kind = other.data.place(other_id).kind;
                let is_next_below = kind <= place.kind
                    && place
                        .parent
                        .is_none_or(|parent| index.data.place(parent).kind < kind);
                is_next_below
                    && place
                        .spot
                        .is_some_and(|spot| other.outline_contains(other_id, spot))
            };
            grade(index, id) == Some(best)
                || (place.code.is_empty()
                    && place.kind.is_settlement()
                    && not_outlined.iter().any(has_same_name))
                || outlined.iter().any(is_in_outline)
        };
        let scopes = self
            .sources
            .iter()
            .map(|index| Scope::new(index, |id| is_parent(index, id)));
        Some(scopes.collect())
    }
}
