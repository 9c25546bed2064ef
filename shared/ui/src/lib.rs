//! Yew parts that the console and the app share: the map, translations, form controls and the
//! browser's network.

pub mod browser;
pub mod casualties;
pub mod changes;
pub mod chat;
pub mod controls;
pub mod drafts;
pub mod files;
pub mod format;
pub mod icons;
pub mod language;
pub mod login;
pub mod map;
pub mod net;
pub mod places;
pub mod saving;
pub mod siren;
mod start;
pub mod taps;
pub mod theme;

pub use start::start;
