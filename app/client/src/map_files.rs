//! The native store of offline maps, and downloads of whatever else the screens fetch.

use std::path::{Path, PathBuf};
use std::time::Duration;

use stopa_sync::View;
use stopa_sync::atlas::{MapStore, Maps};
use tokio::io::AsyncWriteExt;
use tokio::sync::watch;

use crate::db::Db;
use crate::network::Network;

/// A map store that keeps each key as a file in `folder`.
pub struct MapFiles {
    pub folder: PathBuf,
    pub db: Db,
    pub network: Network,
    /// The phone's view, for the login's token and the source of aerial tiles.
    pub view: watch::Receiver<View>,
    pub maps: watch::Sender<Maps>,
}

impl MapFiles {
    /// Writes `temporary` and renames it to `key`, so that the file is whole or not there.
    async fn write(&self, temporary: &Path, key: &str, content: &[u8]) -> std::io::Result<()> {
        tokio::fs::create_dir_all(&self.folder).await?;
        let mut file = tokio::fs::File::create(temporary).await?;
        file.write_all(content).await?;
        file.flush().await?;
        file.sync_all().await?;
        tokio::fs::rename(temporary, self.folder.join(key)).await
    }

    /// Downloads a tile of the aerial map, with no token, if `url` has that map's origin.
    ///
    /// The webview may load nothing from outside, so these tiles come through here.
    async fn aerial_tile(&self, url: &str) -> Option<Vec<u8>> {
        let source = self.view.borrow().aerial.clone()?;
        let origin = |text: &str| reqwest::Url::parse(text).ok().map(|url| url.origin());
        if origin(url) != origin(&source.url) {
            return None;
        }
        self.network.get(url, None).await.ok()
    }
}

impl MapStore for MapFiles {
    async fn get(&self, key: &str) -> Option<Vec<u8>> {
        tokio::fs::read(self.folder.join(key)).await.ok()
    }

    async fn put(&self, key: &str, content: &[u8]) -> Result<(), String> {
        let temporary = self.folder.join(format!("{key}.part"));
        let outcome = self
            .write(&temporary, key, content)
            .await
            .map_err(|error| error.to_string());
        tokio::fs::remove_file(temporary).await.ok();
        outcome
    }

    async fn remove(&self, key: &str) {
        tokio::fs::remove_file(self.folder.join(key)).await.ok();
    }

    async fn keys(&self) -> Vec<String> {
        let Ok(entries) = std::fs::read_dir(&self.folder) else {
            return Vec::new();
        };
        entries
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect()
    }

    /// Downloads a route. A tile that is in the database's cache is not asked for again.
    async fn fetch(&self, route: &str) -> Option<Vec<u8>> {
        if let Some(url) = route.strip_prefix("outside/") {
            return self.aerial_tile(url).await;
        }
        if let Ok(Some(tile)) = self.db.tile(route).await {
            return Some(tile);
        }

        let access = self.view.borrow().access.clone()?;
        let url = access.url(&format!("/{route}"));
        let content = self.network.get(&url, Some(&access.token)).await.ok()?;
        if route.starts_with("tiles/") {
            // With a full disk the tile can still be drawn.
            self.db.cache_tile(route, &content).await.ok();
        }
        Some(content)
    }

    async fn sleep(&self, duration: Duration) {
        tokio::time::sleep(duration).await;
    }

    fn show(&self, maps: Maps) {
        self.maps.send_replace(maps);
    }
}
