//! The factors of urgency that follow from what is known of a case.

use std::time::Duration;

use stopa_domain::{Category, Condition, Factor, Timestamp};

use crate::Search;

/// The age below which a person counts as a child.
const CHILD_BELOW_YEARS: u8 = 16;
/// The age from which a person counts as old.
const OLD_FROM_YEARS: u8 = 70;
/// The absence from which time itself is a danger.
const LONG_ABSENCE: Duration = Duration::from_hours(3);
/// The latitude from which there is a cold half of the year.
const COLD_WINTERS_FROM_DEGREES: f64 = 35.0;

impl Search {
    /// Returns the factors of urgency that seem to apply, and that the commander has neither
    /// confirmed nor rejected yet. They count only once they are in `details.urgency`.
    pub fn proposed_urgency(&self, now: Timestamp) -> Vec<Factor> {
        let is_undecided = |factor: &Factor| !self.details.urgency.contains_key(factor);
        let factors = Factor::ALL.iter().copied().filter(is_undecided);
        factors
            .filter(|&factor| self.suggests(factor, now))
            .collect()
    }

    fn suggests(&self, factor: Factor, now: Timestamp) -> bool {
        let mut persons = self.details.persons.values();
        match factor {
            Factor::Age => {
                let is_frail = |age| !(CHILD_BELOW_YEARS..OLD_FROM_YEARS).contains(&age);
                is_child(self.plan.category)
                    || persons.any(|person| person.age.is_some_and(is_frail))
            }
            Factor::Health => persons.any(|person| !person.health.is_empty()),
            Factor::Mind => !is_child(self.plan.category) && self.plan.category != Category::Hiker,
            Factor::Number => persons.len() > 1,
            Factor::TimeGone => {
                let since = persons.filter_map(|person| person.missing_since).min();
                now.since(since.unwrap_or(self.opened_at)) >= LONG_ABSENCE
            }
            Factor::Weather => {
                let harsh = [Condition::Heat, Condition::Snow, Condition::Rain];
                let today = self.details.forces.ticked();
                is_cold_season(self.last_seen.lat(), now)
                    || today.iter().any(|condition| harsh.contains(condition))
            }
            Factor::Equipment | Factor::Experience | Factor::Ground | Factor::Reason => false,
        }
    }
}

fn is_child(category: Category) -> bool {
    matches!(
        category,
        Category::Child1To3 | Category::Child4To6 | Category::Child7To12 | Category::Youth13To15
    )
}

/// Returns whether a night outside can freeze: from October to April, or in the south from April to
/// October.
fn is_cold_season(latitude: f64, now: Timestamp) -> bool {
    let month = now.date().month();
    if latitude >= COLD_WINTERS_FROM_DEGREES {
        !(5..=9).contains(&month)
    } else {
        latitude <= -COLD_WINTERS_FROM_DEGREES && (4..=10).contains(&month)
    }
}
