//! Hills, and the streams that have cut valleys into them.

use geo::{Coord, LineString, Point, Simplify, coord};
use rstar::{PointDistance, RTree};
use stopa_planner::drainage::channels;
use stopa_planner::raster::{Grid, Raster, square_around};

use super::{CENTRE, noise};

/// The heights and streams of the made-up country.
pub struct Relief {
    pub heights: Raster<f32>,
    pub streams: Vec<LineString>,
    /// Each cell's distance to the nearest stream, in metres.
    pub stream_distances: Raster<f32>,
}

impl Relief {
    pub fn new(grid: Grid) -> Self {
        let hills = |point: Coord| {
            let rolling = 95.0 * noise(11, 5200.0, point)
                + 42.0 * noise(2, 2100.0, point)
                + 7.0 * noise(3, 750.0, point);
            620.0 + rolling + (point.y - CENTRE.y) * 0.02
        };
        let meander = |point: Coord| {
            let shift = coord! { x: noise(4, 420.0, point), y: noise(5, 420.0, point) };
            point + shift * 22.0
        };
        let streams = channels(&Raster::from_fn(grid, |point| hills(point) as f32), 45.0);
        let streams: Vec<_> = streams
            .into_iter()
            .map(|line| {
                line.into_iter()
                    .map(meander)
                    .collect::<LineString>()
                    .simplify(1.0)
            })
            .collect();
        let water = RTree::bulk_load(streams.iter().flat_map(LineString::lines).collect());
        let distance = |point: Coord| {
            water
                .nearest_neighbor(Point(point))
                .map_or(f64::MAX, |line| line.distance_2(&Point(point)).sqrt())
        };
        let stream_distances = Raster::from_fn(grid, |point| distance(point) as f32);
        let heights = Raster::from_fn(grid, |point| {
            hills(point) as f32 - 32.0 * (-stream_distances.bilinear(point) / 170.0).exp()
        });
        Self {
            heights,
            streams,
            stream_distances,
        }
    }

    /// Returns the points that are highest for 700 m around.
    pub fn summits(&self) -> Vec<Coord> {
        let grid = self.heights.grid;
        let heights = &self.heights.values;
        let is_summit = |&cell: &usize| {
            let mut around = grid
                .neighbours(cell)
                .chain(grid.cells_in(square_around(grid.centre(cell), 700.0)));
            grid.sides(cell).count() == 4 && around.all(|other| heights[other] <= heights[cell])
        };
        (0..grid.cell_count())
            .filter(is_summit)
            .map(|cell| grid.centre(cell))
            .collect()
    }
}
