//! Tasks of every kind, and the debriefs that end them. A task that has been given is an
//! [`Assignment`].

use stopa_domain::{
    AssignmentId, MessageId, Metres, Position, SearchId, TaskProgress, TeamId, Timestamp, UserId,
};

use crate::{Assignment, Sector};

/// The limit for a task's instruction and for a debrief's remarks.
pub const MAX_TASK_TEXT_CHARS: usize = 1000;

wire! {
    /// What a team is to do: search a `sector`, search along a `route`, check a `place`, hold a
    /// `post`, or follow a scent `trail` from its start. `other` is a kind that the reader does not
    /// know.
    #[derive(Copy, Eq, Default)]
    #[serde(rename_all = "kebab-case")]
    pub enum TaskKind {
        #[default]
        Sector,
        Route,
        Place,
        Post,
        Trail,
        #[serde(other)]
        Other,
    }

    /// Where a new task sends its team.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum TaskTarget {
        /// One of the search's sectors. If it is a line task, the task is a route.
        Sector { name: String },
        /// A place to check.
        Place { position: Position },
        /// A post to hold.
        Post { position: Position },
        /// The start of a scent trail to follow.
        Trail { position: Position },
    }

    /// A request to give a task to a team.
    pub struct NewTask {
        pub team: TeamId,
        pub target: TaskTarget,
        /// What the team is told to do there, in up to 1,000 characters.
        #[serde(default)]
        pub instruction: String,
        /// When the team is to be back. It must lie within the next 48 hours.
        pub back_by: Option<Timestamp>,
        /// The mark that the task is to check.
        pub mark: Option<MessageId>,
    }

    /// A commander's change to a task.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum TaskEdit {
        /// Replaces the instruction.
        Instruction {
            text: String,
            /// The instruction that the caller saw. If it has changed since, the request is
            /// refused. Null skips this check.
            was: Option<String>,
        },
        /// Sets the time to be back, or clears it with null.
        BackBy { at: Option<Timestamp> },
        /// Notes the progress that the team has reported by radio.
        Progress { progress: TaskProgress },
    }

    /// A request to hand a task on to another team.
    #[derive(Copy)]
    pub struct TaskHandover {
        /// The team that takes over.
        pub team: TeamId,
    }

    /// How much of a task's ground a team says that it has covered.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum Covered {
        All,
        /// About three quarters.
        Most,
        /// Less than half.
        Part,
        /// The ground within these outlines.
        Drawn {
            /// The corners of each outline. The first is not repeated at the end.
            outlines: Vec<Vec<Position>>,
        },
        /// An answer that the reader does not know. It earns no credit.
        #[serde(other)]
        Unknown,
    }

    /// What a trailing dog has shown. It is evidence of where the person went, and earns no
    /// coverage.
    #[derive(Copy, Default)]
    pub struct ScentTrail {
        /// The direction in which the dog led, in degrees from true north. The default is the way
        /// from the start to `end`.
        pub bearing: Option<f64>,
        /// Where the trail ended or was lost, if that is known.
        pub end: Option<Position>,
    }

    /// A team's answers at the end of a task.
    pub struct NewDebrief {
        pub covered: Covered,
        /// How likely the person would have been noticed on the covered ground, from 0 to 0.95.
        pub pod: f64,
        /// What is left or dangerous, in up to 1,000 characters.
        #[serde(default)]
        pub remarks: String,
        /// For a task of the kind `trail`, what the dog has shown. Null if it took up no trail.
        pub trail: Option<ScentTrail>,
        /// The time of the debrief that a commander is correcting. A commander's request is refused
        /// if the task has any other.
        pub replaces: Option<Timestamp>,
    }

    /// How a task went, by its team's own word.
    pub struct Debrief {
        pub covered: Covered,
        /// How likely the person would have been noticed on the covered ground, from 0 to 0.95. It
        /// is an estimate.
        pub pod: f64,
        /// What is left or dangerous.
        #[serde(default)]
        pub remarks: String,
        /// For a task of the kind `trail`, what the dog has shown. Null if it took up no trail.
        #[serde(default)]
        pub trail: Option<ScentTrail>,
        /// The name of whoever entered it.
        pub by: String,
        pub at: Timestamp,
    }

    /// What an entry of a search's log says of a task. Teams are given by name.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum TaskStep {
        /// A task at this place was given.
        Given { position: Position },
        /// The instruction was set or changed.
        Instruction { old: String, new: String },
        /// The time to be back was set or changed.
        BackBy {
            old: Option<Timestamp>,
            new: Option<Timestamp>,
        },
        /// The task reached this progress.
        Progress { progress: TaskProgress },
        /// The task was handed on to this team.
        HandedOn { to: String },
        TakenBack,
        /// A debrief was entered, in place of `old` if that is not null.
        Debriefed {
            old: Option<Box<Debrief>>,
            new: Box<Debrief>,
        },
        /// A phone's debrief arrived after a newer one, which stands.
        LateDebrief { debrief: Box<Debrief> },
        /// Any step that the reader does not know.
        #[serde(other)]
        Unknown,
    }
}

impl TaskKind {
    /// Returns the kind of a task in this sector: a route for a line task, and else a sector.
    pub fn of(sector: &Sector) -> Self {
        if sector.line_task.is_some() {
            Self::Route
        } else {
            Self::Sector
        }
    }

    /// Whether the task is to search one of the plan's sectors or routes. Only such a task earns
    /// coverage by its debrief.
    pub fn searches_ground(self) -> bool {
        matches!(self, Self::Sector | Self::Route)
    }

    /// Returns the word that stands for the kind, as in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Sector => "sector",
            Self::Route => "route",
            Self::Place => "place",
            Self::Post => "post",
            Self::Trail => "trail",
            Self::Other => "other",
        }
    }
}

impl NewTask {
    /// Makes a request with no instruction, time to be back or mark.
    pub fn new(team: TeamId, target: TaskTarget) -> Self {
        Self {
            team,
            target,
            instruction: String::new(),
            back_by: None,
            mark: None,
        }
    }
}

impl Covered {
    /// Returns the word that stands for the answer, as in JSON.
    pub fn as_str(&self) -> &'static str {
        match self {
            Self::All => "all",
            Self::Most => "most",
            Self::Part => "part",
            Self::Drawn { .. } => "drawn",
            Self::Unknown => "unknown",
        }
    }
}

impl ScentTrail {
    /// How far from its start a trail must end for the two to give a direction.
    const MIN_LENGTH: Metres = Metres(20.0);

    /// Returns the direction in which the dog led from `start`, in degrees from true north.
    pub fn direction_from(&self, start: Position) -> Option<f64> {
        let end = self
            .end
            .filter(|&end| start.distance_to(end) >= Self::MIN_LENGTH);
        self.bearing.or(end.map(|end| start.bearing_to(end)))
    }
}

impl NewDebrief {
    /// Makes a first debrief with no remarks.
    pub fn new(covered: Covered, pod: f64) -> Self {
        Self {
            covered,
            pod,
            remarks: String::new(),
            trail: None,
            replaces: None,
        }
    }

    /// Returns the debrief as entered by `by` at `at`.
    pub fn signed(self, by: String, at: Timestamp) -> Debrief {
        Debrief {
            covered: self.covered,
            pod: self.pod,
            remarks: self.remarks,
            trail: self.trail,
            by,
            at,
        }
    }
}

impl Debrief {
    /// The highest POD that a debrief may claim. A certain one would rule its ground out for good.
    pub const MAX_POD: f64 = 0.95;

    /// The answers that are offered for how likely the person would have been noticed: a word and
    /// its POD.
    pub const POD_CHOICES: [(&'static str, f64); 4] = [
        ("almost-surely", 0.9),
        ("probably", 0.7),
        ("perhaps", 0.5),
        ("hardly", 0.2),
    ];

    /// Returns the share of the ground that was covered. For a drawing, the ground is what lies
    /// within its outlines.
    pub fn share(&self) -> f64 {
        match self.covered {
            Covered::All | Covered::Drawn { .. } => 1.0,
            Covered::Most => 0.75,
            Covered::Part => 0.4,
            Covered::Unknown => 0.0,
        }
    }
}

impl Assignment {
    /// Makes the task of searching a sector or a route, with no instruction and not yet started.
    pub fn new(
        id: AssignmentId,
        search: SearchId,
        user: UserId,
        sector: Sector,
        assigned_at: Timestamp,
    ) -> Self {
        Self {
            id,
            search,
            user,
            kind: TaskKind::of(&sector),
            sector,
            assigned_at,
            withdrawn: false,
            progress: TaskProgress::Assigned,
            place: None,
            instruction: String::new(),
            back_by: None,
            mark: None,
            started_at: None,
            ended_at: None,
            handed_to: None,
            debrief: None,
        }
    }

    /// Returns the team that has the task.
    pub fn team(&self) -> TeamId {
        self.user.into()
    }

    /// Whether the team should have been back from the task by `now`.
    pub fn is_overdue(&self, now: Timestamp) -> bool {
        self.is_in_hand() && self.back_by.is_some_and(|at| at < now)
    }

    /// Whether the team has worked on the task, is through with it, and has not said how it went.
    pub fn awaits_debrief(&self) -> bool {
        let was_worked = !self.withdrawn || self.progress != TaskProgress::Assigned;
        was_worked && !self.is_in_hand() && self.debrief.is_none()
    }
}
