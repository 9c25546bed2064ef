//! The routes that open, close and erase a search.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::NoContent;
use stopa_domain::SearchId;
use stopa_protocol::{Closing, NewSearch, Search};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::access::{Administrator, Commander};
use crate::base::error::{Error, Result};
use crate::base::http::routes::Routes;
use crate::lifecycle::{LifecycleState, background, closing, erasure, opening};
use crate::searches::db::chores::ChoreKind;

/// Returns the routes that have the tag `lifecycle`.
pub fn all(state: &LifecycleState) -> OpenApiRouter {
    Routes::tagged("lifecycle", "Opening, closing and erasing a search.")
        .with(routes!(open))
        .with(routes!(erase))
        .with(routes!(close))
        .finish(state)
}

/// Open a search and plan it. For commanders.
#[utoipa::path(post, path = "/searches", responses((status = OK, body = Search)))]
pub async fn open(
    Commander(caller): Commander,
    State(state): State<LifecycleState>,
    Json(new): Json<NewSearch>,
) -> Result<Json<Search>> {
    opening::open(&state, caller.account.id, new)
        .await
        .map(Json)
}

/// The commander's answer to a question about the find.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ClosingQuery {
    /// Whether to take a find that is over 30 km from the last sighting, or dated over an hour
    /// before the opening. With `false`, such a find is refused as `implausible`. With either
    /// value, so is one dated in the future. Without this parameter, the find is not checked.
    confirmed: Option<bool>,
}

/// Close a search, with a find or without. For commanders.
///
/// Its pages stop sounding, and its teams return to their earlier status.
#[utoipa::path(
    post,
    path = "/searches/{search}/close",
    params(ClosingQuery),
    request_body = Option<Closing>,
    responses((status = OK, body = Search)),
)]
pub async fn close(
    Commander(caller): Commander,
    State(state): State<LifecycleState>,
    Path(search): Path<SearchId>,
    Query(query): Query<ClosingQuery>,
    closing: Option<Json<Option<Closing>>>,
) -> Result<Json<Search>> {
    let outcome = closing
        .and_then(|Json(outcome)| outcome)
        .unwrap_or_default();
    let closed =
        closing::close(&state, caller.account.id, search, outcome, query.confirmed).await?;
    // It is closed whatever happens now, and a chore that fails is taken up again.
    background::finish_chore(&state, search, ChoreKind::Close)
        .await
        .map_err(Error::into_problem)
        .ok();
    Ok(Json(closed))
}

/// Erase a closed search now, for good. Only its anonymous outcome stays. For administrators.
#[utoipa::path(delete, path = "/searches/{search}", responses((status = NO_CONTENT)))]
pub async fn erase(
    _: Administrator,
    State(state): State<LifecycleState>,
    Path(search): Path<SearchId>,
) -> Result<NoContent> {
    erasure::erase(&state, search).await.map(|()| NoContent)
}
