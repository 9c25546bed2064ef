//! Messages. A mark on the map, an SOS included, is a message to its search that has a place. A
//! radio status is a message too.

use stopa_domain::radio::{DANGERS, DISTRESS};
use stopa_domain::{Fix, MarkKind, MessageId, SearchId, Timestamp, UserId};

use crate::{FieldNotes, Finding, RadioStatus};

/// How many characters a message's text may have.
pub const MAX_MESSAGE_CHARS: usize = 4000;
/// How many messages with no mark a phone keeps, and so is sent at most.
pub const MAX_PLAIN_MESSAGES: usize = 200;
/// How long phones and consoles show a direct message or a notice.
pub const MESSAGE_RETENTION: std::time::Duration = std::time::Duration::from_hours(30 * 24);

wire! {
    /// Whom a message is addressed to.
    #[derive(Copy, Eq, PartialOrd, Ord)]
    #[serde(rename_all = "kebab-case")]
    pub enum Thread {
        /// The commanders and the teams of this search.
        Search(SearchId),
        /// Every member of the unit. Only commanders write here.
        Unit,
        /// One member, directly.
        Person(UserId),
    }

    /// A user's id and name.
    pub struct Contact {
        pub id: UserId,
        pub name: String,
    }

    /// The mark that a message puts on the map.
    #[derive(Copy)]
    pub struct Mark {
        pub kind: MarkKind,
        /// Where the mark is: the phone's latest position, which may be older than the message.
        /// Null if there was none, since an SOS goes out even then. The server gives such an SOS
        /// the next position that comes.
        pub fix: Option<Fix>,
    }

    /// A message as its writer sends it.
    pub struct NewMessage {
        /// An id that the writer chooses, so that sending the message twice changes nothing.
        pub id: MessageId,
        pub to: Thread,
        /// The text, of up to 4,000 characters.
        pub text: String,
        /// A mark for the map. Only a message to a search can have one.
        pub mark: Option<Mark>,
        /// Whether a photo follows. It is sent apart, so that it holds nothing up.
        #[serde(default)]
        pub has_photo: bool,
        /// The number of a radio status. Only a message to a search can have one. Status 9 makes
        /// the mark an SOS, and 28 and 29 make it a hazard.
        pub radio_status: Option<u8>,
        /// What else the writer says of the mark.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub notes: Option<FieldNotes>,
    }

    /// A message as its readers get it. Marks on the map, an SOS and radio statuses are messages
    /// too.
    pub struct Message {
        pub id: MessageId,
        pub from: Contact,
        pub to: Thread,
        /// The recipient's name in a direct message. It is empty in any other.
        pub to_name: String,
        pub text: String,
        pub mark: Option<Mark>,
        /// The state of the message's photo. Null if it has none.
        pub photo: Option<PhotoState>,
        pub written_at: Timestamp,
        /// The first commander to acknowledge the mark. Null until one does.
        pub acknowledged: Option<Acknowledgement>,
        /// The radio status that the message carries, if any.
        pub radio: Option<RadioStatus>,
        /// When an SOS sounds on every team's phone, unless it has been acknowledged by then. Null
        /// for other messages.
        pub escalates_at: Option<Timestamp>,
        /// The mark's number, state and details. It is left out if the message has none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub finding: Option<Finding>,
    }

    /// Whether a message's photo is still `coming`, is `ready` to be fetched, or has come and is
    /// `unreadable`.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum PhotoState {
        Coming,
        Ready,
        Unreadable,
    }

    /// Who has confirmed something, and when.
    pub struct Acknowledgement {
        /// The person's name.
        pub by: String,
        pub at: Timestamp,
    }
}

impl NewMessage {
    /// Makes a message that has only a text.
    pub fn plain(id: MessageId, to: Thread, text: String) -> Self {
        Self {
            id,
            to,
            text,
            mark: None,
            has_photo: false,
            radio_status: None,
            notes: None,
        }
    }

    /// Turns this into the message that readers get, with its author and its time.
    pub fn written(self, from: Contact, to_name: String, written_at: Timestamp) -> Message {
        let Self {
            id,
            to,
            text,
            mark,
            has_photo,
            radio_status,
            notes,
        } = self;
        let is_numbered =
            radio_status.is_none() && mark.is_some_and(|mark| mark.kind.is_numbered());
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
            finding: is_numbered.then(|| notes.unwrap_or_default().into()),
        }
    }
}

impl Message {
    /// Returns the thread in which `reader` finds the message. A direct one stands under the other
    /// person.
    pub fn thread(&self, reader: UserId) -> Thread {
        if self.to == Thread::Person(reader) {
            Thread::Person(self.from.id)
        } else {
            self.to
        }
    }

    /// Returns the name of whoever is not `reader`, in a direct message.
    pub fn other_name(&self, reader: UserId) -> &str {
        if self.from.id == reader {
            &self.to_name
        } else {
            &self.from.name
        }
    }

    /// Returns whether the message's mark is an SOS.
    pub fn is_sos(&self) -> bool {
        self.mark.is_some_and(|mark| mark.kind == MarkKind::Sos)
    }

    /// Returns whether this is a radio status that warns every team.
    pub fn is_radio_danger(&self) -> bool {
        self.radio
            .as_ref()
            .is_some_and(|status| DANGERS.contains(&status.code))
    }

    #[doc(hidden)]
    pub fn is_danger(&self) -> bool {
        self.is_radio_danger()
    }

    /// Returns whether this is a radio status that concerns only the commanders.
    pub fn is_routine(&self) -> bool {
        self.radio
            .as_ref()
            .is_some_and(|status| status.code != DISTRESS)
            && !self.is_radio_danger()
    }

    /// Returns whether this is a danger or an urgent mark that no commander has acknowledged.
    pub fn awaits_acknowledgement(&self) -> bool {
        self.acknowledged.is_none()
            && (self.is_radio_danger() || self.mark.is_some_and(|mark| mark.kind.is_urgent()))
    }

    /// Returns whether the other teams' phones should sound for this message.
    pub fn alarms_teams(&self, now: Timestamp) -> bool {
        self.is_radio_danger()
            || (self.acknowledged.is_none() && self.escalates_at.is_some_and(|at| at <= now))
    }
}
