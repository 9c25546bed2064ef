//! The routes of a search's attendance, and of the members' sums for a season.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::{Attendance, AttendanceEdit, NewAttendance, SeasonSum};
use stopa_texts::text;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::access::Commander;
use crate::attendance::{AttendanceState, corrections, csv, of_search, season};
use crate::base::error::Result;
use crate::base::http::files::{LocaleQuery, download};
use crate::base::http::routes::Routes;
use crate::searches::{file_names, find};

/// All routes of this feature.
pub fn all(state: &AttendanceState) -> OpenApiRouter {
    Routes::tagged(
        "attendance",
        "Hours and kilometres, for a search and for a season.",
    )
    .with(routes!(list))
    .with(routes!(add))
    .with(routes!(edit))
    .with(routes!(export))
    .with(routes!(season_sums))
    .with(routes!(export_season))
    .finish(state)
}

/// List who took part in a search, with their hours and kilometres. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/attendance",
    operation_id = "list_attendance",
    responses((status = OK, body = Vec<Attendance>)),
)]
async fn list(
    _: Commander,
    State(state): State<AttendanceState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<Attendance>>> {
    of_search(&state, search).await.map(Json)
}

/// Add a row of attendance for a member, and get all rows. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/attendance",
    operation_id = "add_attendance",
    responses((status = OK, body = Vec<Attendance>)),
)]
async fn add(
    Commander(caller): Commander,
    State(state): State<AttendanceState>,
    Path(search): Path<SearchId>,
    Json(new): Json<NewAttendance>,
) -> Result<Json<Vec<Attendance>>> {
    corrections::add(&state, caller.account.id, search, new)
        .await
        .map(Json)
}

/// Correct a row of attendance, and get all rows. For commanders.
///
/// It is refused with `conflict` if someone else has changed one of the same figures. It works
/// after the closing too.
#[utoipa::path(
    patch,
    path = "/searches/{search}/attendance/{person}/{part}",
    operation_id = "correct_attendance",
    responses((status = OK, body = Vec<Attendance>)),
)]
async fn edit(
    Commander(caller): Commander,
    State(state): State<AttendanceState>,
    Path((search, user, part)): Path<(SearchId, UserId, i64)>,
    Json(edit): Json<AttendanceEdit>,
) -> Result<Json<Vec<Attendance>>> {
    corrections::edit(&state, caller.account.id, search, (user, part), edit)
        .await
        .map(Json)
}

/// Download a search's attendance as CSV for Excel. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/attendance.csv",
    operation_id = "export_attendance",
    params(("search" = SearchId, Path), LocaleQuery),
    responses((status = OK, content(("text/csv")))),
)]
async fn export(
    _: Commander,
    State(state): State<AttendanceState>,
    Path(search): Path<SearchId>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let rows = of_search(&state, search).await?;
    let search = find(&mut *state.base.db.read().await?, search).await?;
    let what = text!(locale.language, "attendance");
    let name = file_names::of(&search, locale, &[&what], "csv");
    Ok(download(&name, csv::of_search(&rows, locale)?))
}

/// Which searches a season's sums are of.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
struct SeasonQuery {
    /// The calendar year, in the unit's time zone.
    year: i16,
    /// Whether exercises count beside real searches. Tests never do.
    #[serde(default)]
    exercises: bool,
}

/// List each member's hours and kilometres for a year. For commanders.
///
/// Searches that have been erased count too.
#[utoipa::path(
    get,
    path = "/people/season",
    params(SeasonQuery),
    responses((status = OK, body = Vec<SeasonSum>)),
)]
async fn season_sums(
    _: Commander,
    State(state): State<AttendanceState>,
    Query(query): Query<SeasonQuery>,
) -> Result<Json<Vec<SeasonSum>>> {
    season::sums(&state, query.year, query.exercises)
        .await
        .map(Json)
}

/// Download the members' sums for a year as CSV for Excel. For commanders.
#[utoipa::path(
    get,
    path = "/people/season.csv",
    params(SeasonQuery, LocaleQuery),
    responses((status = OK, content(("text/csv")))),
)]
async fn export_season(
    _: Commander,
    State(state): State<AttendanceState>,
    Query(query): Query<SeasonQuery>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let sums = season::sums(&state, query.year, query.exercises).await?;
    let name = format!("season-{}.csv", query.year);
    Ok(download(&name, csv::of_season(&sums, locale.language)?))
}
