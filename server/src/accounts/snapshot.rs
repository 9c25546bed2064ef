//! This feature's part of a snapshot.

use stopa_protocol::{Event, FIRST_VERSION};

use crate::accounts::db::presence;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;

pub async fn events(conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    match scope {
        Scope::Console { protocol, .. } => {
            // A console of protocol 1 gets all of the closed searches, so it needs their guests too.
            let people = if protocol == FIRST_VERSION {
                presence::all(conn).await?
            } else {
                presence::current(conn).await?
            };
            Ok(people.into_iter().map(Event::Presence).collect())
        }
        Scope::Phone(account) => {
            let (status, until, set_by) = presence::status(conn, account.id).await?;
            Ok(vec![Event::OwnStatus {
                status,
                set_by,
                until,
            }])
        }
        Scope::Search(_) | Scope::ClosedSearch(_) | Scope::Call(_) => Ok(Vec::new()),
    }
}
