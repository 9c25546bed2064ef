//! The SQL of `accounts`.

pub mod audit;
pub mod keys;
pub mod presence;
pub mod sessions;
pub mod trackers;
pub mod users;
