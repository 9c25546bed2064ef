//! The routes with which commanders manage trackers, and those to which trackers report.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, RawQuery, State};
use axum::http::HeaderMap;
use axum::response::NoContent;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::{ErrorCode, NewTracker, Page, TrackerKey};

use crate::accounts::access::{Commander, authorization};
use crate::base::error::{Result, refused};
use crate::tracking::protocols::{osmand, owntracks};
use crate::tracking::{TrackingState, trackers};

/// Add a tracker, and get its secret. For commanders.
#[utoipa::path(
    post,
    path = "/trackers",
    operation_id = "create_tracker",
    responses((status = OK, body = TrackerKey)),
)]
pub async fn create(
    _: Commander,
    State(state): State<TrackingState>,
    Json(new): Json<NewTracker>,
) -> Result<Json<TrackerKey>> {
    trackers::create(&state, new).await.map(Json)
}

/// Retire a tracker, so that its secret stops working. Its trails stay. For commanders.
#[utoipa::path(
    delete,
    path = "/trackers/{tracker}",
    operation_id = "remove_tracker",
    responses((status = NO_CONTENT)),
)]
pub async fn remove(
    _: Commander,
    State(state): State<TrackingState>,
    Path(tracker): Path<UserId>,
) -> Result<NoContent> {
    trackers::remove(&state, tracker).await.map(|()| NoContent)
}

/// Make a tracker one of a search's teams. For commanders.
///
/// Cancelling the page that this returns takes the tracker out again.
#[utoipa::path(
    put,
    path = "/searches/{search}/trackers/{tracker}",
    operation_id = "join_tracker",
    responses((status = OK, body = Page)),
)]
pub async fn join(
    _: Commander,
    State(state): State<TrackingState>,
    Path((search, tracker)): Path<(SearchId, UserId)>,
) -> Result<Json<Page>> {
    trackers::join(&state, search, tracker).await.map(Json)
}

/// Report a position by the OsmAnd protocol, in the query. For trackers.
///
/// The parameter `id` is the tracker's secret, and `alarm=sos` raises an SOS.
#[utoipa::path(get, path = "/osmand", security(), responses((status = OK)))]
pub async fn osmand_query(state: State<TrackingState>, query: RawQuery) -> Result<()> {
    osmand_body(state, query, Bytes::new()).await
}

/// Report a position by the OsmAnd protocol, in the body. For trackers.
///
/// The body is a form with the tracker's secret as `id`, or the JSON of Traccar Client 9 with the
/// secret as `device_id`.
#[utoipa::path(
    post,
    path = "/osmand",
    security(),
    request_body(content = Object),
    responses((status = OK)),
)]
pub async fn osmand_body(
    State(state): State<TrackingState>,
    RawQuery(query): RawQuery,
    body: Bytes,
) -> Result<()> {
    let message = osmand::parse(&query.unwrap_or_default(), &body);
    if let Some(sos) = message.sos {
        return trackers::take_sos(&state, &message.device_id, sos).await;
    }
    let fix = message
        .fix
        .map_err(|cause| refused(ErrorCode::BadRequest, cause))?;
    trackers::take_fix(&state, &message.device_id, fix).await
}

/// Report a position as an OwnTracks message. For trackers.
///
/// The password of Basic authentication is the tracker's secret. An encrypted message is refused.
#[utoipa::path(
    post,
    path = "/owntracks",
    security(),
    request_body(content = Object),
    responses((status = OK, body = Vec<String>)),
)]
pub async fn owntracks(
    State(state): State<TrackingState>,
    headers: HeaderMap,
    body: Bytes,
) -> Result<Json<Vec<String>>> {
    let credentials = BASE64_STANDARD
        .decode(authorization(&headers, "basic"))
        .unwrap_or_default();
    let secret = String::from_utf8_lossy(&credentials)
        .rsplit(':')
        .next()
        .unwrap_or_default()
        .to_owned();
    if owntracks::is_encrypted(&body) {
        trackers::authenticate(&state, &secret).await?;
        let cause =
            "Stopa cannot read encrypted messages; clear the encryption key in OwnTracks' settings";
        return Err(refused(ErrorCode::BadRequest, cause));
    }
    trackers::take_fix(&state, &secret, owntracks::parse(&body))
        .await
        .map(|()| Json(Vec::new()))
}
