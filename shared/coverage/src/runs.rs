//! Sets of cells, each kept as sorted runs within rows.

use std::ops::Range;

use geo::MultiPolygon;
use stopa_planner::raster::Grid;

/// Returns the cells inside `shape`. Where its polygons overlap, a cell is listed once.
pub fn cells_of(grid: &Grid, shape: &MultiPolygon) -> Vec<Range<usize>> {
    let mut runs: Vec<_> = shape
        .iter()
        .flat_map(|polygon| grid.runs_inside(polygon))
        .collect();
    runs.sort_by_key(|run| run.start);
    // Runs that only touch stay apart, since they may be in two rows.
    runs.dedup_by(|next, last| {
        let overlaps = next.start < last.end;
        if overlaps {
            last.end = last.end.max(next.end);
        }
        overlaps
    });
    runs
}

/// Returns the number of cells in `runs`.
pub fn count(runs: &[Range<usize>]) -> usize {
    runs.iter().map(Range::len).sum()
}

/// Returns the parts of `run` that are also in `others`.
pub fn common(run: &Range<usize>, others: &[Range<usize>]) -> impl Iterator<Item = Range<usize>> {
    let first = others.partition_point(|other| other.end <= run.start);
    others[first..]
        .iter()
        .take_while(|other| other.start < run.end)
        .map(|other| other.start.max(run.start)..other.end.min(run.end))
}

/// Returns how many cells two sets have in common.
pub fn overlap(runs: &[Range<usize>], others: &[Range<usize>]) -> usize {
    let parts = runs.iter().flat_map(|run| common(run, others));
    parts.map(|part| part.len()).sum()
}

/// Returns the cells of `runs` that are not in `others`.
pub fn without(runs: &[Range<usize>], others: &[Range<usize>]) -> Vec<Range<usize>> {
    let mut rest = Vec::new();
    for run in runs {
        let mut start = run.start;
        for taken in common(run, others) {
            rest.push(start..taken.start);
            start = taken.end;
        }
        rest.push(start..run.end);
    }
    rest.retain(|run| !run.is_empty());
    rest
}
