//! The routes of trails, for commanders and for the teams themselves.

use std::time::Duration;

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use futures::TryStreamExt;
use stopa_domain::{Metres, PageId, SearchId, Timestamp};
use stopa_protocol::{ErrorCode, Trail, TrailLines};

use crate::accounts::access::{Commander, Member};
use crate::base::clock::now;
use crate::base::error::{Error, Result, refused};
use crate::base::http::conditional::large_json;
use crate::callout::calls;
use crate::tracking::trails::{TrailWindow, Viewer};
use crate::tracking::{TrackingState, trails};

/// How much of the trails is wanted.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct HoursQuery {
    /// How many hours back the trails should go.
    hours: u8,
}

/// The moment for which the positions are wanted.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct PositionsQuery {
    /// The moment, in milliseconds since 1970. The default is now.
    at: Option<i64>,
}

/// A [`TrailWindow`] as a URL gives it.
#[derive(Default, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(default)]
pub struct WindowQuery {
    /// The window's west, south, east and north, in degrees and with commas between. The default is
    /// everywhere.
    bounds: Option<String>,
    /// How many hours back the trails should go. The default is from the start.
    hours: Option<u8>,
    /// The ids of the teams that are wanted, with commas between. The default is all.
    teams: Option<String>,
    /// How many metres a line may be from the trail.
    tolerance: f64,
    /// The `revision` of an earlier answer for the same window. Only what has changed since then is
    /// sent.
    after: Option<i64>,
}

fn hours_ago(hours: u8) -> Timestamp {
    now() - Duration::from_hours(hours.into())
}

/// Parses items with commas between. It returns `None` if any of them cannot be read.
fn parse_list<T: std::str::FromStr>(text: &str) -> Option<Vec<T>> {
    text.split(',')
        .map(|item| item.trim().parse().ok())
        .collect()
}

impl WindowQuery {
    /// Validates the query, and returns the window that it describes.
    fn into_window(self, viewer: Viewer) -> Result<TrailWindow> {
        let bad = |why: &str| refused(ErrorCode::BadRequest, why);
        if !(self.tolerance.is_finite() && self.tolerance >= 0.0) {
            return Err(bad("the tolerance must be a number of metres, 0 or more"));
        }
        let parse_bounds = |text: String| {
            parse_list::<f64>(&text)
                .and_then(|numbers| <[f64; 4]>::try_from(numbers).ok())
                .ok_or_else(|| bad("bounds must be west,south,east,north"))
        };
        let bounds = self.bounds.map(parse_bounds).transpose()?;
        let teams = match self.teams {
            Some(text) => {
                parse_list(&text).ok_or_else(|| bad("teams must be ids with commas between"))?
            }
            None => Vec::new(),
        };

        Ok(TrailWindow {
            viewer,
            bounds,
            since: self.hours.map(hours_ago),
            teams,
            tolerance: Metres(self.tolerance.min(f32::MAX.into())),
            after: self.after,
        })
    }
}

/// Get every point of each team's trail. For commanders.
///
/// A map needs only `trail-lines`.
#[utoipa::path(
    get,
    path = "/searches/{search}/trails",
    responses((status = OK, body = Vec<Trail>)),
)]
pub async fn trails(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
) -> Result<Response> {
    let pieces = trails::stream_as_json(state, search)
        .await?
        .map_err(Error::into_problem);
    let headers = [(CONTENT_TYPE, "application/json")];
    Ok((headers, Body::from_stream(pieces)).into_response())
}

/// Get the trails within a window, simplified, or what has been added to them. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/trail-lines",
    params(("search" = SearchId, Path), WindowQuery),
    responses((status = OK, body = TrailLines)),
)]
pub async fn trail_lines(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
    Query(query): Query<WindowQuery>,
) -> Result<Response> {
    let window = query.into_window(Viewer::Commander)?;
    large_json(trails::lines(&state, search, window).await?).await
}

/// Get each team's last trail point up to a moment. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/positions",
    params(("search" = SearchId, Path), PositionsQuery),
    responses((status = OK, body = Vec<Trail>)),
)]
pub async fn past_positions(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
    Query(query): Query<PositionsQuery>,
) -> Result<Json<Vec<Trail>>> {
    let moment = query.at.map_or_else(now, Timestamp);
    trails::positions_at(&state, search, moment).await.map(Json)
}

/// Get the other teams' trails. For a team of an open search.
///
/// They are thinned if they have more than 4,000 points.
#[utoipa::path(
    get,
    path = "/calls/{page}/trails",
    params(("page" = PageId, Path), HoursQuery),
    responses((status = OK, body = Vec<Trail>)),
)]
pub async fn team_trails(
    Member(caller): Member,
    State(state): State<TrackingState>,
    Path(page): Path<PageId>,
    Query(query): Query<HoursQuery>,
) -> Result<Json<Vec<Trail>>> {
    let search = calls::joined_search(&state.callout, caller.account.id, page).await?;
    trails::of_others(&state, search, caller.account.id, hours_ago(query.hours))
        .await
        .map(Json)
}

/// Get the other teams' trails within a window, simplified. For a team of an open search.
///
/// With `after`, only what has been added to them is sent.
#[utoipa::path(
    get,
    path = "/calls/{page}/trail-lines",
    params(("page" = PageId, Path), WindowQuery),
    responses((status = OK, body = TrailLines)),
)]
pub async fn team_trail_lines(
    Member(caller): Member,
    State(state): State<TrackingState>,
    Path(page): Path<PageId>,
    Query(query): Query<WindowQuery>,
) -> Result<Json<TrailLines>> {
    let search = calls::joined_search(&state.callout, caller.account.id, page).await?;
    let window = query.into_window(Viewer::Team(caller.account.id))?;
    trails::lines(&state, search, window).await.map(Json)
}
