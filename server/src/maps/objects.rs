//! The unit's own places.

use stopa_domain::{Metres, ObjectId};
use stopa_geodata::places::objects as files;
use stopa_protocol::{ErrorCode, Object, ObjectImport};

use crate::base::db::{Conn, Tx, settings};
use crate::base::error::{Result, refused};
use crate::base::random::new_id;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::maps::{MapsState, db};

const MOST_OBJECTS: usize = 20_000;
/// A row with an object's name is that object if it is this near.
const SAME_WITHIN: Metres = Metres(50.0);
const VERSION: &str = "objects-version";

/// Another after each change.
pub async fn version(conn: &mut Conn) -> Result<String> {
    Ok(settings::get(conn, VERSION).await?.unwrap_or_default())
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
    check_count(db::objects::all(&mut tx).await?.len())?;
    settings::delete(&mut tx, VERSION).await?;
    settings::get_or_insert(&mut tx, VERSION, &new_id::<ObjectId>().to_string()).await?;
    Ok(tx.commit().await?)
}

pub async fn list(state: &MapsState) -> Result<Vec<Object>> {
    Ok(db::objects::all(&mut *state.base.db.read().await?).await?)
}

pub async fn save(state: &MapsState, mut object: Object) -> Result<()> {
    sanitize(&mut object.name, "name", MAX_LINE_CHARS)?;
    if object.name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "an object needs a name"));
    }
    let mut tx = state.base.db.write().await?;
    db::objects::save(&mut tx, &object).await?;
    finish(tx).await
}

pub async fn remove(state: &MapsState, id: ObjectId) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    db::objects::delete(&mut tx, id).await?;
    finish(tx).await
}

pub async fn import(state: &MapsState, file: Vec<u8>) -> Result<ObjectImport> {
    let rows = state
        .base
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
    let mut tx = state.base.db.write().await?;
    let mut held = db::objects::all(&mut tx).await?;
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
        db::objects::save(&mut tx, &object).await?;
        held.push(object);
        import.added += 1;
    }
    finish(tx).await.map(|()| import)
}
