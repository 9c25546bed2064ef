//! The coverage `C` of each 5 m cell: sweep width x track length / area, taken locally. It is kept
//! in whole numbers, so that a piece of track can be taken out again exactly.

use std::ops::Range;

use contour::ContourBuilder;
use geo::{Area, Coord, MapCoords, Polygon, Rect, Simplify, Vector2DOps};
use stopa_domain::Timestamp;
use stopa_planner::raster::{Grid, grown};

/// The side of a cell.
const CELL_M: f64 = 5.0;
/// The number of cells along a tile's side. Only tiles that have been walked take memory.
const TILE_SIDE: usize = 64;
/// The stored number that stands for a coverage of 1.
const COVERAGE_SCALE: f64 = 4096.0;
/// The smallest part of an outline that is kept. Smaller ones are noise of the grid.
const MIN_OUTLINE_M2: f64 = 100.0;

/// One step of a track.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Piece {
    pub from: Coord,
    pub to: Coord,
    /// How many metres from the step the ground counts as searched.
    pub reach: f64,
    /// The unit's sweep width, in metres.
    pub sweep_width: f64,
    /// The time from which the step counts.
    pub at: Timestamp,
}

/// A square of cells, allocated when the first piece reaches it.
#[derive(Clone)]
struct Tile {
    /// The coverage of each cell, row by row, in units of [`COVERAGE_SCALE`].
    cells: Vec<u32>,
    /// The effort's revision when a piece last reached it.
    changed_revision: u64,
}

/// The coverage of every cell of a search.
pub struct Effort {
    pub grid: Grid,
    tiles: Vec<Option<Box<Tile>>>,
    /// A counter that rises with each change.
    pub revision: u64,
}

impl Piece {
    /// Returns the west and east ends of the part of the row at `y` that is within reach. `side` is
    /// the reach as a vector at right angles to the step.
    fn span(&self, y: f64, side: Coord) -> Option<(f64, f64)> {
        let mut west = f64::MAX;
        let mut east = f64::MIN;
        for end in [self.from, self.to] {
            let half = (self.reach.powi(2) - (y - end.y).powi(2)).sqrt();
            // Out of reach it is NaN, which `min` and `max` pass over.
            west = west.min(end.x - half);
            east = east.max(end.x + half);
        }
        let step = self.to - self.from;
        for start in [self.from + side, self.from - side] {
            let along = (y - start.y) / step.y;
            if (0.0..=1.0).contains(&along) {
                west = west.min(start.x + along * step.x);
                east = east.max(start.x + along * step.x);
            }
        }
        (west <= east).then_some((west, east))
    }
}

impl Effort {
    /// Returns a grid of whole tiles that covers `area`.
    pub fn grid_over(area: Rect) -> Grid {
        let tiles = Grid::covering(area, CELL_M * TILE_SIDE as f64);
        Grid {
            cell_width: CELL_M,
            cell_height: CELL_M,
            cols: tiles.cols * TILE_SIDE,
            rows: tiles.rows * TILE_SIDE,
            ..tiles
        }
    }

    /// Creates an effort with nothing searched, on a grid from [`Self::grid_over`].
    pub fn new(grid: Grid) -> Self {
        Self {
            grid,
            tiles: vec![None; grid.cell_count() / (TILE_SIDE * TILE_SIDE)],
            revision: 0,
        }
    }

    /// Splits a run within one row by tiles. Returns each tile's index, and the run's cells within
    /// that tile.
    fn split_by_tile(
        &self,
        row: usize,
        cols: Range<usize>,
    ) -> impl Iterator<Item = (usize, Range<usize>)> + use<> {
        let first_tile = row / TILE_SIDE * (self.grid.cols / TILE_SIDE);
        let first_cell = row % TILE_SIDE * TILE_SIDE;
        (cols.start / TILE_SIDE..cols.end.div_ceil(TILE_SIDE)).map(move |tile_col| {
            let within =
                |col: usize| first_cell + col.saturating_sub(tile_col * TILE_SIDE).min(TILE_SIDE);
            (first_tile + tile_col, within(cols.start)..within(cols.end))
        })
    }

    /// Spreads the piece's effort evenly over the ground within its reach, or with a `sign` of -1
    /// takes it back.
    pub fn spread(&mut self, piece: &Piece, sign: i32) {
        let step = piece.to - piece.from;
        let reach = piece.reach;
        let grid = self.grid;
        let Some(side) = step.try_normalize().map(|ahead| ahead.left() * reach) else {
            return;
        };
        let area = reach * (2.0 * step.magnitude() + std::f64::consts::PI * reach);
        let coverage = COVERAGE_SCALE * piece.sweep_width * step.magnitude() / area;
        let amount = sign * coverage.round().max(1.0) as i32;
        let first_centre_from =
            |x: f64| (((x - grid.west) / CELL_M + 0.5).max(0.0) as usize).min(grid.cols);

        self.revision += 1;
        let (_, rows) = grid.ranges(grown(Rect::new(piece.from, piece.to), reach));
        for row in rows {
            let y = grid.north - (row as f64 + 0.5) * CELL_M;
            let Some((west, east)) = piece.span(y, side) else {
                continue;
            };
            let cols = first_centre_from(west)..first_centre_from(east);
            for (index, cells) in self.split_by_tile(row, cols) {
                let tile = self.tiles[index].get_or_insert_with(|| {
                    Box::new(Tile {
                        cells: vec![0; TILE_SIDE * TILE_SIDE],
                        changed_revision: 0,
                    })
                });
                tile.changed_revision = self.revision;
                for cell in &mut tile.cells[cells] {
                    *cell = cell.wrapping_add_signed(amount);
                }
            }
        }
    }

    /// Returns whether any tile that touches `area` has changed after the revision `since`.
    pub fn has_changed(&self, area: Rect, since: u64) -> bool {
        let (cols, rows) = self.grid.ranges(area);
        let rows = (rows.start / TILE_SIDE * TILE_SIDE..rows.end).step_by(TILE_SIDE);
        let mut tiles = rows.flat_map(|row| self.split_by_tile(row, cols.clone()));
        tiles.any(|(index, _)| {
            self.tiles[index]
                .as_ref()
                .is_some_and(|tile| tile.changed_revision > since)
        })
    }

    /// Returns the searched cells of a run within one row, each as its offset in the run and its
    /// coverage.
    pub fn searched(&self, run: &Range<usize>) -> impl Iterator<Item = (usize, f64)> {
        let row = run.start / self.grid.cols;
        let col = run.start % self.grid.cols;
        let mut passed = 0;
        self.split_by_tile(row, col..col + run.len())
            .flat_map(move |(index, cells)| {
                let first = passed;
                passed += cells.len();
                let values = self.tiles[index]
                    .as_ref()
                    .map_or(&[][..], |tile| &tile.cells[cells]);
                (first..)
                    .zip(values)
                    .filter(|&(_, &value)| value > 0)
                    .map(|(offset, &value)| (offset, f64::from(value) / COVERAGE_SCALE))
            })
    }

    /// Traces the ground of `runs` that has been searched, or with `is_searched` false the ground
    /// that has not. The runs must lie within `area`.
    pub fn outline(&self, area: Rect, runs: &[Range<usize>], is_searched: bool) -> Vec<Polygon> {
        let (cols, rows) = self.grid.ranges(area);
        let part = self.grid.part(&cols, &rows);
        let mut levels = vec![0.0; part.cell_count()];
        for run in runs {
            let row = run.start / self.grid.cols - rows.start;
            let col = run.start % self.grid.cols - cols.start;
            let start = row * part.cols + col;
            levels[start..start + run.len()].fill(f64::from(!is_searched));
            // Over a flattened iterator, `for_each` makes a tighter loop than `for`.
            self.searched(run)
                .for_each(|(offset, _)| levels[start + offset] = f64::from(is_searched));
        }

        let traced = ContourBuilder::new(part.cols, part.rows, false)
            .contours(&levels, &[0.5])
            .unwrap_or_default();
        let polygons = traced
            .iter()
            .flat_map(|level| level.geometry())
            .map(|cells| cells.map_coords(|c| part.point(c.x, c.y)));
        polygons
            .filter(|polygon| polygon.unsigned_area() >= MIN_OUTLINE_M2)
            .map(|polygon| polygon.simplify(0.45 * CELL_M))
            .collect()
    }
}
