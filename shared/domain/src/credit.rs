//! Which parts of a track count as searching.

use serde::{Deserialize, Serialize};

use crate::{Metres, Position, Timestamp, Unit};

/// A dash after a scent is searching. A speed that is kept up for this long is a ride.
const KEPT_UP_MS: i64 = 20_000;
/// A receiver that stands still wanders by less, and that must not add up to a length.
const SHORTEST_STEP: Metres = Metres(10.0);

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct TrackPoint {
    pub position: Position,
    pub at: Option<Timestamp>,
}

impl Unit {
    /// Over a longer step, nobody knows which way it went.
    pub fn longest_step(self) -> Metres {
        Metres(match self {
            Self::Dog | Self::Line | Self::Diver => 200.0,
            Self::Rider | Self::Quad | Self::Boat => 300.0,
            Self::Drone => 500.0,
            Self::Helicopter => 2000.0,
        })
    }

    fn top_speed_kmh(self) -> f64 {
        match self {
            Self::Dog | Self::Line | Self::Diver => 25.0,
            Self::Rider | Self::Boat => 30.0,
            Self::Quad => 40.0,
            Self::Drone => 70.0,
            Self::Helicopter => 150.0,
        }
    }

    /// Only the air-scent dog's is published (Chiacchia et al., doi 10.1016/j.wem.2014.10.004).
    pub fn sweep_width(self, reach: Metres) -> Metres {
        if self == Self::Dog {
            Metres(95.0)
        } else {
            Metres(2.0 * reach.0)
        }
    }
}

/// Without the points that lie close to the one before. Both ends stay.
pub fn thinned(points: &[TrackPoint]) -> Vec<TrackPoint> {
    let mut kept = points.to_vec();
    kept.dedup_by(|next, last| last.position.distance_to(next.position) < SHORTEST_STEP);
    kept.extend(points.last().filter(|&last| kept.last() != Some(last)));
    kept
}

/// The stretches of one recorded segment that earn credit, thinned.
pub fn credited(segment: &[TrackPoint], unit: Unit) -> Vec<Vec<TrackPoint>> {
    let mut points = segment.to_vec();
    // A receiver that repeats each fix would otherwise seem to stop between every two.
    points.dedup_by(|next, last| {
        next.position == last.position
            && next
                .at
                .zip(last.at)
                .is_none_or(|(a, b)| a.millis_after(b) <= 2000)
    });
    let steps = points.windows(2).map(|step| {
        let length = step[0].position.distance_to(step[1].position);
        let millis = step[1]
            .at
            .zip(step[0].at)
            .map(|(to, from)| to.millis_after(from).max(0));
        let is_fast =
            millis.is_some_and(|millis| length.0 * 3600.0 > unit.top_speed_kmh() * millis as f64);
        (is_fast, millis.unwrap_or(0), length <= unit.longest_step())
    });
    let mut earns = Vec::new();
    for spell in steps.collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0) {
        let is_ride = spell[0].0
            && spell
                .iter()
                .fold(0, |sum: i64, step| sum.saturating_add(step.1))
                >= KEPT_UP_MS;
        earns.extend(spell.iter().map(|&(_, _, is_known)| is_known && !is_ride));
    }
    let mut stretches = Vec::new();
    let mut start = 0;
    for run in earns.chunk_by(|a, b| a == b) {
        stretches.extend(run[0].then(|| thinned(&points[start..=start + run.len()])));
        start += run.len();
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The credited lengths of steps to the east, each of so many metres and seconds.
    fn lengths(steps: &[(f64, i64)], unit: Unit) -> Vec<f64> {
        let start = Position::new(50.0, 15.0).unwrap();
        let mut east = 0.0;
        let mut seconds = 0;
        let point = |&(metres, taken): &(f64, i64)| {
            east = east + metres;
            seconds = seconds + taken;
            TrackPoint {
                position: start.moved(Metres(east), Metres(0.0)),
                at: Some(Timestamp(seconds * 1000)),
            }
        };
        let points: Vec<_> = [(0.0, 0)].iter().chain(steps).map(point).collect();
        let length = |run: Vec<TrackPoint>| {
            run.windows(2)
                .map(|s| s[0].position.distance_to(s[1].position).0)
                .sum()
        };
        credited(&points, unit)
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
