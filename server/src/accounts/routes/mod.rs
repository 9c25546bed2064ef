//! The routes of `accounts`.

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
    .with(routes!(keys::list, keys::make))
    .with(routes!(keys::revoke))
    .with_limit(bodies::PUBLIC, routes!(login::info))
    .with_limit(bodies::PUBLIC, routes!(login::log_in))
    .finish(state)
}
