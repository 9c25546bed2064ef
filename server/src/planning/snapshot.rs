//! This feature's part of a snapshot.

use stopa_protocol::Event;

use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;
use crate::planning::db::assignments;

pub async fn events(conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    let assignments = match scope {
        Scope::Search(search) => assignments::of_search(conn, search.id).await?,
        Scope::Call(call) if call.is_joined() => {
            assignments::of_team(conn, call.page.search, call.page.user).await?
        }
        Scope::Console { .. } | Scope::ClosedSearch(_) | Scope::Phone(_) | Scope::Call(_) => {
            Vec::new()
        }
    };
    Ok(assignments.into_iter().map(Event::Assignment).collect())
}
