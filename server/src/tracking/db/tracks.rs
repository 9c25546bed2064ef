//! The table of tracks from files. Each row has a description as JSON, and the points packed.

use sqlx::Row;
use stopa_domain::{Position, SearchId, Timestamp, TrackId, TrackPoint};
use stopa_protocol::Track;

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(Track);

/// A track's segments as they are stored: each point's latitude, longitude and milliseconds. It is
/// spelled out, so that the domain's type can change.
type StoredSegments = Vec<Vec<(f64, f64, Option<i64>)>>;

/// Encodes a track's segments for the column `points`.
pub fn pack(segments: &[Vec<TrackPoint>]) -> postcard::Result<Vec<u8>> {
    let stored_point = |point: &TrackPoint| {
        let millis = point.at.map(|at| at.0);
        (point.position.lat(), point.position.lon(), millis)
    };
    let stored: StoredSegments = segments
        .iter()
        .map(|segment| segment.iter().map(stored_point).collect())
        .collect();
    postcard::to_stdvec(&stored)
}

/// Inserts a track with its points from [`pack`], or replaces the one with its id.
pub async fn save(
    conn: &mut Conn,
    search: SearchId,
    digest: &str,
    track: &Track,
    packed: Vec<u8>,
) -> Result<()> {
    let upsert = "INSERT INTO tracks (id, search_id, digest, body, points)
        VALUES ($1, $2, $3, $4, $5) ON CONFLICT (id) DO UPDATE SET body = $4, points = $5";
    sql!(upsert, track.id, search, digest, track)
        .bind(packed)
        .execute(conn)
        .await
        .map(drop)
}

/// Replaces a track's description, and leaves its points as they are.
pub async fn update(conn: &mut Conn, track: &Track) -> Result<()> {
    sql!("UPDATE tracks SET body = $2 WHERE id = $1", track.id, track)
        .execute(conn)
        .await
        .map(drop)
}

/// Deletes a track with its points.
pub async fn delete(conn: &mut Conn, id: TrackId) -> Result<()> {
    sql!("DELETE FROM tracks WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns the description of one of the search's tracks.
pub async fn get(conn: &mut Conn, search: SearchId, id: TrackId) -> Result<Option<Track>> {
    let select = "SELECT body FROM tracks WHERE search_id = $1 AND id = $2";
    let row = sql!(select, search, id).fetch_optional(conn).await?;
    row.map(|row| row.value("body")).transpose()
}

/// Returns the digest and the description of each of the search's tracks, without their points.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<(String, Track)>> {
    let rows = sql!(
        "SELECT digest, body FROM tracks WHERE search_id = $1",
        search
    )
    .fetch_all(conn)
    .await?;
    rows.iter()
        .map(|row| Ok((row.value("digest")?, row.value("body")?)))
        .collect()
}

/// Returns a track's points as they were recorded.
pub async fn segments(conn: &mut Conn, id: TrackId) -> Result<Vec<Vec<TrackPoint>>> {
    let row = sql!("SELECT points FROM tracks WHERE id = $1", id)
        .fetch_one(conn)
        .await?;
    let packed: Vec<u8> = row.try_get("points")?;
    // A track may have millions of points.
    let unpacking = tokio::task::spawn_blocking(move || unpack(&packed));
    unpacking.await.map_err(sqlx::Error::decode)?
}

fn unpack(packed: &[u8]) -> Result<Vec<Vec<TrackPoint>>> {
    let stored: StoredSegments = postcard::from_bytes(packed).map_err(sqlx::Error::decode)?;
    let point = |(lat, lon, at): (_, _, Option<_>)| {
        Some(TrackPoint {
            position: Position::new(lat, lon).ok()?,
            at: at.map(Timestamp),
        })
    };
    Ok(stored
        .into_iter()
        .map(|segment| segment.into_iter().filter_map(point).collect())
        .collect())
}
