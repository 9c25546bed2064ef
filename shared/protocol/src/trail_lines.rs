//! Trails as a map needs them: for one window, simplified, and then only their new ends.

use stopa_domain::{Metres, Position, Timestamp, UserId};

/// How many numbers one point is sent as.
const NUMBERS_PER_POINT: usize = 5;

wire! {
    /// The teams' trails within one window of the map, simplified for drawing.
    pub struct TrailLines {
        pub lines: Vec<TrailLine>,
        /// How far a line may be from its trail. It is more than was asked for if there would have
        /// been too many points.
        pub tolerance: Metres,
        /// The value to give as `after`, with this `tolerance`, in order to get only what has
        /// changed since.
        pub revision: i64,
    }

    /// One team's simplified trail, from some point on.
    pub struct TrailLine {
        /// The team.
        pub user: UserId,
        /// The index in the trail from which `points` replace those that the reader has.
        pub from: usize,
        /// The points, as five numbers each. The first four are differences from the point before,
        /// or from zero for the first: its index in the trail, millionths of a degree north and
        /// east, and Unix time in seconds. The fifth says how it was reached: 0 by no step that is
        /// shown, 1 by searching, 2 in some other way.
        pub points: Vec<i64>,
        /// The distance covered in action, along the whole trail. Only commanders are told.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub searched: Option<Metres>,
    }
}

/// How a point of a line was reached from the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// The line begins anew here.
    Hidden = 0,
    /// The team searched its way here.
    Searched = 1,
    /// The team was only on its way, or the trail has a gap.
    Guessed = 2,
}

/// One point of a [`TrailLine`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LinePoint {
    /// The point's index in the whole trail.
    pub index: usize,
    pub position: Position,
    pub at: Timestamp,
    pub step: Step,
}

impl TrailLine {
    /// Packs `points`, which replace those from the index `from` on.
    pub fn new(user: UserId, from: usize, points: &[LinePoint]) -> Self {
        let millionths = |degrees: f64| (degrees * 1e6).round() as i64;
        let mut numbers = Vec::with_capacity(NUMBERS_PER_POINT * points.len());
        let mut before = [0_i64; 4];
        for point in points {
            let values = [
                point.index as i64,
                millionths(point.position.lat()),
                millionths(point.position.lon()),
                point.at.0 / 1000,
            ];
            for (value, earlier) in values.iter().zip(before) {
                numbers.push(value - earlier);
            }
            numbers.push(point.step as i64);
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
        for numbers in self.points.chunks_exact(NUMBERS_PER_POINT) {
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
