//! One event of the log, with what a connection needs to know in order to queue it.

use std::sync::OnceLock;

use stopa_domain::{AssignmentId, DeliveryId, MessageId, PageId, SearchId, UserId};
use stopa_protocol::{Event, FIRST_VERSION, Message, Teammate};

/// What an event is about. A new event takes the place of the one before on the same topic.
#[derive(Debug, Clone, Copy)]
pub enum Topic {
    Search(SearchId),
    Page(PageId),
    Delivery(DeliveryId),
    Presence(UserId),
    Call(PageId),
    /// Who a teammate is, and their status.
    Teammate(SearchId, UserId),
    /// Only where a teammate is, and that they have been heard from.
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
    /// None for an event that is not stored.
    pub fn of(event: &Event) -> Option<Self> {
        Some(match event {
            Event::Search(search) => Self::Search(search.id),
            Event::Page(page) => Self::Page(page.id),
            Event::Delivery(delivery) => Self::Delivery(delivery.id),
            Event::Presence(presence) => Self::Presence(presence.user),
            Event::Call(call) => Self::Call(call.page.id),
            Event::Teammate(team) => Self::Teammate(team.search, team.presence.user),
            Event::Assignment(task) => Self::Assignment(task.id),
            Event::Message(message) => Self::Message(message.id),
            Event::OwnStatus { .. } => Self::OwnStatus,
            Event::TestPage { .. } => Self::TestPage,
            Event::Erased { search } => Self::Erased(*search),
            Event::Trail(_) | Event::Positions { .. } | Event::Unknown => return None,
        })
    }
}

impl std::fmt::Display for Topic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Search(id) => write!(f, "search:{id}"),
            Self::Page(id) => write!(f, "page:{id}"),
            Self::Delivery(id) => write!(f, "delivery:{id}"),
            Self::Presence(user) => write!(f, "presence:{user}"),
            Self::Call(page) => write!(f, "call:{page}"),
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

/// How an event is treated on its way out.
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
    Teammate(Box<Teammate>),
    Position(Box<Teammate>),
    Trail,
    Erased(SearchId),
    Access,
    Joined,
    Other,
}

impl Kind {
    fn of(topic: &str, json: &str) -> Self {
        let event = || serde_json::from_str(json).unwrap_or(Event::Unknown);
        // By the topic where that is enough, so that a page to a thousand phones is not parsed a thousand times.
        match topic.split(':').next().unwrap_or_default() {
            "call" | "test" => Self::Call,
            "status" => Self::OwnStatus,
            "assignment" | "page" | "search" => Self::Prompt,
            "" => Self::Trail,
            "access" => Self::Access,
            "joined" => Self::Joined,
            "presence" | "delivery" => Self::Other,
            name => match event() {
                Event::Teammate(team) if name == "position" => Self::Position(Box::new(team)),
                Event::Teammate(team) => Self::Teammate(Box::new(team)),
                Event::Message(message) => Self::of_message(&message),
                Event::Erased { search } => Self::Erased(search),
                _ => Self::Other,
            },
        }
    }

    pub fn of_message(message: &Message) -> Self {
        match message.mark {
            Some(mark) if mark.kind.is_urgent() || message.is_danger() => Self::Alarm,
            Some(_) => Self::Other,
            None => Self::Chat,
        }
    }
}

/// A row of the log.
#[derive(Debug)]
pub struct Entry {
    pub seq: i64,
    pub audience: String,
    /// Empty for a piece of a trail, since those add up.
    pub topic: String,
    pub kind: Kind,
    json: String,
    first_version_json: OnceLock<Option<String>>,
}

impl Entry {
    pub fn new(seq: i64, audience: String, topic: String, json: String) -> Self {
        Self {
            seq,
            audience,
            kind: Kind::of(&topic, &json),
            topic,
            json,
            first_version_json: OnceLock::new(),
        }
    }

    /// The event as a client of this protocol may be told it, if at all.
    pub fn json(&self, protocol: u32) -> Option<&str> {
        if protocol > FIRST_VERSION || matches!(self.kind, Kind::Trail) {
            return Some(&self.json);
        }
        let translate = || {
            let event: Event = serde_json::from_str(&self.json).ok()?;
            serde_json::to_string(&event.for_first_version()?).ok()
        };
        self.first_version_json.get_or_init(translate).as_deref()
    }

    pub fn bytes(&self) -> usize {
        self.json.len()
    }

    pub fn mentions(&self, search: SearchId) -> bool {
        self.json.contains(&search.to_string())
    }
}
