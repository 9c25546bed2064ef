//! The routes for logging in, other systems' keys and the audit trail.

pub mod audit;
pub mod keys;
pub mod login;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::AccountsState;
use crate::base::http::bodies;
use crate::base::http::routes::Routes;

/// All routes of this feature.
pub fn all(state: &AccountsState) -> OpenApiRouter {
    Routes::tagged(
        "accounts",
        "Logging in, other systems' keys and the audit trail.",
    )
    .with(routes!(audit::read))
    .with(routes!(audit::export))
    .with(routes!(keys::list, keys::create))
    .with(routes!(keys::revoke))
    .with_limit(bodies::MAX_PUBLIC_BYTES, routes!(login::info))
    .with_limit(bodies::MAX_PUBLIC_BYTES, routes!(login::log_in))
    .finish(state)
}
