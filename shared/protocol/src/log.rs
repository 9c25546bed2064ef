//! A search's log of decisions and events.

use stopa_domain::casualties::{CardNumber, ChecklistStep, Priority};
use stopa_domain::{PageState, SectorState, Status, TaskProgress, Timestamp};

use crate::{Find, Message, PlanInput, SectorChange, TrackUsage};

wire! {
    pub struct LogEntry {
        /// When the server learned of it. A message has the time when it was written.
        pub at: Timestamp,
        /// Empty for what followed by itself.
        pub by: String,
        pub what: Happening,
    }

    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum Happening {
        Opened { plan: PlanInput },
        Replanned { plan: PlanInput },
        Details {
            #[cfg_attr(feature = "openapi", schema(value_type = Object))]
            patch: serde_json::Value,
        },
        Paged { count: usize },
        Thanked { count: usize },
        StoodDown { team: String },
        Page { team: String, state: PageState },
        Status { status: Status },
        /// With no `change`, an import.
        Sectors { change: Option<SectorChange>, before: Vec<String>, after: Vec<String> },
        Undone { sectors: Vec<String> },
        SectorState { sector: String, state: SectorState },
        Assigned { team: String, sector: String },
        TakenBack { team: String, sector: String },
        Progress { sector: String, progress: TaskProgress },
        Message { message: Box<Message> },
        Acknowledged { team: String },
        FileAdded { name: String },
        FileRemoved { name: String },
        Track { name: String, usage: TrackUsage },
        Note { text: String },
        /// An SOS that nobody had acknowledged in time.
        Escalated { team: String },
        /// Empty when it was taken back.
        Terminal { team: String, call_sign: String },
        Incident { is_declared: bool },
        Triage { number: CardNumber, priority: Priority },
        /// With no `hospital`, taken back.
        Handover { number: CardNumber, hospital: Option<String> },
        Checklist { step: ChecklistStep, progress: TaskProgress },
        Zone { name: String, is_entering: bool },
        Closed { find: Option<Find> },
        #[serde(other)]
        Unknown,
    }

    pub struct Note {
        pub text: String,
    }
}
