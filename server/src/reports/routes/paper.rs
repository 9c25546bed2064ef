//! The routes of printed maps, reports, briefings and flyers, and of the sectors' export.

use axum::extract::{Path, Query, State};
use axum::response::Response;
use stopa_domain::{AssignmentId, SearchId};
use stopa_paper::{MapOptions, Placement};
use stopa_protocol::{ErrorCode, ExportFormat, FlyerPart, PaperSize, Scale, Theme};
use stopa_texts::text;

use crate::accounts::access::Commander;
use crate::base::error::{Result, refused};
use crate::base::http::files::{LocaleQuery, download};
use crate::base::http::origin::Origin;
use crate::base::language::say;
use crate::planning::plans::PlanSnapshot;
use crate::reports::{ReportsState, paper};
use crate::searches::{file_names, find};

/// What a printed map shows, and how it is laid out.
#[derive(Default, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(default)]
pub struct MapQuery {
    theme: Theme,
    paper: PaperSize,
    scale: Scale,
    /// Whether each sector gets a page of its own.
    per_sector: bool,
    /// The names of the sectors to print with `per_sector`, one to a line. The default is all.
    only: String,
    /// The middle of the one sheet to print, as `LAT,LON`. It takes the place of `per_sector`.
    centre: Option<String>,
    /// Whether the sheet around `centre` lies on its side.
    landscape: bool,
}

/// What goes on a flyer.
#[derive(Default, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(default)]
pub struct FlyerQuery {
    /// The parts to print, with commas between them: `photo`, `name`, `age`, `looks`, `clothing`,
    /// `since`, `place`, `health`, `description`, `appeal` and `contact`. The default is none.
    show: String,
}

impl MapQuery {
    fn placement(&self) -> Result<Option<Placement>> {
        let Some(text) = &self.centre else {
            return Ok(None);
        };
        let unreadable = || say!("refusal-frame-centre", text = text.as_str());
        let centre = text
            .parse()
            .map_err(|_| refused(ErrorCode::BadRequest, unreadable()))?;
        Ok(Some(Placement {
            centre,
            is_landscape: self.landscape,
        }))
    }
}

impl FlyerQuery {
    fn parts(&self) -> Result<Vec<FlyerPart>> {
        let part = |word: &str| {
            let known = FlyerPart::ALL
                .into_iter()
                .find(|part| part.to_string() == word);
            known.ok_or_else(|| {
                refused(
                    ErrorCode::BadRequest,
                    say!("refusal-flyer-part", word = word),
                )
            })
        };
        let words = self.show.split(',').map(str::trim);
        words.filter(|word| !word.is_empty()).map(part).collect()
    }
}

/// Print a search's map, on as many sheets as its scale needs. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/map.pdf",
    params(("search" = SearchId, Path), MapQuery, LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn map(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(query): Query<MapQuery>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let options = MapOptions {
        theme: query.theme,
        paper: query.paper,
        scale: query.scale,
        is_per_sector: query.per_sector,
        only: query.only.lines().map(String::from).collect(),
    };
    let (name, pdf) = paper::map(&state, search, locale, options, query.placement()?).await?;
    Ok(download(&name, pdf))
}

/// Print the report on the units and hours that a search needs. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/report.pdf",
    operation_id = "print_report",
    params(("search" = SearchId, Path), LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn report(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let pdf = paper::report(&state, search, locale).await?;
    let search = find(&mut *state.base.db.read().await?, search).await?;
    let what = text!(locale.language, "file-resources");
    let name = file_names::of(&search, locale, &[&what], "pdf");
    Ok(download(&name, pdf))
}

/// Print a team's briefing: its task, the person, the map and the contacts. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/assignments/{assignment}/briefing.pdf",
    params(("search" = SearchId, Path), ("assignment" = AssignmentId, Path), LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn briefing(
    _: Commander,
    State(state): State<ReportsState>,
    Path((search, assignment)): Path<(SearchId, AssignmentId)>,
    Query(locale): Query<LocaleQuery>,
    Origin(origin): Origin,
) -> Result<Response> {
    let (name, pdf) = paper::briefings(&state, &origin, search, Some(assignment), locale).await?;
    Ok(download(&name, pdf))
}

/// Print the briefings for all unfinished tasks, a page for each. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/briefings.pdf",
    operation_id = "print_briefings",
    params(("search" = SearchId, Path), LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn briefings(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(locale): Query<LocaleQuery>,
    Origin(origin): Origin,
) -> Result<Response> {
    let (name, pdf) = paper::briefings(&state, &origin, search, None, locale).await?;
    Ok(download(&name, pdf))
}

/// Print a search's one-page situation report. For commanders.
///
/// It has the person, the map, what is searched and how well, the open clues, the teams, and what
/// is advised next.
#[utoipa::path(
    get,
    path = "/searches/{search}/situation.pdf",
    operation_id = "print_situation",
    params(("search" = SearchId, Path), LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn situation(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let (name, pdf) = paper::situation(&state, search, locale).await?;
    Ok(download(&name, pdf))
}

/// Print a flyer for the public, a page for each missing person. For commanders.
///
/// It has only the parts that `show` names.
#[utoipa::path(
    get,
    path = "/searches/{search}/flyer.pdf",
    operation_id = "print_flyer",
    params(("search" = SearchId, Path), FlyerQuery, LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn flyer(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(query): Query<FlyerQuery>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let (name, pdf) = paper::flyer(&state, search, locale, query.parts()?).await?;
    Ok(download(&name, pdf))
}

/// Export a search's sectors for a GPS receiver or another program. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/exports/{format}",
    params(("search" = SearchId, Path), ("format" = ExportFormat, Path), LocaleQuery),
    responses((status = OK, content(("application/octet-stream")))),
)]
pub async fn export(
    _: Commander,
    State(state): State<ReportsState>,
    Path((search, format)): Path<(SearchId, ExportFormat)>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let snapshot = PlanSnapshot::of(&state.base.db, search).await?;
    let (name, content) = paper::export_sectors(&snapshot.plan.sectors, format).await?;
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    let name = file_names::of(&snapshot.search, locale, &[stem], extension);
    Ok(download(&name, content))
}
