//! The tables `attendance_corrections` and `past_attendance`, and the history of a search's pages.

use std::collections::BTreeMap;

use stopa_domain::{PageState, SearchId, SearchKind, Timestamp, UserId};
use stopa_protocol::AttendanceCorrection;

use crate::base::db::deletion::Rows;
use crate::base::db::values::{Columns, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(AttendanceCorrection);

/// The rows that are deleted when a search is erased.
pub const SEARCH_ROWS: &[Rows<'static>] = &[Rows::of_search("attendance_corrections", 200)];

/// One state that a page has been in.
#[derive(Debug, Clone, Copy)]
pub struct PageChange {
    pub state: PageState,
    pub at: Timestamp,
    /// The later hour that the page was for, if any.
    pub needed_at: Option<Timestamp>,
}

/// What commanders have entered for one row.
#[derive(Clone)]
pub struct StoredCorrection {
    pub user: UserId,
    pub part: i64,
    /// Whether a commander has added the row.
    pub is_added: bool,
    pub figures: AttendanceCorrection,
}

/// What the season's sums need of one member's row.
pub struct SeasonRow {
    pub user: UserId,
    /// When the search was opened, which the rows of one search share.
    pub opened_at: Timestamp,
    pub kind: SearchKind,
    pub began_at: Timestamp,
    pub hours: f64,
    pub field_min: u32,
    pub driven_km: f64,
    pub walked_km: f64,
}

/// Returns the states of each of the search's pages, the oldest first, by their recipients.
pub async fn page_histories(
    conn: &mut Conn,
    search: SearchId,
) -> Result<BTreeMap<UserId, Vec<PageChange>>> {
    let select = "SELECT p.user_id, c.round, c.state, c.changed_at, c.needed_at FROM pages p
        JOIN page_changes c ON c.page_id = p.id
        WHERE p.search_id = $1";
    let mut changes = Vec::new();
    for row in sql!(select, search).fetch_all(conn).await? {
        let user: UserId = row.value("user_id")?;
        let round: i64 = row.value("round")?;
        let change = PageChange {
            state: row.value("state")?,
            at: row.value("changed_at")?,
            needed_at: row.optional("needed_at")?,
        };
        changes.push((user, round, change));
    }
    // One batch can bring several states within a millisecond.
    changes.sort_by_key(|(_, round, change)| (change.at, *round, change.state));

    let mut histories = BTreeMap::<_, Vec<_>>::new();
    for (user, _, change) in changes {
        histories.entry(user).or_default().push(change);
    }
    Ok(histories)
}

/// Returns the search's corrections.
pub async fn corrections(conn: &mut Conn, search: SearchId) -> Result<Vec<StoredCorrection>> {
    let select = "SELECT * FROM attendance_corrections WHERE search_id = $1";
    let mut corrections = Vec::new();
    for row in sql!(select, search).fetch_all(conn).await? {
        corrections.push(StoredCorrection {
            user: row.value("user_id")?,
            part: row.value("part")?,
            is_added: row.value("is_added")?,
            figures: row.value("body")?,
        });
    }
    Ok(corrections)
}

/// Adds a correction, or replaces the figures of one that is there.
pub async fn save_correction(
    conn: &mut Conn,
    search: SearchId,
    correction: &StoredCorrection,
) -> Result<()> {
    let upsert = "INSERT INTO attendance_corrections (search_id, user_id, part, is_added, body)
        VALUES ($1, $2, $3, $4, $5)
        ON CONFLICT (search_id, user_id, part) DO UPDATE SET body = excluded.body";
    let StoredCorrection {
        user,
        part,
        is_added,
        figures,
    } = correction;
    sql!(upsert, search, user, part, is_added, figures)
        .execute(conn)
        .await
        .map(drop)
}

/// Adds the rows of a search that is being erased.
pub async fn insert_past(conn: &mut Conn, rows: &[SeasonRow]) -> Result<()> {
    let insert = "INSERT INTO past_attendance
        (user_id, opened_at, kind, began_at, hours, field_min, driven_km, walked_km) {}";
    for_all!(conn, insert, rows, |row| [
        row.user,
        row.opened_at,
        row.kind.as_str(),
        row.began_at,
        row.hours,
        row.field_min,
        row.driven_km,
        row.walked_km
    ]);
    Ok(())
}

/// Returns the erased searches' rows that began from `start` on, and before `end`.
pub async fn past(conn: &mut Conn, start: Timestamp, end: Timestamp) -> Result<Vec<SeasonRow>> {
    let select = "SELECT * FROM past_attendance WHERE began_at >= $1 AND began_at < $2";
    let mut past = Vec::new();
    for row in sql!(select, start, end).fetch_all(conn).await? {
        let kind: String = row.value("kind")?;
        past.push(SeasonRow {
            user: row.value("user_id")?,
            opened_at: row.value("opened_at")?,
            kind: kind.parse().map_err(sqlx::Error::decode)?,
            began_at: row.value("began_at")?,
            hours: row.value("hours")?,
            field_min: row.value("field_min")?,
            driven_km: row.value("driven_km")?,
            walked_km: row.value("walked_km")?,
        });
    }
    Ok(past)
}
