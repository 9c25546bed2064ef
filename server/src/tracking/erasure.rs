//! Erases a search's trails and tracks, from memory and from the database.

use stopa_domain::SearchId;

use crate::base::db::deletion::{delete_search_rows, in_steps};
use crate::base::error::Result;
use crate::tracking::TrackingState;
use crate::tracking::db::{SEARCH_ROWS, trails};

/// Drops the search from the caches, and deletes its tracks and trail points.
pub async fn erase_search(state: &TrackingState, search: SearchId) -> Result<()> {
    state.forget(search).await;
    delete_search_rows(&state.base.db, search, SEARCH_ROWS).await?;
    let mut from_arrival = 0;
    in_steps!(state.base.db, |tx| {
        trails::delete_some_points(&mut tx, search, &mut from_arrival).await?
    });
    Ok(())
}
