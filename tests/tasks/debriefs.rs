//! Debriefs from commanders and from phones, and what they do to a sector.

use stopa_domain::{Metres, Position, SectorState, TaskProgress, TeamKind, Timestamp};
use stopa_protocol::requests::{DebriefTask, StandDownTeam};
use stopa_protocol::{
    Assignment, Covered, ErrorCode, NewDebrief, Problem, Record, ScentTrail, SectorChange,
    TaskEdit, TaskTarget,
};
use stopa_sync::Command;

use super::{edit, give, report, stored, task_log};
use crate::support::eventually;
use crate::support::unit::Unit;
use crate::support::walks::{Team, now};

async fn debrief(unit: &Unit, task: &Assignment, new: &NewDebrief) -> Result<Assignment, Problem> {
    let request = DebriefTask {
        search: task.search,
        assignment: task.id,
    };
    unit.commander.ask(request, new).await
}

/// Returns the drawing of a square that reaches so far to each side of `centre`.
fn square(centre: Position, metres: f64) -> Covered {
    let corner =
        |(east, north): (f64, f64)| centre.moved(Metres(east * metres), Metres(north * metres));
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(corner);
    Covered::Drawn {
        outlines: vec![corners.to_vec()],
    }
}

/// Waits until the clock is past `at`, so that what happens next is later.
async fn after(at: Timestamp) {
    eventually("a later time", async || (now() > at).then_some(())).await;
}

#[tokio::test]
async fn a_debrief_finishes_a_sector_unless_most_of_it_is_left() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let wood = unit.wood(&search).await;
    let target = TaskTarget::Sector {
        name: wood.name.clone(),
    };
    let task = give(&unit, &search, crew.id, target.clone()).await;

    let line = Covered::Drawn {
        outlines: vec![vec![wood.label_at, unit.place]],
    };
    let impossible = [
        (NewDebrief::new(Covered::All, 1.0), "from 0 to 95"),
        (NewDebrief::new(Covered::All, -0.1), "from 0 to 95"),
        (NewDebrief::new(line, 0.5), "three corners"),
        (
            NewDebrief::new(square(unit.east(9000.0), 50.0), 0.5),
            "covers no part",
        ),
    ];
    for (new, cause) in impossible {
        let problem = debrief(&unit, &task, &new).await.unwrap_err();
        assert!(problem.message.contains(cause), "{cause}: {problem}");
    }
    assert_eq!(stored(&unit, &search, task.id).await, task);

    let mut replaces = None;
    let mut ended_at = None;
    for (covered, state) in [
        (Covered::Part, SectorState::NotStarted),
        (Covered::Most, SectorState::Finished),
        (square(wood.label_at, 50.0), SectorState::NotStarted),
        (square(wood.label_at, 3000.0), SectorState::Finished),
    ] {
        let mut new = NewDebrief::new(covered.clone(), 0.7);
        if replaces.is_some() {
            let unseen = debrief(&unit, &task, &new).await.unwrap_err();
            assert_eq!(unseen.code, ErrorCode::Conflict);
        }
        new.replaces = replaces;
        let done = debrief(&unit, &task, &new).await.unwrap();
        assert_eq!(debrief(&unit, &task, &new).await.unwrap(), done);
        assert_eq!(done.sector.state, state, "{covered:?}");
        assert!(!done.is_in_hand());
        assert_eq!(
            done.ended_at.unwrap(),
            *ended_at.get_or_insert(done.ended_at.unwrap())
        );
        replaces = done.debrief.map(|debrief| debrief.at);
    }
    let log = task_log(&unit, &search).await;
    assert_eq!(log.len(), 4);
    let correction = "part covered, estimated POD 70\u{a0}% → most covered";
    assert!(log[1].contains(correction), "{log:?}");
    let progress = TaskProgress::Started;
    let reopened = edit(&unit, &task, TaskEdit::Progress { progress }).await;
    assert_eq!(reopened.unwrap_err().code, ErrorCode::Conflict);

    // A second sweep of a part takes nothing from the first.
    let second = give(&unit, &search, crew.id, target).await;
    let part = NewDebrief::new(Covered::Part, 0.5);
    let second = debrief(&unit, &second, &part).await.unwrap();
    assert_eq!(second.sector.state, SectorState::Finished);
}

#[tokio::test]
async fn a_task_that_has_ended_otherwise_has_its_time_and_still_takes_a_debrief() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let finished = unit.assign(&search, anna.id).await;
    let state = SectorState::Finished;
    let change = SectorChange::SetState { state };
    unit.edit(&search, &[&finished.sector], change)
        .await
        .unwrap();
    let finished = stored(&unit, &search, finished.id).await;
    assert!(finished.ended_at.is_some() && finished.awaits_debrief());

    let position = unit.place;
    let trail = give(
        &unit,
        &search,
        anna.id.into(),
        TaskTarget::Trail { position },
    )
    .await;
    let route = format!("/searches/{}/assignments/{}", search.id, trail.id);
    assert_eq!(unit.commander.refusal("DELETE", &route, &()).await, None);
    let taken_back = stored(&unit, &search, trail.id).await;
    unit.close(&search).await;

    let shown = |bearing| NewDebrief {
        trail: Some(ScentTrail {
            bearing,
            end: Some(unit.east(400.0)),
        }),
        ..NewDebrief::new(Covered::All, 0.9)
    };
    for (task, new, cause) in [
        (&trail, shown(Some(400.0)), "0 to 360"),
        (
            &trail,
            NewDebrief::new(square(position, 20.0), 0.5),
            "only for a sector",
        ),
        (&finished, shown(None), "following a trail"),
    ] {
        let problem = debrief(&unit, task, &new).await.unwrap_err();
        assert!(problem.message.contains(cause), "{cause}: {problem}");
    }
    let done = debrief(&unit, &trail, &shown(None)).await.unwrap();
    assert_eq!(done.ended_at.unwrap(), taken_back.ended_at.unwrap());
    let said = done.debrief.unwrap();
    assert_eq!(said.pod, 0.0);
    let direction = said.trail.unwrap().direction_from(position).unwrap();
    assert!((direction - 90.0).abs() < 1.0, "{direction}");
}

#[tokio::test]
async fn a_debrief_with_no_signal_outlives_a_restart_and_keeps_its_time() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    let task = unit.assign(&search, anna.id).await;
    anna.sees("its task", |view| view.assignments.len() == 1)
        .await;

    anna.network.cut();
    anna.client.command(Command::Task {
        assignment: task.id,
        progress: TaskProgress::Started,
    });
    let answers = NewDebrief {
        remarks: "The ravine is left".into(),
        ..NewDebrief::new(Covered::Part, 0.5)
    };
    for _ in 0..2 {
        anna.client.command(Command::Debrief {
            assignment: task.id,
            debrief: answers.clone(),
        });
    }
    anna.sees("it over", |view| !view.assignments[0].is_in_hand())
        .await;
    let anna = anna.restarted().await;
    anna.sees("it kept", |view| {
        view.unsent.tasks.contains(&task.id) && view.assignments[0].debrief.is_some()
    })
    .await;
    let signal_at = now();
    anna.network.connect(&unit.server.url);
    anna.client.command(Command::Refresh);
    let view = anna
        .sees("the sector freed", |view| {
            view.backlog == 0 && view.assignments[0].sector.state == SectorState::NotStarted
        })
        .await;
    assert_eq!(view.task_notices, []);
    assert_eq!(view.rejected_records, 0);

    let done = stored(&unit, &search, task.id).await;
    assert!(done.started_at.unwrap() <= done.ended_at.unwrap());
    assert!(done.ended_at.unwrap() <= signal_at);
    let said = done.debrief.unwrap();
    assert_eq!(said, answers.signed("Anna".into(), said.at));
    assert_eq!(task_log(&unit, &search).await.len(), 1);
}

#[tokio::test]
async fn a_phones_late_reports_do_not_undo_a_debrief_by_radio() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let task = unit.assign(&search, anna.id).await;
    let started_at = task.assigned_at.shifted(1);
    let written_at = task.assigned_at.shifted(2);
    after(written_at).await;
    let by_radio = NewDebrief::new(Covered::All, 0.9);
    let by_radio = debrief(&unit, &task, &by_radio).await.unwrap();

    let late = Record::Debrief {
        search: search.id,
        assignment: task.id,
        debrief: NewDebrief {
            remarks: "An open shaft".into(),
            ..NewDebrief::new(Covered::Part, 0.2)
        },
        written_at,
    };
    let started = report(&task, TaskProgress::Started);
    anna.send(vec![(started_at.0, started), (written_at.0, late)])
        .await;
    let expected = Assignment {
        started_at: Some(started_at),
        ..by_radio
    };
    assert_eq!(stored(&unit, &search, task.id).await, expected);
    let log = task_log(&unit, &search).await;
    assert!(log[1].contains("An open shaft"), "{log:?}");
}

#[tokio::test]
async fn a_sector_follows_the_debriefs_of_teams_that_have_gone_home() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let name = unit.wood(&search).await.name;
    let finish_and_leave = async |team: &str| {
        let team = unit.add_team(&search, team, TeamKind::Line, 12).await.id;
        let name = name.clone();
        let task = give(&unit, &search, team, TaskTarget::Sector { name }).await;
        let progress = TaskProgress::Finished;
        let task = edit(&unit, &task, TaskEdit::Progress { progress })
            .await
            .unwrap();
        assert_eq!(task.sector.state, SectorState::Finished);
        let request = StandDownTeam {
            search: search.id,
            team,
        };
        unit.commander.ask(request, &()).await.unwrap();
        after(task.ended_at.unwrap()).await;
        task
    };
    let part = NewDebrief::new(Covered::Part, 0.5);

    let first = finish_and_leave("SDH Lhota").await;
    let first = debrief(&unit, &first, &part).await.unwrap();
    assert_eq!(first.sector.state, SectorState::NotStarted);

    // Another team finishes it, and neither a new remark nor a part swept again undoes that.
    finish_and_leave("SDH Ves").await;
    let remarked = NewDebrief {
        remarks: "The ravine is left".into(),
        replaces: first.debrief.as_ref().map(|debrief| debrief.at),
        ..part.clone()
    };
    let first = debrief(&unit, &first, &remarked).await.unwrap();
    assert_eq!(first.sector.state, SectorState::Finished);
    let third = finish_and_leave("SDH Hora").await;
    let third = debrief(&unit, &third, &part).await.unwrap();
    assert_eq!(third.sector.state, SectorState::Finished);
}

#[tokio::test]
async fn a_task_that_has_ended_with_its_sector_is_taken_up_again() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let task = unit.assign(&search, anna.id).await;
    let progress = TaskProgress::Started;
    let start = async || edit(&unit, &task, TaskEdit::Progress { progress }).await;
    let started = start().await.unwrap();
    let state = SectorState::Finished;
    let change = SectorChange::SetState { state };
    unit.edit(&search, &[&started.sector], change)
        .await
        .unwrap();

    let again = start().await.unwrap();
    assert_eq!(again.sector.state, SectorState::InProgress);
    assert_eq!(
        (again.started_at, again.ended_at),
        (started.started_at, None)
    );
}
