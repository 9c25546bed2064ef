//! What becomes of a task once [`assignments`](super::assignments) has given it: its progress, its
//! debrief, and the state of its ground.

pub mod checks;
pub mod debriefs;
mod drawings;
pub mod ground;
pub mod progress;
pub mod stand_in;
pub mod store;
