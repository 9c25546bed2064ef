//! Offline maps for phones, cut from the regions' tiles.
//!
//! A pack is a list of blocks, each with its hash and size. The phone downloads the blocks one by
//! one.

use std::sync::Arc;

use moka::future::Cache;
use sha2::{Digest, Sha256};
use stopa_geodata::{TileSet, tiles_over};
use stopa_protocol::{
    BLOCK_ZOOM, Block, PLACES_BLOCK_PREFIX, PLACES_ZOOM, Pack, Problem, RegionInfo,
};
use tokio::sync::Mutex;

use crate::base::error::{Error, Result, not_found};
use crate::maps::{MapsState, places};

const WHOLE_WORLD: [f64; 4] = [-180.0, -90.0, 180.0, 90.0];

/// The hash and size of each block of tiles, by the region's build and the block's place. Working
/// them out reads the whole map.
#[derive(Clone)]
pub struct PackHashCache {
    blocks: Cache<(String, String), Block>,
    /// Held while hashing, so that it takes at most one of the runtime's threads.
    hashing: Arc<Mutex<()>>,
}

impl Default for PackHashCache {
    fn default() -> Self {
        Self {
            blocks: Cache::builder().build(),
            hashing: Arc::default(),
        }
    }
}

/// Returns a pack for each whole region, and for each part of it that the configuration names.
pub async fn list(state: &MapsState) -> Result<Vec<Pack>> {
    let mut packs = Vec::new();
    for region in state.regions.infos().await?.iter() {
        let whole = cut(
            state,
            region.name.clone(),
            &region.name,
            region,
            WHOLE_WORLD,
        )
        .await?;
        packs.extend(whole);
        for part in &state.base.config.map_packs {
            let id = format!("{}/{}", region.name, part.name);
            let name = format!("{} – {}", region.name, part.name);
            packs.extend(cut(state, id, &name, region, part.bbox).await?);
        }
    }
    Ok(packs)
}

/// Returns the pack for the part of `region` within `area`, which is west, south, east and north.
/// `None` if the two do not overlap.
pub async fn cut(
    state: &MapsState,
    id: String,
    name: &str,
    region: &RegionInfo,
    area: [f64; 4],
) -> Result<Option<Pack>> {
    let whole = region.outline.bounds().unwrap_or_default();
    let area = [
        whole[0].max(area[0]),
        whole[1].max(area[1]),
        whole[2].min(area[2]),
        whole[3].min(area[3]),
    ];
    if area[0] > area[2] || area[1] > area[3] {
        return Ok(None);
    }

    let mut blocks = Vec::new();
    for (z, x, y) in (region.map_zooms[0]..=BLOCK_ZOOM).flat_map(|z| tiles_over(area, z)) {
        blocks.push(describe_tile_block(state, &region.build, z, x, y).await?);
    }
    // Places change with no new build, so their hashes are not kept.
    for (_, x, y) in tiles_over(area, PLACES_ZOOM) {
        let place = format!("{PLACES_BLOCK_PREFIX}/{x}/{y}");
        let content = places::block(state, x, y).await?;
        blocks.push(describe_block(place, &content));
    }
    Ok(Some(Pack {
        id,
        name: name.into(),
        region: region.name.clone(),
        build: region.build.clone(),
        blocks,
    }))
}

/// Returns the content of one block: the map's and the terrain's tile at `z/x/y`, and at
/// [`BLOCK_ZOOM`] all more detailed tiles within it too.
pub async fn block(state: &MapsState, build: &str, z: u8, x: u32, y: u32) -> Result<Vec<u8>> {
    if z > BLOCK_ZOOM || x.max(y) >> z > 0 {
        return Err(not_found("block"));
    }

    let mut tiles = Vec::new();
    for (set, name) in [(TileSet::Map, "map"), (TileSet::Terrain, "terrain")] {
        let archive = state.regions.archive(build, set).await?;
        for zoom in set
            .zooms()
            .filter(|&zoom| zoom == z || (z == BLOCK_ZOOM && zoom > z))
        {
            let side: u32 = 1 << (zoom - z);
            for row in 0..side {
                for column in 0..side {
                    let tile_x = x * side + column;
                    let tile_y = y * side + row;
                    if let Some(tile) = archive.tile(zoom, tile_x, tile_y).await? {
                        tiles.push((format!("{name}/{zoom}/{tile_x}/{tile_y}"), tile));
                    }
                }
            }
        }
    }
    Ok(postcard::to_stdvec(&tiles)?)
}

/// Returns the hash and size of one block of tiles, from the cache if it has them.
async fn describe_tile_block(
    state: &MapsState,
    build: &str,
    z: u8,
    x: u32,
    y: u32,
) -> Result<Block> {
    let place = format!("{z}/{x}/{y}");
    let key = (build.to_owned(), place.clone());
    let describing = async {
        let _only_hashing = state.pack_hashes.hashing.lock().await;
        let content = block(state, build, z, x, y)
            .await
            .map_err(Error::into_problem)?;
        tokio::task::yield_now().await;
        Ok::<_, Problem>(describe_block(place, &content))
    };
    let found = state.pack_hashes.blocks.try_get_with(key, describing).await;
    found.map_err(|problem| Error::Refused(Arc::unwrap_or_clone(problem)))
}

fn describe_block(place: String, content: &[u8]) -> Block {
    Block {
        place,
        sha256: hex::encode(Sha256::digest(content)),
        size: content.len() as u64,
    }
}
