//! The routes that show the audit trail to administrators.

use axum::Json;
use axum::extract::{Query, State};
use axum::response::Response;
use stopa_protocol::AuditEntry;

use crate::accounts::access::Administrator;
use crate::accounts::{AccountsState, audit};
use crate::base::error::Result;
use crate::base::http::files::{LocaleQuery, download};

/// Which page of the audit trail is wanted.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct AuditQuery {
    /// The `ordinal` of the last entry of the previous page. Without it, the newest entries come.
    before: Option<i64>,
}

/// List 100 entries of the audit trail, the newest first. For administrators.
#[utoipa::path(
    get,
    path = "/audit",
    operation_id = "read_audit",
    params(AuditQuery),
    responses((status = OK, body = Vec<AuditEntry>)),
)]
pub async fn read(
    _: Administrator,
    State(state): State<AccountsState>,
    Query(query): Query<AuditQuery>,
) -> Result<Json<Vec<AuditEntry>>> {
    audit::list_page(&state, query.before).await.map(Json)
}

/// Download the audit trail's last million entries, as CSV for Excel. For administrators.
#[utoipa::path(
    get,
    path = "/audit.csv",
    operation_id = "export_audit",
    params(LocaleQuery),
    responses((status = OK, content(("text/csv")))),
)]
pub async fn export(
    _: Administrator,
    State(state): State<AccountsState>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let csv = audit::export(&state, locale.language).await?;
    Ok(download("audit.csv", csv))
}
