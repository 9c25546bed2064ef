//! Offline maps: downloading packs, and reading tiles from them.
//!
//! Blocks lie on a shelf under their hashes, and one index says which packs are whole. Writing the index is the swap,
//! so an old pack stays in use until its successor is complete. The shelf is apart from the outbox's store.

mod keeping;
mod places;
mod reading;

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use stopa_domain::PageId;
use stopa_protocol::Pack;

/// With the format's version. The only key whose content is replaced.
pub const INDEX: &str = "packs-1";
const PHOTO: &str = "photo-";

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
        self.present
            .as_ref()
            .is_some_and(|present| present.contains(key))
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
        for pack in [&self.index.wanted, &self.offered, &self.index.installed]
            .into_iter()
            .flatten()
        {
            let installed = self.index.installed.iter().find(|own| own.id == pack.id);
            let here = || {
                pack.blocks
                    .iter()
                    .filter(|block| self.has(&block.sha256))
                    .map(|block| block.size)
                    .sum()
            };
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
        Maps {
            packs,
            problem: self.problem.clone(),
        }
    }
}

impl<S: Shelf> Atlas<S> {
    pub fn new(shelf: S) -> Self {
        Self {
            shelf,
            state: Mutex::default(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn open(&self) {
        if self.state().present.is_some() {
            return;
        }
        let index = self
            .shelf
            .get(INDEX)
            .await
            .and_then(|json| serde_json::from_slice(&json).ok());
        let mut index: Index = index.unwrap_or_default();
        let present: HashSet<_> = self.shelf.keys().await.into_iter().collect();
        // A browser may have cleared a part.
        let torn = index.installed.extract_if(.., |pack| {
            pack.blocks
                .iter()
                .any(|block| !present.contains(&block.sha256))
        });
        index.wanted.extend(torn.collect::<Vec<_>>());
        let mut state = self.state();
        if state.present.is_none() {
            state.index = index;
            state.present = Some(present);
        }
    }
}

#[cfg(test)]
mod tests;
