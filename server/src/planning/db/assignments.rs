//! The table `assignments`. Each is read together with its sector as that stands now.

use serde::{Deserialize, Serialize};
use sqlx::any::AnyRow;
use stopa_domain::{
    AssignmentId, MessageId, Position, SearchId, SectorState, TaskProgress, Timestamp, UserId,
};
use stopa_protocol::{Assignment, Debrief, Sector, TaskKind};

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

/// The query for the assignments of the search `$1` that meet a further condition, the oldest
/// first.
macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT a.*, s.body FROM assignments a
             JOIN search_sectors s ON s.search_id = a.search_id AND s.name = a.sector
             WHERE a.search_id = $1",
            $condition,
            " ORDER BY a.assigned_at"
        )
    };
}

/// The column `details`: all of a task that no query selects by.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Details {
    /// `None` in the rows of releases that had only sectors and routes.
    kind: Option<TaskKind>,
    place: Option<Position>,
    instruction: String,
    back_by: Option<Timestamp>,
    mark: Option<MessageId>,
    started_at: Option<Timestamp>,
    ended_at: Option<Timestamp>,
    handed_to: Option<UserId>,
    debrief: Option<Debrief>,
}

stored_as_json!(Details);

impl Details {
    fn of(task: &Assignment) -> Self {
        Self {
            kind: Some(task.kind),
            place: task.place,
            instruction: task.instruction.clone(),
            back_by: task.back_by,
            mark: task.mark,
            started_at: task.started_at,
            ended_at: task.ended_at,
            handed_to: task.handed_to,
            debrief: task.debrief.clone(),
        }
    }
}

fn from_row(row: &AnyRow) -> Result<Assignment> {
    let details: Details = row.value("details")?;
    let mut sector: Sector = row.value("body")?;
    let progress = row.value("progress")?;
    let withdrawn_at: Option<Timestamp> = row.optional("withdrawn_at")?;
    let broken_off_at = withdrawn_at.filter(|_| progress != TaskProgress::Finished);
    // A stand-in may serve several teams in turn, so its state is each task's own.
    if details.place.is_some() && progress == TaskProgress::Finished {
        sector.state = SectorState::Finished;
    }
    let mut task = Assignment {
        id: row.value("id")?,
        search: row.value("search_id")?,
        user: row.value("user_id")?,
        kind: details.kind.unwrap_or(TaskKind::of(&sector)),
        sector,
        assigned_at: row.value("assigned_at")?,
        withdrawn: withdrawn_at.is_some(),
        progress,
        place: details.place,
        instruction: details.instruction,
        back_by: details.back_by,
        mark: details.mark,
        started_at: details.started_at,
        ended_at: details.ended_at.or(broken_off_at),
        handed_to: details.handed_to,
        debrief: details.debrief,
    };
    // Another team's report can reopen the sector.
    if task.is_in_hand() {
        task.ended_at = None;
    }
    Ok(task)
}

/// Adds an assignment that the commander `by` has made.
pub async fn insert(conn: &mut Conn, new: &Assignment, by: UserId) -> Result<()> {
    let insert = "INSERT INTO assignments
            (id, search_id, user_id, sector, assigned_by, assigned_at, withdrawn_at, progress, details)
        VALUES ($1, $2, $3, $4, $5, $6, NULL, $7, $8)";
    sql!(
        insert,
        new.id,
        new.search,
        new.user,
        new.sector.name,
        by,
        new.assigned_at,
        new.progress,
        Details::of(new)
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Marks an assignment as taken back. Its row stays.
pub async fn withdraw(conn: &mut Conn, id: AssignmentId, at: Timestamp) -> Result<()> {
    sql!(
        "UPDATE assignments SET withdrawn_at = $2 WHERE id = $1",
        id,
        at
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Stores the assignment's progress, instruction, times and debrief.
pub async fn update(conn: &mut Conn, task: &Assignment) -> Result<()> {
    sql!(
        "UPDATE assignments SET progress = $2, details = $3 WHERE id = $1",
        task.id,
        task.progress,
        Details::of(task)
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns one of the search's assignments, withdrawn or not.
pub async fn get(
    conn: &mut Conn,
    search: SearchId,
    id: AssignmentId,
) -> Result<Option<Assignment>> {
    sql!(select!(" AND a.id = $2"), search, id)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(from_row)
        .transpose()
}

/// Returns whether the search has this message, which a task may then name as its mark.
pub async fn is_message_of(conn: &mut Conn, search: SearchId, id: MessageId) -> Result<bool> {
    let select = "SELECT id FROM messages WHERE search_id = $1 AND id = $2";
    let row = sql!(select, search, id).fetch_optional(conn).await?;
    Ok(row.is_some())
}

/// Returns all of the search's assignments, the withdrawn ones too.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Assignment>> {
    sql!(select!(""), search)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns the team's assignments that have not been withdrawn.
pub async fn of_team(conn: &mut Conn, search: SearchId, user: UserId) -> Result<Vec<Assignment>> {
    let query = sql!(
        select!(" AND a.user_id = $2 AND a.withdrawn_at IS NULL"),
        search,
        user
    );
    query.fetch_all(conn).await?.iter().map(from_row).collect()
}

/// Returns the sector's assignments that have not been withdrawn.
pub async fn of_sector(conn: &mut Conn, search: SearchId, sector: &str) -> Result<Vec<Assignment>> {
    let query = sql!(
        select!(" AND a.sector = $2 AND a.withdrawn_at IS NULL"),
        search,
        sector
    );
    query.fetch_all(conn).await?.iter().map(from_row).collect()
}

/// Returns all of the sector's assignments, the withdrawn ones too.
pub async fn ever_of_sector(
    conn: &mut Conn,
    search: SearchId,
    sector: &str,
) -> Result<Vec<Assignment>> {
    let query = sql!(select!(" AND a.sector = $2"), search, sector);
    query.fetch_all(conn).await?.iter().map(from_row).collect()
}
