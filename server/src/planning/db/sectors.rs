//! The tables `plans`, `search_sectors` and `sector_edits`: a search's zones, its sectors, and the
//! edits that can be undone.

use stopa_domain::{EditId, SearchId, Timestamp, UserId};
use stopa_protocol::{Plan, Sector};

use crate::base::db::values::{Columns, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(Plan, Sector, Vec<Sector>);

/// The sectors that an edit replaced, and those that it put in their place.
pub struct StoredEdit {
    pub before: Vec<Sector>,
    pub after: Vec<Sector>,
}

/// Returns the search's plan with its present sectors, the likeliest first.
pub async fn plan(conn: &mut Conn, search: SearchId) -> Result<Plan> {
    let plan: Plan = sql!("SELECT body FROM plans WHERE search_id = $1", search)
        .fetch_one(&mut *conn)
        .await?
        .value("body")?;
    let rows = sql!(
        "SELECT body FROM search_sectors WHERE search_id = $1 AND retired = 0",
        search
    )
    .fetch_all(conn)
    .await?;
    let mut sectors: Vec<Sector> = rows
        .iter()
        .map(|row| row.value("body"))
        .collect::<Result<_>>()?;
    sectors.sort_by_cached_key(|sector| (sector.percent.unwrap_or(u8::MAX), sector.name.clone()));
    Ok(Plan { sectors, ..plan })
}

/// Stores all of the plan but its sectors, which have rows of their own.
pub async fn set_zones(conn: &mut Conn, search: SearchId, plan: &Plan) -> Result<()> {
    let upsert = "INSERT INTO plans (search_id, body) VALUES ($1, $2)
        ON CONFLICT (search_id) DO UPDATE SET body = $2";
    let without_sectors = Plan {
        sectors: Vec::new(),
        ..plan.clone()
    };
    sql!(upsert, search, without_sectors)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns the search's sector of this name, unless it has been retired.
pub async fn get(conn: &mut Conn, search: SearchId, name: &str) -> Result<Option<Sector>> {
    let query = sql!(
        "SELECT body FROM search_sectors WHERE search_id = $1 AND name = $2 AND retired = 0",
        search,
        name
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("body"))
        .transpose()
}

/// Returns the names of the sectors that [`remove`] has retired.
pub async fn retired_names(conn: &mut Conn, search: SearchId) -> Result<Vec<String>> {
    let rows = sql!(
        "SELECT name FROM search_sectors WHERE search_id = $1 AND retired = 1",
        search
    )
    .fetch_all(conn)
    .await?;
    rows.iter().map(|row| row.value("name")).collect()
}

/// Returns the names that begin with `#`, as those of tasks' stand-ins do.
pub async fn numbered_names(conn: &mut Conn, search: SearchId) -> Result<Vec<String>> {
    let select = "SELECT name FROM search_sectors WHERE search_id = $1 AND name LIKE '#%'";
    let rows = sql!(select, search).fetch_all(conn).await?;
    rows.iter().map(|row| row.value("name")).collect()
}

/// Adds a sector that is in no plan, unless the search has one of that name.
pub async fn save_retired(conn: &mut Conn, search: SearchId, sector: &Sector) -> Result<()> {
    let insert = "INSERT INTO search_sectors (search_id, name, retired, body)
        VALUES ($1, $2, 1, $3) ON CONFLICT (search_id, name) DO NOTHING";
    sql!(insert, search, sector.name, sector)
        .execute(conn)
        .await
        .map(drop)
}

/// Adds or replaces sectors by their names. One that was retired is so no longer.
pub async fn save(conn: &mut Conn, search: SearchId, sectors: &[&Sector]) -> Result<()> {
    let upsert = "INSERT INTO search_sectors (search_id, name, retired, body) {}
        ON CONFLICT (search_id, name) DO UPDATE SET retired = 0, body = excluded.body";
    for_all!(conn, upsert, sectors, |sector| [
        search,
        sector.name,
        false,
        sector
    ]);
    Ok(())
}

/// Takes sectors out of the plan. One that has been worked on is only retired: it keeps its row,
/// for its history and so that its name is not used again.
pub async fn remove(conn: &mut Conn, search: SearchId, sectors: &[&Sector]) -> Result<()> {
    let (unworked, worked): (Vec<&Sector>, Vec<_>) =
        sectors.iter().partition(|sector| sector.revision == 0);
    let delete = "DELETE FROM search_sectors
        WHERE (search_id, name) IN (SELECT column1, column2 FROM ({}) AS v)";
    for_all!(conn, delete, unworked, |sector| [search, sector.name]);
    let retire = "UPDATE search_sectors SET retired = 1
        FROM ({}) AS v
        WHERE search_id = column1 AND name = column2";
    for_all!(conn, retire, worked, |sector| [search, sector.name]);
    Ok(())
}

/// Stores an edit, so that it can be undone.
pub async fn insert_edit(
    conn: &mut Conn,
    id: EditId,
    search: SearchId,
    by: UserId,
    at: Timestamp,
    edit: &StoredEdit,
) -> Result<()> {
    let insert = "INSERT INTO sector_edits
            (id, search_id, made_by, made_at, replaced, made, undone_at)
        VALUES ($1, $2, $3, $4, $5, $6, NULL)";
    sql!(insert, id, search, by, at, edit.before, edit.after)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns one of the search's edits, or `None` once it has been undone.
pub async fn get_edit(conn: &mut Conn, search: SearchId, id: EditId) -> Result<Option<StoredEdit>> {
    let query = sql!(
        "SELECT * FROM sector_edits WHERE id = $1 AND search_id = $2 AND undone_at IS NULL",
        id,
        search
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| {
            Ok(StoredEdit {
                before: row.value("replaced")?,
                after: row.value("made")?,
            })
        })
        .transpose()
}

/// Returns the time of each edit from `since` on, with the sectors as they were before it. The
/// oldest comes first, and edits that have been undone are left out.
pub async fn replaced_since(
    conn: &mut Conn,
    search: SearchId,
    since: Timestamp,
) -> Result<Vec<(Timestamp, Vec<Sector>)>> {
    let select = "SELECT made_at, replaced FROM sector_edits
        WHERE search_id = $1 AND made_at >= $2 AND undone_at IS NULL ORDER BY made_at";
    let rows = sql!(select, search, since).fetch_all(conn).await?;
    rows.iter()
        .map(|row| Ok((row.value("made_at")?, row.value("replaced")?)))
        .collect()
}

/// Notes when an edit was undone.
pub async fn mark_undone(conn: &mut Conn, id: EditId, at: Timestamp) -> Result<()> {
    sql!(
        "UPDATE sector_edits SET undone_at = $2 WHERE id = $1",
        id,
        at
    )
    .execute(conn)
    .await
    .map(drop)
}
