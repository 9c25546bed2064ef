//! What a phone sends to the server: numbered records, which are answered one by one.

use stopa_domain::{
    AssignmentId, Fix, MessageId, PageId, PageReport, SearchId, Status, TaskProgress, Timestamp,
};

use crate::{Cursor, FieldTriage, NewDebrief, NewMessage, Problem, PushTarget};

/// How many records one batch may hold.
pub const MAX_BATCH_RECORDS: usize = 500;
/// The wait before a test page is sent, which gives the handler time to lock the phone.
pub const TEST_PAGE_DELAY: std::time::Duration = std::time::Duration::from_secs(10);

wire! {
    /// The records that a phone sends in one request.
    pub struct Batch {
        /// The time of sending by the phone's clock, so that the server can tell how wrong that is.
        pub sent_at: Timestamp,
        pub records: Vec<Envelope>,
    }

    /// One record with its number.
    pub struct Envelope {
        /// The record's number, which grows with each record of a device. The same number twice is
        /// the same record.
        pub seq: i64,
        /// The record. The server reads each one separately, so that a bad one does not spoil the
        /// batch.
        #[cfg_attr(feature = "openapi", schema(value_type = Record))]
        pub record: serde_json::Value,
    }

    /// One thing that a phone reports. The phone keeps it until it gets a receipt.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum Record {
        /// The handler has set their status.
        Status {
            status: Status,
            /// When a time of being unavailable ends, by the phone's clock.
            until: Option<Timestamp>,
        },
        /// A page has come, been seen or been answered.
        Page {
            page: PageId,
            /// The round of the page that the report is about.
            round: i64,
            report: PageReport,
        },
        /// The handler says when they will be at the meeting point.
        Coming {
            page: PageId,
            /// The round of the page that it answers. It is no promise for an hour that a later
            /// round asks for.
            round: i64,
            /// The time of arrival, by the phone's clock. Null for the hour that the page asks for.
            /// It is ignored if it is before the call, or over a day after both now and that hour.
            at: Option<Timestamp>,
        },
        /// The phone's position.
        Fix {
            fix: Fix,
            /// The handler's status when the fix was taken.
            status: Status,
            /// The search that the handler was in when the fix was taken, if any.
            search: Option<SearchId>,
        },
        /// The address at which pushes reach this phone.
        PushTarget {
            target: PushTarget,
            /// The language for the pushes' texts: `cs` or `en`.
            language: String,
        },
        /// A message, a mark or a radio status. Times are by the phone's clock.
        Message {
            message: NewMessage,
            written_at: Timestamp,
        },
        /// One part of a message's photo, short enough for a weak signal.
        PhotoPiece {
            message: MessageId,
            /// The part's number, from 0.
            index: u16,
            /// How many parts the photo has.
            count: u16,
            /// This part of the picture's Base64.
            data: String,
        },
        /// The team has come further with a task. The record's number is taken as the time of
        /// that, in milliseconds by the phone's clock, unless that is before the task was given.
        Task {
            search: SearchId,
            assignment: AssignmentId,
            progress: TaskProgress,
        },
        /// The team has finished a task, and says how it went. The time is by the phone's clock.
        Debrief {
            search: SearchId,
            assignment: AssignmentId,
            debrief: NewDebrief,
            written_at: Timestamp,
        },
        /// A request for a page that only this phone gets, by every way that a real one takes but
        /// SMS.
        TestPage {
            page: PageId,
        },
        /// A casualty has been triaged.
        Triage(FieldTriage),
    }

    /// The server's answer to a batch of records.
    pub struct BatchReceipt {
        /// A receipt for each record that has been taken. A record with none is to be sent again
        /// later: the server has failed at it, or is too old to know its kind.
        pub receipts: Vec<Receipt>,
        /// Where the event log stood afterwards. What was read before this place may not show the
        /// records yet.
        pub cursor: Option<Cursor>,
    }

    /// The server's word that it has one record, which need not be sent again.
    pub struct Receipt {
        /// The record's number.
        pub seq: i64,
        /// Why the record will never be applied, or null if it was not rejected. The server keeps
        /// it all the same.
        pub rejected: Option<Problem>,
    }
}
