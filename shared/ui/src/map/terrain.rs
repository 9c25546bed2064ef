//! Heights and slopes, worked out from the terrain tiles, so that they need no signal.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Promise, Uint8Array};
use stopa_domain::{Metres, Position};
use stopa_protocol::{RegionInfo, TerrainTile, TerrainTileId};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::net::Loader;

/// The name of the set of tiles that is made here, beside the server's `map` and `terrain`.
pub const SLOPE_SET: &str = "slope";
/// The degrees from which each class of slope begins, with its colour.
pub const SLOPE_CLASSES: [(u8, &str); 3] = [(30, "#f5d000"), (35, "#f57c00"), (40, "#d4145a")];
pub const SLOPE_OPACITY: f64 = 0.55;

#[wasm_bindgen(raw_module = "./map-images.js")]
extern "C" {
    #[wasm_bindgen(js_name = pixelsOf)]
    fn pixels_of(png: Uint8Array) -> Promise;
}

thread_local! {
    /// The regions and the tiles of the map that was drawn last.
    static SHOWN: RefCell<Option<(Rc<Vec<RegionInfo>>, Loader)>> = const { RefCell::new(None) };
}

/// Notes where [`height_at`] is to look.
pub fn set_shown(regions: &Rc<Vec<RegionInfo>>, tiles: &Loader) {
    SHOWN.set(Some((regions.clone(), tiles.clone())));
}

async fn load_terrain(tiles: &Loader, build: &str, id: TerrainTileId) -> Option<TerrainTile> {
    let TerrainTileId { zoom, column, row } = id;
    let route = format!("tiles/{build}/terrain/{zoom}/{column}/{row}");
    let png = tiles.emit(route).await?;
    let pixels = JsFuture::from(pixels_of(png[..].into())).await.ok()?;
    TerrainTile::from_rgba(id, &Uint8Array::new(&pixels).to_vec())
}

/// Returns the height above the sea at `position`, if the map that was drawn last has it.
pub async fn height_at(position: Position) -> Option<Metres> {
    let (regions, tiles) = SHOWN.with_borrow(Clone::clone)?;
    let region = regions
        .iter()
        .find(|region| region.outline.distance_from(position) == Metres(0.0))?;
    let [_, finest] = region.terrain_zooms;
    let id = TerrainTileId::containing(position, finest);
    let tile = load_terrain(&tiles, &region.build, id).await?;
    Some(tile.height_at(position))
}

/// Loads what the map asks for. A tile of slopes is made from the terrain's, as bare pixels.
pub async fn load(tiles: Loader, route: String) -> Option<Vec<u8>> {
    let parts: Vec<_> = route.split('/').collect();
    let ["tiles", build, SLOPE_SET, zoom, column, row] = parts[..] else {
        return tiles.emit(route).await;
    };
    let id = TerrainTileId {
        zoom: zoom.parse().ok()?,
        column: column.parse().ok()?,
        row: row.parse().ok()?,
    };
    Some(load_terrain(&tiles, build, id).await?.slopes_as_rgba())
}
