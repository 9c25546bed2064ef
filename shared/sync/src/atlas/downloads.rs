//! Downloads, swaps in and removes packs, one step at a time.

use std::collections::HashSet;
use std::pin::pin;
use std::time::Duration;

use futures::future::{Either, pending, select};
use futures::{Stream, StreamExt};
use stopa_domain::PageId;
use stopa_protocol::{Block, Pack};

use super::{
    Atlas, AtlasState, INDEX_KEY, MapCommand, MapProblem, MapStore, PHOTO_KEY_PREFIX, PackIndex,
    is_search_area, sha256,
};

const RETRY_DELAY: Duration = Duration::from_secs(5);
/// The length of a block's key, which is its SHA-256 in hexadecimal.
const BLOCK_KEY_LEN: usize = 64;

/// One step of the work on offline maps.
enum Job {
    /// Asks the server what it offers.
    List,
    /// Asks for the pack of this call's search.
    Follow(PageId),
    /// Downloads a block of this pack, or installs the pack once it has all.
    Download(Pack),
}

impl AtlasState {
    /// Applies a command, and returns whether it has changed the index.
    fn apply(&mut self, command: &MapCommand) -> bool {
        let installed_before = self.index.installed.len();
        let wanted_before = self.index.wanted.clone();
        match command {
            MapCommand::List => self.needs_listing = true,
            MapCommand::Download(id) => {
                self.problem = None;
                for pack in self.offered.clone() {
                    if pack.id == *id {
                        self.want(pack);
                    }
                }
            }
            MapCommand::Cancel(id) => self.index.wanted.retain(|pack| pack.id != *id),
            MapCommand::Delete(id) => self.index.remove_where(|pack| pack.id == *id),
            MapCommand::KeepArea => self.followed = None,
            MapCommand::Follow(page) => {
                self.followed = *page;
                self.needs_search_pack = true;
                if page.is_none() {
                    self.index.remove_where(is_search_area);
                }
            }
        }
        self.index.installed.len() != installed_before || self.index.wanted != wanted_before
    }

    /// Notes that the store no longer has a usable block under `key`.
    fn forget_block(&mut self, key: &str) {
        if let Some(stored_keys) = &mut self.stored_keys {
            stored_keys.remove(key);
        }
    }

    fn next_job(&self) -> Option<Job> {
        if self.needs_listing {
            Some(Job::List)
        } else if self.needs_search_pack
            && let Some(page) = self.followed
        {
            Some(Job::Follow(page))
        } else {
            self.index.wanted.first().cloned().map(Job::Download)
        }
    }
}

impl<S: MapStore> Atlas<S> {
    /// Carries out `commands` and downloads the wanted packs, until `commands` ends.
    pub async fn keep(&self, mut commands: impl Stream<Item = MapCommand> + Unpin) {
        self.open().await;
        loop {
            self.show();
            let command = match select(commands.next(), pin!(self.run_next_job())).await {
                Either::Left((None, _)) => return,
                Either::Left((command, _)) => command,
                Either::Right(_) => None,
            };
            if let Some(command) = command {
                self.handle_command(command).await;
            }
        }
    }

    fn show(&self) {
        let maps = self.state().view();
        self.store.show(maps);
    }

    async fn handle_command(&self, command: MapCommand) {
        let has_index_changed = self.state().apply(&command);
        if matches!(command, MapCommand::Follow(None) | MapCommand::KeepArea) {
            self.remove_photos().await;
        }
        if has_index_changed {
            self.clean_up_and_save().await;
        }
    }

    async fn remove_photos(&self) {
        for key in self.store.keys().await {
            if key.starts_with(PHOTO_KEY_PREFIX) {
                self.store.remove(&key).await;
            }
        }
    }

    /// Removes unused blocks and then saves the index. The other way round, a full disk could never
    /// be freed.
    async fn clean_up_and_save(&self) {
        self.remove_unused_blocks().await;
        let index = self.state().index.clone();
        self.save(&index).await.ok();
    }

    async fn save(&self, index: &PackIndex) -> Result<(), MapProblem> {
        self.store
            .put(INDEX_KEY, crate::phone::json(index).as_bytes())
            .await
            .map_err(MapProblem::NoRoom)
    }

    /// Removes the blocks that no pack needs.
    async fn remove_unused_blocks(&self) {
        let PackIndex { installed, wanted } = self.state().index.clone();
        let needed: HashSet<_> = installed
            .iter()
            .chain(&wanted)
            .flat_map(|pack| &pack.blocks)
            .map(|block| &block.sha256)
            .collect();
        for key in self.store.keys().await {
            if key.len() != BLOCK_KEY_LEN || needed.contains(&key) {
                continue;
            }
            self.state().forget_block(&key);
            self.store.remove(&key).await;
        }
    }

    /// Does the next job, which a command may cut short. With nothing to do, it never returns.
    async fn run_next_job(&self) {
        let job = self.state().next_job();
        let was_listing = matches!(job, Some(Job::List));
        let outcome = match job {
            Some(Job::List) => self.list().await,
            Some(Job::Follow(page)) => self.follow(page).await,
            Some(Job::Download(pack)) => self.download(pack).await,
            None => pending().await,
        };

        match outcome {
            Ok(()) => {
                // Lack of room stays in view until the handler tries again.
                let mut state = self.state();
                if !matches!(state.problem, Some(MapProblem::NoRoom(_))) {
                    state.problem = None;
                }
            }
            Err(problem @ MapProblem::NoRoom(_)) => {
                // The room that the download has taken goes back to the outbox.
                self.state().index.wanted.clear();
                self.clean_up_and_save().await;
                self.state().problem = Some(problem);
            }
            Err(problem) => {
                self.state().problem = Some(problem);
                self.show();
                self.store.sleep(RETRY_DELAY).await;
                // The region or its places may have changed, and the blocks be gone.
                let mut state = self.state();
                state.needs_search_pack |= state.index.wanted.iter().any(is_search_area);
                state.needs_listing = !was_listing && !state.index.wanted.is_empty();
            }
        }
    }

    async fn fetch_json<T: serde::de::DeserializeOwned>(
        &self,
        route: &str,
    ) -> Result<T, MapProblem> {
        self.store
            .fetch(route)
            .await
            .and_then(|body| serde_json::from_slice(&body).ok())
            .ok_or(MapProblem::Unreachable)
    }

    /// Asks what the server offers, and replaces or drops the wanted packs that it no longer has.
    async fn list(&self) -> Result<(), MapProblem> {
        let offered: Vec<Pack> = self.fetch_json("packs").await?;
        let state = &mut *self.state();
        let is_offered = |pack: &Pack| {
            offered.iter().any(|current| {
                if is_search_area(pack) {
                    current.build == pack.build
                } else {
                    current == pack
                }
            })
        };
        let stale: Vec<_> = state
            .index
            .wanted
            .extract_if(.., |pack| !is_offered(pack))
            .collect();
        for pack in &offered {
            if stale.iter().any(|old| old.id == pack.id) {
                state.want(pack.clone());
            }
        }
        state.offered = offered;
        state.needs_listing = false;
        Ok(())
    }

    /// Asks for the pack of the search that `page` calls to, and queues it.
    async fn follow(&self, page: PageId) -> Result<(), MapProblem> {
        let pack: Option<Pack> = self.fetch_json(&format!("calls/{page}/pack")).await?;
        let mut state = self.state();
        state.needs_search_pack = false;
        if let Some(pack) = pack {
            state.want(pack);
        }
        Ok(())
    }

    /// Downloads one missing block of `pack`. If none is missing, verifies and installs the pack.
    async fn download(&self, pack: Pack) -> Result<(), MapProblem> {
        let missing = pack
            .blocks
            .iter()
            .find(|block| !self.state().has_block(&block.sha256));
        if let Some(block) = missing {
            return self.download_block(&pack, block).await;
        }
        self.verify(&pack).await?;
        self.install(pack).await
    }

    async fn download_block(&self, pack: &Pack, block: &Block) -> Result<(), MapProblem> {
        let route = format!("blocks/{}/{}", pack.build, block.place);
        let content = self
            .store
            .fetch(&route)
            .await
            .ok_or(MapProblem::Unreachable)?;
        if sha256(&content) != block.sha256 {
            return Err(MapProblem::Damaged);
        }

        self.store
            .put(&block.sha256, &content)
            .await
            .map_err(MapProblem::NoRoom)?;
        self.state()
            .stored_keys
            .get_or_insert_default()
            .insert(block.sha256.clone());
        Ok(())
    }

    /// Reads each block of `pack` back from the store and checks its hash. A damaged block is then
    /// downloaded again.
    async fn verify(&self, pack: &Pack) -> Result<(), MapProblem> {
        for block in &pack.blocks {
            let content = self.store.get(&block.sha256).await;
            if content.is_none_or(|content| sha256(&content) != block.sha256) {
                self.state().forget_block(&block.sha256);
                return Err(MapProblem::Damaged);
            }
        }
        Ok(())
    }

    /// Puts a whole pack in place of its earlier version.
    async fn install(&self, pack: Pack) -> Result<(), MapProblem> {
        let mut index = self.state().index.clone();
        index.remove_where(|other| other.id == pack.id);
        index.installed.push(pack);
        self.save(&index).await?;
        self.state().index = index;
        self.remove_unused_blocks().await;
        Ok(())
    }
}
