//! What a snapshot holds of a search: its pages and teams for a console, and its own team for a
//! phone.
//!
//! `sync` adds the searches and a phone's calls itself, since it makes the scopes from them.

use stopa_protocol::Event;

use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;
use crate::searches::db::pages;
use crate::searches::teams;

/// Returns the pages and the teams that `scope` asks for.
pub async fn events(conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    match scope {
        Scope::Search(search) => {
            let pages = pages::of_search(conn, search.id).await?;
            let teams = teams::of_search(conn, search.id).await?;
            let pages = pages.into_iter().map(Event::Page);
            Ok(pages.chain(teams.into_iter().map(Event::Team)).collect())
        }
        Scope::Call(call) if call.is_joined() => {
            let team = teams::of_source(conn, call.search.id, call.page.user).await?;
            Ok(team.into_iter().map(Event::Team).collect())
        }
        Scope::Console { .. } | Scope::ClosedSearch(_) | Scope::Phone(_) | Scope::Call(_) => {
            Ok(Vec::new())
        }
    }
}
