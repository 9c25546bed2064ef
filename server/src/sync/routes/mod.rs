//! The routes of `sync`.

pub mod contents;
pub mod events;
pub mod records;
pub mod window;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::sync::SyncState;

/// All routes of this feature.
pub fn all(state: &SyncState) -> OpenApiRouter {
    Routes::tagged(
        "sync",
        "Records from phones, and the stream of events to phones and consoles.",
    )
    .with(routes!(contents::contents))
    .with_limit(bodies::PUBLIC, routes!(events::connect))
    .with(routes!(records::take))
    .finish(state)
}
