//! The routes of trails, tracks, trackers and coverage.

pub mod coverage;
pub mod trackers;
pub mod tracks;
pub mod trails;

use stopa_protocol::MAX_TRACK_FILE_BYTES;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::tracking::TrackingState;

/// Returns the routes that have the tag `tracking`.
pub fn all(state: &TrackingState) -> OpenApiRouter {
    Routes::tagged(
        "tracking",
        "Trails, tracks from files, trackers, coverage and advice.",
    )
    .with(routes!(coverage::coverage))
    .with(routes!(coverage::success))
    .with(routes!(coverage::advice))
    .with(routes!(coverage::team_efforts))
    .with_limit(
        bodies::MAX_PUBLIC_BYTES,
        routes!(trackers::osmand_query, trackers::osmand_body),
    )
    .with_limit(bodies::MAX_PUBLIC_BYTES, routes!(trackers::owntracks))
    .with(routes!(trackers::create))
    .with(routes!(trackers::remove))
    .with(routes!(trackers::join))
    .with(routes!(tracks::set_usage, tracks::change, tracks::remove))
    .with_limit(MAX_TRACK_FILE_BYTES, routes!(tracks::list, tracks::import))
    .with_limit(MAX_TRACK_FILE_BYTES, routes!(tracks::import_for_team))
    .with(routes!(trails::trails))
    .with(routes!(trails::trail_lines))
    .with(routes!(trails::past_positions))
    .with(routes!(trails::team_trails))
    .with(routes!(trails::team_trail_lines))
    .finish(state)
}
