//! Puts MapLibre's style together.
//!
//! From the bottom: the ground of `topography.json`, the search's `fills.json`, the rest of the
//! topography, and `search.json`. So no fill or border hides a stream or a path. The topography is
//! there once for each region. In these files, `"$name"` stands for a colour, a font or an image.

use serde_json::{Value, json};
use stopa_protocol::{RegionInfo, TERRAIN_TILE_PIXELS};

use super::{images, palette};
use crate::t;
use crate::theme::Theme;

/// The topography's layers that lie below the search's fills.
const GROUND_LAYERS: [&str; 2] = ["cover", "hillshade"];
/// The topography's layers that the basic style leaves out.
const HIKING_LAYERS: [&str; 7] = [
    "trail",
    "contour",
    "contour-height",
    "boundary",
    "hillshade",
    "forest-pattern",
    "symbol",
];

/// Returns a stack of fonts. MapLibre reads the weight and the slant from its first name. Only the
/// console has Inter.
fn font(face: &str) -> Value {
    json!([face, "Inter", "system-ui", "sans-serif"])
}

fn parse_layers(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap_or_default()
}

/// Returns the layers of the sectors' fills and borders.
pub fn fill_layers() -> Vec<Value> {
    parse_layers(include_str!("fills.json"))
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
    /// Returns what `"$name"` stands for.
    fn value_of(self, name: &str, theme: Theme) -> Option<Value> {
        let own_colour = json!(["to-color", ["get", "colour"]]);
        match (name, theme) {
            ("regular", _) => return Some(font("Regular")),
            ("italic", _) => return Some(font("Italic")),
            ("bold", _) => return Some(font("Semibold")),
            // The property in which a sector has its fill.
            ("theme", Theme::Light) => return Some("day".into()),
            ("theme", Theme::Dark) => return Some("night".into()),
            ("own-colour", Theme::Light) => return Some(own_colour),
            // A feature's own colour is a dark one, so by night it is mixed with white.
            ("own-colour", Theme::Dark) => {
                let paler = json!(["interpolate", ["linear"], 0.55, 0, own_colour, 1, "#ffffff"]);
                return Some(paler);
            }
            _ => {}
        }
        let is_snowy = self == Self::Winter && theme == Theme::Light;
        let winter = palette::winter_colour(name).filter(|_| is_snowy);
        match winter.or(palette::colour(name, theme)) {
            Some(colour) => Some(colour.into()),
            None => images::of_style(name, theme).map(Value::from),
        }
    }

    /// Replaces each `"$name"` in `value` with what it stands for.
    pub(super) fn fill_in(self, value: &mut Value, theme: Theme) {
        match value {
            Value::String(text) => {
                let name = text.strip_prefix('$');
                if let Some(meant) = name.and_then(|name| self.value_of(name, theme)) {
                    *value = meant;
                }
            }
            Value::Array(items) => {
                for item in items {
                    self.fill_in(item, theme);
                }
            }
            Value::Object(fields) => {
                for field in fields.values_mut() {
                    self.fill_in(field, theme);
                }
            }
            _ => {}
        }
    }

    /// Returns the topography's layers for `regions`: those of the ground, and the rest.
    fn topography(self, regions: &[RegionInfo]) -> [Vec<Value>; 2] {
        let mut ground = Vec::new();
        let mut details = Vec::new();
        for mut layer in parse_layers(include_str!("topography.json")) {
            if self == Self::Winter && layer["id"] == "hillshade" {
                layer["paint"]["hillshade-exaggeration"] = 0.3.into();
            }
            let id = layer["id"].as_str().unwrap_or_default();
            if self == Self::Basic && HIKING_LAYERS.contains(&id) {
                continue;
            }
            let copies = regions.iter().map(|region| region_layer(&layer, region));
            if GROUND_LAYERS.contains(&id) {
                ground.extend(copies);
            } else {
                details.extend(copies);
            }
        }
        [ground, details]
    }
}

/// Returns the source of one of a region's sets of tiles.
fn tile_source(region: &RegionInfo, set: &str, kind: &str, zooms: [u8; 2]) -> Value {
    let url = format!("stopa://tiles/{}/{set}/{{z}}/{{x}}/{{y}}", region.build);
    json!({
        "type": kind,
        "tiles": [url],
        "minzoom": zooms[0],
        "maxzoom": zooms[1],
        "bounds": region.outline.bounds()
    })
}

/// Returns the source of a set of tiles that have a number in each pixel: a height or a slope.
pub fn terrain_source(region: &RegionInfo, set: &str, zooms: [u8; 2]) -> Value {
    let mut source = tile_source(region, set, "raster-dem", zooms);
    source["encoding"] = "terrarium".into();
    source["tileSize"] = TERRAIN_TILE_PIXELS.into();
    source
}

/// Returns a region's sources by name: its map, its terrain for shading, and its terrain for 3D.
fn region_sources(region: &RegionInfo) -> [(String, Value); 3] {
    let credit = if region.fictional {
        t!("fictional-region")
    } else {
        as_html(&region.attribution)
    };
    let mut map = tile_source(region, "map", "vector", region.map_zooms);
    map["attribution"] = credit.into();
    let terrain = terrain_source(region, "terrain", region.terrain_zooms);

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
pub fn options(
    regions: &[RegionInfo],
    style: MapStyle,
    theme: Theme,
    focus: Option<[f64; 4]>,
) -> Value {
    let mut sources: serde_json::Map<_, _> = regions.iter().flat_map(region_sources).collect();
    let fills = fill_layers();
    let search = parse_layers(include_str!("search.json"));
    for layer in fills.iter().chain(&search) {
        let empty = json!({
            "type": "geojson",
            "tolerance": 0.2,
            "data": { "type": "FeatureCollection", "features": [] }
        });
        sources.insert(layer["source"].as_str().unwrap_or_default().into(), empty);
    }

    // Tiles reach past a region's edge, where nothing can be planned, so that is covered.
    let outside = json!({ "type": "geojson", "data": outside_of(regions) });
    sources.insert("beyond".into(), outside);
    let beyond = json!({
        "id": "beyond",
        "type": "fill",
        "source": "beyond",
        "paint": { "fill-color": "$beyond" }
    });

    let paper =
        json!({ "id": "paper", "type": "background", "paint": { "background-color": "$paper" } });
    let [ground, details] = style.topography(regions);
    let parts = [vec![paper], ground, fills, details, vec![beyond], search];
    let mut layers = Value::from(parts.concat());
    style.fill_in(&mut layers, theme);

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
