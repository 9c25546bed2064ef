use crate::Category;
use crate::words::words;

words! {
    #[derive(Default)]
    pub enum SearchKind {
        #[default]
        Real = "real",
        Training = "training",
        Test = "test",
    }
}

words! {
    #[derive(Default)]
    pub enum SectorState {
        #[default]
        NotStarted = "not-started",
        InProgress = "in-progress",
        Finished = "finished",
        /// Risky, or not searchable.
        Risky = "risky",
    }
}

words! {
    pub enum Sex {
        Female = "female",
        Male = "male",
    }
}

words! {
    /// The ten things that make a case urgent.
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

/// Someone ill or injured; or a child, a confused or an ill-equipped person in dangerous ground or weather.
pub fn is_high_risk(category: Category, weighs: impl Fn(Factor) -> bool) -> bool {
    let is_helpless = !matches!(category, Category::Hiker | Category::Despondent)
        || [Factor::Age, Factor::Mind, Factor::Equipment]
            .into_iter()
            .any(&weighs);
    weighs(Factor::Health) || (is_helpless && (weighs(Factor::Ground) || weighs(Factor::Weather)))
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
