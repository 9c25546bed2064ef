//! The search's teams: the table, a team's card, and the counts in the header.

mod advice;
mod card;
mod contact;
mod counts;
mod standing;
mod table;

pub use self::card::{stand_down, take_back};
pub use self::contact::{arrival, contact_ages, is_silent};
pub use self::counts::TeamCounts;
pub use self::standing::standings;
pub use self::table::TeamTable;
