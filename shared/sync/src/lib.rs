//! The phone's logic, with no I/O of its own.
//!
//! A [`Host`] gives it a clock, a store, a network and a GPS receiver, so the native client and the
//! browser behave alike. Start reading at [`Phone::handle`] and [`run`].

pub mod atlas;
mod calls;
mod device;
mod events;
mod host;
mod link;
mod login;
mod messages;
mod outbox;
mod own_team;
mod phone;
pub mod practice;
mod push;
mod records;
mod state;
mod status;
mod task_notices;
mod tasks;
mod test_page;
#[cfg(test)]
mod tests;
mod timer;
mod triage;
mod unconfirmed;
mod upload;
mod view;

pub use device::{Checks, Errand, Setting};
pub use host::{Change, Effect, Host, Input, Response, Stored, run};
pub use login::InvitationLink;
pub use messages::{Draft, HeldMessage, MarkSetting};
pub use outbox::Row;
pub use own_team::OwnTeam;
pub use phone::{Command, Phone};
pub use state::{Access, UnreadableState};
pub use task_notices::{TaskChange, TaskNotice};
pub use test_page::TestPage;
pub use triage::{HeldTriage, TriageDraft};
pub use view::{Connection, Unsent, Update, View};
