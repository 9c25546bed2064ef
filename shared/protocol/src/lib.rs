//! What goes over the wire, as JSON. Fields and variants may be added but never changed or removed,
//! and readers skip what they do not know.

/// Derives for each item inside it what everything on the wire needs: serde's traits and, with the
/// feature `openapi`, a schema whose descriptions are the doc comments. The schema leaves out the
/// comments on the variants of an enum that has no data, so such an enum explains its words in its
/// own comment.
macro_rules! wire {
    ($($item:item)+) => {$(
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
        $item
    )+};
}

mod accounts;
mod attendance;
mod audit;
mod callout;
mod casualties;
mod channels;
mod coverage;
mod disclosure;
mod error;
mod feed;
mod field_changes;
mod incident;
mod log;
mod log_lines;
mod mark_shapes;
mod marks;
mod messages;
mod outcome;
mod packs;
mod paper;
mod periods;
mod places;
mod plan_merge;
mod planning;
mod radio;
mod readiness;
mod readiness_data;
mod records;
pub mod requests;
mod roster;
mod search;
mod sectors;
mod tasks;
mod teams;
mod terrain;
mod tracks;
mod trail_lines;
mod urgency;
mod versions;
mod watch;

pub use accounts::*;
pub use attendance::*;
pub use audit::*;
pub use callout::*;
pub use casualties::*;
pub use channels::*;
pub use coverage::*;
pub use error::*;
pub use feed::*;
pub use field_changes::*;
pub use incident::*;
pub use log::*;
pub use log_lines::*;
pub use marks::*;
pub use messages::*;
pub use outcome::*;
pub use packs::*;
pub use paper::*;
pub use periods::*;
pub use places::*;
pub use planning::*;
pub use radio::*;
pub use readiness::*;
pub use readiness_data::*;
pub use records::*;
pub use roster::*;
pub use search::*;
pub use sectors::*;
pub use tasks::*;
pub use teams::*;
pub use terrain::*;
pub use tracks::*;
pub use trail_lines::*;
pub use versions::*;
pub use watch::*;

/// The prefix of every route of this version of the protocol.
pub const API: &str = "/api/v1";
/// The version of the protocol that this code speaks. A client names its version in its hello, and
/// the server then uses only what that version knows.
pub const VERSION: u32 = 2;
/// The oldest version that the server still speaks. An app with an older one is told to update.
pub const OLDEST_VERSION: u32 = 1;

// The names that earlier releases gave these items.
#[doc(hidden)]
pub use self::CALL_RETENTION as CALLS_KEPT;
#[doc(hidden)]
pub use self::HEARTBEAT_INTERVAL as HEARTBEAT;
#[doc(hidden)]
pub use self::MAX_BATCH_RECORDS as LARGEST_BATCH;
#[doc(hidden)]
pub use self::MAX_MESSAGE_CHARS as LONGEST_MESSAGE;
#[doc(hidden)]
pub use self::MAX_PLAIN_MESSAGES as MOST_PLAIN_MESSAGES;
#[doc(hidden)]
pub use self::MAX_TRACK_FILE_BYTES as LARGEST_TRACK_FILE;
#[doc(hidden)]
pub use self::MESSAGE_RETENTION as MESSAGES_KEPT;
#[doc(hidden)]
pub use self::MIN_PASSWORD_CHARS as SHORTEST_PASSWORD;
#[doc(hidden)]
pub use self::OFFLINE_ROUTE_PREFIX as OFFLINE;
#[doc(hidden)]
pub use self::PLACES_BLOCK_PREFIX as PLACES;
