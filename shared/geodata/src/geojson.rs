//! GeoJSON: features in; zones, sectors and overlays out.

use geo::{CoordsIter, Geometry, MapCoords};
use geojson::{Feature, GeoJson};
use serde_json::{Value, json};
use stopa_protocol::{Sector, Shape, Zone};

use crate::drawing::Drawing;
use crate::projection::{Projection, WGS_84};

/// In order of preference.
const NAME_KEYS: [&str; 8] = ["name", "název", "nazev", "jmeno", "title", "label", "sektor", "id"];

/// The attribute that serves as a name.
pub fn name_among(attributes: &[(String, String)]) -> String {
    let named =
        |wanted: &&str| attributes.iter().find(|(key, value)| key.to_lowercase() == *wanted && !value.is_empty());
    NAME_KEYS.iter().find_map(named).map(|(_, value)| value.clone()).unwrap_or_default()
}

pub(crate) fn read(text: &str) -> Result<Vec<Drawing>, String> {
    let document: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    // Older files, and those from QGIS, may name another system: "urn:ogc:def:crs:EPSG::5514".
    let named = document["crs"]["properties"]["name"].as_str().and_then(|name| name.rsplit(':').next()?.parse().ok());
    let features = match serde_json::from_value(document).map_err(|error| error.to_string())? {
        GeoJson::FeatureCollection(collection) => collection.features,
        GeoJson::Feature(feature) => vec![feature],
        GeoJson::Geometry(geometry) => vec![Feature::from(geometry)],
    };
    let mut drawings = Vec::new();
    for Feature { geometry, properties, .. } in features {
        let Some(geometry) = geometry else { continue };
        let as_text = |(key, value): (String, Value)| match value {
            Value::String(text) => Some((key, text.trim().to_owned())),
            Value::Number(number) => Some((key, number.to_string())),
            _ => None,
        };
        let attributes: Vec<_> = properties.into_iter().flatten().filter_map(as_text).collect();
        let geometry = Geometry::try_from(geometry).map_err(|error| error.to_string())?;
        drawings.push(Drawing { name: name_among(&attributes), attributes, geometry });
    }
    let first = drawings.iter().find_map(|drawing| drawing.geometry.coords_iter().next());
    let is_s_jtsk = first.is_some_and(|point| stopa_coordinates::is_s_jtsk(point.x, point.y));
    if let Some(epsg) = if is_s_jtsk { Some(5514) } else { named.filter(|&code| code != WGS_84) } {
        let projection = Projection::new(epsg)?;
        drawings
            .iter_mut()
            .for_each(|drawing| drawing.geometry = drawing.geometry.map_coords(|point| projection.unproject(point)));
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
    collection(sectors.iter().map(|sector| (&sector.shape, properties(sector))))
}

fn collection<'a>(features: impl Iterator<Item = (&'a Shape, Value)>) -> Value {
    let features = features.map(|(shape, properties)| {
        json!({ "type": "Feature", "properties": properties, "geometry": { "type": "MultiPolygon", "coordinates": shape } })
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() })
}
