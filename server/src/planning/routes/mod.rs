//! The routes for plans, sectors, assignments, the unit's tables and its past cases.

pub mod assignments;
pub mod plans;
pub mod sectors;
pub mod tables;
pub mod tasks;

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
    .with(routes!(tasks::give_task))
    .with(routes!(tasks::edit_task))
    .with(routes!(tasks::hand_on_task))
    .with(routes!(tasks::debrief_task))
    .with(routes!(plans::plan, plans::replan))
    .with(routes!(plans::report))
    .with(routes!(sectors::edit))
    .with(routes!(sectors::undo))
    .with_limit(bodies::MAX_UPLOAD_BYTES, routes!(sectors::import))
    .with(routes!(
        tables::get,
        tables::set,
        tables::edit,
        tables::reset
    ))
    .with_limit(
        bodies::MAX_UPLOAD_BYTES,
        routes!(tables::import_cases, tables::forget_cases),
    )
    .finish(state)
}
