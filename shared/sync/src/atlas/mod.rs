//! Offline maps: downloading packs, and reading tiles from them.
//!
//! Blocks are kept in a [`MapStore`] under their hashes, and one index says which packs are whole.
//! Writing the index is the swap, so an old pack stays in use until its successor is complete. The
//! map store is apart from the outbox's store.

mod downloads;
mod places;
mod reading;

use std::collections::HashSet;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use parking_lot::{Mutex, MutexGuard};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use stopa_domain::PageId;
use stopa_protocol::Pack;

#[doc(hidden)]
pub use self::INDEX_KEY as INDEX;
#[doc(hidden)]
pub use self::MapStore as Shelf;

/// The key of the index of packs, with the format's version. No other key's content is replaced.
pub const INDEX_KEY: &str = "packs-1";
/// What the keys of cached photos start with.
const PHOTO_KEY_PREFIX: &str = "photo-";

/// What a host provides for offline maps: a key-value store, downloads, a timer and the screens.
pub trait MapStore {
    fn get(&self, key: &str) -> impl Future<Output = Option<Vec<u8>>>;
    /// Stores `content` under `key`, whole or not at all.
    fn put(&self, key: &str, content: &[u8]) -> impl Future<Output = Result<(), String>>;
    fn remove(&self, key: &str) -> impl Future<Output = ()>;
    fn keys(&self) -> impl Future<Output = Vec<String>>;
    /// Downloads a route below the API's, under the current login.
    fn fetch(&self, route: &str) -> impl Future<Output = Option<Vec<u8>>>;
    fn sleep(&self, duration: Duration) -> impl Future<Output = ()>;
    /// Passes the state of the offline maps to the screens.
    fn show(&self, maps: Maps);
}

/// A command to the offline maps.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum MapCommand {
    /// Asks the server what it offers.
    List,
    /// Downloads or updates the pack with this id.
    Download(String),
    /// Stops downloading the pack with this id.
    Cancel(String),
    /// Removes the pack with this id.
    Delete(String),
    /// Keeps the area of this call's search. With `None`, drops that area and the cached photos.
    Follow(Option<PageId>),
    /// Keeps the area of a search that has closed, for the way back, and drops the cached photos.
    KeepArea,
}

/// The state of the offline maps, for the screens.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Maps {
    pub packs: Vec<PackView>,
    pub problem: Option<MapProblem>,
}

/// One pack, for the screens.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PackView {
    pub id: String,
    /// The pack's name, which is empty for the area of a search.
    pub name: String,
    /// The pack's size in bytes.
    pub size: u64,
    pub is_installed: bool,
    pub has_update: bool,
    /// How many of its bytes are here, while it is being downloaded.
    pub progress: Option<u64>,
}

/// Why a download has failed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum MapProblem {
    Unreachable,
    /// A block did not match its hash.
    Damaged,
    /// The store could not be written to, for this reason.
    NoRoom(String),
}

/// The stored list of packs.
#[derive(Clone, Default, Serialize, Deserialize)]
struct PackIndex {
    /// The packs that are whole and in use.
    installed: Vec<Pack>,
    /// The packs to download, with the next one first.
    wanted: Vec<Pack>,
}

#[derive(Default)]
struct AtlasState {
    index: PackIndex,
    /// The keys that the store has, or `None` until the index has been read.
    stored_keys: Option<HashSet<String>>,
    /// The packs that the server offered when it was last asked.
    offered: Vec<Pack>,
    /// Whether the server is to be asked what it offers.
    needs_listing: bool,
    /// The call whose search's area is kept.
    followed: Option<PageId>,
    /// Whether the pack of that area is yet to be asked for.
    needs_search_pack: bool,
    places: places::LocatorCache,
    problem: Option<MapProblem>,
}

/// The offline maps. [`Atlas::keep`] downloads them, and [`Atlas::load`] reads from them.
pub struct Atlas<S> {
    store: S,
    state: Mutex<AtlasState>,
}

// The first release had these through the standard library's mutex.
impl<S: RefUnwindSafe> RefUnwindSafe for Atlas<S> {}
impl<S: UnwindSafe> UnwindSafe for Atlas<S> {}

fn sha256(content: &[u8]) -> String {
    hex::encode(Sha256::digest(content))
}

/// Whether `pack` is the area of a search.
fn is_search_area(pack: &Pack) -> bool {
    pack.name.is_empty()
}

impl PackIndex {
    /// Removes the matching packs, both wanted and installed.
    fn remove_where(&mut self, is_removed: impl Fn(&Pack) -> bool) {
        self.wanted.retain(|pack| !is_removed(pack));
        self.installed.retain(|pack| !is_removed(pack));
    }
}

impl AtlasState {
    fn has_block(&self, key: &str) -> bool {
        self.stored_keys
            .as_ref()
            .is_some_and(|stored_keys| stored_keys.contains(key))
    }

    /// Queues `pack` for download, unless it is installed. The area of a search goes first.
    fn want(&mut self, pack: Pack) {
        self.index.wanted.retain(|other| other.id != pack.id);
        if !self.index.installed.contains(&pack) {
            self.index.wanted.push(pack);
            self.index.wanted.sort_by_key(|pack| !is_search_area(pack));
        }
    }

    fn pack_view(&self, pack: &Pack) -> PackView {
        let installed = self
            .index
            .installed
            .iter()
            .find(|other| other.id == pack.id);
        let downloaded_bytes = || {
            pack.blocks
                .iter()
                .filter(|block| self.has_block(&block.sha256))
                .map(|block| block.size)
                .sum()
        };
        PackView {
            id: pack.id.clone(),
            name: pack.name.clone(),
            size: pack.blocks.iter().map(|block| block.size).sum(),
            is_installed: installed.is_some(),
            has_update: installed.is_some_and(|old| old.blocks != pack.blocks),
            progress: self.index.wanted.contains(pack).then(downloaded_bytes),
        }
    }

    /// Lists each pack once: as it is wanted, or else as it is offered, or else as it is installed.
    fn view(&self) -> Maps {
        let mut packs = Vec::<PackView>::new();
        let lists = [&self.index.wanted, &self.offered, &self.index.installed];
        for pack in lists.into_iter().flatten() {
            if packs.iter().all(|listed| listed.id != pack.id) {
                packs.push(self.pack_view(pack));
            }
        }
        packs.sort_by(|a, b| a.name.cmp(&b.name));
        Maps {
            packs,
            problem: self.problem.clone(),
        }
    }
}

impl<S: MapStore> Atlas<S> {
    pub fn new(store: S) -> Self {
        Self {
            store,
            state: Mutex::default(),
        }
    }

    fn state(&self) -> MutexGuard<'_, AtlasState> {
        self.state.lock()
    }

    /// Reads the index and the store's keys, unless that has been done.
    async fn open(&self) {
        if self.state().stored_keys.is_some() {
            return;
        }
        let index = self
            .store
            .get(INDEX_KEY)
            .await
            .and_then(|json| serde_json::from_slice(&json).ok());
        let mut index: PackIndex = index.unwrap_or_default();
        let stored_keys: HashSet<_> = self.store.keys().await.into_iter().collect();

        // A browser may have cleared a part of the store.
        let incomplete = index.installed.extract_if(.., |pack| {
            pack.blocks
                .iter()
                .any(|block| !stored_keys.contains(&block.sha256))
        });
        index.wanted.extend(incomplete.collect::<Vec<_>>());

        let mut state = self.state();
        if state.stored_keys.is_none() {
            state.index = index;
            state.stored_keys = Some(stored_keys);
        }
    }
}

#[cfg(test)]
mod tests;
