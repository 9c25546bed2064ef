//! Requests about teams' tasks and their debriefs.

use stopa_domain::{AssignmentId, SearchId};

use crate::{Assignment, NewDebrief, NewTask, TaskEdit, TaskHandover};

requests! {
    /// Gives a task of any kind to a team.
    GiveTask(search: SearchId):
        Post "/searches/{search}/tasks", NewTask => Assignment;

    /// Changes a task's instruction, time to be back or progress.
    EditTask(search: SearchId, assignment: AssignmentId):
        Patch "/searches/{search}/tasks/{assignment}", TaskEdit => Assignment;

    /// Hands a task on to another team, and gets that team's new task.
    HandOnTask(search: SearchId, assignment: AssignmentId):
        Post "/searches/{search}/tasks/{assignment}/handover", TaskHandover => Assignment;

    /// Ends a task with its debrief, or corrects that.
    DebriefTask(search: SearchId, assignment: AssignmentId):
        Put "/searches/{search}/tasks/{assignment}/debrief", NewDebrief => Assignment;
}
