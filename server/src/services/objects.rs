//! The unit's own places.

use stopa_domain::{Metres, ObjectId};
use stopa_geodata::places::objects as files;
use stopa_protocol::{ErrorCode, Object, ObjectImport};

use super::{LONGEST_LINE, tidy};
use crate::app::{App, new_id};
use crate::db::{Conn, Tx, objects, secrets};
use crate::error::{Result, refused};

const MOST_OBJECTS: usize = 20_000;
/// A row with an object's name is that object if it is this near.
const SAME_WITHIN: Metres = Metres(50.0);
const VERSION: &str = "objects-version";

/// Another after each change.
pub(super) async fn version(conn: &mut Conn) -> Result<String> {
    Ok(secrets::get(conn, VERSION).await?.unwrap_or_default())
}

fn check_count(count: usize) -> Result<()> {
    if count <= MOST_OBJECTS {
        Ok(())
    } else {
        Err(refused(
            ErrorCode::TooMany,
            format!("a unit can have up to {MOST_OBJECTS} objects"),
        ))
    }
}

async fn finish(mut tx: Tx) -> Result<()> {
    check_count(objects::all(&mut tx).await?.len())?;
    secrets::forget(&mut tx, VERSION).await?;
    secrets::keep(&mut tx, VERSION, &new_id::<ObjectId>().to_string()).await?;
    Ok(tx.commit().await?)
}

pub async fn list(app: &App) -> Result<Vec<Object>> {
    Ok(objects::all(&mut *app.db.read().await?).await?)
}

pub async fn save(app: &App, mut object: Object) -> Result<()> {
    tidy(&mut object.name, "name", LONGEST_LINE)?;
    if object.name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "an object needs a name"));
    }
    let mut tx = app.db.write().await?;
    objects::save(&mut tx, &object).await?;
    finish(tx).await
}

pub async fn remove(app: &App, id: ObjectId) -> Result<()> {
    let mut tx = app.db.write().await?;
    objects::delete(&mut tx, id).await?;
    finish(tx).await
}

pub async fn import(app: &App, file: Vec<u8>) -> Result<ObjectImport> {
    let rows = app
        .regions
        .workers
        .run(move || files::read(&file))
        .await?
        .map_err(|cause| refused(ErrorCode::BadFile, cause))?;
    check_count(rows.len())?;
    let mut import = ObjectImport {
        added: 0,
        known: 0,
        problems: rows.iter().filter_map(|row| row.clone().err()).collect(),
    };
    if !import.problems.is_empty() {
        return Ok(import);
    }
    let mut tx = app.db.write().await?;
    let mut held = objects::all(&mut tx).await?;
    for (name, position) in rows.into_iter().flatten() {
        if held
            .iter()
            .any(|own| own.name == name && own.position.distance_to(position) <= SAME_WITHIN)
        {
            import.known += 1;
            continue;
        }
        let object = Object {
            id: new_id(),
            name,
            position,
        };
        objects::save(&mut tx, &object).await?;
        held.push(object);
        import.added += 1;
    }
    finish(tx).await.map(|()| import)
}
