//! The coverage `C` of each 5 m cell: sweep width x track length / area, taken locally. It is kept in whole numbers,
//! so that a piece of track can be taken out again exactly.

use std::ops::Range;

use contour::ContourBuilder;
use geo::{Area, Coord, MapCoords, Polygon, Rect, Simplify, Vector2DOps};
use stopa_domain::Timestamp;
use stopa_planner::raster::{Grid, grown};

const CELL: f64 = 5.0;
/// Cells along a tile's side. Only tiles that have been walked take memory.
const TILE: usize = 64;
/// A coverage of 1.
const WHOLE: f64 = 4096.0;
/// In square metres. Smaller parts of an outline are noise of the grid.
const SPECK: f64 = 100.0;

/// One step of a track.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Piece {
    pub from: Coord,
    pub to: Coord,
    pub reach: f64,
    pub sweep_width: f64,
    pub at: Timestamp,
}

#[derive(Clone)]
struct Tile {
    cells: Vec<u32>,
    changed_at: u64,
}

pub struct Effort {
    pub grid: Grid,
    tiles: Vec<Option<Box<Tile>>>,
    /// Counts the changes.
    pub clock: u64,
}

impl Piece {
    /// From where to where the line at `y` is within reach.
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
    pub fn grid_over(area: Rect) -> Grid {
        let tiles = Grid::covering(area, CELL * TILE as f64);
        Grid {
            cell_width: CELL,
            cell_height: CELL,
            cols: tiles.cols * TILE,
            rows: tiles.rows * TILE,
            ..tiles
        }
    }

    pub fn new(grid: Grid) -> Self {
        Self {
            grid,
            tiles: vec![None; grid.cell_count() / (TILE * TILE)],
            clock: 0,
        }
    }

    /// A run within one row, as the parts that lie in each tile.
    fn parts(
        &self,
        row: usize,
        cols: Range<usize>,
    ) -> impl Iterator<Item = (usize, Range<usize>)> + use<> {
        let first_tile = row / TILE * (self.grid.cols / TILE);
        let first_cell = row % TILE * TILE;
        (cols.start / TILE..cols.end.div_ceil(TILE)).map(move |across| {
            let within = |col: usize| first_cell + col.saturating_sub(across * TILE).min(TILE);
            (first_tile + across, within(cols.start)..within(cols.end))
        })
    }

    /// Spreads the piece's effort evenly over the ground within its reach, or with a `sign` of -1 takes it back.
    pub fn spread(&mut self, piece: &Piece, sign: i32) {
        let step = piece.to - piece.from;
        let reach = piece.reach;
        let grid = self.grid;
        let Some(side) = step.try_normalize().map(|ahead| ahead.left() * reach) else {
            return;
        };
        let area = reach * (2.0 * step.magnitude() + std::f64::consts::PI * reach);
        let amount = sign
            * (WHOLE * piece.sweep_width * step.magnitude() / area)
                .round()
                .max(1.0) as i32;
        let first_centre_from =
            |x: f64| (((x - grid.west) / CELL + 0.5).max(0.0) as usize).min(grid.cols);
        self.clock += 1;
        for row in grid.ranges(grown(Rect::new(piece.from, piece.to), reach)).1 {
            let Some((west, east)) = piece.span(grid.north - (row as f64 + 0.5) * CELL, side)
            else {
                continue;
            };
            for (index, cells) in self.parts(row, first_centre_from(west)..first_centre_from(east))
            {
                let tile = self.tiles[index].get_or_insert_with(|| {
                    Box::new(Tile {
                        cells: vec![0; TILE * TILE],
                        changed_at: 0,
                    })
                });
                tile.changed_at = self.clock;
                tile.cells[cells]
                    .iter_mut()
                    .for_each(|cell| *cell = cell.wrapping_add_signed(amount));
            }
        }
    }

    pub fn has_changed(&self, area: Rect, since: u64) -> bool {
        let (cols, rows) = self.grid.ranges(area);
        let rows = (rows.start / TILE * TILE..rows.end).step_by(TILE);
        let mut tiles = rows.flat_map(|row| self.parts(row, cols.clone()));
        tiles.any(|(index, _)| {
            self.tiles[index]
                .as_ref()
                .is_some_and(|tile| tile.changed_at > since)
        })
    }

    /// The cells of a run within one row that have been searched, each with its place in the run and its coverage.
    pub fn searched(&self, run: &Range<usize>) -> impl Iterator<Item = (usize, f64)> {
        let row = run.start / self.grid.cols;
        let col = run.start % self.grid.cols;
        let mut passed = 0;
        self.parts(row, col..col + run.len())
            .flat_map(move |(index, cells)| {
                let first = passed;
                passed += cells.len();
                let values = self.tiles[index]
                    .as_ref()
                    .map_or(&[][..], |tile| &tile.cells[cells]);
                (first..)
                    .zip(values)
                    .filter(|&(_, &value)| value > 0)
                    .map(|(place, &value)| (place, f64::from(value) / WHOLE))
            })
    }

    /// The ground of `runs` that has been searched, or else that has not. They lie within `area`.
    pub fn outline(&self, area: Rect, runs: &[Range<usize>], is_searched: bool) -> Vec<Polygon> {
        let (cols, rows) = self.grid.ranges(area);
        let part = self.grid.part(&cols, &rows);
        let mut levels = vec![0.0; part.cell_count()];
        for run in runs {
            let start = (run.start / self.grid.cols - rows.start) * part.cols
                + run.start % self.grid.cols
                - cols.start;
            levels[start..start + run.len()].fill(f64::from(!is_searched));
            self.searched(run)
                .for_each(|(place, _)| levels[start + place] = f64::from(is_searched));
        }
        let traced = ContourBuilder::new(part.cols, part.rows, false)
            .contours(&levels, &[0.5])
            .unwrap_or_default();
        let polygons = traced
            .iter()
            .flat_map(|level| level.geometry())
            .map(|cells| cells.map_coords(|c| part.point(c.x, c.y)));
        polygons
            .filter(|polygon| polygon.unsigned_area() >= SPECK)
            .map(|polygon| polygon.simplify(0.45 * CELL))
            .collect()
    }
}
