//! The phone as a state machine: inputs go in, and effects and changes to store come out.

use serde::{Deserialize, Serialize};
use stopa_domain::{
    AssignmentId, DeviceId, MessageId, PageId, PageReport, Status, TaskProgress, Timestamp, UserId,
};
use stopa_protocol::{Cursor, ErrorCode, Problem, Record, Thread};

use crate::atlas::MapCommand;
use crate::link::Link;
use crate::login::PendingLogin;
use crate::outbox::Outbox;
use crate::push::Registration;
use crate::records::is_sent_at_once;
use crate::state::{State, User};
use crate::status::{Gps, OwnTrail};
use crate::tasks::SectorPosition;
use crate::upload::{Charge, Upload};
use crate::{
    Change, Draft, Effect, Input, InvitationLink, MarkSetting, Response, Row, Stored, TaskChange,
    TriageDraft, UnreadableState, View,
};

/// Something that the handler does on the screens.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Logs in with a password. While logged in, this moves to a new address of the same server,
    /// and keeps all that the phone holds.
    LogIn {
        server: String,
        login: String,
        password: String,
    },
    /// Logs in by an invitation. `name` and `phone` are a guest's.
    Join {
        link: InvitationLink,
        name: String,
        phone: String,
    },
    /// Trusts a server's own certificate. An invitation does this by itself.
    Pin {
        server: String,
        pin: String,
    },
    LogOut,
    /// Sends a message, a mark or an SOS.
    Send(Draft),
    /// Sends a mark that may be at a tapped place, or have a bearing and a wind.
    Mark(Draft, MarkSetting),
    /// Marks the messages of a thread as read.
    Read(Thread),
    /// Sends a radio status to the search that is joined. `id` is random.
    RadioStatus {
        id: MessageId,
        code: u8,
    },
    /// Stops the sound of a warning.
    Heed(MessageId),
    /// Records the triage of a casualty.
    Triage(TriageDraft),
    /// Reports the team's progress in a sector.
    Task {
        assignment: AssignmentId,
        progress: TaskProgress,
    },
    /// Finishes a task, and says how it went.
    Debrief {
        assignment: AssignmentId,
        debrief: stopa_protocol::NewDebrief,
    },
    /// Asks the server for a test page. `page` is random.
    TestPage {
        page: PageId,
    },
    /// Keeps fixes coming for a few seconds more, because a screen needs the position.
    Watch,
    /// Passes a command to the offline maps.
    Maps(MapCommand),
    /// Sets the handler's status. `until` is when being unavailable ends, by the phone's clock.
    SetStatus {
        status: Status,
        until: Option<Timestamp>,
    },
    /// Tells the server what has become of a page, such as that it is accepted.
    Report {
        page: PageId,
        report: PageReport,
    },
    /// Accepts a page, and says in how many minutes the handler will be at the meeting point.
    /// With no minutes, it is at the hour that the page asks for.
    Coming {
        page: PageId,
        minutes: Option<u16>,
    },
    /// Stops the sound of a page. It is not an answer.
    Silence {
        page: PageId,
    },
    /// Tries the network now, whatever the back-off says.
    Refresh,
    /// Says that the team is back from a search that has closed. That ends its SOS button and its
    /// conversation.
    ComeBack {
        page: PageId,
    },
    /// Dismisses the notice of what the commander has done to a task.
    Dismiss {
        assignment: AssignmentId,
        change: TaskChange,
    },
    /// Hides the banner of an SOS.
    PutAway(MessageId),
    /// Says how full the battery is, in percent. The next batches tell the server.
    Battery(u8),
}

/// The state machine of one phone. [`crate::run`] connects it to a host.
pub struct Phone {
    pub(crate) state: State,
    /// The state as it was last saved.
    stored_state: Option<State>,
    pub(crate) outbox: Outbox,
    pub(crate) trail: OwnTrail,
    pub(crate) link: Link,
    pub(crate) upload: Upload,
    pub(crate) gps: Gps,
    pub(crate) charge: Option<Charge>,
    pub(crate) registration: Registration,
    pub(crate) sector_position: SectorPosition,
    /// What the offline maps were last updated for.
    map_inputs: Option<MapInputs>,
    /// The server's public VAPID key, once it has said it.
    pub(crate) web_push_key: String,
    /// The place in the server's log of this phone's last change of status.
    pub(crate) status_stored_at: Option<Cursor>,
    /// The login that awaits its answer.
    pub(crate) login: Option<PendingLogin>,
    /// Why the last login failed or ended.
    pub(crate) login_problem: Option<Problem>,
    /// Why the last save failed.
    pub(crate) storage_problem: Option<String>,
    pub(crate) unreadable_records: usize,
    /// The view that the screens were last given.
    pub(crate) shown: Option<View>,
    /// When the input that is being handled arrived, by the phone's clock.
    pub(crate) now: Timestamp,
    /// The effects that this input has caused so far.
    pub(crate) effects: Vec<Effect>,
    last_request_id: u64,
}

/// The facts whose change makes the offline maps check what they should keep.
///
/// A new sector may need more map, and a call that has ended must leave no photo behind.
#[derive(Clone, Copy, Default, PartialEq)]
struct MapInputs {
    user: Option<UserId>,
    joined: Option<PageId>,
    is_on_way_back: bool,
    assignments: usize,
    calls: usize,
    /// How many calls have an open search and have not been withdrawn.
    live_calls: usize,
}

impl MapInputs {
    fn of(user: &User) -> Self {
        let live_calls = user
            .calls
            .iter()
            .filter(|held| held.call.search.is_open() && !held.call.page.state.is_withdrawn());
        Self {
            user: Some(user.account.id),
            joined: user.last_joined_call().map(|call| call.page.id),
            is_on_way_back: user.way_back_call().is_some(),
            assignments: user.assignments.len(),
            calls: user.calls.len(),
            live_calls: live_calls.count(),
        }
    }
}

impl Phone {
    /// Restores a phone from its store. `new_device` is used only if the store is empty.
    pub fn new(stored: Stored, new_device: DeviceId) -> Result<Self, UnreadableState> {
        let stored_state = stored.state.as_deref().map(State::parse).transpose()?;
        let pins = stored_state.iter().flat_map(|state| state.pins.clone());
        Ok(Self {
            effects: pins
                .map(|(server, pin)| Effect::Pin { server, pin })
                .collect(),
            state: stored_state
                .clone()
                .unwrap_or_else(|| State::new(new_device)),
            stored_state,
            outbox: Outbox::new(stored.outbox),
            trail: OwnTrail::new(stored.trail),
            link: Link::default(),
            upload: Upload::default(),
            gps: Gps::default(),
            charge: None,
            registration: Registration::default(),
            sector_position: SectorPosition::default(),
            map_inputs: None,
            web_push_key: String::new(),
            status_stored_at: None,
            login: None,
            login_problem: None,
            storage_problem: None,
            unreadable_records: 0,
            shown: None,
            now: Timestamp::default(),
            last_request_id: 0,
        })
    }

    /// Sets how many stored records this version cannot read, for the screens to show.
    pub fn with_unreadable_records(self, count: usize) -> Self {
        Self {
            unreadable_records: count,
            ..self
        }
    }

    /// Handles one input, does whatever is due at `now`, and returns the effects to perform.
    pub fn handle(&mut self, input: Input, now: Timestamp) -> Vec<Effect> {
        self.now = now;
        match input {
            Input::Command(command) => self.handle_command(command),
            Input::Fix { position, accuracy } => self.handle_fix(position, accuracy),
            Input::NoFix => self.gps.has_failed = true,
            Input::Push(push) => self.handle_push(&push),
            Input::PushTarget { target, language } => {
                self.registration = Registration {
                    wanted: Some(Record::PushTarget { target, language }),
                    ..Registration::default()
                };
            }
            Input::Response { id, response } => {
                match self.login.take_if(|login| login.request_id == id) {
                    Some(login) => self.finish_login(login.server, response),
                    None => self.finish_upload(id, response),
                }
            }
            Input::Frame { link, text } => self.handle_frame(link, &text),
            Input::Closed { link } => self.close_link(link),
            Input::Tick => {}
        }

        self.end_way_back();
        self.forget_old_searches();
        self.update_status();
        self.begin_promised_hour();
        self.update_gps();
        self.register_push_target();
        self.update_maps();
        self.maintain_link();
        self.start_uploads();
        std::mem::take(&mut self.effects)
    }

    /// Tells the offline maps which call to follow, if anything that they depend on has changed.
    fn update_maps(&mut self) {
        let inputs = self
            .state
            .user
            .as_ref()
            .map(MapInputs::of)
            .unwrap_or_default();
        if self.map_inputs != Some(inputs) {
            self.map_inputs = Some(inputs);
            let command = if inputs.is_on_way_back {
                MapCommand::KeepArea
            } else {
                MapCommand::Follow(inputs.joined)
            };
            self.effects.push(Effect::Maps(command));
        }
    }

    fn handle_command(&mut self, command: Command) {
        match command {
            Command::LogIn {
                server,
                login,
                password,
            } => self.log_in(&server, login, password),
            Command::Join { link, name, phone } => self.join(link, name, phone),
            Command::Pin { server, pin } => self.pin(server, pin),
            Command::Send(draft) => self.send(draft, MarkSetting::default(), None),
            Command::Mark(draft, setting) => self.send(draft, setting, None),
            Command::RadioStatus { id, code } => self.send_radio_status(id, code),
            Command::Heed(id) => self.heed(id),
            Command::Triage(draft) => self.triage(draft),
            Command::Read(thread) => self.read(thread),
            Command::Task {
                assignment,
                progress,
            } => self.set_task_progress(assignment, progress),
            Command::Debrief {
                assignment,
                debrief,
            } => self.debrief_task(assignment, debrief),
            Command::TestPage { page } => self.request_test_page(page),
            Command::Watch => self.gps.watch(self.now),
            Command::Maps(command) => self.effects.push(Effect::Maps(command)),
            Command::LogOut => self.log_out(None),
            Command::SetStatus { status, until } => self.set_status(status, until),
            Command::Report { page, report } => self.report(page, report),
            Command::Coming { page, minutes } => self.promise_arrival(page, minutes),
            Command::Silence { page } => self.silence(page),
            Command::ComeBack { page } => self.come_back(page),
            Command::Dismiss { assignment, change } => self.dismiss(assignment, change),
            Command::PutAway(id) => self.put_away(id),
            Command::Battery(percent) => self.charge = Some(Charge::new(percent, self.now)),
            Command::Refresh => {
                self.link.reconnect_now();
                self.upload.send_now();
            }
        }
    }

    /// Asks the host to post `body` as JSON, and returns the request's id.
    pub(crate) fn post(
        &mut self,
        url: String,
        token: Option<String>,
        body: &impl Serialize,
    ) -> u64 {
        self.last_request_id += 1;
        self.effects.push(Effect::Post {
            id: self.last_request_id,
            url,
            token,
            body: json(body),
        });
        self.last_request_id
    }

    /// Returns the next number for a record or a login.
    ///
    /// Numbers keep up with the clock. A phone restored from a backup would otherwise use old ones
    /// again, and the server would take its new records for repeats.
    pub(crate) fn next_seq(&mut self) -> i64 {
        self.state.last_seq = self.now.0.max(self.state.last_seq + 1);
        self.state.last_seq
    }

    /// Puts a record into the outbox, and returns its number.
    pub(crate) fn record(&mut self, record: Record) -> i64 {
        let seq = self.next_seq();
        if is_sent_at_once(&record) {
            self.upload.send_now();
        }
        if let Some(user) = &self.state.user {
            self.outbox.add(Row {
                seq,
                owner: user.account.id,
                record,
            });
        }
        seq
    }

    /// Returns what the store lacks, if anything. Tell [`Self::saved`] how storing it went.
    pub fn unsaved(&self) -> Option<Change> {
        let is_saved = self.outbox.added.is_empty()
            && self.outbox.removed.is_empty()
            && !self.trail.is_forgotten
            && self.trail.unsaved_points().is_empty()
            && self.stored_state.as_ref() == Some(&self.state);
        if is_saved {
            return None;
        }
        Some(Change {
            state: json(&self.state),
            added: self.outbox.added.clone(),
            removed: self.outbox.removed.clone(),
            forget_trail: self.trail.is_forgotten,
            trail: self.trail.unsaved_points().to_vec(),
        })
    }

    /// Notes how storing the result of [`Self::unsaved`] went.
    ///
    /// After a failure the phone goes on from memory, so that a full disk stops neither an alarm
    /// nor an answer.
    pub fn saved(&mut self, outcome: Result<(), String>) {
        self.storage_problem = outcome.err();
        if self.storage_problem.is_none() {
            self.stored_state = Some(self.state.clone());
            self.outbox.added.clear();
            self.outbox.removed.clear();
            self.trail.saved();
        }
    }
}

/// Serialises `value` as JSON.
pub(crate) fn json(value: &impl Serialize) -> String {
    // Our own types have no keys or values that JSON cannot hold.
    serde_json::to_string(value).unwrap_or_default()
}

/// Parses a response as a `T`, or else as the problem that it reports.
pub(crate) fn parse_response<T: serde::de::DeserializeOwned>(
    response: Option<Response>,
) -> Result<T, Problem> {
    let response = response
        .ok_or_else(|| Problem::new(ErrorCode::Unreachable, "the server did not answer"))?;
    Problem::or_answer(response.status, &response.body)
}
