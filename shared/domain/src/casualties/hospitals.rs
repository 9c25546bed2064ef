//! Spreading the patients so that no hospital is swamped.

use std::collections::BTreeMap;

use super::Priority;
use crate::words::words;

words! {
    pub enum Care {
        Intensive = "intensive",
        Theatre = "theatre",
        Bed = "bed",
    }
}

words! {
    pub enum Speciality {
        Trauma = "trauma",
        Burns = "burns",
        Neurosurgery = "neurosurgery",
        Children = "children",
        Toxicology = "toxicology",
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Need {
    pub priority: Priority,
    pub care: Care,
    pub speciality: Option<Speciality>,
}

/// What one hospital has offered, and how much of it is taken.
#[derive(Debug, Clone, Default)]
pub struct Room {
    pub offered: BTreeMap<Care, u16>,
    pub taken: BTreeMap<Care, u16>,
    pub specialities: Vec<Speciality>,
    pub minutes_away: u16,
}

impl Room {
    /// The share of its places that one more patient would bring it to. None if it cannot take them.
    fn load_with(&self, need: Need) -> Option<f64> {
        let [offered, taken] =
            [&self.offered, &self.taken].map(|places| places.get(&need.care).copied().unwrap_or(0));
        let is_fit = need
            .speciality
            .is_none_or(|own| self.specialities.contains(&own));
        (is_fit && taken < offered).then(|| f64::from(taken + 1) / f64::from(offered))
    }
}

/// The index of a hospital for each need: the least loaded that can take it, and of those the nearest. The more urgent
/// choose first, and among equals those who need a speciality.
pub fn distribute(needs: &[Need], mut rooms: Vec<Room>) -> Vec<Option<usize>> {
    let mut turns: Vec<_> = needs.iter().enumerate().collect();
    let mut chosen = vec![None; needs.len()];
    turns.sort_by_key(|(_, need)| (need.priority, need.speciality.is_none()));
    for (patient, &need) in turns {
        let able = rooms
            .iter_mut()
            .enumerate()
            .filter_map(|(index, room)| Some((room.load_with(need)?, index, room)));
        if let Some((_, index, room)) = able.min_by(|a, b| {
            a.0.total_cmp(&b.0)
                .then(a.2.minutes_away.cmp(&b.2.minutes_away))
        }) {
            *room.taken.entry(need.care).or_default() += 1;
            chosen[patient] = Some(index);
        }
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(beds: u16, minutes_away: u16) -> Room {
        Room {
            offered: [(Care::Bed, beds)].into(),
            minutes_away,
            ..Room::default()
        }
    }

    const YELLOW: Need = Need {
        priority: Priority::Yellow,
        care: Care::Bed,
        speciality: None,
    };

    #[test]
    fn patients_are_spread_by_the_places_offered_and_never_beyond_them() {
        let chosen = distribute(&[YELLOW; 7], vec![room(4, 30), room(2, 10)]);
        assert_eq!(
            chosen,
            [Some(0), Some(1), Some(0), Some(0), Some(1), Some(0), None]
        );
        let full = Room {
            taken: [(Care::Bed, 3)].into(),
            ..room(2, 10)
        };
        assert_eq!(
            distribute(
                &[
                    YELLOW,
                    Need {
                        care: Care::Theatre,
                        ..YELLOW
                    }
                ],
                vec![full]
            ),
            [None, None]
        );
    }

    #[test]
    fn the_last_place_goes_to_the_more_urgent_and_a_speciality_to_who_needs_it() {
        assert_eq!(
            distribute(
                &[
                    YELLOW,
                    Need {
                        priority: Priority::Red,
                        ..YELLOW
                    }
                ],
                vec![room(1, 0)]
            ),
            [None, Some(0)]
        );
        let burns = Room {
            specialities: vec![Speciality::Burns],
            ..room(1, 5)
        };
        let burnt = Need {
            speciality: Some(Speciality::Burns),
            ..YELLOW
        };
        assert_eq!(
            distribute(&[YELLOW, burnt, burnt], vec![burns, room(1, 50)]),
            [Some(1), Some(0), None]
        );
    }
}
