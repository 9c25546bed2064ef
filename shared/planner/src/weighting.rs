//! Merges the zones of several sightings.
//!
//! The heaviest sighting gets the whole table. One of half its weight gets, for each percent, the distance of half
//! that percent. A merged zone is the union of all, so no sighting's own surroundings are ever averaged away.

use stopa_domain::{Metres, Ring};

use crate::lattice::Lattice;
use crate::zones::{Zone, Zones};

/// The rings for a sighting that has `share` of the heaviest one's weight.
pub fn rings_for(share: f64, rings: &[Ring]) -> Vec<Ring> {
    let radius_at = |percent: f64| {
        let mut below = (0.0, 0.0);
        for above in rings
            .iter()
            .map(|ring| (f64::from(ring.percent), ring.radius.0))
        {
            if percent <= above.0 {
                return below.1 + (above.1 - below.1) * (percent - below.0) / (above.0 - below.0);
            }
            below = above;
        }
        below.1
    };
    rings
        .iter()
        .map(|&ring| Ring {
            radius: Metres(radius_at(share * f64::from(ring.percent))),
            ..ring
        })
        .collect()
}

pub fn merged(each: &[Zones], rings: &[Ring]) -> Zones {
    let zones = rings.iter().enumerate().map(|(index, &ring)| {
        let parts = || each.iter().filter_map(|own| own.zones.get(index));
        Zone {
            ring,
            shape: Lattice::DECIMETRES.union(parts().flat_map(|zone| &zone.shape)),
            reaches_ring: parts().all(|zone| zone.reaches_ring),
            meets_unmapped_edge: parts().any(|zone| zone.meets_unmapped_edge),
        }
    });
    let start_moved = each
        .iter()
        .filter_map(|own| own.start_moved)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    Zones {
        zones: zones.collect(),
        start_moved,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_the_weight_gets_the_distance_of_half_the_percent() {
        let rings = stopa_domain::rings(&[100, 300, 400, 1000], 40).unwrap();
        assert_eq!(rings_for(1.0, &rings), rings);
        assert_eq!(
            rings_for(0.5, &rings)
                .iter()
                .map(|ring| ring.radius.0)
                .collect::<Vec<_>>(),
            [50.0, 100.0, 200.0, 300.0]
        );
    }
}
