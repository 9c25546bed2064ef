//! This feature's part of erasure.

use stopa_domain::SearchId;

use crate::base::db::deletion::{Rows, delete_search_rows};
use crate::base::error::Result;
use crate::searches::SearchesState;

/// The tables that hold a search's rows, in an order that the foreign keys allow. The pages and the search's
/// own row go last of all, in `lifecycle`.
const TABLES: &[Rows] = &[Rows::of_search("files", 1), Rows::of_search("log", 500)];

pub async fn erase_search(state: &SearchesState, search: SearchId) -> Result<()> {
    Ok(delete_search_rows(&state.base.db, search, TABLES).await?)
}
