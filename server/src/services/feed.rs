//! One connection's view of the event log.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use stopa_domain::{Deed, Matter, Participant, Role, Timestamp, UserId};
use stopa_protocol::{
    Account, Batch, CALLS_KEPT, Call, Cursor, ErrorCode, Event, RegionInfo, ServerMessage, TriageKit,
};

use super::accounts::{Caller, authenticate};
use super::presence::teammate;
use super::searches::{CLOSED_LISTED, find};
use super::{audit, records};
use crate::app::{App, now};
use crate::db::{Conn, assignments, casualties, deliveries, events, messages, pages, presence, searches};
use crate::error::{Error, Result, refused};
use crate::hub::{Audience, Listener};

/// Of direct messages and notices.
const MESSAGES_KEPT: Duration = Duration::from_secs(30 * 24 * 3600);
/// A heartbeat is noted as contact this often; noting each would keep the database busy.
const CONTACT_RESOLUTION: Duration = Duration::from_secs(60);

pub struct Feed {
    app: App,
    token: String,
    cursor: Option<Cursor>,
    listener: Listener,
    welcomed: Option<(Account, Arc<Vec<RegionInfo>>)>,
    address: IpAddr,
    /// Set for a phone.
    phone: Option<Caller>,
    contact_noted: Timestamp,
}

impl Feed {
    pub fn new(app: App, address: IpAddr, token: String, cursor: Option<Cursor>) -> Self {
        Self {
            listener: app.db.hub.listener(),
            app,
            token,
            cursor,
            welcomed: None,
            address,
            phone: None,
            contact_noted: Timestamp(0),
        }
    }

    pub async fn woken(&self) {
        self.listener.woken().await;
    }

    /// What the hub has brought, as JSON messages.
    pub async fn news(&mut self) -> Result<Vec<String>> {
        let mut entries = self.listener.take();
        entries.retain(|entry| self.cursor.as_ref().is_none_or(|read| read.seq < entry.seq));
        let Some(last) = entries.last() else { return Ok(Vec::new()) };
        let Some(cursor) = self.cursor.as_mut().filter(|_| !entries.iter().any(|entry| entry.changes_access())) else {
            return self.catch_up().await;
        };
        cursor.seq = last.seq;
        // A `ServerMessage::Events`, without parsing each event for each phone.
        let (cursor, events) = (
            serde_json::to_string(cursor)?,
            entries.iter().map(|entry| entry.json.as_str()).collect::<Vec<_>>().join(","),
        );
        Ok(vec![format!(r#"{{"type":"events","cursor":{cursor},"snapshot":false,"events":[{events}]}}"#)])
    }

    /// What the client has not been told yet, from the log itself. Its token, role and searches are checked anew.
    pub async fn catch_up(&mut self) -> Result<Vec<String>> {
        let regions = self.app.regions.infos().await?;
        let mut reader = self.app.db.read().await?;
        let conn = &mut *reader;
        let (caller, audiences, end) = loop {
            // The end is read first, so the rights that follow are no older than any event up to it.
            let end = events::end(conn).await?;
            let caller = authenticate(conn, &self.token).await?;
            let audiences = audiences(conn, &caller).await?;
            let own = Audience::Access(caller.account.id);
            if !self.listener.listen_to(audiences.iter().copied().chain([own]).collect()) {
                break (caller, audiences, end);
            }
            // An event may have been missed before the change, so look again. A team that has joined a search also
            // needs what was said there earlier.
            self.cursor.take_if(|_| self.welcomed.is_some());
        };
        self.phone = caller.session.device.map(|_| caller.clone());
        let user = self.phone.as_ref().map(|own| own.account.id);

        let mut news = Vec::new();
        let is_first = self.welcomed.is_none();
        let greeting = Some((caller.account.clone(), regions.clone()));
        if std::mem::replace(&mut self.welcomed, greeting.clone()) != greeting {
            news.push(ServerMessage::Welcome {
                account: caller.account.clone(),
                regions: regions.to_vec(),
                now: now(),
                web_push_key: self.app.carriers.web_push.public_key.clone(),
                aerial: self.app.config.tile_sources.iter().find(|source| source.aerial).cloned(),
                triage: casualties::series(conn, caller.session.id)
                    .await?
                    .filter(|_| user.is_some())
                    .map(|(series, issued)| TriageKit { series, issued, breathing: self.app.config.triage }),
            });
        }
        let resumed = match self.cursor.take().filter(|cursor| cursor.log == end.log && cursor.seq <= end.seq) {
            Some(cursor) => Some(since(conn, &audiences, cursor.seq, end.seq).await?),
            None => None,
        };
        // The same goes for a team that joined while it was not connected.
        let has_joined =
            |events: &Vec<Event>| events.iter().any(|event| matches!(event, Event::Call(call) if call.is_joined()));
        let (snapshot, mut events) = match (resumed.filter(|events| !(is_first && has_joined(events))), user) {
            (Some(events), _) => (false, events),
            (None, Some(user)) => (true, phone_snapshot(conn, user).await?),
            (None, None) if caller.holds(Role::Commander) => (true, console_snapshot(conn).await?),
            (None, None) => (true, Vec::new()),
        };
        if snapshot && audiences.contains(&Audience::Unit) {
            events.extend(
                messages::of_member(conn, caller.account.id, now() - MESSAGES_KEPT)
                    .await?
                    .into_iter()
                    .map(Event::Message),
            );
        }
        if snapshot || is_first || !events.is_empty() {
            news.push(ServerMessage::Events { cursor: end.clone(), snapshot, events });
        }
        self.cursor = Some(end);
        drop(reader);
        if audiences.contains(&Audience::Commanders) {
            audit::note(&self.app, &caller.account, self.address, (Deed::Saw, Matter::Console), "GET /events").await;
        }
        Ok(news.iter().map(serde_json::to_string).collect::<Result<_, _>>()?)
    }

    /// What a heartbeat is to follow. It asks the database nothing, or thousands of phones would keep that busy.
    pub async fn at_heartbeat(&mut self) -> Result<Vec<String>> {
        if !self.app.db.is_reachable() {
            return Err(refused(ErrorCode::Unavailable, "the server cannot reach its database"));
        }
        let regions = self.app.regions.infos().await?;
        if self.welcomed.as_ref().is_some_and(|(_, known)| Arc::ptr_eq(known, &regions)) {
            return Ok(Vec::new());
        }
        self.catch_up().await
    }

    /// The client has said something.
    pub fn heard(&mut self) {
        if let Some(caller) = self.phone.clone().filter(|_| now().since(self.contact_noted) >= CONTACT_RESOLUTION) {
            self.contact_noted = now();
            // Apart, so that a database that is busy or full does not keep a page from the phone.
            let app = self.app.clone();
            let noting =
                async move { records::take(&app, &caller, Batch { sent_at: now(), records: Vec::new() }).await };
            tokio::spawn(async { noting.await.map_err(Error::into_problem) });
        }
    }
}

async fn audiences(conn: &mut Conn, caller: &Caller) -> Result<Vec<Audience>> {
    let is_member = caller.account.kind == Participant::Member;
    let own = [Audience::Unit, Audience::Person(caller.account.id)].into_iter().filter(|_| is_member);
    if caller.session.device.is_none() {
        // Medics and the information centre hear nothing of searches. They ask for their incident.
        let is_commander = caller.clone().require(Role::InformationCentre)?.holds(Role::Commander);
        return Ok(own.chain([Audience::Commanders]).filter(|_| is_commander).collect());
    }
    let joined =
        pages::of_user(conn, caller.account.id, None).await?.into_iter().filter(|page| page.state.has_joined());
    Ok(joined.map(|page| Audience::Teams(page.search)).chain([Audience::User(caller.account.id)]).chain(own).collect())
}

async fn since(conn: &mut Conn, audiences: &[Audience], after: i64, end: i64) -> Result<Vec<Event>> {
    let mut numbered = Vec::new();
    for &audience in audiences {
        numbered.extend(events::between(conn, audience, after, end).await?);
    }
    numbered.sort_by_key(|&(seq, _)| seq);
    Ok(numbered.into_iter().map(|(_, event)| event).collect())
}

/// Trails are not in it: a console fetches those of the one search that it shows.
async fn console_snapshot(conn: &mut Conn) -> Result<Vec<Event>> {
    let mut events: Vec<_> = presence::all(conn).await?.into_iter().map(Event::Presence).collect();
    for search in searches::recent(conn, CLOSED_LISTED).await? {
        events.extend(pages::of_search(conn, search.id).await?.into_iter().map(Event::Page));
        events.extend(assignments::of_search(conn, search.id).await?.into_iter().map(Event::Assignment));
        events.extend(messages::of_search(conn, search.id).await?.into_iter().map(Event::Message));
        if search.is_open() {
            events.extend(
                deliveries::of_search(conn, search.id).await?.into_iter().map(|job| Event::Delivery(job.delivery)),
            );
        }
        events.push(Event::Search(search));
    }
    Ok(events)
}

async fn phone_snapshot(conn: &mut Conn, user: UserId) -> Result<Vec<Event>> {
    let (status, until, set_by) = presence::status(conn, user).await?;
    let mut events = vec![Event::OwnStatus { status, set_by, until }];
    for page in pages::of_user(conn, user, Some(now() - CALLS_KEPT)).await? {
        let search = find(conn, page.search).await?;
        let call = Call::new(page, search);
        if call.is_joined() {
            let written = messages::of_search(conn, call.search.id).await?.into_iter();
            events.extend(written.filter(|own| !own.is_routine() || own.from.id == user).map(Event::Message));
            let tasks = assignments::of_search(conn, call.search.id).await?;
            events.extend(tasks.into_iter().filter(|task| task.user == user).map(Event::Assignment));
            let mut teams = pages::of_search(conn, call.search.id).await?;
            teams.retain(|page| page.state.has_joined());
            for own in presence::of_users(conn, &teams.iter().map(|page| page.user).collect::<Vec<_>>()).await? {
                events.extend(
                    teams.iter().find(|page| page.user == own.user).map(|page| Event::Teammate(teammate(page, own))),
                );
            }
        } else {
            let written = messages::of_author(conn, call.search.id, user).await?.into_iter();
            events.extend(written.filter(|own| own.is_sos()).map(Event::Message));
        }
        events.push(Event::Call(call));
    }
    Ok(events)
}
