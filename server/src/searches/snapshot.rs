//! This feature's part of a snapshot.

use stopa_protocol::Event;

use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;
use crate::searches::db::pages;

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
