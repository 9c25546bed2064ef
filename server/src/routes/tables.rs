use axum::Json;
use axum::extract::State;
use stopa_domain::Tables;

use super::access::{Administrator, Commander};
use crate::app::App;
use crate::error::Result;
use crate::services::tables;

/// The distances, frictions, speeds and coverage that new searches are planned with. For commanders.
#[utoipa::path(get, path = "/tables", operation_id = "get_tables", responses((status = OK, body = Tables)))]
pub async fn get(_: Commander, State(app): State<App>) -> Result<Json<Tables>> {
    tables::get(&app).await.map(Json)
}

/// Replace the tables. Open searches keep theirs. For administrators.
#[utoipa::path(put, path = "/tables", operation_id = "set_tables", responses((status = OK, body = Tables)))]
pub async fn set(_: Administrator, State(app): State<App>, Json(new): Json<Tables>) -> Result<Json<Tables>> {
    tables::set(&app, Some(new)).await.map(Json)
}

/// Go back to the method's tables. For administrators.
#[utoipa::path(delete, path = "/tables", operation_id = "reset_tables", responses((status = OK, body = Tables)))]
pub async fn reset(_: Administrator, State(app): State<App>) -> Result<Json<Tables>> {
    tables::set(&app, None).await.map(Json)
}
