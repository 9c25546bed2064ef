//! The phone's logic, with no I/O of its own. A [`Host`] lends it a clock, a store, a network and a receiver, so
//! the native client and the browser behave alike.

mod calls;
mod host;
mod link;
mod outbox;
mod phone;
pub mod practice;
mod push;
mod state;
mod status;
#[cfg(test)]
mod tests;
mod timer;
mod upload;
mod view;

pub use host::{Change, Effect, Host, Input, Response, Stored, run};
pub use outbox::Row;
pub use phone::{Command, Phone};
pub use state::{Access, UnreadableState};
pub use view::{Connection, Update, View};
