//! The tables of trail points and of tracks from files.

pub mod tracks;
pub mod trails;

use crate::base::db::deletion::Rows;

/// The tables that hold a search's rows, but for the trail points, which go in an order of their
/// own.
pub const SEARCH_ROWS: &[Rows] = &[Rows::of_search("tracks", 4)];
