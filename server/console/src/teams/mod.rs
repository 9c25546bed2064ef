//! The search's teams: the table, a team's card and form, the counts in the header, and the alerts
//! for those that are overdue.

mod advice;
mod card;
mod check_ins;
mod contact;
mod counts;
mod form;
mod former;
mod overdue;
mod sources;
mod standing;
mod table;

pub use self::card::{stand_down, take_back};
pub use self::check_ins::place_team;
pub use self::contact::{arrival, contact_ages, is_silent};
pub use self::counts::TeamCounts;
pub use self::form::AddTeamButton;
pub use self::former::former_teams;
pub use self::overdue::OverdueTeams;
pub use self::standing::{Standing, standings};
pub use self::table::TeamTable;
