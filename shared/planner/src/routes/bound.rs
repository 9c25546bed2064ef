//! A limit to what any routes could pass, which shows how near the best the proposed ones are.
//!
//! It lets the teams pick edges anywhere, with no walk between them. Such a choice is a linear
//! programme, and every solution of its dual is a true limit. Subgradient steps lower that limit.

use geo::Vector2DOps;

use super::network::Network;
use super::prizes::{Prizes, cells_near};
use crate::raster::Raster;

const STEPS: u32 = 60;

/// Returns a probability that no walks of `length_m` in all can exceed, apart from what is within
/// reach of the nodes where they begin.
pub fn most_passed(network: &Network, chances: &Raster<f32>, reach_m: f64, length_m: f64) -> f64 {
    // A walk has passed the ground around an edge's end before it enters by that end. Without this,
    // short edges far apart would each earn a whole circle.
    let mut cells_by_direction = Vec::new();
    for edge in &network.edges {
        let cells = cells_near(&edge.points, chances, reach_m);
        for end in [edge.points[0], edge.points[edge.points.len() - 1]] {
            let is_ahead = |&cell: &usize| (chances.grid.centre(cell) - end).magnitude() > reach_m;
            cells_by_direction.push(cells.iter().copied().filter(is_ahead).collect());
        }
    }
    let Prizes { values, plots } = Prizes::of(cells_by_direction, chances);

    // What an edge is paid for each plot. The rest of the plot's value is granted for free.
    let mut prices = values.clone();
    let mut lowest = f64::INFINITY;
    for step in 1..=STEPS {
        let pay = |plots: &Vec<u32>| plots.iter().map(|&plot| prices[plot as usize]).sum::<f64>();
        let mut offers = Vec::new();
        for (edge, directions) in network.edges.iter().zip(plots.chunks_exact(2)) {
            let pays = [pay(&directions[0]), pay(&directions[1])];
            let better = usize::from(pays[1] > pays[0]);
            offers.push((
                pays[better] / edge.length_m,
                edge.length_m,
                &directions[better],
            ));
        }
        offers.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));

        let mut limit = values.iter().sum::<f64>() - prices.iter().sum::<f64>();
        let mut times_taken = vec![0.0; values.len()];
        let mut left_m = length_m;
        for (per_metre, edge_m, plots) in offers {
            if left_m <= 0.0 {
                break;
            }
            limit += per_metre * edge_m.min(left_m);
            left_m -= edge_m;
            for &plot in plots {
                times_taken[plot as usize] += 1.0;
            }
        }
        lowest = lowest.min(limit);

        let rate = 0.5 / f64::from(step).powf(0.75);
        for ((price, value), taken) in prices.iter_mut().zip(&values).zip(times_taken) {
            *price = (*price + rate * value * (1.0 - taken)).clamp(0.0, *value);
        }
    }
    lowest
}
