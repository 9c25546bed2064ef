//! The types and rules of a search with dogs. Every other crate depends on this one, and it on none of them.

mod certificate;
mod ground;
mod ids;
mod page;
mod position;
mod role;
mod search;
mod status;
mod study;
mod time;
mod words;

pub use certificate::{Certificate, CertificateKind, Dog};
pub use ground::{GroundClass, Terrain};
pub use ids::{AssignmentId, DeviceId, PageId, SearchId, SessionId, UserId};
pub use jiff::civil::Date;
pub use page::{PAGE_LIFETIME, PageReport, PageState, Readiness};
pub use position::{Fix, Metres, Position, PositionError};
pub use role::Role;
pub use search::SearchKind;
pub use status::Status;
pub use study::{Category, DEFAULT_PERCENT, NoSuchDistance, Ring, Study};
pub use time::Timestamp;
pub use words::UnknownWord;
