//! Optional layers of the map: tiles from outside, the user's overlays, and 3D terrain.

use serde_json::{Value, json};
use stopa_domain::SearchId;
use stopa_protocol::{Overlay, RegionInfo, TileSource};

use super::style::as_html;

/// The colour of the user's overlays.
const COLOUR: &str = "#00758f";

/// MapLibre's sources, layers and terrain to add to the base style.
#[derive(Clone, Default, PartialEq)]
pub struct Extras {
    sources: serde_json::Map<String, Value>,
    layers: Vec<Value>,
    terrain: Option<Value>,
}

impl Extras {
    /// Adds a source called `name`, and the layers that draw it.
    fn add(&mut self, name: String, source: Value, layers: Vec<Value>) {
        for (index, mut layer) in layers.into_iter().enumerate() {
            layer["id"] = format!("{name}-{index}").into();
            layer["source"] = name.clone().into();
            self.layers.push(layer);
        }
        self.sources.insert(name, source);
    }

    /// Adds raster tiles from outside.
    pub fn add_tiles(&mut self, tiles: &TileSource) {
        let attribution = as_html(&tiles.attribution);
        let max_zoom = tiles.max_zoom.unwrap_or(19);
        let source = json!({
            "type": "raster",
            "tiles": [tiles.url],
            "tileSize": 256,
            "maxzoom": max_zoom,
            "attribution": attribution
        });
        self.add("outside".into(), source, vec![json!({ "type": "raster" })]);
    }

    /// Adds aerial tiles, which come through the loader, from `min_zoom` on. Where a tile does not
    /// come, the map below shows.
    pub fn add_aerial(&mut self, tiles: &TileSource, min_zoom: u8) {
        self.add_tiles(&TileSource {
            url: format!("stopa://outside/{}", tiles.url),
            ..tiles.clone()
        });
        if let Some(layer) = self.layers.last_mut() {
            layer["minzoom"] = min_zoom.into();
        }
    }

    /// Adds a file that the user has laid over a search: a picture if it has corners, and else
    /// GeoJSON.
    pub fn add_overlay(&mut self, search: SearchId, overlay: &Overlay) {
        let name = format!("overlay-{}", overlay.file);
        let url = format!("stopa://searches/{search}/files/{}", overlay.file);
        if let Some(corners) = overlay.corners {
            let source = json!({ "type": "image", "url": url, "coordinates": corners });
            self.add(name, source, vec![json!({ "type": "raster" })]);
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
                "text-font": ["Bold", "sans-serif"],
                "text-size": 12,
                "text-offset": [0, 1.1]
            },
            "paint": { "text-color": COLOUR, "text-halo-color": "#ffffff", "text-halo-width": 1.5 }
        });
        let layers = vec![lines, points, labels];
        self.add(name, json!({ "type": "geojson", "data": url }), layers);
    }

    /// Shows the region's terrain in 3D.
    pub fn raise_terrain(&mut self, region: &RegionInfo) {
        self.terrain = Some(json!({ "source": format!("relief-{}", region.build) }));
    }

    pub(super) fn json(&self) -> String {
        json!({ "sources": self.sources, "layers": self.layers, "terrain": self.terrain })
            .to_string()
    }
}
