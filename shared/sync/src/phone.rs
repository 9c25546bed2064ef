//! The phone as a state machine: inputs go in, and effects and changes to store come out.

use serde::{Deserialize, Serialize};
use stopa_domain::{
    AssignmentId, DeviceId, MessageId, PageId, PageReport, Status, TaskProgress, Timestamp, UserId,
};
use stopa_protocol::{Cursor, ErrorCode, Problem, Record, Thread};

use crate::atlas::MapCommand;
use crate::link::Link;
use crate::outbox::Outbox;
use crate::push::Registration;
use crate::state::State;
use crate::status::{OwnTrail, Receiver};
use crate::tasks::Whereabouts;
use crate::upload::Upload;
use crate::{
    Change, Draft, Effect, Input, InvitationLink, Response, Row, Stored, TriageDraft,
    UnreadableState, View,
};

/// What the handler does.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// While logged in, this moves to a new address of the same server, and keeps all that the phone holds.
    LogIn {
        server: String,
        login: String,
        password: String,
    },
    /// `name` and `phone` are a guest's.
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
    Send(Draft),
    Read(Thread),
    /// To the search that is joined. `id` is random.
    RadioStatus {
        id: MessageId,
        code: u8,
    },
    /// Stops the sound of a warning.
    Heed(MessageId),
    Triage(TriageDraft),
    Task {
        assignment: AssignmentId,
        progress: TaskProgress,
    },
    /// `page` is random.
    TestPage {
        page: PageId,
    },
    /// The map is on the screen, so fixes should keep coming for a few seconds more.
    Watch,
    Maps(MapCommand),
    /// `until` ends an unavailable spell, by the phone's clock.
    SetStatus {
        status: Status,
        until: Option<Timestamp>,
    },
    Report {
        page: PageId,
        report: PageReport,
    },
    /// Stops the sound. It is not an answer.
    Silence {
        page: PageId,
    },
    /// Tries the network now, whatever the back-off says.
    Refresh,
}

pub struct Phone {
    pub(crate) state: State,
    stored_state: Option<State>,
    pub(crate) outbox: Outbox,
    pub(crate) trail: OwnTrail,
    pub(crate) link: Link,
    pub(crate) upload: Upload,
    pub(crate) receiver: Receiver,
    pub(crate) registration: Registration,
    pub(crate) whereabouts: Whereabouts,
    /// What the offline maps were last told of: the login, the call that is joined, and how many sectors it has.
    followed: Option<(Option<UserId>, Option<PageId>, [usize; 3])>,
    /// The server's public VAPID key, once it has said it.
    pub(crate) web_push_key: String,
    /// Where in the server's log this phone's last change of status stands.
    pub(crate) status_stored_at: Option<Cursor>,
    /// The request, and the server that it went to.
    pub(crate) login: Option<(u64, String)>,
    pub(crate) login_problem: Option<Problem>,
    pub(crate) storage_problem: Option<String>,
    pub(crate) unreadable_records: usize,
    pub(crate) shown: Option<View>,
    /// The time of the input in hand, and the effects that it has caused so far.
    pub(crate) now: Timestamp,
    pub(crate) effects: Vec<Effect>,
    last_request: u64,
}

impl Phone {
    /// `new_device` is used only if the store is empty.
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
            receiver: Receiver::default(),
            registration: Registration::default(),
            whereabouts: Whereabouts::default(),
            followed: None,
            web_push_key: String::new(),
            status_stored_at: None,
            login: None,
            login_problem: None,
            storage_problem: None,
            unreadable_records: 0,
            shown: None,
            now: Timestamp::default(),
            last_request: 0,
        })
    }

    /// Has the screens say that the store holds so many records which this version cannot read.
    pub fn with_unreadable_records(self, count: usize) -> Self {
        Self {
            unreadable_records: count,
            ..self
        }
    }

    pub fn handle(&mut self, input: Input, now: Timestamp) -> Vec<Effect> {
        self.now = now;
        match input {
            Input::Command(command) => self.obey(command),
            Input::Fix { position, accuracy } => self.take_fix(position, accuracy),
            Input::NoFix => self.receiver.has_failed = true,
            Input::Push(push) => self.take_push(&push),
            Input::PushTarget { target, language } => {
                self.registration = Registration {
                    wanted: Some(Record::PushTarget { target, language }),
                    ..Registration::default()
                };
            }
            Input::Response { id, response } => {
                match self.login.take_if(|(request, _)| *request == id) {
                    Some((_, server)) => self.finish_login(server, response),
                    None => self.finish_upload(id, response),
                }
            }
            Input::Frame { link, text } => self.take_frame(link, &text),
            Input::Closed { link } => self.lose_link(link),
            Input::Tick => {}
        }
        self.forget_old_searches();
        self.keep_status();
        self.keep_receiver();
        self.keep_registered();
        self.keep_maps();
        self.keep_link();
        self.keep_uploading();
        std::mem::take(&mut self.effects)
    }

    fn keep_maps(&mut self) {
        let user = self.state.user.as_ref();
        let page = user.and_then(|user| Some(user.joined()?.page.id));
        // A new sector may need more map, and a call that has ended must leave no photo behind.
        let counts = user.map_or([0; 3], |user| {
            let holding = user
                .calls
                .iter()
                .filter(|held| held.call.search.is_open() && !held.call.page.state.is_withdrawn());
            [user.assignments.len(), user.calls.len(), holding.count()]
        });
        let present = Some((user.map(|user| user.account.id), page, counts));
        if std::mem::replace(&mut self.followed, present) != present {
            self.effects.push(Effect::Maps(MapCommand::Follow(page)));
        }
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::LogIn {
                server,
                login,
                password,
            } => self.log_in(&server, login, password),
            Command::Join { link, name, phone } => self.join(link, name, phone),
            Command::Pin { server, pin } => self.pin(server, pin),
            Command::Send(draft) => self.send(draft, None),
            Command::RadioStatus { id, code } => self.send_status(id, code),
            Command::Heed(id) => self.heed(id),
            Command::Triage(draft) => self.triage(draft),
            Command::Read(thread) => self.read(thread),
            Command::Task {
                assignment,
                progress,
            } => self.advance(assignment, progress),
            Command::TestPage { page } => self.ask_for_test(page),
            Command::Watch => self.receiver.watch(self.now),
            Command::Maps(command) => self.effects.push(Effect::Maps(command)),
            Command::LogOut => self.log_out(None),
            Command::SetStatus { status, until } => self.set_status(status, until),
            Command::Report { page, report } => self.report(page, report),
            Command::Silence { page } => self.silence(page),
            Command::Refresh => {
                self.link.hurry();
                self.upload.hurry();
            }
        }
    }

    pub(crate) fn post(
        &mut self,
        url: String,
        token: Option<String>,
        body: &impl Serialize,
    ) -> u64 {
        self.last_request += 1;
        self.effects.push(Effect::Post {
            id: self.last_request,
            url,
            token,
            body: json(body),
        });
        self.last_request
    }

    /// Numbers keep up with the clock. A phone restored from a backup would otherwise use old ones again, and the
    /// server would take its new records for repeats.
    pub(crate) fn next_number(&mut self) -> i64 {
        self.state.last_seq = self.now.0.max(self.state.last_seq + 1);
        self.state.last_seq
    }

    /// Puts a record into the outbox, and returns its number.
    pub(crate) fn record(&mut self, record: Record) -> i64 {
        self.next_number();
        if !matches!(record, Record::Fix { .. }) {
            self.upload.hurry();
        }
        if let Some(user) = &self.state.user {
            self.outbox.add(Row {
                seq: self.state.last_seq,
                owner: user.account.id,
                record,
            });
        }
        self.state.last_seq
    }

    /// What the store lacks. Tell [`Self::saved`] how storing it went.
    pub fn unsaved(&self) -> Option<Change> {
        let added = self.outbox.added.clone();
        let removed = self.outbox.removed.clone();
        let (forget_trail, trail) = self.trail.unsaved();
        let is_clean = added.is_empty() && removed.is_empty() && !forget_trail && trail.is_empty();
        (!is_clean || self.stored_state.as_ref() != Some(&self.state)).then(|| Change {
            state: json(&self.state),
            added,
            removed,
            forget_trail,
            trail,
        })
    }

    /// After a failure the phone goes on from memory, so that a full disk stops neither an alarm nor an answer.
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

pub(crate) fn json(value: &impl Serialize) -> String {
    // Our own types have no keys or values that JSON cannot hold.
    serde_json::to_string(value).unwrap_or_default()
}

pub(crate) fn answer<T: serde::de::DeserializeOwned>(
    response: Option<Response>,
) -> Result<T, Problem> {
    let response = response
        .ok_or_else(|| Problem::new(ErrorCode::Unreachable, "the server did not answer"))?;
    Problem::or_answer(response.status, &response.body)
}
