//! Tasks of every kind: giving them, handing them on, and their debriefs.

mod debriefs;
mod screens;

use std::time::Duration;

use serde_json::json;
use stopa_domain::{AssignmentId, SectorState, Status, TaskProgress, TeamId, TeamKind};
use stopa_protocol::requests::{AddTeamSource, EditTask, GiveTask, HandOnTask, SetBackBy};
use stopa_protocol::{
    Assignment, BackBy, ErrorCode, Event, Happening, LogEntry, NewTask, Problem, Record, Search,
    TaskEdit, TaskHandover, TaskKind, TaskTarget,
};
use stopa_sync::{Command, TaskChange};
use stopa_texts::Language;

use crate::support::unit::Unit;
use crate::support::walks::{Team, now};

/// Returns all of the search's tasks, the oldest first.
async fn tasks_of(unit: &Unit, search: &Search) -> Vec<Assignment> {
    let route = format!("/searches/{}/contents", search.id);
    let events: Vec<Event> = unit.commander.get(&route).await;
    let pick = |event| match event {
        Event::Assignment(task) => Some(task),
        _ => None,
    };
    let mut tasks: Vec<_> = events.into_iter().filter_map(pick).collect();
    tasks.sort_by_key(|task| task.assigned_at);
    tasks
}

async fn stored(unit: &Unit, search: &Search, id: AssignmentId) -> Assignment {
    let tasks = tasks_of(unit, search).await;
    tasks.into_iter().find(|task| task.id == id).unwrap()
}

/// Returns the log's entries of tasks, in English.
async fn task_log(unit: &Unit, search: &Search) -> Vec<String> {
    let route = format!("/searches/{}/log", search.id);
    let log: Vec<LogEntry> = unit.commander.get(&route).await;
    log.iter()
        .filter(|entry| matches!(entry.what, Happening::Task { .. }))
        .map(|entry| Language::English.happening(&entry.what))
        .collect()
}

async fn try_to_give(unit: &Unit, search: &Search, new: &NewTask) -> Result<Assignment, Problem> {
    let search = search.id;
    unit.commander.ask(GiveTask { search }, new).await
}

async fn give(unit: &Unit, search: &Search, team: TeamId, target: TaskTarget) -> Assignment {
    let new = NewTask::new(team, target);
    try_to_give(unit, search, &new).await.unwrap()
}

async fn edit(unit: &Unit, task: &Assignment, edit: TaskEdit) -> Result<Assignment, Problem> {
    let request = EditTask {
        search: task.search,
        assignment: task.id,
    };
    unit.commander.ask(request, &edit).await
}

async fn hand_on(unit: &Unit, task: &Assignment, team: TeamId) -> Result<Assignment, Problem> {
    let request = HandOnTask {
        search: task.search,
        assignment: task.id,
    };
    unit.commander.ask(request, &TaskHandover { team }).await
}

/// Returns the record of a phone's progress in a task.
fn report(task: &Assignment, progress: TaskProgress) -> Record {
    Record::Task {
        search: task.search,
        assignment: task.id,
        progress,
    }
}

#[tokio::test]
async fn a_place_a_post_and_a_trail_reach_the_phone_and_add_no_sector() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    let sectors = unit.plan(&search).await.sectors;

    let position = unit.east(300.0);
    let new = NewTask {
        instruction: " Look into the shed\u{7} ".into(),
        back_by: Some(now() + Duration::from_hours(1)),
        ..NewTask::new(anna.id.into(), TaskTarget::Place { position })
    };
    let place = try_to_give(&unit, &search, &new).await.unwrap();
    assert_eq!(place.instruction, "Look into the shed");
    assert_eq!(try_to_give(&unit, &search, &new).await.unwrap(), place);
    give(&unit, &search, new.team, TaskTarget::Post { position }).await;
    let trail = give(&unit, &search, new.team, TaskTarget::Trail { position }).await;

    let view = anna.sees("three", |view| view.assignments.len() == 3).await;
    assert_eq!(view.assignments, tasks_of(&unit, &search).await);
    let named = |task: &Assignment| Language::English.task_title(task);
    let titles: Vec<_> = view.assignments.iter().map(named).collect();
    assert_eq!(titles, ["Place to check #1", "Post #2", "Scent trail #3"]);
    // An app that knows only sectors is led to the place by the stand-in.
    assert_eq!(place.sector.shape.distance_from(position).0, 0.0);
    assert!(place.sector.shape.distance_from(unit.east(400.0)).0 > 40.0);

    // A dog that follows its trail has not strayed.
    anna.set_status(Status::InAction);
    anna.client.command(Command::Task {
        assignment: trail.id,
        progress: TaskProgress::Started,
    });
    anna.moves_to(position).await;
    anna.moves_to(unit.east(600.0)).await;
    assert!(!anna.sees("any view", |_| true).await.has_strayed);
    anna.client.command(Command::Task {
        assignment: trail.id,
        progress: TaskProgress::Finished,
    });
    let is_finished = |task: &Assignment| task.sector.state == SectorState::Finished;
    anna.sees("the end", |view| is_finished(&view.assignments[2]))
        .await;
    assert_eq!(unit.plan(&search).await.sectors, sectors);
    assert_eq!(unit.replan(&search, unit.plan_input()).await, None);
    assert_eq!(tasks_of(&unit, &search).await.len(), 3);

    let instruction = |text: &str| TaskEdit::Instruction {
        text: text.into(),
        was: Some("Look into the shed".into()),
    };
    edit(&unit, &place, instruction("And the well"))
        .await
        .unwrap();
    anna.sees("the change", |view| {
        let mut notices = view.task_notices.iter();
        notices.any(|notice| notice.change == TaskChange::Instructed)
            && view.assignments[0].instruction == "And the well"
    })
    .await;
    let stale = edit(&unit, &place, instruction("Go home"))
        .await
        .unwrap_err();
    assert_eq!(stale.code, ErrorCode::Conflict);
    assert!(stale.message.contains("And the well"), "{stale}");
    let entry = "Place to check #1, Anna: instruction: “Look into the shed” → “And the well”";
    assert_eq!(task_log(&unit, &search).await.last().unwrap(), entry);
}

#[tokio::test]
async fn an_impossible_task_is_refused_with_its_cause_and_leaves_nothing() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let team = Team::join(&unit, &search, "Anna").await.id.into();
    let position = unit.place;
    let good = NewTask::new(team, TaskTarget::Post { position });
    let far = unit.east(150_000.0);
    let hour = Duration::from_hours(1);
    let changes = [
        (json!({ "back_by": now() - hour }), "already passed"),
        (json!({ "back_by": now() + hour * 49 }), "check the date"),
        (json!({ "instruction": "x".repeat(1001) }), "1000"),
        (
            json!({ "target": { "type": "place", "position": far } }),
            "check the coordinates",
        ),
        (
            json!({ "target": { "type": "sector", "name": "#1" } }),
            "sector",
        ),
        (json!({ "mark": uuid::Uuid::new_v4().to_string() }), "mark"),
        (
            json!({ "team": uuid::Uuid::new_v4().to_string() }),
            "not in the search",
        ),
    ];
    for (change, cause) in changes {
        let mut new = json!(good);
        for (field, value) in change.as_object().unwrap() {
            new[field] = value.clone();
        }
        let new = serde_json::from_value(new).unwrap();
        let problem = try_to_give(&unit, &search, &new).await.unwrap_err();
        assert!(problem.message.contains(cause), "{cause}: {problem}");
    }
    assert_eq!(tasks_of(&unit, &search).await, []);
    assert_eq!(task_log(&unit, &search).await, [""; 0]);
    let task = try_to_give(&unit, &search, &good).await.unwrap();
    assert_eq!((task.kind, &*task.sector.name), (TaskKind::Post, "#1"));
}

#[tokio::test]
async fn a_task_is_handed_on_with_its_terms_and_its_sector_stays_in_progress() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let name = unit.wood(&search).await.name;
    let new = NewTask {
        instruction: "From the road".into(),
        back_by: Some(now() + Duration::from_hours(2)),
        ..NewTask::new(anna.id.into(), TaskTarget::Sector { name })
    };
    let first = try_to_give(&unit, &search, &new).await.unwrap();
    anna.sees("its task", |view| view.assignments.len() == 1)
        .await;
    let progress = TaskProgress::Started;
    edit(&unit, &first, TaskEdit::Progress { progress })
        .await
        .unwrap();
    let to_itself = hand_on(&unit, &first, new.team).await.unwrap_err();
    assert_eq!(to_itself.code, ErrorCode::BadRequest);

    let second = hand_on(&unit, &first, crew.id).await.unwrap();
    assert_eq!(
        (second.team(), second.progress),
        (crew.id, TaskProgress::Assigned)
    );
    assert_eq!(
        (&second.instruction, second.back_by),
        (&new.instruction, new.back_by)
    );
    let sector = stored(&unit, &search, second.id).await.sector;
    assert_eq!(sector.state, SectorState::InProgress);
    assert_eq!(sector.unit, Some(stopa_domain::Unit::Line));
    let first = stored(&unit, &search, first.id).await;
    assert_eq!(first.handed_to, Some(crew.user()));
    assert!(first.awaits_debrief());
    assert!(first.started_at.unwrap() <= first.ended_at.unwrap());
    anna.sees("no task", |view| view.assignments.is_empty())
        .await;

    let again = hand_on(&unit, &first, crew.id).await.unwrap_err();
    assert_eq!(again.code, ErrorCode::Conflict);
    assert_eq!(tasks_of(&unit, &search).await.len(), 2);
}

#[tokio::test]
async fn a_phone_that_joins_a_crew_later_gets_its_task_and_reports_on_it() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let name = unit.wood(&search).await.name;
    let task = give(&unit, &search, crew.id, TaskTarget::Sector { name }).await;
    let stranger = Team::join(&unit, &search, "Boris").await;
    let foreign = crate::support::records::numbered([json!(report(&task, TaskProgress::Finished))]);
    let refusal = crate::support::records::Verdict::Rejected(ErrorCode::NotFound);
    assert_eq!(stranger.api.deliver(&foreign).await, [refusal]);

    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    let request = AddTeamSource {
        search: search.id,
        team: crew.id,
        source: anna.id,
    };
    unit.commander.ask(request, &()).await.unwrap();
    anna.sees("the crew's task", |view| view.assignments.len() == 1)
        .await;
    anna.client.command(Command::Task {
        assignment: task.id,
        progress: TaskProgress::Started,
    });
    anna.sees("its start", |view| view.assignments[0].started_at.is_some())
        .await;
    let position = unit.place;
    give(&unit, &search, crew.id, TaskTarget::Post { position }).await;
    anna.sees("the next task", |view| view.assignments.len() == 2)
        .await;
}

#[tokio::test]
async fn a_task_with_no_time_gets_the_teams_own_or_else_three_hours() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let team = unit
        .add_team(&search, "Patrol", TeamKind::Patrol, 2)
        .await
        .id;
    let position = unit.place;
    let first = give(&unit, &search, team, TaskTarget::Post { position }).await;
    let time_out = first.back_by.unwrap().since(first.assigned_at);
    assert_eq!(time_out.as_secs() / 60, 180);

    let at = Some(now() + Duration::from_hours(5));
    let request = SetBackBy {
        search: search.id,
        team,
    };
    unit.commander.ask(request, &BackBy { at }).await.unwrap();
    let second = give(&unit, &search, team, TaskTarget::Place { position }).await;
    assert_eq!(second.back_by, at);
}
