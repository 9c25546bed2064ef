//! The state that a client needs when the log cannot bring it up to date, in the order in which it is sent.

use std::collections::VecDeque;

use stopa_domain::{SearchId, Timestamp};
use stopa_protocol::{Account, CALLS_KEPT, Call, Event, FIRST_VERSION};

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::events::{Entry, Kind, Topic};
use crate::base::feature::{Features, Scope};
use crate::searches;
use crate::searches::db::pages;
use crate::searches::{CLOSED_LISTED, find};
use crate::sync::SyncState;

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
        Event::Delivery(_) => (Part::Deliveries, Timestamp(0)),
        // No feature puts these into a snapshot.
        Event::Teammate(_)
        | Event::Trail(_)
        | Event::Positions { .. }
        | Event::TestPage { .. }
        | Event::Erased { .. }
        | Event::Unknown => return None,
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

/// What all features hold within `scope`.
async fn gather(features: &Features, conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    let mut events = Vec::new();
    for feature in features {
        events.extend(feature.snapshot(conn, scope).await?);
    }
    Ok(events)
}

/// A commander's snapshot. From protocol 2, a closed search brings only its open alarms, and the console asks for its
/// [`contents`] when it shows that search.
pub async fn of_console(
    features: &Features,
    conn: &mut Conn,
    account: &Account,
    protocol: u32,
) -> Result<Vec<Event>> {
    let mut events = gather(features, conn, Scope::Console { account, protocol }).await?;
    for search in searches::db::rows::recent(conn, CLOSED_LISTED).await? {
        let is_whole = search.is_open() || protocol == FIRST_VERSION;
        let scope = if is_whole {
            Scope::Search(&search)
        } else {
            Scope::ClosedSearch(&search)
        };
        events.extend(gather(features, conn, scope).await?);
        events.push(Event::Search(search));
    }
    Ok(events)
}

/// All that a console shows of one search: its recipients, pages, tasks and messages.
pub async fn contents(state: &SyncState, id: SearchId) -> Result<Vec<Event>> {
    let conn = &mut *state.base.db.read_bulk().await?;
    let search = find(conn, id).await?;
    let mut events = gather(&state.features, conn, Scope::Search(&search)).await?;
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

/// A phone's snapshot, but for its teammates, who follow within their budget.
pub async fn of_phone(
    features: &Features,
    conn: &mut Conn,
    account: &Account,
) -> Result<Vec<Event>> {
    let mut events = gather(features, conn, Scope::Phone(account)).await?;
    for page in pages::of_user(conn, account.id, Some(now() - CALLS_KEPT)).await? {
        let search = find(conn, page.search).await?;
        let call = Call::to(account.kind, page, &search);
        events.extend(gather(features, conn, Scope::Call(&call)).await?);
        events.push(Event::Call(call));
    }
    Ok(events)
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
