//! Spreads the patients over the hospitals, so that none is overloaded.

use std::collections::BTreeMap;

use super::Priority;
use crate::words::words;

words! {
    /// The kind of place that a patient needs in a hospital: intensive care, an operating theatre,
    /// or an ordinary bed.
    pub enum Care {
        Intensive = "intensive",
        Theatre = "theatre",
        Bed = "bed",
    }
}

words! {
    /// A field of medicine that a hospital offers, or that a patient needs.
    pub enum Speciality {
        Trauma = "trauma",
        Burns = "burns",
        Neurosurgery = "neurosurgery",
        Children = "children",
        Toxicology = "toxicology",
    }
}

/// What one patient needs of a hospital, and how urgently.
#[derive(Debug, Clone, Copy)]
pub struct Need {
    pub priority: Priority,
    pub care: Care,
    pub speciality: Option<Speciality>,
}

/// The places that one hospital has offered, and how many of them are taken.
#[derive(Debug, Clone, Default)]
pub struct HospitalCapacity {
    pub offered: BTreeMap<Care, u16>,
    pub taken: BTreeMap<Care, u16>,
    pub specialities: Vec<Speciality>,
    pub minutes_away: u16,
}

impl HospitalCapacity {
    /// Returns the share of its places that would be taken with one more patient, or `None` if it
    /// cannot take them.
    fn load_with(&self, need: Need) -> Option<f64> {
        let offered = self.offered.get(&need.care).copied().unwrap_or(0);
        let taken = self.taken.get(&need.care).copied().unwrap_or(0);
        let has_speciality = need
            .speciality
            .is_none_or(|speciality| self.specialities.contains(&speciality));
        (has_speciality && taken < offered).then(|| f64::from(taken + 1) / f64::from(offered))
    }
}

/// Returns the index of a hospital for each need, or `None` where none can take the patient. The
/// more urgent choose first, and among equals those who need a speciality.
pub fn distribute(needs: &[Need], mut hospitals: Vec<HospitalCapacity>) -> Vec<Option<usize>> {
    let mut queue: Vec<_> = needs.iter().enumerate().collect();
    queue.sort_by_key(|(_, need)| (need.priority, need.speciality.is_none()));

    let mut chosen = vec![None; needs.len()];
    for (patient, &need) in queue {
        if let Some(index) = best_hospital(&hospitals, need) {
            *hospitals[index].taken.entry(need.care).or_default() += 1;
            chosen[patient] = Some(index);
        }
    }
    chosen
}

/// Returns the index of the least loaded hospital that can take the patient, and of several such
/// the nearest.
fn best_hospital(hospitals: &[HospitalCapacity], need: Need) -> Option<usize> {
    let loads = hospitals
        .iter()
        .enumerate()
        .filter_map(|(index, hospital)| Some((index, hospital.load_with(need)?)));
    let best = loads.min_by(|&(a, load_a), &(b, load_b)| {
        let by_distance = hospitals[a].minutes_away.cmp(&hospitals[b].minutes_away);
        load_a.total_cmp(&load_b).then(by_distance)
    });
    best.map(|(index, _)| index)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hospital(beds: u16, minutes_away: u16) -> HospitalCapacity {
        HospitalCapacity {
            offered: [(Care::Bed, beds)].into(),
            minutes_away,
            ..HospitalCapacity::default()
        }
    }

    const YELLOW: Need = Need {
        priority: Priority::Yellow,
        care: Care::Bed,
        speciality: None,
    };

    #[test]
    fn patients_are_spread_by_the_places_offered_and_never_beyond_them() {
        let chosen = distribute(&[YELLOW; 7], vec![hospital(4, 30), hospital(2, 10)]);
        assert_eq!(
            chosen,
            [Some(0), Some(1), Some(0), Some(0), Some(1), Some(0), None]
        );
        let full = HospitalCapacity {
            taken: [(Care::Bed, 3)].into(),
            ..hospital(2, 10)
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
                vec![hospital(1, 0)]
            ),
            [None, Some(0)]
        );
        let burns = HospitalCapacity {
            specialities: vec![Speciality::Burns],
            ..hospital(1, 5)
        };
        let burnt = Need {
            speciality: Some(Speciality::Burns),
            ..YELLOW
        };
        assert_eq!(
            distribute(&[YELLOW, burnt, burnt], vec![burns, hospital(1, 50)]),
            [Some(1), Some(0), None]
        );
    }
}
