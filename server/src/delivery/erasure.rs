//! This feature's part of erasure.

use stopa_domain::SearchId;

use crate::base::db::deletion::{Rows, delete_search_rows};
use crate::base::error::Result;
use crate::delivery::DeliveriesState;

/// The tables that hold a search's rows, in an order that the foreign keys allow.
const TABLES: &[Rows] = &[Rows::of_search("deliveries", 200)];

pub async fn erase_search(state: &DeliveriesState, search: SearchId) -> Result<()> {
    Ok(delete_search_rows(&state.base.db, search, TABLES).await?)
}
