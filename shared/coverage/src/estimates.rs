//! Ground that is credited by a team's own word, where its tracks do not tell.
//!
//! A debrief and the team's tracks describe one walk, so no cell gets credit from both.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;
use std::time::Duration;

use geo::{BoundingRect, Intersects, Rect};
use stopa_domain::{Timestamp, Unit, UserId};
use stopa_planner::raster::{Grid, grown};
use stopa_protocol::Shape;

use crate::effort::{Effort, Piece};
use crate::plane::Plane;
use crate::rivals::MAX_MOVING_STEP;
use crate::runs;
use crate::walked::Walked;

/// The share of a debrief's ground, or of its task's time, from which the team's tracks are taken
/// as the whole walk. What they skip is then a hole, whatever the debrief says.
const TRACKED_SHARE: f64 = 0.5;

/// What a team says that it has searched in one task.
#[derive(Debug, Clone, PartialEq)]
pub struct Estimate {
    pub team: UserId,
    /// The kind of unit that the team searched as, if it has one.
    pub unit: Option<Unit>,
    /// The task's sector or route, or what the team has drawn.
    pub ground: Shape,
    /// The share of `ground` that was covered, from 0 to 1. Below 1, nobody knows which part.
    pub share: f64,
    /// The chance, from 0 to 1, that the person would have been noticed on the covered ground.
    pub pod: f64,
    /// The time that the task took. The estimate counts from its end.
    pub task_time: RangeInclusive<Timestamp>,
    /// The time in which the team's tracks on this ground are the same walk. It is longer than
    /// `task_time`, since a task may be entered after it was done.
    pub walk_time: RangeInclusive<Timestamp>,
}

/// The cells that an estimate credits, and how well.
pub struct Credit {
    pub cells: Vec<Range<usize>>,
    /// The box around the estimate's ground.
    pub bounds: Rect,
    /// The chance that any one of the cells was covered.
    pub share: f64,
    /// The chance that the person would have been noticed in a cell that was covered.
    pub pod: f64,
    /// The time from which it counts.
    pub at: Timestamp,
}

/// An estimate on the grid, weighed against the tracks of the same walk.
pub struct Claim {
    pub estimate: Estimate,
    cells: Vec<Range<usize>>,
    /// The box around its ground. `None` if it has none.
    bounds: Option<Rect>,
    /// The steps of the same walk, and whether the team was a crew, when it was last weighed.
    weighed_with: Option<(Vec<Piece>, bool)>,
    /// What it adds to the tracks. `None` if that is nothing.
    pub credit: Option<Arc<Credit>>,
}

/// Returns a share or a chance within 0 and 1. What is not a number is 0.
fn within_one(value: f64) -> f64 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

impl Estimate {
    /// Returns the time in which the steps of `walked` may be the walk that this describes, or
    /// `None` if they are another team's. A track that has no team yet may be anyone's.
    fn time_shared_with(&self, walked: &Walked) -> Option<RangeInclusive<Timestamp>> {
        let sweep = walked.sweep()?;
        if sweep.team.is_some_and(|team| team != self.team) {
            None
        } else if !sweep.has_times {
            Some(Timestamp(i64::MIN)..=Timestamp(i64::MAX))
        } else if sweep.team.is_some() || Some(sweep.unit) == self.unit {
            Some(self.walk_time.clone())
        } else {
            Some(self.task_time.clone())
        }
    }

    /// Returns whether the `steps` were recorded all through the task, or enough of it.
    fn is_recorded_by(&self, steps: &[Piece]) -> bool {
        let mut times: Vec<_> = steps.iter().map(|step| step.at).collect();
        times.retain(|at| self.task_time.contains(at));
        times.sort_unstable();
        let gaps = times.windows(2).map(|pair| pair[1].since(pair[0]));
        let moving: Duration = gaps.filter(|&gap| gap <= MAX_MOVING_STEP).sum();
        let whole = self.task_time.end().since(*self.task_time.start());
        !moving.is_zero() && moving.as_secs_f64() >= TRACKED_SHARE * whole.as_secs_f64()
    }
}

impl Claim {
    /// Lays an estimate on the grid. It credits nothing until it has been weighed.
    pub fn new(estimate: &Estimate, plane: &Plane, grid: &Grid) -> Self {
        let polygons = plane.polygons(&estimate.ground);
        Self {
            estimate: estimate.clone(),
            cells: runs::cells_of(grid, &polygons),
            bounds: polygons.bounding_rect(),
            weighed_with: None,
            credit: None,
        }
    }

    /// Works out the credit again, if the tracks of the same walk have changed.
    pub fn weigh<'a>(
        &mut self,
        tracks: impl Iterator<Item = &'a Walked>,
        is_crew: bool,
        grid: Grid,
    ) {
        let Some(bounds) = self.bounds else {
            return;
        };
        let reaches_ground = |piece: &&Piece| {
            grown(Rect::new(piece.from, piece.to), piece.reach).intersects(&bounds)
        };
        let mut steps = Vec::new();
        for walked in tracks {
            if let Some(time) = self.estimate.time_shared_with(walked) {
                steps.extend(walked.pieces_during(time).filter(reaches_ground).copied());
            }
        }

        let is_current = self
            .weighed_with
            .as_ref()
            .is_some_and(|(old_steps, was_crew)| *old_steps == steps && *was_crew == is_crew);
        if !is_current {
            self.credit = self.beyond(&steps, is_crew, grid).map(Arc::new);
            self.weighed_with = Some((steps, is_crew));
        }
    }

    /// Returns the credit for the ground that the `steps` of the same walk do not reach. It is
    /// `None` if they tell the whole walk.
    fn beyond(&self, steps: &[Piece], is_crew: bool, grid: Grid) -> Option<Credit> {
        let estimate = &self.estimate;
        let cells = runs::without(&self.cells, &self.reached_by(steps, grid));
        let whole = runs::count(&self.cells) as f64;
        let untracked = runs::count(&cells) as f64;
        let tracked = whole - untracked;
        let claimed = whole * within_one(estimate.share);

        // One receiver does not show where the rest of a crew went, however long it has run.
        let is_recorded = !is_crew && estimate.is_recorded_by(&self.on_ground(steps, grid));
        if is_recorded || tracked >= TRACKED_SHARE * claimed {
            return None;
        }
        Some(Credit {
            cells,
            bounds: self.bounds?,
            share: (claimed - tracked) / untracked,
            pod: within_one(estimate.pod),
            at: *estimate.task_time.end(),
        })
    }

    /// Returns those of the claim's cells that are within reach of the `steps`.
    fn reached_by(&self, steps: &[Piece], grid: Grid) -> Vec<Range<usize>> {
        let mut effort = Effort::new(grid);
        for step in steps {
            effort.spread(step, 1);
        }
        let mut reached = Vec::new();
        for run in &self.cells {
            let cells = effort.searched(run).map(|(offset, _)| run.start + offset);
            reached.extend(cells.map(|cell| cell..cell + 1));
        }
        reached
    }

    /// Returns those of the `steps` that end in one of the claim's cells.
    fn on_ground(&self, steps: &[Piece], grid: Grid) -> Vec<Piece> {
        let is_claimed = |cell: usize| {
            let run = cell..cell + 1;
            runs::common(&run, &self.cells).count() > 0
        };
        let is_on_ground = |step: &&Piece| grid.cell_at(step.to).is_some_and(is_claimed);
        steps.iter().filter(is_on_ground).copied().collect()
    }
}
