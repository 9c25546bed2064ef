//! Calling handlers out, and following the teams that come. A page is one person's call-out to one
//! search.

use stopa_domain::{
    AssignmentId, CertificateKind, Date, Fix, MessageId, Metres, PAGE_LIFETIME, PageId, PageReport,
    PageState, Participant, Position, SearchId, SectorState, Status, TaskProgress, Timestamp,
    UserId,
};

use crate::{Debrief, Search, Sector, TaskKind};

wire! {
    /// Where someone is and how they can be reached. Times are by the server's clock.
    pub struct Presence {
        pub user: UserId,
        pub name: String,
        /// Their phone number as it was typed. It may be empty.
        pub phone: String,
        #[serde(default)]
        pub kind: Participant,
        pub status: Status,
        /// Their latest position. Null if there is none, or if the reader may not see it.
        pub last_fix: Option<Fix>,
        /// When the server last heard from their device.
        pub last_contact: Option<Timestamp>,
        /// The call sign of the radio terminal that they hold. It is empty if they hold none.
        #[serde(default)]
        pub call_sign: String,
        /// The charge of their phone in percent, as of about the last contact. Null if the phone
        /// does not say, or if the reader is no commander.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub battery: Option<u8>,
    }

    /// A member who may be called out to a search.
    pub struct Candidate {
        pub presence: Presence,
        /// The names of their dogs that have a valid certificate for area search.
        pub dogs: Vec<String>,
        /// The straight-line distance to the meeting point. Null if their position is not known.
        pub distance: Option<Metres>,
        /// Whether they are already a team of another open search.
        pub busy: bool,
        /// When they would be at the meeting point if called now. Null if their position is not
        /// known.
        pub arrival: Option<Arrival>,
        /// The last day on which any of those dogs is certified.
        #[cfg_attr(feature = "openapi", schema(value_type = Option<String>, format = Date))]
        pub certified_until: Option<Date>,
        /// Whether a push can wake their phone.
        pub has_push: bool,
        /// Their dogs' valid certificates of every kind, each with the last day of the longest.
        #[serde(default)]
        pub certificates: Vec<ValidCertificate>,
        /// Their skills, as in `PersonDetails`.
        #[serde(default)]
        pub skills: Vec<String>,
    }

    /// A kind of search that a dog is certified for today.
    pub struct ValidCertificate {
        /// The dog's name.
        pub dog: String,
        pub kind: CertificateKind,
        #[cfg_attr(feature = "openapi", schema(value_type = String, format = Date))]
        pub valid_until: Date,
    }

    /// An estimate of when someone reaches the meeting point.
    #[derive(Copy)]
    pub struct Arrival {
        pub user: UserId,
        pub at: Timestamp,
        /// Whether the estimate follows the roads. If those are not known, it comes from the
        /// straight line.
        pub is_by_road: bool,
    }

    /// A request to call people out to a search.
    pub struct Paging {
        pub recipients: Vec<UserId>,
        /// When they are to be at the meeting point, if not as soon as they can. Such a page asks
        /// for an answer, and sounds no alarm. The time must lie within the next seven days.
        /// Someone who has joined the search is asked too, and stays in it.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub needed_at: Option<Timestamp>,
    }

    /// Who has been called out by a request, and who could not be.
    pub struct PagingResult {
        /// The pages that this request has sent.
        pub paged: Vec<Page>,
        /// The pages of those who were sent nothing, since they are at work or on their way
        /// already, or have promised that hour.
        #[serde(default)]
        pub left_alone: Vec<Page>,
        /// The recipients who may not be paged, or are no longer known.
        pub refused: Vec<UserId>,
    }

    /// One person's call-out to one search, and how far it has come.
    pub struct Page {
        pub id: PageId,
        pub search: SearchId,
        /// The recipient.
        pub user: UserId,
        pub state: PageState,
        /// How many times the recipient has been paged. Each new round sounds, even if the last was
        /// silenced.
        pub round: i64,
        /// When the present wait for an answer began.
        pub sent_at: Timestamp,
        /// When the first round was sent.
        pub first_sent_at: Timestamp,
        /// When `state` was reached.
        pub changed_at: Timestamp,
        /// When the page stops sounding if it is still unanswered. A later answer counts all the
        /// same. It is 0 for a page for a later hour, so that no version of the app sounds for it.
        pub expires_at: Timestamp,
        /// When the recipient is to be at the meeting point. Null if they are wanted at once.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub needed_at: Option<Timestamp>,
        /// `needed_at` as a sentence, for an app that does not know that field. In a call, the
        /// search's description begins with it.
        #[serde(default, skip_serializing_if = "String::is_empty")]
        pub notice: String,
        /// When the recipient has said that they will be at the meeting point, if they have.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub promised_at: Option<Timestamp>,
        /// Whether the recipient had come to the search already when they were asked for
        /// `needed_at`.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub is_asked_again: bool,
    }

    /// A call-out as its recipient gets it: the page, and as much of the search as they may know.
    pub struct Call {
        pub page: Page,
        /// The search, with what the recipient may not know left empty. Once the page is withdrawn
        /// or the search is closed, the place and the category are stand-ins.
        pub search: Search,
    }

    /// One team of a search, as the other teams see it.
    pub struct Teammate {
        pub search: SearchId,
        pub presence: Presence,
        /// Whether it is no longer a team of the search.
        pub has_left: bool,
    }

    /// A teammate's position in short form, as an array of three: the team's id; its fix, as
    /// millionths of a degree north, millionths of a degree east and the Unix time in seconds; and
    /// the Unix time of its last contact. The last two may be null.
    #[derive(Copy)]
    pub struct TeamPosition(pub (UserId, Option<[i64; 3]>, Option<i64>));

    /// A request to give a sector to a team.
    pub struct NewAssignment {
        /// The team.
        pub user: UserId,
        /// The sector's name.
        pub sector: String,
    }

    /// A task that has been given to a team.
    pub struct Assignment {
        pub id: AssignmentId,
        pub search: SearchId,
        /// The team.
        pub user: UserId,
        /// The ground to search. For a place, a post or a trail it is a small stand-in around
        /// `place`, which is in no list of sectors and is named by a number, such as `#3`.
        pub sector: Sector,
        pub assigned_at: Timestamp,
        /// Whether the task has been taken back or handed on, or the team has left.
        pub withdrawn: bool,
        /// How far the team says that it has come.
        #[serde(default)]
        pub progress: TaskProgress,
        #[serde(default)]
        pub kind: TaskKind,
        /// The place to check, the post, or the trail's start. Null for a sector or a route.
        #[serde(default)]
        pub place: Option<Position>,
        /// What the team is told to do. It may be empty.
        #[serde(default)]
        pub instruction: String,
        /// When the team is to be back, if that is set.
        #[serde(default)]
        pub back_by: Option<Timestamp>,
        /// The mark that the task is to check, if any.
        #[serde(default)]
        pub mark: Option<MessageId>,
        /// When the team started. Null if nobody has said so.
        #[serde(default)]
        pub started_at: Option<Timestamp>,
        /// When the task was finished or taken back. Null while it is in hand, and for one that was
        /// finished under a release that kept no such time.
        #[serde(default)]
        pub ended_at: Option<Timestamp>,
        /// The team that the task has been handed on to, if any.
        #[serde(default)]
        pub handed_to: Option<UserId>,
        /// How the task went. It stays when the task is withdrawn.
        #[serde(default)]
        pub debrief: Option<Debrief>,
    }

    /// The positions that a team has reported in a search, or the newest of them.
    pub struct Trail {
        pub search: SearchId,
        pub user: UserId,
        pub points: Vec<TrailPoint>,
    }

    /// One reported position of a team's trail.
    #[derive(Copy)]
    pub struct TrailPoint {
        /// The number of the phone's record: it orders the points, and tells a repeat from a new
        /// one.
        pub seq: i64,
        pub position: Position,
        pub at: Timestamp,
        /// Whether the position was taken in action, and not on the way.
        pub searching: bool,
    }
}

/// How long a phone goes on listing a call, and keeps its own trail, after the search has closed.
pub const CALL_RETENTION: std::time::Duration = std::time::Duration::from_hours(7 * 24);

/// How long after the closing a team may be on its way back, with its SOS and its conversation.
pub const WAY_BACK_LIMIT: std::time::Duration = std::time::Duration::from_hours(6);

impl Search {
    /// Returns whether the search is open, or has closed so lately that teams may still be on their
    /// way back. Until then its conversation goes on.
    pub fn may_have_teams_out(&self, now: Timestamp) -> bool {
        self.closed_at
            .is_none_or(|end| now.since(end) < WAY_BACK_LIMIT)
    }
}

impl Presence {
    /// Returns the name, with the call sign if there is one.
    pub fn label(&self) -> String {
        let is_name_enough = self.call_sign.is_empty() || self.call_sign == self.name;
        if is_name_enough {
            self.name.clone()
        } else {
            format!("{} ({})", self.name, self.call_sign)
        }
    }
}

impl TeamPosition {
    /// Packs a team's latest fix and contact, into a quarter of a [`Teammate`]'s bytes.
    pub fn of(presence: &Presence) -> Self {
        let millionths = |degrees: f64| (degrees * 1e6).round() as i64;
        let pack = |fix: Fix| {
            [
                millionths(fix.position.lat()),
                millionths(fix.position.lon()),
                fix.at.0 / 1000,
            ]
        };
        Self((
            presence.user,
            presence.last_fix.map(pack),
            presence.last_contact.map(|at| at.0 / 1000),
        ))
    }

    /// Returns the team's id.
    pub fn user(&self) -> UserId {
        self.0.0
    }

    /// Replaces the fix and the last contact in `presence`, which moves the team's marker.
    pub fn apply_to(&self, presence: &mut Presence) {
        let Self((_, fix, last_contact)) = *self;
        let time = |second: i64| Timestamp(second.saturating_mul(1000));
        presence.last_fix = fix.and_then(|[lat, lon, second]| {
            let position = Position::new(lat as f64 / 1e6, lon as f64 / 1e6).ok()?;
            Some(Fix {
                position,
                accuracy: None,
                at: time(second),
            })
        });
        presence.last_contact = last_contact.map(time);
    }
}

impl Assignment {
    /// Returns whether the team has yet to finish the sector.
    pub fn is_in_hand(&self) -> bool {
        !self.withdrawn
            && self.progress != TaskProgress::Finished
            && self.sector.state != SectorState::Finished
    }
}

/// How much later than they are wanted a handler may promise to come.
const MAX_PROMISED_DELAY: std::time::Duration = std::time::Duration::from_hours(24);

impl Page {
    /// Returns the time that is promised by an answer to `round` that names `at`, or else the
    /// page's own hour. `None` if the answer is to another call, or its time cannot be meant.
    pub fn promise(&self, round: i64, at: Option<Timestamp>, now: Timestamp) -> Option<Timestamp> {
        // A repeat of a page for now is the same call, and keeps its `sent_at`.
        let is_same_call = round == self.round || (round < self.round && !self.is_for_later());
        let wanted_at = self.needed_at.map_or(now, |hour| hour.max(now));
        let possible = self.sent_at..=wanted_at + MAX_PROMISED_DELAY;
        at.or(self.needed_at)
            .filter(|at| is_same_call && possible.contains(at))
    }

    /// Returns the state once the phone has said `report` of `round`. Of an earlier round only
    /// coming and leaving count: an old refusal must not silence a call that the handler has not
    /// heard yet.
    pub fn after(&self, round: i64, report: PageReport) -> PageState {
        let next = self.state.after(report);
        if round == self.round || next.has_joined() || self.state.has_joined() {
            next
        } else {
            self.state
        }
    }

    /// Returns whether the page's time has run out with no answer.
    pub fn has_expired(&self, now: Timestamp) -> bool {
        self.state.awaits_answer() && now >= self.answer_deadline()
    }

    /// Returns until when the page asks for an answer.
    pub fn answer_deadline(&self) -> Timestamp {
        self.needed_at
            .map_or(self.expires_at, |hour| hour + PAGE_LIFETIME)
    }

    /// Returns whether a team of the search has been asked for an hour that is still to come, and
    /// has not said that it will be there.
    pub fn awaits_promise(&self, now: Timestamp) -> bool {
        self.state.has_joined() && self.is_ahead(now) && self.promised_at.is_none()
    }

    /// Returns whether the page asks for an hour that is still to come.
    pub fn is_ahead(&self, now: Timestamp) -> bool {
        self.needed_at.is_some_and(|hour| hour > now)
    }

    /// Returns whether the recipient has only accepted for an hour that is still to come, and so
    /// is likely at home.
    pub fn is_yet_to_come(&self, now: Timestamp) -> bool {
        self.state == PageState::Accepted && self.is_ahead(now) && !self.is_asked_again
    }

    /// Returns whether the recipient has joined `search` but may be at home, so that a page for now
    /// must sound the alarm. `status` is theirs.
    pub fn is_resting(&self, search: &Search, status: Status, now: Timestamp) -> bool {
        let is_since_answer = |end: Timestamp| self.changed_at <= end;
        let may_be_at_home = match status {
            Status::InAction => false,
            // A released app goes on duty as soon as it accepts.
            Status::OnDuty => {
                self.is_yet_to_come(now) || search.suspended_at().is_some_and(is_since_answer)
            }
            Status::Standby | Status::Unavailable => {
                let mut ends = search.periods.iter().filter_map(|period| period.ended_at);
                self.is_for_later() || search.is_suspended() || ends.any(is_since_answer)
            }
        };
        self.state.has_joined() && may_be_at_home
    }

    /// Returns whether the page is for a later hour, and so never sounds the alarm.
    pub fn is_for_later(&self) -> bool {
        self.needed_at.is_some()
    }
}

impl Call {
    /// Returns whether the search is open and the page is unanswered and has not expired.
    pub fn awaits_answer(&self, now: Timestamp) -> bool {
        self.search.is_open() && self.page.state.awaits_answer() && !self.page.has_expired(now)
    }

    /// Returns whether the call asks for a later hour, and the recipient has yet to answer that.
    pub fn asks_for_later(&self, now: Timestamp) -> bool {
        let is_unanswered = self.awaits_answer(now) || self.page.awaits_promise(now);
        self.search.is_open() && self.page.is_for_later() && is_unanswered
    }

    /// Returns what the commander has written for the teams, without the page's notice.
    pub fn description(&self) -> &str {
        let whole = self.search.details.description.as_str();
        let written = whole.strip_prefix(self.page.notice.as_str());
        written.unwrap_or(whole).trim_start()
    }

    /// Returns whether the search is open and the recipient is one of its teams.
    pub fn is_joined(&self) -> bool {
        self.search.is_open() && self.page.state.has_joined()
    }

    /// Returns whether the recipient is a team of the search, or may be on the way back from it.
    pub fn may_be_out(&self, now: Timestamp) -> bool {
        self.search.may_have_teams_out(now) && self.page.state.has_joined()
    }
}
