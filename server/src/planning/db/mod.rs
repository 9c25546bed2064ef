//! The SQL for plans, sectors, assignments, the unit's tables and its past cases.

pub mod assignments;
pub mod cases;
pub mod sectors;
pub mod tables;

use crate::base::db::deletion::Rows;

/// The tables that hold a search's rows, in an order that the foreign keys allow.
pub const SEARCH_ROWS: &[Rows] = &[
    Rows::of_search("assignments", 200),
    Rows::of_search("sector_edits", 10),
    Rows::of_search("search_sectors", 100),
    Rows::of_search("plans", 1),
];
