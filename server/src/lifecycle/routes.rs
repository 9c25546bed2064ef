//! The routes that open, suspend, close and erase a search.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::NoContent;
use stopa_domain::SearchId;
use stopa_protocol::{
    Closing, ClosingCorrection, NewCommander, NewSearch, Resumption, Search, Suspension,
};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::access::{Administrator, Commander};
use crate::base::error::Result;
use crate::base::http::routes::Routes;
use crate::lifecycle::{
    LifecycleState, background, closing, corrections, erasure, opening, periods,
};
use crate::searches::db::chores::ChoreKind;

/// Returns the routes that have the tag `lifecycle`.
pub fn all(state: &LifecycleState) -> OpenApiRouter {
    Routes::tagged(
        "lifecycle",
        "Opening, suspending, closing and erasing a search.",
    )
    .with(routes!(open))
    .with(routes!(erase))
    .with(routes!(suspend))
    .with(routes!(resume))
    .with(routes!(hand_over))
    .with(routes!(close))
    .with(routes!(correct_closing))
    .with(routes!(reopen))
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
    background::try_to_finish(&state, search, ChoreKind::Close).await;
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

/// Suspend a search, such as for the night. For commanders.
///
/// The teams are told to come in, their tasks are taken back, and their tracking stops. They stay in
/// the search. If it is suspended already, only the planned time changes.
#[utoipa::path(
    post,
    path = "/searches/{search}/suspend",
    operation_id = "suspend_search",
    responses((status = OK, body = Search)),
)]
pub async fn suspend(
    Commander(caller): Commander,
    State(state): State<LifecycleState>,
    Path(search): Path<SearchId>,
    Json(suspension): Json<Suspension>,
) -> Result<Json<Search>> {
    let suspended = periods::suspend(&state, &caller.account, search, suspension).await?;
    background::try_to_finish(&state, search, ChoreKind::Suspend).await;
    Ok(Json(suspended))
}

/// Start the next period of a suspended search. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/resume",
    operation_id = "resume_search",
    responses((status = OK, body = Search)),
)]
pub async fn resume(
    Commander(caller): Commander,
    State(state): State<LifecycleState>,
    Path(search): Path<SearchId>,
    Json(resumption): Json<Resumption>,
) -> Result<Json<Search>> {
    let resumed = periods::resume(&state, &caller.account, search, resumption).await?;
    background::try_to_finish(&state, search, ChoreKind::Resume).await;
    Ok(Json(resumed))
}

/// Hand the command of a search over. For commanders.
///
/// The new commander becomes the contact on phones and briefings. In a search that is running, a new
/// period begins.
#[utoipa::path(
    put,
    path = "/searches/{search}/commander",
    operation_id = "hand_over_search",
    responses((status = OK, body = Search)),
)]
pub async fn hand_over(
    Commander(caller): Commander,
    State(state): State<LifecycleState>,
    Path(search): Path<SearchId>,
    Json(new): Json<NewCommander>,
) -> Result<Json<Search>> {
    periods::hand_over(&state, &caller.account, search, new)
        .await
        .map(Json)
}

/// The commander's answer to a question about the corrected find.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct CorrectionQuery {
    /// Whether to take a find that would otherwise be refused as `implausible`, for being over
    /// 30 km from the last sighting or dated over an hour before the opening.
    confirmed: Option<bool>,
}

/// Correct the outcome of a closed search. For commanders.
#[utoipa::path(
    put,
    path = "/searches/{search}/outcome",
    params(CorrectionQuery),
    responses((status = OK, body = Search)),
)]
pub async fn correct_closing(
    Commander(caller): Commander,
    State(state): State<LifecycleState>,
    Path(search): Path<SearchId>,
    Query(query): Query<CorrectionQuery>,
    Json(correction): Json<ClosingCorrection>,
) -> Result<Json<Search>> {
    let is_confirmed = query.confirmed.unwrap_or_default();
    corrections::correct(&state, caller.account.id, search, correction, is_confirmed)
        .await
        .map(Json)
}

/// Take the closing of a search back. For commanders.
///
/// Its outcome and its date of erasure go, and a new period begins. If work stopped less than 30
/// minutes ago, the teams carry on. Otherwise they are stood down, and can be paged again.
#[utoipa::path(
    post,
    path = "/searches/{search}/reopen",
    operation_id = "reopen_search",
    responses((status = OK, body = Search)),
)]
pub async fn reopen(
    Commander(caller): Commander,
    State(state): State<LifecycleState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Search>> {
    background::finish_chore(&state, search, ChoreKind::Close).await?;
    let reopened = corrections::reopen(&state, &caller.account, search).await?;
    background::try_to_finish(&state, search, ChoreKind::Reopen).await;
    Ok(Json(reopened))
}
