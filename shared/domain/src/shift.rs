//! Work and rest. A team works for 2 to 3 hours, then rests for one, and never stays out over 6.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::Timestamp;
use crate::words::words;

const SHORTEST_WORK: Duration = Duration::from_hours(2);
const LONGEST_WORK: Duration = Duration::from_hours(3);
const REST: Duration = Duration::from_hours(1);
/// The method does not say what break starts a new day, so this serves for that too.
const LONGEST_OUT: Duration = Duration::from_hours(6);

words! {
    #[derive(Default)]
    pub enum ShiftState {
        #[default]
        Fit = "fit",
        DueRest = "due-rest",
        Resting = "resting",
        /// Out for too long, and not back.
        Overdue = "overdue",
        /// Back, and done for the day.
        Spent = "spent",
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Shift {
    pub state: ShiftState,
    /// In action, since the last rest.
    pub worked_min: u64,
    /// Since it first went into action.
    pub out_min: u64,
    /// The end of the rest that it is taking.
    pub rested_at: Option<Timestamp>,
}

impl Shift {
    /// `trail` has the time of each fix, and whether it was taken in action.
    pub fn of(
        trail: impl Iterator<Item = (Timestamp, bool)>,
        is_in_action: bool,
        has_task: bool,
        now: Timestamp,
    ) -> Self {
        let mut worked = Duration::ZERO;
        let mut spell = None::<(Timestamp, Timestamp)>;
        let mut was_working = false;
        for (at, is_working) in trail {
            if is_working {
                let (start, last) = spell
                    .filter(|&(_, last)| at.since(last) < LONGEST_OUT)
                    .unwrap_or((at, at));
                if at.since(last) >= REST || start == at {
                    worked = Duration::ZERO;
                } else if was_working {
                    worked += at.since(last);
                }
                spell = Some((start, at));
            }
            was_working = is_working;
        }
        // A team that has gone silent in action is still at work.
        let is_at_work = is_in_action && was_working;
        let Some((start, last)) =
            spell.filter(|&(_, last)| is_at_work || now.since(last) < LONGEST_OUT)
        else {
            return Self::default();
        };
        if is_at_work {
            worked += now.since(last);
        } else if now.since(last) >= REST {
            worked = Duration::ZERO;
        }
        let state = match now.since(start) >= LONGEST_OUT {
            true if is_in_action || has_task => ShiftState::Overdue,
            true => ShiftState::Spent,
            false if worked < SHORTEST_WORK => ShiftState::Fit,
            false if !is_in_action => ShiftState::Resting,
            false if has_task && worked < LONGEST_WORK => ShiftState::Fit,
            false => ShiftState::DueRest,
        };
        let worked_min = worked.as_secs() / 60;
        let out_min = now.since(start).as_secs() / 60;
        Self {
            state,
            worked_min,
            out_min,
            rested_at: (state == ShiftState::Resting).then(|| last + REST),
        }
    }

    /// The rests that so many more hours of work need. None if the team would then be out for too long.
    pub fn rests_within(self, hours: f64) -> Option<u32> {
        let in_hours = |span: Duration| span.as_secs_f64() / 3600.0;
        let rests = ((self.worked_min as f64 / 60.0 + hours) / in_hours(LONGEST_WORK))
            .ceil()
            .max(1.0)
            - 1.0;
        (self.out_min as f64 / 60.0 + hours + rests * in_hours(REST) <= in_hours(LONGEST_OUT))
            .then_some(rests as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::ShiftState::*;
    use super::*;

    /// `spells` are the minutes from and until which the team was in action.
    fn at(minute: i64, spells: &[(i64, i64)], is_in_action: bool, has_task: bool) -> Shift {
        let time = |minute: i64| Timestamp(minute * 60_000);
        let trail = (0..=minute).map(|m| {
            (
                time(m),
                spells
                    .iter()
                    .any(|&(from, until)| (from..=until).contains(&m)),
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
