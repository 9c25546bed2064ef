//! Offline maps for phones, cut from the regions' tiles.

use std::sync::Arc;

use moka::future::Cache;
use sha2::{Digest, Sha256};
use stopa_geodata::{TileSet, tiles_over};
use stopa_protocol::{BLOCK_ZOOM, Block, PLACES, PLACES_ZOOM, Pack, Problem, RegionInfo};

use crate::base::error::{Error, Result, not_found};
use crate::maps::{MapsState, places};

/// The hash and size of each block of tiles, by the region's build and the block's place. Working them out reads
/// the whole map.
#[derive(Clone)]
pub struct PackHashCache(Cache<(String, String), Block>);

impl Default for PackHashCache {
    fn default() -> Self {
        Self(Cache::builder().build())
    }
}

/// The hash and size of one block of tiles.
async fn described_tiles(state: &MapsState, build: &str, z: u8, x: u32, y: u32) -> Result<Block> {
    let place = format!("{z}/{x}/{y}");
    let key = (build.to_owned(), place.clone());
    let describing = async {
        let content = block(state, build, z, x, y)
            .await
            .map_err(Error::into_problem)?;
        tokio::task::yield_now().await;
        Ok::<_, Problem>(described(place, &content))
    };
    let found = state.pack_hashes.0.try_get_with(key, describing).await;
    found.map_err(|problem| Error::Refused(Arc::unwrap_or_clone(problem)))
}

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
            let side = 1 << (zoom - z);
            for (x, y) in
                (0..side * side).map(|index| (x * side + index % side, y * side + index / side))
            {
                tiles.extend(
                    archive
                        .tile(zoom, x, y)
                        .await?
                        .map(|tile| (format!("{name}/{zoom}/{x}/{y}"), tile)),
                );
            }
        }
    }
    Ok(postcard::to_stdvec(&tiles)?)
}

fn described(place: String, content: &[u8]) -> Block {
    Block {
        place,
        sha256: hex::encode(Sha256::digest(content)),
        size: content.len() as u64,
    }
}

/// The part of `region` within `area`: west, south, east and north. None if that is nothing.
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
        blocks.push(described_tiles(state, &region.build, z, x, y).await?);
    }
    // These change with no new build, so their hashes are not kept.
    for (_, x, y) in tiles_over(area, PLACES_ZOOM) {
        blocks.push(described(
            format!("{PLACES}/{x}/{y}"),
            &places::block(state, x, y).await?,
        ));
    }
    Ok(Some(Pack {
        id,
        name: name.into(),
        region: region.name.clone(),
        build: region.build.clone(),
        blocks,
    }))
}

/// Each region, and the parts that the configuration names.
pub async fn list(state: &MapsState) -> Result<Vec<Pack>> {
    let mut packs = Vec::new();
    for region in state.regions.infos().await?.iter() {
        packs.extend(
            cut(
                state,
                region.name.clone(),
                &region.name,
                region,
                [-180.0, -90.0, 180.0, 90.0],
            )
            .await?,
        );
        for part in &state.base.config.map_packs {
            let name = format!("{} – {}", region.name, part.name);
            packs.extend(
                cut(
                    state,
                    format!("{}/{}", region.name, part.name),
                    &name,
                    region,
                    part.bbox,
                )
                .await?,
            );
        }
    }
    Ok(packs)
}
