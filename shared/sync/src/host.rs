//! What passes between the phone's logic and whatever runs it.

use std::pin::pin;
use std::time::Duration;

use futures::future::{Either, select};
use futures::{Stream, StreamExt};
use stopa_domain::{Metres, Position, Timestamp};
use stopa_protocol::{Push, PushTarget, TrailPoint};

use crate::atlas::MapCommand;
use crate::{Command, Phone, Row, Update};

const TICK: Duration = Duration::from_secs(1);

/// All that a store holds.
#[derive(Debug, Clone, Default, PartialEq, serde::Deserialize)]
pub struct Stored {
    pub state: Option<String>,
    pub outbox: Vec<Row>,
    pub trail: Vec<TrailPoint>,
}

impl Stored {
    /// From each row's JSON, with the count of the outbox's rows that cannot be read. Those stay in the store, for a
    /// version that can, and stop nothing.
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
        (
            Self {
                state,
                outbox: rows,
                trail,
            },
            unreadable,
        )
    }
}

/// To be stored whole or not at all, in the order of the fields.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize)]
pub struct Change {
    pub state: String,
    pub added: Vec<Row>,
    pub removed: Vec<i64>,
    pub forget_trail: bool,
    pub trail: Vec<TrailPoint>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Effect {
    /// POST this JSON, and give back an [`Input::Response`] with the same id.
    Post {
        id: u64,
        url: String,
        token: Option<String>,
        body: String,
    },
    /// Drop any WebSocket, open this one, and send `hello`. Its inputs carry `link`.
    Connect {
        link: u64,
        url: String,
        hello: String,
    },
    /// From now on, trust the certificate with this SHA-256 for this server's host.
    Pin {
        server: String,
        pin: String,
    },
    Send(String),
    Disconnect,
    /// Get one fix.
    Locate,
    /// Start or stop a steady stream of fixes.
    Track(bool),
    /// Hand this to the [`crate::atlas::Atlas`].
    Maps(MapCommand),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Response {
    pub status: u16,
    pub body: String,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Input {
    Command(Command),
    Fix {
        position: Position,
        accuracy: Option<Metres>,
    },
    /// The receiver is off, or may not be used.
    NoFix,
    Push(Push),
    /// Where pushes reach this phone, and the language for their texts.
    PushTarget {
        target: PushTarget,
        language: String,
    },
    /// None if no answer came.
    Response {
        id: u64,
        response: Option<Response>,
    },
    Frame {
        link: u64,
        text: String,
    },
    Closed {
        link: u64,
    },
    Tick,
}

pub trait Host {
    fn now(&self) -> Timestamp;
    fn sleep(&self, duration: Duration) -> impl Future<Output = ()>;
    fn save(&mut self, change: &Change) -> impl Future<Output = Result<(), String>>;
    /// Starts the effect, and does not wait for it.
    fn perform(&mut self, effect: Effect);
    fn show(&mut self, update: Update);
}

/// Runs until `inputs` ends. Nothing is sent or shown before the store has had its chance to keep it.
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
        effects.into_iter().for_each(|effect| host.perform(effect));
        phone
            .updates(host.now())
            .into_iter()
            .for_each(|update| host.show(update));
        input = match select(inputs.next(), pin!(host.sleep(TICK))).await {
            Either::Left((Some(input), _)) => input,
            Either::Left((None, _)) => return,
            Either::Right(_) => Input::Tick,
        };
    }
}
