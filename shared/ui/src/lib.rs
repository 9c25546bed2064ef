//! Yew parts that the console and the app share: the map, translations, form controls and the
//! browser's network.

pub mod browser;
pub mod casualties;
pub mod chat;
pub mod controls;
pub mod files;
pub mod format;
pub mod language;
pub mod login;
pub mod map;
pub mod net;
pub mod places;
pub mod siren;
mod start;

pub use start::start;
