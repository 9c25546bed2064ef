//! The feed: the event log, sent from the server to phones and consoles over a WebSocket.

use std::time::Duration;

use stopa_domain::{DeviceId, PageId, SearchId, Status, Timestamp};

use crate::{
    Account, Assignment, Call, Delivery, Message, Page, Presence, Problem, RegionInfo, Search,
    Team, TeamPosition, Teammate, TileSource, Trail, TriageKit,
};

/// The longest time between two messages from the server.
pub const HEARTBEAT_INTERVAL: Duration = Duration::from_secs(15);
/// The silence after which either side gives up on a connection.
pub const SILENCE_LIMIT: Duration = Duration::from_secs(40);

wire! {
    /// A place in one server's event log. A client keeps the latest that it was sent, and gives it
    /// back unchanged in order to resume there.
    pub struct Cursor {
        /// The log's name, which the server may follow with notes for itself.
        pub log: String,
        /// The place in the log. It is higher for later events.
        pub seq: i64,
    }

    /// A message from a client on the WebSocket of events.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum ClientMessage {
        /// The first message of a connection.
        Hello {
            /// The bearer token. It travels here so that it stands in no URL.
            token: String,
            /// The latest cursor that the client was sent. Without one, it gets a snapshot.
            cursor: Option<Cursor>,
            /// The client's version of the protocol. The default is 1.
            protocol: Option<u32>,
        },
        /// The answer to a heartbeat.
        Alive,
    }

    /// A message from the server on the WebSocket of events.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum ServerMessage {
        /// The answer to a hello that is accepted.
        Welcome {
            account: Account,
            regions: Vec<RegionInfo>,
            /// The time by the server's clock.
            now: Timestamp,
            /// The server's public VAPID key, which a browser subscribes with.
            #[serde(default)]
            web_push_key: String,
            /// The source of the aerial map, if the server has one.
            aerial: Option<TileSource>,
            /// What a phone needs in order to triage. Other clients get null.
            triage: Option<TriageKit>,
            /// When the last area certificate of the user's dogs ends, after which they cannot be
            /// paged. It is 0 if there is none. Guests and consoles get null.
            #[serde(default)]
            certified_until: Option<Timestamp>,
        },
        /// One frame of events.
        Events {
            /// The place to resume from, once these events have been applied.
            cursor: Cursor,
            /// Whether the client must drop what it had. The state then comes in this frame and
            /// those after it, with the urgent part first; a phone's calls are all in this one.
            snapshot: bool,
            events: Vec<Event>,
        },
        /// A sign of life, which the client answers with `alive`.
        Heartbeat {
            /// The time by the server's clock.
            now: Timestamp,
        },
        /// The last message of a connection that the server ends.
        Refused {
            problem: Problem,
        },
        /// Any message that the reader does not know. It is never sent.
        #[serde(other)]
        Unknown,
    }

    /// A change that a client is told of. Each event holds the whole of what it is about, so
    /// applying it twice changes nothing.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum Event {
        /// A search has been opened or has changed. It goes to commanders.
        Search(Search),
        /// A page has been sent or has changed. It goes to commanders.
        Page(Page),
        /// Someone's status, position or contact has changed. It goes to commanders.
        Presence(Presence),
        /// A call-out or its search has changed. It goes to the page's recipient.
        Call(Call),
        /// A handler's status has been set. It goes to their own phones.
        OwnStatus {
            status: Status,
            /// The phone that set it. Null if the server did.
            set_by: Option<DeviceId>,
            /// When a time of being unavailable ends, if it has an end.
            until: Option<Timestamp>,
        },
        /// A team has joined, left or changed. It goes to commanders and to the team's own phones,
        /// from protocol 2 on.
        Team(Team),
        /// Someone has joined, left or changed. It goes to the teams of the search.
        Teammate(Teammate),
        /// An assignment has been made or has changed. It goes to commanders and the team.
        Assignment(Assignment),
        /// A team's trail has new points. It goes to commanders who speak protocol 1; later
        /// consoles ask for the lines of the search that they show.
        Trail(Trail),
        /// A push, an SMS or an e-mail has changed its state. It goes to commanders.
        Delivery(Delivery),
        /// A message has been sent or has changed. It goes to those in its thread.
        Message(Message),
        /// A test page, for the phone that asked for it.
        TestPage {
            page: PageId,
        },
        /// A search has been erased, and is to be forgotten. It goes to commanders and to all who
        /// were called.
        Erased {
            search: SearchId,
        },
        /// Teammates have moved, with no other change. It goes to the teams of the search, from
        /// protocol 2 on.
        Positions {
            search: SearchId,
            teams: Vec<TeamPosition>,
        },
        /// Any event that the reader does not know. It is never sent.
        #[serde(other)]
        Unknown,
    }
}

impl Cursor {
    /// The character between the log's name and the server's notes on what else the client still
    /// lacks.
    pub const NOTE_SEPARATOR: char = '/';

    /// Returns whether more of a snapshot, or of a backlog of trails, is to come.
    pub fn has_notes(&self) -> bool {
        self.log.contains(Self::NOTE_SEPARATOR)
    }

    /// Returns the log's name without the notes.
    pub fn log_name(&self) -> &str {
        self.log
            .split(Self::NOTE_SEPARATOR)
            .next()
            .unwrap_or_default()
    }
}

impl ServerMessage {
    /// Reads a frame, and returns it with the events that could not be read. One such event, from a
    /// newer server, so costs none of the others.
    pub fn read_leniently(text: &str) -> serde_json::Result<(Self, Vec<serde_json::Value>)> {
        if let Ok(message) = serde_json::from_str(text) {
            return Ok((message, Vec::new()));
        }
        let mut frame: serde_json::Value = serde_json::from_str(text)?;
        let mut unreadable = Vec::new();
        if let Some(events) = frame
            .get_mut("events")
            .and_then(serde_json::Value::as_array_mut)
        {
            unreadable.extend(events.extract_if(.., |event| {
                serde_json::from_str::<Event>(&event.to_string()).is_err()
            }));
        }
        // By way of text, so that a phone carries one reader for each type and not two.
        Ok((serde_json::from_str(&frame.to_string())?, unreadable))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_event_from_a_newer_server_does_not_hide_the_others() {
        let text = r#"{"type":"events","cursor":{"log":"a","seq":2},"snapshot":false,"extra":1,
            "events":[{"type":"weather","wind":3},{"type":"own-status","status":"standby"}]}"#;
        let ServerMessage::Events { events, .. } = serde_json::from_str(text).unwrap() else {
            panic!("not events")
        };
        assert_eq!(
            events,
            [
                Event::Unknown,
                Event::OwnStatus {
                    status: Status::Standby,
                    set_by: None,
                    until: None
                }
            ]
        );
    }
}
