//! What a snapshot holds of deliveries: how those of an open search have gone, for a console.

use stopa_protocol::Event;

use crate::base::db::Conn;
use crate::base::error::Result;
use crate::base::feature::Scope;
use crate::delivery::db::jobs;

/// Returns the deliveries that have been tried if `scope` is a whole search that is open, and
/// nothing otherwise.
pub async fn events(conn: &mut Conn, scope: Scope<'_>) -> Result<Vec<Event>> {
    match scope {
        Scope::Search(search) if search.is_open() => {
            let jobs = jobs::of_search(conn, search.id).await?;
            Ok(jobs
                .into_iter()
                .map(|job| Event::Delivery(job.delivery))
                .collect())
        }
        Scope::Search(_)
        | Scope::Console { .. }
        | Scope::ClosedSearch(_)
        | Scope::Phone(_)
        | Scope::Call(_) => Ok(Vec::new()),
    }
}
