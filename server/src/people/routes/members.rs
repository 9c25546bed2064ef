//! The routes that list and change the unit's members, one by one or as a roster.

use axum::body::Bytes;
use axum::extract::{Path, Query, State};
use axum::response::{NoContent, Response};
use axum::{Extension, Json};
use stopa_domain::UserId;
use stopa_protocol::{AuditAct, Person, PersonChange, PersonEdit, RosterChange, RosterImport};

use crate::accounts::access::{Administrator, Commander};
use crate::accounts::audit::Audited;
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
) -> Result<(Extension<Audited>, Json<Person>)> {
    let person = members::create(&state, change).await?;
    let audited = Audited::new(AuditAct::AddedPerson, [person.details.name.clone()]);
    Ok((Extension(audited), Json(person)))
}

/// Replace a member's details and dogs. For administrators.
///
/// If `skills` is left out, the member keeps theirs.
#[utoipa::path(
    put,
    path = "/people/{person}",
    operation_id = "update_person",
    request_body = PersonChange,
    responses((status = NO_CONTENT)),
)]
pub async fn update(
    Administrator(caller): Administrator,
    State(state): State<PeopleState>,
    Path(person): Path<UserId>,
    Json(change): Json<members::Replacement>,
) -> Result<(Extension<Audited>, NoContent)> {
    let audited = audited_change(&state, person, change.password.is_some()).await?;
    members::update(&state, &caller, person, change).await?;
    Ok((Extension(audited), NoContent))
}

/// Change some of a member's details. For administrators.
///
/// It is refused with `conflict` if someone else has changed one of the same details. All of a
/// member's dogs count as one detail, and so do their skills.
#[utoipa::path(
    patch,
    path = "/people/{person}",
    operation_id = "edit_person",
    responses((status = NO_CONTENT)),
)]
pub async fn edit(
    Administrator(caller): Administrator,
    State(state): State<PeopleState>,
    Path(person): Path<UserId>,
    Json(edit): Json<PersonEdit>,
) -> Result<(Extension<Audited>, NoContent)> {
    let audited = audited_change(&state, person, edit.password.is_some()).await?;
    members::edit(&state, &caller, person, edit).await?;
    Ok((Extension(audited), NoContent))
}

/// Returns what the audit trail is told of a change to a member, under their name before it.
async fn audited_change(
    state: &PeopleState,
    person: UserId,
    sets_password: bool,
) -> Result<Audited> {
    let act = if sets_password {
        AuditAct::SetPassword
    } else {
        AuditAct::ChangedPerson
    };
    Ok(Audited::new(act, members::name_of(state, person).await?))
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
    /// The `revision` of the preview. With it, only what that preview has shown is applied.
    revision: Option<String>,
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
    Query(ImportQuery { apply, revision }): Query<ImportQuery>,
    file: Bytes,
) -> Result<(Extension<Audited>, Json<RosterImport>)> {
    let import = roster::import(&state, &caller, &file, apply, revision).await?;
    let audited = if import.is_applied {
        let changed = import
            .people
            .iter()
            .filter(|entry| entry.change != RosterChange::Same);
        let names = changed.map(|entry| entry.details.name.clone());
        Audited::new(AuditAct::ImportedRoster, names)
    } else {
        Audited::new(AuditAct::PreviewedRoster, None)
    };
    Ok((Extension(audited), Json(import)))
}
