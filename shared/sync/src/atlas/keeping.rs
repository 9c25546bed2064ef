//! Downloads, swaps in and removes packs, one step at a time.

use std::collections::HashSet;
use std::pin::pin;
use std::time::Duration;

use futures::future::{Either, pending, select};
use futures::{Stream, StreamExt};
use stopa_domain::PageId;
use stopa_protocol::Pack;

use super::{Atlas, INDEX, Index, MapCommand, MapProblem, PHOTO, Shelf, is_search, sha256};

const RETRY: Duration = Duration::from_secs(5);

impl<S: Shelf> Atlas<S> {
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
                    state
                        .offered
                        .clone()
                        .into_iter()
                        .filter(|pack| pack.id == *id)
                        .for_each(|pack| state.want(pack));
                }
                MapCommand::Cancel(id) => state.index.wanted.retain(|pack| pack.id != *id),
                MapCommand::Delete(id) => [&mut state.index.wanted, &mut state.index.installed]
                    .into_iter()
                    .for_each(|packs| packs.retain(|pack| pack.id != *id)),
                MapCommand::Follow(page) => {
                    state.followed = *page;
                    state.is_to_follow = true;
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
            for key in self
                .shelf
                .keys()
                .await
                .iter()
                .filter(|key| key.starts_with(PHOTO))
            {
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
        self.shelf
            .put(INDEX, crate::phone::json(index).as_bytes())
            .await
            .map_err(MapProblem::NoRoom)
    }

    /// Removes the blocks that no pack needs.
    async fn sweep(&self) {
        let Index { installed, wanted } = self.state().index.clone();
        let needed: HashSet<_> = installed
            .iter()
            .chain(&wanted)
            .flat_map(|pack| &pack.blocks)
            .map(|block| &block.sha256)
            .collect();
        for key in self
            .shelf
            .keys()
            .await
            .iter()
            .filter(|key| key.len() == 64 && !needed.contains(key))
        {
            self.state()
                .present
                .as_mut()
                .map(|present| present.remove(key));
            self.shelf.remove(key).await;
        }
    }

    /// One step, which a command may cut short. With nothing to do it never ends.
    async fn work(&self) {
        let (is_to_list, to_follow, wanted) = {
            let state = self.state();
            (
                state.is_to_list,
                state.followed.filter(|_| state.is_to_follow),
                state.index.wanted.first().cloned(),
            )
        };
        let outcome = match (to_follow, wanted) {
            _ if is_to_list => self.list().await,
            (Some(page), _) => self.follow(page).await,
            (None, Some(pack)) => self.download(pack).await,
            (None, None) => pending().await,
        };
        match outcome {
            // Lack of room stays in view until the handler tries again.
            Ok(()) => drop(
                self.state()
                    .problem
                    .take_if(|problem| !matches!(problem, MapProblem::NoRoom(_))),
            ),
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
        self.shelf
            .fetch(route)
            .await
            .and_then(|body| serde_json::from_slice(&body).ok())
            .ok_or(MapProblem::Unreachable)
    }

    async fn list(&self) -> Result<(), MapProblem> {
        let offered: Vec<Pack> = self.json("packs").await?;
        let state = &mut *self.state();
        let is_live = |pack: &Pack| {
            offered.iter().any(|own| {
                if is_search(pack) {
                    own.build == pack.build
                } else {
                    own == pack
                }
            })
        };
        let stale: Vec<_> = state
            .index
            .wanted
            .extract_if(.., |pack| !is_live(pack))
            .collect();
        offered
            .iter()
            .filter(|own| stale.iter().any(|old| old.id == own.id))
            .for_each(|pack| state.want(pack.clone()));
        state.offered = offered;
        state.is_to_list = false;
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
        let missing = pack
            .blocks
            .iter()
            .find(|block| !self.state().has(&block.sha256));
        if let Some(block) = missing {
            let content = self
                .shelf
                .fetch(&format!("blocks/{}/{}", pack.build, block.place))
                .await
                .ok_or(MapProblem::Unreachable)?;
            if sha256(&content) != block.sha256 {
                return Err(MapProblem::Damaged);
            }
            self.shelf
                .put(&block.sha256, &content)
                .await
                .map_err(MapProblem::NoRoom)?;
            self.state()
                .present
                .get_or_insert_default()
                .insert(block.sha256.clone());
            return Ok(());
        }
        // What counts is what the shelf gives back.
        for block in &pack.blocks {
            if self
                .shelf
                .get(&block.sha256)
                .await
                .is_none_or(|content| sha256(&content) != block.sha256)
            {
                self.state()
                    .present
                    .get_or_insert_default()
                    .remove(&block.sha256);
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
