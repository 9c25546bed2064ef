//! Where the sheets of a map lie along one axis. All lengths are millimetres of paper.

/// The width of the strip that neighbouring sheets share.
pub const OVERLAP_MM: f64 = 10.0;
/// How far every sheet's edge keeps from the last sighting.
pub const CLEARANCE_MM: f64 = 20.0;

/// Returns the middles of the sheets of length `sheet` that cover `length`, measured from its
/// middle. They lie as evenly as they can with no edge near `sighting`, which may take one more.
pub fn middles(length: f64, sheet: f64, sighting: f64) -> Vec<f64> {
    let step = sheet - OVERLAP_MM;
    let needed = length - OVERLAP_MM / 2.0;
    let fewest = (needed / step).ceil().max(1.0) as usize;
    let laid = |count: usize, shift: f64| -> Vec<f64> {
        let first = shift - (count - 1) as f64 * step / 2.0;
        (0..count)
            .map(|index| first + index as f64 * step)
            .collect()
    };
    let is_clear = |middles: &Vec<f64>| {
        let from_edge = |middle: &f64| ((sighting - middle).abs() - sheet / 2.0).abs();
        middles
            .iter()
            .all(|middle| from_edge(middle) >= CLEARANCE_MM)
    };
    for count in [fewest, fewest + 1] {
        let slack = ((count as f64 * step - needed) / 2.0) as u32;
        let shifts = (0..=slack).flat_map(|shift| [f64::from(shift), -f64::from(shift)]);
        if let Some(middles) = shifts.map(|shift| laid(count, shift)).find(is_clear) {
            return middles;
        }
    }
    laid(fewest, 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sheets_cover_the_ground_and_keep_their_edges_off_the_sighting_wherever_it_is() {
        for sheet in [155.0, 188.0, 242.0, 398.0] {
            for length in (10..900).step_by(7).map(f64::from) {
                for sighting in (-10..=10).map(|step| f64::from(step) * length / 20.0) {
                    let middles = middles(length, sheet, sighting);
                    let case = format!("{sheet} {length} {sighting}: {middles:?}");
                    assert!(middles[0] - sheet / 2.0 <= -length / 2.0, "{case}");
                    assert!(
                        middles[middles.len() - 1] + sheet / 2.0 >= length / 2.0,
                        "{case}"
                    );
                    for middle in &middles {
                        for edge in [middle - sheet / 2.0, middle + sheet / 2.0] {
                            assert!((edge - sighting).abs() > 19.9, "{case}");
                        }
                    }
                }
            }
        }
    }

    #[test]
    fn two_sheets_that_would_meet_at_the_sighting_are_shifted_and_stay_two() {
        assert_eq!(middles(300.0, 188.0, 0.0), [-64.0, 114.0]);
    }
}
