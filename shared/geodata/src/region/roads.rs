//! A region's road graph. On disk it is postcard, with the row spelled out so that the planner's
//! type can change.

use std::path::Path;

use geo::{Coord, Geometry, MapCoords};
use stopa_domain::{GroundClass, Position, RoadClass, Stretch, Travel, Trip};
use stopa_planner::raster::Raster;
use stopa_planner::routing::{Approach, Graph, Link, Road};

use super::{ROADS, Region};
use crate::error::{FileError, InFile};
use crate::legend::Feature;
use crate::projection::Projection;

/// A stored link: the nodes that it leads from and to, its stretch of road, and whether it is for
/// local traffic only.
type LinkRow = (u32, u32, Stretch, bool);

/// Returns the roads among a national map's features. Such a map has no directions, limits or
/// access rules.
pub(super) fn official(features: &[Feature]) -> impl Iterator<Item = Road> {
    let classed = features.iter().filter_map(|feature| {
        let class = match feature.symbol.class {
            "road" => RoadClass::Secondary,
            "street" => RoadClass::Street,
            "track" => RoadClass::Track,
            _ => return None,
        };
        let Geometry::MultiLineString(lines) = &feature.geometry else {
            return None;
        };
        let is_local_only = class == RoadClass::Track;
        Some(lines.iter().map(move |line| Road {
            line: line.clone(),
            class,
            limit_kmh: None,
            is_one_way: false,
            is_local_only,
        }))
    });
    classed.flatten()
}

/// Joins `roads`, which are in degrees, into a graph and writes it.
pub(super) fn write(
    path: &Path,
    mut roads: Vec<Road>,
    utm: &Projection,
    cover: &Raster<GroundClass>,
) -> Result<(), FileError> {
    for road in &mut roads {
        road.line = road.line.map_coords(|point| utm.project(point));
    }
    // A node that was put on another continent by mistake would make a road of a million links.
    roads.retain(|road| {
        road.line
            .lines()
            .all(|piece| piece.dx().hypot(piece.dy()) < 50_000.0)
    });
    let graph = Graph::new(&roads, |point| {
        matches!(
            cover.at(point),
            Some(GroundClass::Yard | GroundClass::Building)
        )
    });
    let rows: Vec<LinkRow> = graph
        .links
        .iter()
        .map(|link| (link.from, link.to, link.stretch, link.is_local_only))
        .collect();
    let bytes = postcard::to_stdvec(&(graph.nodes, rows)).in_file(path)?;
    std::fs::write(path, bytes).in_file(path)
}

/// Reads a graph, and checks that its nodes are finite and its links lead to them.
pub(super) fn read(path: &Path) -> Result<Graph, FileError> {
    let bytes = std::fs::read(path).in_file(path)?;
    let (nodes, rows): (Vec<Coord>, Vec<LinkRow>) =
        postcard::from_bytes(&bytes).read_as("a file of roads", path)?;
    let is_valid = nodes.iter().all(|node| (node.x + node.y).is_finite())
        && rows
            .iter()
            .all(|&(from, to, ..)| (from.max(to) as usize) < nodes.len());
    if !is_valid {
        return Err(FileError::new(path, "this file of roads is damaged"));
    }
    let links = rows
        .into_iter()
        .map(|(from, to, stretch, is_local_only)| Link {
            from,
            to,
            stretch,
            is_local_only,
        });
    Ok(Graph {
        nodes,
        links: links.collect(),
    })
}

/// The driving time to one place in a region.
pub struct RoadTimes {
    region: Region,
    approach: Approach,
}

impl Region {
    /// Returns a place for cars that is near `sighting`, but no nearer than 200 m. It is `None` far
    /// from any road.
    pub fn parking_near(&self, sighting: Position) -> Result<Option<Position>, FileError> {
        let point = read(&self.file(ROADS))?.parking_near(self.utm.place(sighting));
        Ok(point.and_then(|point| self.utm.position(point)))
    }

    /// Computes the driving times from the region's roads to `goal`.
    pub fn road_times(
        self,
        goal: Position,
        travel: &Travel,
        trip: Trip,
    ) -> Result<RoadTimes, FileError> {
        let approach = read(&self.file(ROADS))?.approach(self.utm.place(goal), travel, trip);
        Ok(RoadTimes {
            region: self,
            approach,
        })
    }
}

impl RoadTimes {
    /// Returns the time from `start` on empty roads. It is `None` outside the region, or far from
    /// any road that leads to the goal.
    pub fn seconds_from(&self, start: Position) -> Option<f64> {
        if !self.region.contains(start) {
            return None;
        }
        self.approach.seconds_from(self.region.utm.place(start))
    }
}
