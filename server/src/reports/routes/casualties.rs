use axum::extract::{Path, Query, State};
use axum::response::Response;
use stopa_domain::{Role, SearchId};
use stopa_protocol::{CasualtyPaper, PaperFormat};

use crate::accounts::access::MedicOrCommander;
use crate::base::error::Result;
use crate::base::http::files::{Reader, download};
use crate::reports::{ReportsState, casualty_papers};

/// The cards or one of the lists. For medics and commanders; a commander's cards have no medical data.
#[utoipa::path(
    get,
    path = "/incidents/{search}/papers/{paper}/{format}",
    operation_id = "casualty_paper",
    params(("search" = SearchId, Path), ("paper" = CasualtyPaper, Path), ("format" = PaperFormat, Path), Reader),
    responses((status = OK, content(("application/pdf"), ("application/octet-stream")))),
)]
pub async fn paper(
    MedicOrCommander(caller): MedicOrCommander,
    State(state): State<ReportsState>,
    Path((search, paper, format)): Path<(SearchId, CasualtyPaper, PaperFormat)>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    let (name, content) = casualty_papers::make(
        &state,
        search,
        paper,
        format,
        reader,
        caller.holds(Role::Medic),
    )
    .await?;
    Ok(download(&name, content))
}
