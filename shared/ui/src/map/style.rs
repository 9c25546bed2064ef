//! Puts MapLibre's style together: `topography.json` once for each region, then `search.json`.

use serde_json::{Value, json};
use stopa_protocol::RegionInfo;

use crate::t;

const BACKGROUND: &str = "#f4f1e8";
const OUTSIDE_COLOUR: &str = "#dcdcd6";

fn parse_layers(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap_or_default()
}

/// Escapes text as HTML, which is how MapLibre takes a credit.
pub fn as_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// How the topography is drawn.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum MapStyle {
    /// The tourist map without trails, contours, boundaries and shading, for the drive.
    Basic,
    /// The whole topography.
    #[default]
    Tourist,
    /// A map on which open ground is white, and slopes stand out.
    Winter,
}

impl MapStyle {
    /// Adapts a layer of the tourist map to this style. Returns `None` if the style leaves it out.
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

/// Returns a region's sources by name: its map, its terrain for shading, and its terrain for 3D.
fn region_sources(region: &RegionInfo) -> [(String, Value); 3] {
    let tiles = |set: &str, kind: &str, [min_zoom, max_zoom]: [u8; 2]| {
        let url = format!("stopa://tiles/{}/{set}/{{z}}/{{x}}/{{y}}", region.build);
        json!({
            "type": kind,
            "tiles": [url],
            "minzoom": min_zoom,
            "maxzoom": max_zoom,
            "bounds": region.outline.bounds()
        })
    };
    let credit = if region.fictional {
        t!("fictional-region")
    } else {
        as_html(&region.attribution)
    };
    let mut map = tiles("map", "vector", region.map_zooms);
    map["attribution"] = credit.into();
    let mut terrain = tiles("terrain", "raster-dem", region.terrain_zooms);
    terrain["encoding"] = "terrarium".into();
    terrain["tileSize"] = 256.into();

    // Shading and 3D each want a source of their own.
    [
        (format!("relief-{}", region.build), terrain.clone()),
        (format!("map-{}", region.build), map),
        (format!("terrain-{}", region.build), terrain),
    ]
}

/// Returns a copy of a layer of the topography that draws from the sources of `region`.
fn region_layer(layer: &Value, region: &RegionInfo) -> Value {
    let mut copy = layer.clone();
    for key in ["id", "source"] {
        let name = layer[key].as_str().unwrap_or_default();
        copy[key] = format!("{name}-{}", region.build).into();
    }
    copy
}

/// Returns a polygon of the world with the regions as holes.
fn outside_of(regions: &[RegionInfo]) -> Value {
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
    json!({ "type": "Polygon", "coordinates": rings })
}

/// Returns the options for a MapLibre map of `regions`. It starts at `focus`, or else shows all.
pub fn options(regions: &[RegionInfo], style: MapStyle, focus: Option<[f64; 4]>) -> Value {
    let mut sources: serde_json::Map<_, _> = regions.iter().flat_map(region_sources).collect();
    let mut layers = vec![
        json!({ "id": "paper", "type": "background", "paint": { "background-color": BACKGROUND } }),
    ];
    for layer in parse_layers(include_str!("topography.json")) {
        if let Some(layer) = style.adapted(layer) {
            layers.extend(regions.iter().map(|region| region_layer(&layer, region)));
        }
    }

    // Tiles reach past a region's edge, where nothing can be planned, so that is covered.
    let beyond = json!({ "type": "geojson", "data": outside_of(regions) });
    sources.insert("beyond".into(), beyond);
    layers.push(json!({
        "id": "beyond",
        "type": "fill",
        "source": "beyond",
        "paint": { "fill-color": OUTSIDE_COLOUR }
    }));

    for layer in parse_layers(include_str!("search.json")) {
        let empty = json!({
            "type": "geojson",
            "tolerance": 0.2,
            "data": { "type": "FeatureCollection", "features": [] }
        });
        sources.insert(layer["source"].as_str().unwrap_or_default().into(), empty);
        layers.push(layer);
    }

    let everything = stopa_protocol::Shape(
        regions
            .iter()
            .flat_map(|region| region.outline.0.clone())
            .collect(),
    );
    json!({
        "style": { "version": 8, "sources": sources, "layers": layers },
        "bounds": focus.or(everything.bounds()),
        "locale": {
            "Map.Title": t!("tab-map"),
            "NavigationControl.ZoomIn": t!("zoom-in"),
            "NavigationControl.ZoomOut": t!("zoom-out"),
        },
    })
}
