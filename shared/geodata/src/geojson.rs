//! GeoJSON: outlines in, zones and sectors out.

use std::io::Read;
use std::path::Path;

use geo::{CoordsIter, Geometry, GeometryCollection, MapCoords, MultiPolygon, Polygon};
use serde_json::{Value, json};
use stopa_domain::Position;
use stopa_planner::lattice::{Lattice, rings};
use stopa_protocol::{Sector, Shape, Zone};

use crate::error::{FileError, InFile};
use crate::projection::{Projection, WGS_84};

/// All polygons of a file as one area, in degrees.
pub fn read_outline(path: &Path) -> Result<MultiPolygon, FileError> {
    let mut text = String::new();
    crate::text::reader(path)?.read_to_string(&mut text).read_as("GeoJSON in UTF-8", path)?;
    let document: Value = serde_json::from_str(&text).read_as("GeoJSON", path)?;
    // Older files, and those from QGIS, may name another system: "urn:ogc:def:crs:EPSG::5514".
    let system = document["crs"]["properties"]["name"].as_str().and_then(|name| name.rsplit(':').next()?.parse().ok());
    let projection = Projection::new(system.unwrap_or(WGS_84)).in_file(path)?;
    let parsed: geojson::GeoJson = serde_json::from_value(document).read_as("GeoJSON", path)?;
    let shapes = GeometryCollection::try_from(&parsed).read_as("GeoJSON", path)?;
    let polygons = MultiPolygon(polygons(Geometry::GeometryCollection(shapes)));
    if projection.is_in_degrees() && polygons.coords_iter().any(|point| Position::new(point.y, point.x).is_err()) {
        return Err(FileError::new(path, "its coordinates are not WGS 84 degrees, and it names no other system"));
    }
    let polygons = polygons.map_coords(|point| projection.unproject(point));
    let lattice = Lattice::degrees(polygons.coords_iter().next().unwrap_or_default());
    let outline =
        lattice.union(&polygons.iter().flat_map(|polygon| lattice.enclosed_by(rings(polygon))).collect::<Vec<_>>());
    if outline.0.is_empty() { Err(FileError::new(path, "it holds no polygon to clip to")) } else { Ok(outline) }
}

fn polygons(geometry: Geometry) -> Vec<Polygon> {
    match geometry {
        Geometry::Polygon(polygon) => vec![polygon],
        Geometry::MultiPolygon(parts) => parts.0,
        Geometry::GeometryCollection(members) => members.into_iter().flat_map(polygons).collect(),
        _ => Vec::new(),
    }
}

pub fn zones(zones: &[Zone]) -> Value {
    let properties = |zone: &Zone| json!({ "percent": zone.percent, "radius_m": zone.radius, "area_ha": zone.area_ha });
    collection(zones.iter().map(|zone| (&zone.shape, properties(zone))))
}

pub fn sectors(sectors: &[Sector]) -> Value {
    let properties =
        |s: &Sector| json!({ "id": s.name, "terrain": s.terrain, "area_ha": s.area_ha, "percent": s.percent });
    collection(sectors.iter().map(|sector| (&sector.shape, properties(sector))))
}

fn collection<'a>(features: impl Iterator<Item = (&'a Shape, Value)>) -> Value {
    let features = features.map(|(shape, properties)| {
        json!({ "type": "Feature", "properties": properties, "geometry": { "type": "MultiPolygon", "coordinates": shape } })
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() })
}
