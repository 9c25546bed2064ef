//! Values on a north-up grid.

use std::ops::Range;

use geo::{Coord, Line, Polygon, Rect, coord};
use serde::{Deserialize, Serialize};

/// Cells are numbered row by row from the north-west corner.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub west: f64,
    pub north: f64,
    pub cell_width: f64,
    pub cell_height: f64,
    pub cols: usize,
    pub rows: usize,
}

impl Grid {
    /// The smallest grid over `area` whose square cells lie on multiples of `cell`.
    pub fn covering(area: Rect, cell: f64) -> Self {
        let west = (area.min().x / cell).floor() * cell;
        let north = (area.max().y / cell).ceil() * cell;
        let count = |length: f64| ((length / cell).ceil() as usize).max(1);
        let cols = count(area.max().x - west);
        let rows = count(north - area.min().y);
        Self {
            west,
            north,
            cell_width: cell,
            cell_height: cell,
            cols,
            rows,
        }
    }

    pub fn cell_count(&self) -> usize {
        self.cols * self.rows
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(
            self.point(0.0, 0.0),
            self.point(self.cols as f64, self.rows as f64),
        )
    }

    /// The point at a fractional column and row, counted from the grid's corner.
    pub fn point(&self, col: f64, row: f64) -> Coord {
        coord! { x: self.west + col * self.cell_width, y: self.north - row * self.cell_height }
    }

    /// The inverse of [`Self::point`].
    pub fn place(&self, point: Coord) -> (f64, f64) {
        (
            (point.x - self.west) / self.cell_width,
            (self.north - point.y) / self.cell_height,
        )
    }

    pub fn centre(&self, cell: usize) -> Coord {
        self.point(
            (cell % self.cols) as f64 + 0.5,
            (cell / self.cols) as f64 + 0.5,
        )
    }

    pub fn cell_at(&self, point: Coord) -> Option<usize> {
        let (col, row) = self.place(point);
        let inside =
            (0.0..self.cols as f64).contains(&col) && (0.0..self.rows as f64).contains(&row);
        inside.then(|| row as usize * self.cols + col as usize)
    }

    /// The columns and rows of the cells that touch `area`.
    pub fn ranges(&self, area: Rect) -> (Range<usize>, Range<usize>) {
        let (left, bottom) = self.place(area.min());
        let (right, top) = self.place(area.max());
        let range = |from: f64, to: f64, count: usize| {
            (from as usize).min(count)..(to.ceil() as usize).min(count)
        };
        (range(left, right, self.cols), range(top, bottom, self.rows))
    }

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

    pub fn cells_in(&self, area: Rect) -> impl Iterator<Item = usize> + use<> {
        let (cols, rows) = self.ranges(area);
        let width = self.cols;
        rows.flat_map(move |row| cols.clone().map(move |col| row * width + col))
    }

    /// The cells that share a side with `cell`.
    pub fn sides(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        self.offsets(cell, [(-1, 0), (1, 0), (0, -1), (0, 1)])
    }

    /// The cells that share a side or a corner with `cell`.
    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        self.offsets(cell, NEIGHBOURS)
    }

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

    /// The runs of cells whose centres lie inside `polygon`.
    pub fn runs_inside(&self, polygon: &Polygon) -> Vec<Range<usize>> {
        let first_centre_from =
            |place: f64, count: usize| ((place - 0.5).ceil() as usize).min(count);
        let mut crossings = Vec::new();
        for edge in polygon
            .interiors()
            .iter()
            .chain([polygon.exterior()])
            .flat_map(|ring| ring.lines())
        {
            let (x0, y0) = self.place(edge.start);
            let (x1, y1) = self.place(edge.end);
            for row in
                first_centre_from(y0.min(y1), self.rows)..first_centre_from(y0.max(y1), self.rows)
            {
                let x = x0 + (x1 - x0) * (row as f64 + 0.5 - y0) / (y1 - y0);
                crossings.push(row * self.cols + first_centre_from(x, self.cols));
            }
        }
        crossings.sort_unstable();
        crossings
            .chunks_exact(2)
            .map(|pair| pair[0]..pair[1])
            .filter(|run| !run.is_empty())
            .collect()
    }

    /// Every cell that `line` passes through. Each shares a side with the next, so no diagonal step slips between.
    pub fn cells_along(&self, line: Line) -> impl Iterator<Item = usize> + use<> {
        let (x0, y0) = self.place(line.start);
        let (x1, y1) = self.place(line.end);
        let grid = *self;
        let rows = (y0.min(y1) as usize).min(grid.rows)
            ..((y0.max(y1).floor() + 1.0) as usize).min(grid.rows);
        rows.flat_map(move |row| {
            let x_at = |y: f64, level: f64| {
                if y0 == y1 {
                    level
                } else {
                    x0 + (x1 - x0) * ((y - y0) / (y1 - y0)).clamp(0.0, 1.0)
                }
            };
            let a = x_at(row as f64, x0);
            let b = x_at(row as f64 + 1.0, x1);
            let cols = (a.min(b) as usize).min(grid.cols)
                ..((a.max(b).floor() + 1.0) as usize).min(grid.cols);
            cols.map(move |col| row * grid.cols + col)
        })
    }
}

/// Steps to the east and south.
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

/// The square that reaches `radius` to each side of `centre`.
pub fn square_around(centre: Coord, radius: f64) -> Rect {
    grown(Rect::new(centre, centre), radius)
}

pub fn grown(area: Rect, margin: f64) -> Rect {
    let corner = coord! { x: margin, y: margin };
    Rect::new(area.min() - corner, area.max() + corner)
}

#[derive(Debug, Clone, PartialEq)]
pub struct Raster<T> {
    pub grid: Grid,
    pub values: Vec<T>,
}

impl<T: Copy> Raster<T> {
    pub fn filled(grid: Grid, value: T) -> Self {
        Self {
            grid,
            values: vec![value; grid.cell_count()],
        }
    }

    pub fn from_fn(grid: Grid, value_at: impl Fn(Coord) -> T) -> Self {
        Self {
            grid,
            values: (0..grid.cell_count())
                .map(|cell| value_at(grid.centre(cell)))
                .collect(),
        }
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Raster<U> {
        Raster {
            grid: self.grid,
            values: self.values.iter().map(|&value| change(value)).collect(),
        }
    }

    pub fn at(&self, point: Coord) -> Option<T> {
        self.grid.cell_at(point).map(|cell| self.values[cell])
    }

    /// The value at a column and row, or at the nearest edge.
    fn clamped(&self, col: f64, row: f64) -> T {
        self.values[(row as usize).min(self.grid.rows - 1) * self.grid.cols
            + (col as usize).min(self.grid.cols - 1)]
    }
}

impl Raster<f32> {
    /// Interpolated between the four nearest cell centres. Beyond the edge, the edge's value goes on.
    pub fn bilinear(&self, point: Coord) -> f32 {
        self.interpolated(point, 0.0, |t| [1.0 - t, t])
    }

    /// Catmull-Rom interpolation, which hides the cells of a coarse model. NaN near a NaN.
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

    fn interpolated<const N: usize>(
        &self,
        point: Coord,
        back: f64,
        weights: impl Fn(f32) -> [f32; N],
    ) -> f32 {
        let (col, row) = self.grid.place(point);
        let left = (col - 0.5).floor();
        let top = (row - 0.5).floor();
        let across = weights((col - 0.5 - left) as f32);
        let down = weights((row - 0.5 - top) as f32);
        let along_row = |j: usize| -> f32 {
            (0..N)
                .map(|i| across[i] * self.clamped(left - back + i as f64, top - back + j as f64))
                .sum()
        };
        (0..N).map(|j| down[j] * along_row(j)).sum()
    }

    /// The steepest rise per metre, measured over `span` metres.
    pub fn slope(&self, point: Coord, span: f64) -> f64 {
        let rise =
            |step: Coord| f64::from(self.bilinear(point + step) - self.bilinear(point - step));
        rise(coord! { x: span / 2.0, y: 0.0 }).hypot(rise(coord! { x: 0.0, y: span / 2.0 })) / span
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
        assert_eq!(
            grid()
                .runs_inside(&shape)
                .iter()
                .map(Range::len)
                .sum::<usize>(),
            200 - 4
        );
    }

    #[test]
    fn a_line_outside_the_grid_has_no_cells() {
        assert_eq!(
            grid()
                .cells_along(Line::new((-20.0, 10.0), (-1.0, 90.0)))
                .count(),
            0
        );
        assert_eq!(
            grid()
                .cells_along(Line::new((10.0, 102.0), (90.0, 101.0)))
                .count(),
            0
        );
        assert_eq!(
            grid()
                .cells_along(Line::new((-20.0, 12.0), (200.0, 12.0)))
                .count(),
            20
        );
    }

    #[test]
    fn interpolation_keeps_a_plane() {
        let plane = Raster::from_fn(grid(), |p| (p.x * 0.3 + p.y * 0.4) as f32);
        let point = coord! { x: 41.3, y: 58.9 };
        assert!(
            (plane.bilinear(point) - 35.95).abs() < 1e-3
                && (plane.bicubic(point) - 35.95).abs() < 1e-3
        );
        assert!((plane.slope(point, 20.0) - 0.5).abs() < 1e-4);
    }
}
