//! A phone sends its triages as records.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::{NoContent, Response};
use stopa_domain::casualties::CardNumber;
use stopa_domain::{Role, SearchId};
use stopa_protocol::{
    CasualtyPaper, Medical, Naming, NewHandover, PaperFormat, PhysiciansTriage, WhoIsWhere,
};

use super::access::{InformationCentre, Medic, MedicOrCommander};
use super::paper::download;
use crate::app::App;
use crate::error::Result;
use crate::services::paper::Reader;
use crate::services::{casualties, casualty_papers};

/// Add a physician's triage, and get its card's number. For medics.
#[utoipa::path(post, path = "/incidents/{search}/triages", responses((status = OK, body = CardNumber)))]
pub async fn triage(
    Medic(caller): Medic,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(new): Json<PhysiciansTriage>,
) -> Result<Json<CardNumber>> {
    casualties::triage(&app, &caller, search, new)
        .await
        .map(Json)
}

/// Change a card's medical data by a JSON merge patch. For medics.
#[utoipa::path(patch, path = "/incidents/{search}/cards/{number}", request_body = Medical, responses((status = NO_CONTENT)))]
pub async fn change_medical(
    _: Medic,
    State(app): State<App>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(patch): Json<serde_json::Value>,
) -> Result<NoContent> {
    casualties::change_medical(&app, search, &number, patch)
        .await
        .map(|()| NoContent)
}

/// Record a handover, or with null take it back. For medics and commanders.
#[utoipa::path(put, path = "/incidents/{search}/cards/{number}/handover", responses((status = NO_CONTENT)))]
pub async fn hand_over(
    MedicOrCommander(caller): MedicOrCommander,
    State(app): State<App>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(new): Json<Option<NewHandover>>,
) -> Result<NoContent> {
    casualties::hand_over(&app, caller.account.id, search, number, new)
        .await
        .map(|()| NoContent)
}

/// Put a name against a number. For the information centre, medics and commanders.
#[utoipa::path(put, path = "/incidents/{search}/cards/{number}/name", operation_id = "name_casualty", responses((status = NO_CONTENT)))]
pub async fn name(
    _: InformationCentre,
    State(app): State<App>,
    Path((search, number)): Path<(SearchId, CardNumber)>,
    Json(new): Json<Naming>,
) -> Result<NoContent> {
    casualties::name(&app, search, &number, new.name)
        .await
        .map(|()| NoContent)
}

/// Who is where. For the information centre, medics and commanders.
#[utoipa::path(get, path = "/incidents/{search}/whereabouts", responses((status = OK, body = Vec<WhoIsWhere>)))]
pub async fn whereabouts(
    _: InformationCentre,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<WhoIsWhere>>> {
    casualties::whereabouts(&app, search).await.map(Json)
}

/// The cards or one of the lists. For medics and commanders; a commander's cards have no medical data.
#[utoipa::path(
    get,
    path = "/incidents/{search}/papers/{paper}/{format}",
    operation_id = "casualty_paper",
    params(("search" = SearchId, Path), ("paper" = CasualtyPaper, Path), ("format" = PaperFormat, Path), Reader),
    responses((status = OK, content(("application/pdf"), ("application/octet-stream")))),
)]
pub async fn paper(
    MedicOrCommander(caller): MedicOrCommander,
    State(app): State<App>,
    Path((search, paper, format)): Path<(SearchId, CasualtyPaper, PaperFormat)>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    let (name, content) = casualty_papers::make(
        &app,
        search,
        paper,
        format,
        reader,
        caller.holds(Role::Medic),
    )
    .await?;
    Ok(download(&name, content))
}
