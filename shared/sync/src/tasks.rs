//! Starting and finishing a sector, and straying from it.

use stopa_domain::{AssignmentId, Fix, Metres, Status, TaskProgress};
use stopa_protocol::{Assignment, Record};

use crate::Phone;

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
        self.sector_position = SectorPosition::Elsewhere;
        self.record(Record::Task {
            search,
            assignment,
            progress,
        });
    }

    /// Stores an assignment from the server, with any progress that the server has not heard of
    /// yet.
    pub(crate) fn store_assignment(&mut self, mut task: Assignment) {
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

    /// Works out from a new fix whether the team has entered its sector, or strayed from it.
    pub(crate) fn update_sector_position(&mut self, fix: &Fix, status: Status) {
        let tasks = self.state.user.iter().flat_map(|user| &user.assignments);
        let started = tasks
            .filter(|task| task.progress == TaskProgress::Started && status == Status::InAction);
        let distance = started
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
