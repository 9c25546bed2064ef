//! From a shape in metres to a sector as a search holds it.

use geo::{LinesIter, MultiLineString, MultiPolygon};
use stopa_domain::{SectorState, Terrain};
use stopa_planner::sectors::label_point;
use stopa_planner::segments::Segments;
use stopa_protocol::Sector;

use crate::projection::Projection;

/// Returns a shape's area in hectares, with two decimals.
pub fn rounded_hectares(shape: &MultiPolygon) -> f64 {
    (stopa_planner::hectares(shape) * 100.0).round() / 100.0
}

/// Returns a sector that has not been started, or `None` for an empty shape. Those edges of its
/// border that lie on one of `cuts` are drawn as straight cuts.
pub fn new_sector(
    utm: &Projection,
    name: String,
    terrain: Terrain,
    shape: &MultiPolygon,
    cuts: &MultiLineString,
) -> Option<Sector> {
    let cuts = Segments::new(cuts.lines_iter().map(|line| (line, ())));
    let on_cuts = shape.lines_iter().filter(|edge| {
        cuts.within((edge.start + edge.end) / 2.0, 0.5)
            .next()
            .is_some()
    });
    // Both neighbours draw a cut. Unless they start at the same end, each fills the gaps of the
    // other's dashes.
    let on_cuts = on_cuts.map(|edge| {
        if edge.start.x_y() < edge.end.x_y() {
            edge
        } else {
            geo::Line::new(edge.end, edge.start)
        }
    });
    Some(Sector {
        name,
        terrain,
        area_ha: rounded_hectares(shape),
        percent: None,
        label_at: utm.position(label_point(shape)?)?,
        shape: utm.shape(shape),
        straight_cuts: utm.lines(&on_cuts.map(geo::LineString::from).collect()),
        line_task: None,
        state: SectorState::NotStarted,
        unit: None,
        revision: 0,
    })
}
