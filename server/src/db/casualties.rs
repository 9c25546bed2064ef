use stopa_domain::casualties::CardNumber;
use stopa_domain::{SearchId, SessionId};
use stopa_protocol::{Casualty, Scene};

use super::values::{Columns, sql};
use super::{Conn, Result};

/// A number that this counter has never given.
pub async fn next(conn: &mut Conn, counter: &str) -> Result<u32> {
    let count = "INSERT INTO counters VALUES ($1, 1) ON CONFLICT (name) DO UPDATE SET last = counters.last + 1";
    sql!(count, counter).execute(&mut *conn).await?;
    sql!("SELECT last FROM counters WHERE name = $1", counter)
        .fetch_one(conn)
        .await?
        .value("last")
}

/// A backup does not know the series and the numbers that were given after it, and their cards may hang on people.
pub(super) async fn skip_series(conn: &mut Conn) -> Result<()> {
    let skip = "INSERT INTO counters VALUES ('card-series', 500), ('cards', 500) ON CONFLICT (name) DO UPDATE SET last = counters.last + 500";
    sql!(skip).execute(conn).await.map(drop)
}

/// A login's series, and the highest count that has arrived in it.
pub async fn series(conn: &mut Conn, session: SessionId) -> Result<Option<(u32, u32)>> {
    let row = sql!("SELECT * FROM sessions WHERE id = $1", session)
        .fetch_optional(conn)
        .await?;
    row.map(|row| Ok((row.value("card_series")?, row.value("cards_issued")?)))
        .transpose()
}

pub async fn note_issued(conn: &mut Conn, session: SessionId, count: u32) -> Result<()> {
    sql!(
        "UPDATE sessions SET cards_issued = $2 WHERE id = $1 AND cards_issued < $2",
        session,
        count
    )
    .execute(conn)
    .await
    .map(drop)
}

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

/// In the order of their first triage.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Casualty>> {
    let rows = sql!(
        "SELECT body FROM casualties WHERE search_id = $1 ORDER BY number",
        search
    )
    .fetch_all(conn)
    .await?;
    let mut all: Vec<Casualty> = rows
        .iter()
        .map(|row| row.value("body"))
        .collect::<Result<_>>()?;
    all.sort_by_key(|casualty| casualty.triages.first().map(|triage| triage.at));
    Ok(all)
}

pub async fn save(conn: &mut Conn, search: SearchId, casualty: &Casualty) -> Result<()> {
    let insert = "INSERT INTO casualties VALUES ($1, $2, $3) ON CONFLICT (search_id, number) DO UPDATE SET body = $3";
    sql!(insert, search, casualty.number, casualty)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn scene(conn: &mut Conn, search: SearchId) -> Result<Scene> {
    let row = sql!("SELECT body FROM scenes WHERE search_id = $1", search)
        .fetch_optional(conn)
        .await?;
    row.map_or_else(|| Ok(Scene::default()), |row| row.value("body"))
}

pub async fn set_scene(conn: &mut Conn, search: SearchId, scene: &Scene) -> Result<()> {
    let insert =
        "INSERT INTO scenes VALUES ($1, $2) ON CONFLICT (search_id) DO UPDATE SET body = $2";
    sql!(insert, search, scene).execute(conn).await.map(drop)
}
