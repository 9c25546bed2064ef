//! What a snapshot holds of users: everyone's presence for a console, and its own status for a
//! phone.

use stopa_protocol::{Event, FIRST_VERSION};

use crate::accounts::db::presence;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;

/// Returns the presences or the status that `scope` asks for.
pub async fn events(conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    match scope {
        Scope::Console { protocol, .. } => {
            // A console of protocol 1 gets all of the closed searches, so it needs their guests
            // too.
            let people = if protocol == FIRST_VERSION {
                presence::all(conn).await?
            } else {
                presence::current(conn).await?
            };
            Ok(people.into_iter().map(Event::Presence).collect())
        }
        Scope::Phone(account) => {
            let stored = presence::status(conn, account.id).await?;
            Ok(vec![Event::OwnStatus {
                status: stored.status,
                set_by: stored.set_by,
                until: stored.until,
            }])
        }
        Scope::Search(_) | Scope::ClosedSearch(_) | Scope::Call(_) => Ok(Vec::new()),
    }
}
