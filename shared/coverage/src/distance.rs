//! How far a team has walked, when several receivers may have recorded the same walk.

use std::collections::BTreeMap;

use stopa_domain::{Metres, Timestamp, TrackPoint, UserId, credited_stretches};

use crate::sweeps::{Source, Track};

/// The sources, from the best evidence of a team's own walk to the worst. A dog runs much further
/// than its handler, so its collar comes last.
const BEST_FIRST: [Source; 3] = [Source::File, Source::Live, Source::Collar];

/// The distance that has been added up so far, and the times that it accounts for.
#[derive(Default)]
struct Odometer {
    timed_m: f64,
    untimed_m: f64,
    /// The end of each span of time that has been counted, by its start.
    counted: BTreeMap<Timestamp, Timestamp>,
}

impl Odometer {
    /// Adds the steps of a stretch whose times have not been counted yet.
    fn add(&mut self, stretch: &[TrackPoint]) {
        let mut span_start = None;
        for step in stretch.windows(2) {
            let length = step[0].position.distance_to(step[1].position);
            let Some((from, to)) = step[0].at.zip(step[1].at) else {
                self.untimed_m += length.0;
                continue;
            };
            if self.has_counted(from.shifted(to.millis_after(from) / 2)) {
                span_start = None;
                continue;
            }
            self.timed_m += length.0;
            let start = *span_start.get_or_insert(from);
            let end = self.counted.entry(start).or_insert(to);
            *end = to.max(*end);
        }
    }

    fn has_counted(&self, at: Timestamp) -> bool {
        let latest = self.counted.range(..=at).next_back();
        latest.is_some_and(|(_, &end)| at < end)
    }
}

/// Returns the distance that a team has searched, by those of `tracks` that are its own. Each
/// moment counts once. Tracks with no times may repeat the others, so only the longer of the two
/// sums counts.
///
/// ```
/// use std::sync::Arc;
///
/// use stopa_coverage::{Source, Track, distance_searched};
/// use stopa_domain::{Metres, Position, Timestamp, TrackPoint, Unit, UserId};
///
/// let team = UserId::from(1_u128);
/// let start = Position::new(50.7, 15.6).unwrap();
/// // A part of one walk to the north, in steps of 20 m.
/// let recorded = |source, steps: std::ops::RangeInclusive<i64>| {
///     let point = |step: i64| TrackPoint {
///         position: start.moved(Metres(0.0), Metres(20.0 * step as f64)),
///         at: Some(Timestamp(step * 20_000)),
///     };
///     Track {
///         id: format!("{source:?}"),
///         team: Some(team),
///         unit: Unit::Dog,
///         source,
///         segments: Arc::new(vec![steps.map(point).collect()]),
///         known_at: Timestamp(0),
///     }
/// };
/// // The phone has the first 600 m, and the receiver the last 600 m, of one kilometre.
/// let tracks = [recorded(Source::Live, 0..=30), recorded(Source::File, 20..=50)];
/// assert!((distance_searched(team, &tracks).0 - 1000.0).abs() < 5.0);
/// ```
pub fn distance_searched(team: UserId, tracks: &[Track]) -> Metres {
    let mut odometer = Odometer::default();
    for source in BEST_FIRST {
        let is_wanted = |track: &&Track| track.team == Some(team) && track.source == source;
        for track in tracks.iter().filter(is_wanted) {
            for segment in track.segments.iter() {
                for stretch in credited_stretches(segment, track.unit) {
                    odometer.add(&stretch);
                }
            }
        }
    }
    Metres(odometer.timed_m.max(odometer.untimed_m))
}
