//! The routes of `reports`.

pub mod casualties;
pub mod paper;
pub mod record;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::routes::Routes;
use crate::reports::ReportsState;

/// All routes of this feature.
pub fn all(state: &ReportsState) -> OpenApiRouter {
    Routes::tagged(
        "reports",
        "Printed maps, reports, exports, and a search's log and archive.",
    )
    .with(routes!(casualties::paper))
    .with(routes!(paper::map))
    .with(routes!(paper::report))
    .with(routes!(paper::briefing))
    .with(routes!(paper::export))
    .with(routes!(record::read))
    .with(routes!(record::final_report))
    .with(routes!(record::archive))
    .finish(state)
}
