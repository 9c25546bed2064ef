//! Trails as a map needs them: for one window, simplified, and then only their new ends.

use stopa_domain::{Metres, Position, Timestamp, UserId};

/// A point is sent as this many numbers.
const NUMBERS_A_POINT: usize = 5;

wire! {
    pub struct TrailLines {
        pub lines: Vec<TrailLine>,
        /// How far a line may be from the trail. More than was asked for if there would have been too many points.
        pub tolerance: Metres,
        /// To be given as `after`, with this `tolerance`, in order to get what has changed since.
        pub revision: i64,
    }

    /// One team's trail from some point on.
    pub struct TrailLine {
        pub user: UserId,
        /// The points replace those that the reader has from this index on.
        pub from: usize,
        /// Five numbers a point. The first four are differences from the point before: its index in the trail,
        /// millionths of a degree north and east, and seconds. The fifth says how it was reached: 0 by no step that is
        /// shown, 1 by searching, 2 in some other way.
        pub points: Vec<i64>,
        /// In action, along the whole trail. Only commanders are told.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub searched: Option<Metres>,
    }
}

/// How a point of a line was reached from the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// The line begins anew here.
    Hidden = 0,
    Searched = 1,
    /// On the way, or over a gap.
    Guessed = 2,
}

/// One point of a [`TrailLine`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LinePoint {
    /// Its place in the whole trail.
    pub index: usize,
    pub position: Position,
    pub at: Timestamp,
    pub step: Step,
}

impl TrailLine {
    pub fn new(user: UserId, from: usize, points: &[LinePoint]) -> Self {
        let millionths = |degrees: f64| (degrees * 1e6).round() as i64;
        let mut numbers = Vec::with_capacity(NUMBERS_A_POINT * points.len());
        let mut before = [0; 4];
        for LinePoint {
            index,
            position,
            at,
            step,
        } in points
        {
            let values = [
                *index as i64,
                millionths(position.lat()),
                millionths(position.lon()),
                at.0 / 1000,
            ];
            numbers.extend(
                values
                    .iter()
                    .zip(before)
                    .map(|(value, earlier)| value - earlier),
            );
            numbers.push(*step as i64);
            before = values;
        }
        Self {
            user,
            from,
            points: numbers,
            searched: None,
        }
    }

    /// Brings the points that a reader holds of this team up to date.
    pub fn apply_to(&self, known: &mut Vec<LinePoint>) {
        known.truncate(known.partition_point(|point| point.index < self.from));
        let mut values = [0_i64; 4];
        for numbers in self.points.chunks_exact(NUMBERS_A_POINT) {
            for (value, difference) in values.iter_mut().zip(numbers) {
                *value = value.saturating_add(*difference);
            }
            let [index, lat, lon, second] = values;
            let Ok(position) = Position::new(lat as f64 / 1e6, lon as f64 / 1e6) else {
                continue;
            };
            let step = match numbers[4] {
                0 => Step::Hidden,
                1 => Step::Searched,
                _ => Step::Guessed,
            };
            known.push(LinePoint {
                index: index as usize,
                position,
                at: Timestamp(second.saturating_mul(1000)),
                step,
            });
        }
    }
}
