//! GeoJSON: features in; zones, sectors and overlays out.

use geo::{CoordsIter, Geometry, MapCoords};
use geojson::{Feature, GeoJson};
use serde_json::{Value, json};
use stopa_protocol::{Coverage, Message, Sector, Shape, Zone};

use crate::drawing::Drawing;
use crate::projection::{Projection, WGS_84};

/// In order of preference.
const NAME_KEYS: [&str; 8] = [
    "name", "název", "nazev", "jmeno", "title", "label", "sektor", "id",
];

/// The attribute that serves as a name.
pub fn name_among(attributes: &[(String, String)]) -> String {
    let named = |wanted: &&str| {
        attributes
            .iter()
            .find(|(key, value)| key.to_lowercase() == *wanted && !value.is_empty())
    };
    NAME_KEYS
        .iter()
        .find_map(named)
        .map(|(_, value)| value.clone())
        .unwrap_or_default()
}

/// The library panics on a position with fewer than two numbers.
fn has_short_position(value: &Value) -> bool {
    fn is_short(value: &Value, depth: u8) -> bool {
        value.as_array().is_some_and(|list| {
            if depth == 0 {
                list.len() < 2
            } else {
                list.iter().any(|item| is_short(item, depth - 1))
            }
        })
    }
    let depth = match value["type"].as_str() {
        Some("Point") => 0,
        Some("MultiPoint" | "LineString") => 1,
        Some("MultiLineString" | "Polygon") => 2,
        _ => 3,
    };
    let lists = ["features", "geometries"]
        .into_iter()
        .filter_map(|key| value[key].as_array())
        .flatten();
    is_short(&value["coordinates"], depth)
        || lists.chain(value.get("geometry")).any(has_short_position)
}

pub(crate) fn read(text: &str) -> Result<Vec<Drawing>, String> {
    let document: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    if has_short_position(&document) {
        return Err("a position has fewer than two numbers".into());
    }
    // Older files, and those from QGIS, may name another system: "urn:ogc:def:crs:EPSG::5514".
    let named = document["crs"]["properties"]["name"]
        .as_str()
        .and_then(|name| name.rsplit(':').next()?.parse().ok());
    let features = match serde_json::from_value(document).map_err(|error| error.to_string())? {
        GeoJson::FeatureCollection(collection) => collection.features,
        GeoJson::Feature(feature) => vec![feature],
        GeoJson::Geometry(geometry) => vec![Feature::from(geometry)],
    };
    let mut drawings = Vec::new();
    for Feature {
        geometry,
        properties,
        ..
    } in features
    {
        let Some(geometry) = geometry else { continue };
        let as_text = |(key, value): (String, Value)| match value {
            Value::String(text) => Some((key, text.trim().to_owned())),
            Value::Number(number) => Some((key, number.to_string())),
            _ => None,
        };
        let attributes: Vec<_> = properties
            .into_iter()
            .flatten()
            .filter_map(as_text)
            .collect();
        let geometry = Geometry::try_from(geometry).map_err(|error| error.to_string())?;
        drawings.push(Drawing {
            name: name_among(&attributes),
            attributes,
            geometry,
        });
    }
    let first = drawings
        .iter()
        .find_map(|drawing| drawing.geometry.coords_iter().next());
    let is_s_jtsk = first.is_some_and(|point| stopa_coordinates::is_s_jtsk(point.x, point.y));
    if let Some(epsg) = if is_s_jtsk {
        Some(5514)
    } else {
        named.filter(|&code| code != WGS_84)
    } {
        let projection = Projection::new(epsg)?;
        drawings.iter_mut().for_each(|drawing| {
            drawing.geometry = drawing
                .geometry
                .map_coords(|point| projection.unproject(point))
        });
    }
    Ok(drawings)
}

/// A feature for each part, with only its name.
pub fn drawings(drawings: &[Drawing]) -> Value {
    let features = drawings.iter().flat_map(|drawing| {
        let feature = |part| json!({ "type": "Feature", "properties": { "name": drawing.name }, "geometry": geojson::Geometry::from(&part) });
        drawing.parts().into_iter().map(feature)
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() })
}

pub fn zones(zones: &[Zone]) -> Value {
    let properties = |zone: &Zone| json!({ "percent": zone.percent, "radius_m": zone.radius, "area_ha": zone.area_ha });
    collection(zones.iter().map(|zone| (&zone.shape, properties(zone))))
}

pub fn sectors(sectors: &[Sector]) -> Value {
    let properties = |s: &Sector| json!({ "id": s.name, "terrain": s.terrain, "area_ha": s.area_ha, "percent": s.percent, "state": s.state, "unit": s.unit });
    collection(
        sectors
            .iter()
            .map(|sector| (&sector.shape, properties(sector))),
    )
}

/// What the tracks have left out of each sector that they touch.
pub fn missed(coverage: &Coverage) -> Value {
    let touched = coverage
        .sectors
        .iter()
        .filter(|sector| !sector.missed.0.is_empty());
    collection(touched.map(|sector| {
        (
            &sector.missed,
            json!({ "id": sector.name, "missed_ha": sector.missed_ha }),
        )
    }))
}

pub fn marks(messages: &[Message]) -> Value {
    let feature = |message: &Message| {
        let (kind, place) = message
            .mark
            .and_then(|mark| Some((mark.kind, mark.fix?.position)))?;
        let time = jiff::Timestamp::from_millisecond(message.written_at.0).ok()?;
        let properties = json!({ "id": message.id, "kind": kind, "by": message.from.name, "text": message.text, "time": time });
        Some(
            json!({ "type": "Feature", "properties": properties, "geometry": { "type": "Point", "coordinates": [place.lon(), place.lat()] } }),
        )
    };
    json!({ "type": "FeatureCollection", "features": messages.iter().filter_map(feature).collect::<Vec<_>>() })
}

fn collection<'a>(features: impl Iterator<Item = (&'a Shape, Value)>) -> Value {
    let features = features.map(|(shape, properties)| {
        json!({ "type": "Feature", "properties": properties, "geometry": { "type": "MultiPolygon", "coordinates": shape } })
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() })
}
