use std::collections::BTreeMap;

use sqlx::any::AnyRow;
use stopa_domain::{Metres, SearchId, Unit, UserId};
use stopa_protocol::{Find, Overlay, PlanInput, Search, SearchDetails};

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(BTreeMap<Unit, Metres>, Find, PlanInput, SearchDetails, Vec<Overlay>);

fn search(row: &AnyRow) -> Result<Search> {
    Ok(Search {
        id: row.value("id")?,
        details: row.value("details")?,
        plan: row.value("plan_input")?,
        plan_revision: row.value("plan_revision")?,
        last_seen: row.position()?,
        overlays: row.value("overlays")?,
        opened_at: row.value("opened_at")?,
        closed_at: row.optional("closed_at")?,
        reaches: row.value("reaches")?,
        track_revision: row.value("track_revision")?,
        find: row.optional("find")?,
        erase_at: row.optional("erase_at")?,
    })
}

pub async fn insert(conn: &mut Conn, new: &Search, opened_by: UserId) -> Result<()> {
    let insert = "INSERT INTO searches (id, details, plan_input, plan_revision, lat, lon, overlays, opened_by, opened_at,
                  closed_at, reaches, track_revision, find, erase_at)
                  VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, NULL, $10, 0, NULL, NULL)";
    let lat = new.last_seen.lat();
    let lon = new.last_seen.lon();
    sql!(
        insert,
        new.id,
        new.details,
        new.plan,
        new.plan_revision,
        lat,
        lon,
        new.overlays,
        opened_by,
        new.opened_at,
        new.reaches
    )
    .execute(conn)
    .await
    .map(drop)
}

pub async fn update(conn: &mut Conn, to: &Search) -> Result<()> {
    let update = "UPDATE searches SET details = $2, plan_input = $3, plan_revision = $4, closed_at = $5,
                  lat = $6, lon = $7, overlays = $8, reaches = $9, track_revision = $10, find = $11, erase_at = $12 WHERE id = $1";
    sql!(
        update,
        to.id,
        to.details,
        to.plan,
        to.plan_revision,
        to.closed_at,
        to.last_seen.lat(),
        to.last_seen.lon(),
        to.overlays,
        to.reaches,
        to.track_revision,
        to.find,
        to.erase_at
    )
    .execute(conn)
    .await
    .map(drop)
}

pub async fn get(conn: &mut Conn, id: SearchId) -> Result<Option<Search>> {
    let query = sql!(
        "SELECT * FROM searches WHERE id = $1 AND is_erasing = 0",
        id
    );
    query
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(search)
        .transpose()
}

/// The open searches and the latest closed ones, the newest first.
pub async fn recent(conn: &mut Conn, closed: i64) -> Result<Vec<Search>> {
    let select = "SELECT * FROM searches WHERE closed_at IS NULL
                  OR id IN (SELECT id FROM searches WHERE closed_at IS NOT NULL AND is_erasing = 0
                            ORDER BY closed_at DESC LIMIT $1)
                  ORDER BY opened_at DESC";
    sql!(select, closed)
        .fetch_all(conn)
        .await?
        .iter()
        .map(search)
        .collect()
}

pub async fn is_erased(conn: &mut Conn, id: SearchId) -> Result<bool> {
    Ok(sql!("SELECT id FROM erased_searches WHERE id = $1", id)
        .fetch_optional(conn)
        .await?
        .is_some())
}

/// Whether anyone has been triaged in the search's incident.
pub async fn has_casualty_cards(conn: &mut Conn, id: SearchId) -> Result<bool> {
    let query = sql!(
        "SELECT number FROM casualties WHERE search_id = $1 LIMIT 1",
        id
    );
    Ok(query.fetch_optional(conn).await?.is_some())
}
