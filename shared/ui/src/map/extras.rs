//! Layers that come and go: a map from outside, the user's overlays, and the third dimension.

use serde_json::{Value, json};
use stopa_domain::SearchId;
use stopa_protocol::{Overlay, RegionInfo, TileSource};

use super::style::as_html;

const INK: &str = "#00758f";

#[derive(Clone, Default, PartialEq)]
pub struct Extras {
    sources: serde_json::Map<String, Value>,
    layers: Vec<Value>,
    terrain: Option<Value>,
}

impl Extras {
    fn add(&mut self, name: String, source: Value, layers: Vec<Value>) {
        for (index, mut layer) in layers.into_iter().enumerate() {
            (layer["id"], layer["source"]) =
                (format!("{name}-{index}").into(), name.clone().into());
            self.layers.push(layer);
        }
        self.sources.insert(name, source);
    }

    pub fn add_tiles(&mut self, tiles: &TileSource) {
        let attribution = as_html(&tiles.attribution);
        let most = tiles.max_zoom.unwrap_or(19);
        let source = json!({ "type": "raster", "tiles": [tiles.url], "tileSize": 256, "maxzoom": most, "attribution": attribution });
        self.add("outside".into(), source, vec![json!({ "type": "raster" })]);
    }

    /// Through the loader, and only from `least_zoom` on. Where a tile does not come, the map below shows.
    pub fn add_aerial(&mut self, tiles: &TileSource, least_zoom: u8) {
        self.add_tiles(&TileSource {
            url: format!("stopa://outside/{}", tiles.url),
            ..tiles.clone()
        });
        self.layers
            .last_mut()
            .into_iter()
            .for_each(|layer| layer["minzoom"] = least_zoom.into());
    }

    pub fn add_overlay(&mut self, search: SearchId, overlay: &Overlay) {
        let (name, url) = (
            format!("overlay-{}", overlay.file),
            format!("stopa://searches/{search}/files/{}", overlay.file),
        );
        if let Some(corners) = overlay.corners {
            return self.add(
                name,
                json!({ "type": "image", "url": url, "coordinates": corners }),
                vec![json!({ "type": "raster" })],
            );
        }
        let text = json!({ "text-field": ["get", "name"], "text-font": ["Bold", "sans-serif"], "text-size": 12, "text-offset": [0, 1.1] });
        let layers = vec![
            json!({ "type": "line", "paint": { "line-color": INK, "line-width": 2.5 } }),
            json!({ "type": "circle", "filter": ["==", ["geometry-type"], "Point"], "paint": { "circle-color": INK, "circle-radius": 5 } }),
            json!({ "type": "symbol", "layout": text, "paint": { "text-color": INK, "text-halo-color": "#ffffff", "text-halo-width": 1.5 } }),
        ];
        self.add(name, json!({ "type": "geojson", "data": url }), layers);
    }

    pub fn raise_terrain(&mut self, region: &RegionInfo) {
        self.terrain = Some(json!({ "source": format!("relief-{}", region.build) }));
    }

    pub(super) fn json(&self) -> String {
        json!({ "sources": self.sources, "layers": self.layers, "terrain": self.terrain })
            .to_string()
    }
}
