//! The routes for a search's details, files and log.

pub mod files;
pub mod searches;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::searches::SearchesState;

/// All routes of this feature.
pub fn all(state: &SearchesState) -> OpenApiRouter {
    Routes::tagged(
        "searches",
        "A search's details, photos, overlays and notes.",
    )
    .with(routes!(files::get))
    .with(routes!(files::remove_overlay))
    .with_limit(bodies::MAX_UPLOAD_BYTES, routes!(files::set_photo))
    .with_limit(bodies::MAX_UPLOAD_BYTES, routes!(files::add_overlay))
    .with(routes!(searches::add_note))
    .with(routes!(searches::edit_details))
    .with(routes!(searches::list))
    .with(routes!(searches::list_kept))
    .with(routes!(searches::get, searches::change_details))
    .finish(state)
}
