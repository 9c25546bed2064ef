//! A sector's probability by the zones alone. What a zone adds to the one inside it is spread
//! evenly over its ring.

use std::ops::Range;

use crate::patch::Patch;

/// Returns how many cells two lists of sorted runs have in common.
fn overlap(sector: &[Range<usize>], zone: &[Range<usize>]) -> usize {
    let mut count = 0;
    for run in sector {
        let first = zone.partition_point(|other| other.end <= run.start);
        for other in zone[first..]
            .iter()
            .take_while(|other| other.start < run.end)
        {
            let start = other.start.max(run.start);
            let end = other.end.min(run.end);
            count += end.saturating_sub(start);
        }
    }
    count
}

/// Returns the prior of each patch. `zones` are percents with their cells, from the smallest up. A
/// line task lies on other sectors and takes nothing from them.
pub fn priors(patches: &[Patch], zones: &[(u8, Vec<Range<usize>>)]) -> Vec<f64> {
    let mut priors = vec![0.0; patches.len()];
    let mut counted_cells = vec![0_usize; patches.len()];
    let mut shares: Vec<f64> = Vec::new();
    let mut assigned = 0.0;
    for (percent, cells) in zones {
        // How many of each patch's cells this zone adds to the smaller ones.
        let mut ring = Vec::with_capacity(patches.len());
        for (patch, counted) in patches.iter().zip(&mut counted_cells) {
            let added = overlap(&patch.cells, cells).saturating_sub(*counted);
            *counted += added;
            ring.push(added as f64);
        }
        let total: f64 = ring
            .iter()
            .zip(patches)
            .filter(|(_, patch)| !patch.is_line)
            .map(|(cells, _)| cells)
            .sum();

        // A table may repeat a distance. Such a zone adds no ground, so its share goes to the ring
        // before it.
        if total > 0.0 {
            shares = ring.iter().map(|cells| cells / total).collect();
        }
        if !shares.is_empty() {
            let probability = f64::from(*percent) / 100.0 - assigned;
            for (prior, share) in priors.iter_mut().zip(&shares) {
                *prior += probability * share;
            }
            assigned += probability;
        }
    }
    priors
}
