//! Trail points as the events of protocol 1. They have numbers in the event log, but no rows there.

use stopa_domain::Status;
use stopa_protocol::{Event, Trail, TrailPoint};

use crate::base::db::values::{Columns, Store, sql};
use crate::base::db::{Conn, Result};
use crate::base::events::{Audience, Entry};

const POINTS_AN_EVENT: usize = 100;

/// The first `most` points after `after` and up to `end`, as the events that protocol 1 has for them. Each has the
/// number of its last point.
pub async fn between(conn: &mut Conn, after: i64, end: i64, most: i64) -> Result<Vec<Entry>> {
    let select =
        "SELECT search_id, user_id, seq, lat, lon, status, estimated_at, arrival FROM trail_points
                  WHERE arrival > $1 AND arrival <= $2 ORDER BY arrival LIMIT $3";
    let mut pieces = Vec::<(Trail, i64)>::new();
    for row in sql!(select, after.max(0), end, most)
        .fetch_all(conn)
        .await?
    {
        let search = row.value("search_id")?;
        let user = row.value("user_id")?;
        let point = TrailPoint {
            seq: row.value("seq")?,
            position: row.position()?,
            at: row.value("estimated_at")?,
            searching: row.value::<Status>("status")? == Status::InAction,
        };
        let continues = |(trail, _): &mut (Trail, i64)| {
            trail.search == search && trail.user == user && trail.points.len() < POINTS_AN_EVENT
        };
        let mut points = pieces
            .pop_if(continues)
            .map(|(trail, _)| trail.points)
            .unwrap_or_default();
        points.push(point);
        pieces.push((
            Trail {
                search,
                user,
                points,
            },
            row.value("arrival")?,
        ));
    }
    let entry = |(trail, seq)| {
        Entry::new(
            seq,
            Audience::Trails.store(),
            String::new(),
            Event::Trail(trail).store(),
        )
    };
    Ok(pieces.into_iter().map(entry).collect())
}
