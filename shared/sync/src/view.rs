//! What the screens show.

use serde::{Deserialize, Serialize};
use stopa_domain::casualties::BreathingLimits;
use stopa_domain::{Fix, MarkKind, MessageId, PageId, Status, Timestamp};
use stopa_protocol::{
    Account, Assignment, Call, Message, Problem, RegionInfo, Teammate, Thread, TileSource,
    TrailPoint,
};

use crate::atlas::Maps;
use crate::tasks::Whereabouts;
use crate::{Access, HeldMessage, HeldTriage, Phone, TestPage};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Update {
    View(Box<View>),
    /// The phone's own way in its latest search. It is long, so it is sent only when it changes.
    Trail(Vec<TrailPoint>),
    Maps(Maps),
    Checks(crate::Checks),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Connection {
    #[default]
    Connecting,
    Online,
    Offline,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub server: String,
    pub account: Option<Account>,
    /// For the host's own requests. It never reaches a webview.
    #[serde(skip)]
    pub access: Option<Access>,
    pub is_logging_in: bool,
    /// Why the last login failed or ended.
    pub login_problem: Option<Problem>,
    pub connection: Connection,
    /// The app is too old for the server, and misses some or all of what the live connection brings.
    pub must_update: bool,
    /// Records that wait for the server.
    pub backlog: usize,
    pub rejected_records: u32,
    /// Stored records that this version cannot read, and so cannot send.
    #[serde(default)]
    pub unreadable_records: usize,
    pub storage_problem: Option<String>,
    /// What to add to the phone's clock to get the server's.
    pub clock_error_ms: i64,
    pub status: Status,
    pub unavailable_until: Option<Timestamp>,
    pub fix: Option<Fix>,
    pub has_no_receiver: bool,
    /// The newest first.
    pub calls: Vec<Call>,
    /// The page that the alarm sounds for. After a push, its call may not be in `calls` yet.
    pub alarm: Option<PageId>,
    pub assignments: Vec<Assignment>,
    pub teammates: Vec<Teammate>,
    /// The team has been in a sector that it has started, and is now well outside.
    pub has_strayed: bool,
    /// The oldest first.
    pub messages: Vec<HeldMessage>,
    pub test: Option<TestPage>,
    pub regions: Vec<RegionInfo>,
    pub aerial: Option<TileSource>,
    /// The call of the search that positions and marks go to.
    pub joined: Option<PageId>,
    /// What a browser subscribes to pushes with. Empty until the server has been reached.
    pub web_push_key: String,
    /// The server knows how to wake this phone.
    pub has_push: bool,
    /// The danger or SOS that the alarm sounds for, if no page does.
    pub warning: Option<MessageId>,
    pub call_sign: String,
    pub breathing: BreathingLimits,
    /// This phone's own, the oldest first.
    pub triages: Vec<HeldTriage>,
}

impl View {
    pub fn call(&self, page: PageId) -> Option<&Call> {
        self.calls.iter().find(|call| call.page.id == page)
    }

    pub fn joined_call(&self) -> Option<&Call> {
        self.call(self.joined?)
    }

    pub fn sounds(&self) -> bool {
        self.alarm.is_some() || self.warning.is_some()
    }

    pub fn warning_message(&self) -> Option<&Message> {
        self.messages
            .iter()
            .map(|held| &held.message)
            .find(|message| Some(message.id) == self.warning)
    }

    /// Whether the search that is joined has many casualties. The handler's own word counts before it has been sent.
    pub fn has_incident(&self) -> bool {
        let Some(Call { search, .. }) = self.joined_call() else {
            return false;
        };
        let declares = |HeldMessage { message, .. }: &HeldMessage| {
            message.to == Thread::Search(search.id)
                && message.awaits_acknowledgement()
                && message
                    .mark
                    .is_some_and(|mark| mark.kind == MarkKind::Casualties)
        };
        search.details.incident.is_some() || self.messages.iter().any(declares)
    }

    pub fn is_test(&self, page: PageId) -> bool {
        self.test.is_some_and(|test| test.page == page)
    }

    pub fn unread(&self) -> impl DoubleEndedIterator<Item = &HeldMessage> {
        self.messages.iter().filter(|held| !held.is_read)
    }
}

impl Phone {
    pub fn view(&self, now: Timestamp) -> View {
        let logged_out = View {
            server: self.state.server.clone(),
            is_logging_in: self.login.is_some(),
            login_problem: self.login_problem.clone(),
            unreadable_records: self.unreadable_records,
            storage_problem: self.storage_problem.clone(),
            ..View::default()
        };
        let Some(user) = &self.state.user else {
            return logged_out;
        };
        let mut calls: Vec<_> = user.calls.iter().map(|held| held.call.clone()).collect();
        calls.sort_by_key(|call| std::cmp::Reverse(call.page.sent_at));
        View {
            account: Some(user.account.clone()),
            access: Some(user.access.clone()),
            connection: self.link.connection,
            must_update: self.link.must_update,
            backlog: self.outbox.backlog(user.account.id),
            rejected_records: user.rejected_records,
            clock_error_ms: self.state.clock_error_ms,
            status: user.status(),
            unavailable_until: user.unavailable_until,
            fix: self.receiver.fix.or(user.last_reported),
            has_no_receiver: self.receiver.has_failed,
            calls,
            alarm: user.alarm(now, self.state.clock_error_ms),
            assignments: user.assignments.clone(),
            teammates: user.teammates.clone(),
            has_strayed: self.whereabouts == Whereabouts::Strayed
                && user.status() == Status::InAction,
            messages: user.messages.clone(),
            test: user.test,
            regions: user.regions.clone(),
            aerial: user.aerial.clone(),
            joined: user.joined().map(|call| call.page.id),
            web_push_key: self.web_push_key.clone(),
            has_push: self.registration.is_confirmed,
            warning: user.warning(now.shifted(self.state.clock_error_ms)),
            call_sign: user.call_sign.clone(),
            breathing: user.kit.breathing,
            triages: user.triages.clone(),
            ..logged_out
        }
    }

    /// What has changed on the screens since the last call.
    pub fn updates(&mut self, now: Timestamp) -> Vec<Update> {
        let view = self.view(now);
        let mut updates = Vec::new();
        if self.shown.as_ref() != Some(&view) {
            updates.push(Update::View(Box::new(view.clone())));
            self.shown = Some(view);
        }
        if !std::mem::replace(&mut self.trail.is_shown, true) {
            updates.push(Update::Trail(self.trail.points.clone()));
        }
        updates
    }
}
