//! The routes of `planning`.

pub mod assignments;
pub mod plans;
pub mod sectors;
pub mod tables;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::planning::PlanningState;

/// All routes of this feature.
pub fn all(state: &PlanningState) -> OpenApiRouter {
    Routes::tagged(
        "planning",
        "Zones, sectors, assignments and the tables that they are planned with.",
    )
    .with(routes!(assignments::assign))
    .with(routes!(assignments::withdraw))
    .with(routes!(plans::plan, plans::replan))
    .with(routes!(plans::report))
    .with(routes!(sectors::edit))
    .with(routes!(sectors::undo))
    .with_limit(bodies::UPLOAD, routes!(sectors::import))
    .with(routes!(tables::get, tables::set, tables::reset))
    .with_limit(
        bodies::UPLOAD,
        routes!(tables::import_cases, tables::forget_cases),
    )
    .finish(state)
}
