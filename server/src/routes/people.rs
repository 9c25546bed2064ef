use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::response::{NoContent, Response};
use stopa_domain::{SessionId, UserId};
use stopa_protocol::{Person, PersonChange, RosterImport};

use super::access::{Administrator, Commander};
use super::paper::download;
use crate::app::App;
use crate::error::Result;
use crate::services::paper::Reader;
use crate::services::{accounts, people, roster};

/// All people, with their dogs and certificates. For commanders.
#[utoipa::path(get, path = "/people", operation_id = "list_people", responses((status = OK, body = Vec<Person>)))]
pub async fn list(_: Commander, State(app): State<App>) -> Result<Json<Vec<Person>>> {
    people::list(&app).await.map(Json)
}

/// Add a person. For administrators.
#[utoipa::path(post, path = "/people", operation_id = "create_person", responses((status = OK, body = Person)))]
pub async fn create(
    _: Administrator,
    State(app): State<App>,
    Json(change): Json<PersonChange>,
) -> Result<Json<Person>> {
    people::create(&app, change).await.map(Json)
}

/// Replace a person's details and dogs. For administrators.
#[utoipa::path(put, path = "/people/{person}", operation_id = "update_person", responses((status = NO_CONTENT)))]
pub async fn update(
    Administrator(caller): Administrator,
    State(app): State<App>,
    Path(person): Path<UserId>,
    Json(change): Json<PersonChange>,
) -> Result<NoContent> {
    people::update(&app, &caller, person, change)
        .await
        .map(|()| NoContent)
}

/// Revoke one of a person's tokens, such as that of a lost phone. For administrators.
#[utoipa::path(delete, path = "/people/{person}/logins/{login}", responses((status = NO_CONTENT)))]
pub async fn revoke(
    _: Administrator,
    State(app): State<App>,
    Path((person, login)): Path<(UserId, SessionId)>,
) -> Result<NoContent> {
    accounts::revoke(&app, person, login)
        .await
        .map(|()| NoContent)
}

/// The present members as CSV for Excel. For commanders.
#[utoipa::path(get, path = "/people/roster.csv", params(Reader), responses((status = OK, content(("text/csv")))))]
pub async fn export_roster(
    _: Commander,
    State(app): State<App>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    Ok(download(
        "roster.csv",
        roster::export(&app, reader.language).await?,
    ))
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Importing {
    /// Without it, the answer is a preview.
    #[serde(default)]
    apply: bool,
}

/// Add and update people from CSV. For administrators.
#[utoipa::path(
    post,
    path = "/people/roster.csv",
    params(Importing),
    request_body(content = Vec<u8>, content_type = "text/csv"),
    responses((status = OK, body = RosterImport)),
)]
pub async fn import_roster(
    Administrator(caller): Administrator,
    State(app): State<App>,
    Query(Importing { apply }): Query<Importing>,
    file: Bytes,
) -> Result<Json<RosterImport>> {
    roster::import(&app, &caller, &file, apply).await.map(Json)
}
