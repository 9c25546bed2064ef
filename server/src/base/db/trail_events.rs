//! Trail points as the events of protocol 1. They have numbers in the event log, but no rows there.

use stopa_domain::{SearchId, Status, UserId};
use stopa_protocol::{Event, Trail, TrailPoint};

use crate::base::db::values::{Columns, Store, sql};
use crate::base::db::{Conn, Result};
use crate::base::events::{Audience, Entry};

const MAX_POINTS_PER_EVENT: usize = 100;

/// Points of one trail that arrived one after another, and so make one event.
struct TrailPiece {
    trail: Trail,
    /// The last point's number in the event log.
    seq: i64,
}

impl TrailPiece {
    /// Returns whether the next point of this user in this search may be added.
    fn has_room_for(&self, search: SearchId, user: UserId) -> bool {
        self.trail.search == search
            && self.trail.user == user
            && self.trail.points.len() < MAX_POINTS_PER_EVENT
    }

    fn into_entry(self) -> Entry {
        let json = Event::Trail(self.trail).store();
        Entry::new(self.seq, Audience::Trails.store(), String::new(), json)
    }
}

/// Returns the first `max_points` points after `after` and up to `end`, as the events of protocol
/// 1. Each event has the number of its last point.
pub async fn between(conn: &mut Conn, after: i64, end: i64, max_points: i64) -> Result<Vec<Entry>> {
    let select = "SELECT search_id, user_id, seq, lat, lon, status, estimated_at, arrival
                  FROM trail_points
                  WHERE arrival > $1 AND arrival <= $2 ORDER BY arrival LIMIT $3";
    let rows = sql!(select, after.max(0), end, max_points)
        .fetch_all(conn)
        .await?;

    let mut pieces = Vec::<TrailPiece>::new();
    for row in rows {
        let search: SearchId = row.value("search_id")?;
        let user: UserId = row.value("user_id")?;
        let point = TrailPoint {
            seq: row.value("seq")?,
            position: row.position()?,
            at: row.value("estimated_at")?,
            searching: row.value::<Status>("status")? == Status::InAction,
        };
        let seq: i64 = row.value("arrival")?;

        if let Some(last) = pieces.last_mut()
            && last.has_room_for(search, user)
        {
            last.trail.points.push(point);
            last.seq = seq;
        } else {
            let trail = Trail {
                search,
                user,
                points: vec![point],
            };
            pieces.push(TrailPiece { trail, seq });
        }
    }
    Ok(pieces.into_iter().map(TrailPiece::into_entry).collect())
}
