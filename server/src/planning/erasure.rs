//! This feature's part of erasure.

use stopa_domain::SearchId;

use crate::base::db::deletion::{Rows, delete_search_rows};
use crate::base::error::Result;
use crate::planning::PlanningState;

/// The tables that hold a search's rows, in an order that the foreign keys allow.
const TABLES: &[Rows] = &[
    Rows::of_search("assignments", 200),
    Rows::of_search("sector_edits", 10),
    Rows::of_search("search_sectors", 100),
    Rows::of_search("plans", 1),
];

pub async fn erase_search(state: &PlanningState, search: SearchId) -> Result<()> {
    Ok(delete_search_rows(&state.base.db, search, TABLES).await?)
}
