//! The table `objects`, which holds the unit's own places.

use stopa_domain::ObjectId;
use stopa_protocol::Object;

use crate::accounts::collation::sort_key;
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Returns all objects, by name.
pub async fn all(conn: &mut Conn) -> Result<Vec<Object>> {
    let rows = sql!("SELECT * FROM objects ORDER BY id")
        .fetch_all(conn)
        .await?;
    let mut objects = rows
        .iter()
        .map(|row| {
            Ok(Object {
                id: row.value("id")?,
                name: row.value("name")?,
                position: row.position()?,
            })
        })
        .collect::<Result<Vec<_>>>()?;
    objects.sort_by_cached_key(|object| sort_key(&object.name));
    Ok(objects)
}

/// Adds an object, or replaces the one with its id.
pub async fn save(conn: &mut Conn, Object { id, name, position }: &Object) -> Result<()> {
    let upsert = "INSERT INTO objects (id, name, lat, lon) VALUES ($1, $2, $3, $4)
        ON CONFLICT (id) DO UPDATE SET name = $2, lat = $3, lon = $4";
    sql!(upsert, id, name, position.lat(), position.lon())
        .execute(conn)
        .await
        .map(drop)
}

/// Deletes the object, if there is one with this id.
pub async fn delete(conn: &mut Conn, id: ObjectId) -> Result<()> {
    sql!("DELETE FROM objects WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}
