use std::time::Duration;

use crate::words::words;
use crate::{Fix, Metres, Timestamp};

/// In action a report is due after a step of this length, so that reports fall 10 to 20 m apart.
const ACTION_STEP: Metres = Metres(10.0);
const ACTION_LONGEST_STEP: Metres = Metres(20.0);
/// A fix this vague comes from a mast or a first guess, and would draw a walk that never happened.
pub const TOO_VAGUE_FOR_A_TRAIL: Metres = Metres(100.0);

const LIVE_FOR: Duration = Duration::from_secs(5 * 60);

words! {
    #[derive(Default)]
    pub enum Status {
        /// Pohotovost: can leave within 60 minutes.
        Standby = "standby",
        /// Služba: has accepted a call.
        OnDuty = "on-duty",
        /// Akce: searching.
        InAction = "in-action",
        /// Nedostupný: the phone collects nothing.
        #[default]
        Unavailable = "unavailable",
    }
}

impl Status {
    /// The longest time between two position reports.
    pub fn interval(self) -> Option<Duration> {
        match self {
            Self::Standby => Some(Duration::from_secs(60 * 60)),
            Self::OnDuty => Some(Duration::from_secs(15 * 60)),
            Self::InAction => Some(Duration::from_secs(2 * 60)),
            Self::Unavailable => None,
        }
    }

    pub fn is_available(self) -> bool {
        self != Self::Unavailable
    }

    /// Whether positions are kept as a trail and shown to the other teams. On standby they are neither.
    pub fn is_deployed(self) -> bool {
        matches!(self, Self::OnDuty | Self::InAction)
    }

    /// Whether `fix` must be reported, given the last one that was.
    pub fn report_is_due(self, last: Option<&Fix>, fix: &Fix) -> bool {
        let Some(interval) = self.interval() else {
            return false;
        };
        let Some(last) = last else { return true };
        // A clock that was set back must not hold reports up until it has caught up.
        if fix.at < last.at || fix.at.since(last.at) >= interval {
            return true;
        }
        let accuracy = fix.accuracy.unwrap_or_default();
        // Steps within the receiver's own error are jitter.
        let step = Metres(accuracy.0.clamp(ACTION_STEP.0, ACTION_LONGEST_STEP.0));
        self == Self::InAction && !fix.is_vague() && last.position.distance_to(fix.position) >= step
    }

    /// Whether a phone in this status has been silent for so long that the commander should know.
    pub fn is_overdue(self, last_heard: Timestamp, now: Timestamp) -> bool {
        let limit = match self {
            Self::InAction => Some(LIVE_FOR),
            other => other.interval().map(|interval| interval * 2),
        };
        limit.is_some_and(|limit| now.since(last_heard) > limit)
    }
}

/// Whether a team in a search counts as within reach.
pub fn is_live(last_heard: Timestamp, now: Timestamp) -> bool {
    now.since(last_heard) <= LIVE_FOR
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Position;

    /// How many reports a day of fixes, one a second, gives. `east` says where the phone is at each second.
    fn reports_in_a_day(status: Status, accuracy: f64, east: impl Fn(i64) -> f64) -> usize {
        let home = Position::new(50.0, 15.0).unwrap();
        let mut reports: Vec<Fix> = Vec::new();
        for second in 0..86_400 {
            let position = home.moved(Metres(east(second)), Metres(0.0));
            let fix = Fix {
                position,
                accuracy: Some(Metres(accuracy)),
                at: Timestamp(second * 1000),
            };
            if status.report_is_due(reports.last(), &fix) {
                reports.push(fix);
            }
        }
        reports.len()
    }

    #[test]
    fn each_status_reports_at_its_own_rate() {
        let walking = |second: i64| second as f64 * 1.05;
        assert_eq!(reports_in_a_day(Status::Standby, 5.0, walking), 24);
        assert_eq!(reports_in_a_day(Status::OnDuty, 5.0, walking), 96);
        assert_eq!(reports_in_a_day(Status::InAction, 5.0, walking), 8640);
        assert_eq!(reports_in_a_day(Status::Unavailable, 5.0, walking), 0);
    }

    #[test]
    fn standing_in_action_gives_only_the_heartbeat() {
        assert_eq!(
            reports_in_a_day(Status::InAction, 15.0, |second| (second % 2 * 12) as f64),
            720
        );
        assert_eq!(
            reports_in_a_day(Status::InAction, 500.0, |second| (second % 2 * 300) as f64),
            720
        );
    }

    #[test]
    fn silence_is_judged_by_the_status() {
        let after = |minutes: i64| Timestamp(minutes * 60_000);
        assert!(Status::InAction.is_overdue(after(0), after(6)));
        assert!(!Status::OnDuty.is_overdue(after(0), after(30)));
        assert!(Status::OnDuty.is_overdue(after(0), after(31)));
        assert!(!Status::Unavailable.is_overdue(after(0), after(9999)));
    }
}
