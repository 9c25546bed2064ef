//! All that the server decides by an event's kind: its topic, who may see it, how urgent it is, and
//! where a snapshot has it. Each match on an event names every kind, so a new one does not compile
//! until it has been decided here.

use stopa_domain::{
    AssignmentId, DeliveryId, MessageId, PageId, SearchId, TeamId, Timestamp, UserId,
};
use stopa_protocol::{Event, FIRST_VERSION, Message, Teammate, Thread};

use crate::base::events::hub::Audience;
use crate::base::events::hub::Audience::{Commanders, Person, Teams, Unit, User};

/// What an event is about. A new event takes the place of the one before on the same topic.
#[derive(Debug, Clone, Copy)]
pub enum Topic {
    Search(SearchId),
    Page(PageId),
    Delivery(DeliveryId),
    Presence(UserId),
    Call(PageId),
    Team(SearchId, TeamId),
    /// Who a teammate is, and their status.
    Teammate(SearchId, UserId),
    /// A teammate's position and last contact, without the rest.
    Position(SearchId, UserId),
    Assignment(AssignmentId),
    Message(MessageId),
    OwnStatus,
    TestPage,
    Erased(SearchId),
    /// What the user may see has changed.
    Access,
    /// The user has joined a search, and lacks what happened there before.
    Joined,
}

impl Topic {
    /// Returns an event's topic, or `None` for an event that is not stored.
    pub fn of(event: &Event) -> Option<Self> {
        Some(match event {
            Event::Search(search) => Self::Search(search.id),
            Event::Page(page) => Self::Page(page.id),
            Event::Delivery(delivery) => Self::Delivery(delivery.id),
            Event::Presence(presence) => Self::Presence(presence.user),
            Event::Call(call) => Self::Call(call.page.id),
            Event::Team(team) => Self::Team(team.search, team.id),
            Event::Teammate(teammate) => Self::Teammate(teammate.search, teammate.presence.user),
            Event::Assignment(assignment) => Self::Assignment(assignment.id),
            Event::Message(message) => Self::Message(message.id),
            Event::OwnStatus { .. } => Self::OwnStatus,
            Event::TestPage { .. } => Self::TestPage,
            Event::Erased { search } => Self::Erased(*search),
            Event::Trail(_) | Event::Positions { .. } | Event::Unknown => return None,
        })
    }
}

/// The form in which the log stores a topic.
impl std::fmt::Display for Topic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Search(id) => write!(f, "search:{id}"),
            Self::Page(id) => write!(f, "page:{id}"),
            Self::Delivery(id) => write!(f, "delivery:{id}"),
            Self::Presence(user) => write!(f, "presence:{user}"),
            Self::Call(page) => write!(f, "call:{page}"),
            Self::Team(search, team) => write!(f, "team:{search}:{team}"),
            Self::Teammate(search, user) => write!(f, "teammate:{search}:{user}"),
            Self::Position(search, user) => write!(f, "position:{search}:{user}"),
            Self::Assignment(id) => write!(f, "assignment:{id}"),
            Self::Message(id) => write!(f, "message:{id}"),
            Self::OwnStatus => write!(f, "status"),
            Self::TestPage => write!(f, "test"),
            Self::Erased(search) => write!(f, "erased:{search}"),
            Self::Access => write!(f, "access"),
            Self::Joined => write!(f, "joined"),
        }
    }
}

/// Returns who may see an event, or `None` if its content does not say. `publish` has a function
/// for each of those that is stored.
pub fn audiences(event: &Event) -> Option<Vec<Audience>> {
    Some(match event {
        Event::Search(_) | Event::Page(_) | Event::Delivery(_) | Event::Presence(_) => {
            vec![Commanders]
        }
        Event::Call(call) => vec![User(call.page.user)],
        Event::Teammate(teammate) => vec![Teams(teammate.search)],
        Event::Message(message) => message_audiences(message),
        Event::Team(_)
        | Event::Assignment(_)
        | Event::Trail(_)
        | Event::Positions { .. }
        | Event::OwnStatus { .. }
        | Event::TestPage { .. }
        | Event::Erased { .. }
        | Event::Unknown => return None,
    })
}

/// Returns who may read a message.
pub fn message_audiences(message: &Message) -> Vec<Audience> {
    match message.to {
        Thread::Search(_) if message.is_routine() => vec![Commanders, User(message.from.id)],
        // Its author must hear the answer even after the search.
        Thread::Search(search) if message.is_sos() => {
            vec![Commanders, Teams(search), User(message.from.id)]
        }
        Thread::Search(search) => vec![Commanders, Teams(search)],
        Thread::Person(to) => vec![Person(message.from.id), Person(to)],
        Thread::Unit => vec![Unit],
    }
}

/// The class of an event, which decides how a connection queues it.
#[derive(Debug)]
pub enum Kind {
    /// A call or a test page.
    Call,
    /// An SOS, a danger, a find, or the answer to one.
    Alarm,
    OwnStatus,
    /// A task, a page's state or a search's details, which should not wait behind a backlog.
    Prompt,
    /// A message with no mark.
    Chat,
    /// Who a teammate is, and their status.
    Teammate(Box<Teammate>),
    /// A teammate's position and last contact, without the rest.
    Position(Box<Teammate>),
    /// A piece of a trail, for a client of protocol 1.
    Trail,
    Erased(SearchId),
    /// A notice that what the user may see has changed.
    Access,
    /// A notice that the user has joined a search.
    Joined,
    Other,
}

impl Kind {
    /// Returns the kind of a stored event.
    pub fn of(topic: &str, json: &str) -> Self {
        // The topic decides where it can, so that a page to a thousand phones is not parsed a
        // thousand times.
        match topic.split(':').next().unwrap_or_default() {
            "call" | "test" => Self::Call,
            "status" => Self::OwnStatus,
            "assignment" | "page" | "search" | "team" => Self::Prompt,
            "" => Self::Trail,
            "access" => Self::Access,
            "joined" => Self::Joined,
            "presence" | "delivery" => Self::Other,
            name => match serde_json::from_str(json).unwrap_or(Event::Unknown) {
                Event::Teammate(teammate) if name == "position" => {
                    Self::Position(Box::new(teammate))
                }
                Event::Teammate(teammate) => Self::Teammate(Box::new(teammate)),
                Event::Message(message) => Self::of_message(&message),
                Event::Erased { search } => Self::Erased(search),
                // The topic has decided these, or they are never stored.
                Event::Call(_)
                | Event::TestPage { .. }
                | Event::OwnStatus { .. }
                | Event::Assignment(_)
                | Event::Page(_)
                | Event::Search(_)
                | Event::Team(_)
                | Event::Presence(_)
                | Event::Delivery(_)
                | Event::Trail(_)
                | Event::Positions { .. }
                | Event::Unknown => Self::Other,
            },
        }
    }

    /// Returns the kind of the event that carries `message`.
    pub fn of_message(message: &Message) -> Self {
        match message.mark {
            Some(mark) if mark.kind.is_urgent() || message.is_radio_danger() => Self::Alarm,
            Some(_) => Self::Other,
            None => Self::Chat,
        }
    }
}

/// The parts of a snapshot, in the order of sending. Teammates follow them all, within their
/// budget.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub enum SnapshotPart {
    /// What a client would drop for good if the first frame lacked it: a phone's calls, a console's
    /// searches.
    Essential,
    Alarms,
    People,
    Tasks,
    Messages,
    Deliveries,
}

/// Returns the part of a snapshot that holds an event, and the time by which that part is ordered,
/// the newest first. It is `None` if no snapshot holds such events.
pub fn place_in_snapshot(event: &Event, protocol: u32) -> Option<(SnapshotPart, Timestamp)> {
    Some(match event {
        // A phone judges a call by its status, so that comes first.
        Event::OwnStatus { .. } => (SnapshotPart::Essential, Timestamp(i64::MAX)),
        Event::Search(_) | Event::Call(_) => (SnapshotPart::Essential, Timestamp(0)),
        Event::Presence(_) | Event::Page(_) | Event::Team(_) => {
            (SnapshotPart::People, Timestamp(0))
        }
        Event::Assignment(task) => (SnapshotPart::Tasks, task.assigned_at),
        // The first release of the app forgets that it has heeded a warning which the first frame
        // lacks, and would sound again. An SOS counts before it has escalated too, since an item's
        // key must not change with time.
        Event::Message(message)
            if protocol == FIRST_VERSION && message.alarms_teams(Timestamp(i64::MAX)) =>
        {
            (SnapshotPart::Essential, message.written_at)
        }
        Event::Message(message) if matches!(Kind::of_message(message), Kind::Alarm) => {
            (SnapshotPart::Alarms, message.written_at)
        }
        Event::Message(message) => (SnapshotPart::Messages, message.written_at),
        Event::Delivery(_) => (SnapshotPart::Deliveries, Timestamp(0)),
        // No feature puts these into a snapshot.
        Event::Teammate(_)
        | Event::Trail(_)
        | Event::Positions { .. }
        | Event::TestPage { .. }
        | Event::Erased { .. }
        | Event::Unknown => return None,
    })
}
