//! From the server to phones and consoles: the event log, over a WebSocket.

use std::time::Duration;

use stopa_domain::{DeviceId, PageId, SearchId, Status, Timestamp};

use crate::{
    Account, Assignment, Call, Delivery, Message, Page, Presence, Problem, RegionInfo, Search,
    TeamPosition, Teammate, TileSource, Trail, TriageKit,
};

/// The server sends something at least this often.
pub const HEARTBEAT: Duration = Duration::from_secs(15);
/// Either side gives up on a connection that has been silent for this long.
pub const SILENCE_LIMIT: Duration = Duration::from_secs(40);

wire! {
    /// A place in one server's log. A client keeps the latest that it was sent, and gives it back as it is.
    pub struct Cursor {
        pub log: String,
        pub seq: i64,
    }

    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum ClientMessage {
        /// The first message. The token travels here so that it stands in no URL.
        Hello {
            token: String,
            cursor: Option<Cursor>,
            /// The client's version of the protocol. Without it, 1.
            protocol: Option<u32>,
        },
        /// The answer to a heartbeat.
        Alive,
    }

    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum ServerMessage {
        Welcome {
            account: Account,
            regions: Vec<RegionInfo>,
            now: Timestamp,
            /// The server's public VAPID key, which a browser subscribes with.
            #[serde(default)]
            web_push_key: String,
            aerial: Option<TileSource>,
            /// For a phone.
            triage: Option<TriageKit>,
        },
        /// With `snapshot`, the client drops what it had. The state then comes in this frame and those after it, with
        /// the urgent part first; a phone's calls are all in this one.
        Events { cursor: Cursor, snapshot: bool, events: Vec<Event> },
        Heartbeat { now: Timestamp },
        /// The last message of a connection that the server ends.
        Refused { problem: Problem },
        #[serde(other)]
        Unknown,
    }

    /// Each event holds the whole of what it is about, so applying it twice changes nothing.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum Event {
        /// For commanders.
        Search(Search),
        /// For commanders.
        Page(Page),
        /// For commanders.
        Presence(Presence),
        /// For its recipient.
        Call(Call),
        /// For the handler's own phones. `set_by` is None when the server set it. `until` ends an unavailable spell.
        OwnStatus { status: Status, set_by: Option<DeviceId>, until: Option<Timestamp> },
        /// For the teams of the search.
        Teammate(Teammate),
        /// For commanders and the team.
        Assignment(Assignment),
        /// For commanders who speak protocol 1. Later consoles ask for the lines of the search that they show.
        Trail(Trail),
        /// For commanders.
        Delivery(Delivery),
        /// For those in its thread.
        Message(Message),
        /// For the phone that asked for it.
        TestPage { page: PageId },
        /// For commanders and all who were called: forget this search.
        Erased { search: SearchId },
        /// For the teams of the search, from protocol 2: teammates who have only moved.
        Positions { search: SearchId, teams: Vec<TeamPosition> },
        #[serde(other)]
        Unknown,
    }
}

impl Cursor {
    /// Parts the log's name from the server's notes on what else the client still lacks.
    pub const NOTE_SEPARATOR: char = '/';

    /// Whether more of a snapshot, or of a backlog of trails, is to come.
    pub fn has_notes(&self) -> bool {
        self.log.contains(Self::NOTE_SEPARATOR)
    }

    pub fn log_name(&self) -> &str {
        self.log
            .split(Self::NOTE_SEPARATOR)
            .next()
            .unwrap_or_default()
    }
}

impl ServerMessage {
    /// Reads a frame event by event, so that one from a newer server costs none of the others. It also gives the events
    /// that could not be read.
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
