//! Whether two tracks are one walk, as when a receiver saves it in two formats, or a phone was in the same pocket.

use std::time::Duration;

use stopa_domain::{Metres, Position, Timestamp, TrackPoint, Unit, credited};

const SAMPLES: usize = 40;
/// Two receivers side by side under trees differ by about this much.
const CLOSE: Metres = Metres(15.0);
const LONGEST_STEP: Duration = Duration::from_mins(5);

fn position_at(segment: &[TrackPoint], at: Timestamp) -> Option<Position> {
    let next = segment.partition_point(|point| point.at < Some(at));
    let from = segment.get(next.saturating_sub(1))?;
    let to = segment.get(next)?;
    let step = to.at?.since(from.at?);
    let gone = at.since(from.at?);
    let share = if step.is_zero() {
        0.0
    } else {
        gone.div_duration_f64(step)
    };
    let way = Metres(from.position.distance_to(to.position).0 * share);
    (from.at? <= at && step <= LONGEST_STEP).then(|| from.position.towards(to.position, way))
}

/// Whether most of what `track` earns credit for is where one of the `others` was at the same time. Waiting or driving
/// together says nothing.
pub fn has_twin<'a>(
    track: &[Vec<TrackPoint>],
    others: impl IntoIterator<Item = &'a [Vec<TrackPoint>]>,
) -> bool {
    let walked: Vec<_> = track
        .iter()
        .flat_map(|segment| credited(segment, Unit::Dog))
        .flatten()
        .collect();
    let samples = || walked.iter().step_by(walked.len().div_ceil(SAMPLES).max(1));
    others.into_iter().any(|other| {
        let is_shared = |point: &&TrackPoint| {
            let mut there = other
                .iter()
                .filter_map(|segment| position_at(segment, point.at?));
            there.any(|position| position.distance_to(point.position) <= CLOSE)
        };
        2 * samples().filter(is_shared).count() > samples().count()
    })
}
