//! An incident has the id of its search. It is declared, and its site planned, in the search's details.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::casualties::ChecklistStep;
use stopa_domain::{HospitalId, Role, SearchId};
use stopa_protocol::{Crossing, Hospital, IncidentReport, ListedIncident, StepProgress};

use super::access::{Commander, InformationCentre, MedicOrCommander};
use crate::app::App;
use crate::error::Result;
use crate::services::incidents;

/// Open ones first, the latest first. For the information centre, medics and commanders.
#[utoipa::path(get, path = "/incidents", operation_id = "list_incidents", responses((status = OK, body = Vec<ListedIncident>)))]
pub async fn list(
    _: InformationCentre,
    State(app): State<App>,
) -> Result<Json<Vec<ListedIncident>>> {
    incidents::list(&app).await.map(Json)
}

/// The cards, the carrying order and the hospitals. For commanders, and with medical data for medics.
#[utoipa::path(get, path = "/incidents/{search}", operation_id = "get_incident", responses((status = OK, body = IncidentReport)))]
pub async fn report(
    MedicOrCommander(caller): MedicOrCommander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Json<IncidentReport>> {
    incidents::report(&app, search, caller.holds(Role::Medic))
        .await
        .map(Json)
}

/// Add or change a hospital. For medics and commanders.
#[utoipa::path(put, path = "/incidents/{search}/hospitals", responses((status = NO_CONTENT)))]
pub async fn save_hospital(
    _: MedicOrCommander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(hospital): Json<Hospital>,
) -> Result<NoContent> {
    incidents::save_hospital(&app, search, hospital)
        .await
        .map(|()| NoContent)
}

/// Remove a hospital that nobody has been sent to. For medics and commanders.
#[utoipa::path(delete, path = "/incidents/{search}/hospitals/{hospital}", responses((status = NO_CONTENT)))]
pub async fn remove_hospital(
    _: MedicOrCommander,
    State(app): State<App>,
    Path((search, hospital)): Path<(SearchId, HospitalId)>,
) -> Result<NoContent> {
    incidents::remove_hospital(&app, search, hospital)
        .await
        .map(|()| NoContent)
}

/// Mark a step of the checklist. For commanders.
#[utoipa::path(put, path = "/incidents/{search}/checklist/{step}", responses((status = NO_CONTENT)))]
pub async fn mark_step(
    Commander(caller): Commander,
    State(app): State<App>,
    Path((search, step)): Path<(SearchId, ChecklistStep)>,
    Json(new): Json<StepProgress>,
) -> Result<NoContent> {
    incidents::mark_step(&app, &caller, search, step, new.progress)
        .await
        .map(|()| NoContent)
}

/// A rescuer enters or leaves the danger zone. For commanders.
#[utoipa::path(post, path = "/incidents/{search}/crossings", operation_id = "cross_zone", responses((status = NO_CONTENT)))]
pub async fn cross(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(crossing): Json<Crossing>,
) -> Result<NoContent> {
    incidents::cross(&app, caller.account.id, search, crossing)
        .await
        .map(|()| NoContent)
}
