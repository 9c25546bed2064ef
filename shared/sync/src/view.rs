//! What the screens show.

use serde::{Deserialize, Serialize};
use stopa_domain::casualties::BreathingLimits;
use stopa_domain::{AssignmentId, Fix, MarkKind, MessageId, PageId, SearchId, Status, Timestamp};
use stopa_protocol::{
    Account, Assignment, Call, Message, Problem, Record, RegionInfo, Teammate, Thread, TileSource,
    TrailPoint,
};

use crate::atlas::Maps;
use crate::tasks::SectorPosition;
use crate::{Access, HeldMessage, HeldTriage, OwnTeam, Phone, TaskNotice, TestPage};

/// New data for the screens.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Update {
    View(Box<View>),
    /// The phone's own trail in its latest search. It is long, so it is kept apart from the view.
    Trail(Vec<TrailPoint>),
    Maps(Maps),
    Checks(crate::Checks),
}

/// The state of the WebSocket to the server.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Connection {
    #[default]
    Connecting,
    Online,
    Offline,
}

/// The handler's own changes that the screens show, and that the server does not have yet.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Unsent {
    /// The pages with an unsent report, and an unsent request for a test page.
    pub pages: Vec<PageId>,
    /// The tasks with unsent progress.
    pub tasks: Vec<AssignmentId>,
    pub has_status: bool,
}

impl Unsent {
    fn of<'a>(records: impl Iterator<Item = &'a Record>) -> Self {
        let mut unsent = Self::default();
        for record in records {
            match *record {
                Record::Page { page, .. }
                | Record::Coming { page, .. }
                | Record::TestPage { page } => unsent.pages.push(page),
                Record::Task { assignment, .. } | Record::Debrief { assignment, .. } => {
                    unsent.tasks.push(assignment)
                }
                Record::Status { .. } => unsent.has_status = true,
                // A message and a triage say it themselves, and no screen shows the others.
                Record::Message { .. }
                | Record::Triage(_)
                | Record::Fix { .. }
                | Record::PushTarget { .. }
                | Record::PhotoPiece { .. } => {}
            }
        }
        unsent
    }
}

/// The phone's state as the screens need it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct View {
    /// The address last logged in to.
    pub server: String,
    /// The user who is logged in.
    pub account: Option<Account>,
    /// The login's token, for the host's own requests. It never reaches a webview.
    #[serde(skip)]
    pub access: Option<Access>,
    pub is_logging_in: bool,
    /// Why the last login failed or ended.
    pub login_problem: Option<Problem>,
    pub connection: Connection,
    /// Whether the app is too old for the server, and misses some or all of its events.
    pub must_update: bool,
    /// How many records wait to be sent.
    pub backlog: usize,
    #[serde(default)]
    pub unsent: Unsent,
    /// How many records the server has refused.
    pub rejected_records: u32,
    /// How many stored records this version cannot read, and so cannot send.
    #[serde(default)]
    pub unreadable_records: usize,
    /// Why the last save failed.
    pub storage_problem: Option<String>,
    /// What to add to the phone's clock to get the server's.
    pub clock_error_ms: i64,
    pub status: Status,
    /// When being unavailable ends, by the phone's clock.
    pub unavailable_until: Option<Timestamp>,
    /// The latest known position.
    pub fix: Option<Fix>,
    /// Whether the GPS receiver is off, or may not be used.
    pub has_no_receiver: bool,
    /// The handler's calls, newest first.
    pub calls: Vec<Call>,
    /// The page that the alarm sounds for. After a push, its call may not be in `calls` yet.
    pub alarm: Option<PageId>,
    pub assignments: Vec<Assignment>,
    /// The tasks that the team had started when they were taken back, and that await a debrief.
    #[serde(default)]
    pub taken_back: Vec<Assignment>,
    pub teammates: Vec<Teammate>,
    /// The team that this phone goes with, in each search that it has joined.
    #[serde(default)]
    pub own_teams: Vec<OwnTeam>,
    /// Whether the team has been in a sector that it has started, and is now well outside.
    pub has_strayed: bool,
    /// The messages of all threads, oldest first.
    pub messages: Vec<HeldMessage>,
    /// The last test page that the handler asked for.
    pub test: Option<TestPage>,
    pub regions: Vec<RegionInfo>,
    /// Where aerial map tiles come from.
    pub aerial: Option<TileSource>,
    /// The call of the search that positions and marks go to.
    pub joined: Option<PageId>,
    /// The key with which a browser subscribes to pushes. It is empty until the server has been
    /// reached.
    pub web_push_key: String,
    /// Whether the server knows how to wake this phone.
    pub has_push: bool,
    /// The danger or SOS that the alarm sounds for, if no page does.
    pub warning: Option<MessageId>,
    pub call_sign: String,
    pub breathing: BreathingLimits,
    /// The triages made on this phone, oldest first.
    pub triages: Vec<HeldTriage>,
    /// The call of the closed search that the team is on its way back from.
    #[serde(default)]
    pub way_back: Option<PageId>,
    /// What the commander has done to the team's tasks, oldest first.
    #[serde(default)]
    pub task_notices: Vec<TaskNotice>,
    /// Whether few calls will come, because the handler has neither a valid certificate nor a skill.
    #[serde(default)]
    pub lacks_certificate: bool,
}

impl View {
    /// Returns the call with this page.
    pub fn call(&self, page: PageId) -> Option<&Call> {
        self.calls.iter().find(|call| call.page.id == page)
    }

    /// Returns the call of the search that positions and marks go to.
    pub fn joined_call(&self) -> Option<&Call> {
        self.call(self.joined?)
    }

    /// Returns the call of the search that an SOS goes to: the one that is joined, or the one that
    /// the team is on its way back from.
    pub fn field_call(&self) -> Option<&Call> {
        self.call(self.joined.or(self.way_back)?)
    }

    /// Returns the team that this phone goes with in a search.
    pub fn own_team(&self, search: SearchId) -> Option<&OwnTeam> {
        self.own_teams.iter().find(|team| team.search == search)
    }

    /// Returns the latest triage of each card, newest first.
    pub fn cards(&self) -> Vec<&HeldTriage> {
        let mut cards: Vec<&HeldTriage> = Vec::new();
        for held in self.triages.iter().rev() {
            let is_same_card = |listed: &&HeldTriage| {
                listed.triage.search == held.triage.search
                    && listed.triage.number == held.triage.number
            };
            if !cards.iter().any(is_same_card) {
                cards.push(held);
            }
        }
        cards
    }

    /// Whether the alarm should sound, for a page or for a warning.
    pub fn sounds(&self) -> bool {
        self.alarm.is_some() || self.warning.is_some()
    }

    /// Returns the message that [`Self::warning`] names.
    pub fn warning_message(&self) -> Option<&Message> {
        self.messages
            .iter()
            .map(|held| &held.message)
            .find(|message| Some(message.id) == self.warning)
    }

    /// Whether the search that is joined has many casualties. The handler's own report of them
    /// counts before it has been sent.
    pub fn has_incident(&self) -> bool {
        let Some(Call { search, .. }) = self.joined_call() else {
            return false;
        };
        let declares_incident = |HeldMessage { message, .. }: &HeldMessage| {
            let mark_kind = message.mark.map(|mark| mark.kind);
            message.to == Thread::Search(search.id)
                && message.awaits_acknowledgement()
                && mark_kind == Some(MarkKind::Casualties)
        };
        search.details.incident.is_some() || self.messages.iter().any(declares_incident)
    }

    /// Whether `page` is the test page.
    pub fn is_test(&self, page: PageId) -> bool {
        self.test.is_some_and(|test| test.page == page)
    }

    /// Returns the unread messages, oldest first.
    pub fn unread(&self) -> impl DoubleEndedIterator<Item = &HeldMessage> {
        self.messages.iter().filter(|held| !held.is_read)
    }
}

impl Phone {
    /// Returns what the screens should show at `now`.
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
        let server_now = now.shifted(self.state.clock_error_ms);
        let mut calls: Vec<_> = user.calls.iter().map(|held| held.call.clone()).collect();
        calls.sort_by_key(|call| std::cmp::Reverse(call.page.sent_at));
        View {
            account: Some(user.account.clone()),
            access: Some(user.access.clone()),
            connection: self.link.connection,
            must_update: self.link.must_update,
            backlog: self.outbox.backlog(user.account.id),
            unsent: Unsent::of(self.outbox.of(user.account.id).map(|row| &row.record)),
            rejected_records: user.rejected_records,
            clock_error_ms: self.state.clock_error_ms,
            status: user.status(),
            unavailable_until: user.unavailable_until,
            fix: self.gps.fix.or(user.last_reported),
            has_no_receiver: self.gps.has_failed,
            calls,
            alarm: user.alarm(now, self.state.clock_error_ms),
            assignments: user.assignments.clone(),
            taken_back: user.taken_back.clone(),
            teammates: user.teammates.clone(),
            own_teams: user.own_teams.clone(),
            has_strayed: self.sector_position == SectorPosition::Strayed
                && user.status() == Status::InAction,
            messages: user.messages.clone(),
            test: user.test,
            regions: user.regions.clone(),
            aerial: user.aerial.clone(),
            joined: user.last_joined_call().map(|call| call.page.id),
            web_push_key: self.web_push_key.clone(),
            has_push: self.registration.is_confirmed,
            warning: user.warning(server_now),
            call_sign: user.call_sign.clone(),
            breathing: user.kit.breathing,
            triages: user.triages.clone(),
            way_back: user.way_back_call().map(|call| call.page.id),
            task_notices: user.task_notices.clone(),
            lacks_certificate: user.certified_until.is_some_and(|end| end <= server_now),
            ..logged_out
        }
    }

    /// Returns what has changed for the screens since the last call.
    pub fn updates(&mut self, now: Timestamp) -> Vec<Update> {
        let view = self.view(now);
        let mut updates = Vec::new();
        if self.shown.as_ref() != Some(&view) {
            updates.push(Update::View(Box::new(view.clone())));
            self.shown = Some(view);
        }
        if !self.trail.is_shown {
            self.trail.is_shown = true;
            updates.push(Update::Trail(self.trail.points.clone()));
        }
        updates
    }
}
