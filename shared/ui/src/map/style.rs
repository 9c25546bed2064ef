//! Puts MapLibre's style together: `topography.json` once for each region, then `search.json`.

use serde_json::{Value, json};
use stopa_protocol::RegionInfo;

use crate::t;

const PAPER: &str = "#f4f1e8";
const BEYOND: &str = "#dcdcd6";

fn layers(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap_or_default()
}

/// MapLibre takes a credit as HTML.
pub fn as_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum MapStyle {
    /// Roads and names, for the drive.
    Basic,
    #[default]
    Tourist,
    /// Open ground is white, and slopes stand out.
    Winter,
}

impl MapStyle {
    /// None for a layer of the tourist map that this style leaves out.
    fn adapted(self, mut layer: Value) -> Option<Value> {
        let id = layer["id"].as_str()?.to_owned();
        match (self, id.as_str()) {
            (Self::Basic, "trail" | "contour" | "contour-height" | "boundary" | "hillshade") => {
                return None;
            }
            (Self::Winter, "cover") => {
                layer["paint"]["fill-color"] = json!([
                    "match",
                    ["get", "class"],
                    "forest",
                    "#c5dbd3",
                    "scrub",
                    "#dfebe8",
                    "settlement",
                    "#e6e2e0",
                    "#fbfdff"
                ]);
            }
            (Self::Winter, "hillshade") => {
                layer["paint"] =
                    json!({ "hillshade-exaggeration": 0.5, "hillshade-shadow-color": "#35578a" })
            }
            (Self::Winter, "contour") => layer["paint"]["line-color"] = "#44699c".into(),
            _ => {}
        }
        Some(layer)
    }
}

pub fn options(regions: &[RegionInfo], style: MapStyle, focus: Option<[f64; 4]>) -> Value {
    let mut sources = serde_json::Map::new();
    let mut all = vec![
        json!({ "id": "paper", "type": "background", "paint": { "background-color": PAPER } }),
    ];
    for region in regions {
        let tiles = |set: &str, kind: &str, [least, most]: [u8; 2]| {
            let url = format!("stopa://tiles/{}/{set}/{{z}}/{{x}}/{{y}}", region.build);
            json!({ "type": kind, "tiles": [url], "minzoom": least, "maxzoom": most, "bounds": region.outline.bounds() })
        };
        let mut map = tiles("map", "vector", region.map_zooms);
        let mut terrain = tiles("terrain", "raster-dem", region.terrain_zooms);
        let credit = as_html(&region.attribution);
        map["attribution"] = if region.fictional {
            t!("fictional-region")
        } else {
            credit
        }
        .into();
        (terrain["encoding"], terrain["tileSize"]) = ("terrarium".into(), 256.into());
        // Shading and 3D each want a source of their own.
        sources.insert(format!("relief-{}", region.build), terrain.clone());
        sources.extend([
            (format!("map-{}", region.build), map),
            (format!("terrain-{}", region.build), terrain),
        ]);
    }
    for layer in layers(include_str!("topography.json"))
        .into_iter()
        .filter_map(|layer| style.adapted(layer))
    {
        all.extend(regions.iter().map(|region| {
            let mut own = layer.clone();
            for key in ["id", "source"] {
                own[key] = format!(
                    "{}-{}",
                    layer[key].as_str().unwrap_or_default(),
                    region.build
                )
                .into();
            }
            own
        }));
    }

    // Tiles reach past a region's edge, where nothing can be planned.
    let world = vec![
        [-180.0, -85.0],
        [180.0, -85.0],
        [180.0, 85.0],
        [-180.0, 85.0],
        [-180.0, -85.0],
    ];
    let holes = regions.iter().flat_map(|region| {
        region
            .outline
            .0
            .iter()
            .filter_map(|part| part.first().cloned())
    });
    let rings: Vec<_> = [world].into_iter().chain(holes).collect();
    let beyond = json!({ "type": "Polygon", "coordinates": rings });
    sources.insert(
        "beyond".into(),
        json!({ "type": "geojson", "data": beyond }),
    );
    all.push(json!({ "id": "beyond", "type": "fill", "source": "beyond", "paint": { "fill-color": BEYOND } }));

    for layer in layers(include_str!("search.json")) {
        let empty = json!({ "type": "geojson", "tolerance": 0.2, "data": { "type": "FeatureCollection", "features": [] } });
        sources.insert(layer["source"].as_str().unwrap_or_default().into(), empty);
        all.push(layer);
    }
    let everything = stopa_protocol::Shape(
        regions
            .iter()
            .flat_map(|region| region.outline.0.clone())
            .collect(),
    );
    json!({
        "style": { "version": 8, "sources": sources, "layers": all },
        "bounds": focus.or(everything.bounds()),
        "locale": {
            "Map.Title": t!("tab-map"),
            "NavigationControl.ZoomIn": t!("zoom-in"),
            "NavigationControl.ZoomOut": t!("zoom-out"),
        },
    })
}
