//! North-up grids of cells, and rasters that hold a value for each cell.

use std::ops::Range;

use geo::{Coord, Line, Polygon, Rect, coord};
use serde::{Deserialize, Serialize};

/// The position and size of a north-up grid. Its cells are numbered row by row from the north-west
/// corner.
///
/// ```
/// use geo::{Rect, coord};
/// use stopa_planner::raster::Grid;
///
/// // 20 by 10 m, in cells of 5 m.
/// let grid = Grid::covering(Rect::new((0.0, 0.0), (20.0, 10.0)), 5.0);
/// assert_eq!((grid.cols, grid.rows), (4, 2));
/// // The south-west cell is the first of the second row.
/// assert_eq!(grid.cell_at(coord! { x: 1.0, y: 1.0 }), Some(4));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// The x coordinate of the west edge.
    pub west: f64,
    /// The y coordinate of the north edge.
    pub north: f64,
    pub cell_width: f64,
    pub cell_height: f64,
    pub cols: usize,
    pub rows: usize,
}

impl Grid {
    /// Returns the smallest grid over `area` whose square cells lie on multiples of `cell_size`.
    pub fn covering(area: Rect, cell_size: f64) -> Self {
        let west = (area.min().x / cell_size).floor() * cell_size;
        let north = (area.max().y / cell_size).ceil() * cell_size;
        let count = |length: f64| ((length / cell_size).ceil() as usize).max(1);
        let cols = count(area.max().x - west);
        let rows = count(north - area.min().y);
        Self {
            west,
            north,
            cell_width: cell_size,
            cell_height: cell_size,
            cols,
            rows,
        }
    }

    /// Returns the number of columns times the number of rows.
    pub fn cell_count(&self) -> usize {
        self.cols * self.rows
    }

    /// Returns the rectangle that the cells cover.
    pub fn bounds(&self) -> Rect {
        Rect::new(
            self.point(0.0, 0.0),
            self.point(self.cols as f64, self.rows as f64),
        )
    }

    /// Returns the point at a fractional column and row, counted from the north-west corner.
    pub fn point(&self, col: f64, row: f64) -> Coord {
        coord! { x: self.west + col * self.cell_width, y: self.north - row * self.cell_height }
    }

    /// Returns the fractional column and row of a point. It is the inverse of [`Self::point`].
    pub fn place(&self, point: Coord) -> (f64, f64) {
        (
            (point.x - self.west) / self.cell_width,
            (self.north - point.y) / self.cell_height,
        )
    }

    /// Returns the point in the middle of a cell.
    pub fn centre(&self, cell: usize) -> Coord {
        let col = cell % self.cols;
        let row = cell / self.cols;
        self.point(col as f64 + 0.5, row as f64 + 0.5)
    }

    /// Returns the cell that contains `point`, or `None` outside the grid.
    pub fn cell_at(&self, point: Coord) -> Option<usize> {
        let (col, row) = self.place(point);
        let is_inside =
            (0.0..self.cols as f64).contains(&col) && (0.0..self.rows as f64).contains(&row);
        is_inside.then(|| row as usize * self.cols + col as usize)
    }

    /// Returns the columns and the rows of the cells that touch `area`.
    pub fn ranges(&self, area: Rect) -> (Range<usize>, Range<usize>) {
        let (left, bottom) = self.place(area.min());
        let (right, top) = self.place(area.max());
        let range = |from: f64, to: f64, count: usize| {
            (from as usize).min(count)..(to.ceil() as usize).min(count)
        };
        (range(left, right, self.cols), range(top, bottom, self.rows))
    }

    /// Returns the grid that consists of the given columns and rows of this one.
    pub fn part(&self, cols: &Range<usize>, rows: &Range<usize>) -> Self {
        let corner = self.point(cols.start as f64, rows.start as f64);
        Self {
            west: corner.x,
            north: corner.y,
            cols: cols.len(),
            rows: rows.len(),
            ..*self
        }
    }

    /// Returns the cells that touch `area`, row by row.
    pub fn cells_in(&self, area: Rect) -> impl Iterator<Item = usize> + use<> {
        let (cols, rows) = self.ranges(area);
        let width = self.cols;
        rows.flat_map(move |row| cols.clone().map(move |col| row * width + col))
    }

    /// Returns the cells that share a side with `cell`.
    pub fn sides(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        self.offsets(cell, [(-1, 0), (1, 0), (0, -1), (0, 1)])
    }

    /// Returns the cells that share a side or a corner with `cell`.
    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        self.offsets(cell, NEIGHBOURS)
    }

    /// Returns the cells that lie the given steps east and south of `cell`, where the grid has
    /// them.
    fn offsets<const N: usize>(
        &self,
        cell: usize,
        steps: [(isize, isize); N],
    ) -> impl Iterator<Item = usize> + use<N> {
        let col = cell % self.cols;
        let row = cell / self.cols;
        let cols = self.cols;
        let rows = self.rows;
        steps.into_iter().filter_map(move |(east, south)| {
            let col = col.checked_add_signed(east)?;
            let row = row.checked_add_signed(south)?;
            (col < cols && row < rows).then_some(row * cols + col)
        })
    }

    /// Returns the cells whose centres lie inside `polygon`, as sorted runs within rows.
    pub fn runs_inside(&self, polygon: &Polygon) -> Vec<Range<usize>> {
        let first_centre_from =
            |place: f64, count: usize| ((place - 0.5).ceil() as usize).min(count);
        let mut crossings = Vec::new();
        let rings = polygon.interiors().iter().chain([polygon.exterior()]);
        for edge in rings.flat_map(|ring| ring.lines()) {
            let (x0, y0) = self.place(edge.start);
            let (x1, y1) = self.place(edge.end);
            let first_row = first_centre_from(y0.min(y1), self.rows);
            let end_row = first_centre_from(y0.max(y1), self.rows);
            for row in first_row..end_row {
                let x = x0 + (x1 - x0) * (row as f64 + 0.5 - y0) / (y1 - y0);
                crossings.push(row * self.cols + first_centre_from(x, self.cols));
            }
        }

        // Along a row, the crossings lead into the polygon and out of it by turns.
        crossings.sort_unstable();
        crossings
            .chunks_exact(2)
            .map(|pair| pair[0]..pair[1])
            .filter(|run| !run.is_empty())
            .collect()
    }

    /// Returns every cell that `line` passes through. The cells are joined by their sides, so no
    /// diagonal step slips between them.
    pub fn cells_along(&self, line: Line) -> impl Iterator<Item = usize> + use<> {
        let (x0, y0) = self.place(line.start);
        let (x1, y1) = self.place(line.end);
        let grid = *self;
        let touched = |a: f64, b: f64, count: usize| {
            (a.min(b) as usize).min(count)..((a.max(b).floor() + 1.0) as usize).min(count)
        };
        touched(y0, y1, grid.rows).flat_map(move |row| {
            let x_at = |y: f64, if_horizontal: f64| {
                if y0 == y1 {
                    if_horizontal
                } else {
                    x0 + (x1 - x0) * ((y - y0) / (y1 - y0)).clamp(0.0, 1.0)
                }
            };
            let x_at_top = x_at(row as f64, x0);
            let x_at_bottom = x_at(row as f64 + 1.0, x1);
            touched(x_at_top, x_at_bottom, grid.cols).map(move |col| row * grid.cols + col)
        })
    }
}

/// The steps from a cell to its eight neighbours, as columns to the east and rows to the south.
pub(crate) const NEIGHBOURS: [(isize, isize); 8] = [
    (-1, -1),
    (0, -1),
    (1, -1),
    (-1, 0),
    (1, 0),
    (-1, 1),
    (0, 1),
    (1, 1),
];

/// Returns the square that reaches `radius` to each side of `centre`.
pub fn square_around(centre: Coord, radius: f64) -> Rect {
    grown(Rect::new(centre, centre), radius)
}

/// Returns `area` with `margin` added on every side. A negative margin shrinks it.
pub fn grown(area: Rect, margin: f64) -> Rect {
    let corner = coord! { x: margin, y: margin };
    Rect::new(area.min() - corner, area.max() + corner)
}

/// A value for each cell of a grid.
#[derive(Debug, Clone, PartialEq)]
pub struct Raster<T> {
    pub grid: Grid,
    /// The values, indexed by cell number.
    pub values: Vec<T>,
}

impl<T: Copy> Raster<T> {
    /// Creates a raster with the same value in every cell.
    pub fn filled(grid: Grid, value: T) -> Self {
        Self {
            grid,
            values: vec![value; grid.cell_count()],
        }
    }

    /// Creates a raster by calling `value_at` with the centre of each cell.
    pub fn from_fn(grid: Grid, value_at: impl Fn(Coord) -> T) -> Self {
        Self {
            grid,
            values: (0..grid.cell_count())
                .map(|cell| value_at(grid.centre(cell)))
                .collect(),
        }
    }

    /// Returns a raster on the same grid, with `change` applied to each value.
    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Raster<U> {
        Raster {
            grid: self.grid,
            values: self.values.iter().map(|&value| change(value)).collect(),
        }
    }

    /// Returns the value of the cell that contains `point`, or `None` outside the grid.
    pub fn at(&self, point: Coord) -> Option<T> {
        self.grid.cell_at(point).map(|cell| self.values[cell])
    }

    /// Returns the value at a column and row, or at the nearest edge if they lie outside.
    fn clamped(&self, col: f64, row: f64) -> T {
        let col = (col as usize).min(self.grid.cols - 1);
        let row = (row as usize).min(self.grid.rows - 1);
        self.values[row * self.grid.cols + col]
    }
}

impl Raster<f32> {
    /// Interpolates between the four cell centres nearest to `point`. Beyond the edge of the grid,
    /// the edge's value continues.
    pub fn bilinear(&self, point: Coord) -> f32 {
        self.interpolated(point, 0.0, |t| [1.0 - t, t])
    }

    /// Interpolates at `point` with Catmull-Rom splines, which hide the cells of a coarse model.
    /// The result is NaN near a NaN.
    pub fn bicubic(&self, point: Coord) -> f32 {
        self.interpolated(point, 1.0, |t| {
            let t2 = t * t;
            let t3 = t * t * t;
            [
                t2 - (t + t3) / 2.0,
                1.0 - 2.5 * t2 + 1.5 * t3,
                t / 2.0 + 2.0 * t2 - 1.5 * t3,
                (t3 - t2) / 2.0,
            ]
        })
    }

    /// Returns a weighted sum of `N` by `N` cells. They start `margin` cells west and north of the
    /// four that surround `point`.
    fn interpolated<const N: usize>(
        &self,
        point: Coord,
        margin: f64,
        weights: impl Fn(f32) -> [f32; N],
    ) -> f32 {
        let (col, row) = self.grid.place(point);
        let left = (col - 0.5).floor();
        let top = (row - 0.5).floor();
        let col_weights = weights((col - 0.5 - left) as f32);
        let row_weights = weights((row - 0.5 - top) as f32);
        let along_row = |j: usize| -> f32 {
            (0..N)
                .map(|i| {
                    col_weights[i] * self.clamped(left - margin + i as f64, top - margin + j as f64)
                })
                .sum()
        };
        (0..N).map(|j| row_weights[j] * along_row(j)).sum()
    }

    /// Returns the steepest rise per metre at `point`, measured over `span` metres.
    pub fn slope(&self, point: Coord, span: f64) -> f64 {
        let rise =
            |step: Coord| f64::from(self.bilinear(point + step) - self.bilinear(point - step));
        let eastward = rise(coord! { x: span / 2.0, y: 0.0 });
        let northward = rise(coord! { x: 0.0, y: span / 2.0 });
        eastward.hypot(northward) / span
    }
}

#[cfg(test)]
mod tests {
    use geo::polygon;

    use super::*;

    fn grid() -> Grid {
        Grid::covering(Rect::new((0.0, 0.0), (100.0, 100.0)), 5.0)
    }

    #[test]
    fn a_polygon_fills_its_cells_but_not_its_hole_or_what_lies_outside() {
        let shape = polygon!(
            exterior: [(x: -50.0, y: 0.0), (x: 150.0, y: 0.0), (x: 150.0, y: 50.0), (x: -50.0, y: 50.0)],
            interiors: [[(x: 10.0, y: 10.0), (x: 20.0, y: 10.0), (x: 20.0, y: 20.0), (x: 10.0, y: 20.0)]],
        );
        let runs = grid().runs_inside(&shape);
        assert_eq!(runs.iter().map(Range::len).sum::<usize>(), 200 - 4);
    }

    #[test]
    fn a_line_outside_the_grid_has_no_cells() {
        let cell_count = |line: Line| grid().cells_along(line).count();
        assert_eq!(cell_count(Line::new((-20.0, 10.0), (-1.0, 90.0))), 0);
        assert_eq!(cell_count(Line::new((10.0, 102.0), (90.0, 101.0))), 0);
        assert_eq!(cell_count(Line::new((-20.0, 12.0), (200.0, 12.0))), 20);
    }

    #[test]
    fn interpolation_keeps_a_plane() {
        let plane = Raster::from_fn(grid(), |p| (p.x * 0.3 + p.y * 0.4) as f32);
        let point = coord! { x: 41.3, y: 58.9 };
        assert!((plane.bilinear(point) - 35.95).abs() < 1e-3);
        assert!((plane.bicubic(point) - 35.95).abs() < 1e-3);
        assert!((plane.slope(point, 20.0) - 0.5).abs() < 1e-4);
    }
}
