use stopa_domain::{DeviceId, Fix, Position, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{Trail, TrailPoint};

use super::values::{Columns, for_all, sql};
use super::{Conn, Result};

pub struct NewPoint {
    pub search: SearchId,
    pub user: UserId,
    pub device: DeviceId,
    pub seq: i64,
    pub status: Status,
    /// With the time of the phone's clock.
    pub fix: Fix,
    pub estimated_at: Timestamp,
    pub received_at: Timestamp,
}

impl NewPoint {
    pub fn shown(&self) -> TrailPoint {
        let searching = self.status == Status::InAction;
        TrailPoint { seq: self.seq, position: self.fix.position, at: self.estimated_at, searching }
    }
}

/// How many of them were not there yet.
pub async fn insert(conn: &mut Conn, points: &[NewPoint]) -> Result<usize> {
    let added = for_all!(conn, "INSERT INTO trail_points {} ON CONFLICT DO NOTHING RETURNING seq", points, |p| [
        p.search,
        p.user,
        p.seq,
        p.device,
        p.fix.position.lat(),
        p.fix.position.lon(),
        p.fix.accuracy,
        p.status,
        p.fix.at,
        p.estimated_at,
        p.received_at
    ]);
    Ok(added.len())
}

/// How many points each team has.
pub async fn counts(conn: &mut Conn, search: SearchId) -> Result<Vec<(UserId, usize)>> {
    let select =
        "SELECT user_id, COUNT(*) AS points FROM trail_points WHERE search_id = $1 GROUP BY user_id ORDER BY user_id";
    sql!(select, search)
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| Ok((row.value("user_id")?, row.value("points")?)))
        .collect()
}

/// The points with numbers above `after`. They come as one text, to nine decimals, which is many times faster than a row for each.
pub async fn of_team(conn: &mut Conn, search: SearchId, user: UserId, after: i64) -> Result<Vec<TrailPoint>> {
    let select =
        "SELECT string_agg(seq || ' ' || CAST(ROUND(lat * 1e9) AS BIGINT) || ' ' || CAST(ROUND(lon * 1e9) AS BIGINT)
                  || ' ' || estimated_at || ' ' || status, ',') AS points
                  FROM trail_points WHERE search_id = $1 AND user_id = $2 AND seq > $3";
    let text: Option<String> = sql!(select, search, user, after).fetch_one(conn).await?.optional("points")?;
    let point = |row: &str| {
        let mut fields = row.split(' ');
        let [seq, lat, lon, at] = [(); 4].map(|()| fields.next()?.parse::<i64>().ok());
        let position = Position::new(lat? as f64 / 1e9, lon? as f64 / 1e9).ok()?;
        Some(TrailPoint {
            seq: seq?,
            position,
            at: Timestamp(at?),
            searching: fields.next()? == Status::InAction.as_str(),
        })
    };
    let points: Option<Vec<_>> = text.iter().flat_map(|text| text.split(',')).map(point).collect();
    let mut points = points.ok_or_else(|| sqlx::Error::Decode("a trail's point cannot be read".into()))?;
    points.sort_by_key(|point| point.seq);
    Ok(points)
}

pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Trail>> {
    let select = "SELECT user_id, seq, lat, lon, status, estimated_at FROM trail_points WHERE search_id = $1 ORDER BY user_id, seq";
    let mut trails = Vec::<Trail>::new();
    for row in sql!(select, search).fetch_all(conn).await? {
        let (user, searching) = (row.value("user_id")?, row.value::<Status>("status")? == Status::InAction);
        let point =
            TrailPoint { seq: row.value("seq")?, position: row.position()?, at: row.value("estimated_at")?, searching };
        match trails.last_mut().filter(|trail| trail.user == user) {
            Some(trail) => trail.points.push(point),
            None => trails.push(Trail { search, user, points: vec![point] }),
        }
    }
    Ok(trails)
}
