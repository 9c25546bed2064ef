//! Offline maps as files, and whatever else the screens fetch.

use std::path::{Path, PathBuf};
use std::time::Duration;

use stopa_sync::View;
use stopa_sync::atlas::{Maps, Shelf};
use tokio::io::AsyncWriteExt;
use tokio::sync::watch;

use crate::db::Db;
use crate::network::Network;

pub struct Files {
    pub folder: PathBuf,
    pub db: Db,
    pub network: Network,
    pub view: watch::Receiver<View>,
    pub maps: watch::Sender<Maps>,
}

impl Files {
    async fn write(&self, draft: &Path, key: &str, content: &[u8]) -> std::io::Result<()> {
        tokio::fs::create_dir_all(&self.folder).await?;
        let mut file = tokio::fs::File::create(draft).await?;
        file.write_all(content).await?;
        file.flush().await?;
        file.sync_all().await?;
        tokio::fs::rename(draft, self.folder.join(key)).await
    }

    /// The webview may load nothing from outside, so the aerial map comes through here, and with no token.
    async fn aerial_tile(&self, url: &str) -> Option<Vec<u8>> {
        let source = self.view.borrow().aerial.clone()?;
        let origin = |text: &str| reqwest::Url::parse(text).ok().map(|url| url.origin());
        self.network
            .get(
                Some(url).filter(|url| origin(url) == origin(&source.url))?,
                None,
            )
            .await
            .ok()
    }
}

impl Shelf for Files {
    async fn get(&self, key: &str) -> Option<Vec<u8>> {
        tokio::fs::read(self.folder.join(key)).await.ok()
    }

    async fn put(&self, key: &str, content: &[u8]) -> Result<(), String> {
        let draft = self.folder.join(format!("{key}.part"));
        let outcome = self
            .write(&draft, key, content)
            .await
            .map_err(|error| error.to_string());
        tokio::fs::remove_file(draft).await.ok();
        outcome
    }

    async fn remove(&self, key: &str) {
        tokio::fs::remove_file(self.folder.join(key)).await.ok();
    }

    async fn keys(&self) -> Vec<String> {
        std::fs::read_dir(&self.folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect()
    }

    /// A tile that was seen before is not asked for again.
    async fn fetch(&self, route: &str) -> Option<Vec<u8>> {
        if let Some(url) = route.strip_prefix("outside/") {
            return self.aerial_tile(url).await;
        } else if let Ok(Some(tile)) = self.db.tile(route).await {
            return Some(tile);
        }
        let access = self.view.borrow().access.clone()?;
        let content = self
            .network
            .get(&access.url(&format!("/{route}")), Some(&access.token))
            .await
            .ok()?;
        if route.starts_with("tiles/") {
            // With a full disk the tile can still be drawn.
            self.db.keep_tile(route, &content).await.ok();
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
