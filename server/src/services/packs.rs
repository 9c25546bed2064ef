//! Offline maps for phones, cut from the regions' tiles.

use std::collections::HashMap;

use sha2::{Digest, Sha256};
use stopa_geodata::{TileSet, tiles_over};
use stopa_protocol::{BLOCK_ZOOM, Block, PLACES, PLACES_ZOOM, Pack, RegionInfo};
use tokio::sync::Mutex;

use crate::app::App;
use crate::error::{Result, not_found};

/// By build and place. Working them out reads the whole map.
#[derive(Default)]
pub struct Hashes(Mutex<HashMap<(String, String), Block>>);

pub async fn block(app: &App, build: &str, z: u8, x: u32, y: u32) -> Result<Vec<u8>> {
    if z > BLOCK_ZOOM || x.max(y) >> z > 0 {
        return Err(not_found("block"));
    }
    let mut tiles = Vec::new();
    for (set, name) in [(TileSet::Map, "map"), (TileSet::Terrain, "terrain")] {
        let archive = app.regions.archive(build, set).await?;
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
pub(super) async fn cut(
    app: &App,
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
    let mut known = app.hashes.0.lock().await;
    for (z, x, y) in (region.map_zooms[0]..=BLOCK_ZOOM).flat_map(|z| tiles_over(area, z)) {
        let key = (region.build.clone(), format!("{z}/{x}/{y}"));
        if !known.contains_key(&key) {
            known.insert(
                key.clone(),
                described(key.1.clone(), &block(app, &region.build, z, x, y).await?),
            );
            tokio::task::yield_now().await;
        }
        blocks.extend(known.get(&key).cloned());
    }
    drop(known);
    // These change with no new build, so their hashes are not kept.
    for (_, x, y) in tiles_over(area, PLACES_ZOOM) {
        blocks.push(described(
            format!("{PLACES}/{x}/{y}"),
            &super::places::block(app, x, y).await?,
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
pub async fn list(app: &App) -> Result<Vec<Pack>> {
    let mut packs = Vec::new();
    for region in app.regions.infos().await?.iter() {
        packs.extend(
            cut(
                app,
                region.name.clone(),
                &region.name,
                region,
                [-180.0, -90.0, 180.0, 90.0],
            )
            .await?,
        );
        for part in &app.config.map_packs {
            let name = format!("{} – {}", region.name, part.name);
            packs.extend(
                cut(
                    app,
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
