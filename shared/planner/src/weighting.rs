//! Merges the zones of several sightings.
//!
//! The heaviest sighting gets the whole table. One of half its weight gets, for each percent, the
//! distance of half that percent. A merged zone is the union of all, so no sighting's own
//! surroundings are ever averaged away.

use stopa_domain::{Metres, Ring};

use crate::lattice::Lattice;
use crate::zones::{Zone, Zones};

/// Returns the rings for a sighting that has `share`, from 0 to 1, of the heaviest one's weight.
/// `rings` go from the smallest up.
///
/// ```
/// use stopa_domain::{Metres, Ring};
/// use stopa_planner::weighting::rings_for;
///
/// let rings = [
///     Ring { percent: 10, radius: Metres(100.0) },
///     Ring { percent: 20, radius: Metres(300.0) },
/// ];
/// // At half the weight, the 20 % ring gets the distance of 10 %.
/// assert_eq!(rings_for(0.5, &rings)[1].radius, Metres(100.0));
/// ```
pub fn rings_for(share: f64, rings: &[Ring]) -> Vec<Ring> {
    rings
        .iter()
        .map(|&ring| Ring {
            radius: Metres(radius_at(share * f64::from(ring.percent), rings)),
            ..ring
        })
        .collect()
}

/// Returns the radius in metres for any percent, interpolated between the two rings around it.
fn radius_at(percent: f64, rings: &[Ring]) -> f64 {
    let mut inner_percent = 0.0;
    let mut inner_radius = 0.0;
    for ring in rings {
        let outer_percent = f64::from(ring.percent);
        let outer_radius = ring.radius.0;
        if percent <= outer_percent {
            return inner_radius
                + (outer_radius - inner_radius) * (percent - inner_percent)
                    / (outer_percent - inner_percent);
        }
        inner_percent = outer_percent;
        inner_radius = outer_radius;
    }
    inner_radius
}

/// Returns, for each of `rings`, the union of all sightings' zones at the same index.
///
/// ```
/// use geo::Rect;
/// use stopa_domain::{Metres, Ring};
/// use stopa_planner::zones::{Zone, Zones};
/// use stopa_planner::{hectares, weighting};
///
/// let ring = Ring { percent: 50, radius: Metres(50.0) };
/// let one_hectare_from = |west: f64| Zones {
///     zones: vec![Zone {
///         ring,
///         shape: Rect::new((west, 0.0), (west + 100.0, 100.0)).into(),
///         reaches_ring: true,
///         meets_unmapped_edge: false,
///     }],
///     start_moved: None,
/// };
/// // The two zones overlap by half.
/// let merged = weighting::merged(&[one_hectare_from(0.0), one_hectare_from(50.0)], &[ring]);
/// assert_eq!(hectares(&merged.zones[0].shape), 1.5);
/// ```
pub fn merged(sightings: &[Zones], rings: &[Ring]) -> Zones {
    let zones = rings.iter().enumerate().map(|(index, &ring)| {
        let parts = || {
            sightings
                .iter()
                .filter_map(|sighting| sighting.zones.get(index))
        };
        Zone {
            ring,
            shape: Lattice::DECIMETRES.union(parts().flat_map(|zone| &zone.shape)),
            reaches_ring: parts().all(|zone| zone.reaches_ring),
            meets_unmapped_edge: parts().any(|zone| zone.meets_unmapped_edge),
        }
    });
    let start_moved = sightings
        .iter()
        .filter_map(|sighting| sighting.start_moved)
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
        let halved = rings_for(0.5, &rings);
        let radii: Vec<_> = halved.iter().map(|ring| ring.radius.0).collect();
        assert_eq!(radii, [50.0, 100.0, 200.0, 300.0]);
    }
}
