//! The rules of work and rest. A team works for 2 to 3 hours, then rests for one, and never stays
//! out over 6.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::Timestamp;
use crate::words::words;

/// The work after which a team with no task is due a rest.
const MIN_WORK: Duration = Duration::from_hours(2);
/// The work after which a team is due a rest even within a task.
const MAX_WORK: Duration = Duration::from_hours(3);
const REST: Duration = Duration::from_hours(1);
/// How long a team may be out. A break of this length also starts a new day, since the method does
/// not say what break does.
const MAX_DEPLOYMENT: Duration = Duration::from_hours(6);

words! {
    /// Whether a team can go on working. `overdue` has been out for too long and is not back, and
    /// `spent` is back and done for the day.
    #[derive(Default)]
    pub enum ShiftState {
        #[default]
        Fit = "fit",
        DueRest = "due-rest",
        Resting = "resting",
        /// The team has been out for too long, and is not back.
        Overdue = "overdue",
        /// The team is back, and done for the day.
        Spent = "spent",
    }
}

/// A team's work and rest today, computed from the time that its phone was in action.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Shift {
    pub state: ShiftState,
    /// The minutes in action since the team's last rest.
    pub worked_min: u64,
    /// The minutes since the team first went into action.
    pub out_min: u64,
    /// When the team's rest will be over. Null unless it is resting.
    pub rested_at: Option<Timestamp>,
}

impl Shift {
    /// Computes a team's shift. `trail` has the time of each fix, and whether it was taken in
    /// action.
    pub fn of(
        trail: impl Iterator<Item = (Timestamp, bool)>,
        is_in_action: bool,
        has_task: bool,
        now: Timestamp,
    ) -> Self {
        let mut worked = Duration::ZERO;
        // The times of the day's first and latest fixes in action.
        let mut day: Option<(Timestamp, Timestamp)> = None;
        let mut was_working = false;
        for (at, is_working) in trail {
            if is_working {
                let (start, last) = day
                    .filter(|&(_, last)| at.since(last) < MAX_DEPLOYMENT)
                    .unwrap_or((at, at));
                if at.since(last) >= REST || start == at {
                    worked = Duration::ZERO;
                } else if was_working {
                    worked += at.since(last);
                }
                day = Some((start, at));
            }
            was_working = is_working;
        }

        // A team that has gone silent in action is still at work.
        let is_at_work = is_in_action && was_working;
        let Some((start, last)) =
            day.filter(|&(_, last)| is_at_work || now.since(last) < MAX_DEPLOYMENT)
        else {
            return Self::default();
        };
        if is_at_work {
            worked += now.since(last);
        } else if now.since(last) >= REST {
            worked = Duration::ZERO;
        }

        let deployed = now.since(start);
        let state = if deployed >= MAX_DEPLOYMENT {
            if is_in_action || has_task {
                ShiftState::Overdue
            } else {
                ShiftState::Spent
            }
        } else {
            state_after_work(worked, is_in_action, has_task)
        };
        Self {
            state,
            worked_min: worked.as_secs() / 60,
            out_min: deployed.as_secs() / 60,
            rested_at: (state == ShiftState::Resting).then(|| last + REST),
        }
    }

    /// Returns how many rests another `hours` of work need, or `None` if the team would then be out
    /// for too long.
    pub fn rests_within(self, hours: f64) -> Option<u32> {
        let in_hours = |span: Duration| span.as_secs_f64() / 3600.0;
        let work_h = self.worked_min as f64 / 60.0 + hours;
        let rests = (work_h / in_hours(MAX_WORK)).ceil().max(1.0) - 1.0;
        let deployed_h = self.out_min as f64 / 60.0 + hours + rests * in_hours(REST);
        (deployed_h <= in_hours(MAX_DEPLOYMENT)).then_some(rests as u32)
    }
}

/// Returns the state of a team that has not been out for too long.
fn state_after_work(worked: Duration, is_in_action: bool, has_task: bool) -> ShiftState {
    let may_finish_task = is_in_action && has_task && worked < MAX_WORK;
    if worked < MIN_WORK || may_finish_task {
        ShiftState::Fit
    } else if is_in_action {
        ShiftState::DueRest
    } else {
        ShiftState::Resting
    }
}

#[cfg(test)]
mod tests {
    use super::ShiftState::*;
    use super::*;

    /// Returns the shift at `minute`. `periods` are the minutes from and until which the team was
    /// in action.
    fn at(minute: i64, periods: &[(i64, i64)], is_in_action: bool, has_task: bool) -> Shift {
        let time = |minute: i64| Timestamp(minute * 60_000);
        let trail = (0..=minute).map(|fix_minute| {
            (
                time(fix_minute),
                periods
                    .iter()
                    .any(|&(from, until)| (from..=until).contains(&fix_minute)),
            )
        });
        Shift::of(trail, is_in_action, has_task, time(minute))
    }

    #[test]
    fn a_rest_is_due_between_tasks_after_two_hours_and_within_one_after_three() {
        let state = |minute, has_task| at(minute, &[(0, 999)], true, has_task).state;
        assert_eq!(
            [119, 120, 179, 180, 360].map(|minute| state(minute, true)),
            [Fit, Fit, Fit, DueRest, Overdue]
        );
        assert_eq!(
            [119, 120].map(|minute| state(minute, false)),
            [Fit, DueRest]
        );
        let back = |minute| at(minute, &[(0, 150)], false, false);
        assert_eq!(
            [209, 210, 360, 510].map(|minute| back(minute).state),
            [Resting, Fit, Spent, Fit]
        );
        assert_eq!(back(160).rested_at, Some(Timestamp(210 * 60_000)));
        assert_eq!(
            at(140, &[(0, 100), (120, 999)], true, false).state,
            DueRest,
            "20 minutes are no rest"
        );
    }

    #[test]
    fn a_team_that_falls_silent_in_action_becomes_overdue() {
        assert_eq!(
            Shift::of(
                [(Timestamp(0), true)].into_iter(),
                true,
                true,
                Timestamp(7 * 3_600_000)
            )
            .state,
            Overdue
        );
    }

    #[test]
    fn a_task_must_fit_the_day_with_its_rests() {
        assert_eq!(
            [3.0, 3.1, 5.0, 5.1].map(|hours| Shift::default().rests_within(hours)),
            [Some(0), Some(1), Some(1), None]
        );
        assert_eq!(
            [2.0, 2.1].map(|hours| at(240, &[(0, 150)], false, false).rests_within(hours)),
            [Some(0), None]
        );
    }
}
