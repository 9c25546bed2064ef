//! Check-ins, times to be back, and the work and rest of a team that has no phone.

use std::time::Duration;

use stopa_domain::{Metres, ShiftState, TeamKind};
use stopa_protocol::requests::*;
use stopa_protocol::*;

use super::{advice_for, give};
use crate::support::unit::Unit;
use crate::support::walks::now;

/// Moves all that has happened to tasks and teams an hour into the past.
pub async fn pass_an_hour(unit: &Unit) {
    let statements = [
        "UPDATE assignments SET assigned_at = assigned_at - 3600000, withdrawn_at = withdrawn_at - 3600000",
        "UPDATE teams SET last_check_in = last_check_in - 3600000, back_by = back_by - 3600000,
            back_by_set_at = back_by_set_at - 3600000, reported_at = reported_at - 3600000",
        "UPDATE presence SET last_contact = last_contact - 3600000, fix_at = fix_at - 3600000
            WHERE user_id IN (SELECT id FROM users WHERE is_stand_in = 1)",
    ];
    for statement in statements {
        unit.execute(statement).await;
    }

    // A task's start and end are in its JSON.
    let database = &mut unit.database().await;
    let query = sqlx::query_as("SELECT id, details FROM assignments");
    let tasks: Vec<(String, String)> = query.fetch_all(&mut *database).await.unwrap();
    for (id, details) in tasks {
        let mut details: serde_json::Value = serde_json::from_str(&details).unwrap();
        for key in ["started_at", "ended_at"] {
            if let Some(at) = details[key].as_i64() {
                details[key] = (at - 3_600_000).into();
            }
        }
        let update = sqlx::query("UPDATE assignments SET details = $1 WHERE id = $2");
        let update = update.bind(details.to_string()).bind(id);
        update.execute(&mut *database).await.unwrap();
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_team_that_is_out_must_check_in_and_any_contact_counts() {
    let unit = Unit::new().await;
    let opened = unit.open_search().await;
    let crew = unit
        .add_team(&opened, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let search = opened.id;
    let team = crew.id;
    let watch = async || advice_for(&unit, &opened, crew.user()).await.watch;
    pass_an_hour(&unit).await;
    assert_eq!(
        watch().await,
        Watch::default(),
        "a team at the base is not watched"
    );

    let task = give(&unit, &opened, crew.user(), 0).await;
    let due = task.assigned_at + Duration::from_mins(30);
    assert_eq!(watch().await.check_in_due, Some(due));
    pass_an_hour(&unit).await;
    give(&unit, &opened, crew.user(), 1).await;
    assert!(watch().await.is_overdue(now()), "more work is no contact");

    let here = unit.east(300.0);
    let check_in = async |position| {
        unit.commander
            .ask(NoteCheckIn { search, team }, &CheckIn { position })
            .await
    };
    let far = check_in(Some(here.moved(Metres(0.0), Metres(150_000.0)))).await;
    assert!(far.unwrap_err().message.contains("from the last sighting"));
    assert!(watch().await.is_overdue(now()));
    check_in(Some(here)).await.unwrap();
    let heard = watch().await;
    assert_eq!(heard.fix.unwrap().position, here);
    let due = heard.last_contact.unwrap() + Duration::from_mins(30);
    assert_eq!(heard.check_in_due, Some(due));
    assert_eq!(unit.trail(search, crew.user()).await, []);

    pass_an_hour(&unit).await;
    assert!(watch().await.is_overdue(now()));
    let status = EnteredStatus {
        id: 7.into(),
        team: Some(crew.user()),
        status: stopa_domain::radio::DISTRESS,
    };
    unit.commander.send(EnterStatus { search }, &status).await;
    assert!(!watch().await.is_overdue(now()));
    let contents = unit.commander.fetch(GetSearchContents { search }).await;
    let place_of_sos = contents.into_iter().find_map(|event| match event {
        Event::Message(message) if message.is_sos() => message.mark?.fix,
        _ => None,
    });
    assert_eq!(place_of_sos.unwrap().position, here);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_teams_time_to_be_back_runs_until_it_is_back_and_moves_that_of_its_task() {
    let unit = Unit::new().await;
    let opened = unit.open_search().await;
    let patrol = unit.add_team(&opened, "Hlídka", TeamKind::Patrol, 2).await;
    let search = opened.id;
    let team = patrol.id;
    let watch = async || advice_for(&unit, &opened, patrol.user()).await.watch;
    let set = async |at| {
        unit.commander
            .ask(SetBackBy { search, team }, &BackBy { at })
            .await
    };
    let in_minutes = |minutes| now() + Duration::from_mins(minutes);

    let target = TaskTarget::Post {
        position: unit.east(200.0),
    };
    let soon = in_minutes(20);
    let post = NewTask {
        back_by: Some(soon),
        ..NewTask::new(team, target)
    };
    let task = unit.commander.send(GiveTask { search }, &post).await;
    assert_eq!(watch().await.back_by, Some(soon));
    for impossible in [now() - Duration::from_mins(1), in_minutes(25 * 60)] {
        let refusal = set(Some(impossible)).await.unwrap_err();
        assert!(refusal.message.contains("within the next 24 hours"));
    }
    let later = in_minutes(50);
    set(Some(later)).await.unwrap();
    assert_eq!(watch().await.back_by, Some(later));

    let assignment = task.id;
    unit.commander
        .send(WithdrawAssignment { search, assignment }, &())
        .await;
    pass_an_hour(&unit).await;
    assert!(watch().await.is_late(now()), "it is not known to be back");
    set(None).await.unwrap();
    let back = watch().await;
    assert!(!back.is_out && !back.is_overdue(now()));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_team_with_no_phone_works_and_rests_by_its_tasks() {
    let unit = Unit::new().await;
    let opened = unit.open_search().await;
    let crew = unit
        .add_team(&opened, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let search = opened.id;
    let shift = async || {
        let shift = advice_for(&unit, &opened, crew.user()).await.shift;
        (shift.state, shift.worked_min / 60, shift.out_min / 60)
    };
    let take_back = async |task: Assignment| {
        let assignment = task.id;
        unit.commander
            .send(WithdrawAssignment { search, assignment }, &())
            .await
    };

    take_back(give(&unit, &opened, crew.user(), 0).await).await;
    pass_an_hour(&unit).await;
    assert_eq!(
        shift().await,
        (ShiftState::Fit, 0, 0),
        "a slip starts no day"
    );

    let first = give(&unit, &opened, crew.user(), 0).await;
    pass_an_hour(&unit).await;
    let second = give(&unit, &opened, crew.user(), 1).await;
    pass_an_hour(&unit).await;
    take_back(first).await;
    assert_eq!(shift().await, (ShiftState::Fit, 2, 2));
    pass_an_hour(&unit).await;
    assert_eq!(shift().await, (ShiftState::DueRest, 3, 3));

    take_back(second).await;
    assert_eq!(shift().await, (ShiftState::Resting, 3, 3));
    assert_eq!(
        advice_for(&unit, &opened, crew.user()).await.suggestions,
        []
    );
    pass_an_hour(&unit).await;
    assert_eq!(shift().await, (ShiftState::Fit, 0, 4));
}
