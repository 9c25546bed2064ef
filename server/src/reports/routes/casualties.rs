//! The route of an incident's papers.

use axum::extract::{Path, Query, State};
use axum::response::Response;
use stopa_domain::{Role, SearchId};
use stopa_protocol::{CasualtyPaper, PaperFormat};

use crate::accounts::access::MedicOrCommander;
use crate::base::error::Result;
use crate::base::http::files::{LocaleQuery, download};
use crate::reports::{ReportsState, casualty_papers};

/// Download an incident's cards or one of its lists, as PDF or CSV. For medics and commanders.
///
/// Only medics get the medical data.
#[utoipa::path(
    get,
    path = "/incidents/{search}/papers/{paper}/{format}",
    operation_id = "casualty_paper",
    params(
        ("search" = SearchId, Path),
        ("paper" = CasualtyPaper, Path),
        ("format" = PaperFormat, Path),
        LocaleQuery,
    ),
    responses((status = OK, content(("application/pdf"), ("application/octet-stream")))),
)]
pub async fn paper(
    MedicOrCommander(caller): MedicOrCommander,
    State(state): State<ReportsState>,
    Path((search, paper, format)): Path<(SearchId, CasualtyPaper, PaperFormat)>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let with_medical_data = caller.holds(Role::Medic);
    let (name, content) =
        casualty_papers::make(&state, search, paper, format, locale, with_medical_data).await?;
    Ok(download(&name, content))
}
