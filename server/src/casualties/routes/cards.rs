//! The routes of casualties' cards. A phone uses none of them: it sends its triages as records.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::SearchId;
use stopa_domain::casualties::CardNumber;
use stopa_protocol::{
    CardEdit, FirstHandover, Medical, Naming, NewCorrection, NewHandover, PhysiciansTriage,
    WhoIsWhere,
};

use crate::accounts::access::{InformationCentre, Medic, MedicOrCommander};
use crate::base::error::Result;
use crate::casualties::{CasualtiesState, cards, corrections, handovers};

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

/// Make one change to a card, unless it would undo someone else's. For medics.
#[utoipa::path(
    patch,
    path = "/incidents/{search}/medical/{number}",
    operation_id = "edit_card",
    responses((status = NO_CONTENT)),
)]
pub async fn edit(
    Medic(caller): Medic,
    State(state): State<CasualtiesState>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(edit): Json<CardEdit>,
) -> Result<NoContent> {
    cards::edit(&state, &caller, search, &number, edit)
        .await
        .map(|()| NoContent)
}

/// Void a card, merge it into another, or move one triage off it. For medics and commanders.
#[utoipa::path(
    post,
    path = "/incidents/{search}/cards/{number}/corrections",
    operation_id = "correct_card",
    responses((status = NO_CONTENT)),
)]
pub async fn correct(
    MedicOrCommander(caller): MedicOrCommander,
    State(state): State<CasualtiesState>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(new): Json<NewCorrection>,
) -> Result<NoContent> {
    corrections::correct(&state, &caller, search, number, new)
        .await
        .map(|()| NoContent)
}

/// Bring a voided or merged card back. For medics and commanders.
#[utoipa::path(
    delete,
    path = "/incidents/{search}/corrections/{id}",
    operation_id = "restore_card",
    responses((status = NO_CONTENT)),
)]
pub async fn restore(
    MedicOrCommander(caller): MedicOrCommander,
    State(state): State<CasualtiesState>,
    Path((search, id)): Path<(SearchId, u32)>,
) -> Result<NoContent> {
    corrections::restore(&state, caller.account.id, search, id)
        .await
        .map(|()| NoContent)
}

/// Record a handover, unless the casualty has another one. For medics and commanders.
#[utoipa::path(
    post,
    path = "/incidents/{search}/cards/{number}/handover",
    responses((status = NO_CONTENT)),
)]
pub async fn hand_over_first(
    MedicOrCommander(caller): MedicOrCommander,
    State(state): State<CasualtiesState>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(first): Json<FirstHandover>,
) -> Result<NoContent> {
    handovers::hand_over_first(&state, caller.account.id, search, &number, first)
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
    handovers::hand_over(&state, caller.account.id, search, number, new)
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
    cards::set_name(&state, search, &number, new)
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
