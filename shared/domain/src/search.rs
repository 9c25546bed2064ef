//! The kinds and states that describe a search, and what makes a case high-risk.

use crate::Category;
use crate::words::words;

words! {
    /// Whether a search is real. Only real ones count as past cases, and a `test` sends no e-mail
    /// to the operations centres.
    #[derive(Default)]
    pub enum SearchKind {
        #[default]
        Real = "real",
        Training = "training",
        Test = "test",
    }
}

words! {
    /// How far the search of a sector has come. `risky` marks ground that is dangerous or cannot be
    /// searched.
    #[derive(Default)]
    pub enum SectorState {
        #[default]
        NotStarted = "not-started",
        InProgress = "in-progress",
        Finished = "finished",
        /// The ground is dangerous, or cannot be searched.
        Risky = "risky",
    }
}

words! {
    /// The sex of a missing person.
    pub enum Sex {
        Female = "female",
        Male = "male",
    }
}

words! {
    /// One of the ten things that can make a case urgent. `health` means ill or injured, `mind` is
    /// the state of mind, `number` is how many are missing, and `ground` means dangerous ground.
    pub enum Factor {
        Age = "age",
        Health = "health",
        Mind = "mind",
        Number = "number",
        TimeGone = "time-gone",
        Weather = "weather",
        Equipment = "equipment",
        Experience = "experience",
        Ground = "ground",
        Reason = "reason",
    }
}

/// Returns whether a case is high-risk: someone ill or injured; or a child, a confused or an
/// ill-equipped person in dangerous ground or weather. `applies` says which factors the case has.
pub fn is_high_risk(category: Category, applies: impl Fn(Factor) -> bool) -> bool {
    let is_helpless = !matches!(category, Category::Hiker | Category::Despondent)
        || [Factor::Age, Factor::Mind, Factor::Equipment]
            .into_iter()
            .any(&applies);
    let is_in_danger = || applies(Factor::Ground) || applies(Factor::Weather);
    applies(Factor::Health) || (is_helpless && is_in_danger())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn high_risk_is_illness_or_helplessness_in_danger() {
        let risk = |category, factors: &[Factor]| {
            is_high_risk(category, |factor| factors.contains(&factor))
        };
        assert!(
            risk(Category::Hiker, &[Factor::Health])
                && risk(Category::Child4To6, &[Factor::Weather])
        );
        assert!(risk(Category::Hiker, &[Factor::Equipment, Factor::Ground]));
        assert!(
            !risk(Category::Hiker, &[Factor::Weather]) && !risk(Category::Dementia, &[Factor::Age])
        );
    }
}
