use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::response::{NoContent, Response};
use stopa_domain::UserId;
use stopa_protocol::{Person, PersonChange, RosterImport};

use crate::accounts::access::{Administrator, Commander};
use crate::base::error::Result;
use crate::base::http::files::{Reader, download};
use crate::people::{PeopleState, members, roster};

/// All people, with their dogs and certificates. For commanders.
#[utoipa::path(get, path = "/people", operation_id = "list_people", responses((status = OK, body = Vec<Person>)))]
pub async fn list(_: Commander, State(state): State<PeopleState>) -> Result<Json<Vec<Person>>> {
    members::list(&state).await.map(Json)
}

/// Add a person. For administrators.
#[utoipa::path(post, path = "/people", operation_id = "create_person", responses((status = OK, body = Person)))]
pub async fn create(
    _: Administrator,
    State(state): State<PeopleState>,
    Json(change): Json<PersonChange>,
) -> Result<Json<Person>> {
    members::create(&state, change).await.map(Json)
}

/// Replace a person's details and dogs. For administrators.
#[utoipa::path(put, path = "/people/{person}", operation_id = "update_person", responses((status = NO_CONTENT)))]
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

/// The present members as CSV for Excel. For commanders.
#[utoipa::path(get, path = "/people/roster.csv", params(Reader), responses((status = OK, content(("text/csv")))))]
pub async fn export_roster(
    _: Commander,
    State(state): State<PeopleState>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    Ok(download(
        "roster.csv",
        roster::export(&state, reader.language).await?,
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
    State(state): State<PeopleState>,
    Query(Importing { apply }): Query<Importing>,
    file: Bytes,
) -> Result<Json<RosterImport>> {
    roster::import(&state, &caller, &file, apply)
        .await
        .map(Json)
}
