//! Hills, and the streams that have cut valleys into them.

use geo::{Coord, LineString, Point, Simplify, coord};
use rstar::{PointDistance, RTree};
use stopa_planner::drainage::channels;
use stopa_planner::raster::{Grid, Raster, square_around};

use super::{CENTRE, noise};

pub struct Relief {
    pub heights: Raster<f32>,
    pub streams: Vec<LineString>,
    pub to_stream: Raster<f32>,
}

impl Relief {
    pub fn new(grid: Grid) -> Self {
        let hills = |p: Coord| {
            let rolling =
                95.0 * noise(11, 5200.0, p) + 42.0 * noise(2, 2100.0, p) + 7.0 * noise(3, 750.0, p);
            620.0 + rolling + (p.y - CENTRE.y) * 0.02
        };
        let meander = |p: Coord| p + coord! { x: noise(4, 420.0, p), y: noise(5, 420.0, p) } * 22.0;
        let streams = channels(&Raster::from_fn(grid, |p| hills(p) as f32), 45.0);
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
        let distance = |p: Coord| {
            water
                .nearest_neighbor(Point(p))
                .map_or(f64::MAX, |line| line.distance_2(&Point(p)).sqrt())
        };
        let to_stream = Raster::from_fn(grid, |p| distance(p) as f32);
        let heights = Raster::from_fn(grid, |p| {
            hills(p) as f32 - 32.0 * (-to_stream.bilinear(p) / 170.0).exp()
        });
        Self {
            heights,
            streams,
            to_stream,
        }
    }

    /// The points that are highest for 700 m around.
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
