//! The routes of tracks from files.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::response::NoContent;
use stopa_domain::{SearchId, TeamId, TrackId};
use stopa_protocol::{DrawnTrack, TrackChange, TrackImport, TrackUsage};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::files::Upload;
use crate::tracking::{TrackingState, tracks};

/// List a search's tracks that have come from files. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/tracks",
    operation_id = "list_tracks",
    responses((status = OK, body = Vec<DrawnTrack>)),
)]
pub async fn list(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<DrawnTrack>>> {
    tracks::list(&state, search).await.map(Json)
}

/// Add the tracks of a GPX, KML, KMZ, FIT, PLT or NMEA file, or of a zip of them. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/tracks",
    operation_id = "import_tracks",
    params(("search" = SearchId, Path), Upload),
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = OK, body = TrackImport)),
)]
pub async fn import(
    Commander(caller): Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
    Query(upload): Query<Upload>,
    file: Bytes,
) -> Result<Json<TrackImport>> {
    tracks::import(
        &state,
        caller.account.id,
        search,
        None,
        upload.name,
        file.into(),
    )
    .await
    .map(Json)
}

/// Add the tracks of a receiver's file, as those of a team. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/teams/{team}/tracks",
    operation_id = "import_team_tracks",
    params(("search" = SearchId, Path), ("team" = TeamId, Path), Upload),
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = OK, body = TrackImport)),
)]
pub async fn import_for_team(
    Commander(caller): Commander,
    State(state): State<TrackingState>,
    Path((search, team)): Path<(SearchId, TeamId)>,
    Query(upload): Query<Upload>,
    file: Bytes,
) -> Result<Json<TrackImport>> {
    let commander = caller.account.id;
    tracks::import(
        &state,
        commander,
        search,
        Some(team),
        upload.name,
        file.into(),
    )
    .await
    .map(Json)
}

/// Set whether a track counts, whose it is, and which part of it is used. For commanders.
#[utoipa::path(put, path = "/searches/{search}/tracks/{track}", responses((status = NO_CONTENT)))]
pub async fn set_usage(
    Commander(caller): Commander,
    State(state): State<TrackingState>,
    Path((search, track)): Path<(SearchId, TrackId)>,
    Json(usage): Json<TrackUsage>,
) -> Result<NoContent> {
    tracks::set_usage(&state, caller.account.id, search, track, usage)
        .await
        .map(|()| NoContent)
}

/// Change one part of how a track counts, and leave the rest. For commanders.
#[utoipa::path(
    patch,
    path = "/searches/{search}/tracks/{track}",
    operation_id = "change_track",
    responses((status = NO_CONTENT)),
)]
pub async fn change(
    Commander(caller): Commander,
    State(state): State<TrackingState>,
    Path((search, track)): Path<(SearchId, TrackId)>,
    Json(change): Json<TrackChange>,
) -> Result<NoContent> {
    tracks::change(&state, caller.account.id, search, track, change)
        .await
        .map(|()| NoContent)
}

/// Remove a track from a search. For commanders.
#[utoipa::path(
    delete,
    path = "/searches/{search}/tracks/{track}",
    operation_id = "remove_track",
    responses((status = NO_CONTENT)),
)]
pub async fn remove(
    Commander(caller): Commander,
    State(state): State<TrackingState>,
    Path((search, track)): Path<(SearchId, TrackId)>,
) -> Result<NoContent> {
    tracks::remove(&state, caller.account.id, search, track)
        .await
        .map(|()| NoContent)
}
