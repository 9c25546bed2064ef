//! Notes each request for personal data, and shows the trail to administrators.

use axum::Json;
use axum::extract::{Query, State};
use axum::response::Response;
use stopa_protocol::AuditEntry;

use crate::accounts::access::Administrator;
use crate::accounts::{AccountsState, audit};
use crate::base::error::Result;
use crate::base::http::files::{Reader, download};

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Earlier {
    /// The `ordinal` of the last entry of the page before.
    before: Option<i64>,
}

/// 100 entries of the audit trail, the newest first. For administrators.
#[utoipa::path(get, path = "/audit", operation_id = "read_audit", params(Earlier), responses((status = OK, body = Vec<AuditEntry>)))]
pub async fn read(
    _: Administrator,
    State(state): State<AccountsState>,
    Query(page): Query<Earlier>,
) -> Result<Json<Vec<AuditEntry>>> {
    audit::page(&state, page.before).await.map(Json)
}

/// Its last million entries, as CSV for Excel. For administrators.
#[utoipa::path(get, path = "/audit.csv", operation_id = "export_audit", params(Reader), responses((status = OK, content(("text/csv")))))]
pub async fn export(
    _: Administrator,
    State(state): State<AccountsState>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    Ok(download(
        "audit.csv",
        audit::export(&state, reader.language).await?,
    ))
}
