//! Joins two commanders' changes to a plan's inputs.

use crate::{PlanInput, Replan, Sighting};

impl Replan {
    /// Returns the inputs to plan with when the search has `stored` ones, or `None` if someone else's
    /// change stands in the way.
    pub fn input_over(&self, stored: &PlanInput) -> Option<PlanInput> {
        let Some(was) = &self.was else {
            return Some(self.input.clone());
        };
        // A change by one of the caller's own earlier requests is no conflict.
        let own: Vec<_> = [was].into_iter().chain(&self.replaces).collect();
        if own.contains(&stored) {
            return Some(self.input.clone());
        }
        let versions = Versions {
            mine: &self.input,
            theirs: stored,
            own,
        };
        versions.merged_input().filter(|_| self.merges)
    }
}

/// One value as the caller wants it, as it is stored, and as the caller has seen or sent it before.
struct Versions<'a, T> {
    mine: &'a T,
    theirs: &'a T,
    /// What the caller saw, and then what they have sent since.
    own: Vec<&'a T>,
}

impl<'a, T: Clone + PartialEq> Versions<'a, T> {
    /// Returns the versions of one part of the value.
    fn of<Part>(&self, part: impl Fn(&'a T) -> &'a Part) -> Versions<'a, Part> {
        Versions {
            mine: part(self.mine),
            theirs: part(self.theirs),
            own: self.own.iter().map(|&own| part(own)).collect(),
        }
    }

    /// Returns the version of the side that has changed the value, unless the two have changed it
    /// differently.
    fn merged(&self) -> Option<T> {
        if self.mine == self.theirs || self.own.contains(&self.theirs) {
            return Some(self.mine.clone());
        }
        let is_untouched = self.own.iter().all(|&own| own == self.mine);
        is_untouched.then(|| self.theirs.clone())
    }
}

impl Versions<'_, PlanInput> {
    fn merged_input(&self) -> Option<PlanInput> {
        Some(PlanInput {
            sightings: self.of(|input| &input.sightings).merged_sightings()?,
            category: self.of(|input| &input.category).merged()?,
            percent: self.of(|input| &input.percent).merged()?,
            study: self.of(|input| &input.study).merged()?,
            own_distances: self.of(|input| &input.own_distances).merged()?,
            least_weight: self.of(|input| &input.least_weight).merged()?,
            wedge: self.of(|input| &input.wedge).merged()?,
        })
    }
}

impl Versions<'_, Vec<Sighting>> {
    /// Sightings have no ids, so two changed lists are joined only if one side has just added some.
    fn merged_sightings(&self) -> Option<Vec<Sighting>> {
        if let Some(merged) = self.merged() {
            return Some(merged);
        }
        let mut latest_first = self.own.iter().rev();
        if let Some(added) = latest_first.find_map(|own| self.theirs.strip_prefix(own.as_slice())) {
            return Some(with_added(self.mine, added));
        }
        let mut earlier = self.own.iter();
        let has_only_added = earlier.all(|own| self.mine.starts_with(own));
        let added = self.mine.strip_prefix(self.own.first()?.as_slice())?;
        has_only_added.then(|| with_added(self.theirs, added))
    }
}

/// Returns `sightings`, and after them those of `added` that they lack.
fn with_added(sightings: &[Sighting], added: &[Sighting]) -> Vec<Sighting> {
    let new = added.iter().filter(|other| !sightings.contains(other));
    sightings.iter().chain(new).cloned().collect()
}

#[cfg(test)]
mod tests {
    use stopa_domain::{Category, Position};

    use super::*;
    use crate::Place;

    /// Returns inputs with this percent, and a sighting at each of these longitudes.
    fn input(percent: u8, longitudes: &[u8]) -> PlanInput {
        let place = |lon: u8| Position::new(50.0, lon.into()).unwrap();
        let sighting = |&lon: &u8| Sighting::from(Place::Point(place(lon)));
        PlanInput {
            percent,
            sightings: longitudes.iter().map(sighting).collect(),
            ..PlanInput::new(place(0), Category::Hiker)
        }
    }

    /// Returns a request for `mine` from one who saw 70 % and the sightings 1 and 2.
    fn request(mine: PlanInput) -> Replan {
        Replan {
            merges: true,
            ..Replan::new(mine, Some(input(70, &[1, 2])))
        }
    }

    #[test]
    fn changes_to_different_inputs_and_added_sightings_all_stand() {
        for (mine, theirs, both) in [
            (input(40, &[1, 2]), input(70, &[1]), input(40, &[1])),
            (input(40, &[1]), input(40, &[1, 2]), input(40, &[1])),
            (
                input(70, &[9, 2]),
                input(70, &[1, 2, 4]),
                input(70, &[9, 2, 4]),
            ),
            (input(70, &[1, 2, 3]), input(70, &[2]), input(70, &[2, 3])),
            (
                input(70, &[1, 2, 3]),
                input(70, &[1, 2, 4, 3]),
                input(70, &[1, 2, 3, 4]),
            ),
        ] {
            assert_eq!(request(mine).input_over(&theirs), Some(both));
        }
    }

    #[test]
    fn two_changes_to_one_input_conflict_and_so_do_any_two_without_merging() {
        let theirs = input(30, &[8, 2]);
        for mine in [input(40, &[1, 2]), input(70, &[9, 2]), input(70, &[1])] {
            assert_eq!(request(mine).input_over(&theirs), None);
        }
        let plain = Replan::new(input(70, &[1, 2, 3]), Some(input(70, &[1, 2])));
        assert_eq!(plain.input_over(&theirs), None);
    }

    #[test]
    fn what_an_earlier_request_has_changed_is_the_callers_own() {
        let later = Replan {
            replaces: vec![input(40, &[1, 2, 3])],
            ..request(input(70, &[1, 2, 5]))
        };
        assert_eq!(
            later.input_over(&input(40, &[1, 2, 3, 4])),
            Some(input(70, &[1, 2, 5, 4]))
        );
    }
}
