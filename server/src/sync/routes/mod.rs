//! The routes by which records come in and events go out.

pub mod contents;
pub mod events;
pub mod records;
pub mod window;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::sync::SyncState;

/// Returns the routes that have the tag `sync`.
pub fn all(state: &SyncState) -> OpenApiRouter {
    Routes::tagged(
        "sync",
        "Records from phones, and the stream of events to phones and consoles.",
    )
    .with(routes!(contents::contents))
    .with_limit(bodies::MAX_PUBLIC_BYTES, routes!(events::connect))
    .with(routes!(records::take))
    .finish(state)
}
