//! Reads a search's whole log from the tables `log`, `page_changes` and `messages`.

use std::collections::HashMap;

use stopa_domain::{MessageId, SearchId, Timestamp};
use stopa_protocol::{Happening, LogEntry, Message};

use crate::base::clock::now;
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};
use crate::messages;

/// Returns a text that changes whenever [`of_search`] would give something else. An SOS that came
/// before `escalated_before` has reached its time to escalate.
pub async fn stamp(
    conn: &mut Conn,
    search: SearchId,
    escalated_before: Timestamp,
) -> Result<String> {
    let select = "SELECT (SELECT COALESCE(MAX(ordinal), 0) FROM log WHERE search_id = $1)
        || '.' || (SELECT COUNT(*) FROM pages p JOIN page_changes c ON c.page_id = p.id
                   WHERE p.search_id = $1)
        || '.' || (SELECT COALESCE(SUM(LENGTH(u.name)), 0)
                   FROM pages p JOIN users u ON u.id = p.user_id WHERE p.search_id = $1)
        || '.' || (SELECT COALESCE(SUM(LENGTH(body)), 0)
                   || '.' || COUNT(CASE WHEN received_at < $2 THEN 1 END)
                   FROM messages WHERE search_id = $1) AS stamp";
    sql!(select, search, escalated_before)
        .fetch_one(conn)
        .await?
        .value("stamp")
}

/// Returns the search's own entries, the changes of its pages, and its messages with their
/// escalations, the oldest first.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<LogEntry>> {
    let mut entries = Vec::new();
    let noted = "SELECT * FROM log WHERE search_id = $1 ORDER BY ordinal";
    for row in sql!(noted, search).fetch_all(&mut *conn).await? {
        entries.push(LogEntry {
            at: row.value("made_at")?,
            by: row.value("author")?,
            what: row.value("body")?,
        });
    }
    let page_changes = "SELECT c.state, c.changed_at, u.name FROM page_changes c
        JOIN pages p ON p.id = c.page_id JOIN users u ON u.id = p.user_id WHERE p.search_id = $1";
    for row in sql!(page_changes, search).fetch_all(&mut *conn).await? {
        let what = Happening::Page {
            team: row.value("name")?,
            state: row.value("state")?,
        };
        entries.push(LogEntry {
            at: row.value("changed_at")?,
            by: String::new(),
            what,
        });
    }

    let mut originals = marks_as_made(&entries);
    for message in messages::db::of_search(conn, search).await? {
        let message = originals.remove(&message.id).unwrap_or(message);
        let by = message.from.name.clone();
        let answered_at = message
            .acknowledged
            .as_ref()
            .map_or_else(now, |answer| answer.at);
        if let Some(at) = message.escalates_at
            && at <= answered_at
        {
            entries.push(LogEntry {
                at,
                by: String::new(),
                what: Happening::Escalated { team: by.clone() },
            });
        }
        entries.push(LogEntry {
            at: message.written_at,
            by,
            what: Happening::Message {
                message: Box::new(message),
            },
        });
    }
    entries.sort_by_key(|entry| entry.at);
    Ok(entries)
}

/// Returns each mark that has been changed, as it was before the first change. A correction has an
/// entry of its own, and must not alter that of the mark.
fn marks_as_made(entries: &[LogEntry]) -> HashMap<MessageId, Message> {
    let mut originals = HashMap::new();
    for entry in entries {
        if let Happening::MarkChanged { before, .. } = &entry.what {
            originals
                .entry(before.id)
                .or_insert_with(|| Message::clone(before));
        }
    }
    originals
}
