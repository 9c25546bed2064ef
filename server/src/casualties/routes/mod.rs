//! The routes of incidents and of their cards.

pub mod cards;
pub mod incidents;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::routes::Routes;
use crate::casualties::CasualtiesState;

/// Returns the routes that have the tag `casualties`.
pub fn all(state: &CasualtiesState) -> OpenApiRouter {
    Routes::tagged(
        "casualties",
        "Incidents with many casualties: triage, cards and hospitals.",
    )
    .with(routes!(cards::triage))
    .with(routes!(cards::change_medical))
    .with(routes!(cards::edit))
    .with(routes!(cards::correct))
    .with(routes!(cards::restore))
    .with(routes!(cards::hand_over))
    .with(routes!(cards::hand_over_first))
    .with(routes!(cards::name))
    .with(routes!(cards::whereabouts))
    .with(routes!(incidents::list))
    .with(routes!(incidents::report))
    .with(routes!(incidents::save_hospital))
    .with(routes!(incidents::change_hospital))
    .with(routes!(incidents::remove_hospital))
    .with(routes!(incidents::mark_step))
    .with(routes!(incidents::cross))
    .finish(state)
}
