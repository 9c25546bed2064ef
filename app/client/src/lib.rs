//! The phone's native client: the sync logic on SQLite, HTTP and a WebSocket. It needs no window, so the Tauri
//! shell, a background service, the demo and the tests all run the same code.

mod db;
mod host;
mod network;
pub mod orders;
mod shelf;
mod tls;

use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use futures::channel::mpsc;
use stopa_domain::{Metres, Position};
use stopa_protocol::{Push, PushTarget, TrailPoint};
use stopa_sync::atlas::{Atlas, Maps};
use stopa_sync::{Command, Input, Phone, UnreadableState, View};
use tokio::sync::watch;

use crate::db::Db;
use crate::host::NativeHost;
pub use crate::host::{Clock, Demand};
use crate::network::Network;
use crate::shelf::Files;
pub use crate::tls::{cryptography, pin_of, tls};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the app's database cannot be used: {0}")]
    Database(#[from] sqlx::Error),
    #[error(transparent)]
    State(#[from] UnreadableState),
    #[error("the network cannot be used: {0}")]
    Network(String),
}

/// A running phone. Dropping it stops the phone, as abruptly as a dead battery would.
pub struct Client {
    inputs: mpsc::UnboundedSender<Input>,
    view: watch::Receiver<View>,
    trail: watch::Receiver<Vec<TrailPoint>>,
    demand: watch::Receiver<Demand>,
    maps: watch::Receiver<Maps>,
    db: Db,
    atlas: Arc<Atlas<Files>>,
    tasks: [host::Task; 2],
}

impl Client {
    /// Opens or creates the database in `file`, and carries on from what it holds. Offline maps lie beside it.
    pub async fn start(file: &Path) -> Result<Self, Error> {
        Self::start_with_clock(file, Arc::new(|| SystemTime::now().into())).await
    }

    pub async fn start_with_clock(file: &Path, clock: Clock) -> Result<Self, Error> {
        let db = Db::open(file).await?;
        let network = Network::new().map_err(Error::Network)?;
        let (stored, unreadable) = db.load().await?;
        let trail = watch::channel(stored.trail.clone());
        let phone =
            Phone::new(stored, uuid::Uuid::new_v4().into())?.with_unreadable_records(unreadable);
        let view = watch::channel(phone.view(clock()));
        let demand = watch::channel(Demand::default());
        let (inputs, received) = mpsc::unbounded();
        let maps = watch::channel(Maps::default());
        let (map_commands, for_atlas) = mpsc::unbounded();
        let folder = file.with_extension("maps");
        let atlas = Arc::new(Atlas::new(Files {
            folder,
            db: db.clone(),
            network: network.clone(),
            view: view.1.clone(),
            maps: maps.0,
        }));
        let host = NativeHost {
            clock,
            db: db.clone(),
            network,
            maps: map_commands,
            inputs: inputs.clone(),
            view: view.0,
            trail: trail.0,
            demand: demand.0,
            socket: None,
        };
        let kept = atlas.clone();
        let tasks = [
            host::Task::spawn(stopa_sync::run(phone, host, received)),
            host::Task::spawn(async move { kept.keep(for_atlas).await }),
        ];
        Ok(Self {
            inputs,
            view: view.1,
            trail: trail.1,
            demand: demand.1,
            maps: maps.1,
            db,
            atlas,
            tasks,
        })
    }

    /// Like dropping it, but returns only once the database is free for another client.
    pub async fn stop(self) {
        drop(self.tasks);
        self.db.close().await;
    }

    pub fn command(&self, command: Command) {
        self.inputs.unbounded_send(Input::Command(command)).ok();
    }

    /// Offers a fix. The status decides whether it is reported, or even looked at.
    pub fn fix(&self, position: Position, accuracy: Option<Metres>) {
        self.inputs
            .unbounded_send(Input::Fix { position, accuracy })
            .ok();
    }

    /// Says that there is no receiver to be had.
    pub fn no_fix(&self) {
        self.inputs.unbounded_send(Input::NoFix).ok();
    }

    /// Hands over a push that the system has received.
    pub fn push(&self, push: Push) {
        self.inputs.unbounded_send(Input::Push(push)).ok();
    }

    /// Says where pushes reach this phone. Call it at each start, and when that or the language changes.
    pub fn set_push_target(&self, target: PushTarget, language: &str) {
        self.inputs
            .unbounded_send(Input::PushTarget {
                target,
                language: language.into(),
            })
            .ok();
    }

    pub fn view(&self) -> watch::Receiver<View> {
        self.view.clone()
    }

    pub fn trail(&self) -> watch::Receiver<Vec<TrailPoint>> {
        self.trail.clone()
    }

    /// What the phone wants of its receiver.
    pub fn demand(&self) -> watch::Receiver<Demand> {
        self.demand.clone()
    }

    pub fn maps(&self) -> watch::Receiver<Maps> {
        self.maps.clone()
    }

    /// Gets a route below the API's, such as a tile's: from the phone if it is there, else from the server.
    pub async fn load(&self, route: &str) -> Option<Vec<u8>> {
        let regions = self.view.borrow().regions.clone();
        self.atlas.load(route, &regions).await
    }
}
