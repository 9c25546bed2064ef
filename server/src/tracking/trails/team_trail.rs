//! One team's trail, kept so that a part of it can be drawn at any scale without going through the rest.

use std::sync::Arc;

use stopa_coverage::Segments;
use stopa_domain::{Metres, Participant, Position, Timestamp, TrackPoint, Unit};
use stopa_protocol::{Step, TrailPoint};

use crate::tracking::db::trails::StoredPoint;

/// A new point has only its own block worked out again.
const STEPS_A_BLOCK: usize = 256;
const METRES_A_DEGREE: f64 = 111_195.0;
/// Below every unit's top speed, in metres a second.
const SURELY_WALKING: f64 = 6.0;

/// A point with what follows from its neighbours.
#[derive(Clone, Copy)]
pub struct Point {
    pub stored: StoredPoint,
    /// From the point before.
    pub step: Step,
    /// The line is further from the trail than so many metres if it leaves this point out.
    pub significance: f32,
}

/// What is known of the points from one multiple of [`STEPS_A_BLOCK`] to the next, both included.
pub struct Block {
    pub first: usize,
    pub last: usize,
    /// West, south, east and north.
    pub bounds: [f64; 4],
    pub latest: Timestamp,
    last_arrival: i64,
    searched: f64,
}

/// In the order of the points' numbers on the phone.
pub struct TeamTrail {
    pub name: String,
    pub kind: Participant,
    pub points: Vec<Point>,
    pub blocks: Vec<Block>,
}

fn step(from: &StoredPoint, to: &StoredPoint) -> (Step, Metres) {
    let length = from.point.position.distance_to(to.point.position);
    let is_known = !from.is_vague && !to.is_vague && length <= Unit::Dog.longest_step();
    (
        if from.point.searching && to.point.searching && is_known {
            Step::Searched
        } else {
            Step::Guessed
        },
        length,
    )
}

/// From the straight line between `start` and `end`, in metres.
fn deviation(start: Position, end: Position, point: Position, east_scale: f64) -> f64 {
    let offset = |place: Position| {
        (
            (place.lon() - start.lon()) * east_scale,
            place.lat() - start.lat(),
        )
    };
    let (line_x, line_y) = offset(end);
    let (x, y) = offset(point);
    let along = ((x * line_x + y * line_y)
        / (line_x * line_x + line_y * line_y).max(f64::MIN_POSITIVE))
    .clamp(0.0, 1.0);
    ((x - along * line_x).powi(2) + (y - along * line_y).powi(2)).sqrt() * METRES_A_DEGREE
}

/// Douglas and Peucker's method, carried to the end, so that one pass serves every tolerance.
fn rank(points: &mut [Point]) {
    let position = |point: &Point| point.stored.point.position;
    let Some(east_scale) = points
        .first()
        .map(|first| position(first).lat().to_radians().cos())
    else {
        return;
    };
    let last = points.len() - 1;
    // Where the way of drawing changes, the line must have a point.
    let fixed: Vec<_> = (0..=last)
        .filter(|&index| {
            index == 0 || index == last || points[index].step != points[index + 1].step
        })
        .collect();
    fixed
        .iter()
        .for_each(|&index| points[index].significance = f32::INFINITY);
    let mut spans: Vec<_> = fixed
        .windows(2)
        .map(|ends| (ends[0], ends[1], f32::MAX))
        .collect();
    while let Some((start, end, limit)) = spans.pop() {
        let off = |index: usize| {
            (
                index,
                deviation(
                    position(&points[start]),
                    position(&points[end]),
                    position(&points[index]),
                    east_scale,
                ),
            )
        };
        let Some((farthest, metres)) = (start + 1..end).map(off).max_by(|a, b| a.1.total_cmp(&b.1))
        else {
            continue;
        };
        let significance = limit.min(metres as f32);
        points[farthest].significance = significance;
        spans.extend([
            (start, farthest, significance),
            (farthest, end, significance),
        ]);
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

    /// `new` is in order, and may belong anywhere: a backlog arrives after the newest fix.
    pub fn add(&mut self, new: Vec<StoredPoint>) {
        let Some(lowest) = new.first().map(|stored| stored.point.seq) else {
            return;
        };
        let first_changed = self
            .points
            .partition_point(|point| point.stored.point.seq <= lowest);
        // Doubling would leave room for a second search of this size.
        if self.points.capacity() - self.points.len() < new.len() {
            self.points.reserve_exact(new.len() + STEPS_A_BLOCK);
        }
        self.points.extend(new.into_iter().map(|stored| Point {
            stored,
            step: Step::Hidden,
            significance: 0.0,
        }));
        self.points[first_changed..]
            .sort_by_key(|point| (point.stored.point.seq, point.stored.arrival));
        self.blocks
            .truncate(first_changed.saturating_sub(1) / STEPS_A_BLOCK);
        let last_index = self.points.len() - 1;
        for first in (self.blocks.len() * STEPS_A_BLOCK..last_index.max(1)).step_by(STEPS_A_BLOCK) {
            let block = self.work_out(first, last_index.min(first + STEPS_A_BLOCK));
            self.blocks.push(block);
        }
    }

    fn work_out(&mut self, first: usize, last: usize) -> Block {
        let mut searched = 0.0;
        for index in first + 1..=last {
            let (step, length) = step(&self.points[index - 1].stored, &self.points[index].stored);
            self.points[index].step = step;
            searched += if step == Step::Searched {
                length.0
            } else {
                0.0
            };
        }
        let points = &mut self.points[first..=last];
        rank(points);
        let grow = |[west, south, east, north]: [f64; 4], point: &Point| {
            let place = point.stored.point.position;
            [
                west.min(place.lon()),
                south.min(place.lat()),
                east.max(place.lon()),
                north.max(place.lat()),
            ]
        };
        Block {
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
            searched,
        }
    }

    /// The index of the first point that arrived after `revision`.
    pub fn first_after(&self, revision: i64) -> Option<usize> {
        let block = self
            .blocks
            .iter()
            .find(|block| block.last_arrival > revision)?;
        (block.first..=block.last).find(|&index| self.points[index].stored.arrival > revision)
    }

    /// How far the team has walked in action.
    pub fn searched_length(&self) -> Metres {
        Metres(self.blocks.iter().map(|block| block.searched).sum())
    }

    pub fn trail_points(&self) -> impl DoubleEndedIterator<Item = TrailPoint> {
        self.points.iter().map(|point| point.stored.point)
    }

    /// The parts that may earn coverage. They are cut short, at steps that are plainly no ride, so that a new point
    /// changes only the last.
    pub fn searched_segments(&self) -> Segments {
        let mut segments = Vec::new();
        let mut segment = Vec::<TrackPoint>::new();
        for StoredPoint {
            point, is_vague, ..
        } in self.points.iter().map(|point| point.stored)
        {
            if !point.searching {
                segments.extend((!segment.is_empty()).then(|| std::mem::take(&mut segment)));
            }
            if !point.searching || is_vague {
                continue;
            }
            let is_walked_from = |last: &TrackPoint| {
                let seconds = last.at.map_or(0.0, |at| point.at.since(at).as_secs_f64());
                last.position.distance_to(point.position).0 < SURELY_WALKING * seconds
            };
            if let Some(&last) = segment
                .last()
                .filter(|last| segment.len() >= STEPS_A_BLOCK && is_walked_from(last))
            {
                segment.shrink_to_fit();
                segments.push(std::mem::replace(&mut segment, vec![last]));
            }
            segment.push(TrackPoint {
                position: point.position,
                at: Some(point.at),
            });
        }
        segments.extend((!segment.is_empty()).then_some(segment));
        Arc::new(segments)
    }
}
