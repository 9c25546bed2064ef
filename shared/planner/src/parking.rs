//! Where cars can gather near the last sighting without spoiling it.
//!
//! People and exhaust ruin the start of a trailing dog's work, so the place keeps its distance.

use geo::{Coord, Vector2DOps};
use stopa_domain::RoadClass;

use crate::routing::{Graph, Link};

/// The least distance from the sighting: 200 m, and a margin for the projection's scale.
const MIN_DISTANCE_M: f64 = 201.0;
/// The distance beyond which a place is of no use as a meeting point.
const MAX_DISTANCE_M: f64 = 5000.0;

/// Returns how many metres farther a quiet public road may be, and still be the better place. It is
/// `None` for a road on which nobody may stop.
fn drawback_m(link: &Link) -> Option<f64> {
    let of_class = match link.stretch.class {
        RoadClass::Motorway => return None,
        RoadClass::Track => 1000.0,
        RoadClass::Primary => 500.0,
        RoadClass::Secondary | RoadClass::Service => 100.0,
        RoadClass::Tertiary | RoadClass::Street => 0.0,
    };
    let of_access = if link.is_local_only { 500.0 } else { 0.0 };
    Some(of_class + of_access)
}

impl Graph {
    /// Returns the best point of the roads that is at least 200 m from `sighting`, or `None` if
    /// there is none within 5 km. A nearer point is better, and so is a quiet public road.
    pub fn parking_near(&self, sighting: Coord) -> Option<Coord> {
        let rated = self.links.iter().filter_map(|link| {
            let point = *self.nodes.get(link.to as usize)?;
            let distance = (point - sighting).magnitude();
            let rating = distance + drawback_m(link)?;
            let is_in_range = (MIN_DISTANCE_M..=MAX_DISTANCE_M).contains(&distance);
            is_in_range.then_some((rating, point))
        });
        let best = rated.min_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, point)| point)
    }
}

#[cfg(test)]
mod tests {
    use geo::{coord, line_string};

    use super::*;
    use crate::routing::Road;

    /// Returns a road of 3 km from west to east, which passes `north` metres from the origin.
    fn road(class: RoadClass, north: f64) -> Road {
        Road {
            line: line_string![(x: -1500.0, y: north), (x: 1500.0, y: north)],
            class,
            limit_kmh: None,
            is_one_way: false,
            is_local_only: false,
        }
    }

    fn parking(roads: &[Road]) -> Option<[f64; 2]> {
        let point = Graph::new(roads, |_| false).parking_near(coord! { x: 0.0, y: 0.0 })?;
        Some([point.x.abs().round(), point.y.round()])
    }

    #[test]
    fn cars_gather_on_a_quiet_road_and_keep_their_distance() {
        assert_eq!(parking(&[road(RoadClass::Street, 0.0)]), Some([300.0, 0.0]));

        let motorway = road(RoadClass::Motorway, 210.0);
        let track = road(RoadClass::Track, 250.0);
        let lane = road(RoadClass::Tertiary, -600.0);
        let all = [motorway.clone(), track.clone(), lane];
        assert_eq!(parking(&all), Some([0.0, -600.0]));
        assert_eq!(parking(&[motorway.clone(), track]), Some([0.0, 250.0]));
        assert_eq!(parking(&[motorway, road(RoadClass::Street, 6000.0)]), None);
    }
}
