//! Whether two tracks are one walk, as when a receiver saves it in two formats, or a phone was in
//! the same pocket.

use std::time::Duration;

use stopa_domain::{Metres, Position, Timestamp, TrackPoint, Unit, credited_stretches};

/// The most points of a track that are compared.
const MAX_SAMPLES: usize = 40;
/// How far apart two positions may be and count as the same. Two receivers side by side under trees
/// differ by about this much.
const MAX_DISTANCE: Metres = Metres(15.0);
/// The longest time between two points over which a position is interpolated.
const MAX_STEP_DURATION: Duration = Duration::from_mins(5);

/// Returns where the receiver was at a time, interpolated between the two points around it.
fn position_at(segment: &[TrackPoint], at: Timestamp) -> Option<Position> {
    let next = segment.partition_point(|point| point.at < Some(at));
    let from = segment.get(next.saturating_sub(1))?;
    let to = segment.get(next)?;
    let step = to.at?.since(from.at?);
    let elapsed = at.since(from.at?);
    let share = if step.is_zero() {
        0.0
    } else {
        elapsed.div_duration_f64(step)
    };
    let distance = Metres(from.position.distance_to(to.position).0 * share);
    (from.at? <= at && step <= MAX_STEP_DURATION)
        .then(|| from.position.towards(to.position, distance))
}

/// Returns whether most of what `track` earns credit for is where one of the `others` was at the
/// same time. Waiting or driving together says nothing.
///
/// ```
/// use stopa_coverage::has_twin;
/// use stopa_domain::{Metres, Position, Timestamp, TrackPoint};
///
/// // One segment of 400 m, walked northwards at 1 m/s, so many metres east of the start.
/// let start = Position::new(50.7, 15.6).unwrap();
/// let walk = |east: f64| {
///     let point = |step: i64| TrackPoint {
///         position: start.moved(Metres(east), Metres(20.0 * step as f64)),
///         at: Some(Timestamp(step * 20_000)),
///     };
///     vec![(0..=20).map(point).collect::<Vec<_>>()]
/// };
/// assert!(has_twin(&walk(0.0), [walk(5.0).as_slice()]));
/// assert!(!has_twin(&walk(0.0), [walk(50.0).as_slice()]));
/// ```
pub fn has_twin<'a>(
    track: &[Vec<TrackPoint>],
    others: impl IntoIterator<Item = &'a [Vec<TrackPoint>]>,
) -> bool {
    let walked: Vec<_> = track
        .iter()
        .flat_map(|segment| credited_stretches(segment, Unit::Dog))
        .flatten()
        .collect();
    let samples = || {
        walked
            .iter()
            .step_by(walked.len().div_ceil(MAX_SAMPLES).max(1))
    };
    others.into_iter().any(|other| {
        let is_shared = |point: &&TrackPoint| {
            let mut positions = other
                .iter()
                .filter_map(|segment| position_at(segment, point.at?));
            positions.any(|position| position.distance_to(point.position) <= MAX_DISTANCE)
        };
        2 * samples().filter(is_shared).count() > samples().count()
    })
}
