//! The types and rules of a search with dogs. This crate depends on no other of Stopa's. "The
//! method" is the Czech police's certified method for ground searches; see `docs/method.md`.

mod audit;
pub mod casualties;
mod certificate;
mod channel;
mod credit;
mod field;
mod ground;
mod ids;
mod outcome;
mod page;
mod phone_number;
mod place;
mod position;
pub mod radio;
pub mod readiness;
mod resources;
mod role;
mod search;
mod shift;
mod status;
mod study;
mod suitability;
pub mod sun;
mod tables;
mod team;
mod time;
mod travel;
mod words;

pub use audit::{Deed, Matter};
pub use certificate::{Certificate, CertificateKind, Dog, expires_soon};
pub use channel::{Channel, DeliveryState, Purpose};
pub use credit::{TrackPoint, credited_stretches, thinned};
pub use field::{MarkKind, MarkState, TaskProgress};
pub use ground::{GroundClass, Terrain};
pub use ids::{
    ActionId, AssignmentId, DeliveryId, DeviceId, EditId, FileId, HospitalId, KeyId, MessageId,
    ObjectId, PageId, RunId, SearchId, SessionId, TeamId, TrackId, TriageId, UserId,
};
pub use jiff::civil::Date;
pub use outcome::{FindCause, FindCondition, FindPlace, MIN_CASES, percentile_distances};
pub use page::{PAGE_LIFETIME, PageReport, PageState, PagingEligibility};
pub use phone_number::PhoneNumber;
pub use place::{CodeKind, CodeSystem, PlaceKind};
pub use position::{Fix, Metres, Position, PositionError};
pub use resources::{Forces, Report, TerrainRow, Unit, UnitRow};
pub use role::{KeyScope, Participant, Role};
pub use search::{Factor, SearchKind, SectorState, Sex, is_high_risk};
pub use shift::{Shift, ShiftState};
pub use status::{Status, TRAIL_ACCURACY_LIMIT, is_live};
pub use study::{Category, DEFAULT_PERCENT, NoSuchDistance, PERCENTS, Ring, Study, rings};
pub use suitability::{Advice, Condition, Means, Suitability};
pub use tables::{TableError, Tables, check_distances};
pub use team::TeamKind;
pub use time::Timestamp;
pub use travel::{RoadClass, Stretch, Travel, Trip};
pub use words::UnknownWord;

// The names that earlier releases gave these items.
#[doc(hidden)]
pub use self::MIN_CASES as FEWEST_CASES;
#[doc(hidden)]
pub use self::PagingEligibility as Readiness;
#[doc(hidden)]
pub use self::TRAIL_ACCURACY_LIMIT as TOO_VAGUE_FOR_A_TRAIL;
#[doc(hidden)]
pub use self::credited_stretches as credited;
#[doc(hidden)]
pub use self::percentile_distances as distances_of;
