use stopa_domain::{
    AssignmentId, Date, Fix, Metres, PageId, PageReport, PageState, Participant, Position,
    SearchId, SectorState, Status, TaskProgress, Timestamp, UserId,
};

use crate::{Search, Sector};

wire! {
    /// Where someone is and how they can be reached. Times are by the server's clock.
    pub struct Presence {
        pub user: UserId,
        pub name: String,
        pub phone: String,
        #[serde(default)]
        pub kind: Participant,
        pub status: Status,
        pub last_fix: Option<Fix>,
        pub last_contact: Option<Timestamp>,
        /// Of the terminal that they hold. Empty with none.
        #[serde(default)]
        pub call_sign: String,
    }

    /// Someone who may be paged.
    pub struct Candidate {
        pub presence: Presence,
        /// The dogs with a valid certificate.
        pub dogs: Vec<String>,
        /// In a straight line to the meeting point. None if the phone has given no position.
        pub distance: Option<Metres>,
        /// Already a team of another open search.
        pub busy: bool,
        /// At the meeting point, if paged now.
        pub arrival: Option<Arrival>,
        /// The last day on which any of the dogs is certified.
        #[cfg_attr(feature = "openapi", schema(value_type = Option<String>, format = Date))]
        pub certified_until: Option<Date>,
        /// A push can wake the phone.
        pub has_push: bool,
    }

    #[derive(Copy)]
    pub struct Arrival {
        pub user: UserId,
        pub at: Timestamp,
        /// If not, the roads are not known, and it is estimated from the straight line.
        pub is_by_road: bool,
    }

    pub struct Paging {
        pub recipients: Vec<UserId>,
    }

    pub struct PagingResult {
        pub paged: Vec<Page>,
        /// Those who may not be paged, or are no longer known.
        pub refused: Vec<UserId>,
    }

    pub struct Page {
        pub id: PageId,
        pub search: SearchId,
        pub user: UserId,
        pub state: PageState,
        /// Paging again before an answer starts a new round, which sounds even if the last was silenced.
        pub round: i64,
        /// When the present wait for an answer began.
        pub sent_at: Timestamp,
        pub first_sent_at: Timestamp,
        /// When `state` was reached.
        pub changed_at: Timestamp,
        pub expires_at: Timestamp,
    }

    /// A page as its recipient gets it.
    pub struct Call {
        pub page: Page,
        pub search: Search,
    }

    /// One team of a search, as the other teams see it.
    pub struct Teammate {
        pub search: SearchId,
        pub presence: Presence,
        pub has_left: bool,
    }

    /// Where a [`Teammate`] is now, in a quarter of the bytes: the team; its fix, as millionths of a degree north and
    /// east and the second in which it was taken; and the second of its last contact.
    #[derive(Copy)]
    pub struct TeamPosition(pub (UserId, Option<[i64; 3]>, Option<i64>));

    pub struct NewAssignment {
        pub user: UserId,
        pub sector: String,
    }

    pub struct Assignment {
        pub id: AssignmentId,
        pub search: SearchId,
        pub user: UserId,
        pub sector: Sector,
        pub assigned_at: Timestamp,
        pub withdrawn: bool,
        #[serde(default)]
        pub progress: TaskProgress,
    }

    /// A team's way, or a new piece of it.
    pub struct Trail {
        pub search: SearchId,
        pub user: UserId,
        pub points: Vec<TrailPoint>,
    }

    #[derive(Copy)]
    pub struct TrailPoint {
        /// The number of the phone's record: it orders the points, and tells a repeat from a new one.
        pub seq: i64,
        pub position: Position,
        pub at: Timestamp,
        /// Taken in action, as opposed to on the way.
        pub searching: bool,
    }
}

/// How long a phone goes on listing a call, and keeps its own trail, after the search has closed.
pub const CALLS_KEPT: std::time::Duration = std::time::Duration::from_hours(7 * 24);

impl Presence {
    /// The name, with the call sign if there is one.
    pub fn label(&self) -> String {
        let is_bare = self.call_sign.is_empty() || self.call_sign == self.name;
        if is_bare {
            self.name.clone()
        } else {
            format!("{} ({})", self.name, self.call_sign)
        }
    }
}

impl TeamPosition {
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

    pub fn user(&self) -> UserId {
        self.0.0
    }

    /// Moves the team's marker.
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
    /// The team has yet to finish it.
    pub fn is_in_hand(&self) -> bool {
        !self.withdrawn
            && self.progress != TaskProgress::Finished
            && self.sector.state != SectorState::Finished
    }
}

impl Page {
    /// The state once the phone has said `report` of `round`. Of an earlier round only coming and leaving count: an
    /// old refusal must not silence a call that the handler has not heard yet.
    pub fn after(&self, round: i64, report: PageReport) -> PageState {
        let next = self.state.after(report);
        if round == self.round || next.has_joined() || self.state.has_joined() {
            next
        } else {
            self.state
        }
    }

    pub fn has_expired(&self, now: Timestamp) -> bool {
        self.state.awaits_answer() && now >= self.expires_at
    }
}

impl Call {
    pub fn awaits_answer(&self, now: Timestamp) -> bool {
        self.search.is_open() && self.page.state.awaits_answer() && !self.page.has_expired(now)
    }

    pub fn is_joined(&self) -> bool {
        self.search.is_open() && self.page.state.has_joined()
    }
}
