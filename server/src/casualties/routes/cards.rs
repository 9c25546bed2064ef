//! The routes of casualties' cards. A phone uses none of them: it sends its triages as records.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::SearchId;
use stopa_domain::casualties::CardNumber;
use stopa_protocol::{Medical, Naming, NewHandover, PhysiciansTriage, WhoIsWhere};

use crate::accounts::access::{InformationCentre, Medic, MedicOrCommander};
use crate::base::error::Result;
use crate::casualties::{CasualtiesState, cards};

/// Add a physician's triage, and get its card's number. For medics.
#[utoipa::path(
    post,
    path = "/incidents/{search}/triages",
    responses((status = OK, body = CardNumber)),
)]
pub async fn triage(
    Medic(caller): Medic,
    State(state): State<CasualtiesState>,
    Path(search): Path<SearchId>,
    Json(new): Json<PhysiciansTriage>,
) -> Result<Json<CardNumber>> {
    cards::add_physicians_triage(&state, &caller, search, new)
        .await
        .map(Json)
}

/// Change a card's medical data by a JSON merge patch. For medics.
#[utoipa::path(
    patch,
    path = "/incidents/{search}/cards/{number}",
    request_body = Medical,
    responses((status = NO_CONTENT)),
)]
pub async fn change_medical(
    _: Medic,
    State(state): State<CasualtiesState>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(patch): Json<serde_json::Value>,
) -> Result<NoContent> {
    cards::change_medical(&state, search, &number, patch)
        .await
        .map(|()| NoContent)
}

/// Set a casualty's vehicle and hospital, or with null clear them. For medics and commanders.
#[utoipa::path(
    put,
    path = "/incidents/{search}/cards/{number}/handover",
    responses((status = NO_CONTENT)),
)]
pub async fn hand_over(
    MedicOrCommander(caller): MedicOrCommander,
    State(state): State<CasualtiesState>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(new): Json<Option<NewHandover>>,
) -> Result<NoContent> {
    cards::hand_over(&state, caller.account.id, search, number, new)
        .await
        .map(|()| NoContent)
}

/// Put a name on a casualty's card. For the information centre, medics and commanders.
#[utoipa::path(
    put,
    path = "/incidents/{search}/cards/{number}/name",
    operation_id = "name_casualty",
    responses((status = NO_CONTENT)),
)]
pub async fn name(
    _: InformationCentre,
    State(state): State<CasualtiesState>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(new): Json<Naming>,
) -> Result<NoContent> {
    cards::set_name(&state, search, &number, new.name)
        .await
        .map(|()| NoContent)
}

/// List each casualty's name and hospital. For the information centre, medics and commanders.
#[utoipa::path(
    get,
    path = "/incidents/{search}/whereabouts",
    responses((status = OK, body = Vec<WhoIsWhere>)),
)]
pub async fn whereabouts(
    _: InformationCentre,
    State(state): State<CasualtiesState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<WhoIsWhere>>> {
    cards::whereabouts(&state, search).await.map(Json)
}
