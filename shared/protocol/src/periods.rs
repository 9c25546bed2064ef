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
    }

    /// A request to suspend a search.
    #[derive(Default)]
    pub struct Suspension {
        /// When work is planned to go on. The teams are told, but nothing resumes by itself.
        #[serde(default)]
        pub resumes_at: Option<Timestamp>,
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

impl Period {
    /// Makes a period that is running.
    pub fn new(commander: String, started_at: Timestamp) -> Self {
        Self {
            commander,
            started_at,
            ended_at: None,
            resumes_at: None,
        }
    }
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
        let work_ended_at = self.periods.last().and_then(|period| period.ended_at);
        work_ended_at.is_some_and(|end| now.since(end) < CARRY_ON_LIMIT)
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
