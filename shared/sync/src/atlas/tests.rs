//! The offline maps against a disk and a server in memory.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::pin::pin;

use futures::FutureExt;
use futures::future::pending;
use stopa_protocol::{Block, RegionInfo, Shape};

use super::*;

/// A disk and a server, in memory. A wait never ends, so a run stops at its first failure.
#[derive(Default)]
struct Memory {
    stored: RefCell<BTreeMap<String, Vec<u8>>>,
    max_blocks: Cell<Option<usize>>,
    served: RefCell<BTreeMap<String, Vec<u8>>>,
    fetched: RefCell<Vec<String>>,
    shown: RefCell<Maps>,
    /// What the server has after the next wait. If this is set, that wait does end.
    later: RefCell<Option<BTreeMap<String, Vec<u8>>>>,
}

impl MapStore for &Memory {
    async fn get(&self, key: &str) -> Option<Vec<u8>> {
        self.stored.borrow().get(key).cloned()
    }

    async fn put(&self, key: &str, content: &[u8]) -> Result<(), String> {
        if key != INDEX_KEY
            && self
                .max_blocks
                .get()
                .is_some_and(|limit| self.stored.borrow().len() > limit)
        {
            return Err("no space".into());
        }
        self.stored.borrow_mut().insert(key.into(), content.into());
        Ok(())
    }

    async fn remove(&self, key: &str) {
        self.stored.borrow_mut().remove(key);
    }

    async fn keys(&self) -> Vec<String> {
        self.stored.borrow().keys().cloned().collect()
    }

    async fn fetch(&self, route: &str) -> Option<Vec<u8>> {
        self.fetched.borrow_mut().push(route.into());
        self.served.borrow().get(route).cloned()
    }

    async fn sleep(&self, _: Duration) {
        match self.later.take() {
            Some(served) => drop(self.served.replace(served)),
            None => pending().await,
        }
    }

    fn show(&self, maps: Maps) {
        self.shown.replace(maps);
    }
}

impl Memory {
    /// Offers a pack of three blocks, each with one tile whose content is the build's name.
    fn serve(&self, build: &str) {
        let block = |x: u32| {
            let place = format!("12/{x}/0");
            let content =
                postcard::to_stdvec(&[(format!("map/13/{}/1", 2 * x), build.as_bytes())][..])
                    .unwrap();
            self.served
                .borrow_mut()
                .insert(format!("blocks/{build}/{place}"), content.clone());
            Block {
                place,
                sha256: sha256(&content),
                size: 10,
            }
        };
        let pack = Pack {
            id: "hills".into(),
            name: "Hills".into(),
            region: "r".into(),
            build: build.into(),
            blocks: (0..3).map(block).collect(),
        };
        self.served
            .borrow_mut()
            .insert("packs".into(), serde_json::to_vec(&[pack]).unwrap());
    }

    /// Starts the app anew, and lets each command run its course.
    fn run(&self, commands: &[MapCommand]) -> Maps {
        let atlas = Atlas::new(self);
        let (sender, received) = futures::channel::mpsc::unbounded();
        let mut keeping = pin!(atlas.keep(received));
        for command in commands {
            sender.unbounded_send(command.clone()).unwrap();
            assert_eq!(keeping.as_mut().now_or_never(), None);
        }
        self.shown.take()
    }

    fn download(&self) -> Maps {
        self.run(&[MapCommand::List, MapCommand::Download("hills".into())])
    }

    /// Reads a tile after a cold start, with the server at the build `new`.
    fn tile(&self) -> Option<String> {
        let regions = [RegionInfo {
            name: "r".into(),
            build: "new".into(),
            outline: Shape(Vec::new()),
            fictional: true,
            attribution: String::new(),
            map_zooms: [6, 14],
            terrain_zooms: [6, 12],
            has_symbols: true,
        }];
        let atlas = Atlas::new(self);
        let tile = atlas
            .load("tiles/new/map/13/2/1", &regions)
            .now_or_never()??;
        String::from_utf8(tile).ok()
    }
}

#[test]
fn a_download_resumes_after_a_restart_and_takes_no_damaged_block() {
    let memory = Memory::default();
    memory.serve("new");
    memory
        .served
        .borrow_mut()
        .get_mut("blocks/new/12/2/0")
        .unwrap()
        .push(0);
    let maps = memory.download();
    assert_eq!(
        (maps.problem, maps.packs[0].progress, memory.tile()),
        (Some(MapProblem::Damaged), Some(20), None)
    );

    memory.serve("new");
    memory.fetched.take();
    let maps = memory.run(&[MapCommand::Follow(None)]);
    assert_eq!(
        (maps.packs[0].is_installed, memory.fetched.take()),
        (true, vec!["blocks/new/12/2/0".to_owned()])
    );
    assert_eq!(
        (memory.tile().as_deref(), memory.fetched.take().len()),
        (Some("new"), 0)
    );
    memory.run(&[MapCommand::Delete("hills".into())]);
    assert_eq!((memory.tile(), memory.stored.borrow().len()), (None, 1));
}

#[test]
fn a_full_disk_leaves_the_old_pack_whole_and_gives_the_room_back() {
    let memory = Memory::default();
    memory.serve("old");
    memory.download();
    memory.serve("new");
    memory.max_blocks.set(Some(5));
    let maps = memory.download();
    assert_eq!(
        (maps.problem, maps.packs[0].has_update),
        (Some(MapProblem::NoRoom("no space".into())), true)
    );
    assert_eq!(
        (memory.tile().as_deref(), memory.stored.borrow().len()),
        (Some("old"), 4)
    );

    memory.max_blocks.set(None);
    assert!(!memory.download().packs[0].has_update);
    assert_eq!(
        (memory.tile().as_deref(), memory.stored.borrow().len()),
        (Some("new"), 4)
    );
}

#[test]
fn a_searchs_area_arrives_even_if_its_places_change_during_the_download() {
    let memory = Memory::default();
    let page = PageId::from(1);
    let served = |listed: &[u8]| {
        let blocks = vec![Block {
            place: "places/1/1".into(),
            sha256: sha256(listed),
            size: 3,
        }];
        let pack = Pack {
            id: "/search".into(),
            name: String::new(),
            region: "r".into(),
            build: "b".into(),
            blocks,
        };
        let routes = [
            (
                format!("calls/{page}/pack"),
                serde_json::to_vec(&pack).unwrap(),
            ),
            ("packs".into(), b"[]".into()),
        ];
        routes
            .into_iter()
            .chain([("blocks/b/places/1/1".into(), b"new".into())])
            .collect()
    };
    memory.served.replace(served(b"old"));
    memory.later.replace(Some(served(b"new")));
    assert!(memory.run(&[MapCommand::Follow(Some(page))]).packs[0].is_installed);
}
