//! The lines of a region that a search team can walk along.

use geo::{Coord, Geometry, Line, LineString, Rect};
use stopa_domain::{GroundClass, RoadClass};
use stopa_planner::raster::{grown, square_around};
use stopa_planner::routes::{Way, WayKind, ways_across};
use stopa_planner::segments::Segments;

use super::{ROADS, Region, roads};
use crate::error::FileError;
use crate::legend::Form;

/// The distance between the lines across country. With a reach of 50 m they leave nothing out.
const OPEN_GROUND_SPACING_M: f64 = 100.0;
/// How far those lines reach. A route with no way to follow does best to stay near.
const MAX_OPEN_GROUND_RADIUS_M: f64 = 2500.0;

impl Region {
    /// Returns the ways and streams that touch `area`, without tunnels and fast roads.
    pub(super) fn ways(&self, area: Rect) -> Result<Vec<Way>, FileError> {
        let main_roads = self.main_roads()?;
        let mut ways = Vec::new();
        for feature in self.features(area)? {
            let Geometry::MultiLineString(lines) = feature.geometry else {
                continue;
            };
            if feature.form != Form::Line || feature.is_underground {
                continue;
            }
            for line in lines {
                let kind = match feature.class.as_str() {
                    // The map draws motorways and main roads alike.
                    "highway" => {
                        ways.extend(pieces_on(&line, &main_roads));
                        continue;
                    }
                    "road" | "street" | "service" => WayKind::Road,
                    "track" => WayKind::Track,
                    "path" => WayKind::Path,
                    "stream" => WayKind::Stream,
                    _ => continue,
                };
                ways.push(Way { line, kind });
            }
        }
        Ok(ways)
    }

    /// Returns the main roads within towns and villages. Outside them such a road is no place to walk.
    fn main_roads(&self) -> Result<Segments<()>, FileError> {
        let graph = roads::read(&self.file(ROADS))?;
        let links = graph
            .links
            .iter()
            .filter(|link| link.stretch.class == RoadClass::Primary && link.stretch.is_in_town);
        let node = |index: u32| graph.nodes[index as usize];
        Ok(Segments::new(links.map(|link| {
            (Line::new(node(link.from), node(link.to)), ())
        })))
    }

    /// Returns whether a straight line crosses water, a marsh, a cliff, a wall or a quarry.
    pub(super) fn crosses_barrier(&self, line: Line) -> Result<bool, FileError> {
        use GroundClass::*;
        let ground = self.ground(grown(Rect::new(line.start, line.end), 10.0))?;
        let mut classes = ground
            .grid
            .cells_along(line)
            .filter_map(|cell| ground.values[cell]);
        Ok(classes.any(|class| matches!(class, Water | Marsh | Cliff | Wall | Quarry)))
    }

    /// Returns straight lines around `start` that cross no water, cliff, wall or building.
    pub(super) fn ways_across_country(
        &self,
        start: Coord,
        radius_m: f64,
    ) -> Result<Vec<Way>, FileError> {
        let radius_m = radius_m.min(MAX_OPEN_GROUND_RADIUS_M);
        let ground = self.ground(grown(square_around(start, radius_m), OPEN_GROUND_SPACING_M))?;
        let is_passable = |piece: Line| {
            let mut cells = ground.grid.cells_along(piece);
            let is_mapped = |point| ground.at(point).is_some();
            is_mapped(piece.start)
                && is_mapped(piece.end)
                && cells.all(|cell| {
                    ground.values[cell]
                        .and_then(GroundClass::friction)
                        .is_some()
                })
        };
        Ok(ways_across(
            start,
            radius_m,
            OPEN_GROUND_SPACING_M,
            is_passable,
        ))
    }
}

/// Returns the pieces of `line` that lie on `roads`.
fn pieces_on(line: &LineString, roads: &Segments<()>) -> impl Iterator<Item = Way> {
    let is_on = |piece: &Line| {
        roads
            .within((piece.start + piece.end) / 2.0, 0.5)
            .next()
            .is_some()
    };
    line.lines().filter(is_on).map(|piece| Way {
        line: piece.into(),
        kind: WayKind::Road,
    })
}
