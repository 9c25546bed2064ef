//! Optional layers of the map: tiles from outside, the user's overlays, slopes and 3D terrain.

use serde_json::{Value, json};
use stopa_domain::SearchId;
use stopa_protocol::{Overlay, RegionInfo, TileSource};

use super::style::{self, MapStyle, as_html};
use super::terrain::{SLOPE_CLASSES, SLOPE_OPACITY, SLOPE_SET};
use crate::theme::Theme;

/// The colour of the user's overlays.
const COLOUR: &str = "$overlay";
/// The layers of the base style that pictures, slopes and drawings are put just below.
const ABOVE_PICTURES: &str = "missed";
const ABOVE_SLOPES: &str = "sector-borders";
const ABOVE_DRAWINGS: &str = "selected";
/// The opacity of the sectors' fills and borders over tiles from outside.
const OVER_TILES_OPACITY: f64 = 0.45;

/// MapLibre's sources, layers and terrain to add to the base style.
#[derive(Clone, Default, PartialEq)]
pub struct Extras {
    sources: serde_json::Map<String, Value>,
    layers: Vec<Value>,
    terrain: Option<Value>,
}

impl Extras {
    /// Adds a source called `name`, and the layers that draw it. They go below the layer `above`.
    fn add(&mut self, name: String, source: Value, layers: Vec<Value>, above: &str) {
        for (index, mut layer) in layers.into_iter().enumerate() {
            layer["id"] = format!("{name}-{index}").into();
            layer["source"] = name.clone().into();
            layer["metadata"] = json!({ "above": above });
            self.layers.push(layer);
        }
        self.sources.insert(name, source);
    }

    /// Adds raster tiles from outside.
    pub fn add_tiles(&mut self, tiles: &TileSource) {
        self.add_tiles_from(tiles, 0);
    }

    fn add_tiles_from(&mut self, tiles: &TileSource, min_zoom: u8) {
        let attribution = as_html(&tiles.attribution);
        let max_zoom = tiles.max_zoom.unwrap_or(19);
        let source = json!({
            "type": "raster",
            "tiles": [tiles.url],
            "tileSize": 256,
            "maxzoom": max_zoom,
            "attribution": attribution
        });
        let raster = json!({ "type": "raster", "minzoom": min_zoom });
        self.add("outside".into(), source, vec![raster], ABOVE_PICTURES);

        // The tiles cover the sectors, which are drawn again, faintly enough to see through.
        for mut layer in style::fill_layers() {
            let opacity = format!("{}-opacity", layer["type"].as_str().unwrap_or_default());
            layer["id"] = format!("over-tiles-{}", layer["id"].as_str().unwrap_or_default()).into();
            layer["paint"][opacity] = OVER_TILES_OPACITY.into();
            layer["minzoom"] = min_zoom.into();
            layer["metadata"] = json!({ "above": ABOVE_PICTURES });
            self.layers.push(layer);
        }
    }

    /// Adds aerial tiles, which come through the loader, from `min_zoom` on. Where a tile does not
    /// come, the map below shows.
    pub fn add_aerial(&mut self, tiles: &TileSource, min_zoom: u8) {
        let through_loader = TileSource {
            url: format!("stopa://outside/{}", tiles.url),
            ..tiles.clone()
        };
        self.add_tiles_from(&through_loader, min_zoom);
    }

    /// Shades the regions' steep slopes. Call it after adding tiles, which would cover them.
    pub fn add_slopes(&mut self, regions: &[RegionInfo]) {
        // MapLibre takes only a gradient, so each class begins with a very short one.
        let mut colours = vec![
            json!("interpolate"),
            json!(["linear"]),
            json!(["elevation"]),
        ];
        let mut gentler = "transparent";
        for (degrees, colour) in SLOPE_CLASSES {
            colours.extend([json!(f64::from(degrees) - 0.1), json!(gentler)]);
            colours.extend([json!(degrees), json!(colour)]);
            gentler = colour;
        }
        let layer = json!({
            "type": "color-relief",
            "paint": { "color-relief-color": colours, "color-relief-opacity": SLOPE_OPACITY }
        });
        let has_tiles = self.sources.contains_key("outside");
        let above = if has_tiles {
            ABOVE_PICTURES
        } else {
            ABOVE_SLOPES
        };
        for region in regions {
            // Coarser tiles would make every slope look gentler than it is.
            let [_, finest] = region.terrain_zooms;
            let source = style::terrain_source(region, SLOPE_SET, [finest, finest]);
            let name = format!("{SLOPE_SET}-{}", region.build);
            self.add(name, source, vec![layer.clone()], above);
        }
    }

    /// Adds a file that the user has laid over a search: a picture if it has corners, and else
    /// GeoJSON.
    pub fn add_overlay(&mut self, search: SearchId, overlay: &Overlay) {
        let name = format!("overlay-{}", overlay.file);
        let url = format!("stopa://searches/{search}/files/{}", overlay.file);
        if let Some(corners) = overlay.corners {
            let source = json!({ "type": "image", "url": url, "coordinates": corners });
            self.add(
                name,
                source,
                vec![json!({ "type": "raster" })],
                ABOVE_PICTURES,
            );
            return;
        }

        let lines = json!({ "type": "line", "paint": { "line-color": COLOUR, "line-width": 2.5 } });
        let points = json!({
            "type": "circle",
            "filter": ["==", ["geometry-type"], "Point"],
            "paint": { "circle-color": COLOUR, "circle-radius": 5 }
        });
        let labels = json!({
            "type": "symbol",
            "layout": {
                "text-field": ["get", "name"],
                "text-font": "$bold",
                "text-size": 12,
                "text-offset": [0, 1.1]
            },
            "paint": { "text-color": COLOUR, "text-halo-color": "$halo", "text-halo-width": 1.5 }
        });
        let layers = vec![lines, points, labels];
        self.add(
            name,
            json!({ "type": "geojson", "data": url }),
            layers,
            ABOVE_DRAWINGS,
        );
    }

    /// Shows the region's terrain in 3D.
    pub fn raise_terrain(&mut self, region: &RegionInfo) {
        self.terrain = Some(json!({ "source": format!("relief-{}", region.build) }));
    }

    pub(super) fn json(&self, theme: Theme) -> String {
        let mut layers = Value::from(self.layers.clone());
        MapStyle::default().fill_in(&mut layers, theme);
        json!({ "sources": self.sources, "layers": layers, "terrain": self.terrain }).to_string()
    }
}
