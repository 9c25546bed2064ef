//! The routes of an incident's report and scene.
//!
//! An incident has the id of its search. It is declared, and its site planned, in the search's
//! details.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::casualties::ChecklistStep;
use stopa_domain::{HospitalId, Role, SearchId};
use stopa_protocol::{
    Crossing, Hospital, HospitalChange, IncidentReport, ListedIncident, StepProgress,
};

use crate::accounts::access::{Commander, InformationCentre, MedicOrCommander};
use crate::base::error::Result;
use crate::casualties::{CasualtiesState, hospitals, incidents};

/// List the incidents. For the information centre, medics and commanders.
///
/// Those of open searches come first, and within each group the latest.
#[utoipa::path(
    get,
    path = "/incidents",
    operation_id = "list_incidents",
    responses((status = OK, body = Vec<ListedIncident>)),
)]
pub async fn list(
    _: InformationCentre,
    State(state): State<CasualtiesState>,
) -> Result<Json<Vec<ListedIncident>>> {
    incidents::list(&state).await.map(Json)
}

/// Get an incident's cards, carrying order and hospitals. For medics and commanders.
///
/// Only medics get the medical data.
#[utoipa::path(
    get,
    path = "/incidents/{search}",
    operation_id = "get_incident",
    responses((status = OK, body = IncidentReport)),
)]
pub async fn report(
    MedicOrCommander(caller): MedicOrCommander,
    State(state): State<CasualtiesState>,
    Path(search): Path<SearchId>,
) -> Result<Json<IncidentReport>> {
    incidents::report(&state, search, caller.holds(Role::Medic))
        .await
        .map(Json)
}

/// Add a hospital to an incident, or change one. For medics and commanders.
#[utoipa::path(put, path = "/incidents/{search}/hospitals", responses((status = NO_CONTENT)))]
pub async fn save_hospital(
    _: MedicOrCommander,
    State(state): State<CasualtiesState>,
    Path(search): Path<SearchId>,
    Json(hospital): Json<Hospital>,
) -> Result<NoContent> {
    hospitals::save(&state, search, hospital)
        .await
        .map(|()| NoContent)
}

/// Change some of a hospital's values, unless someone else has. For medics and commanders.
#[utoipa::path(
    patch,
    path = "/incidents/{search}/hospitals/{hospital}",
    responses((status = NO_CONTENT)),
)]
pub async fn change_hospital(
    _: MedicOrCommander,
    State(state): State<CasualtiesState>,
    Path((search, hospital)): Path<(SearchId, HospitalId)>,
    Json(change): Json<HospitalChange>,
) -> Result<NoContent> {
    hospitals::change(&state, search, hospital, change)
        .await
        .map(|()| NoContent)
}

/// Remove a hospital that nobody has been sent to. For medics and commanders.
#[utoipa::path(
    delete,
    path = "/incidents/{search}/hospitals/{hospital}",
    responses((status = NO_CONTENT)),
)]
pub async fn remove_hospital(
    _: MedicOrCommander,
    State(state): State<CasualtiesState>,
    Path((search, hospital)): Path<(SearchId, HospitalId)>,
) -> Result<NoContent> {
    hospitals::remove(&state, search, hospital)
        .await
        .map(|()| NoContent)
}

/// Set the progress of a step of an incident's checklist. For commanders.
#[utoipa::path(
    put,
    path = "/incidents/{search}/checklist/{step}",
    responses((status = NO_CONTENT)),
)]
pub async fn mark_step(
    Commander(caller): Commander,
    State(state): State<CasualtiesState>,
    Path((search, step)): Path<(SearchId, ChecklistStep)>,
    Json(new): Json<StepProgress>,
) -> Result<NoContent> {
    incidents::mark_step(&state, &caller, search, step, new.progress)
        .await
        .map(|()| NoContent)
}

/// Note that a rescuer has entered or left the danger zone. For commanders.
#[utoipa::path(
    post,
    path = "/incidents/{search}/crossings",
    operation_id = "cross_zone",
    responses((status = NO_CONTENT)),
)]
pub async fn cross(
    Commander(caller): Commander,
    State(state): State<CasualtiesState>,
    Path(search): Path<SearchId>,
    Json(crossing): Json<Crossing>,
) -> Result<NoContent> {
    incidents::note_crossing(&state, caller.account.id, search, crossing)
        .await
        .map(|()| NoContent)
}
