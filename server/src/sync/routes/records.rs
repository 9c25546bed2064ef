//! The route to which a phone sends its records.

use axum::Json;
use axum::extract::State;
use stopa_protocol::{Batch, BatchReceipt};

use crate::accounts::access::Member;
use crate::base::error::Result;
use crate::sync::{SyncState, records};

/// Deliver a batch of records. For a phone's login.
///
/// Each record gets its own receipt, and one that is sent again changes nothing.
#[utoipa::path(
    post,
    path = "/records",
    operation_id = "deliver_records",
    responses((status = OK, body = BatchReceipt)),
)]
pub async fn take(
    Member(caller): Member,
    State(state): State<SyncState>,
    Json(batch): Json<Batch>,
) -> Result<Json<BatchReceipt>> {
    records::take(&state, &caller, batch).await.map(Json)
}
