//! The routes of a search's teams.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::{SearchId, TeamId, UserId};
use stopa_protocol::{BackBy, CheckIn, NewTeam, Team, TeamChange};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{TeamsState, membership, profiles, sources, whereabouts};
use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::routes::Routes;

/// Returns the routes that have the tag `teams`.
pub fn all(state: &TeamsState) -> OpenApiRouter {
    Routes::tagged("teams", "A search's teams, with or without devices.")
        .with(routes!(list, add))
        .with(routes!(change, stand_down))
        .with(routes!(rejoin))
        .with(routes!(add_source, remove_source))
        .with(routes!(check_in))
        .with(routes!(set_back_by))
        .finish(state)
}

/// List a search's teams, those that have left too. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/teams",
    operation_id = "list_teams",
    responses((status = OK, body = Vec<Team>)),
)]
pub async fn list(
    _: Commander,
    State(state): State<TeamsState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<Team>>> {
    profiles::list(&state, search).await.map(Json)
}

/// Add a team, with or without a device. For commanders.
///
/// No other team in the search may have its name.
#[utoipa::path(
    post,
    path = "/searches/{search}/teams",
    operation_id = "add_team",
    responses((status = OK, body = Team)),
)]
pub async fn add(
    Commander(caller): Commander,
    State(state): State<TeamsState>,
    Path(search): Path<SearchId>,
    Json(new): Json<NewTeam>,
) -> Result<Json<Team>> {
    membership::add(&state, caller.account.id, search, new)
        .await
        .map(Json)
}

/// Change some fields of a team's profile, in a closed search too. For commanders.
#[utoipa::path(
    patch,
    path = "/searches/{search}/teams/{team}",
    operation_id = "change_team",
    responses((status = NO_CONTENT)),
)]
pub async fn change(
    Commander(caller): Commander,
    State(state): State<TeamsState>,
    Path((search, team)): Path<(SearchId, TeamId)>,
    Json(change): Json<TeamChange>,
) -> Result<NoContent> {
    profiles::change(&state, caller.account.id, search, team, change)
        .await
        .map(|()| NoContent)
}

/// Stand a team down, with all of its phones and trackers. For commanders.
///
/// Its tasks are taken back, and it stays in the record.
#[utoipa::path(
    delete,
    path = "/searches/{search}/teams/{team}",
    operation_id = "stand_down_team",
    responses((status = NO_CONTENT)),
)]
pub async fn stand_down(
    Commander(caller): Commander,
    State(state): State<TeamsState>,
    Path((search, team)): Path<(SearchId, TeamId)>,
) -> Result<NoContent> {
    membership::stand_down(&state, caller.account.id, search, team)
        .await
        .map(|()| NoContent)
}

/// Bring back a team that has left. For commanders.
///
/// A team that a phone has founded must be paged instead.
#[utoipa::path(
    post,
    path = "/searches/{search}/teams/{team}/return",
    operation_id = "rejoin_team",
    responses((status = NO_CONTENT)),
)]
pub async fn rejoin(
    Commander(caller): Commander,
    State(state): State<TeamsState>,
    Path((search, team)): Path<(SearchId, TeamId)>,
) -> Result<NoContent> {
    membership::rejoin(&state, caller.account.id, search, team)
        .await
        .map(|()| NoContent)
}

/// Give a team a phone that has joined the search, or a tracker. For commanders.
///
/// The source's whole trail in the search becomes the team's. It is refused if the source has
/// worked as a team of its own.
#[utoipa::path(
    put,
    path = "/searches/{search}/teams/{team}/sources/{source}",
    operation_id = "add_team_source",
    responses((status = NO_CONTENT)),
)]
pub async fn add_source(
    Commander(caller): Commander,
    State(state): State<TeamsState>,
    Path((search, team, source)): Path<(SearchId, TeamId, UserId)>,
) -> Result<NoContent> {
    sources::add(&state, caller.account.id, search, team, source)
        .await
        .map(|()| NoContent)
}

/// Take a phone or a tracker from a team, which makes it a team of its own. For commanders.
#[utoipa::path(
    delete,
    path = "/searches/{search}/teams/{team}/sources/{source}",
    operation_id = "remove_team_source",
    responses((status = NO_CONTENT)),
)]
pub async fn remove_source(
    Commander(caller): Commander,
    State(state): State<TeamsState>,
    Path((search, team, source)): Path<(SearchId, TeamId, UserId)>,
) -> Result<NoContent> {
    sources::remove(&state, caller.account.id, search, team, source)
        .await
        .map(|()| NoContent)
}

/// Note that a team has just been heard from, and perhaps where it is. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/teams/{team}/check-ins",
    operation_id = "note_check_in",
    responses((status = NO_CONTENT)),
)]
pub async fn check_in(
    Commander(caller): Commander,
    State(state): State<TeamsState>,
    Path((search, team)): Path<(SearchId, TeamId)>,
    Json(heard): Json<CheckIn>,
) -> Result<NoContent> {
    whereabouts::check_in(&state, caller.account.id, search, team, heard)
        .await
        .map(|()| NoContent)
}

/// Set when a team is to be back, or that it is back. For commanders.
#[utoipa::path(
    put,
    path = "/searches/{search}/teams/{team}/back-by",
    operation_id = "set_back_by",
    responses((status = NO_CONTENT)),
)]
pub async fn set_back_by(
    Commander(caller): Commander,
    State(state): State<TeamsState>,
    Path((search, team)): Path<(SearchId, TeamId)>,
    Json(time): Json<BackBy>,
) -> Result<NoContent> {
    whereabouts::set_back_by(&state, caller.account.id, search, team, time)
        .await
        .map(|()| NoContent)
}
