//! A sector's probability by the zones alone. What a zone adds to the one inside it is spread
//! evenly over its ring.

use std::ops::Range;

use crate::patch::Patch;
use crate::runs::overlap;

/// A zone on the grid.
pub struct ZoneCells {
    pub percent: u8,
    pub cells: Vec<Range<usize>>,
    /// The least number of cells that its ring's probability is spread over. It is 0 for a zone of
    /// the plan, which the sectors fill, and the ring's size for a wider one, which they do not.
    pub min_ring_cells: f64,
}

/// Returns the prior of each patch. `zones` go from the smallest up. A line task lies on other
/// sectors and takes nothing from them.
pub fn priors(patches: &[Patch], zones: &[ZoneCells]) -> Vec<f64> {
    let mut priors = vec![0.0; patches.len()];
    let mut counted_cells = vec![0_usize; patches.len()];
    let mut shares: Vec<f64> = Vec::new();
    let mut assigned = 0.0;
    for zone in zones {
        // How many of each patch's cells this zone adds to the smaller ones.
        let mut ring = Vec::with_capacity(patches.len());
        for (patch, counted) in patches.iter().zip(&mut counted_cells) {
            let added = overlap(&patch.cells, &zone.cells).saturating_sub(*counted);
            *counted += added;
            ring.push(added as f64);
        }
        let in_sectors: f64 = ring
            .iter()
            .zip(patches)
            .filter(|(_, patch)| !patch.is_line)
            .map(|(cells, _)| cells)
            .sum();
        let total = in_sectors.max(zone.min_ring_cells);

        // A table may repeat a distance. Such a zone adds no ground, so its share goes to the ring
        // before it.
        if total > 0.0 {
            shares = ring.iter().map(|cells| cells / total).collect();
        }
        if !shares.is_empty() {
            let probability = f64::from(zone.percent) / 100.0 - assigned;
            for (prior, share) in priors.iter_mut().zip(&shares) {
                *prior += probability * share;
            }
            assigned += probability;
        }
    }
    priors
}
