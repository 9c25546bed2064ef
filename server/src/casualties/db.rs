//! The tables of cards and scenes. Each card, and each incident's scene, is one JSON body.

use crate::base::db::deletion::Rows;
use stopa_domain::SearchId;
use stopa_domain::casualties::CardNumber;
use stopa_protocol::{Casualty, Scene};

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(Casualty, Scene);

/// The tables that hold a search's rows, in an order that the foreign keys allow.
pub const SEARCH_ROWS: &[Rows] = &[
    Rows::of_search("casualties", 200),
    Rows::of_search("scenes", 1),
];

/// Returns the card with this number, if there is one.
pub async fn get(
    conn: &mut Conn,
    search: SearchId,
    number: &CardNumber,
) -> Result<Option<Casualty>> {
    let query = sql!(
        "SELECT body FROM casualties WHERE search_id = $1 AND number = $2",
        search,
        number
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("body"))
        .transpose()
}

/// Returns the search's cards, in the order of their first triage.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Casualty>> {
    let rows = sql!(
        "SELECT body FROM casualties WHERE search_id = $1 ORDER BY number",
        search
    )
    .fetch_all(conn)
    .await?;
    let mut cards: Vec<Casualty> = rows
        .iter()
        .map(|row| row.value("body"))
        .collect::<Result<_>>()?;
    cards.sort_by_key(|casualty| casualty.triages.first().map(|triage| triage.at));
    Ok(cards)
}

/// Inserts a card, or replaces the one with its number.
pub async fn save(conn: &mut Conn, search: SearchId, casualty: &Casualty) -> Result<()> {
    let insert = "INSERT INTO casualties (search_id, number, body)
        VALUES ($1, $2, $3) ON CONFLICT (search_id, number) DO UPDATE SET body = $3";
    sql!(insert, search, casualty.number, casualty)
        .execute(conn)
        .await
        .map(drop)
}

/// Deletes a card, which frees its number.
pub async fn delete(conn: &mut Conn, search: SearchId, number: &CardNumber) -> Result<()> {
    let delete = "DELETE FROM casualties WHERE search_id = $1 AND number = $2";
    sql!(delete, search, number).execute(conn).await.map(drop)
}

/// Returns the incident's scene, which is empty until one has been stored.
pub async fn scene(conn: &mut Conn, search: SearchId) -> Result<Scene> {
    let row = sql!("SELECT body FROM scenes WHERE search_id = $1", search)
        .fetch_optional(conn)
        .await?;
    row.map_or_else(|| Ok(Scene::default()), |row| row.value("body"))
}

/// Inserts or replaces the incident's scene.
pub async fn set_scene(conn: &mut Conn, search: SearchId, scene: &Scene) -> Result<()> {
    let insert = "INSERT INTO scenes (search_id, body) VALUES ($1, $2)
        ON CONFLICT (search_id) DO UPDATE SET body = $2";
    sql!(insert, search, scene).execute(conn).await.map(drop)
}
