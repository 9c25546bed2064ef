//! Answers the screens' requests from the shelf where it can.

use stopa_protocol::{RegionInfo, block_of};

use super::{Atlas, PHOTO, Shelf, sha256};

impl<S: Shelf> Atlas<S> {
    /// Gets a route. A tile comes from a pack if one has it, even from one that is out of date.
    pub async fn load(&self, route: &str, regions: &[RegionInfo]) -> Option<Vec<u8>> {
        self.open().await;
        if let Some(question) = route.strip_prefix(stopa_protocol::OFFLINE) {
            return self.answer(question).await;
        } else if let Some(tile) = self.tile(route, regions).await {
            return Some(tile);
        } else if !(route.starts_with("calls/") || route.starts_with("messages/"))
            || !route.contains("/photo")
        {
            return self.shelf.fetch(route).await;
        }
        let key = format!("{PHOTO}{}", sha256(route.as_bytes()));
        if let Some(photo) = self.shelf.get(&key).await {
            return Some(photo);
        }
        let photo = self.shelf.fetch(route).await?;
        self.shelf.put(&key, &photo).await.ok();
        Some(photo)
    }

    async fn tile(&self, route: &str, regions: &[RegionInfo]) -> Option<Vec<u8>> {
        let (build, name) = route.strip_prefix("tiles/")?.split_once('/')?;
        let [_, z, x, y] = name.split('/').collect::<Vec<_>>()[..] else {
            return None;
        };
        let place = block_of(z.parse().ok()?, x.parse().ok()?, y.parse().ok()?)?;
        let region = regions.iter().find(|region| region.build == build)?;
        let key = {
            let state = self.state();
            let packs = state
                .index
                .installed
                .iter()
                .filter(|pack| pack.region == region.name);
            let found = packs.filter_map(|pack| {
                Some((
                    pack.build == build,
                    pack.blocks.iter().find(|block| block.place == place)?,
                ))
            });
            found
                .max_by_key(|&(is_current, _)| is_current)?
                .1
                .sha256
                .clone()
        };
        let block = self.shelf.get(&key).await?;
        let tiles: Vec<(&str, &[u8])> = postcard::from_bytes(&block).ok()?;
        Some(
            tiles
                .iter()
                .find(|(own, _)| *own == name)
                .map(|(_, tile)| tile.to_vec())
                .unwrap_or_default(),
        )
    }
}
