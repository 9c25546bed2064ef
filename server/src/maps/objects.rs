//! The unit's own places, which the API calls objects. The locator finds them beside the imported
//! ones.

use stopa_domain::{Metres, ObjectId};
use stopa_geodata::places::objects as objects_file;
use stopa_protocol::{ErrorCode, Object, ObjectChange, ObjectImport};

use crate::base::causes::bad_file;
use crate::base::db::{Conn, Tx, settings};
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::base::random::new_id;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::maps::{MapsState, db};

const MAX_OBJECTS: usize = 20_000;
/// How near an imported row must be to an object of the same name to count as that object.
const SAME_OBJECT_DISTANCE: Metres = Metres(50.0);
/// The name under which [`version`] is stored in the table `settings`.
const VERSION_SETTING: &str = "objects-version";

/// Returns a text that differs after each change to the objects, by which every server knows when
/// to index them again.
pub async fn version(conn: &mut Conn) -> Result<String> {
    Ok(settings::get(conn, VERSION_SETTING)
        .await?
        .unwrap_or_default())
}

/// Returns all objects, by name.
pub async fn list(state: &MapsState) -> Result<Vec<Object>> {
    Ok(db::objects::all(&mut *state.base.db.read().await?).await?)
}

fn clean_name(name: &mut String) -> Result<()> {
    sanitize(name, "name", MAX_LINE_CHARS)?;
    if name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "an object needs a name"));
    }
    Ok(())
}

/// Adds an object, or replaces the one with its id.
pub async fn save(state: &MapsState, mut object: Object) -> Result<()> {
    clean_name(&mut object.name)?;
    let mut tx = state.base.db.write().await?;
    db::objects::save(&mut tx, &object).await?;
    commit_with_new_version(tx).await
}

/// Renames or moves an object. One that has been removed is not brought back.
pub async fn change(state: &MapsState, id: ObjectId, mut change: ObjectChange) -> Result<()> {
    if let Some(name) = &mut change.name {
        clean_name(name)?;
    }
    let mut tx = state.base.db.write().await?;
    let all = db::objects::all(&mut tx).await?;
    let stored = all.into_iter().find(|object| object.id == id);
    let stored = stored.ok_or_else(|| not_found("object"))?;
    let changed = Object {
        id,
        name: change.name.unwrap_or(stored.name),
        position: change.position.unwrap_or(stored.position),
    };
    db::objects::save(&mut tx, &changed).await?;
    commit_with_new_version(tx).await
}

/// Deletes an object. An unknown id is no error.
pub async fn remove(state: &MapsState, id: ObjectId) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    db::objects::delete(&mut tx, id).await?;
    commit_with_new_version(tx).await
}

/// Adds those objects of a CSV file that are not there yet. A file with any bad row adds none.
pub async fn import(state: &MapsState, file: Vec<u8>) -> Result<ObjectImport> {
    let parsing = state.base.workers.run(move || objects_file::parse(&file));
    let rows = parsing.await?.map_err(bad_file)?;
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
    let mut existing = db::objects::all(&mut tx).await?;
    for (name, position) in rows.into_iter().flatten() {
        let is_known = existing.iter().any(|object| {
            object.name == name && object.position.distance_to(position) <= SAME_OBJECT_DISTANCE
        });
        if is_known {
            import.known += 1;
            continue;
        }
        let object = Object {
            id: new_id(),
            name,
            position,
        };
        db::objects::save(&mut tx, &object).await?;
        existing.push(object);
        import.added += 1;
    }
    commit_with_new_version(tx).await?;
    Ok(import)
}

/// Commits a change to the objects with a new [`version`], unless it leaves too many of them.
async fn commit_with_new_version(mut tx: Tx) -> Result<()> {
    check_count(db::objects::all(&mut tx).await?.len())?;
    settings::delete(&mut tx, VERSION_SETTING).await?;
    settings::get_or_insert(&mut tx, VERSION_SETTING, &new_id::<ObjectId>().to_string()).await?;
    Ok(tx.commit().await?)
}

/// Refuses more objects than a unit may have.
fn check_count(count: usize) -> Result<()> {
    if count <= MAX_OBJECTS {
        Ok(())
    } else {
        Err(refused(
            ErrorCode::TooMany,
            say!("refusal-too-many-objects", limit = MAX_OBJECTS),
        ))
    }
}
