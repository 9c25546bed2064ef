//! The routes for paging handlers, and for what a phone may fetch about its call.

pub mod calls;
pub mod paging;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::callout::CalloutState;

/// All routes of this feature.
pub fn all(state: &CalloutState) -> OpenApiRouter {
    Routes::tagged(
        "callout",
        "Paging handlers, and what a phone may fetch about its call.",
    )
    .with(routes!(calls::photo))
    .with(routes!(calls::pack))
    .with_limit(bodies::MAX_PUBLIC_BYTES, routes!(paging::receipt))
    .with(routes!(paging::candidates))
    .with(routes!(paging::page))
    .with(routes!(paging::cancel))
    .with(routes!(paging::thank))
    .with(routes!(paging::arrivals))
    .finish(state)
}
