use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::{SessionId, UserId};
use stopa_protocol::{Person, PersonChange};

use super::access::{Administrator, Commander};
use crate::app::App;
use crate::error::Result;
use crate::services::{accounts, people};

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
    people::update(&app, &caller, person, change).await.map(|()| NoContent)
}

/// Revoke one of a person's tokens, such as that of a lost phone. For administrators.
#[utoipa::path(delete, path = "/people/{person}/logins/{login}", responses((status = NO_CONTENT)))]
pub async fn revoke(
    _: Administrator,
    State(app): State<App>,
    Path((person, login)): Path<(UserId, SessionId)>,
) -> Result<NoContent> {
    accounts::revoke(&app, person, login).await.map(|()| NoContent)
}
