use stopa_domain::{SearchId, Timestamp, UserId};
use stopa_protocol::{Happening, LogEntry};

use super::values::{Columns, sql};
use super::{Conn, Result, messages, presence};
use crate::app::now;

/// The author's name is copied, so that renaming someone does not change the log.
pub async fn append(
    conn: &mut Conn,
    search: SearchId,
    at: Timestamp,
    by: Option<UserId>,
    what: &Happening,
) -> Result<()> {
    let insert = "INSERT INTO log VALUES ($1, (SELECT COALESCE(MAX(ordinal), 0) + 1 FROM log WHERE search_id = $1), $2,
                  $3, $4)";
    let author = match by {
        Some(user) => presence::of(conn, user).await?.label(),
        None => String::new(),
    };
    sql!(insert, search, at, author, what).execute(conn).await.map(drop)
}

/// The oldest first.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<LogEntry>> {
    let mut entries = Vec::new();
    for row in sql!("SELECT * FROM log WHERE search_id = $1 ORDER BY ordinal", search).fetch_all(&mut *conn).await? {
        entries.push(LogEntry { at: row.value("made_at")?, by: row.value("author")?, what: row.value("body")? });
    }
    let pages = "SELECT c.state, c.changed_at, u.name FROM page_changes c JOIN pages p ON p.id = c.page_id
                 JOIN users u ON u.id = p.user_id WHERE p.search_id = $1";
    for row in sql!(pages, search).fetch_all(&mut *conn).await? {
        let what = Happening::Page { team: row.value("name")?, state: row.value("state")? };
        entries.push(LogEntry { at: row.value("changed_at")?, by: String::new(), what });
    }
    for message in messages::of_search(conn, search).await? {
        let (by, answered_at) =
            (message.from.name.clone(), message.acknowledged.as_ref().map_or_else(now, |own| own.at));
        let escalation = message.escalates_at.filter(|&at| at <= answered_at);
        entries.extend(escalation.map(|at| LogEntry {
            at,
            by: String::new(),
            what: Happening::Escalated { team: by.clone() },
        }));
        entries.push(LogEntry { at: message.written_at, by, what: Happening::Message { message: Box::new(message) } });
    }
    entries.sort_by_key(|entry| entry.at);
    Ok(entries)
}
