//! Which sectors a search takes: all that its zones touch.

use geo::{BoundingRect, Contains, Distance, Euclidean, Intersects, LinesIter, MultiPolygon};
use stopa_domain::Terrain;

use crate::raster::grown;
use crate::sectors::Sector;
use crate::segments::Segments;
use crate::zones::Zone;

/// A zone stops at the shore, give or take a cell, but whoever got there may be in the water.
const SHORE_MARGIN: f64 = 10.0;

/// Each touched sector with the percent of the smallest zone that touches it, likeliest first.
pub fn touched<'a>(sectors: &'a [Sector], zones: &[Zone]) -> Vec<(&'a Sector, u8)> {
    let (mut left, mut taken): (Vec<_>, _) = (sectors.iter().collect(), Vec::new());
    for zone in zones {
        let Some(bounds) = zone.shape.bounding_rect().map(|rect| grown(rect, SHORE_MARGIN)) else { continue };
        let edge = Segments::new(zone.shape.lines_iter().map(|line| (line, ())));
        let inside = left.extract_if(.., |sector| {
            let margin = if sector.terrain == Terrain::Water { SHORE_MARGIN } else { 0.0 };
            let near = |own| edge.around(own, margin).any(|(other, ())| Euclidean.distance(&own, &other) <= margin);
            sector.shape.bounding_rect().is_some_and(|rect| rect.intersects(&bounds))
                && (sector.shape.lines_iter().any(near)
                    || holds_part_of(&zone.shape, &sector.shape)
                    || holds_part_of(&sector.shape, &zone.shape))
        });
        taken.extend(inside.map(|sector| (sector, zone.ring.percent)));
    }
    taken
}

/// For shapes whose borders do not meet, one vertex of each part tells.
fn holds_part_of(outer: &MultiPolygon, inner: &MultiPolygon) -> bool {
    inner.iter().filter_map(|part| part.exterior().0.first()).any(|vertex| outer.contains(vertex))
}
