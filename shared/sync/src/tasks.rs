//! Starting, finishing and debriefing a task, and straying from its sector.

use stopa_domain::{
    AssignmentId, Fix, Metres, SearchId, SectorState, Status, TaskProgress, Timestamp,
};
use stopa_protocol::{Assignment, NewDebrief, Record};

use crate::state::User;
use crate::{Phone, TaskChange, View};

/// How far outside its sector a team may be without having strayed. It walks along the border, and
/// on both sides of a border path.
const BORDER_TOLERANCE: Metres = Metres(30.0);

/// Where the team is in relation to the sector that it has started.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum SectorPosition {
    /// The team is not searching a sector, or is still on the way to it.
    #[default]
    Elsewhere,
    Inside,
    /// The team has been inside, has gone well outside, and has not come back.
    Strayed,
}

/// Whether the team has started the task and should go on with it.
fn is_under_way(task: &Assignment) -> bool {
    task.progress == TaskProgress::Started
        && task.is_in_hand()
        && task.sector.state != SectorState::Risky
}

impl View {
    /// Returns the task to show: one under way, else a safe one that waits, else a risky one, else
    /// the last that is over.
    pub fn current_task(&self) -> Option<&Assignment> {
        let in_hand = || self.assignments.iter().filter(|task| task.is_in_hand());
        in_hand()
            .find(|task| is_under_way(task))
            .or_else(|| in_hand().find(|task| task.sector.state != SectorState::Risky))
            .or_else(|| in_hand().next())
            .or(self.assignments.last())
    }

    /// Returns the earliest of the team's own and its tasks' times to be back, by the server's
    /// clock. That is the one which raises the commander's alarm.
    pub fn back_by(&self, search: SearchId) -> Option<Timestamp> {
        let own = self.own_team(search).and_then(|team| team.back_by);
        let tasks = self.assignments.iter();
        let in_hand = tasks.filter(|task| task.search == search && task.is_in_hand());
        in_hand.filter_map(|task| task.back_by).chain(own).min()
    }
}

impl User {
    /// Keeps a task that has been taken back for as long as it awaits its debrief.
    pub fn keep_for_debrief(&mut self, task: &Assignment) {
        self.taken_back.retain(|known| known.id != task.id);
        if task.withdrawn && task.awaits_debrief() {
            self.taken_back.push(task.clone());
        }
    }
}

impl Phone {
    /// Sets the progress of an assignment and, if that is a change, tells the server.
    pub(crate) fn set_task_progress(&mut self, assignment: AssignmentId, progress: TaskProgress) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        let Some(task) = user
            .assignments
            .iter_mut()
            .find(|task| task.id == assignment && task.progress != progress)
        else {
            return;
        };
        let search = task.search;
        task.progress = progress;
        user.settle_task_notices(assignment, progress);
        self.sector_position = SectorPosition::Elsewhere;
        self.record(Record::Task {
            search,
            assignment,
            progress,
        });
    }

    /// Finishes a task with its debrief, unless it has one.
    pub(crate) fn debrief_task(&mut self, assignment: AssignmentId, debrief: NewDebrief) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        let mut tasks = user.assignments.iter_mut().chain(&mut user.taken_back);
        let Some(task) = tasks.find(|task| task.id == assignment && task.debrief.is_none()) else {
            return;
        };
        let search = task.search;
        task.debrief = Some(debrief.clone().signed(user.account.name.clone(), self.now));
        user.taken_back.retain(|known| known.id != assignment);
        self.record(Record::Debrief {
            search,
            assignment,
            debrief,
            written_at: self.now,
        });
        // A server that knows no debriefs must still hear that the task is finished.
        self.set_task_progress(assignment, TaskProgress::Finished);
    }

    /// Stores an assignment from the server, with any progress or debrief that the server has not
    /// heard of yet.
    pub(crate) fn store_assignment(&mut self, mut task: Assignment) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        for row in self.outbox.of(user.account.id) {
            match &row.record {
                Record::Task {
                    assignment,
                    progress,
                    ..
                } if *assignment == task.id && task.debrief.is_none() => task.progress = *progress,
                Record::Debrief {
                    assignment,
                    debrief,
                    written_at,
                    ..
                } if *assignment == task.id => {
                    let author = user.account.name.clone();
                    task.debrief = Some(debrief.clone().signed(author, *written_at));
                    task.progress = TaskProgress::Finished;
                }
                _ => {}
            }
        }
        let old = user.assignments.iter().find(|known| known.id == task.id);
        for change in TaskChange::between(old, &task) {
            user.note_task_change(&task, change);
            // Leaving a sector that has changed under the team is no straying.
            if !matches!(change, TaskChange::Assigned | TaskChange::Instructed) {
                self.sector_position = SectorPosition::Elsewhere;
            }
        }
        user.keep_for_debrief(&task);
        user.assignments.retain(|known| known.id != task.id);
        user.assignments.push(task);
        user.assignments.sort_by_key(|task| task.assigned_at);
    }

    /// Works out from a new fix whether the team has entered its sector, or strayed from it.
    pub(crate) fn update_sector_position(&mut self, fix: &Fix, status: Status) {
        let tasks = self.state.user.iter().flat_map(|user| &user.assignments);
        let started = tasks.filter(|task| is_under_way(task) && status == Status::InAction);
        // A dog on a trail is meant to leave its start.
        let distance = started
            .filter(|task| task.kind.searches_ground())
            .map(|task| task.sector.shape.distance_from(fix.position).0)
            .reduce(f64::min);
        let tolerance = BORDER_TOLERANCE.0 + fix.accuracy.unwrap_or_default().0;
        self.sector_position = match (distance, self.sector_position) {
            (None, _) => SectorPosition::Elsewhere,
            (Some(0.0), _) => SectorPosition::Inside,
            (Some(metres), SectorPosition::Inside) if metres > tolerance => SectorPosition::Strayed,
            (_, unchanged) => unchanged,
        };
    }
}
