//! How searches end, and the table of distances that past finds add up to.

use crate::tables::MAX_DISTANCE_M;
use crate::words::words;
use crate::{Metres, PERCENTS};

/// The number of past cases that a category needs before it can be planned with.
pub const MIN_CASES: usize = 5;

words! {
    /// Why a person who has been found had gone missing.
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
    /// The kind of place where a person was found. `open` is open ground, and `way` a road or a
    /// path.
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
    /// The state in which a person was found. `injured` includes ill.
    pub enum FindCondition {
        Well = "well",
        Injured = "injured",
        Dead = "dead",
    }
}

/// Returns the metres within which each of [`PERCENTS`] of the cases lie, interpolated between the
/// cases. The row ends before the first distance that is too long for a zone.
pub fn percentile_distances(cases: &[Metres]) -> Vec<u32> {
    let mut sorted: Vec<_> = cases.iter().map(|metres| metres.0).collect();
    sorted.sort_by(f64::total_cmp);

    let distance_at = |&percent: &u8| {
        let rank = sorted.len().checked_sub(1)? as f64 * f64::from(percent) / 100.0;
        let below = sorted[rank as usize];
        let above = sorted[rank.ceil() as usize];
        let metres = (below + (above - below) * rank.fract()).round() as u32;
        (metres <= MAX_DISTANCE_M).then_some(metres)
    };
    PERCENTS.iter().map_while(distance_at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_lie_between_the_cases_and_end_where_no_zone_could_follow() {
        assert_eq!(
            percentile_distances(&[3000.0, 0.0, 1000.0].map(Metres)),
            [200, 400, 600, 800, 1000, 1400, 1800, 2200, 2800]
        );
        assert_eq!(
            percentile_distances(&[0.0, 100_000.0].map(Metres)),
            [10_000, 20_000]
        );
        assert_eq!(percentile_distances(&[]), [0; 0]);
    }
}
