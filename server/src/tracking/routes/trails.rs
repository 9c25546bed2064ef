//! Where the teams have been, for commanders and for the teams themselves.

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
use crate::tracking::trails::{Viewer, Window};
use crate::tracking::{TrackingState, trails};

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Span {
    /// How far back.
    hours: u8,
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Moment {
    /// In milliseconds since 1970. Without it, now.
    at: Option<i64>,
}

#[derive(Default, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(default)]
pub struct WindowQuery {
    /// West, south, east and north, in degrees and with commas between. Without it, everywhere.
    bounds: Option<String>,
    /// How far back. Without it, from the start.
    hours: Option<u8>,
    /// Ids with commas between. Without it, all.
    teams: Option<String>,
    /// How many metres a line may be from the trail.
    tolerance: f64,
    /// The `revision` of an earlier answer for the same window. Only what has changed since then is sent.
    after: Option<i64>,
}

fn hours_ago(hours: u8) -> Timestamp {
    now() - Duration::from_hours(hours.into())
}

fn list<T: std::str::FromStr>(text: &str) -> Option<Vec<T>> {
    text.split(',')
        .map(|item| item.trim().parse().ok())
        .collect()
}

impl WindowQuery {
    fn window(self, viewer: Viewer) -> Result<Window> {
        let bad = |why: &str| refused(ErrorCode::BadRequest, why);
        let bounds = self
            .bounds
            .map(|text| list(&text).and_then(|numbers| numbers.try_into().ok()));
        let teams = self
            .teams
            .map(|text| list(&text).ok_or_else(|| bad("teams must be ids with commas between")));
        if !(self.tolerance.is_finite() && self.tolerance >= 0.0) {
            return Err(bad("the tolerance must be a number of metres, 0 or more"));
        }
        Ok(Window {
            viewer,
            bounds: bounds
                .map(|read| read.ok_or_else(|| bad("bounds must be west,south,east,north")))
                .transpose()?,
            since: self.hours.map(hours_ago),
            teams: teams.transpose()?.unwrap_or_default(),
            tolerance: Metres(self.tolerance.min(f32::MAX.into())),
            after: self.after,
        })
    }
}

/// Where each team has been, point by point. A map needs only `trail-lines`. For commanders.
#[utoipa::path(get, path = "/searches/{search}/trails", responses((status = OK, body = Vec<Trail>)))]
pub async fn trails(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
) -> Result<Response> {
    let pieces = trails::whole(state, search)
        .await?
        .map_err(Error::into_problem);
    Ok((
        [(CONTENT_TYPE, "application/json")],
        Body::from_stream(pieces),
    )
        .into_response())
}

/// The trails within a window, simplified, or what has been added to them. For commanders.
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
    large_json(trails::lines(&state, search, query.window(Viewer::Commander)?).await?).await
}

/// Each team's last point up to a moment. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/positions",
    params(("search" = SearchId, Path), Moment),
    responses((status = OK, body = Vec<Trail>)),
)]
pub async fn past_positions(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
    Query(moment): Query<Moment>,
) -> Result<Json<Vec<Trail>>> {
    trails::positions_at(&state, search, moment.at.map_or_else(now, Timestamp))
        .await
        .map(Json)
}

/// The other teams' trails, thinned if they have more than 4,000 points. For a team of an open search.
#[utoipa::path(
    get,
    path = "/calls/{page}/trails",
    params(("page" = PageId, Path), Span),
    responses((status = OK, body = Vec<Trail>)),
)]
pub async fn team_trails(
    Member(caller): Member,
    State(state): State<TrackingState>,
    Path(page): Path<PageId>,
    Query(span): Query<Span>,
) -> Result<Json<Vec<Trail>>> {
    let search = calls::joined_search(&state.callout, caller.account.id, page).await?;
    trails::of_others(&state, search, caller.account.id, hours_ago(span.hours))
        .await
        .map(Json)
}

/// The other teams' trails within a window, simplified, or what has been added to them. For a team of an open search.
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
    trails::lines(
        &state,
        search,
        query.window(Viewer::Team(caller.account.id))?,
    )
    .await
    .map(Json)
}
