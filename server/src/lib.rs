//! Stopa's server and command line.
//!
//! The modules stand in layers: each may use only those listed before it, and a test holds them to
//! that order. `docs/architecture.md` has a map of them.

mod base;

mod accounts;

mod maps;

mod searches;

mod planning;

mod delivery;

mod callout;

mod people;

mod casualties;

mod messages;

mod tracking;

mod teams;

mod radio;

mod readiness;

mod attendance;

mod reports;

mod monitoring;

mod sync;

mod lifecycle;

mod app;

mod backup;

mod demo;

mod cli;

pub use self::cli::run as run_command_line;
