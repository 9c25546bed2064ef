//! The routes that list and change the unit's members, one by one or as a roster.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::response::{NoContent, Response};
use stopa_domain::UserId;
use stopa_protocol::{Person, PersonChange, RosterImport};

use crate::accounts::access::{Administrator, Commander};
use crate::base::error::Result;
use crate::base::http::files::{LocaleQuery, download};
use crate::people::{PeopleState, members, roster};

/// List the unit's members, with their dogs and certificates. For commanders.
#[utoipa::path(
    get,
    path = "/people",
    operation_id = "list_people",
    responses((status = OK, body = Vec<Person>)),
)]
pub async fn list(_: Commander, State(state): State<PeopleState>) -> Result<Json<Vec<Person>>> {
    members::list(&state).await.map(Json)
}

/// Add a member to the unit. For administrators.
#[utoipa::path(
    post,
    path = "/people",
    operation_id = "create_person",
    responses((status = OK, body = Person)),
)]
pub async fn create(
    _: Administrator,
    State(state): State<PeopleState>,
    Json(change): Json<PersonChange>,
) -> Result<Json<Person>> {
    members::create(&state, change).await.map(Json)
}

/// Replace a member's details and dogs. For administrators.
#[utoipa::path(
    put,
    path = "/people/{person}",
    operation_id = "update_person",
    responses((status = NO_CONTENT)),
)]
pub async fn update(
    Administrator(caller): Administrator,
    State(state): State<PeopleState>,
    Path(person): Path<UserId>,
    Json(change): Json<PersonChange>,
) -> Result<NoContent> {
    members::update(&state, &caller, person, change)
        .await
        .map(|()| NoContent)
}

/// Download the members who have not retired, as CSV for Excel. For commanders.
#[utoipa::path(
    get,
    path = "/people/roster.csv",
    params(LocaleQuery),
    responses((status = OK, content(("text/csv")))),
)]
pub async fn export_roster(
    _: Commander,
    State(state): State<PeopleState>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let csv = roster::export(&state, locale.language).await?;
    Ok(download("roster.csv", csv))
}

/// The options of an import of the roster.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ImportQuery {
    /// Whether to make the changes. Without it, the answer is only a preview.
    #[serde(default)]
    apply: bool,
}

/// Add and update members from CSV. For administrators.
#[utoipa::path(
    post,
    path = "/people/roster.csv",
    params(ImportQuery),
    request_body(content = Vec<u8>, content_type = "text/csv"),
    responses((status = OK, body = RosterImport)),
)]
pub async fn import_roster(
    Administrator(caller): Administrator,
    State(state): State<PeopleState>,
    Query(ImportQuery { apply }): Query<ImportQuery>,
    file: Bytes,
) -> Result<Json<RosterImport>> {
    roster::import(&state, &caller, &file, apply)
        .await
        .map(Json)
}
