use stopa_domain::{DeviceId, Fix, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{Trail, TrailPoint};

use super::values::{Columns, sql};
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

/// None if it was there already.
pub async fn insert(conn: &mut Conn, new: &NewPoint) -> Result<Option<TrailPoint>> {
    let NewPoint { search, user, device, seq, status, fix, estimated_at, received_at } = new;
    let (lat, lon) = (fix.position.lat(), fix.position.lon());
    let insert =
        "INSERT INTO trail_points VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT DO NOTHING";
    let query =
        sql!(insert, search, user, seq, device, lat, lon, fix.accuracy, status, fix.at, estimated_at, received_at);
    let point =
        TrailPoint { seq: *seq, position: fix.position, at: *estimated_at, searching: *status == Status::InAction };
    Ok((query.execute(conn).await?.rows_affected() > 0).then_some(point))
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
