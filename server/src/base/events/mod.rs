//! Events: what clients are told of each change.
//!
//! [`publish`] says who hears of what. An event commits with its change, in the log of `db::events`, and
//! the [`Hub`] then hands it to the connections.

pub mod entry;
pub mod hub;
pub mod publish;

pub use self::entry::{Entry, Kind, Topic};
pub use self::hub::{Audience, Hub, Listener};
