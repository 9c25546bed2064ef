//! GeoJSON files: reads features as drawings, and writes zones, sectors, marks and overlays.

use geo::{CoordsIter, Geometry, MapCoords};
use geojson::{Feature, GeoJson};
use serde_json::{Value, json};
use stopa_protocol::{Coverage, Message, Sector, Shape, Zone};

use crate::drawing::Drawing;
use crate::projection::{Projection, ProjectionError, S_JTSK_EPSG, WGS_84};
use crate::region::Route;

/// Why a GeoJSON document cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum GeoJsonError {
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error("a position has fewer than two numbers")]
    ShortPosition,
    #[error(transparent)]
    Geometry(#[from] geojson::Error),
    #[error(transparent)]
    Projection(#[from] ProjectionError),
}

/// The attributes that may hold a feature's name, in order of preference.
const NAME_KEYS: [&str; 8] = [
    "name", "název", "nazev", "jmeno", "title", "label", "sektor", "id",
];

/// Returns the value of the attribute that serves as a name, or an empty string.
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

/// Whether any position has fewer than two numbers, on which the library would panic.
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

/// Parses each feature that has a geometry as a drawing, in degrees.
pub(crate) fn read(text: &str) -> Result<Vec<Drawing>, GeoJsonError> {
    let document: Value = serde_json::from_str(text)?;
    if has_short_position(&document) {
        return Err(GeoJsonError::ShortPosition);
    }
    // Older files, and those from QGIS, may name another system: "urn:ogc:def:crs:EPSG::5514".
    let declared_epsg = document["crs"]["properties"]["name"]
        .as_str()
        .and_then(|name| name.rsplit(':').next()?.parse::<u16>().ok());
    let features = match serde_json::from_value::<GeoJson>(document)? {
        GeoJson::FeatureCollection(collection) => collection.features,
        GeoJson::Feature(feature) => vec![feature],
        GeoJson::Geometry(geometry) => vec![Feature::from(geometry)],
    };

    let mut drawings = Vec::new();
    for feature in features {
        let Some(geometry) = feature.geometry else {
            continue;
        };
        let as_text = |(key, value): (String, Value)| match value {
            Value::String(text) => Some((key, text.trim().to_owned())),
            Value::Number(number) => Some((key, number.to_string())),
            _ => None,
        };
        let properties = feature.properties.into_iter().flatten();
        let attributes: Vec<_> = properties.filter_map(as_text).collect();
        let geometry = Geometry::try_from(geometry)?;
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
    let epsg = if is_s_jtsk {
        S_JTSK_EPSG
    } else {
        declared_epsg.unwrap_or(WGS_84)
    };
    if epsg != WGS_84 {
        let projection = Projection::from_epsg(epsg)?;
        for drawing in &mut drawings {
            drawing.geometry = drawing
                .geometry
                .map_coords(|point| projection.unproject(point));
        }
    }
    Ok(drawings)
}

/// Writes a feature for each part of each drawing, with only its name.
pub fn drawings(drawings: &[Drawing]) -> Value {
    let features = drawings.iter().flat_map(|drawing| {
        let feature = |part| {
            json!({
                "type": "Feature",
                "properties": { "name": drawing.name },
                "geometry": geojson::Geometry::from(&part),
            })
        };
        drawing.parts().into_iter().map(feature)
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() })
}

/// Writes a feature for each zone, with its percent, radius and area.
pub fn zones(zones: &[Zone]) -> Value {
    let properties = |zone: &Zone| json!({ "percent": zone.percent, "radius_m": zone.radius, "area_ha": zone.area_ha });
    collection(zones.iter().map(|zone| (&zone.shape, properties(zone))))
}

/// Writes a feature for each sector, with its name as `id`.
pub fn sectors(sectors: &[Sector]) -> Value {
    let properties = |sector: &Sector| {
        json!({
            "id": sector.name,
            "terrain": sector.terrain,
            "area_ha": sector.area_ha,
            "percent": sector.percent,
            "state": sector.state,
            "unit": sector.unit,
        })
    };
    collection(
        sectors
            .iter()
            .map(|sector| (&sector.shape, properties(sector))),
    )
}

/// Like [`sectors`], with the `probability` that `probability_of` gives for each.
pub fn sectors_with_probability(list: &[Sector], probability_of: impl Fn(&Sector) -> f64) -> Value {
    let mut document = sectors(list);
    let features = document["features"].as_array_mut().into_iter().flatten();
    for (feature, sector) in features.zip(list) {
        feature["properties"]["probability"] = probability_of(sector).into();
    }
    document
}

/// Writes a line for each route, with its name as `id`, its lengths and its probability.
pub fn routes(routes: &[Route]) -> Value {
    let feature = |route: &Route| {
        let points: Vec<_> = route
            .points
            .iter()
            .map(|point| [point.lon(), point.lat()])
            .collect();
        json!({
            "type": "Feature",
            "properties": {
                "id": route.name,
                "length_m": route.length.0.round(),
                "repeated_m": route.repeated.0.round(),
                "probability": route.probability,
            },
            "geometry": { "type": "LineString", "coordinates": points },
        })
    };
    json!({ "type": "FeatureCollection", "features": routes.iter().map(feature).collect::<Vec<_>>() })
}

/// Writes a feature for what the tracks have left out of each sector that they touch.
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

/// Writes a point for each message that has a mark with a position. A dog's fan or a phone's area
/// follows its point, with the same properties.
pub fn marks(messages: &[Message]) -> Value {
    let time = |at: stopa_domain::Timestamp| jiff::Timestamp::from_millisecond(at.0).ok();
    let mut features = Vec::new();
    for message in messages {
        let Some((mark, place)) = message.mark.zip(message.mark_place()) else {
            continue;
        };
        let finding = message.finding.clone().unwrap_or_default();
        let beam = finding.area.and_then(|area| area.beam);
        let properties = json!({
            "id": message.id,
            "number": message.mark_label(),
            "kind": mark.kind,
            "state": message.mark_state(),
            "by": message.from.name,
            "reported_by": message.reporter(),
            "text": message.text,
            "time": time(message.written_at),
            "seen_at": time(message.mark_time()),
            "private": finding.is_private,
            "bearing": finding.bearing,
            "wind_from": finding.wind_from,
            "radius_m": finding.area.map(|area| area.radius),
            "nearest_m": beam.map(|beam| beam.nearest),
            "azimuth": beam.map(|beam| beam.azimuth),
            "width": beam.map(|beam| beam.width),
            "weight": finding.weight,
        });
        let feature = |kind: &str, coordinates: Value| {
            let geometry = json!({ "type": kind, "coordinates": coordinates });
            json!({ "type": "Feature", "properties": properties, "geometry": geometry })
        };
        features.push(feature("Point", json!([place.lon(), place.lat()])));
        if let Some(shape) = message.mark_shape() {
            features.push(feature("MultiPolygon", json!(shape)));
        }
    }
    json!({ "type": "FeatureCollection", "features": features })
}

/// Writes a collection of areas, each given as a shape and its properties.
fn collection<'a>(features: impl Iterator<Item = (&'a Shape, Value)>) -> Value {
    let features = features.map(|(shape, properties)| {
        json!({ "type": "Feature", "properties": properties, "geometry": { "type": "MultiPolygon", "coordinates": shape } })
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() })
}
