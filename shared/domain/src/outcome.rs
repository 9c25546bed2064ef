//! How searches end, and the distance table that their ends add up to.

use crate::tables::LONGEST_DISTANCE;
use crate::words::words;
use crate::{Metres, PERCENTS};

/// Fewer give no row to plan with.
pub const FEWEST_CASES: usize = 5;

words! {
    pub enum FindCause {
        Dementia = "dementia",
        Depression = "depression",
        SuicideAttempt = "suicide-attempt",
        Accident = "accident",
        RanAway = "ran-away",
        Lost = "lost",
        Other = "other",
    }
}

words! {
    pub enum FindPlace {
        Forest = "forest",
        Scrub = "scrub",
        Open = "open",
        Way = "way",
        Water = "water",
        Rocks = "rocks",
        Building = "building",
        Settlement = "settlement",
        Other = "other",
    }
}

words! {
    pub enum FindCondition {
        Well = "well",
        Injured = "injured",
        Dead = "dead",
    }
}

/// The metres for 10 %, 20 % and so on, interpolated between the cases, as far as a zone can reach.
pub fn distances_of(cases: &[Metres]) -> Vec<u32> {
    let mut sorted: Vec<_> = cases.iter().map(|metres| metres.0).collect();
    sorted.sort_by(f64::total_cmp);
    let at = |&percent: &u8| {
        let rank = sorted.len().checked_sub(1)? as f64 * f64::from(percent) / 100.0;
        let below = sorted[rank as usize];
        let above = sorted[rank.ceil() as usize];
        Some((below + (above - below) * rank.fract()).round() as u32)
            .filter(|&metres| metres <= LONGEST_DISTANCE)
    };
    PERCENTS.iter().map_while(at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_lie_between_the_cases_and_end_where_no_zone_could_follow() {
        assert_eq!(
            distances_of(&[3000.0, 0.0, 1000.0].map(Metres)),
            [200, 400, 600, 800, 1000, 1400, 1800, 2200, 2800]
        );
        assert_eq!(
            distances_of(&[0.0, 100_000.0].map(Metres)),
            [10_000, 20_000]
        );
        assert_eq!(distances_of(&[]), [0; 0]);
    }
}
