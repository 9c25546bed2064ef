//! A sector's probability by the zones alone. What a zone adds to the one inside it is spread evenly over its ring.

use std::ops::Range;

use crate::patch::Patch;

fn overlap(sector: &[Range<usize>], zone: &[Range<usize>]) -> usize {
    let within = |run: &Range<usize>| -> usize {
        let from = zone.partition_point(|other| other.end <= run.start);
        let met = zone[from..]
            .iter()
            .take_while(|other| other.start < run.end);
        met.map(|other| {
            other
                .end
                .min(run.end)
                .saturating_sub(other.start.max(run.start))
        })
        .sum()
    };
    sector.iter().map(within).sum()
}

/// `zones` are percents with their cells, from the smallest up. A line task lies on other sectors and takes nothing
/// from them.
pub fn priors(patches: &[Patch], zones: &[(u8, Vec<Range<usize>>)]) -> Vec<f64> {
    let mut priors = vec![0.0; patches.len()];
    let mut inside = vec![0; patches.len()];
    let mut shares = Vec::new();
    let mut spent = 0.0;
    for (percent, cells) in zones {
        let ring = patches.iter().zip(&mut inside).map(|(patch, inside)| {
            let added = overlap(&patch.cells, cells).saturating_sub(*inside);
            *inside += added;
            added as f64
        });
        let ring: Vec<_> = ring.collect();
        let total: f64 = ring
            .iter()
            .zip(patches)
            .filter(|(_, patch)| !patch.is_line)
            .map(|(cells, _)| cells)
            .sum();
        // A table may repeat a distance. Such a zone adds no ground, so its share goes to the ring before it.
        if total > 0.0 {
            shares = ring.iter().map(|cells| cells / total).collect();
        }
        if !shares.is_empty() {
            let mass = f64::from(*percent) / 100.0 - spent;
            priors
                .iter_mut()
                .zip(&shares)
                .for_each(|(prior, share)| *prior += mass * share);
            spent += mass;
        }
    }
    priors
}
