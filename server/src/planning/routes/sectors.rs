//! The routes by which commanders change sectors by hand.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::response::NoContent;
use stopa_domain::{EditId, SearchId};
use stopa_protocol::{Edited, SectorEdit};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::files::Upload;
use crate::planning::{PlanningState, sectors};

/// Split, merge, draw or mark a search's sectors. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/sector-edits",
    responses((status = OK, body = Edited)),
)]
pub async fn edit(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
    Json(edit): Json<SectorEdit>,
) -> Result<Json<Edited>> {
    sectors::edit(&state, caller.account.id, search, edit)
        .await
        .map(Json)
}

/// Undo an edit or an import of sectors.
///
/// The sectors that it made must still be as it left them. For commanders.
#[utoipa::path(
    delete,
    path = "/searches/{search}/sector-edits/{edit}",
    responses((status = NO_CONTENT)),
)]
pub async fn undo(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path((search, edit)): Path<(SearchId, EditId)>,
) -> Result<NoContent> {
    sectors::undo(&state, caller.account.id, search, edit)
        .await
        .map(|()| NoContent)
}

/// Import the unit's own sectors into a search, from GeoJSON, GPX, KML or KMZ. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/sector-imports",
    params(("search" = SearchId, Path), Upload),
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = OK, body = Edited)),
)]
pub async fn import(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
    Query(upload): Query<Upload>,
    file: Bytes,
) -> Result<Json<Edited>> {
    sectors::import(&state, caller.account.id, search, &upload.name, file.into())
        .await
        .map(Json)
}
