//! The locator's routes. Other dispatch systems may call most of them with a key.

use axum::Json;
use axum::extract::{Path, Query, State};
use stopa_domain::{CodeKind, CodeSystem, Position};
use stopa_protocol::{ConvertedCode, Description, PlaceAnswer, PlaceQuery};

use crate::accounts::access::{Member, MemberOrKey};
use crate::base::error::Result;
use crate::maps::{MapsState, places};

/// Find places and addresses from what a caller says.
///
/// For anyone who is logged in or has a key for the locator.
#[utoipa::path(
    get,
    path = "/locate",
    params(PlaceQuery),
    responses((status = OK, body = PlaceAnswer)),
)]
pub async fn locate(
    _: MemberOrKey,
    State(state): State<MapsState>,
    Query(query): Query<PlaceQuery>,
) -> Result<Json<PlaceAnswer>> {
    places::locate(&state, query).await.map(Json)
}

/// Describe a position by a place near it.
///
/// The answer is null if there is none. For anyone who is logged in or has a key for the locator.
#[utoipa::path(
    get,
    path = "/describe",
    params(("lat" = f64, Query), ("lon" = f64, Query)),
    responses((status = OK, body = Option<Description>)),
)]
pub async fn describe(
    _: MemberOrKey,
    State(state): State<MapsState>,
    Query(position): Query<Position>,
) -> Result<Json<Option<Description>>> {
    places::describe(&state, position).await.map(Json)
}

/// Convert a code to the code system `to`.
///
/// One that the table lacks gives `unknown`. For anyone who is logged in or has a key for the
/// locator.
#[utoipa::path(
    get,
    path = "/codes/{kind}/{code}/{to}",
    params(("kind" = CodeKind, Path), ("code" = String, Path), ("to" = CodeSystem, Path)),
    responses((status = OK, body = ConvertedCode)),
)]
pub async fn convert(
    _: MemberOrKey,
    State(state): State<MapsState>,
    Path((kind, code, to)): Path<(CodeKind, String, CodeSystem)>,
) -> Result<Json<ConvertedCode>> {
    let code = places::convert(&state, kind, code, to).await?;
    Ok(Json(ConvertedCode { code }))
}

/// Download one block of an offline map's places. For anyone who is logged in.
#[utoipa::path(
    get,
    path = "/blocks/{build}/places/{x}/{y}",
    operation_id = "places_block",
    params(("build" = String, Path), ("x" = u32, Path), ("y" = u32, Path)),
    responses((status = OK, content(("application/octet-stream")))),
)]
pub async fn block(
    _: Member,
    State(state): State<MapsState>,
    Path((_build, x, y)): Path<(String, u32, u32)>,
) -> Result<Vec<u8>> {
    places::block(&state, x, y).await
}
