//! The route by which a console fetches what its snapshot leaves out.

use axum::extract::{Path, State};
use axum::response::Response;
use stopa_domain::SearchId;
use stopa_protocol::Event;

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::conditional::large_json;
use crate::sync::SyncState;
use crate::sync::feed::snapshot;

/// Get a search's recipients, pages, tasks and messages, as events. For commanders.
///
/// From protocol 2, a snapshot does not hold these for a closed search.
#[utoipa::path(
    get,
    path = "/searches/{search}/contents",
    responses((status = OK, body = Vec<Event>)),
)]
pub async fn contents(
    _: Commander,
    State(state): State<SyncState>,
    Path(search): Path<SearchId>,
) -> Result<Response> {
    large_json(snapshot::contents(&state, search).await?).await
}
