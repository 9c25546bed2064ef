//! Where the teams have been. Each point has a number in the event log's order, so a reader can ask for what is new.

use sqlx::any::AnyRow;
use stopa_domain::{
    DeviceId, Fix, Position, SearchId, Status, TOO_VAGUE_FOR_A_TRAIL, Timestamp, UserId,
};
use stopa_protocol::TrailPoint;

use crate::base::db::deletion::{Rows, delete_some};
use crate::base::db::values::{Columns, Store, for_all, sql};
use crate::base::db::{Conn, Result, Tx, events};

/// 2 to the 55th. Degrees times this are whole numbers, and lose nothing.
const DEGREE_UNITS: f64 = 36_028_797_018_963_968.0;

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

/// A point as it is read back.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StoredPoint {
    pub point: TrailPoint,
    /// The fix was too vague to show where anyone searched.
    pub is_vague: bool,
    pub arrival: i64,
}

/// One that is there already is left as it is. The transaction must go on to publish an event.
pub async fn insert(tx: &mut Tx, points: &[NewPoint]) -> Result<()> {
    let numbered: Vec<_> = points
        .iter()
        .map(|point| (point, events::take_number(tx)))
        .collect();
    let insert = "INSERT INTO trail_points (search_id, user_id, seq, device_id, lat, lon, accuracy, status, taken_at,
                  estimated_at, received_at, arrival) {} ON CONFLICT DO NOTHING";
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

/// Selects points as one text, which is many times faster than a row for each. `$1` is the least vague accuracy, and
/// `$2` is `DEGREE_UNITS`.
macro_rules! packed {
    ($rest:literal) => {
        concat!(
            "SELECT user_id, string_agg(seq || ' ' || CAST(lat * $2 AS BIGINT) || ' ' || CAST(lon * $2 AS BIGINT) || ' '
             || estimated_at || ' ' || arrival || ' ' || CASE WHEN status = 'in-action' THEN 1 ELSE 0 END || ' '
             || CASE WHEN accuracy >= $1 THEN 1 ELSE 0 END, ',') AS points FROM trail_points ",
            $rest
        )
    };
}

/// In the order of their numbers on the phone.
fn unpack(row: &AnyRow) -> Result<Vec<StoredPoint>> {
    let point = |text: &str| {
        let mut numbers = text.split(' ').map(|number| number.parse::<i64>().ok());
        let [seq, lat, lon, at, arrival, searching, is_vague] =
            [(); 7].map(|()| numbers.next().flatten());
        let position =
            Position::new(lat? as f64 / DEGREE_UNITS, lon? as f64 / DEGREE_UNITS).ok()?;
        let point = TrailPoint {
            seq: seq?,
            position,
            at: Timestamp(at?),
            searching: searching? == 1,
        };
        Some(StoredPoint {
            point,
            is_vague: is_vague? == 1,
            arrival: arrival?,
        })
    };
    let points: Option<Vec<_>> = row
        .value::<String>("points")?
        .split(',')
        .map(point)
        .collect();
    let mut points =
        points.ok_or_else(|| sqlx::Error::Decode("a trail's point cannot be read".into()))?;
    points.sort_by_key(|stored| stored.point.seq);
    Ok(points)
}

/// All of a team's points that had arrived by `end`.
pub async fn of_team(
    conn: &mut Conn,
    search: SearchId,
    user: UserId,
    end: i64,
) -> Result<Vec<StoredPoint>> {
    // The sum keeps the planner from the indexes on `arrival`.
    let select =
        packed!("WHERE search_id = $3 AND user_id = $4 AND arrival + 0 <= $5 GROUP BY user_id");
    let row = sql!(
        select,
        TOO_VAGUE_FOR_A_TRAIL,
        DEGREE_UNITS,
        search,
        user,
        end
    )
    .fetch_optional(conn)
    .await?;
    row.as_ref().map_or(Ok(Vec::new()), unpack)
}

/// Each team's points that arrived after `after` and up to `end`.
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
        TOO_VAGUE_FOR_A_TRAIL,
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

/// The number of the search's newest point, or 0.
pub async fn revision(conn: &mut Conn, search: SearchId) -> Result<i64> {
    let select =
        "SELECT arrival FROM trail_points WHERE search_id = $1 ORDER BY arrival DESC LIMIT 1";
    sql!(select, search)
        .fetch_optional(conn)
        .await?
        .map_or(Ok(0), |row| row.value("arrival"))
}

/// Deletes the search's next trail points, in the order of their arrival, in which they lie side by side in the file.
/// False once there are none left.
///
/// `arrival` starts from 0 and follows the work. Without it, PostgreSQL would pass all the deleted points at each step.
pub async fn delete_some_points(tx: &mut Tx, id: SearchId, arrival: &mut i64) -> Result<bool> {
    let select = "SELECT arrival FROM trail_points WHERE search_id = $1 AND arrival >= $2 ORDER BY arrival LIMIT 1";
    let Some(first) = sql!(select, id, *arrival).fetch_optional(&mut **tx).await? else {
        return Ok(false);
    };
    *arrival = first.value("arrival")?;
    let condition = format!("search_id = $1 AND arrival >= {arrival} ORDER BY arrival");
    delete_some(
        tx,
        &Rows {
            table: "trail_points",
            condition: &condition,
            at_once: 1500,
        },
        id.store(),
    )
    .await?;
    Ok(true)
}
