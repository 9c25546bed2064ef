//! The state that a client needs when the log cannot bring it up to date, in the order in which it
//! is sent.

use std::collections::VecDeque;

use stopa_domain::SearchId;
use stopa_protocol::{Account, CALL_RETENTION, Call, Event, FIRST_VERSION};

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::events::kinds::{SnapshotPart, place_in_snapshot};
use crate::base::events::{Entry, Topic};
use crate::base::feature::{Features, Scope};
use crate::searches::db::{pages, rows};
use crate::searches::{MAX_CLOSED_LISTED, find};
use crate::sync::SyncState;

/// One event of a snapshot.
pub struct SnapshotItem {
    pub part: SnapshotPart,
    /// The text by which the items are ordered. It stays the same from one reading to the next, so
    /// a client can resume after it.
    pub key: String,
    pub entry: Entry,
}

/// Returns an event as an item of a snapshot, or `None` if no snapshot holds such events.
fn item(event: Event, protocol: u32) -> Option<SnapshotItem> {
    let topic = Topic::of(&event)?.to_string();
    let (part, time) = place_in_snapshot(&event, protocol)?;

    let newest_first = i64::MAX - time.0.max(0);
    let key = format!("{}{newest_first:016x}{topic}", part as u8);
    let json = serde_json::to_string(&event).ok()?;
    let entry = Entry::new(0, String::new(), topic, json);
    Some(SnapshotItem { part, key, entry })
}

/// Returns the events as items in the order of sending, from the one after the key `after`.
pub fn ordered(events: Vec<Event>, protocol: u32, after: &str) -> VecDeque<SnapshotItem> {
    let mut items: Vec<_> = events
        .into_iter()
        .filter_map(|event| item(event, protocol))
        .collect();
    items.retain(|item| item.key.as_str() > after);
    items.sort_by(|a, b| a.key.cmp(&b.key));
    items.dedup_by(|a, b| a.key == b.key);
    items.into()
}

/// Returns what all features hold within `scope`.
async fn gather(features: &Features, conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    let mut events = Vec::new();
    for feature in features {
        events.extend(feature.snapshot(conn, scope).await?);
    }
    Ok(events)
}

/// Returns a commander's snapshot. From protocol 2, a closed search brings only its open alarms,
/// and the console asks for its [`contents`] when it shows that search.
pub async fn of_console(
    features: &Features,
    conn: &mut Conn,
    account: &Account,
    protocol: u32,
) -> Result<Vec<Event>> {
    let mut events = gather(features, conn, Scope::Console { account, protocol }).await?;
    for search in rows::recent(conn, MAX_CLOSED_LISTED).await? {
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

/// Returns all that a console shows of one search: its recipients, pages, tasks and messages.
pub async fn contents(state: &SyncState, id: SearchId) -> Result<Vec<Event>> {
    let conn = &mut *state.base.db.read_bulk().await?;
    let search = find(conn, id).await?;
    let mut events = gather(&state.features, conn, Scope::Search(&search)).await?;
    let recipient = |event: &Event| match event {
        Event::Page(page) => Some(page.user),
        _ => None,
    };
    let recipients: Vec<_> = events.iter().filter_map(recipient).collect();
    let presences = presence::of_users(conn, &recipients).await?;
    events.extend(presences.into_iter().map(Event::Presence));
    Ok(events)
}

/// Returns a phone's snapshot, except for its teammates, who follow within their budget.
pub async fn of_phone(
    features: &Features,
    conn: &mut Conn,
    account: &Account,
) -> Result<Vec<Event>> {
    let mut events = gather(features, conn, Scope::Phone(account)).await?;
    for page in pages::of_user(conn, account.id, Some(now() - CALL_RETENTION)).await? {
        let search = find(conn, page.search).await?;
        let call = Call::to(account.kind, page, &search);
        events.extend(gather(features, conn, Scope::Call(&call)).await?);
        events.push(Event::Call(call));
    }
    Ok(events)
}

#[cfg(test)]
mod tests {
    use stopa_domain::{MarkKind, Timestamp};
    use stopa_protocol::{Contact, Mark, NewMessage, Thread};

    use super::*;

    #[test]
    fn an_sos_keeps_its_place_when_it_escalates() {
        let key = |escalates_in_ms| {
            let new = NewMessage::plain(1.into(), Thread::Search(2.into()), String::new());
            let from = Contact {
                id: 3.into(),
                name: String::new(),
            };
            let mut sos = new.written(from, String::new(), Timestamp(1));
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
