//! One team's trail, kept so that a part of it can be drawn at any scale without going through the
//! rest.

use std::sync::Arc;

use stopa_coverage::Segments;
use stopa_domain::{Metres, Participant, Position, Timestamp, TrackPoint, Unit};
use stopa_protocol::{Step, TrailPoint};

use crate::tracking::db::trails::StoredPoint;

/// How many steps a block has. A new point at the end has only its own block worked out again.
const STEPS_PER_BLOCK: usize = 256;
const METRES_PER_DEGREE: f64 = 111_195.0;
/// A speed below every unit's top speed, so that a slower step is surely no ride.
const WALKING_METRES_PER_SECOND: f64 = 6.0;

/// A stored point, with what follows from its neighbours.
#[derive(Clone, Copy)]
pub struct RankedPoint {
    pub stored: StoredPoint,
    /// How the step from the point before is drawn.
    pub step: Step,
    /// The largest tolerance, in metres, at which a simplified line keeps this point.
    pub significance: f32,
}

/// A summary of the points from one multiple of [`STEPS_PER_BLOCK`] to the next, both included.
pub struct PointBlock {
    /// The index of its first point in the trail.
    pub first: usize,
    /// The index of its last point, which is also the next block's first.
    pub last: usize,
    /// The west, south, east and north of its points, in degrees.
    pub bounds: [f64; 4],
    /// The latest time of its points.
    pub latest: Timestamp,
    /// The highest arrival number of its points.
    last_arrival: i64,
    /// The length of its searched steps.
    searched_metres: f64,
}

/// One team's trail, with its points in the order of their numbers on the phone.
pub struct TeamTrail {
    pub name: String,
    pub kind: Participant,
    pub points: Vec<RankedPoint>,
    pub blocks: Vec<PointBlock>,
}

/// Returns how the step between two points is drawn, and its length.
fn step(from: &StoredPoint, to: &StoredPoint) -> (Step, Metres) {
    let length = from.point.position.distance_to(to.point.position);
    let is_known = !from.is_vague && !to.is_vague && length <= Unit::Dog.longest_step();
    if from.point.searching && to.point.searching && is_known {
        (Step::Searched, length)
    } else {
        (Step::Guessed, length)
    }
}

/// Returns the metres from `point` to the straight line between `start` and `end`. `east_scale` is
/// the length of a degree of longitude, in degrees of latitude.
fn deviation(start: Position, end: Position, point: Position, east_scale: f64) -> f64 {
    let offset = |place: Position| {
        (
            (place.lon() - start.lon()) * east_scale,
            place.lat() - start.lat(),
        )
    };
    let (line_x, line_y) = offset(end);
    let (x, y) = offset(point);
    let length_squared = (line_x * line_x + line_y * line_y).max(f64::MIN_POSITIVE);
    let along = ((x * line_x + y * line_y) / length_squared).clamp(0.0, 1.0);
    ((x - along * line_x).powi(2) + (y - along * line_y).powi(2)).sqrt() * METRES_PER_DEGREE
}

/// A part of a trail whose inner points have yet to be ranked.
struct Span {
    start: usize,
    end: usize,
    /// No inner point may outrank the one at which the span was split off.
    max_significance: f32,
}

/// Sets each point's significance. It is Douglas and Peucker's method, carried to the end, so that
/// one pass serves every tolerance.
fn rank(points: &mut [RankedPoint]) {
    let position = |point: &RankedPoint| point.stored.point.position;
    let Some(first) = points.first() else {
        return;
    };
    let east_scale = position(first).lat().to_radians().cos();
    let last = points.len() - 1;

    // Where the way of drawing changes, the line must have a point.
    let fixed: Vec<_> = (0..=last)
        .filter(|&index| {
            index == 0 || index == last || points[index].step != points[index + 1].step
        })
        .collect();
    for &index in &fixed {
        points[index].significance = f32::INFINITY;
    }

    let mut spans: Vec<_> = fixed
        .windows(2)
        .map(|ends| Span {
            start: ends[0],
            end: ends[1],
            max_significance: f32::MAX,
        })
        .collect();
    while let Some(span) = spans.pop() {
        let from = position(&points[span.start]);
        let to = position(&points[span.end]);
        let with_deviation = |index: usize| {
            let metres = deviation(from, to, position(&points[index]), east_scale);
            (index, metres)
        };
        let farthest = (span.start + 1..span.end)
            .map(with_deviation)
            .max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((farthest, metres)) = farthest else {
            continue;
        };

        let significance = span.max_significance.min(metres as f32);
        points[farthest].significance = significance;
        for (start, end) in [(span.start, farthest), (farthest, span.end)] {
            spans.push(Span {
                start,
                end,
                max_significance: significance,
            });
        }
    }
}

impl TeamTrail {
    pub fn new(name: String, kind: Participant) -> Self {
        Self {
            name,
            kind,
            points: Vec::new(),
            blocks: Vec::new(),
        }
    }

    /// Adds points, and works out again the blocks that they affect. `new` must be in order, but
    /// may belong anywhere in the trail: a backlog arrives after the newest fix.
    pub fn add(&mut self, new: Vec<StoredPoint>) {
        let Some(lowest) = new.first().map(|stored| stored.point.seq) else {
            return;
        };
        let first_changed = self
            .points
            .partition_point(|point| point.stored.point.seq <= lowest);

        // A vector that doubled would leave room for a second search of this size.
        if self.points.capacity() - self.points.len() < new.len() {
            self.points.reserve_exact(new.len() + STEPS_PER_BLOCK);
        }
        self.points
            .extend(new.into_iter().map(|stored| RankedPoint {
                stored,
                step: Step::Hidden,
                significance: 0.0,
            }));
        self.points[first_changed..]
            .sort_by_key(|point| (point.stored.point.seq, point.stored.arrival));

        self.blocks
            .truncate(first_changed.saturating_sub(1) / STEPS_PER_BLOCK);
        let last_index = self.points.len() - 1;
        let first_unsummarised = self.blocks.len() * STEPS_PER_BLOCK;
        for first in (first_unsummarised..last_index.max(1)).step_by(STEPS_PER_BLOCK) {
            let block = self.compute_block(first, last_index.min(first + STEPS_PER_BLOCK));
            self.blocks.push(block);
        }
    }

    /// Sets the steps and significances of the points from `first` to `last`, and returns their
    /// summary.
    fn compute_block(&mut self, first: usize, last: usize) -> PointBlock {
        let mut searched_metres = 0.0;
        for index in first + 1..=last {
            let (step, length) = step(&self.points[index - 1].stored, &self.points[index].stored);
            self.points[index].step = step;
            if step == Step::Searched {
                searched_metres += length.0;
            }
        }
        let points = &mut self.points[first..=last];
        rank(points);

        let grow = |[west, south, east, north]: [f64; 4], point: &RankedPoint| {
            let place = point.stored.point.position;
            [
                west.min(place.lon()),
                south.min(place.lat()),
                east.max(place.lon()),
                north.max(place.lat()),
            ]
        };
        PointBlock {
            first,
            last,
            bounds: points
                .iter()
                .fold([f64::MAX, f64::MAX, f64::MIN, f64::MIN], grow),
            latest: points
                .iter()
                .map(|point| point.stored.point.at)
                .max()
                .unwrap_or_default(),
            last_arrival: points
                .iter()
                .map(|point| point.stored.arrival)
                .max()
                .unwrap_or_default(),
            searched_metres,
        }
    }

    /// Returns the index of the first point that arrived after `revision`.
    pub fn first_after(&self, revision: i64) -> Option<usize> {
        let block = self
            .blocks
            .iter()
            .find(|block| block.last_arrival > revision)?;
        (block.first..=block.last).find(|&index| self.points[index].stored.arrival > revision)
    }

    /// Returns how far the team has walked in action.
    pub fn searched_length(&self) -> Metres {
        Metres(self.blocks.iter().map(|block| block.searched_metres).sum())
    }

    /// Returns the points as a client gets them.
    pub fn trail_points(&self) -> impl DoubleEndedIterator<Item = TrailPoint> {
        self.points.iter().map(|point| point.stored.point)
    }

    /// Returns the parts of the trail that may earn coverage. Long ones are cut, at steps that are
    /// plainly no ride, so that a new point changes only the last part.
    pub fn searched_segments(&self) -> Segments {
        let mut segments = Vec::new();
        let mut segment = Vec::<TrackPoint>::new();
        for ranked in &self.points {
            let point = ranked.stored.point;
            if !point.searching {
                if !segment.is_empty() {
                    segments.push(std::mem::take(&mut segment));
                }
                continue;
            }
            if ranked.stored.is_vague {
                continue;
            }

            let is_walked_from = |last: &TrackPoint| {
                let seconds = last.at.map_or(0.0, |at| point.at.since(at).as_secs_f64());
                last.position.distance_to(point.position).0 < WALKING_METRES_PER_SECOND * seconds
            };
            if segment.len() >= STEPS_PER_BLOCK
                && let Some(&last) = segment.last()
                && is_walked_from(&last)
            {
                segment.shrink_to_fit();
                segments.push(std::mem::replace(&mut segment, vec![last]));
            }
            segment.push(TrackPoint {
                position: point.position,
                at: Some(point.at),
            });
        }
        if !segment.is_empty() {
            segments.push(segment);
        }
        Arc::new(segments)
    }
}
