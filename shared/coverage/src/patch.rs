//! One sector's cells, and what the effort on them comes to.

use std::ops::Range;

use geo::{BoundingRect, MultiPolygon, Rect};
use stopa_planner::hectares;
use stopa_planner::raster::{Grid, grown};
use stopa_protocol::{Hole, LARGE_HOLE_HA, SectorCoverage, Shape};

use crate::effort::Effort;
use crate::lanes::lanes;
use crate::plane::Plane;

/// Runs of cells within rows, in their order.
pub fn cells_of(grid: &Grid, shape: &MultiPolygon) -> Vec<Range<usize>> {
    let mut runs: Vec<_> = shape
        .iter()
        .flat_map(|polygon| grid.runs_inside(polygon))
        .collect();
    runs.sort_by_key(|run| run.start);
    runs
}

pub struct Patch {
    pub shape: Shape,
    pub is_line: bool,
    pub cells: Vec<Range<usize>>,
    pub found: SectorCoverage,
    bounds: Rect,
    area_ha: f64,
    /// By the effort's clock.
    measured_at: u64,
    is_traced: bool,
}

impl Patch {
    pub fn new(name: &str, shape: &Shape, is_line: bool, plane: &Plane, grid: &Grid) -> Self {
        let polygons = plane.polygons(shape);
        let area_ha = hectares(&polygons);
        let name = name.to_owned();
        let (is_touched, missed, holes, pod, prior, probability) = Default::default();
        Self {
            shape: shape.clone(),
            is_line,
            cells: cells_of(grid, &polygons),
            found: SectorCoverage {
                name,
                is_touched,
                missed_ha: area_ha,
                missed,
                holes,
                pod,
                prior,
                probability,
            },
            bounds: grown(
                polygons
                    .bounding_rect()
                    .unwrap_or(Rect::new((0.0, 0.0), (0.0, 0.0))),
                grid.cell_width,
            ),
            area_ha,
            measured_at: 0,
            is_traced: true,
        }
    }

    /// POD is `1 - exp(-C)` in each cell, and only then averaged.
    pub fn measure(&mut self, effort: &Effort) {
        if !effort.has_changed(
            self.bounds,
            std::mem::replace(&mut self.measured_at, effort.clock),
        ) {
            return;
        }
        let count = self.cells.iter().map(Range::len).sum::<usize>().max(1) as f64;
        let cells = self.cells.iter().flat_map(|run| effort.searched(run));
        let (searched, detection) = cells.fold((0.0, 0.0), |(searched, sum), (_, c)| {
            (searched + 1.0, sum + 1.0 - (-c).exp())
        });
        self.found.is_touched = searched > 0.0;
        self.found.pod = detection / count;
        self.found.missed_ha = self.area_ha * (1.0 - searched / count);
        self.is_traced = false;
    }

    /// Outlines what is missed. A hole's lanes are `spacing` metres apart.
    pub fn trace(&mut self, effort: &Effort, plane: &Plane, spacing: f64) {
        if std::mem::replace(&mut self.is_traced, true) {
            return;
        }
        let missed = if self.found.is_touched {
            effort.outline(self.bounds, &self.cells, false)
        } else {
            Vec::new()
        };
        let large = missed
            .iter()
            .filter(|part| hectares(*part) >= LARGE_HOLE_HA);
        let hole = |part| Hole {
            area_ha: hectares(part),
            route: lanes(std::slice::from_ref(part), spacing)
                .into_iter()
                .filter_map(|point| plane.position(point))
                .collect(),
        };
        self.found.holes = large.map(hole).collect();
        self.found.missed = plane.shape(&missed);
        self.found
            .holes
            .sort_by(|a, b| b.area_ha.total_cmp(&a.area_ha));
    }
}
