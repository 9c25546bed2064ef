//! Starting and finishing a sector, and straying from it.

use stopa_domain::{AssignmentId, Fix, Metres, Status, TaskProgress};
use stopa_protocol::{Assignment, Record};

use crate::Phone;

/// A team walks along its border, and on both sides of a border path.
const LEEWAY: Metres = Metres(30.0);

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Whereabouts {
    /// Not searching a sector, or still on the way to it.
    #[default]
    Elsewhere,
    Inside,
    Strayed,
}

impl Phone {
    pub(crate) fn advance(&mut self, assignment: AssignmentId, progress: TaskProgress) {
        let tasks = self
            .state
            .user
            .iter_mut()
            .flat_map(|user| &mut user.assignments);
        let Some(task) = tasks
            .into_iter()
            .find(|task| task.id == assignment && task.progress != progress)
        else {
            return;
        };
        let search = task.search;
        task.progress = progress;
        self.whereabouts = Whereabouts::Elsewhere;
        self.record(Record::Task {
            search,
            assignment,
            progress,
        });
    }

    /// The server may not have heard yet what this phone has said.
    pub(crate) fn take_assignment(&mut self, mut task: Assignment) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        for row in self.outbox.of(user.account.id) {
            if let Record::Task {
                assignment,
                progress,
                ..
            } = row.record
                && assignment == task.id
            {
                task.progress = progress;
            }
        }
        user.assignments.retain(|known| known.id != task.id);
        user.assignments.push(task);
        user.assignments.sort_by_key(|task| task.assigned_at);
    }

    pub(crate) fn watch_border(&mut self, fix: &Fix, status: Status) {
        let tasks = self.state.user.iter().flat_map(|user| &user.assignments);
        let started = tasks
            .filter(|task| task.progress == TaskProgress::Started && status == Status::InAction);
        let distance = started
            .map(|task| task.sector.shape.distance_from(fix.position).0)
            .reduce(f64::min);
        self.whereabouts = match (distance, self.whereabouts) {
            (None, _) => Whereabouts::Elsewhere,
            (Some(0.0), _) => Whereabouts::Inside,
            (Some(metres), Whereabouts::Inside)
                if metres > LEEWAY.0 + fix.accuracy.unwrap_or_default().0 =>
            {
                Whereabouts::Strayed
            }
            (_, same) => same,
        };
    }
}
