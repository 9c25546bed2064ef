//! Which sectors a search takes: all that its zones touch.

use geo::{BoundingRect, Contains, Distance, Euclidean, Intersects, LinesIter, MultiPolygon};
use stopa_domain::Terrain;

use crate::raster::grown;
use crate::segments::Segments;

/// How near a zone must come to water to touch it. A zone stops at the shore, give or take a cell,
/// but whoever got there may be in the water.
const SHORE_MARGIN_M: f64 = 10.0;

/// Returns, for each sector's shape and terrain, the percent of the smallest zone that touches it,
/// or `None` if no zone does. `zones` go from the smallest up.
///
/// ```
/// use geo::{MultiPolygon, Rect};
/// use stopa_domain::Terrain;
/// use stopa_planner::selection::percents;
///
/// let strip = |west: f64, east: f64| MultiPolygon::from(Rect::new((west, 0.0), (east, 100.0)));
/// let zones = [(30, strip(0.0, 100.0)), (70, strip(0.0, 300.0))];
/// let sectors = [strip(50.0, 200.0), strip(200.0, 400.0), strip(400.0, 600.0)];
/// let shapes = sectors.each_ref().map(|shape| (shape, Terrain::OpenEasy));
/// assert_eq!(percents(&shapes, &zones), [Some(30), Some(70), None]);
/// ```
pub fn percents(
    shapes: &[(&MultiPolygon, Terrain)],
    zones: &[(u8, MultiPolygon)],
) -> Vec<Option<u8>> {
    let mut percents = vec![None; shapes.len()];
    for (percent, zone) in zones {
        let Some(bounds) = zone.bounding_rect().map(|rect| grown(rect, SHORE_MARGIN_M)) else {
            continue;
        };
        let zone_border = Segments::new(zone.lines_iter().map(|line| (line, ())));
        for (found, &(shape, terrain)) in percents.iter_mut().zip(shapes) {
            if found.is_some() {
                continue;
            }

            let margin = if terrain == Terrain::Water {
                SHORE_MARGIN_M
            } else {
                0.0
            };
            let is_near_border = |edge| {
                zone_border
                    .around(edge, margin)
                    .any(|(zone_edge, ())| Euclidean.distance(&edge, &zone_edge) <= margin)
            };
            let boxes_overlap = shape
                .bounding_rect()
                .is_some_and(|rect| rect.intersects(&bounds));
            let is_touched = boxes_overlap
                && (shape.lines_iter().any(is_near_border)
                    || contains_part_of(zone, shape)
                    || contains_part_of(shape, zone));
            *found = is_touched.then_some(*percent);
        }
    }
    percents
}

/// Returns whether any polygon of `inner` lies in `outer`. Their borders must not meet, so that one
/// vertex of each polygon tells.
fn contains_part_of(outer: &MultiPolygon, inner: &MultiPolygon) -> bool {
    inner
        .iter()
        .filter_map(|part| part.exterior().0.first())
        .any(|vertex| outer.contains(vertex))
}
