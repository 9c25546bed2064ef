//! A handler's status, and how often a phone reports its position in each.

use std::time::Duration;

use crate::words::words;
use crate::{Fix, Metres, Timestamp};

/// The move after which a report is due in action, if the fix is accurate.
const MIN_ACTION_STEP: Metres = Metres(10.0);
/// The move after which a report is due in action, however much the fix may be off within
/// [`TRAIL_ACCURACY_LIMIT`].
const MAX_ACTION_STEP: Metres = Metres(20.0);
/// The accuracy from which a fix is too vague for a trail. Such a fix comes from a mast or a first
/// guess, and would draw a walk that never happened.
pub const TRAIL_ACCURACY_LIMIT: Metres = Metres(100.0);

/// How long a team in a search may be silent and still count as within reach.
const LIVE_TIMEOUT: Duration = Duration::from_secs(5 * 60);

words! {
    /// A handler's availability: on `standby` to leave within 60 minutes, `on-duty` after accepting
    /// a call, `in-action` while searching, or `unavailable`, when the phone collects no positions.
    #[derive(Default)]
    pub enum Status {
        /// The handler can leave within 60 minutes (in Czech, pohotovost).
        Standby = "standby",
        /// The handler has accepted a call (služba).
        OnDuty = "on-duty",
        /// The handler is searching (akce).
        InAction = "in-action",
        /// The handler cannot be paged, and the phone collects nothing (nedostupný).
        #[default]
        Unavailable = "unavailable",
    }
}

impl Status {
    /// Returns the longest time between two position reports, or `None` if there are no reports.
    pub fn interval(self) -> Option<Duration> {
        match self {
            Self::Standby => Some(Duration::from_secs(60 * 60)),
            Self::OnDuty => Some(Duration::from_secs(15 * 60)),
            Self::InAction => Some(Duration::from_secs(2 * 60)),
            Self::Unavailable => None,
        }
    }

    /// Returns whether someone in this status can be paged.
    pub fn is_available(self) -> bool {
        self != Self::Unavailable
    }

    /// Returns whether positions are kept as a trail and shown to the other teams. On standby they
    /// are neither.
    pub fn is_deployed(self) -> bool {
        matches!(self, Self::OnDuty | Self::InAction)
    }

    /// Returns whether `fix` must be reported, given the last one that was.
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
        let step = Metres(accuracy.0.clamp(MIN_ACTION_STEP.0, MAX_ACTION_STEP.0));
        self == Self::InAction && !fix.is_vague() && last.position.distance_to(fix.position) >= step
    }

    /// Returns whether a phone in this status has been silent for so long that the commander should
    /// know.
    pub fn is_overdue(self, last_heard: Timestamp, now: Timestamp) -> bool {
        let limit = match self {
            Self::InAction => Some(LIVE_TIMEOUT),
            other => other.interval().map(|interval| interval * 2),
        };
        limit.is_some_and(|limit| now.since(last_heard) > limit)
    }
}

/// Returns whether a team in a search counts as within reach.
pub fn is_live(last_heard: Timestamp, now: Timestamp) -> bool {
    now.since(last_heard) <= LIVE_TIMEOUT
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Position;

    /// Returns how many reports a day of fixes, one a second, gives. `east` says where the phone is
    /// at each second.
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
