//! The SQL for users, their sessions and presence, keys and the audit trail.

pub mod audit;
pub mod keys;
pub mod presence;
pub mod sessions;
pub mod stand_ins;
pub mod trackers;
pub mod users;
