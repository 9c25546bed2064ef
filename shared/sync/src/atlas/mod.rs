//! Offline maps: downloading packs, and reading tiles from them.
//!
//! Blocks lie on a shelf under their hashes, and one index says which packs are whole. Writing the index is the swap,
//! so an old pack stays in use until its successor is complete. The shelf is apart from the outbox's store.

mod places;

use std::collections::HashSet;
use std::pin::pin;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use futures::future::{Either, pending, select};
use futures::{Stream, StreamExt};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use stopa_domain::PageId;
use stopa_protocol::{Pack, RegionInfo, block_of};

/// With the format's version.
const INDEX: &str = "packs-1";
const PHOTO: &str = "photo-";
const RETRY: Duration = Duration::from_secs(5);

/// What a host lends to the atlas.
pub trait Shelf {
    fn get(&self, key: &str) -> impl Future<Output = Option<Vec<u8>>>;
    /// Whole or not at all.
    fn put(&self, key: &str, content: &[u8]) -> impl Future<Output = Result<(), String>>;
    fn remove(&self, key: &str) -> impl Future<Output = ()>;
    fn keys(&self) -> impl Future<Output = Vec<String>>;
    /// Gets a route below the API's, under the present login.
    fn fetch(&self, route: &str) -> impl Future<Output = Option<Vec<u8>>>;
    fn sleep(&self, duration: Duration) -> impl Future<Output = ()>;
    fn show(&self, maps: Maps);
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum MapCommand {
    /// Asks the server what it offers.
    List,
    /// Also updates. These three name a pack's id.
    Download(String),
    Cancel(String),
    Delete(String),
    /// Keeps the area of this call's search. With None, drops that and the photos.
    Follow(Option<PageId>),
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Maps {
    pub packs: Vec<PackView>,
    pub problem: Option<MapProblem>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PackView {
    pub id: String,
    /// Empty for the area of a search.
    pub name: String,
    pub size: u64,
    pub is_installed: bool,
    pub has_update: bool,
    /// While it downloads: how many of its bytes are here.
    pub progress: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum MapProblem {
    Unreachable,
    /// A block did not match its hash.
    Damaged,
    NoRoom(String),
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Index {
    installed: Vec<Pack>,
    wanted: Vec<Pack>,
}

#[derive(Default)]
struct State {
    index: Index,
    /// None until the index has been read.
    present: Option<HashSet<String>>,
    offered: Vec<Pack>,
    is_to_list: bool,
    /// The call whose area is kept, and whether its pack is yet to be asked for.
    followed: Option<PageId>,
    is_to_follow: bool,
    places: places::Loaded,
    problem: Option<MapProblem>,
}

pub struct Atlas<S> {
    shelf: S,
    state: Mutex<State>,
}

fn sha256(content: &[u8]) -> String {
    hex::encode(Sha256::digest(content))
}

fn is_search(pack: &Pack) -> bool {
    pack.name.is_empty()
}

impl State {
    fn has(&self, key: &str) -> bool {
        self.present.as_ref().is_some_and(|present| present.contains(key))
    }

    fn want(&mut self, pack: Pack) {
        self.index.wanted.retain(|other| other.id != pack.id);
        if !self.index.installed.contains(&pack) {
            self.index.wanted.push(pack);
            self.index.wanted.sort_by_key(|pack| !is_search(pack));
        }
    }

    fn view(&self) -> Maps {
        let mut packs = Vec::<PackView>::new();
        for pack in [&self.index.wanted, &self.offered, &self.index.installed].into_iter().flatten() {
            let installed = self.index.installed.iter().find(|own| own.id == pack.id);
            let here = || pack.blocks.iter().filter(|block| self.has(&block.sha256)).map(|block| block.size).sum();
            if packs.iter().all(|listed| listed.id != pack.id) {
                packs.push(PackView {
                    id: pack.id.clone(),
                    name: pack.name.clone(),
                    size: pack.blocks.iter().map(|block| block.size).sum(),
                    is_installed: installed.is_some(),
                    has_update: installed.is_some_and(|own| own.blocks != pack.blocks),
                    progress: self.index.wanted.contains(pack).then(here),
                });
            }
        }
        packs.sort_by(|a, b| a.name.cmp(&b.name));
        Maps { packs, problem: self.problem.clone() }
    }
}

impl<S: Shelf> Atlas<S> {
    pub fn new(shelf: S) -> Self {
        Self { shelf, state: Mutex::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn open(&self) {
        if self.state().present.is_some() {
            return;
        }
        let index = self.shelf.get(INDEX).await.and_then(|json| serde_json::from_slice(&json).ok());
        let (mut index, present): (Index, HashSet<_>) =
            (index.unwrap_or_default(), self.shelf.keys().await.into_iter().collect());
        // A browser may have cleared a part.
        let torn =
            index.installed.extract_if(.., |pack| pack.blocks.iter().any(|block| !present.contains(&block.sha256)));
        index.wanted.extend(torn.collect::<Vec<_>>());
        let mut state = self.state();
        if state.present.is_none() {
            (state.index, state.present) = (index, Some(present));
        }
    }

    /// Gets a route. A tile comes from a pack if one has it, even from one that is out of date.
    pub async fn load(&self, route: &str, regions: &[RegionInfo]) -> Option<Vec<u8>> {
        self.open().await;
        if let Some(question) = route.strip_prefix(stopa_protocol::OFFLINE) {
            return self.answer(question).await;
        } else if let Some(tile) = self.tile(route, regions).await {
            return Some(tile);
        } else if !(route.starts_with("calls/") || route.starts_with("messages/")) || !route.contains("/photo") {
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
        let [_, z, x, y] = name.split('/').collect::<Vec<_>>()[..] else { return None };
        let place = block_of(z.parse().ok()?, x.parse().ok()?, y.parse().ok()?)?;
        let region = regions.iter().find(|region| region.build == build)?;
        let key = {
            let state = self.state();
            let packs = state.index.installed.iter().filter(|pack| pack.region == region.name);
            let found = packs
                .filter_map(|pack| Some((pack.build == build, pack.blocks.iter().find(|block| block.place == place)?)));
            found.max_by_key(|&(is_current, _)| is_current)?.1.sha256.clone()
        };
        let block = self.shelf.get(&key).await?;
        let tiles: Vec<(&str, &[u8])> = postcard::from_bytes(&block).ok()?;
        Some(tiles.iter().find(|(own, _)| *own == name).map(|(_, tile)| tile.to_vec()).unwrap_or_default())
    }

    /// Runs until `commands` ends.
    pub async fn keep(&self, mut commands: impl Stream<Item = MapCommand> + Unpin) {
        self.open().await;
        loop {
            self.show();
            let command = match select(commands.next(), pin!(self.work())).await {
                Either::Left((None, _)) => return,
                Either::Left((command, _)) => command,
                Either::Right(_) => None,
            };
            if let Some(command) = command {
                self.obey(command).await;
            }
        }
    }

    fn show(&self) {
        let maps = self.state().view();
        self.shelf.show(maps);
    }

    async fn obey(&self, command: MapCommand) {
        let before = {
            let state = &mut *self.state();
            let before = (state.index.installed.len(), state.index.wanted.clone());
            match &command {
                MapCommand::List => state.is_to_list = true,
                MapCommand::Download(id) => {
                    state.problem = None;
                    state.offered.clone().into_iter().filter(|pack| pack.id == *id).for_each(|pack| state.want(pack));
                }
                MapCommand::Cancel(id) => state.index.wanted.retain(|pack| pack.id != *id),
                MapCommand::Delete(id) => [&mut state.index.wanted, &mut state.index.installed]
                    .into_iter()
                    .for_each(|packs| packs.retain(|pack| pack.id != *id)),
                MapCommand::Follow(page) => {
                    (state.followed, state.is_to_follow) = (*page, true);
                    [&mut state.index.wanted, &mut state.index.installed]
                        .into_iter()
                        .for_each(|packs| packs.retain(|pack| page.is_some() || !is_search(pack)));
                }
            }
            Some(before).filter(|(installed, wanted)| {
                *installed != state.index.installed.len() || *wanted != state.index.wanted
            })
        };
        if command == MapCommand::Follow(None) {
            for key in self.shelf.keys().await.iter().filter(|key| key.starts_with(PHOTO)) {
                self.shelf.remove(key).await;
            }
        }
        if before.is_some() {
            // First, or a full disk could never be freed.
            self.sweep().await;
            let index = self.state().index.clone();
            self.save(&index).await.ok();
        }
    }

    async fn save(&self, index: &Index) -> Result<(), MapProblem> {
        self.shelf.put(INDEX, crate::phone::json(index).as_bytes()).await.map_err(MapProblem::NoRoom)
    }

    /// Removes the blocks that no pack needs.
    async fn sweep(&self) {
        let Index { installed, wanted } = self.state().index.clone();
        let needed: HashSet<_> =
            installed.iter().chain(&wanted).flat_map(|pack| &pack.blocks).map(|block| &block.sha256).collect();
        for key in self.shelf.keys().await.iter().filter(|key| key.len() == 64 && !needed.contains(key)) {
            self.state().present.as_mut().map(|present| present.remove(key));
            self.shelf.remove(key).await;
        }
    }

    /// One step, which a command may cut short. With nothing to do it never ends.
    async fn work(&self) {
        let (is_to_list, to_follow, wanted) = {
            let state = self.state();
            (state.is_to_list, state.followed.filter(|_| state.is_to_follow), state.index.wanted.first().cloned())
        };
        let outcome = match (to_follow, wanted) {
            _ if is_to_list => self.list().await,
            (Some(page), _) => self.follow(page).await,
            (None, Some(pack)) => self.download(pack).await,
            (None, None) => pending().await,
        };
        match outcome {
            // Lack of room stays in view until the handler tries again.
            Ok(()) => drop(self.state().problem.take_if(|problem| !matches!(problem, MapProblem::NoRoom(_)))),
            Err(problem @ MapProblem::NoRoom(_)) => {
                // The room that the download has taken goes back to the outbox.
                self.state().index.wanted.clear();
                self.sweep().await;
                let index = self.state().index.clone();
                self.save(&index).await.ok();
                self.state().problem = Some(problem);
            }
            Err(problem) => {
                self.state().problem = Some(problem);
                self.show();
                self.shelf.sleep(RETRY).await;
                // The region or its places may have changed, and the blocks be gone.
                let mut state = self.state();
                state.is_to_follow |= state.index.wanted.iter().any(is_search);
                state.is_to_list = !is_to_list && !state.index.wanted.is_empty();
            }
        }
    }

    async fn json<T: serde::de::DeserializeOwned>(&self, route: &str) -> Result<T, MapProblem> {
        self.shelf.fetch(route).await.and_then(|body| serde_json::from_slice(&body).ok()).ok_or(MapProblem::Unreachable)
    }

    async fn list(&self) -> Result<(), MapProblem> {
        let offered: Vec<Pack> = self.json("packs").await?;
        let state = &mut *self.state();
        let is_live =
            |pack: &Pack| offered.iter().any(|own| if is_search(pack) { own.build == pack.build } else { own == pack });
        let stale: Vec<_> = state.index.wanted.extract_if(.., |pack| !is_live(pack)).collect();
        offered.iter().filter(|own| stale.iter().any(|old| old.id == own.id)).for_each(|pack| state.want(pack.clone()));
        (state.offered, state.is_to_list) = (offered, false);
        Ok(())
    }

    async fn follow(&self, page: PageId) -> Result<(), MapProblem> {
        let pack: Option<Pack> = self.json(&format!("calls/{page}/pack")).await?;
        let mut state = self.state();
        state.is_to_follow = false;
        pack.into_iter().for_each(|pack| state.want(pack));
        Ok(())
    }

    async fn download(&self, pack: Pack) -> Result<(), MapProblem> {
        let missing = pack.blocks.iter().find(|block| !self.state().has(&block.sha256));
        if let Some(block) = missing {
            let content = self
                .shelf
                .fetch(&format!("blocks/{}/{}", pack.build, block.place))
                .await
                .ok_or(MapProblem::Unreachable)?;
            if sha256(&content) != block.sha256 {
                return Err(MapProblem::Damaged);
            }
            self.shelf.put(&block.sha256, &content).await.map_err(MapProblem::NoRoom)?;
            self.state().present.get_or_insert_default().insert(block.sha256.clone());
            return Ok(());
        }
        // What counts is what the shelf gives back.
        for block in &pack.blocks {
            if self.shelf.get(&block.sha256).await.is_none_or(|content| sha256(&content) != block.sha256) {
                self.state().present.get_or_insert_default().remove(&block.sha256);
                return Err(MapProblem::Damaged);
            }
        }
        let mut index = self.state().index.clone();
        [&mut index.wanted, &mut index.installed]
            .into_iter()
            .for_each(|packs| packs.retain(|other| other.id != pack.id));
        index.installed.push(pack);
        self.save(&index).await?;
        self.state().index = index;
        self.sweep().await;
        Ok(())
    }
}

#[cfg(test)]
mod tests;
