//! The table of trail points. Each point has an arrival number in the event log's order, so a
//! reader can ask for what is new.

use sqlx::any::AnyRow;
use stopa_domain::{
    DeviceId, Fix, Position, SearchId, Status, TRAIL_ACCURACY_LIMIT, Timestamp, UserId,
};
use stopa_protocol::TrailPoint;

use crate::base::db::deletion::{Rows, delete_some};
use crate::base::db::values::{Columns, Store, for_all, sql};
use crate::base::db::{Conn, Result, Tx, events};

/// The factor, 2 to the 55th, that turns degrees into whole numbers without loss.
const DEGREE_UNITS: f64 = 36_028_797_018_963_968.0;

/// A trail point that is to be inserted.
pub struct NewPoint {
    pub search: SearchId,
    pub user: UserId,
    pub device: DeviceId,
    /// The point's number on the device, which orders the trail.
    pub seq: i64,
    pub status: Status,
    /// The fix, with the time of the device's own clock.
    pub fix: Fix,
    /// The fix's time by the server's clock.
    pub estimated_at: Timestamp,
    pub received_at: Timestamp,
}

/// A point as it is read back.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StoredPoint {
    pub point: TrailPoint,
    /// Whether the fix was too vague to show where anyone searched.
    pub is_vague: bool,
    /// The point's number in the event log's order.
    pub arrival: i64,
}

/// Inserts points, and leaves one that is there already as it is. The transaction must go on to
/// publish an event.
pub async fn insert(tx: &mut Tx, points: &[NewPoint]) -> Result<()> {
    let numbered: Vec<_> = points
        .iter()
        .map(|point| (point, events::take_number(tx)))
        .collect();
    let insert = "INSERT INTO trail_points (search_id, user_id, seq, device_id, lat, lon, accuracy,
        status, taken_at, estimated_at, received_at, arrival) {} ON CONFLICT DO NOTHING";
    for_all!(*tx, insert, numbered, |(point, arrival)| [
        point.search,
        point.user,
        point.seq,
        point.device,
        point.fix.position.lat(),
        point.fix.position.lon(),
        point.fix.accuracy,
        point.status,
        point.fix.at,
        point.estimated_at,
        point.received_at,
        arrival
    ]);
    Ok(())
}

/// Selects each team's points as one text, which is many times faster than a row for each. `$1` is
/// the accuracy from which a fix is vague, and `$2` is `DEGREE_UNITS`.
macro_rules! packed {
    ($rest:literal) => {
        concat!(
            "SELECT user_id, string_agg(seq
             || ' ' || CAST(lat * $2 AS BIGINT) || ' ' || CAST(lon * $2 AS BIGINT)
             || ' ' || estimated_at || ' ' || arrival
             || ' ' || CASE WHEN status = 'in-action' THEN 1 ELSE 0 END
             || ' ' || CASE WHEN accuracy >= $1 THEN 1 ELSE 0 END, ',') AS points
             FROM trail_points ",
            $rest
        )
    };
}

/// Parses one point of the text that `packed!` selects.
fn parse_point(text: &str) -> Option<StoredPoint> {
    let mut numbers = text.split(' ');
    let mut next = || numbers.next()?.parse::<i64>().ok();
    let seq = next()?;
    let lat = next()? as f64 / DEGREE_UNITS;
    let lon = next()? as f64 / DEGREE_UNITS;
    let at = Timestamp(next()?);
    let arrival = next()?;
    let searching = next()? == 1;
    let is_vague = next()? == 1;

    let position = Position::new(lat, lon).ok()?;
    let point = TrailPoint {
        seq,
        position,
        at,
        searching,
    };
    Some(StoredPoint {
        point,
        is_vague,
        arrival,
    })
}

/// Returns the points in a row of `packed!`, in the order of their numbers on the phone.
fn unpack(row: &AnyRow) -> Result<Vec<StoredPoint>> {
    let text: String = row.value("points")?;
    let points: Option<Vec<_>> = text.split(',').map(parse_point).collect();
    let mut points =
        points.ok_or_else(|| sqlx::Error::Decode("a trail's point cannot be read".into()))?;
    points.sort_by_key(|stored| stored.point.seq);
    Ok(points)
}

/// Returns all of a team's points whose arrival number is at most `end`.
pub async fn of_team(
    conn: &mut Conn,
    search: SearchId,
    user: UserId,
    end: i64,
) -> Result<Vec<StoredPoint>> {
    // The sum keeps the query planner from using the indexes on `arrival`.
    let select =
        packed!("WHERE search_id = $3 AND user_id = $4 AND arrival + 0 <= $5 GROUP BY user_id");
    let row = sql!(
        select,
        TRAIL_ACCURACY_LIMIT,
        DEGREE_UNITS,
        search,
        user,
        end
    )
    .fetch_optional(conn)
    .await?;
    row.as_ref().map_or(Ok(Vec::new()), unpack)
}

/// Returns each team's points whose arrival number is above `after` and at most `end`.
pub async fn arrived(
    conn: &mut Conn,
    search: SearchId,
    after: i64,
    end: i64,
) -> Result<Vec<(UserId, Vec<StoredPoint>)>> {
    let select =
        packed!("WHERE search_id = $3 AND arrival > $4 AND arrival <= $5 GROUP BY user_id");
    let rows = sql!(
        select,
        TRAIL_ACCURACY_LIMIT,
        DEGREE_UNITS,
        search,
        after,
        end
    )
    .fetch_all(conn)
    .await?;
    rows.iter()
        .map(|row| Ok((row.value("user_id")?, unpack(row)?)))
        .collect()
}

/// Returns the arrival number of the search's newest point, or 0.
pub async fn revision(conn: &mut Conn, search: SearchId) -> Result<i64> {
    let select =
        "SELECT arrival FROM trail_points WHERE search_id = $1 ORDER BY arrival DESC LIMIT 1";
    sql!(select, search)
        .fetch_optional(conn)
        .await?
        .map_or(Ok(0), |row| row.value("arrival"))
}

/// Deletes the search's next trail points, and returns `false` once there are none left. It goes in
/// the order of their arrival, in which they lie side by side in the file.
///
/// `arrival` starts from 0 and follows the work. Without it, PostgreSQL would pass all the deleted
/// points at each step.
pub async fn delete_some_points(tx: &mut Tx, id: SearchId, arrival: &mut i64) -> Result<bool> {
    let select = "SELECT arrival FROM trail_points WHERE search_id = $1 AND arrival >= $2
        ORDER BY arrival LIMIT 1";
    let Some(first) = sql!(select, id, *arrival).fetch_optional(&mut **tx).await? else {
        return Ok(false);
    };
    *arrival = first.value("arrival")?;
    let condition = format!("search_id = $1 AND arrival >= {arrival} ORDER BY arrival");
    let rows = Rows {
        table: "trail_points",
        condition: &condition,
        batch_size: 1500,
    };
    delete_some(tx, &rows, id.store()).await?;
    Ok(true)
}
