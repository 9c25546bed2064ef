//! Where units should be based, and how a placement would fare. It is handed travel times, and
//! knows no roads.
//!
//! Where to start:
//!
//! - [`placement::Model::solve`] places units so that the expected time to a call is least.
//! - [`moves::assign`] says which of today's units goes to which of the new places.
//! - [`records::History`] derives the rates, durations and shares from dispatch records.
//! - [`simulation::Service::compare`] plays the same random calls against several placements.
//!
//! The long computations take a [`ProgressHandle`], through which they report and can be cancelled.

pub mod moves;
pub mod placement;
mod progress;
pub mod records;
pub mod simulation;

pub use progress::ProgressHandle;

#[doc(hidden)]
pub use self::ProgressHandle as Watch;

/// A table of travel times between a few places and many. `times[a][b]` is the time between the
/// `a`-th of the few and the `b`-th of the many.
pub type Times = Vec<Vec<f32>>;
