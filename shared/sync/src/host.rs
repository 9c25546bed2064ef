//! What passes between the phone's logic and the host that runs it.

use std::pin::pin;
use std::time::Duration;

use futures::future::{Either, select};
use futures::{Stream, StreamExt};
use stopa_domain::{Metres, Position, Timestamp};
use stopa_protocol::{Push, PushTarget, TrailPoint};

use crate::atlas::MapCommand;
use crate::{Command, Phone, Row, Update};

/// How long [`run`] waits for an input before it gives the phone an [`Input::Tick`].
const TICK_INTERVAL: Duration = Duration::from_secs(1);

/// Everything that a host's store holds.
#[derive(Debug, Clone, Default, PartialEq, serde::Deserialize)]
pub struct Stored {
    /// The phone's state as JSON, or `None` before the first save.
    pub state: Option<String>,
    pub outbox: Vec<Row>,
    pub trail: Vec<TrailPoint>,
}

impl Stored {
    /// Parses the JSON of each stored row, and also returns how many rows of the outbox are
    /// unreadable.
    ///
    /// Those rows stay in the store for a version that can read them, and stop nothing.
    pub fn read(state: Option<String>, outbox: &[String], trail: &[String]) -> (Self, usize) {
        let rows: Vec<Row> = outbox
            .iter()
            .filter_map(|json| serde_json::from_str(json).ok())
            .collect();
        let unreadable = outbox.len() - rows.len();
        let trail = trail
            .iter()
            .filter_map(|json| serde_json::from_str(json).ok())
            .collect();
        let stored = Self {
            state,
            outbox: rows,
            trail,
        };
        (stored, unreadable)
    }
}

/// What the host must write to its store: all of it or nothing, in the order of the fields.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize)]
pub struct Change {
    /// The phone's whole state as JSON.
    pub state: String,
    /// The rows to add to the outbox.
    pub added: Vec<Row>,
    /// The numbers of the rows to remove from the outbox.
    pub removed: Vec<i64>,
    /// Whether to delete the stored trail.
    pub forget_trail: bool,
    /// The points to append to the trail.
    pub trail: Vec<TrailPoint>,
}

/// I/O that the phone asks its host to do.
#[derive(Debug, Clone, PartialEq)]
pub enum Effect {
    /// Posts `body` as JSON, and answers with an [`Input::Response`] that has the same `id`.
    Post {
        id: u64,
        url: String,
        token: Option<String>,
        body: String,
    },
    /// Drops any WebSocket, opens one to `url`, and sends `hello`. Its inputs carry `link`.
    Connect {
        link: u64,
        url: String,
        hello: String,
    },
    /// Trusts, from now on, the certificate whose SHA-256 is `pin` for the host of `server`.
    Pin { server: String, pin: String },
    /// Sends this text on the WebSocket.
    Send(String),
    /// Drops the WebSocket.
    Disconnect,
    /// Asks the GPS receiver for one fix.
    Locate,
    /// Starts or stops a steady stream of fixes.
    Track(bool),
    /// Hands this command to the [`crate::atlas::Atlas`].
    Maps(MapCommand),
}

/// The server's answer to an [`Effect::Post`].
#[derive(Debug, Clone, PartialEq)]
pub struct Response {
    pub status: u16,
    pub body: String,
}

/// Something that has happened, to which the phone reacts.
#[derive(Debug, Clone, PartialEq)]
pub enum Input {
    Command(Command),
    /// The GPS receiver has found a position.
    Fix {
        position: Position,
        accuracy: Option<Metres>,
    },
    /// The GPS receiver is off, or may not be used.
    NoFix,
    /// The system has received a push.
    Push(Push),
    /// Says where pushes reach this phone, and the language for their texts.
    PushTarget {
        target: PushTarget,
        language: String,
    },
    /// The [`Effect::Post`] with this `id` has ended. `response` is `None` if no answer came.
    Response {
        id: u64,
        response: Option<Response>,
    },
    /// Text has arrived on the WebSocket `link`.
    Frame {
        link: u64,
        text: String,
    },
    /// The WebSocket `link` has closed, or could not be opened.
    Closed {
        link: u64,
    },
    /// Time has passed.
    Tick,
}

/// The platform that runs a [`Phone`]: the native client, or a browser.
pub trait Host {
    /// Returns the time by the device's clock.
    fn now(&self) -> Timestamp;
    fn sleep(&self, duration: Duration) -> impl Future<Output = ()>;
    /// Writes `change` to the store. The error is shown to the user.
    fn save(&mut self, change: &Change) -> impl Future<Output = Result<(), String>>;
    /// Starts the effect, and does not wait for it.
    fn perform(&mut self, effect: Effect);
    /// Passes an update to the screens.
    fn show(&mut self, update: Update);
}

/// Runs `phone` on `host` until `inputs` ends.
///
/// Nothing is sent or shown before the store has had its chance to keep it.
pub async fn run(
    mut phone: Phone,
    mut host: impl Host,
    mut inputs: impl Stream<Item = Input> + Unpin,
) {
    let mut input = Input::Tick;
    loop {
        let effects = phone.handle(input, host.now());
        if let Some(change) = phone.unsaved() {
            let outcome = host.save(&change).await;
            phone.saved(outcome);
        }
        for effect in effects {
            host.perform(effect);
        }
        for update in phone.updates(host.now()) {
            host.show(update);
        }

        input = match select(inputs.next(), pin!(host.sleep(TICK_INTERVAL))).await {
            Either::Left((Some(input), _)) => input,
            Either::Left((None, _)) => return,
            Either::Right(_) => Input::Tick,
        };
    }
}
