//! The periods in which a search runs, and who commands it.

use std::time::Duration;

use stopa_domain::Timestamp;

use crate::{Find, Search};

/// How soon after the end of work a closing must be taken back for the teams to carry on. Later
/// they may be at home, where their phones must not start to record again.
pub const CARRY_ON_LIMIT: Duration = Duration::from_mins(30);

wire! {
    /// A stretch of work under one commander. It ends with a suspension, a handover or the closing.
    pub struct Period {
        /// The commander's name. Phones get it empty.
        pub commander: String,
        pub started_at: Timestamp,
        /// Null while the period runs.
        pub ended_at: Option<Timestamp>,
        /// When work was planned to go on. Null unless a suspension ended the period and named a
        /// time.
        #[serde(default)]
        pub resumes_at: Option<Timestamp>,
        /// Whether the period began with a closing being taken back.
        #[serde(default)]
        pub is_reopening: bool,
    }

    /// A request to suspend a search.
    #[derive(Default)]
    pub struct Suspension {
        /// When work is planned to go on. The teams are told, but nothing resumes by itself.
        #[serde(default)]
        pub resumes_at: Option<Timestamp>,
    }

    /// A request to resume a suspended search.
    #[derive(Default)]
    pub struct Resumption {
        /// Who takes over for the new period. Null keeps the commander and the contact.
        #[serde(default)]
        pub commander: Option<NewCommander>,
    }

    /// A request to hand the command of a search over.
    pub struct NewCommander {
        /// The name of the new commander, who needs no account.
        pub name: String,
        /// The number that the teams should phone from now on.
        pub phone: String,
        /// The commander whom the sender saw. If it is given and another is in command by now, the
        /// request is refused as a `conflict`.
        #[serde(default)]
        pub replaces: Option<String>,
    }

    /// A request to correct the outcome of a closed search.
    pub struct ClosingCorrection {
        /// The right outcome. Null means that there was no find.
        pub find: Option<Find>,
        /// The outcome that the sender saw. If it is another by now, the request is refused as a
        /// `conflict`.
        pub replaces: Option<Find>,
    }
}

/// The taking back of a closing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reopening {
    pub at: Timestamp,
    /// Whether it came within [`CARRY_ON_LIMIT`] of the end of work.
    pub teams_carry_on: bool,
}

impl Period {
    /// Makes a period that is running.
    pub fn new(commander: String, started_at: Timestamp) -> Self {
        Self {
            commander,
            started_at,
            ended_at: None,
            resumes_at: None,
            is_reopening: false,
        }
    }

    /// Returns whether the period has ended less than [`CARRY_ON_LIMIT`] before `at`.
    fn has_just_ended(&self, at: Timestamp) -> bool {
        self.ended_at
            .is_some_and(|end| at.since(end) < CARRY_ON_LIMIT)
    }
}

/// Returns when work stopped, if `at` lies in a break after one of `periods`. A break that has
/// turned out shorter than [`CARRY_ON_LIMIT`] is none, since nobody has gone home.
pub fn break_start(periods: &[Period], at: Timestamp) -> Option<Timestamp> {
    let latest = periods.iter().rfind(|period| period.started_at <= at)?;
    let next = periods.iter().find(|period| period.started_at > at);
    let is_short = next.is_some_and(|next| latest.has_just_ended(next.started_at));
    latest.ended_at.filter(|&end| end <= at && !is_short)
}

impl Search {
    /// Returns whether the search is open, but its work has been stopped.
    pub fn is_suspended(&self) -> bool {
        self.suspended_at().is_some()
    }

    /// Returns when the search was suspended, if it is so now.
    pub fn suspended_at(&self) -> Option<Timestamp> {
        self.periods.last()?.ended_at.filter(|_| self.is_open())
    }

    /// Returns when a suspended search is planned to go on, if a time has been named.
    pub fn resumes_at(&self) -> Option<Timestamp> {
        self.periods.last()?.resumes_at.filter(|_| self.is_open())
    }

    /// Returns whether the teams would carry on if the closing were taken back at `now`.
    pub fn can_carry_on(&self, now: Timestamp) -> bool {
        self.periods
            .last()
            .is_some_and(|period| period.has_just_ended(now))
    }

    /// Returns when a closing of the search was last taken back, if one ever was.
    pub fn last_reopening(&self) -> Option<Reopening> {
        let pair = self.periods.windows(2).rfind(|pair| pair[1].is_reopening)?;
        let at = pair[1].started_at;
        Some(Reopening {
            at,
            teams_carry_on: pair[0].has_just_ended(at),
        })
    }

    /// Returns whether `at` lies between two periods, or in a suspension after the last.
    pub fn is_paused_at(&self, at: Timestamp) -> bool {
        let latest = self.periods.iter().rfind(|period| period.started_at <= at);
        let has_ended = latest
            .and_then(|period| period.ended_at)
            .is_some_and(|end| end <= at);
        has_ended && self.closed_at.is_none_or(|closing| at < closing)
    }

    /// Starts a period under the present commander, and ends any that is running.
    pub fn start_period(&mut self, at: Timestamp) {
        self.end_period(at);
        self.periods.push(Period::new(self.commander.clone(), at));
    }

    /// Ends the running period, if there is one.
    pub fn end_period(&mut self, at: Timestamp) {
        if let Some(period) = self.periods.last_mut() {
            period.ended_at.get_or_insert(at);
        }
    }
}
