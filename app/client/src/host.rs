//! Carries out what the sync logic asks for.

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

/// What the phone wants of its receiver. Each announcement, even of the same value, also asks for one fix now.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Demand {
    /// Keep fixes coming, about one a second.
    pub is_tracking: bool,
}

/// Ends its task when dropped.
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

/// What the phone takes the time to be.
pub type Clock = Arc<dyn Fn() -> Timestamp + Send + Sync>;

pub struct NativeHost {
    pub clock: Clock,
    pub db: Db,
    pub network: Network,
    pub inputs: UnboundedSender<Input>,
    pub view: watch::Sender<View>,
    pub trail: watch::Sender<Vec<TrailPoint>>,
    pub demand: watch::Sender<Demand>,
    pub maps: UnboundedSender<MapCommand>,
    pub socket: Option<(UnboundedSender<String>, Task)>,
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
        // This fails only once the phone has stopped.
        let give = move |input| drop(inputs.unbounded_send(input));
        match effect {
            Effect::Post {
                id,
                url,
                token,
                body,
            } => drop(tokio::spawn(async move {
                give(Input::Response {
                    id,
                    response: network.post(&url, token.as_deref(), body).await.ok(),
                });
            })),
            Effect::Connect { link, url, hello } => {
                let (sender, outgoing) = unbounded();
                let task = Task::spawn(async move {
                    network
                        .socket(&url, outgoing, |text| give(Input::Frame { link, text }))
                        .await
                        .ok();
                    give(Input::Closed { link });
                });
                self.socket = Some((sender, task));
                self.perform(Effect::Send(hello));
            }
            Effect::Send(text) => drop(
                self.socket
                    .as_ref()
                    .map(|(sender, _)| sender.unbounded_send(text)),
            ),
            Effect::Pin { server, pin } => self.network.pins.add(&server, pin),
            Effect::Disconnect => self.socket = None,
            Effect::Maps(command) => drop(self.maps.unbounded_send(command)),
            Effect::Locate => self.demand.send_modify(|_| {}),
            Effect::Track(is_tracking) => self
                .demand
                .send_modify(|demand| demand.is_tracking = is_tracking),
        }
    }

    fn show(&mut self, update: Update) {
        match update {
            Update::View(view) => drop(self.view.send_replace(*view)),
            Update::Trail(points) => drop(self.trail.send_replace(points)),
            Update::Maps(_) | Update::Checks(_) => {}
        }
    }
}
