//! A search's photos and overlays. Each is decoded and written anew, so nothing of an upload is
//! ever served as it came.

use serde_json::json;
use stopa_coordinates::Zone;
use stopa_domain::{FileId, SearchId, UserId};
use stopa_geodata::{drawing, geojson, picture};
use stopa_protocol::{ErrorCode, Happening, LonLat, Overlay, Search, Shape};

use crate::base::causes::{Cause, bad_file};
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::base::random::new_id;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::searches::db::files::StoredFile;
use crate::searches::details::apply_patch;
use crate::searches::{SearchesState, announce_and_commit, db, find_open, log, store};

const MAX_OVERLAYS: usize = 50;

/// Returns one of the search's photos or overlays.
pub async fn get(state: &SearchesState, search: SearchId, id: FileId) -> Result<StoredFile> {
    db::files::get(&mut *state.base.db.read().await?, search, id)
        .await?
        .ok_or_else(|| not_found("file"))
}

/// Stores a photo for the missing person with the key `person`, and tells all who were called.
pub async fn set_photo(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    person: &str,
    upload: Vec<u8>,
) -> Result<Search> {
    let preparing = state
        .base
        .workers
        .run(move || picture::prepare_photo(&upload));
    let content = preparing.await?.map_err(bad_file)?;
    let file = StoredFile {
        media_type: "image/jpeg".into(),
        content,
    };

    let mut tx = state.base.db.write().await?;
    let photo = new_id::<FileId>();
    let patch = json!({ "persons": { person: { "photo": photo } } });
    let search = apply_patch(&mut tx, commander, id, patch).await?;
    db::files::insert(&mut tx, id, photo, file).await?;
    announce_and_commit(tx, search).await
}

/// Adds a picture or a drawing to an open search's map. `world_file` is the text of the file that
/// places a picture.
pub async fn add_overlay(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    mut name: String,
    world_file: Option<String>,
    upload: Vec<u8>,
) -> Result<Overlay> {
    sanitize(&mut name, "file's name", MAX_LINE_CHARS)?;
    let last_seen = find_open(&mut *state.base.db.read().await?, id)
        .await?
        .last_seen;
    let utm_epsg = Zone::of(last_seen).epsg();
    let converting = state
        .base
        .workers
        .run(move || convert_overlay(&upload, world_file.as_deref(), utm_epsg));
    let converted = converting
        .await?
        .map_err(|cause| refused(ErrorCode::BadFile, format!("{name}: {cause}")))?;
    let overlay = Overlay {
        file: new_id(),
        name,
        bounds: converted.bounds.unwrap_or_default(),
        corners: converted.corners,
    };

    let mut tx = state.base.db.write().await?;
    let mut search = find_open(&mut tx, id).await?;
    if search.overlays.len() >= MAX_OVERLAYS {
        return Err(refused(
            ErrorCode::TooMany,
            say!("refusal-too-many-overlays", count = MAX_OVERLAYS),
        ));
    }
    search.overlays.push(overlay.clone());
    let added = Happening::FileAdded {
        name: overlay.name.clone(),
    };
    log::note(&mut tx, id, commander, added).await?;
    db::files::insert(&mut tx, id, overlay.file, converted.file).await?;
    store(&mut tx, &search).await?;
    tx.commit().await?;
    Ok(overlay)
}

/// An upload in the form in which it is stored, and where it lies on the map.
struct ConvertedOverlay {
    file: StoredFile,
    /// The west, south, east and north edges.
    bounds: Option<[f64; 4]>,
    /// The corners of a picture. `None` for a drawing.
    corners: Option<[LonLat; 4]>,
}

/// Converts a picture to PNG, and anything else to GeoJSON. The error says what is wrong with the
/// upload.
fn convert_overlay(
    upload: &[u8],
    world_file: Option<&str>,
    utm_epsg: u16,
) -> Result<ConvertedOverlay, String> {
    if picture::is_picture(upload) {
        let (content, corners) = picture::prepare_overlay(upload, world_file, utm_epsg)
            .map_err(|error| error.explain())?;
        return Ok(ConvertedOverlay {
            file: StoredFile {
                media_type: "image/png".into(),
                content,
            },
            bounds: Shape(vec![vec![corners.into()]]).bounds(),
            corners: Some(corners),
        });
    }

    let drawings = drawing::parse(upload).map_err(|error| error.explain())?;
    let bounds = drawing::bounds(&drawings)
        .map(|area| [area.min().x, area.min().y, area.max().x, area.max().y]);
    Ok(ConvertedOverlay {
        file: StoredFile {
            media_type: "application/geo+json".into(),
            content: geojson::drawings(&drawings).to_string().into(),
        },
        bounds,
        corners: None,
    })
}

/// Removes an overlay from an open search, and deletes its file.
pub async fn remove_overlay(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    file: FileId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    let mut search = find_open(&mut tx, id).await?;
    let index = search
        .overlays
        .iter()
        .position(|overlay| overlay.file == file)
        .ok_or_else(|| not_found("overlay"))?;
    let Overlay { name, .. } = search.overlays.remove(index);
    db::files::delete(&mut tx, id, file).await?;
    log::note(&mut tx, id, commander, Happening::FileRemoved { name }).await?;
    store(&mut tx, &search).await?;
    Ok(tx.commit().await?)
}
