//! The table `searches`.

use std::collections::BTreeMap;

use sqlx::any::AnyRow;
use stopa_domain::{Metres, Position, SearchId, Unit, UserId};
use stopa_protocol::{Find, Overlay, Period, PlanInput, Search, SearchDetails};

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(BTreeMap<Unit, Metres>, Find, PlanInput, SearchDetails, Vec<Overlay>, Vec<Period>);

fn from_row(row: &AnyRow) -> Result<Search> {
    Ok(Search {
        id: row.value("id")?,
        details: row.value("details")?,
        plan: row.value("plan_input")?,
        plan_revision: row.value("plan_revision")?,
        last_seen: row.position()?,
        place_name: row.value("place_name")?,
        proposed_meeting_point: proposed_meeting_point(row)?,
        overlays: row.value("overlays")?,
        opened_at: row.value("opened_at")?,
        closed_at: row.optional("closed_at")?,
        commander: row.value("commander")?,
        periods: row.value("periods")?,
        reaches: row.value("reaches")?,
        track_revision: row.value("track_revision")?,
        find: row.optional("find")?,
        erase_at: row.optional("erase_at")?,
    })
}

fn proposed_meeting_point(row: &AnyRow) -> Result<Option<Position>> {
    let lat: Option<f64> = row.optional("proposed_lat")?;
    let lon: Option<f64> = row.optional("proposed_lon")?;
    let position = lat.zip(lon).map(|(lat, lon)| Position::new(lat, lon));
    position.transpose().map_err(sqlx::Error::decode)
}

/// Adds a search that has just been opened.
pub async fn insert(conn: &mut Conn, search: &Search, opened_by: UserId) -> Result<()> {
    let insert = "INSERT INTO searches
            (id, details, plan_input, plan_revision, lat, lon, overlays, opened_by, opened_at,
            closed_at, reaches, track_revision, find, erase_at, place_name, commander, periods,
            proposed_lat, proposed_lon)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, NULL, $10, 0, NULL, NULL, $11, $12, $13, $14,
            $15)";
    let lat = search.last_seen.lat();
    let lon = search.last_seen.lon();
    sql!(
        insert,
        search.id,
        search.details,
        search.plan,
        search.plan_revision,
        lat,
        lon,
        search.overlays,
        opened_by,
        search.opened_at,
        search.reaches,
        search.place_name,
        search.commander,
        search.periods,
        search.proposed_meeting_point.map(|place| place.lat()),
        search.proposed_meeting_point.map(|place| place.lon())
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Stores all of a search that can change.
pub async fn update(conn: &mut Conn, search: &Search) -> Result<()> {
    let update = "UPDATE searches SET details = $2, plan_input = $3, plan_revision = $4,
            closed_at = $5, lat = $6, lon = $7, overlays = $8, reaches = $9, track_revision = $10,
            find = $11, erase_at = $12, place_name = $13, commander = $14, periods = $15,
            proposed_lat = $16, proposed_lon = $17
        WHERE id = $1";
    sql!(
        update,
        search.id,
        search.details,
        search.plan,
        search.plan_revision,
        search.closed_at,
        search.last_seen.lat(),
        search.last_seen.lon(),
        search.overlays,
        search.reaches,
        search.track_revision,
        search.find,
        search.erase_at,
        search.place_name,
        search.commander,
        search.periods,
        search.proposed_meeting_point.map(|place| place.lat()),
        search.proposed_meeting_point.map(|place| place.lon())
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns the search, or `None` if there is none or it is being erased.
pub async fn get(conn: &mut Conn, id: SearchId) -> Result<Option<Search>> {
    let query = sql!(
        "SELECT * FROM searches WHERE id = $1 AND is_erasing = 0",
        id
    );
    query
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(from_row)
        .transpose()
}

/// Returns the open searches and the `max_closed` that were closed last, the newest first.
pub async fn recent(conn: &mut Conn, max_closed: i64) -> Result<Vec<Search>> {
    let select = "SELECT * FROM searches
        WHERE closed_at IS NULL
            OR id IN (SELECT id FROM searches WHERE closed_at IS NOT NULL AND is_erasing = 0
                      ORDER BY closed_at DESC LIMIT $1)
        ORDER BY opened_at DESC";
    sql!(select, max_closed)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns up to `limit` of all kept searches after the first `offset`, the newest first.
pub async fn kept(conn: &mut Conn, offset: usize, limit: usize) -> Result<Vec<Search>> {
    let select = "SELECT * FROM searches WHERE is_erasing = 0
        ORDER BY opened_at DESC, id LIMIT $1 OFFSET $2";
    let limit = i64::try_from(limit).unwrap_or(i64::MAX);
    let offset = i64::try_from(offset).unwrap_or(i64::MAX);
    let rows = sql!(select, limit, offset).fetch_all(conn).await?;
    rows.iter().map(from_row).collect()
}

/// Returns how many searches are kept.
pub async fn count_kept(conn: &mut Conn) -> Result<usize> {
    let select = sql!("SELECT COUNT(*) AS total FROM searches WHERE is_erasing = 0");
    let total: i64 = select.fetch_one(conn).await?.value("total")?;
    Ok(usize::try_from(total).unwrap_or_default())
}

/// Returns whether a search with this id has been erased, or is being erased.
pub async fn is_erased(conn: &mut Conn, id: SearchId) -> Result<bool> {
    Ok(sql!("SELECT id FROM erased_searches WHERE id = $1", id)
        .fetch_optional(conn)
        .await?
        .is_some())
}

/// Returns whether anyone has been triaged in the search's incident.
pub async fn has_casualty_cards(conn: &mut Conn, id: SearchId) -> Result<bool> {
    let query = sql!(
        "SELECT number FROM casualties WHERE search_id = $1 LIMIT 1",
        id
    );
    Ok(query.fetch_optional(conn).await?.is_some())
}
