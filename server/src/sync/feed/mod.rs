//! One connection's view of the event log: small frames, the urgent ones first, and a cursor that keeps the progress.

pub mod positions;
pub mod progress;
pub mod queue;
pub mod snapshot;

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use stopa_domain::{Deed, Matter, Participant, Role, Timestamp};
use stopa_protocol::{
    Account, Batch, Cursor, ErrorCode, Event, FIRST_VERSION, MOST_PLAIN_MESSAGES, RegionInfo,
    ServerMessage, TriageKit,
};
use tokio::time::{Instant, sleep_until};

use crate::accounts;
use crate::accounts::audit;
use crate::accounts::sessions::{Caller, authenticate};
use crate::base::clock::now;
use crate::base::db::{Conn, events, trail_events};
use crate::base::error::{Error, Result, refused};
use crate::base::events::{Audience, Entry, Kind, Listener};
use crate::callout::statuses;
use crate::searches::db::pages;
use crate::sync::feed::positions::Positions;
use crate::sync::feed::progress::Progress;
use crate::sync::feed::queue::Queue;
use crate::sync::{SyncState, records};

/// A heartbeat is noted as contact this often; noting each would keep the database busy.
const CONTACT_RESOLUTION: Duration = Duration::from_secs(60);
/// At 30 kbit/s this takes 1.6 s.
const PHONE_FRAME_BYTES: usize = 6000;
const CONSOLE_FRAME_BYTES: usize = 24_000;
const TRAIL_POINTS_A_FRAME: i64 = 100;
/// Beyond this, pieces of trails are dropped from the queue, and read again when the link has room.
const MOST_QUEUED_BYTES: usize = 2_000_000;

/// What a client says in its hello.
pub struct Hello {
    pub token: String,
    pub cursor: Option<Cursor>,
    pub protocol: u32,
}

/// Who is at the other end, and what they may see.
struct Rights {
    caller: Caller,
    audiences: Vec<Audience>,
    /// Where the log ended. The rights are no older than any event up to there.
    end: Cursor,
    have_changed: bool,
}

pub struct Feed {
    state: SyncState,
    address: IpAddr,
    token: String,
    protocol: u32,
    listener: Listener,
    /// As of the last frame. None until there has been a snapshot.
    progress: Option<Progress>,
    /// All events up to this number have been queued.
    queued_to: i64,
    /// The same for trail points, which may be read ahead of the events.
    trails_queued_to: i64,
    queue: Queue,
    /// Set for a phone.
    positions: Option<Positions>,
    welcomed: Option<(Account, Arc<Vec<RegionInfo>>)>,
    welcome: Option<ServerMessage>,
    /// Set while a frame is owed even if it is empty, with whether it begins a snapshot.
    first_frame: Option<bool>,
    has_sent_history: bool,
    /// The last frame went out although the link was full.
    has_overfilled: bool,
    phone: Option<Caller>,
    contact_noted: Timestamp,
}

impl Feed {
    pub async fn open(state: SyncState, address: IpAddr, hello: Hello) -> Result<Self> {
        let mut feed = Self {
            listener: state.base.db.hub.listener(),
            state,
            address,
            token: hello.token,
            protocol: hello.protocol,
            progress: hello.cursor.as_ref().map(Progress::read),
            queued_to: 0,
            trails_queued_to: 0,
            queue: Queue::default(),
            positions: None,
            welcomed: None,
            welcome: None,
            first_frame: Some(false),
            has_sent_history: false,
            has_overfilled: false,
            phone: None,
            contact_noted: Timestamp(0),
        };
        feed.reload().await?;
        Ok(feed)
    }

    pub fn frame_bytes(&self) -> usize {
        if self.phone.is_some() {
            PHONE_FRAME_BYTES
        } else {
            CONSOLE_FRAME_BYTES
        }
    }

    /// Whether something must go out even on a full link. Calls may do that only once, since each edit of a search
    /// sends them again, and an alarm would wait behind all the copies.
    fn cannot_wait(&self) -> bool {
        if self.has_overfilled {
            self.queue.has_alarm()
        } else {
            self.queue.has_urgent()
        }
    }

    /// Returns once there may be a frame to send. Without `has_room`, only what is urgent counts.
    pub async fn woken(&self, has_room: bool) {
        let is_behind = !self.queue.is_empty()
            || self
                .progress
                .as_ref()
                .is_some_and(|sent| sent.trails.is_some());
        if self.welcome.is_some()
            || self.first_frame.is_some()
            || self.cannot_wait()
            || (has_room && is_behind)
        {
            return;
        }
        let positions_due = self
            .positions
            .as_ref()
            .map_or_else(Instant::now, |positions| positions.due);
        let has_positions = has_room && self.positions.as_ref().is_some_and(Positions::is_waiting);
        tokio::select! {
            () = self.listener.woken(positions_due) => {}
            () = sleep_until(positions_due), if has_positions => {}
        }
    }

    /// The next message, as JSON.
    pub async fn next_frame(&mut self, has_room: bool) -> Result<Option<String>> {
        // News must not take the place of what the first frame of a snapshot has to hold.
        if self.first_frame.is_none() {
            self.take_news().await?;
        }
        if let Some(welcome) = self.welcome.take() {
            return Ok(Some(serde_json::to_string(&welcome)?));
        }
        if !has_room && !self.cannot_wait() && self.first_frame.is_none() {
            return Ok(None);
        }
        self.has_overfilled = !has_room;
        let mut taken = self.queue.take(self.frame_bytes());
        if taken.entries.is_empty() {
            taken.entries = self.missed_trails().await?;
        }
        let has_room_for_positions = has_room && self.queue.is_empty();
        let positions = self.positions.as_mut().filter(|_| has_room_for_positions);
        let positions = positions
            .map(|teams| teams.take(self.protocol, Instant::now()))
            .unwrap_or_default();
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
        let is_snapshot = self.first_frame.take().unwrap_or_default();
        let mut events: Vec<_> = taken
            .entries
            .iter()
            .filter_map(|entry| self.json_of(entry))
            .collect();
        for event in positions {
            let event = if self.protocol == FIRST_VERSION {
                event.for_first_version()
            } else {
                Some(event)
            };
            events.extend(
                event
                    .as_ref()
                    .map(serde_json::to_string)
                    .transpose()?
                    .map(Into::into),
            );
        }
        // A `ServerMessage::Events`, without parsing each event for each phone.
        let events = events.join(",");
        Ok(Some(format!(
            r#"{{"type":"events","cursor":{cursor},"snapshot":{is_snapshot},"events":[{events}]}}"#
        )))
    }

    fn json_of<'a>(&self, entry: &'a Entry) -> Option<std::borrow::Cow<'a, str>> {
        let json = entry.json(self.protocol)?;
        // While its cursor has notes, the first app cannot tell that a status is older than its own last change. It
        // disregards the echo of that change, which would put it right, unless the echo names no device.
        if matches!(entry.kind, Kind::OwnStatus)
            && self.protocol == FIRST_VERSION
            && self.has_sent_history
            && entry.seq > 0
            && let Ok(Event::OwnStatus { status, until, .. }) = serde_json::from_str(json)
        {
            return serde_json::to_string(&Event::OwnStatus {
                status,
                until,
                set_by: None,
            })
            .ok()
            .map(Into::into);
        }
        Some(json.into())
    }

    /// Queues what the hub has brought.
    async fn take_news(&mut self) -> Result<()> {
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
        if self.queue.bytes() > MOST_QUEUED_BYTES
            && self.wants_trails()
            && let Some(progress) = self.progress.as_mut().filter(|sent| sent.trails.is_none())
        {
            progress.trails = Some(progress.seq);
            self.queue
                .discard(|entry| matches!(entry.kind, Kind::Trail));
        }
        Ok(())
    }

    fn enqueue(&mut self, entry: Arc<Entry>) {
        let is_reading_trails = self
            .progress
            .as_ref()
            .is_some_and(|sent| sent.trails.is_some());
        match (&entry.kind, &mut self.positions) {
            (Kind::Trail, _) if is_reading_trails || entry.seq <= self.trails_queued_to => return,
            (Kind::Position(team), Some(positions)) => return positions.note_moved(team),
            (Kind::Teammate(team), Some(positions)) => positions.note_sent(team),
            _ => {}
        }
        self.queue.push(entry);
    }

    fn wants_trails(&self) -> bool {
        self.protocol == FIRST_VERSION && self.phone.is_none()
    }

    /// The next trail points that a console of protocol 1 has slept through.
    async fn missed_trails(&mut self) -> Result<Vec<Arc<Entry>>> {
        let Some(progress) = &mut self.progress else {
            return Ok(Vec::new());
        };
        let Some(after) = progress.trails else {
            return Ok(Vec::new());
        };
        let conn = &mut *self.state.base.db.read().await?;
        let end = events::end(conn).await?.seq;
        let pieces = trail_events::between(conn, after, end, TRAIL_POINTS_A_FRAME).await?;
        progress.trails = pieces.last().map(|last| last.seq);
        self.trails_queued_to = progress.trails.unwrap_or(end);
        Ok(pieces.into_iter().map(Arc::new).collect())
    }

    /// Checks the token, the role and the searches, and listens to what they allow.
    async fn check_rights(&mut self) -> Result<Rights> {
        let conn = &mut *self.state.base.db.read_urgent().await?;
        let mut have_changed = false;
        loop {
            let end = events::end(conn).await?;
            let caller = authenticate(conn, &self.token).await?;
            let audiences = audiences(conn, &caller).await?;
            let has_trails =
                self.protocol == FIRST_VERSION && audiences.contains(&Audience::Commanders);
            let unstored = has_trails.then_some(Audience::Trails);
            if !self
                .listener
                .listen_to(audiences.iter().copied().chain(unstored).collect())
            {
                return Ok(Rights {
                    caller,
                    audiences,
                    end,
                    have_changed,
                });
            }
            // An event may have been missed before the change, so look again.
            have_changed = true;
        }
    }

    /// Fills the queue anew from the database, with all that the client has not been sent and may now see.
    async fn reload(&mut self) -> Result<()> {
        let regions = self.state.maps.regions.infos().await?;
        let Rights {
            caller,
            audiences,
            end,
            have_changed,
        } = self.check_rights().await?;
        let is_phone = caller.session.device.is_some();
        let is_commander = audiences.contains(&Audience::Commanders);
        self.phone = is_phone.then(|| caller.clone());
        let mut reader = self.state.base.db.read().await?;
        let conn = &mut *reader;

        // A console with another role must drop what the old one showed.
        let has_new_role = have_changed && !is_phone && self.welcomed.is_some();
        let mut resumed = self
            .progress
            .take()
            .filter(|_| !has_new_role && self.first_frame != Some(true));
        if let Some(sent) = &resumed
            && !events::can_resume(conn, &end, &sent.log, sent.seq).await?
        {
            resumed = None;
        }
        self.greet(conn, &caller, regions).await?;
        let is_snapshot = resumed.is_none();
        let fresh = || Progress {
            log: String::new(),
            seq: end.seq,
            history: Some(String::new()),
            trails: None,
        };
        let mut progress = Progress {
            log: end.log.clone(),
            ..resumed.unwrap_or_else(fresh)
        };
        let mut missed = missed_events(conn, &audiences, progress.seq, end.seq).await?;
        if is_snapshot {
            self.first_frame = Some(true);
        } else if is_phone
            && missed
                .iter()
                .any(|entry| matches!(entry.kind, Kind::Joined))
        {
            progress.history = Some(String::new());
        }
        let has_missed_trails = is_commander && self.wants_trails() && !is_snapshot;
        progress.trails = has_missed_trails.then(|| progress.trails.unwrap_or(progress.seq));

        let mut current = match &progress.history {
            Some(_) if is_phone => {
                snapshot::of_phone(&self.state.features, conn, &caller.account).await?
            }
            Some(_) if is_commander => {
                snapshot::of_console(&self.state.features, conn, &caller.account, self.protocol)
                    .await?
            }
            _ => Vec::new(),
        };
        // Otherwise the log has any change of status, with a number that the phone can judge it by.
        current.retain(|event| is_snapshot || !matches!(event, Event::OwnStatus { .. }));
        self.queue = Queue::new(snapshot::ordered(
            current,
            self.protocol,
            progress.history.as_deref().unwrap_or_default(),
        ));
        let mut teammates = Vec::new();
        for audience in &audiences {
            if let Audience::Teams(search) = *audience {
                teammates.extend(statuses::teammates(conn, search).await?);
            }
        }
        drop(reader);

        missed
            .retain(|entry| !matches!(entry.kind, Kind::Access | Kind::Joined | Kind::Position(_)));
        missed
            .into_iter()
            .for_each(|entry| self.queue.push(Arc::new(entry)));
        self.positions = is_phone
            .then(|| Positions::new(caller.account.id, teammates, progress.history.as_deref()));
        self.queued_to = end.seq;
        self.progress = Some(progress);
        if is_commander {
            self.note_in_audit(caller.account);
        }
        Ok(())
    }

    /// Apart, so that a busy database does not keep an SOS from the console.
    fn note_in_audit(&self, account: Account) {
        let state = self.state.clone();
        let address = self.address;
        tokio::spawn(async move {
            audit::note(
                &state.accounts,
                &account,
                address,
                (Deed::Saw, Matter::Console),
                "GET /events",
            )
            .await
        });
    }

    /// Readies a welcome, unless the last one still holds.
    async fn greet(
        &mut self,
        conn: &mut Conn,
        caller: &Caller,
        regions: Arc<Vec<RegionInfo>>,
    ) -> Result<()> {
        let greeting = Some((caller.account.clone(), regions.clone()));
        if std::mem::replace(&mut self.welcomed, greeting.clone()) == greeting {
            return Ok(());
        }
        let series = accounts::db::sessions::card_series(conn, caller.session.id)
            .await?
            .filter(|_| self.phone.is_some());
        self.welcome = Some(ServerMessage::Welcome {
            account: caller.account.clone(),
            regions: regions.to_vec(),
            now: now(),
            web_push_key: self.state.delivery.senders.web_push.public_key.clone(),
            aerial: self
                .state
                .base
                .config
                .tile_sources
                .iter()
                .find(|source| source.aerial)
                .cloned(),
            triage: series.map(|(series, issued)| TriageKit {
                series,
                issued,
                breathing: self.state.base.config.triage,
            }),
        });
        Ok(())
    }

    /// Call it before each heartbeat. It asks the database nothing, or thousands of phones would keep that busy.
    pub async fn at_heartbeat(&mut self) -> Result<()> {
        if !self.state.base.db.is_reachable() {
            return Err(refused(
                ErrorCode::Unavailable,
                "the server cannot reach its database",
            ));
        }
        let regions = self.state.maps.regions.infos().await?;
        if self
            .welcomed
            .as_ref()
            .is_some_and(|(_, known)| Arc::ptr_eq(known, &regions))
        {
            return Ok(());
        }
        self.reload().await
    }

    /// The client has said something.
    pub fn heard(&mut self) {
        if let Some(caller) = self
            .phone
            .clone()
            .filter(|_| now().since(self.contact_noted) >= CONTACT_RESOLUTION)
        {
            self.contact_noted = now();
            // Apart, so that a database that is busy or full does not keep a page from the phone.
            let state = self.state.clone();
            let noting = async move {
                records::take(
                    &state,
                    &caller,
                    Batch {
                        sent_at: now(),
                        records: Vec::new(),
                    },
                )
                .await
            };
            tokio::spawn(async { noting.await.map_err(Error::into_problem) });
        }
    }
}

async fn audiences(conn: &mut Conn, caller: &Caller) -> Result<Vec<Audience>> {
    let user = caller.account.id;
    let mut audiences = vec![Audience::Access(user)];
    if caller.session.device.is_some() {
        let joined = pages::of_user(conn, user, None)
            .await?
            .into_iter()
            .filter(|page| page.state.has_joined());
        audiences.extend(joined.map(|page| Audience::Teams(page.search)));
        audiences.push(Audience::User(user));
    } else if caller
        .clone()
        .require(Role::InformationCentre)?
        .holds(Role::Commander)
    {
        audiences.push(Audience::Commanders);
    } else {
        // Medics and the information centre hear nothing of searches. They ask for their incident.
        return Ok(audiences);
    }
    if caller.account.kind == Participant::Member {
        audiences.extend([Audience::Unit, Audience::Person(user)]);
    }
    Ok(audiences)
}

/// In the log's order, without the oldest of a search's chat if that is more than a phone keeps.
async fn missed_events(
    conn: &mut Conn,
    audiences: &[Audience],
    after: i64,
    end: i64,
) -> Result<Vec<Entry>> {
    let mut missed = Vec::new();
    for &audience in audiences.iter().filter(|_| after < end) {
        let mut entries = events::between(conn, audience, after, end).await?;
        if matches!(audience, Audience::Teams(_)) {
            entries.sort_by_key(|entry| std::cmp::Reverse(entry.seq));
            let mut chat = 0;
            entries.retain(|entry| {
                let is_chat = matches!(entry.kind, Kind::Chat);
                chat += usize::from(is_chat);
                !is_chat || chat <= MOST_PLAIN_MESSAGES
            });
        }
        missed.extend(entries);
    }
    missed.sort_by_key(|entry| entry.seq);
    Ok(missed)
}
