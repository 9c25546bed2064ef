//! A search's log of decisions and events.

use stopa_domain::casualties::{CardNumber, ChecklistStep, Priority};
use stopa_domain::{MessageId, PageState, SectorState, Status, TaskProgress, Timestamp};

use crate::{FieldChange, Find, Message, PlanInput, SectorChange, TrackUsage};

wire! {
    /// One entry in a search's log.
    pub struct LogEntry {
        /// When the server learned of the event. A message has the time when it was written.
        pub at: Timestamp,
        /// The name of whoever acted. It is empty for what followed by itself.
        pub by: String,
        pub what: Happening,
    }

    /// The decision or event that an entry of a search's log records. Teams and sectors are given
    /// by name.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum Happening {
        /// The search was opened with these inputs.
        Opened {
            plan: PlanInput,
        },
        /// The plan's inputs were changed to these.
        Replanned {
            plan: PlanInput,
        },
        /// The search's details were changed.
        Details {
            /// The change, as a JSON merge patch.
            #[cfg_attr(feature = "openapi", schema(value_type = Object))]
            patch: serde_json::Value,
            /// The old and the new value of each field that has changed. It is empty in an entry
            /// from an earlier release.
            #[serde(default)]
            changes: Vec<FieldChange>,
        },
        /// So many people were called out.
        Paged {
            count: usize,
        },
        /// So many people were asked, with no alarm, to come at a later hour.
        PagedForLater {
            count: usize,
            needed_at: Timestamp,
        },
        /// So many people who had not answered were told that enough teams have come.
        Thanked {
            count: usize,
        },
        /// A commander cancelled a team's page.
        StoodDown {
            team: String,
        },
        /// A team was added, changed or heard from.
        Team {
            team: String,
            news: crate::TeamNews,
        },
        /// A team's page reached a new state.
        Page {
            team: String,
            state: PageState,
        },
        /// A team changed its status.
        Status {
            status: Status,
        },
        /// Sectors were edited or imported.
        Sectors {
            /// The edit. Null for an import.
            change: Option<SectorChange>,
            /// The affected sectors before the change.
            before: Vec<String>,
            /// The affected sectors after the change.
            after: Vec<String>,
        },
        /// An edit of these sectors was undone.
        Undone {
            sectors: Vec<String>,
        },
        /// A sector reached a new state.
        SectorState {
            sector: String,
            state: SectorState,
        },
        /// A sector was given to a team.
        Assigned {
            team: String,
            sector: String,
        },
        /// A sector was taken back from a team.
        TakenBack {
            team: String,
            sector: String,
        },
        /// A team reported how far it has come with a sector.
        Progress {
            sector: String,
            progress: TaskProgress,
        },
        /// A task was given, changed, handed on or debriefed. Giving a sector, taking it back and a
        /// phone's progress in it have the entries above.
        Task {
            /// The name of the task's sector, or its number.
            task: String,
            kind: crate::TaskKind,
            team: String,
            step: crate::TaskStep,
        },
        /// A message, a mark or a radio status was sent to the search.
        Message {
            message: Box<Message>,
        },
        /// A commander corrected a mark, or changed its state.
        MarkChanged {
            before: Box<Message>,
            after: Box<Message>,
        },
        /// A commander acknowledged this team's mark.
        Acknowledged {
            team: String,
            /// The mark's number, such as `C1`. Null if it has none, as an SOS.
            #[serde(default)]
            mark: Option<String>,
        },
        /// An overlay was added to the map.
        FileAdded {
            name: String,
        },
        /// An overlay or a track was removed.
        FileRemoved {
            name: String,
        },
        /// A track was imported, or its usage was changed.
        Track {
            name: String,
            usage: TrackUsage,
            /// The name of the team whose track it is. Null if it has none.
            #[serde(default)]
            team: Option<String>,
        },
        /// A commander added a note.
        Note {
            text: String,
        },
        /// Nobody acknowledged this team's SOS in time.
        Escalated {
            team: String,
        },
        /// A team was given a radio terminal, or gave it back.
        Terminal {
            team: String,
            /// The terminal's call sign. It is empty if the terminal was given back.
            call_sign: String,
        },
        /// An incident with many casualties was declared or withdrawn.
        Incident {
            is_declared: bool,
        },
        /// A casualty was triaged.
        Triage {
            number: CardNumber,
            priority: Priority,
        },
        /// A casualty was sent to a hospital, or that record was taken back.
        Handover {
            number: CardNumber,
            /// The hospital's name. Null if the handover was taken back.
            hospital: Option<String>,
        },
        /// A casualty's card was voided, merged, divided, renumbered or brought back.
        Card {
            change: crate::CardChange,
        },
        /// A step of the incident's checklist was marked.
        Checklist {
            step: ChecklistStep,
            progress: TaskProgress,
        },
        /// A rescuer entered or left the danger zone.
        Zone {
            name: String,
            is_entering: bool,
        },
        /// The sun set or rose, which set the condition "dark".
        Sun {
            is_dark: bool,
        },
        /// The search was suspended, or the planned end of its suspension was changed.
        Suspended {
            resumes_at: Option<Timestamp>,
            /// The message that told the teams.
            notice: MessageId,
        },
        /// A suspended search was resumed.
        Resumed {
            /// The number of the new period. The first is 1.
            period: usize,
            commander: String,
            /// The message that told the teams.
            notice: MessageId,
        },
        /// The command was handed over, and the number for the teams to call with it.
        HandedOver {
            old_name: String,
            old_phone: String,
            name: String,
            phone: String,
            /// The message that told the teams.
            notice: MessageId,
        },
        /// The outcome of the closed search was corrected. Null stands for no find.
        ClosingCorrected {
            before: Option<Find>,
            after: Option<Find>,
        },
        /// The closing was taken back.
        Reopened {
            /// The find that was withdrawn with it, if there was one.
            find: Option<Find>,
            /// The message that told the teams to carry on. Null if they were stood down.
            notice: Option<MessageId>,
        },
        /// A row of attendance was corrected or added.
        Attendance {
            /// Null for a row that was added.
            before: Option<Box<crate::Attendance>>,
            after: Box<crate::Attendance>,
        },
        /// The search was closed, with a find or without.
        Closed {
            find: Option<Find>,
        },
        /// Any entry that the reader does not know.
        #[serde(other)]
        Unknown,
    }

    /// A request to add a note to a search's log.
    pub struct Note {
        pub text: String,
    }
}

impl Happening {
    /// Returns the message that told the teams of this, if one did.
    pub fn notice(&self) -> Option<MessageId> {
        match *self {
            Self::Suspended { notice, .. }
            | Self::Resumed { notice, .. }
            | Self::HandedOver { notice, .. } => Some(notice),
            Self::Reopened { notice, .. } => notice,
            _ => None,
        }
    }
}
