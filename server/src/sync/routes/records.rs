//! The route to which a phone sends its records.

use axum::Json;
use axum::extract::{Query, State};
use stopa_protocol::{Batch, BatchReceipt};

use crate::accounts::access::Member;
use crate::base::error::Result;
use crate::sync::{SyncState, records};

/// What a phone says of itself beside its records.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct PhoneQuery {
    /// The battery's charge in percent. One above 100 is passed over.
    battery: Option<u32>,
}

/// Deliver a batch of records. For a phone's login.
///
/// Each record gets its own receipt, and one that is sent again changes nothing.
#[utoipa::path(
    post,
    path = "/records",
    operation_id = "deliver_records",
    params(PhoneQuery),
    responses((status = OK, body = BatchReceipt)),
)]
pub async fn take(
    Member(caller): Member,
    State(state): State<SyncState>,
    Query(phone): Query<PhoneQuery>,
    Json(batch): Json<Batch>,
) -> Result<Json<BatchReceipt>> {
    let battery = phone.battery.filter(|&percent| percent <= 100);
    records::take(&state, &caller, batch, battery)
        .await
        .map(Json)
}
