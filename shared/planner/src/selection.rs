//! Which sectors a search takes: all that its zones touch.

use geo::{BoundingRect, Contains, Distance, Euclidean, Intersects, LinesIter, MultiPolygon};
use stopa_domain::Terrain;

use crate::raster::grown;

use crate::segments::Segments;

/// A zone stops at the shore, give or take a cell, but whoever got there may be in the water.
const SHORE_MARGIN: f64 = 10.0;

/// For each shape of a terrain, the percent of the smallest zone that touches it. `zones` go from the smallest up.
pub fn percents(
    shapes: &[(&MultiPolygon, Terrain)],
    zones: &[(u8, MultiPolygon)],
) -> Vec<Option<u8>> {
    let mut percents = vec![None; shapes.len()];
    for (percent, zone) in zones {
        let Some(bounds) = zone.bounding_rect().map(|rect| grown(rect, SHORE_MARGIN)) else {
            continue;
        };
        let edge = Segments::new(zone.lines_iter().map(|line| (line, ())));
        for (found, &(shape, terrain)) in percents
            .iter_mut()
            .zip(shapes)
            .filter(|(found, _)| found.is_none())
        {
            let margin = if terrain == Terrain::Water {
                SHORE_MARGIN
            } else {
                0.0
            };
            let near = |own| {
                edge.around(own, margin)
                    .any(|(other, ())| Euclidean.distance(&own, &other) <= margin)
            };
            let is_touched = shape
                .bounding_rect()
                .is_some_and(|rect| rect.intersects(&bounds))
                && (shape.lines_iter().any(near)
                    || holds_part_of(zone, shape)
                    || holds_part_of(shape, zone));
            *found = is_touched.then_some(*percent);
        }
    }
    percents
}

/// For shapes whose borders do not meet, one vertex of each part tells.
fn holds_part_of(outer: &MultiPolygon, inner: &MultiPolygon) -> bool {
    inner
        .iter()
        .filter_map(|part| part.exterior().0.first())
        .any(|vertex| outer.contains(vertex))
}
