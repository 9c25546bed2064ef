//! The SQL for deliveries and for the phones' push addresses.

pub mod jobs;
pub mod push_targets;

use crate::base::db::deletion::Rows;

/// The tables that hold a search's rows.
pub const SEARCH_ROWS: &[Rows] = &[Rows::of_search("deliveries", 200)];
