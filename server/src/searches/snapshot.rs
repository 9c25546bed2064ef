//! What a snapshot holds of a search: its pages, for a console.
//!
//! `sync` adds the searches and a phone's calls itself, since it makes the scopes from them.

use stopa_protocol::Event;

use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;
use crate::searches::db::pages;

/// Returns the search's pages if `scope` is a whole search, and nothing otherwise.
pub async fn events(conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    match scope {
        Scope::Search(search) => {
            let pages = pages::of_search(conn, search.id).await?;
            Ok(pages.into_iter().map(Event::Page).collect())
        }
        Scope::Console { .. } | Scope::ClosedSearch(_) | Scope::Phone(_) | Scope::Call(_) => {
            Ok(Vec::new())
        }
    }
}
