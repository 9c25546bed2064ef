//! Photos and overlays. Each is decoded and written anew, so nothing of an upload is ever served as it came.

use serde_json::json;
use stopa_coordinates::Zone;
use stopa_domain::{FileId, SearchId, UserId};
use stopa_geodata::{drawing, geojson, picture};
use stopa_protocol::{ErrorCode, Happening, Overlay, Search, Shape};

use crate::base::error::{Result, not_found, refused};
use crate::base::random::new_id;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::searches::db::files::File;
use crate::searches::details::patched;
use crate::searches::{SearchesState, announce_and_commit, db, find_open, log, store};

const MOST_OVERLAYS: usize = 50;

pub async fn get(state: &SearchesState, search: SearchId, id: FileId) -> Result<File> {
    db::files::get(&mut *state.base.db.read().await?, search, id)
        .await?
        .ok_or_else(|| not_found("file"))
}

pub async fn set_photo(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    person: &str,
    upload: Vec<u8>,
) -> Result<Search> {
    let content = state
        .base
        .workers
        .run(move || picture::photo(&upload))
        .await?
        .map_err(|cause| refused(ErrorCode::BadFile, cause))?;
    let mut tx = state.base.db.write().await?;
    let photo = new_id::<FileId>();
    let search = patched(
        &mut tx,
        commander,
        id,
        json!({ "persons": { person: { "photo": photo } } }),
    )
    .await?;
    db::files::insert(
        &mut tx,
        id,
        photo,
        File {
            media_type: "image/jpeg".into(),
            content,
        },
    )
    .await?;
    announce_and_commit(tx, search).await
}

pub async fn add_overlay(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    mut name: String,
    world_file: Option<String>,
    upload: Vec<u8>,
) -> Result<Overlay> {
    sanitize(&mut name, "file's name", MAX_LINE_CHARS)?;
    let zone = Zone::of(
        find_open(&mut *state.base.db.read().await?, id)
            .await?
            .last_seen,
    );
    let converted = state.base.workers.run(move || {
        if picture::is_picture(&upload) {
            let (content, corners) = picture::overlay(&upload, world_file.as_deref(), zone.epsg())?;
            return Ok((
                File {
                    media_type: "image/png".into(),
                    content,
                },
                Shape(vec![vec![corners.into()]]).bounds(),
                Some(corners),
            ));
        }
        let drawings = drawing::read(&upload)?;
        let bounds = drawing::bounds(&drawings)
            .map(|area| [area.min().x, area.min().y, area.max().x, area.max().y]);
        Ok((
            File {
                media_type: "application/geo+json".into(),
                content: geojson::drawings(&drawings).to_string().into(),
            },
            bounds,
            None,
        ))
    });
    let (file, bounds, corners) = converted
        .await?
        .map_err(|cause: String| refused(ErrorCode::BadFile, format!("{name}: {cause}")))?;
    let overlay = Overlay {
        file: new_id(),
        name,
        bounds: bounds.unwrap_or_default(),
        corners,
    };

    let mut tx = state.base.db.write().await?;
    let mut search = find_open(&mut tx, id).await?;
    if search.overlays.len() >= MOST_OVERLAYS {
        return Err(refused(
            ErrorCode::TooMany,
            format!("a search can have up to {MOST_OVERLAYS} overlays"),
        ));
    }
    search.overlays.push(overlay.clone());
    log::note(
        &mut tx,
        id,
        commander,
        Happening::FileAdded {
            name: overlay.name.clone(),
        },
    )
    .await?;
    db::files::insert(&mut tx, id, overlay.file, file).await?;
    store(&mut tx, &search).await?;
    tx.commit().await?;
    Ok(overlay)
}

pub async fn remove_overlay(
    state: &SearchesState,
    commander: UserId,
    id: SearchId,
    file: FileId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    let mut search = find_open(&mut tx, id).await?;
    let Overlay { name, .. } = search.overlays.remove(
        search
            .overlays
            .iter()
            .position(|overlay| overlay.file == file)
            .ok_or_else(|| not_found("overlay"))?,
    );
    db::files::delete(&mut tx, id, file).await?;
    log::note(&mut tx, id, commander, Happening::FileRemoved { name }).await?;
    store(&mut tx, &search).await?;
    Ok(tx.commit().await?)
}
