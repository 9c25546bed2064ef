//! The routes for members, the roster, invitations, and setting up and ending logins.

pub mod invitations;
pub mod logins;
pub mod members;

use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::people::PeopleState;

/// All routes of this feature.
pub fn all(state: &PeopleState) -> OpenApiRouter {
    Routes::tagged("people", "The unit's members, the roster and invitations.")
        .with_limit(bodies::MAX_PUBLIC_BYTES, routes!(invitations::join))
        .with(routes!(invitations::invite))
        .with(routes!(
            invitations::invite_guests,
            invitations::renew_for_guests
        ))
        .with_limit(bodies::MAX_PUBLIC_BYTES, routes!(logins::set_up))
        .with(routes!(logins::log_out))
        .with(routes!(logins::revoke))
        .with(routes!(members::list, members::create))
        .with(routes!(members::update, members::edit))
        .with(routes!(members::export_roster, members::import_roster))
        .finish(state)
}
