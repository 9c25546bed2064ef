//! Keeping watch over a team: where it is, when it must be heard from, and how long it has worked.

use std::time::Duration;

use stopa_domain::{Fix, Shift, Status, TaskProgress, Timestamp};

use crate::{Assignment, Presence, Team};

/// How soon a task must be taken back, before it is started, to count as given by mistake.
const MISTAKE_WITHIN: Duration = Duration::from_mins(10);
/// The time between the made-up fixes that stand for a task. It is shorter than a rest.
const WORK_STEP: Duration = Duration::from_mins(30);

wire! {
    /// How a team stands, by its devices, its check-ins and its tasks together.
    #[derive(Copy, Default)]
    pub struct Watch {
        /// Its latest position, from a device or from a commander.
        pub fix: Option<Fix>,
        /// When it was last heard from, in any way.
        pub last_contact: Option<Timestamp>,
        /// Whether it has a task in hand, a phone in action or a time to be back.
        pub is_out: bool,
        /// When it must be heard from again. Null unless it is out.
        pub check_in_due: Option<Timestamp>,
        /// The earliest of its own and its tasks' times to be back.
        pub back_by: Option<Timestamp>,
    }
}

impl Watch {
    /// Returns whether the team should have been heard from by now.
    pub fn has_missed_check_in(&self, now: Timestamp) -> bool {
        self.check_in_due.is_some_and(|due| due < now)
    }

    /// Returns whether the team should be back by now.
    pub fn is_late(&self, now: Timestamp) -> bool {
        self.back_by.is_some_and(|due| due < now)
    }

    /// Returns whether the team has missed its check-in or its time to be back.
    pub fn is_overdue(&self, now: Timestamp) -> bool {
        self.has_missed_check_in(now) || self.is_late(now)
    }
}

impl Team {
    /// Works out how the team stands. `sources` are the presences of those of its sources that are
    /// in the search, and `tasks` are its own.
    pub fn watch(&self, sources: &[&Presence], tasks: &[&Assignment]) -> Watch {
        if self.has_left {
            return Watch::default();
        }
        let fixes = sources.iter().filter_map(|source| source.last_fix);
        let contacts = sources.iter().filter_map(|source| source.last_contact);
        let last_contact = contacts.chain(self.last_check_in).max();

        let in_hand = || tasks.iter().filter(|task| task.is_in_hand());
        // A tracker is in action for as long as it is in a search, so its status says nothing.
        let has_phone_in_action = sources
            .iter()
            .any(|source| source.status == Status::InAction && !source.kind.has_no_app());
        // The earliest counts, since giving a silent team more to do is no contact with it.
        let out_since = in_hand()
            .map(|task| task.assigned_at)
            .chain(self.back_by_set_at)
            .chain(has_phone_in_action.then_some(self.joined_at))
            .min();
        let interval = Duration::from_mins(self.profile.check_in_min.into());
        let due_after = |since: Timestamp| since.max(last_contact.unwrap_or(since)) + interval;

        let times_to_be_back = in_hand().filter_map(|task| task.back_by);
        Watch {
            fix: fixes.chain(self.reported).max_by_key(|fix| fix.at),
            last_contact,
            is_out: out_since.is_some(),
            check_in_due: out_since.map(due_after),
            back_by: times_to_be_back.chain(self.back_by).min(),
        }
    }
}

/// Computes the work and rest of a team that has no phone to tell them. It has worked for as long as
/// it has held any of `tasks`.
pub fn shift_by_tasks(tasks: &[&Assignment], now: Timestamp) -> Shift {
    let mut periods: Vec<_> = tasks
        .iter()
        .filter_map(|task| period_of_work(task, now))
        .collect();
    periods.sort();

    let mut trail: Vec<(Timestamp, bool)> = Vec::new();
    for (start, end) in periods {
        // Tasks that overlap are worked on one after the other.
        let mut at = trail.last().map_or(start, |&(last, _)| start.max(last));
        if at > end {
            continue;
        }
        while at < end {
            trail.push((at, true));
            at = at + WORK_STEP;
        }
        trail.extend([(end, true), (end, false)]);
    }

    let is_at_work = tasks.iter().any(|task| task.is_in_hand());
    if is_at_work {
        trail.pop();
    }
    Shift::of(trail.into_iter(), is_at_work, is_at_work, now)
}

/// Returns from when until when a team has worked on a task, if it has and that is known.
fn period_of_work(task: &Assignment, now: Timestamp) -> Option<(Timestamp, Timestamp)> {
    let start = task.started_at.unwrap_or(task.assigned_at).min(now);
    if task.is_in_hand() {
        return Some((start, now));
    }
    let end = task.ended_at?.min(now);
    let was_mistake = task.withdrawn
        && task.progress == TaskProgress::Assigned
        && end.since(start) < MISTAKE_WITHIN;
    (!was_mistake).then_some((start, end))
}
