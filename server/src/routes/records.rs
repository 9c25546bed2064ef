use axum::Json;
use axum::extract::State;
use stopa_protocol::{Batch, BatchReceipt};

use super::access::Member;
use crate::app::App;
use crate::error::Result;
use crate::services::records;

/// Deliver a phone's records. Each gets its own receipt, and one that is sent again changes nothing.
#[utoipa::path(post, path = "/records", operation_id = "deliver_records", responses((status = OK, body = BatchReceipt)))]
pub async fn take(
    Member(caller): Member,
    State(app): State<App>,
    Json(batch): Json<Batch>,
) -> Result<Json<BatchReceipt>> {
    records::take(&app, &caller, batch).await.map(Json)
}
