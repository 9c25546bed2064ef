//! What a snapshot holds of planning: the assignments. A console fetches the plan itself by its
//! route.

use stopa_protocol::Event;

use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;
use crate::planning::db::assignments;
use crate::searches::teams;

/// Returns all of a search's assignments for a console, and for a phone those that its team holds
/// in a search that it has joined.
pub async fn events(conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    let assignments = match scope {
        Scope::Search(search) => assignments::of_search(conn, search.id).await?,
        Scope::Call(call) if call.is_joined() => {
            let team = teams::of_source(conn, call.page.search, call.page.user).await?;
            let founder = team.map_or(call.page.user, |team| team.user());
            assignments::of_team(conn, call.page.search, founder).await?
        }
        Scope::Console { .. } | Scope::ClosedSearch(_) | Scope::Phone(_) | Scope::Call(_) => {
            Vec::new()
        }
    };
    Ok(assignments.into_iter().map(Event::Assignment).collect())
}
