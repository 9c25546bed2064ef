//! The routes for regions, their tiles and offline maps.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::header::{CACHE_CONTROL, CONTENT_ENCODING, CONTENT_TYPE};
use axum::response::{IntoResponse, NoContent, Response};
use stopa_geodata::TileSet;
use stopa_protocol::{Pack, RegionInfo, TileSource};

use crate::accounts::access::Member;
use crate::base::error::Result;
use crate::maps::{MapsState, packs};

/// List the regions that have been imported. For anyone who is logged in.
#[utoipa::path(
    get,
    path = "/regions",
    operation_id = "list_regions",
    responses((status = OK, body = Vec<RegionInfo>)),
)]
pub async fn list(_: Member, State(state): State<MapsState>) -> Result<Json<Vec<RegionInfo>>> {
    Ok(Json(state.regions.infos().await?.to_vec()))
}

/// List the outside maps that the server's configuration names. For anyone who is logged in.
#[utoipa::path(get, path = "/tile-sources", responses((status = OK, body = Vec<TileSource>)))]
pub async fn tile_sources(_: Member, State(state): State<MapsState>) -> Json<Vec<TileSource>> {
    Json(state.base.config.tile_sources.clone())
}

/// Get one tile of a region's build.
///
/// It is a vector tile in the set `map`, and a Terrarium PNG in the set `terrain`. For anyone who
/// is logged in.
#[utoipa::path(
    get,
    path = "/tiles/{build}/{set}/{z}/{x}/{y}",
    params(
        ("build" = String, Path),
        ("set" = String, Path),
        ("z" = u8, Path),
        ("x" = u32, Path),
        ("y" = u32, Path),
    ),
    responses(
        (status = OK, content(("application/vnd.mapbox-vector-tile"), ("image/png"))),
        (status = NO_CONTENT, description = "The region has nothing there"),
    ),
)]
pub async fn tile(
    _: Member,
    State(state): State<MapsState>,
    Path(address): Path<(String, TileSet, u8, u32, u32)>,
) -> Result<Response> {
    let (build, set, z, x, y) = address;
    let archive = state.regions.archive(&build, set).await?;
    let Some(tile) = archive.tile(z, x, y).await? else {
        return Ok(NoContent.into_response());
    };

    // A build's tiles never change.
    let caching = [(CACHE_CONTROL, "private, max-age=31536000, immutable")];
    Ok(match set {
        TileSet::Map => {
            let format = [
                (CONTENT_TYPE, "application/vnd.mapbox-vector-tile"),
                (CONTENT_ENCODING, "gzip"),
            ];
            (caching, format, tile).into_response()
        }
        TileSet::Terrain => (caching, [(CONTENT_TYPE, "image/png")], tile).into_response(),
    })
}

/// List the offline maps that a phone can download. For anyone who is logged in.
#[utoipa::path(get, path = "/packs", responses((status = OK, body = Vec<Pack>)))]
pub async fn packs(_: Member, State(state): State<MapsState>) -> Result<Json<Vec<Pack>>> {
    packs::list(&state).await.map(Json)
}

/// Download one block of an offline map's tiles. For anyone who is logged in.
#[utoipa::path(
    get,
    path = "/blocks/{build}/{z}/{x}/{y}",
    params(("build" = String, Path), ("z" = u8, Path), ("x" = u32, Path), ("y" = u32, Path)),
    responses((status = OK, content(("application/octet-stream")))),
)]
pub async fn block(
    _: Member,
    State(state): State<MapsState>,
    Path((build, z, x, y)): Path<(String, u8, u32, u32)>,
) -> Result<Vec<u8>> {
    packs::block(&state, &build, z, x, y).await
}
