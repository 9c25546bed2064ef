//! The forms of tasks: giving one, changing it, handing it on, and its debrief.

use stopa_domain::{TaskProgress, UserId};
use stopa_protocol::requests::{DebriefTask, EditTask, GiveTask, HandOnTask};
use stopa_protocol::{Assignment, Covered, Event, NewDebrief, NewTask, TaskEdit, TaskTarget};

use super::{Case, Desk};
use crate::support::walks::Team;

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-tasks").await;
    for name in ["Anna", "Boris", "Cyril"] {
        desk.note(name, Team::join(&desk.unit, &desk.search, name).await.id);
    }
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        giving(),
        instructing(),
        handing_on(),
        debriefing(),
        replacing_a_debrief(),
    ]
}

/// Returns a team's only task.
async fn task_of(desk: &Desk, name: &str) -> Assignment {
    let user: UserId = desk.noted(name);
    let pick = |event| match event {
        Event::Assignment(task) if task.user == user => Some(task),
        _ => None,
    };
    let mut tasks = desk.stored(pick).await;
    assert_eq!(tasks.len(), 1, "{name}");
    tasks.remove(0)
}

async fn second_edits(desk: &Desk, name: &str, edit: TaskEdit) {
    let request = EditTask {
        search: desk.search.id,
        assignment: task_of(desk, name).await.id,
    };
    desk.second.send(request, &edit).await;
}

async fn second_instructs(desk: &Desk, name: &str, text: &str) {
    let text = text.to_owned();
    second_edits(desk, name, TaskEdit::Instruction { text, was: None }).await;
}

fn giving() -> Case {
    Case::new("giving a task")
        .covers::<GiveTask>()
        .in_file("tasks/give.rs")
        .bring_up(async |desk| {
            desk.press("3. ").await;
            desk.press_in(".teams", "Anna").await;
            desk.press("Zadat úkol…").await;
            desk.press_in(".task-panel", "Místo").await;
            desk.fill("task-place", &desk.unit.place.to_string()).await;
            desk.fill("instruction", "Stodola").await;
        })
        .act(async |desk| desk.double_press("Zadat úkol").await)
        .meanwhile(async |desk| {
            let team = desk.noted::<UserId>("Cyril").into();
            let position = desk.unit.east(200.0);
            let new = NewTask::new(team, TaskTarget::Post { position });
            let search = desk.search.id;
            desk.second.send(GiveTask { search }, &new).await;
        })
        .check(async |desk| {
            assert_eq!(task_of(desk, "Anna").await.instruction, "Stodola");
            assert_eq!(task_of(desk, "Anna").await.sector.name, "#2");
            assert_eq!(task_of(desk, "Cyril").await.sector.name, "#1");
        })
}

fn instructing() -> Case {
    Case::new("changing a task's instruction")
        .covers::<EditTask>()
        .bring_up(async |desk| {
            desk.press_in(".teams", "Anna").await;
            desk.press_in(".team-task", "Místo k prověření").await;
        })
        .act(async |desk| {
            desk.replace("instruction", "Stodola a studna\u{e004}")
                .await
        })
        .meanwhile(async |desk| {
            let progress = TaskProgress::Started;
            second_edits(desk, "Anna", TaskEdit::Progress { progress }).await;
        })
        .check(async |desk| {
            let task = task_of(desk, "Anna").await;
            assert_eq!(task.instruction, "Stodola a studna");
            assert_eq!(task.progress, TaskProgress::Started);
        })
}

fn handing_on() -> Case {
    Case::new("handing a task on")
        .covers::<HandOnTask>()
        .bring_up(async |desk| desk.choose("successor", "Boris").await)
        .act(async |desk| desk.double_press("Předat").await)
        .meanwhile(async |desk| second_instructs(desk, "Anna", "Jen studna").await)
        .check(async |desk| {
            assert!(task_of(desk, "Anna").await.withdrawn);
            assert_eq!(task_of(desk, "Boris").await.instruction, "Jen studna");
            desk.shows(".task-panel strong", &["Boris"]).await;
        })
}

fn debriefing() -> Case {
    Case::new("entering a debrief that another commander enters too")
        .covers::<DebriefTask>()
        .bring_up(async |desk| {
            desk.press_in(".task-panel", "Hlášení…").await;
            desk.press("Většina").await;
            desk.press("Možná").await;
            desk.fill("remarks", "Sklep je zamčený").await;
        })
        .act(async |desk| desk.double_press("Uložit hlášení").await)
        .meanwhile(async |desk| {
            let request = DebriefTask {
                search: desk.search.id,
                assignment: task_of(desk, "Boris").await.id,
            };
            let theirs = NewDebrief::new(Covered::All, 0.9);
            desk.second.send(request, &theirs).await;
        })
        .ends_in_conflict("Úkol už má hlášení")
        .check(async |desk| {
            assert_eq!(task_of(desk, "Boris").await.debrief.unwrap().pod, 0.9);
            desk.shows(".task-panel .notice", &["Kolega", "prohledáno vše"])
                .await;
        })
}

fn replacing_a_debrief() -> Case {
    Case::new("replacing the other's debrief, with the answers that were kept")
        .covers::<DebriefTask>()
        .act(async |desk| desk.double_press("Nahradit je mým").await)
        .meanwhile(async |desk| second_instructs(desk, "Cyril", "U mostu").await)
        .check(async |desk| {
            let said = task_of(desk, "Boris").await.debrief.unwrap();
            assert_eq!((said.covered, said.pod), (Covered::Most, 0.5));
            assert_eq!(said.remarks, "Sklep je zamčený");
            assert_eq!(task_of(desk, "Cyril").await.instruction, "U mostu");
        })
}
