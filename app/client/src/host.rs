//! The native [`Host`], which carries out what the sync logic asks for.

use std::sync::Arc;
use std::time::Duration;

use futures::channel::mpsc::{UnboundedSender, unbounded};
use stopa_domain::Timestamp;
use stopa_protocol::TrailPoint;
use stopa_sync::atlas::MapCommand;
use stopa_sync::{Change, Effect, Host, Input, Update, View};
use tokio::sync::watch;

use crate::db::Db;
use crate::network::Network;

/// What the phone wants of its GPS receiver.
///
/// Each notification of the channel, even with the same value, also asks for one fix now.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Demand {
    /// Whether fixes should keep coming, about one a second.
    pub is_tracking: bool,
}

/// A spawned task that is aborted when this is dropped.
pub struct Task(tokio::task::AbortHandle);

impl Task {
    pub fn spawn(work: impl Future<Output = ()> + Send + 'static) -> Self {
        Self(tokio::spawn(work).abort_handle())
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// A function that returns the time by the phone's clock.
pub type Clock = Arc<dyn Fn() -> Timestamp + Send + Sync>;

/// Runs a phone's effects on SQLite and the network, and publishes its updates on channels.
pub struct NativeHost {
    pub clock: Clock,
    pub db: Db,
    pub network: Network,
    pub inputs: UnboundedSender<Input>,
    pub view: watch::Sender<View>,
    pub trail: watch::Sender<Vec<TrailPoint>>,
    pub demand: watch::Sender<Demand>,
    pub maps: UnboundedSender<MapCommand>,
    pub socket: Option<Socket>,
}

/// A WebSocket that is open or opening. Dropping it ends the connection.
pub struct Socket {
    outgoing: UnboundedSender<String>,
    _task: Task,
}

impl Host for NativeHost {
    fn now(&self) -> Timestamp {
        (self.clock)()
    }

    async fn sleep(&self, duration: Duration) {
        tokio::time::sleep(duration).await;
    }

    async fn save(&mut self, change: &Change) -> Result<(), String> {
        self.db
            .save(change)
            .await
            .map_err(|error| error.to_string())
    }

    fn perform(&mut self, effect: Effect) {
        let network = self.network.clone();
        let inputs = self.inputs.clone();
        let send_input = move |input| {
            // This fails only once the phone has stopped.
            inputs.unbounded_send(input).ok();
        };
        match effect {
            Effect::Post {
                id,
                url,
                token,
                body,
            } => {
                tokio::spawn(async move {
                    let response = network.post(&url, token.as_deref(), body).await.ok();
                    send_input(Input::Response { id, response });
                });
            }
            Effect::Connect { link, url, hello } => {
                let (sender, outgoing) = unbounded();
                let task = Task::spawn(async move {
                    let on_text = |text| send_input(Input::Frame { link, text });
                    network.socket(&url, outgoing, on_text).await.ok();
                    send_input(Input::Closed { link });
                });
                self.socket = Some(Socket {
                    outgoing: sender,
                    _task: task,
                });
                self.perform(Effect::Send(hello));
            }
            Effect::Send(text) => {
                if let Some(socket) = &self.socket {
                    socket.outgoing.unbounded_send(text).ok();
                }
            }
            Effect::Pin { server, pin } => self.network.pins.add(&server, pin),
            Effect::Disconnect => self.socket = None,
            Effect::Maps(command) => {
                self.maps.unbounded_send(command).ok();
            }
            Effect::Locate => self.demand.send_modify(|_| {}),
            Effect::Track(is_tracking) => self
                .demand
                .send_modify(|demand| demand.is_tracking = is_tracking),
        }
    }

    fn show(&mut self, update: Update) {
        match update {
            Update::View(view) => {
                self.view.send_replace(*view);
            }
            Update::Trail(points) => {
                self.trail.send_replace(points);
            }
            Update::Maps(_) | Update::Checks(_) => {}
        }
    }
}
