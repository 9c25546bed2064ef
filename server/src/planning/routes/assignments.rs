//! The routes by which commanders give sectors to teams and take them back.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::{AssignmentId, SearchId};
use stopa_protocol::{Assignment, NewAssignment};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::planning::{PlanningState, assignments};

/// Give a sector to a team that has accepted the call. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/assignments",
    responses((status = OK, body = Assignment)),
)]
pub async fn assign(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
    Json(new): Json<NewAssignment>,
) -> Result<Json<Assignment>> {
    assignments::assign(&state, caller.account.id, search, new)
        .await
        .map(Json)
}

/// Take a sector back from a team. For commanders.
#[utoipa::path(
    delete,
    path = "/searches/{search}/assignments/{assignment}",
    responses((status = NO_CONTENT)),
)]
pub async fn withdraw(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path((search, assignment)): Path<(SearchId, AssignmentId)>,
) -> Result<NoContent> {
    assignments::withdraw(&state, caller.account.id, search, assignment)
        .await
        .map(|()| NoContent)
}
