//! The search box's results on the map.

use std::rc::Rc;

use stopa_protocol::FoundPlace;

use crate::map::Focus;
use crate::map::overlay::Marker;

/// The places in the list of results, for the map to show.
#[derive(Clone, Default, PartialEq)]
pub struct Candidates {
    pub(super) places: Rc<Vec<FoundPlace>>,
    /// The index of the highlighted place. It is `None` until the user has moved in the list, and
    /// the first is highlighted until then.
    pub(super) selected: Option<usize>,
}

impl Candidates {
    /// Returns a numbered marker for each place, with the highlighted one on top.
    pub fn markers(&self) -> Vec<Marker> {
        let marker = |(index, place): (usize, &FoundPlace)| {
            let is_selected = index == self.selected.unwrap_or(0);
            let label = if is_selected {
                format!("{}: {}", index + 1, place.name)
            } else {
                (index + 1).to_string()
            };
            Some(Marker {
                is_stale: !is_selected,
                ..Marker::pointer(place.position()?, label)
            })
        };
        let mut markers: Vec<_> = self.places.iter().enumerate().filter_map(marker).collect();
        markers.sort_by_key(|marker| !marker.is_stale);
        markers
    }

    /// Returns the part of the map to show: the selected place, or all of them until one is
    /// selected.
    pub fn focus(&self) -> Option<Focus> {
        let shown = self
            .places
            .iter()
            .enumerate()
            .filter(|&(index, _)| self.selected.is_none_or(|selected| selected == index));
        Focus::around(shown.filter_map(|(_, place)| place.position()))
    }
}
