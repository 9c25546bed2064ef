//! The state that a client needs when the log cannot bring it up to date, in the order in which it is sent.

use std::collections::{HashMap, VecDeque};

use stopa_domain::{Participant, SearchId, Timestamp, UserId};
use stopa_protocol::{
    Account, CALLS_KEPT, Call, Event, FIRST_VERSION, MESSAGES_KEPT, MOST_PLAIN_MESSAGES, Message,
    Search, Teammate,
};

use crate::app::{App, now};
use crate::db::{Conn, assignments, deliveries, messages, pages, presence, searches};
use crate::error::Result;
use crate::hub::{Entry, Kind, Topic};
use crate::services::presence::teammate;
use crate::services::searches::{CLOSED_LISTED, find};

/// The parts of a snapshot, in the order of sending. Teammates follow them all, within their budget.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub enum Part {
    /// What a client would drop for good if the first frame lacked it: a phone's calls, a console's searches.
    Essential,
    Alarms,
    People,
    Tasks,
    Messages,
    Deliveries,
}

/// One event of a snapshot.
pub struct Item {
    pub part: Part,
    /// It orders the items, and stays the same from one reading to the next, so a client can resume after it.
    pub key: String,
    pub entry: Entry,
}

fn item(event: Event, protocol: u32) -> Option<Item> {
    let topic = Topic::of(&event)?.to_string();
    let (part, time) = match &event {
        // A phone judges a call by its status, so that comes first.
        Event::OwnStatus { .. } => (Part::Essential, Timestamp(i64::MAX)),
        Event::Search(_) | Event::Call(_) => (Part::Essential, Timestamp(0)),
        Event::Presence(_) | Event::Page(_) => (Part::People, Timestamp(0)),
        Event::Assignment(task) => (Part::Tasks, task.assigned_at),
        // The first app forgets that it has heeded a warning which the first frame lacks, and would sound again.
        // An SOS counts before it has escalated too, since an item's key must not change with time.
        Event::Message(message)
            if protocol == FIRST_VERSION && message.alarms_teams(Timestamp(i64::MAX)) =>
        {
            (Part::Essential, message.written_at)
        }
        Event::Message(message) if matches!(Kind::of_message(message), Kind::Alarm) => {
            (Part::Alarms, message.written_at)
        }
        Event::Message(message) => (Part::Messages, message.written_at),
        _ => (Part::Deliveries, Timestamp(0)),
    };
    let newest_first = i64::MAX - time.0.max(0);
    let key = format!("{}{newest_first:016x}{topic}", part as u8);
    Some(Item {
        part,
        key,
        entry: Entry::new(0, String::new(), topic, serde_json::to_string(&event).ok()?),
    })
}

/// The items after the one whose key is `after`.
pub fn ordered(events: Vec<Event>, protocol: u32, after: &str) -> VecDeque<Item> {
    let mut items: Vec<_> = events
        .into_iter()
        .filter_map(|event| item(event, protocol))
        .collect();
    items.retain(|item| item.key.as_str() > after);
    items.sort_by(|a, b| a.key.cmp(&b.key));
    items.dedup_by(|a, b| a.key == b.key);
    items.into()
}

/// From protocol 2, a closed search brings only its open alarms. A console asks for the rest when it shows that search.
pub async fn of_console(conn: &mut Conn, account: &Account, protocol: u32) -> Result<Vec<Event>> {
    let is_first_version = protocol == FIRST_VERSION;
    let people = if is_first_version {
        presence::all(conn).await?
    } else {
        presence::current(conn).await?
    };
    let mut events: Vec<_> = people.into_iter().map(Event::Presence).collect();
    for search in searches::recent(conn, CLOSED_LISTED).await? {
        if search.is_open() || is_first_version {
            events.extend(of_search(conn, &search).await?);
        } else {
            for message in messages::unacknowledged(conn, search.id).await? {
                if message.awaits_acknowledgement() {
                    events.push(Event::Presence(presence::of(conn, message.from.id).await?));
                    events.push(Event::Message(message));
                }
            }
        }
        events.push(Event::Search(search));
    }
    events.extend(outside_searches(conn, account).await?);
    Ok(events)
}

async fn of_search(conn: &mut Conn, search: &Search) -> Result<Vec<Event>> {
    let mut events: Vec<_> = pages::of_search(conn, search.id)
        .await?
        .into_iter()
        .map(Event::Page)
        .collect();
    events.extend(
        assignments::of_search(conn, search.id)
            .await?
            .into_iter()
            .map(Event::Assignment),
    );
    events.extend(
        messages::of_search(conn, search.id)
            .await?
            .into_iter()
            .map(Event::Message),
    );
    if search.is_open() {
        events.extend(
            deliveries::of_search(conn, search.id)
                .await?
                .into_iter()
                .map(|job| Event::Delivery(job.delivery)),
        );
    }
    Ok(events)
}

/// All that a console shows of one search: its recipients, pages, tasks and messages.
pub async fn contents(app: &App, id: SearchId) -> Result<Vec<Event>> {
    let conn = &mut *app.db.read_bulk().await?;
    let search = find(conn, id).await?;
    let mut events = of_search(conn, &search).await?;
    let recipient = |event: &Event| {
        if let Event::Page(page) = event {
            Some(page.user)
        } else {
            None
        }
    };
    let recipients: Vec<_> = events.iter().filter_map(recipient).collect();
    events.extend(
        presence::of_users(conn, &recipients)
            .await?
            .into_iter()
            .map(Event::Presence),
    );
    Ok(events)
}

async fn outside_searches(conn: &mut Conn, account: &Account) -> Result<Vec<Event>> {
    if account.kind != Participant::Member {
        return Ok(Vec::new());
    }
    Ok(messages::of_member(conn, account.id, now() - MESSAGES_KEPT)
        .await?
        .into_iter()
        .map(Event::Message)
        .collect())
}

/// All but the teammates.
pub async fn of_phone(conn: &mut Conn, account: &Account) -> Result<Vec<Event>> {
    let user = account.id;
    let (status, until, set_by) = presence::status(conn, user).await?;
    let mut events = vec![Event::OwnStatus {
        status,
        set_by,
        until,
    }];
    for page in pages::of_user(conn, user, Some(now() - CALLS_KEPT)).await? {
        let search = find(conn, page.search).await?;
        let call = Call::to(account.kind, page, &search);
        if call.is_joined() {
            let written = messages::for_team(conn, search.id, user, MOST_PLAIN_MESSAGES).await?;
            events.extend(written.into_iter().map(Event::Message));
            events.extend(
                assignments::of_team(conn, search.id, user)
                    .await?
                    .into_iter()
                    .map(Event::Assignment),
            );
        } else {
            let written = messages::of_author(conn, search.id, user).await?;
            events.extend(
                written
                    .into_iter()
                    .filter(Message::is_sos)
                    .map(Event::Message),
            );
        }
        events.push(Event::Call(call));
    }
    events.extend(outside_searches(conn, account).await?);
    Ok(events)
}

/// The teams of a search, as they see each other.
pub async fn teammates(conn: &mut Conn, search: SearchId) -> Result<Vec<Teammate>> {
    let joined = pages::of_search(conn, search)
        .await?
        .into_iter()
        .filter(|page| page.state.has_joined());
    let joined: HashMap<UserId, _> = joined.map(|page| (page.user, page)).collect();
    let everyone = presence::of_users(conn, &joined.keys().copied().collect::<Vec<_>>()).await?;
    Ok(everyone
        .into_iter()
        .filter_map(|presence| Some(teammate(joined.get(&presence.user)?, presence)))
        .collect())
}

#[cfg(test)]
mod tests {
    use stopa_domain::MarkKind;
    use stopa_protocol::{Contact, Mark, NewMessage, Thread};

    use super::*;

    #[test]
    fn an_sos_keeps_its_place_when_it_escalates() {
        let key = |escalates_in_ms| {
            let new = NewMessage::plain(1.into(), Thread::Search(2.into()), String::new());
            let mut sos = new.written(
                Contact {
                    id: 3.into(),
                    name: String::new(),
                },
                String::new(),
                Timestamp(1),
            );
            sos.mark = Some(Mark {
                kind: MarkKind::Sos,
                fix: None,
            });
            sos.escalates_at = Some(now().shifted(escalates_in_ms));
            item(Event::Message(sos), FIRST_VERSION).unwrap().key
        };
        assert_eq!(key(60_000), key(-60_000));
    }
}
