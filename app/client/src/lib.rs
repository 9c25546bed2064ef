//! The phone's native client: the sync logic on SQLite, HTTP and a WebSocket.
//!
//! It needs no window, so the Tauri shell, a background service, the demo and the tests all run the
//! same code.

mod db;
mod host;
mod map_files;
mod network;
pub mod orders;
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
use crate::map_files::MapFiles;
use crate::network::Network;
pub use crate::tls::{crypto_provider, pin_of, tls};

#[doc(hidden)]
pub use self::crypto_provider as cryptography;

/// Why a client could not start.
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
    atlas: Arc<Atlas<MapFiles>>,
    tasks: [host::Task; 2],
}

impl Client {
    /// Opens or creates the database in `file`, and carries on from what it holds. Offline maps are
    /// kept in a folder beside it.
    pub async fn start(file: &Path) -> Result<Self, Error> {
        Self::start_with_clock(file, Arc::new(|| SystemTime::now().into())).await
    }

    /// Does the same as [`Self::start`], with `clock` in place of the system's clock.
    pub async fn start_with_clock(file: &Path, clock: Clock) -> Result<Self, Error> {
        let db = Db::open(file).await?;
        let network = Network::new().map_err(Error::Network)?;
        let (stored, unreadable) = db.load().await?;
        let (trail_sender, trail) = watch::channel(stored.trail.clone());
        let phone =
            Phone::new(stored, uuid::Uuid::new_v4().into())?.with_unreadable_records(unreadable);

        let (view_sender, view) = watch::channel(phone.view(clock()));
        let (demand_sender, demand) = watch::channel(Demand::default());
        let (maps_sender, maps) = watch::channel(Maps::default());
        let (inputs, input_receiver) = mpsc::unbounded();
        let (map_commands, map_command_receiver) = mpsc::unbounded();

        let atlas = Arc::new(Atlas::new(MapFiles {
            folder: file.with_extension("maps"),
            db: db.clone(),
            network: network.clone(),
            view: view.clone(),
            maps: maps_sender,
        }));
        let host = NativeHost {
            clock,
            db: db.clone(),
            network,
            maps: map_commands,
            inputs: inputs.clone(),
            view: view_sender,
            trail: trail_sender,
            demand: demand_sender,
            socket: None,
        };

        let phone_task = host::Task::spawn(stopa_sync::run(phone, host, input_receiver));
        let atlas_task = host::Task::spawn({
            let atlas = atlas.clone();
            async move { atlas.keep(map_command_receiver).await }
        });
        Ok(Self {
            inputs,
            view,
            trail,
            demand,
            maps,
            db,
            atlas,
            tasks: [phone_task, atlas_task],
        })
    }

    /// Stops the phone as dropping it would, but returns only once the database is free for another
    /// client.
    pub async fn stop(self) {
        drop(self.tasks);
        self.db.close().await;
    }

    fn send_input(&self, input: Input) {
        // This fails only once the phone has stopped.
        self.inputs.unbounded_send(input).ok();
    }

    /// Passes on what the handler has done on the screens.
    pub fn command(&self, command: Command) {
        self.send_input(Input::Command(command));
    }

    /// Offers a fix. The status decides whether it is reported, or even looked at.
    pub fn fix(&self, position: Position, accuracy: Option<Metres>) {
        self.send_input(Input::Fix { position, accuracy });
    }

    /// Says that the GPS receiver is off, or may not be used.
    pub fn no_fix(&self) {
        self.send_input(Input::NoFix);
    }

    /// Hands over a push that the system has received.
    pub fn push(&self, push: Push) {
        self.send_input(Input::Push(push));
    }

    /// Says where pushes reach this phone. Call it at each start, and when that or the language
    /// changes.
    pub fn set_push_target(&self, target: PushTarget, language: &str) {
        self.send_input(Input::PushTarget {
            target,
            language: language.into(),
        });
    }

    /// Subscribes to what the screens show.
    pub fn view(&self) -> watch::Receiver<View> {
        self.view.clone()
    }

    /// Subscribes to the phone's own trail.
    pub fn trail(&self) -> watch::Receiver<Vec<TrailPoint>> {
        self.trail.clone()
    }

    /// Subscribes to what the phone wants of its GPS receiver.
    pub fn demand(&self) -> watch::Receiver<Demand> {
        self.demand.clone()
    }

    /// Subscribes to the state of the offline maps.
    pub fn maps(&self) -> watch::Receiver<Maps> {
        self.maps.clone()
    }

    /// Returns the content of a route below the API's, such as a tile: from the phone if it is
    /// there, else from the server.
    pub async fn load(&self, route: &str) -> Option<Vec<u8>> {
        let regions = self.view.borrow().regions.clone();
        self.atlas.load(route, &regions).await
    }
}
