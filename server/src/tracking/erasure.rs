//! This feature's part of erasure.

use stopa_domain::SearchId;

use crate::base::db::deletion::{Rows, delete_search_rows, in_steps};
use crate::base::error::Result;
use crate::tracking::TrackingState;
use crate::tracking::db::trails;

pub async fn erase_search(state: &TrackingState, search: SearchId) -> Result<()> {
    state.surveys.forget(search).await;
    state.trails.forget(search).await;
    delete_search_rows(&state.base.db, search, &[Rows::of_search("tracks", 4)]).await?;
    let mut arrival = 0;
    in_steps!(state.base.db, |tx| trails::delete_some_points(
        &mut tx,
        search,
        &mut arrival
    )
    .await?);
    Ok(())
}
