//! Where water would run, found by flooding the terrain from its edge (Barnes, Lehman and Mulla's priority flood).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo::LineString;

use crate::raster::Raster;

/// The lines that drain at least `least_hectares`, each from its source or a confluence down to the next one.
pub fn channels(elevation: &Raster<f32>, least_hectares: f64) -> Vec<LineString> {
    let grid = elevation.grid;
    let (order, downstream) = flood(elevation);
    let mut drained = vec![1_u32; grid.cell_count()];
    let mut inflows = vec![0_u8; grid.cell_count()];
    let least = (least_hectares * crate::SQUARE_METRES_PER_HECTARE
        / (grid.cell_width * grid.cell_height)) as u32;
    for &cell in order.iter().rev().filter(|&&cell| downstream[cell] != cell) {
        drained[downstream[cell]] += drained[cell];
        inflows[downstream[cell]] += u8::from(drained[cell] >= least);
    }

    let heads = (0..grid.cell_count()).filter(|&cell| drained[cell] >= least && inflows[cell] != 1);
    let lines = heads.map(|head| {
        let next = |&cell: &usize| {
            (downstream[cell] != cell && (cell == head || inflows[cell] == 1))
                .then(|| downstream[cell])
        };
        std::iter::successors(Some(head), next)
            .map(|cell| grid.centre(cell))
            .collect::<LineString>()
    });
    lines
        .filter(|line| line.0.len() > 1)
        .map(smoothed)
        .collect()
}

/// The cells from the outlets upwards, and the cell that each drains to. An outlet drains to itself.
fn flood(elevation: &Raster<f32>) -> (Vec<usize>, Vec<usize>) {
    let grid = elevation.grid;
    let entry = |cell: usize| Reverse(((elevation.values[cell] * 1000.0) as i32, cell));
    let mut downstream = vec![usize::MAX; grid.cell_count()];
    let mut shore = BinaryHeap::new();
    for cell in (0..grid.cell_count()).filter(|&cell| grid.sides(cell).count() < 4) {
        downstream[cell] = cell;
        shore.push(entry(cell));
    }
    let mut order = Vec::with_capacity(grid.cell_count());
    while let Some(Reverse((_, cell))) = shore.pop() {
        order.push(cell);
        for next in grid.neighbours(cell) {
            if downstream[next] == usize::MAX {
                downstream[next] = cell;
                shore.push(entry(next));
            }
        }
    }
    (order, downstream)
}

/// Takes the grid's steps out of a line, and leaves its ends where they are.
fn smoothed(mut line: LineString) -> LineString {
    for _ in 0..3 {
        let means: Vec<_> = line
            .0
            .windows(3)
            .map(|w| (w[0] + w[1] + w[2]) / 3.0)
            .collect();
        line.0[1..=means.len()].copy_from_slice(&means);
    }
    line
}

#[cfg(test)]
mod tests {
    use geo::Rect;

    use super::*;
    use crate::raster::Grid;

    #[test]
    fn a_valley_has_one_channel_along_its_floor() {
        let grid = Grid::covering(Rect::new((0.0, 0.0), (1000.0, 2000.0)), 20.0);
        let valley = Raster::from_fn(grid, |p| ((p.x - 510.0).abs() * 0.3 + p.y * 0.05) as f32);
        let channels = channels(&valley, 10.0);
        assert_eq!(channels.len(), 1);
        assert!(
            channels[0].coords().all(|c| (c.x - 510.0).abs() < 1.0) && channels[0].0.len() > 50
        );
    }
}
