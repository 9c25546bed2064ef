//! Answers the screens' requests from the map store where it can, and else from the server.

use stopa_protocol::{RegionInfo, block_of};

use super::{Atlas, AtlasState, MapStore, PHOTO_KEY_PREFIX, sha256};

fn is_photo_route(route: &str) -> bool {
    (route.starts_with("calls/") || route.starts_with("messages/")) && route.contains("/photo")
}

impl AtlasState {
    /// Returns the key of an installed block at `place`, preferring one of the region's current
    /// build.
    fn block_key(&self, region: &RegionInfo, place: &str) -> Option<String> {
        let (_, block) = self
            .index
            .installed
            .iter()
            .filter(|pack| pack.region == region.name)
            .filter_map(|pack| {
                let block = pack.blocks.iter().find(|block| block.place == place)?;
                Some((pack.build == region.build, block))
            })
            .max_by_key(|&(is_current, _)| is_current)?;
        Some(block.sha256.clone())
    }
}

impl<S: MapStore> Atlas<S> {
    /// Returns the content of a route below the API's.
    ///
    /// A tile comes from a pack if one has it, even from one that is out of date.
    pub async fn load(&self, route: &str, regions: &[RegionInfo]) -> Option<Vec<u8>> {
        self.open().await;
        if let Some(question) = route.strip_prefix(stopa_protocol::OFFLINE_ROUTE_PREFIX) {
            self.answer(question).await
        } else if let Some(tile) = self.tile(route, regions).await {
            Some(tile)
        } else if is_photo_route(route) {
            self.photo(route).await
        } else {
            self.store.fetch(route).await
        }
    }

    /// Returns a photo from the store, or else downloads and stores it.
    async fn photo(&self, route: &str) -> Option<Vec<u8>> {
        let key = format!("{PHOTO_KEY_PREFIX}{}", sha256(route.as_bytes()));
        if let Some(photo) = self.store.get(&key).await {
            return Some(photo);
        }
        let photo = self.store.fetch(route).await?;
        self.store.put(&key, &photo).await.ok();
        Some(photo)
    }

    /// Returns a tile from an installed pack. A tile that its block lacks is empty.
    async fn tile(&self, route: &str, regions: &[RegionInfo]) -> Option<Vec<u8>> {
        let (build, name) = route.strip_prefix("tiles/")?.split_once('/')?;
        let [_, z, x, y] = name.split('/').collect::<Vec<_>>()[..] else {
            return None;
        };
        let place = block_of(z.parse().ok()?, x.parse().ok()?, y.parse().ok()?)?;
        let region = regions.iter().find(|region| region.build == build)?;
        let key = self.state().block_key(region, &place)?;

        let block = self.store.get(&key).await?;
        let tiles: Vec<(&str, &[u8])> = postcard::from_bytes(&block).ok()?;
        let found = tiles.iter().find(|(tile_name, _)| *tile_name == name);
        Some(found.map(|(_, tile)| tile.to_vec()).unwrap_or_default())
    }
}
