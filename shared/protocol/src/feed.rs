//! From the server to phones and consoles: the event log, over a WebSocket.

use std::time::Duration;

use stopa_domain::{DeviceId, PageId, SearchId, Status, Timestamp};

use crate::{
    Account, Assignment, Call, Delivery, Message, Page, Presence, Problem, RegionInfo, Search, Teammate, TileSource,
    Trail, TriageKit,
};

/// The server sends something at least this often.
pub const HEARTBEAT: Duration = Duration::from_secs(15);
/// Either side gives up on a connection that has been silent for this long.
pub const SILENCE_LIMIT: Duration = Duration::from_secs(40);

wire! {
    /// A place in one server's log.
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
        /// With `snapshot`, the events are the whole state and replace what the client had.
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
        /// For commanders.
        Trail(Trail),
        /// For commanders.
        Delivery(Delivery),
        /// For those in its thread.
        Message(Message),
        /// For the phone that asked for it.
        TestPage { page: PageId },
        /// For commanders and all who were called: forget this search.
        Erased { search: SearchId },
        #[serde(other)]
        Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_event_from_a_newer_server_does_not_hide_the_others() {
        let text = r#"{"type":"events","cursor":{"log":"a","seq":2},"snapshot":false,"extra":1,
            "events":[{"type":"weather","wind":3},{"type":"own-status","status":"standby"}]}"#;
        let ServerMessage::Events { events, .. } = serde_json::from_str(text).unwrap() else { panic!("not events") };
        assert_eq!(events, [Event::Unknown, Event::OwnStatus { status: Status::Standby, set_by: None, until: None }]);
    }
}
