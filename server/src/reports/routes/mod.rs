//! The routes that give documents: papers, exports, and a search's history.

pub mod casualties;
pub mod history;
pub mod marks;
pub mod paper;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::routes::Routes;
use crate::reports::ReportsState;

/// Returns the routes that have the tag `reports`.
pub fn all(state: &ReportsState) -> OpenApiRouter {
    Routes::tagged(
        "reports",
        "Printed maps, reports, exports, and a search's log and archive.",
    )
    .with(routes!(casualties::paper))
    .with(routes!(paper::map))
    .with(routes!(paper::report))
    .with(routes!(paper::briefing))
    .with(routes!(paper::briefings))
    .with(routes!(paper::situation))
    .with(routes!(paper::flyer))
    .with(routes!(paper::export))
    .with(routes!(marks::export_marks))
    .with(routes!(history::read))
    .with(routes!(history::final_report))
    .with(routes!(history::archive))
    .finish(state)
}
