//! The routes by which commanders give tasks, change them, hand them on and enter their debriefs.

use axum::Json;
use axum::extract::{Path, State};
use stopa_domain::{AssignmentId, SearchId};
use stopa_protocol::{Assignment, NewDebrief, NewTask, TaskEdit, TaskHandover};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::planning::tasks::{debriefs, progress};
use crate::planning::{PlanningState, assignments};

/// Give a team a sector, a route, a place to check, a post or a trail. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/tasks",
    responses((status = OK, body = Assignment)),
)]
pub async fn give_task(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
    Json(new): Json<NewTask>,
) -> Result<Json<Assignment>> {
    assignments::give(&state, caller.account.id, search, new)
        .await
        .map(Json)
}

/// Change a task's instruction, time to be back or progress. For commanders.
#[utoipa::path(
    patch,
    path = "/searches/{search}/tasks/{assignment}",
    responses((status = OK, body = Assignment)),
)]
pub async fn edit_task(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path((search, assignment)): Path<(SearchId, AssignmentId)>,
    Json(edit): Json<TaskEdit>,
) -> Result<Json<Assignment>> {
    progress::edit(&state, caller.account.id, search, assignment, edit)
        .await
        .map(Json)
}

/// Hand a task on to another team, and get that team's new task. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/tasks/{assignment}/handover",
    responses((status = OK, body = Assignment)),
)]
pub async fn hand_on_task(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path((search, assignment)): Path<(SearchId, AssignmentId)>,
    Json(handover): Json<TaskHandover>,
) -> Result<Json<Assignment>> {
    assignments::hand_on(&state, caller.account.id, search, assignment, handover.team)
        .await
        .map(Json)
}

/// End a task with its debrief, or correct that. For commanders.
#[utoipa::path(
    put,
    path = "/searches/{search}/tasks/{assignment}/debrief",
    responses((status = OK, body = Assignment)),
)]
pub async fn debrief_task(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path((search, assignment)): Path<(SearchId, AssignmentId)>,
    Json(new): Json<NewDebrief>,
) -> Result<Json<Assignment>> {
    debriefs::enter(&state, &caller.account, search, assignment, new)
        .await
        .map(Json)
}
