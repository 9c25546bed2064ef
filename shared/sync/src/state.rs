//! What the phone remembers across restarts, apart from the outbox and the trail.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stopa_domain::{DeviceId, Fix, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{
    API, Account, Assignment, Call, Cursor, RegionInfo, Teammate, TileSource, TriageKit, VERSION,
};

use crate::push::Herald;
use crate::unconfirmed::Unconfirmed;
use crate::{HeldMessage, HeldTriage, TestPage};

const FORMAT_VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct State {
    format_version: u32,
    pub device: DeviceId,
    pub last_seq: i64,
    /// The address last logged in to.
    pub server: String,
    /// What to add to the phone's clock to get the server's.
    pub clock_error_ms: i64,
    /// Logouts that the server has yet to hear of. Until it does, it counts on this phone.
    pub to_revoke: Vec<(UserId, Access)>,
    pub user: Option<User>,
    /// The SHA-256 of a server's own certificate, by its address.
    #[serde(default)]
    pub pins: BTreeMap<String, String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Access {
    pub server: String,
    pub token: String,
}

/// All that a logout removes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct User {
    pub access: Access,
    pub account: Account,
    pub cursor: Option<Cursor>,
    /// None until the handler or the server has said.
    pub status: Option<Status>,
    /// By the phone's clock.
    pub unavailable_until: Option<Timestamp>,
    /// The spell was set elsewhere, and may have been replaced since, so its end is not this phone's to report.
    #[serde(default)]
    pub is_spell_adopted: bool,
    /// While the handler is in a search: the status to return to, and its end.
    pub status_afterwards: Option<(Status, Option<Timestamp>)>,
    pub last_reported: Option<Fix>,
    pub calls: Vec<HeldCall>,
    pub heralds: Vec<Herald>,
    pub assignments: Vec<Assignment>,
    pub teammates: Vec<Teammate>,
    /// The oldest first.
    pub messages: Vec<HeldMessage>,
    pub test: Option<TestPage>,
    /// The search that the phone's own trail is of.
    pub trail_of: Option<SearchId>,
    pub regions: Vec<RegionInfo>,
    pub aerial: Option<TileSource>,
    pub rejected_records: u32,
    pub call_sign: String,
    pub kit: TriageKit,
    /// This phone's own, the oldest first.
    pub triages: Vec<HeldTriage>,
    #[serde(default)]
    pub unconfirmed: Unconfirmed,
    /// Of the app that read the events up to `cursor`. 0 for the first app, which did not note it.
    #[serde(default)]
    pub protocol: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct HeldCall {
    pub call: Call,
    pub silenced: bool,
    /// The number of the record by which this phone accepted it.
    pub accepted_as: Option<i64>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct UnreadableState(String);

impl std::fmt::Display for UnreadableState {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "the app's stored data was left as it is, because {}",
            self.0
        )
    }
}

impl std::error::Error for UnreadableState {}

impl State {
    pub fn new(device: DeviceId) -> Self {
        let format_version = FORMAT_VERSION;
        Self {
            format_version,
            device,
            last_seq: 0,
            server: String::new(),
            clock_error_ms: 0,
            to_revoke: Vec::new(),
            user: None,
            pins: BTreeMap::new(),
        }
    }

    pub fn parse(text: &str) -> Result<Self, UnreadableState> {
        let damaged = |error| UnreadableState(format!("it cannot be read ({error})"));
        let document: serde_json::Value = serde_json::from_str(text).map_err(damaged)?;
        if document["format_version"].as_u64() > Some(FORMAT_VERSION.into()) {
            return Err(UnreadableState(
                "a newer version of the app wrote it".into(),
            ));
        }
        serde_json::from_value(document).map_err(damaged)
    }
}

impl Access {
    /// The address of a route.
    pub fn url(&self, route: &str) -> String {
        format!("{}{API}{route}", self.server)
    }
}

impl User {
    pub fn new(access: Access, account: Account) -> Self {
        Self {
            access,
            account,
            cursor: None,
            status: None,
            unavailable_until: None,
            is_spell_adopted: false,
            status_afterwards: None,
            last_reported: None,
            calls: Vec::new(),
            heralds: Vec::new(),
            assignments: Vec::new(),
            teammates: Vec::new(),
            messages: Vec::new(),
            test: None,
            trail_of: None,
            regions: Vec::new(),
            aerial: None,
            rejected_records: 0,
            call_sign: String::new(),
            kit: TriageKit::default(),
            triages: Vec::new(),
            unconfirmed: Unconfirmed::default(),
            protocol: VERSION,
        }
    }

    pub fn status(&self) -> Status {
        self.status.unwrap_or_default()
    }

    /// The search that the handler joined last.
    pub fn joined(&self) -> Option<&Call> {
        let joined = self.calls.iter().filter(|held| held.call.is_joined());
        joined
            .max_by_key(|held| (held.accepted_as, held.call.page.sent_at))
            .map(|held| &held.call)
    }
}
