//! The routes for regions, tiles, offline maps, the locator and the unit's objects.

pub mod objects;
pub mod places;
pub mod regions;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::routes::Routes;
use crate::maps::MapsState;

/// All routes of this feature.
pub fn all(state: &MapsState) -> OpenApiRouter {
    Routes::tagged(
        "maps",
        "Regions, tiles, offline maps and the place locator.",
    )
    .with(routes!(objects::list, objects::save))
    .with(routes!(objects::change, objects::remove))
    .with(routes!(objects::export, objects::import))
    .with(routes!(places::locate))
    .with(routes!(places::describe))
    .with(routes!(places::convert))
    .with(routes!(places::block))
    .with(routes!(regions::list))
    .with(routes!(regions::tile))
    .with(routes!(regions::tile_sources))
    .with(routes!(regions::packs))
    .with(routes!(regions::block))
    .finish(state)
}
