//! Events, which tell clients of each change.
//!
//! [`kinds`] decides who is told of what. An event commits with its change, in the log that
//! `db::events` keeps, and the [`Hub`] then hands it to the connections.

pub mod entry;
pub mod hub;
pub mod kinds;
pub mod publish;

pub use self::entry::Entry;
pub use self::hub::{Audience, Hub, Listener};
pub use self::kinds::{Kind, Topic};
