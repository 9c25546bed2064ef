//! One connection's view of the event log: small frames, the urgent ones first, and a cursor that
//! keeps the progress.
//!
//! A [`Feed`] fills its queue from the database when it opens and whenever its rights change. In
//! between, the hub brings it new events.

pub mod positions;
pub mod progress;
pub mod queue;
mod reload;
pub mod snapshot;

use std::borrow::Cow;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use stopa_domain::Timestamp;
use stopa_protocol::{
    Account, Batch, Cursor, ErrorCode, Event, FIRST_VERSION, RegionInfo, ServerMessage,
};
use tokio::time::{Instant, sleep_until};

use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{events, trail_events};
use crate::base::error::{Error, Result, refused};
use crate::base::events::{Entry, Kind, Listener};
use crate::sync::feed::positions::Positions;
use crate::sync::feed::progress::FeedProgress;
use crate::sync::feed::queue::SendQueue;
use crate::sync::{SyncState, records};

/// How often a phone's signs of life are stored as contact. Storing each would keep the database
/// busy.
const CONTACT_INTERVAL: Duration = Duration::from_secs(60);
/// The usual size of a full frame to a phone. At 30 kbit/s it takes 1.6 s.
const PHONE_FRAME_BYTES: usize = 6000;
/// The usual size of a full frame to a console.
const CONSOLE_FRAME_BYTES: usize = 24_000;
/// How many missed trail points are read for one frame.
const TRAIL_POINTS_PER_FRAME: i64 = 100;
/// The size of the queue beyond which pieces of trails are dropped from it. They are read again
/// when the link has room.
const MAX_QUEUED_BYTES: usize = 2_000_000;

/// What a client says in its hello.
pub struct Hello {
    pub token: String,
    pub cursor: Option<Cursor>,
    pub protocol: u32,
}

/// The kind of frame that a feed owes its client after it has opened, or has begun a snapshot.
#[derive(Clone, Copy, PartialEq)]
enum FirstFrame {
    /// The frame goes on from the client's cursor.
    Resumed,
    /// The frame begins a snapshot.
    Snapshot,
}

/// What a welcome has told of that can change while a client is connected.
#[derive(PartialEq)]
struct Welcomed {
    account: Account,
    regions: Arc<Vec<RegionInfo>>,
    certified_until: Option<Timestamp>,
}

/// The events that one connection has been sent, and those that it has yet to be.
pub struct Feed {
    state: SyncState,
    address: IpAddr,
    token: String,
    protocol: u32,
    listener: Listener,
    /// What the client has been sent, as of the last frame. If it brought no cursor, this is `None`
    /// until a snapshot begins.
    progress: Option<FeedProgress>,
    /// All events up to this number have been queued.
    queued_to: i64,
    /// All trail points up to this number have been queued. They may be read ahead of the events.
    trails_queued_to: i64,
    queue: SendQueue,
    /// The teammates' positions. Only a phone has them.
    positions: Option<Positions>,
    last_welcomed: Option<Welcomed>,
    /// A welcome that has yet to be sent.
    welcome: Option<ServerMessage>,
    /// The frame that is owed even if it is empty, until it has been sent.
    first_frame: Option<FirstFrame>,
    /// Whether any cursor on this connection has shown a snapshot to be under way.
    has_sent_history: bool,
    /// Whether the last frame went out although the link was full.
    has_overfilled: bool,
    /// The caller, if the client is a phone.
    phone: Option<Caller>,
    contact_noted_at: Timestamp,
}

impl Feed {
    /// Checks the hello's token, and queues all that the client lacks.
    pub async fn open(state: SyncState, address: IpAddr, hello: Hello) -> Result<Self> {
        let mut feed = Self {
            listener: state.base.db.hub.listener(),
            state,
            address,
            token: hello.token,
            protocol: hello.protocol,
            progress: hello.cursor.as_ref().map(FeedProgress::from_cursor),
            queued_to: 0,
            trails_queued_to: 0,
            queue: SendQueue::default(),
            positions: None,
            last_welcomed: None,
            welcome: None,
            first_frame: Some(FirstFrame::Resumed),
            has_sent_history: false,
            has_overfilled: false,
            phone: None,
            contact_noted_at: Timestamp(0),
        };
        feed.reload().await?;
        Ok(feed)
    }

    /// Returns the usual size of a full frame to this client.
    pub fn frame_bytes(&self) -> usize {
        if self.phone.is_some() {
            PHONE_FRAME_BYTES
        } else {
            CONSOLE_FRAME_BYTES
        }
    }

    /// Returns whether something must go out even on a full link. Calls may do that only once,
    /// since each edit of a search sends them again, and an alarm would wait behind all the copies.
    fn has_urgent_frame(&self) -> bool {
        if self.has_overfilled {
            self.queue.has_alarm()
        } else {
            self.queue.has_urgent()
        }
    }

    /// Returns whether the client's trail points lag behind, and are being read from the database.
    fn is_behind_on_trails(&self) -> bool {
        self.progress
            .as_ref()
            .is_some_and(|sent| sent.trails.is_some())
    }

    /// Returns once there may be a frame to send. Without `has_room`, only what is urgent counts.
    pub async fn wait_for_frame(&self, has_room: bool) {
        let is_behind = !self.queue.is_empty() || self.is_behind_on_trails();
        if self.welcome.is_some()
            || self.first_frame.is_some()
            || self.has_urgent_frame()
            || (has_room && is_behind)
        {
            return;
        }

        let positions_due = self
            .positions
            .as_ref()
            .map_or_else(Instant::now, |positions| positions.due);
        let has_positions = has_room && self.positions.as_ref().is_some_and(Positions::has_unsent);
        tokio::select! {
            () = self.listener.wait_for_events(positions_due) => {}
            () = sleep_until(positions_due), if has_positions => {}
        }
    }

    /// Returns the next message as JSON, if there is one to send now. `has_room` says whether the
    /// link has room for it.
    pub async fn next_frame(&mut self, has_room: bool) -> Result<Option<String>> {
        // New events must not take the place of what the first frame of a snapshot has to hold.
        if self.first_frame.is_none() {
            self.queue_new_events().await?;
        }
        if let Some(welcome) = self.welcome.take() {
            return Ok(Some(serde_json::to_string(&welcome)?));
        }
        if !has_room && !self.has_urgent_frame() && self.first_frame.is_none() {
            return Ok(None);
        }

        self.has_overfilled = !has_room;
        let mut taken = self.queue.take(self.frame_bytes());
        if taken.entries.is_empty() {
            taken.entries = self.missed_trails().await?;
        }
        let positions = match &mut self.positions {
            Some(teams) if has_room && self.queue.is_empty() => {
                teams.take(self.protocol, Instant::now())
            }
            _ => Vec::new(),
        };
        let Some(progress) = &mut self.progress else {
            return Ok(None);
        };
        let before = progress.clone();
        progress.seq = self
            .queue
            .oldest()
            .map_or(self.queued_to, |oldest| oldest - 1)
            .max(progress.seq);
        if self.queue.has_history() {
            progress.history = taken.last_key.or(progress.history.take());
        } else if progress.history.is_some() {
            progress.history = self
                .positions
                .as_ref()
                .and_then(Positions::introduced_up_to);
        }
        self.has_sent_history |= progress.history.is_some();

        let has_events = !taken.entries.is_empty() || !positions.is_empty();
        if !has_events && self.first_frame.is_none() && progress.history == before.history {
            return Ok(None);
        }
        let cursor = serde_json::to_string(&progress.cursor())?;
        let is_snapshot = self.first_frame.take() == Some(FirstFrame::Snapshot);
        let events = self.joined_json(&taken.entries, positions)?;
        // This is a `ServerMessage::Events`, made without parsing each event for each phone.
        Ok(Some(format!(
            r#"{{"type":"events","cursor":{cursor},"snapshot":{is_snapshot},"events":[{events}]}}"#
        )))
    }

    /// Returns a frame's events as JSON in the client's protocol, with commas between.
    fn joined_json(&self, entries: &[Arc<Entry>], positions: Vec<Event>) -> Result<String> {
        let mut events: Vec<_> = entries
            .iter()
            .filter_map(|entry| self.json_of(entry))
            .collect();
        for event in positions {
            let event = if self.protocol == FIRST_VERSION {
                event.for_first_version()
            } else {
                Some(event)
            };
            if let Some(event) = event {
                events.push(Cow::Owned(serde_json::to_string(&event)?));
            }
        }
        Ok(events.join(","))
    }

    /// Returns an entry's JSON in the client's protocol, or `None` if that has no form for it.
    fn json_of<'a>(&self, entry: &'a Entry) -> Option<Cow<'a, str>> {
        let json = entry.json(self.protocol)?;
        // While its cursor has notes, the first release of the app cannot tell that a status is
        // older than its own last change. It disregards the echo of that change, which would put it
        // right, unless the echo names no device.
        if matches!(entry.kind, Kind::OwnStatus)
            && self.protocol == FIRST_VERSION
            && self.has_sent_history
            && entry.seq > 0
            && let Ok(Event::OwnStatus { status, until, .. }) = serde_json::from_str(json)
        {
            let anonymous = Event::OwnStatus {
                status,
                until,
                set_by: None,
            };
            return serde_json::to_string(&anonymous).ok().map(Cow::Owned);
        }
        Some(json.into())
    }

    /// Queues what the hub has brought, or reloads if that changes what the client may see.
    async fn queue_new_events(&mut self) -> Result<()> {
        let mut entries = self.listener.take();
        entries.retain(|entry| entry.seq > self.queued_to);
        if entries
            .iter()
            .any(|entry| matches!(entry.kind, Kind::Access | Kind::Joined))
        {
            return self.reload().await;
        }

        for entry in entries {
            self.queued_to = entry.seq;
            self.enqueue(entry);
        }
        if self.queue.bytes() > MAX_QUEUED_BYTES
            && self.wants_trails()
            && let Some(progress) = &mut self.progress
            && progress.trails.is_none()
        {
            progress.trails = Some(progress.seq);
            self.queue
                .discard(|entry| matches!(entry.kind, Kind::Trail));
        }
        Ok(())
    }

    /// Queues one new event. A teammate's position waits for its turn instead, and a piece of a
    /// trail is skipped if it is read from the database.
    fn enqueue(&mut self, entry: Arc<Entry>) {
        let is_reading_trails = self.is_behind_on_trails();
        match (&entry.kind, &mut self.positions) {
            (Kind::Trail, _) if is_reading_trails || entry.seq <= self.trails_queued_to => return,
            (Kind::Position(team), Some(positions)) => return positions.note_moved(team),
            (Kind::Teammate(team), Some(positions)) => positions.note_sent(team),
            _ => {}
        }
        self.queue.push(entry);
    }

    /// Returns whether the client is a console of protocol 1, which gets trail points as events.
    fn wants_trails(&self) -> bool {
        self.protocol == FIRST_VERSION && self.phone.is_none()
    }

    /// Reads the next trail points that a console of protocol 1 has missed.
    async fn missed_trails(&mut self) -> Result<Vec<Arc<Entry>>> {
        let Some(progress) = &mut self.progress else {
            return Ok(Vec::new());
        };
        let Some(after) = progress.trails else {
            return Ok(Vec::new());
        };
        let conn = &mut *self.state.base.db.read().await?;
        let end = events::end(conn).await?.seq;
        let pieces = trail_events::between(conn, after, end, TRAIL_POINTS_PER_FRAME).await?;
        progress.trails = pieces.last().map(|last| last.seq);
        self.trails_queued_to = progress.trails.unwrap_or(end);
        Ok(pieces.into_iter().map(Arc::new).collect())
    }

    /// Fails if the database is out of reach, and reloads if the regions have changed. Otherwise it
    /// asks the database nothing, or thousands of phones would keep that busy.
    pub async fn before_heartbeat(&mut self) -> Result<()> {
        if !self.state.base.db.is_reachable() {
            return Err(refused(
                ErrorCode::Unavailable,
                "the server cannot reach its database",
            ));
        }
        let regions = self.state.maps.regions.infos().await?;
        if self
            .last_welcomed
            .as_ref()
            .is_some_and(|known| Arc::ptr_eq(&known.regions, &regions))
        {
            return Ok(());
        }
        self.reload().await
    }

    /// Notes that the client has said something. A phone's contact is stored now and then, as an
    /// empty batch.
    pub fn note_heard(&mut self) {
        let Some(caller) = &self.phone else {
            return;
        };
        if now().since(self.contact_noted_at) < CONTACT_INTERVAL {
            return;
        }
        self.contact_noted_at = now();

        let state = self.state.clone();
        let caller = caller.clone();
        // In a task of its own, so that a database that is busy or full does not keep a page from
        // the phone.
        tokio::spawn(async move {
            let empty = Batch {
                sent_at: now(),
                records: Vec::new(),
            };
            records::take(&state, &caller, empty, None)
                .await
                .map_err(Error::into_problem)
        });
    }
}
