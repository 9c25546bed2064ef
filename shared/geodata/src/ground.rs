//! Paints features, in metres, onto the grid that walking costs are computed on.

use geo::{Geometry, LineString};
use stopa_domain::GroundClass;
use stopa_planner::lattice::rings;
use stopa_planner::raster::{Grid, Raster};
use stopa_planner::sectors::BorderKind;

use crate::legend::{Feature, Form};

/// Puts features in the order of painting: large areas under small ones, a national map's over
/// those, and water on top.
pub fn sort(features: &mut [Feature]) {
    features.sort_by_cached_key(|feature| {
        let symbol = feature.symbol;
        let area = geo::Area::unsigned_area(&feature.geometry);
        let rank = if symbol.form == Form::Cover {
            usize::from(symbol.is_official())
                + 2 * usize::from(symbol.ground == Some(GroundClass::Water))
        } else {
            symbol.rank()
        };
        (symbol.form, rank, std::cmp::Reverse(area.to_bits()))
    });
}

/// Paints the areas of cover, without buildings and lines.
pub fn cover(grid: Grid, features: &[Feature]) -> Raster<GroundClass> {
    let mut raster = Raster::filled(grid, GroundClass::Unmapped);
    for feature in features {
        if feature.symbol.form == Form::Cover {
            paint(&mut raster, feature);
        }
    }
    raster
}

/// Adds buildings and lines. Barriers go over slow lines, and ways over both: that is how a bridge
/// crosses a river.
pub fn add_obstacles_and_ways(ground: &mut Raster<GroundClass>, features: &[Feature]) {
    let layer = |feature: &Feature| match (feature.symbol.form, feature.symbol.ground?) {
        (
            Form::Line,
            GroundClass::Road | GroundClass::Track | GroundClass::Bridge | GroundClass::Ford,
        ) => Some(4),
        (Form::Line, GroundClass::Footpath) => Some(3),
        _ if feature.is_underground => None,
        (Form::Line, GroundClass::Dam) => Some(2),
        (Form::Line | Form::Building, class) => Some(usize::from(class.friction().is_none())),
        _ => None,
    };
    let mut layered: Vec<_> = features
        .iter()
        .filter_map(|feature| Some((layer(feature)?, feature)))
        .collect();
    layered.sort_by_key(|&(layer, _)| layer);
    for (_, feature) in layered {
        paint(ground, feature);
    }
}

/// Sets the cells under a feature to its class of ground, if it has one.
fn paint(raster: &mut Raster<GroundClass>, feature: &Feature) {
    let Some(class) = feature.symbol.ground else {
        return;
    };
    let grid = raster.grid;
    let class = if feature.is_ford {
        GroundClass::Ford
    } else {
        class
    };
    match &feature.geometry {
        Geometry::MultiPolygon(area) => {
            for run in area.iter().flat_map(|part| grid.runs_inside(part)) {
                raster.values[run].fill(class);
            }
        }
        Geometry::MultiLineString(lines) => {
            let segments = lines.iter().flat_map(LineString::lines);
            for cell in segments.flat_map(|segment| grid.cells_along(segment)) {
                // A stream's line goes on through a pond, but does not make it shallow.
                if !(class == GroundClass::Stream && raster.values[cell] == GroundClass::Water) {
                    raster.values[cell] = class;
                }
            }
        }
        _ => {}
    }
}

/// Returns every line and edge that a searcher can recognise on the ground.
pub fn visible_lines(features: &[Feature]) -> Vec<(LineString, BorderKind)> {
    let mut lines = Vec::new();
    for feature in features.iter().filter(|feature| !feature.is_underground) {
        let Some(kind) = feature.symbol.border() else {
            continue;
        };
        match &feature.geometry {
            Geometry::MultiPolygon(area) => {
                lines.extend(area.iter().flat_map(rings).map(|ring| (ring.clone(), kind)))
            }
            Geometry::MultiLineString(parts) => {
                lines.extend(parts.iter().map(|part| (part.clone(), kind)))
            }
            _ => {}
        }
    }
    lines
}
