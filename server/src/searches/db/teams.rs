//! The table `teams`, with a row for each user who has joined a search. A row that is merged into
//! another is no team, but one of that team's sources.

use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_domain::{Fix, SearchId, TeamId, Timestamp, UserId};
use stopa_protocol::{Team, TeamProfile};

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// The query for the rows of the search `$1` that meet a further condition, in the order of joining.
macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT t.*, u.is_stand_in FROM teams t
             JOIN users u ON u.id = t.id
             WHERE t.search_id = $1",
            $condition,
            " ORDER BY t.joined_at, t.id"
        )
    };
}

/// Reads a row as a team that has no source but its founder.
fn from_row(row: &AnyRow) -> Result<Team> {
    let id: TeamId = row.value("id")?;
    let left_at: Option<Timestamp> = row.optional("left_at")?;
    let fix = |at| {
        Ok::<_, sqlx::Error>(Fix {
            position: row.position()?,
            accuracy: None,
            at,
        })
    };
    Ok(Team {
        id,
        search: row.value("search_id")?,
        profile: TeamProfile {
            name: row.value("name")?,
            kind: row.value("kind")?,
            heads: row.value("heads")?,
            leader: row.value("leader")?,
            leader_phone: row.value("leader_phone")?,
            organisation: row.value("organisation")?,
            call_sign: row.value("call_sign")?,
            channel: row.value("channel")?,
            check_in_min: row.value("check_in_min")?,
        },
        sources: vec![id.user()],
        is_stand_in: row.value("is_stand_in")?,
        joined_at: row.value("joined_at")?,
        has_left: left_at.is_some(),
        left_at,
        last_check_in: row.optional("last_check_in")?,
        reported: row.optional("reported_at")?.map(fix).transpose()?,
        back_by: row.optional("back_by")?,
        back_by_set_at: row.optional("back_by_set_at")?,
        merged_into: row.optional("merged_into")?,
    })
}

/// Puts rows together into teams, each with all of its sources.
fn assemble(rows: &[AnyRow]) -> Result<Vec<Team>> {
    let mut teams = Vec::new();
    let mut sources = HashMap::<TeamId, Vec<UserId>>::new();
    for row in rows {
        let team = from_row(row)?;
        match team.merged_into {
            Some(host) => sources.entry(host).or_default().push(team.user()),
            None => teams.push(team),
        }
    }
    for team in &mut teams {
        let further = sources.remove(&team.id).unwrap_or_default();
        team.sources.extend(further);
    }
    Ok(teams)
}

/// Returns the search's teams in the order of joining, those that have left too.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Team>> {
    assemble(&sql!(select!(""), search).fetch_all(conn).await?)
}

/// Returns one of the search's teams, even if it has left.
pub async fn get(conn: &mut Conn, search: SearchId, id: TeamId) -> Result<Option<Team>> {
    let query = sql!(
        select!(" AND (t.id = $2 OR t.merged_into = $2)"),
        search,
        id
    );
    Ok(assemble(&query.fetch_all(conn).await?)?.pop())
}

/// Returns the team that this user is a source of, even if either has left.
pub async fn of_source(conn: &mut Conn, search: SearchId, user: UserId) -> Result<Option<Team>> {
    let Some(founded) = founded_by(conn, search, user).await? else {
        return Ok(None);
    };
    get(conn, search, founded.merged_into.unwrap_or(founded.id)).await
}

/// Returns the team that this user has founded, even if it is merged, and with no further sources.
pub async fn founded_by(conn: &mut Conn, search: SearchId, user: UserId) -> Result<Option<Team>> {
    sql!(select!(" AND t.id = $2"), search, user)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(from_row)
        .transpose()
}

/// Adds or updates a team's own row. Its further sources have rows of their own.
pub async fn save(conn: &mut Conn, team: &Team) -> Result<()> {
    let upsert = "INSERT INTO teams
            (search_id, id, merged_into, name, kind, heads, leader, leader_phone, organisation,
            call_sign, check_in_min, joined_at, left_at, last_check_in, lat, lon, reported_at,
            back_by, back_by_set_at, channel)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18,
            $19, $20)
        ON CONFLICT (search_id, id)
        DO UPDATE SET merged_into = excluded.merged_into, name = excluded.name,
            kind = excluded.kind, heads = excluded.heads, leader = excluded.leader,
            leader_phone = excluded.leader_phone, organisation = excluded.organisation,
            call_sign = excluded.call_sign, check_in_min = excluded.check_in_min,
            left_at = excluded.left_at, last_check_in = excluded.last_check_in,
            lat = excluded.lat, lon = excluded.lon, reported_at = excluded.reported_at,
            back_by = excluded.back_by, back_by_set_at = excluded.back_by_set_at,
            channel = excluded.channel";
    let profile = &team.profile;
    sql!(
        upsert,
        team.search,
        team.id,
        team.merged_into,
        profile.name,
        profile.kind,
        profile.heads,
        profile.leader,
        profile.leader_phone,
        profile.organisation,
        profile.call_sign,
        profile.check_in_min,
        team.joined_at,
        team.left_at,
        team.last_check_in,
        team.reported.map(|fix| fix.position.lat()),
        team.reported.map(|fix| fix.position.lon()),
        team.reported.map(|fix| fix.at),
        team.back_by,
        team.back_by_set_at,
        profile.channel
    )
    .execute(conn)
    .await
    .map(drop)
}
