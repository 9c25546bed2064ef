//! The route of the marks' export.

use axum::extract::{Path, Query, State};
use axum::response::Response;
use stopa_domain::SearchId;
use stopa_geodata::{geojson, marks};
use stopa_protocol::{MarksFormat, Message};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::files::{LocaleQuery, download};
use crate::reports::ReportsState;
use crate::{messages, searches};

/// Export a search's marks for a GPS receiver or another program. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/exports/marks/{format}",
    params(("search" = SearchId, Path), ("format" = MarksFormat, Path), LocaleQuery),
    responses((status = OK, content(("application/octet-stream")))),
)]
pub async fn export_marks(
    _: Commander,
    State(state): State<ReportsState>,
    Path((search, format)): Path<(SearchId, MarksFormat)>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let conn = &mut *state.base.db.read_bulk().await?;
    let search = searches::find(conn, search).await?;
    let messages = messages::db::marks(conn, search.id).await?;
    let name = |extension| searches::file_names::of(&search, locale, &["marks"], extension);
    let caption = |message: &Message| marks::Caption {
        name: locale.language.mark_title(message),
        description: locale.language.mark_description(message),
    };
    Ok(match format {
        MarksFormat::Gpx => download(&name("gpx"), marks::gpx(&messages, caption)),
        MarksFormat::Kml => download(&name("kml"), marks::kml(&messages, caption)),
        MarksFormat::Geojson => download(&name("geojson"), geojson::marks(&messages).to_string()),
    })
}
