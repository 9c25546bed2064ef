//! The SQL for searches, their pages, teams, files and log, and the chores that are left to do on them.

pub mod chores;
pub mod files;
pub mod log;
pub mod pages;
pub mod rows;
pub mod teams;

use crate::base::db::deletion::Rows;

/// The tables that hold a search's rows. Files are large, so each goes in a transaction of its own.
/// The pages and the search's own row go last of all, in `lifecycle`.
pub const SEARCH_ROWS: &[Rows] = &[
    Rows::of_search("files", 1),
    Rows::of_search("log", 500),
    Rows::of_search("teams", 500),
];
