//! One event of the log, with what a connection needs to know in order to queue it.

use std::sync::OnceLock;

use stopa_domain::SearchId;
use stopa_protocol::{Event, FIRST_VERSION};

use crate::base::events::kinds::Kind;

/// A row of the log.
#[derive(Debug)]
pub struct Entry {
    /// The event's number in the log.
    pub seq: i64,
    /// Who may see the event: an [`Audience`](super::Audience) in its stored form.
    pub audience: String,
    /// The event's [`Topic`] in its stored form. It is empty for a piece of a trail, since pieces
    /// add up and do not replace each other.
    pub topic: String,
    pub kind: Kind,
    json: String,
    /// The event as protocol 1 has it, which is worked out when a client first needs it.
    first_version_json: OnceLock<Option<String>>,
}

impl Entry {
    /// Makes an entry from the columns of its row.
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

    /// Returns the event's JSON for a client of `protocol`, or `None` if that protocol has no form
    /// of it.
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

    /// Returns the size of the event's JSON.
    pub fn bytes(&self) -> usize {
        self.json.len()
    }

    /// Returns whether the search's id occurs anywhere in the event.
    pub fn mentions(&self, search: SearchId) -> bool {
        self.json.contains(&search.to_string())
    }
}
