//! From the phone to the server: numbered records, answered one by one.

use stopa_domain::{
    AssignmentId, Fix, MessageId, PageId, PageReport, SearchId, Status, TaskProgress, Timestamp,
};

use crate::{Cursor, FieldTriage, NewMessage, Problem, PushTarget};

pub const LARGEST_BATCH: usize = 500;
/// Time to lock the phone before a test page comes.
pub const TEST_PAGE_DELAY: std::time::Duration = std::time::Duration::from_secs(10);

wire! {
    pub struct Batch {
        /// By the phone's clock, so that the server can tell how wrong that is.
        pub sent_at: Timestamp,
        pub records: Vec<Envelope>,
    }

    pub struct Envelope {
        /// Grows with each record of a device. The same number twice is the same record.
        pub seq: i64,
        /// Left unread until its turn, so that one bad record does not spoil the batch.
        #[cfg_attr(feature = "openapi", schema(value_type = Record))]
        pub record: serde_json::Value,
    }

    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum Record {
        /// `until` ends an unavailable spell, by the phone's clock.
        Status { status: Status, until: Option<Timestamp> },
        Page { page: PageId, round: i64, report: PageReport },
        /// `status` and `search` are those of the moment when the fix was taken.
        Fix { fix: Fix, status: Status, search: Option<SearchId> },
        /// `language` is that of the pushes' texts: `cs` or `en`.
        PushTarget { target: PushTarget, language: String },
        /// Times are by the phone's clock.
        Message { message: NewMessage, written_at: Timestamp },
        /// One of `count` parts of a picture's Base64, short enough for a weak signal.
        PhotoPiece { message: MessageId, index: u16, count: u16, data: String },
        Task { search: SearchId, assignment: AssignmentId, progress: TaskProgress },
        /// Asks for a page that only this phone gets, by every way that a real one takes but SMS.
        TestPage { page: PageId },
        Triage(FieldTriage),
    }

    pub struct BatchReceipt {
        /// A record with none has not been taken, and is to be sent again later: the server has failed at it, or is too
        /// old to know its kind.
        pub receipts: Vec<Receipt>,
        /// Where the event log stood afterwards. What was read before this place may not show the records yet.
        pub cursor: Option<Cursor>,
    }

    pub struct Receipt {
        pub seq: i64,
        /// Set if the record will never be applied. The server keeps it all the same.
        pub rejected: Option<Problem>,
    }
}
