//! Messages. A mark on the map, an SOS included, is a message to its search that has a place. A radio
//! status is a message too.

use stopa_domain::radio::{DANGERS, DISTRESS};
use stopa_domain::{Fix, MarkKind, MessageId, SearchId, Timestamp, UserId};

use crate::RadioStatus;

/// In characters.
pub const LONGEST_MESSAGE: usize = 4000;
/// How many messages with no mark a phone keeps, and so is sent at most.
pub const MOST_PLAIN_MESSAGES: usize = 200;
/// How long phones and consoles show a direct message or a notice.
pub const MESSAGES_KEPT: std::time::Duration = std::time::Duration::from_hours(30 * 24);

wire! {
    #[derive(Copy, Eq, PartialOrd, Ord)]
    #[serde(rename_all = "kebab-case")]
    pub enum Thread {
        /// The commanders and the teams.
        Search(SearchId),
        /// Notices from the commanders to every member.
        Unit,
        Person(UserId),
    }

    pub struct Contact {
        pub id: UserId,
        pub name: String,
    }

    #[derive(Copy)]
    pub struct Mark {
        pub kind: MarkKind,
        /// The phone's latest, which may be older than the message. An SOS goes out even with none.
        pub fix: Option<Fix>,
    }

    pub struct NewMessage {
        /// Chosen by the writer, so that sending it twice changes nothing.
        pub id: MessageId,
        pub to: Thread,
        pub text: String,
        pub mark: Option<Mark>,
        /// The photo follows apart, so that it holds nothing up.
        #[serde(default)]
        pub has_photo: bool,
        /// Only to a search. 9 needs the mark of an SOS, and 28 and 29 that of a hazard.
        pub radio_status: Option<u8>,
    }

    pub struct Message {
        pub id: MessageId,
        pub from: Contact,
        pub to: Thread,
        /// Of the person that it is to.
        pub to_name: String,
        pub text: String,
        pub mark: Option<Mark>,
        pub photo: Option<PhotoState>,
        pub written_at: Timestamp,
        pub acknowledged: Option<Acknowledgement>,
        pub radio: Option<RadioStatus>,
        /// Of an SOS: when it sounds on every team's phone, unless it has been acknowledged.
        pub escalates_at: Option<Timestamp>,
    }

    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum PhotoState {
        Coming,
        Ready,
        Unreadable,
    }

    pub struct Acknowledgement {
        pub by: String,
        pub at: Timestamp,
    }
}

impl NewMessage {
    pub fn plain(id: MessageId, to: Thread, text: String) -> Self {
        Self {
            id,
            to,
            text,
            mark: None,
            has_photo: false,
            radio_status: None,
        }
    }

    pub fn written(self, from: Contact, to_name: String, written_at: Timestamp) -> Message {
        let Self {
            id,
            to,
            text,
            mark,
            has_photo,
            radio_status,
        } = self;
        Message {
            id,
            from,
            to,
            to_name,
            text,
            mark,
            photo: has_photo.then_some(PhotoState::Coming),
            written_at,
            acknowledged: None,
            radio: radio_status.map(|code| RadioStatus {
                code,
                text: String::new(),
                relayed_by: String::new(),
            }),
            escalates_at: None,
        }
    }
}

impl Message {
    /// Where `reader` finds it.
    pub fn thread(&self, reader: UserId) -> Thread {
        if self.to == Thread::Person(reader) {
            Thread::Person(self.from.id)
        } else {
            self.to
        }
    }

    /// The name of whoever is not `reader`, in a direct message.
    pub fn other_name(&self, reader: UserId) -> &str {
        if self.from.id == reader {
            &self.to_name
        } else {
            &self.from.name
        }
    }

    pub fn is_sos(&self) -> bool {
        self.mark.is_some_and(|mark| mark.kind == MarkKind::Sos)
    }

    /// A radio status that warns every team.
    pub fn is_danger(&self) -> bool {
        self.radio
            .as_ref()
            .is_some_and(|status| DANGERS.contains(&status.code))
    }

    /// A radio status that concerns only the commanders.
    pub fn is_routine(&self) -> bool {
        self.radio
            .as_ref()
            .is_some_and(|status| status.code != DISTRESS)
            && !self.is_danger()
    }

    pub fn awaits_acknowledgement(&self) -> bool {
        self.acknowledged.is_none()
            && (self.is_danger() || self.mark.is_some_and(|mark| mark.kind.is_urgent()))
    }

    /// Whether the other teams' phones should sound for it.
    pub fn alarms_teams(&self, now: Timestamp) -> bool {
        self.is_danger()
            || (self.acknowledged.is_none() && self.escalates_at.is_some_and(|at| at <= now))
    }
}
