//! Which parts of a track count as searching.

use serde::{Deserialize, Serialize};

use crate::{Metres, Position, Timestamp, Unit};

/// How long a speed above the unit's top speed must last to count as a ride. A shorter dash after a
/// scent is searching.
const MIN_RIDE_MS: i64 = 20_000;
/// The shortest step that is kept. A receiver that stands still wanders by less, and that must not
/// add up to a length.
const MIN_STEP: Metres = Metres(10.0);
/// The longest time after which a point at the same position counts as a repeat of the one before.
const MAX_REPEAT_GAP_MS: i64 = 2000;

/// One point of a recorded track.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct TrackPoint {
    pub position: Position,
    /// When the point was recorded. Null if the track does not say.
    pub at: Option<Timestamp>,
}

impl Unit {
    /// Returns the longest step that earns credit. Over a longer one, nobody knows which way the
    /// unit went.
    pub fn longest_step(self) -> Metres {
        Metres(match self {
            Self::Dog | Self::Line | Self::Diver => 200.0,
            Self::Rider | Self::Quad | Self::Boat => 300.0,
            Self::Drone => 500.0,
            Self::Helicopter => 2000.0,
        })
    }

    /// Returns the highest speed at which the unit can go on searching.
    fn top_speed_kmh(self) -> f64 {
        match self {
            Self::Dog | Self::Line | Self::Diver => 25.0,
            Self::Rider | Self::Boat => 30.0,
            Self::Quad => 40.0,
            Self::Drone => 70.0,
            Self::Helicopter => 150.0,
        }
    }

    /// Returns the effective width of the strip that one pass searches. The air-scent dog's is
    /// published (Chiacchia et al., doi 10.1016/j.wem.2014.10.004). Others get twice their `reach`,
    /// since the published width for people needs a measurement on the spot.
    pub fn sweep_width(self, reach: Metres) -> Metres {
        if self == Self::Dog {
            Metres(95.0)
        } else {
            Metres(2.0 * reach.0)
        }
    }
}

/// The move from one point of a track to the next.
struct Step {
    is_too_fast: bool,
    /// Whether the step is within the unit's longest.
    is_short_enough: bool,
    /// The step's duration, or 0 if that is not known.
    millis: i64,
}

impl Step {
    fn between(from: TrackPoint, to: TrackPoint, unit: Unit) -> Self {
        let length = from.position.distance_to(to.position);
        let millis = to
            .at
            .zip(from.at)
            .map(|(end, start)| end.millis_after(start).max(0));
        let is_too_fast =
            millis.is_some_and(|millis| length.0 * 3600.0 > unit.top_speed_kmh() * millis as f64);
        Self {
            is_too_fast,
            is_short_enough: length <= unit.longest_step(),
            millis: millis.unwrap_or(0),
        }
    }
}

/// Returns the points without those that lie close to the one before. Both ends stay.
pub fn thinned(points: &[TrackPoint]) -> Vec<TrackPoint> {
    let mut kept = points.to_vec();
    kept.dedup_by(|next, last| last.position.distance_to(next.position) < MIN_STEP);
    if let Some(last) = points.last()
        && kept.last() != Some(last)
    {
        kept.push(*last);
    }
    kept
}

/// Returns the stretches of one recorded segment that count as searching, thinned. Jumps and rides
/// are left out.
pub fn credited_stretches(segment: &[TrackPoint], unit: Unit) -> Vec<Vec<TrackPoint>> {
    let mut points = segment.to_vec();
    // A receiver that repeats each fix would otherwise seem to stop between every two.
    points.dedup_by(|next, last| {
        next.position == last.position
            && next
                .at
                .zip(last.at)
                .is_none_or(|(a, b)| a.millis_after(b) <= MAX_REPEAT_GAP_MS)
    });

    let steps: Vec<_> = points
        .windows(2)
        .map(|pair| Step::between(pair[0], pair[1], unit))
        .collect();
    let mut earns_credit = Vec::new();
    for run in steps.chunk_by(|a, b| a.is_too_fast == b.is_too_fast) {
        let millis = run
            .iter()
            .map(|step| step.millis)
            .fold(0, i64::saturating_add);
        let is_ride = run[0].is_too_fast && millis >= MIN_RIDE_MS;
        earns_credit.extend(run.iter().map(|step| step.is_short_enough && !is_ride));
    }

    let mut stretches = Vec::new();
    let mut start = 0;
    for run in earns_credit.chunk_by(|a, b| a == b) {
        if run[0] {
            stretches.push(thinned(&points[start..=start + run.len()]));
        }
        start += run.len();
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the credited lengths of steps to the east, each of so many metres and seconds.
    fn lengths(steps: &[(f64, i64)], unit: Unit) -> Vec<f64> {
        let start = Position::new(50.0, 15.0).unwrap();
        let mut east = 0.0;
        let mut seconds = 0;
        let point = |&(metres, taken): &(f64, i64)| {
            east += metres;
            seconds += taken;
            TrackPoint {
                position: start.moved(Metres(east), Metres(0.0)),
                at: Some(Timestamp(seconds * 1000)),
            }
        };
        let points: Vec<_> = [(0.0, 0)].iter().chain(steps).map(point).collect();
        let length = |run: Vec<TrackPoint>| {
            run.windows(2)
                .map(|pair| pair[0].position.distance_to(pair[1].position).0)
                .sum()
        };
        credited_stretches(&points, unit)
            .into_iter()
            .map(length)
            .map(f64::round)
            .collect()
    }

    #[test]
    fn a_jump_and_a_ride_earn_nothing_but_a_dash_does() {
        assert_eq!(
            lengths(&[(50.0, 50), (201.0, 200), (199.0, 200)], Unit::Dog),
            [50.0, 199.0]
        );
        assert_eq!(
            lengths(&[(50.0, 50), (80.0, 10), (80.0, 9), (30.0, 30)], Unit::Dog),
            [240.0]
        );
        assert_eq!(
            lengths(&[(50.0, 50), (80.0, 10), (80.0, 10), (30.0, 30)], Unit::Dog),
            [50.0, 30.0]
        );
        assert_eq!(
            lengths(&[(300.0, 10), (300.0, 10)], Unit::Helicopter),
            [600.0]
        );
        assert_eq!(
            lengths(&[(40.0, 1), (0.0, 1)].repeat(20), Unit::Dog),
            [0.0; 0]
        );
    }

    #[test]
    fn standing_still_adds_no_length() {
        assert_eq!(
            lengths(&[(4.0, 1), (-4.0, 1)].repeat(500), Unit::Dog),
            [0.0]
        );
    }
}
