//! What the phone remembers across restarts, apart from the outbox and the trail.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stopa_domain::{DeviceId, Fix, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{
    API, Account, Assignment, Call, Cursor, RegionInfo, Teammate, TileSource, TriageKit, VERSION,
};

use crate::push::PushedPage;
use crate::unconfirmed::Unconfirmed;
use crate::{HeldMessage, HeldTriage, TaskNotice, TestPage};

/// The version of the stored JSON. A state with a higher one is not read.
const FORMAT_VERSION: u32 = 1;

/// The phone's persistent state, which is stored as one JSON document.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct State {
    format_version: u32,
    pub device: DeviceId,
    /// The last number given to a record or a login.
    pub last_seq: i64,
    /// The address last logged in to.
    pub server: String,
    /// What to add to the phone's clock to get the server's.
    pub clock_error_ms: i64,
    /// The logouts that the server has yet to hear of. Until it does, it counts on this phone.
    pub to_revoke: Vec<(UserId, Access)>,
    /// The user who is logged in.
    pub user: Option<User>,
    /// The SHA-256 of a server's own certificate, by its address.
    #[serde(default)]
    pub pins: BTreeMap<String, String>,
}

/// A server's address, and the token of a login to it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Access {
    pub server: String,
    pub token: String,
}

/// The data of the user who is logged in. A logout removes all of it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct User {
    pub access: Access,
    pub account: Account,
    /// How far the server's events have been read. With `None`, a snapshot comes next.
    pub cursor: Option<Cursor>,
    /// The handler's status, or `None` until the handler or the server has set one.
    pub status: Option<Status>,
    /// When being unavailable ends, by the phone's clock.
    pub unavailable_until: Option<Timestamp>,
    /// Whether the status came from the server. It may have been replaced since, so the end of
    /// being unavailable is then not this phone's to report.
    #[serde(default, rename = "is_spell_adopted")]
    pub is_status_adopted: bool,
    /// The status to return to after the search that the handler is in, and its end.
    pub status_afterwards: Option<(Status, Option<Timestamp>)>,
    /// The last fix that went into the outbox. With `None`, a report is due.
    pub last_reported: Option<Fix>,
    pub calls: Vec<HeldCall>,
    /// The pages whose calls have not arrived.
    #[serde(rename = "heralds")]
    pub pushed_pages: Vec<PushedPage>,
    pub assignments: Vec<Assignment>,
    /// The tasks that the team had started when they were taken back, until they are debriefed.
    #[serde(default)]
    pub taken_back: Vec<Assignment>,
    pub teammates: Vec<Teammate>,
    /// The team that this phone goes with, in each search that it has joined.
    #[serde(default)]
    pub own_teams: Vec<crate::OwnTeam>,
    /// The messages of all threads, oldest first.
    pub messages: Vec<HeldMessage>,
    /// The last test page that the handler asked for.
    pub test: Option<TestPage>,
    /// The search that the phone's own trail belongs to.
    pub trail_of: Option<SearchId>,
    pub regions: Vec<RegionInfo>,
    /// Where aerial map tiles come from.
    pub aerial: Option<TileSource>,
    /// How many records the server has refused.
    pub rejected_records: u32,
    pub call_sign: String,
    pub kit: TriageKit,
    /// The triages made on this phone, oldest first.
    pub triages: Vec<HeldTriage>,
    #[serde(default)]
    pub unconfirmed: Unconfirmed,
    /// The protocol version of the app that read the events up to `cursor`. It is 0 for the first
    /// app, which did not note it.
    #[serde(default)]
    pub protocol: u32,
    /// What the commander has done to the team's tasks, until the handler dismisses it.
    #[serde(default)]
    pub task_notices: Vec<TaskNotice>,
    /// When the last certificate of the handler's dogs ends, unless they have a skill besides.
    #[serde(default)]
    pub certified_until: Option<Timestamp>,
}

/// A call, with what only this phone knows about it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct HeldCall {
    pub call: Call,
    /// Whether its alarm has been stopped.
    pub silenced: bool,
    /// The number of the record by which this phone accepted it.
    pub accepted_as: Option<i64>,
    /// Whether the team is back from the search after its closing.
    #[serde(default)]
    pub is_back: bool,
    /// The page's later hour, once its coming has been acted on.
    #[serde(default)]
    pub begun_hour: Option<Timestamp>,
}

impl HeldCall {
    /// Whether the search has closed with the team in it, and the team is not back yet.
    pub fn is_on_way_back(&self) -> bool {
        !self.call.search.is_open() && self.call.page.state.has_joined() && !self.is_back
    }
}

/// The error for a stored state that is damaged, or that a newer version wrote.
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
        Self {
            format_version: FORMAT_VERSION,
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
    /// Returns the address of a route of the API.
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
            is_status_adopted: false,
            status_afterwards: None,
            last_reported: None,
            calls: Vec::new(),
            pushed_pages: Vec::new(),
            assignments: Vec::new(),
            taken_back: Vec::new(),
            teammates: Vec::new(),
            own_teams: Vec::new(),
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
            task_notices: Vec::new(),
            certified_until: None,
        }
    }

    pub fn status(&self) -> Status {
        self.status.unwrap_or_default()
    }

    /// Returns the call of the closed search that the team is on its way back from.
    pub fn way_back_call(&self) -> Option<&Call> {
        let on_way_back = self.calls.iter().filter(|held| held.is_on_way_back());
        on_way_back
            .map(|held| &held.call)
            .max_by_key(|call| call.search.closed_at)
    }

    /// Returns the call of the search that the handler joined last.
    pub fn last_joined_call(&self) -> Option<&Call> {
        let joined = self.calls.iter().filter(|held| held.call.is_joined());
        joined
            .max_by_key(|held| (held.accepted_as, held.call.page.sent_at))
            .map(|held| &held.call)
    }
}
