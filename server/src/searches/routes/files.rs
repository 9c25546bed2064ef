//! The routes by which commanders manage a search's photos and overlays.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, NoContent, Response};
use stopa_domain::{FileId, SearchId};
use stopa_protocol::{Overlay, Search};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::files::Upload;
use crate::searches::{SearchesState, files};

/// Download one of a search's photos or overlays. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/files/{file}",
    operation_id = "get_file",
    responses((status = OK, content(("image/jpeg"), ("image/png"), ("application/geo+json")))),
)]
pub async fn get(
    _: Commander,
    State(state): State<SearchesState>,
    Path((search, file)): Path<(SearchId, FileId)>,
) -> Result<Response> {
    let file = files::get(&state, search, file).await?;
    Ok(([(CONTENT_TYPE, file.media_type)], file.content).into_response())
}

/// Set a missing person's photo, from a JPEG or a PNG.
///
/// The photo loses its metadata. For commanders.
#[utoipa::path(
    put,
    path = "/searches/{search}/persons/{person}/photo",
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = OK, body = Search)),
)]
pub async fn set_photo(
    Commander(caller): Commander,
    State(state): State<SearchesState>,
    Path((search, person)): Path<(SearchId, String)>,
    file: Bytes,
) -> Result<Json<Search>> {
    files::set_photo(&state, caller.account.id, search, &person, file.into())
        .await
        .map(Json)
}

/// Lay GeoJSON, GPX, KML, KMZ or a georeferenced picture over a search's map. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/overlays",
    params(("search" = SearchId, Path), Upload),
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = OK, body = Overlay)),
)]
pub async fn add_overlay(
    Commander(caller): Commander,
    State(state): State<SearchesState>,
    Path(search): Path<SearchId>,
    Query(upload): Query<Upload>,
    file: Bytes,
) -> Result<Json<Overlay>> {
    files::add_overlay(
        &state,
        caller.account.id,
        search,
        upload.name,
        upload.world_file,
        file.into(),
    )
    .await
    .map(Json)
}

/// Remove an overlay from a search's map. For commanders.
#[utoipa::path(
    delete,
    path = "/searches/{search}/overlays/{file}",
    responses((status = NO_CONTENT)),
)]
pub async fn remove_overlay(
    Commander(caller): Commander,
    State(state): State<SearchesState>,
    Path((search, file)): Path<(SearchId, FileId)>,
) -> Result<NoContent> {
    files::remove_overlay(&state, caller.account.id, search, file)
        .await
        .map(|()| NoContent)
}
