//! Suspending a search for the night, resuming it, and handing it over.

use std::time::Duration;

use serde_json::{Value, json};
use stopa_domain::{
    MarkKind, PageState, Participant, Status, TaskProgress, TeamKind, TrackPoint, UserId,
};
use stopa_protocol::requests::{
    GiveTask, HandOverSearch, ListKeptSearches, ResumeSearch, SuspendSearch,
};
use stopa_protocol::*;

use super::{contents, log_texts, stored};
use crate::support::records::mark;
use crate::support::unit::Unit;
use crate::support::walks::{Team, now};

async fn status_of(unit: &Unit, search: &Search, user: UserId) -> Status {
    let status = |event| match event {
        Event::Presence(presence) if presence.user == user => Some(presence.status),
        _ => None,
    };
    contents(unit, search, status).await[0]
}

async fn tasks_of(unit: &Unit, search: &Search, user: UserId) -> Vec<Assignment> {
    let task = |event| match event {
        Event::Assignment(task) if task.user == user => Some(task),
        _ => None,
    };
    contents(unit, search, task).await
}

async fn suspend(unit: &Unit, search: &Search, suspension: &Suspension) -> Search {
    unit.commander
        .send(SuspendSearch { search: search.id }, suspension)
        .await
}

fn new_commander(name: &str, replaces: &str) -> NewCommander {
    NewCommander {
        name: name.into(),
        phone: "974 111 222".into(),
        replaces: Some(replaces.into()),
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_suspension_brings_the_teams_in_and_the_morning_has_another_commander() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 0.0).await;
    unit.call_in(&search, &anna).await;
    unit.assign(&search, anna.id).await;
    anna.set_status(Status::InAction);
    anna.moves_to(unit.east(50.0)).await;
    anna.has_sent_all().await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    unit.assign(&search, crew.user()).await;
    let done = Team::join(&unit, &search, "Boris").await;
    let finished = Record::Task {
        search: search.id,
        assignment: unit.assign(&search, done.id).await.id,
        progress: TaskProgress::Finished,
    };
    done.send(vec![(3, finished)]).await;
    unit.add_team(&search, "Záloha", TeamKind::Line, 6).await;
    let asleep = unit.handler("Cyril", 0.0).await;
    unit.page(&search, &[asleep.id]).await;
    asleep.sees("the alarm", |view| view.alarm.is_some()).await;

    let morning = now() + Duration::from_hours(4);
    let suspension = Suspension {
        resumes_at: Some(morning),
    };
    let suspended = suspend(&unit, &search, &suspension).await;
    assert!(suspended.is_suspended() && suspended.resumes_at() == Some(morning));
    assert_eq!(
        suspend(&unit, &search, &suspension).await.periods,
        suspended.periods
    );
    asleep.sees("silence", |view| view.alarm.is_none()).await;
    let view = anna
        .sees("the suspension", |view| {
            view.status == Status::Standby
                && view.assignments.is_empty()
                && !view.messages.is_empty()
        })
        .await;
    assert_eq!(
        view.joined_call().unwrap().search.resumes_at(),
        Some(morning)
    );
    let walked = unit.trail(search.id, anna.id).await;
    anna.moves_to(unit.east(5000.0)).await;
    anna.has_sent_all().await;
    assert_eq!(
        unit.trail(search.id, anna.id).await,
        walked,
        "the way home is not recorded"
    );

    assert!(
        !tasks_of(&unit, &search, crew.user())
            .await
            .iter()
            .any(Assignment::is_in_hand)
    );
    assert!(
        !tasks_of(&unit, &search, done.id).await[0].withdrawn,
        "finished work stays"
    );
    let mut watched = unit.teams(&search).await;
    watched.retain(|team| team.back_by.is_some());
    let watched: Vec<_> = watched.iter().map(|team| team.user()).collect();
    assert_eq!(
        watched,
        [anna.id, crew.user(), done.id],
        "those who were out have a time to be back"
    );

    let commander = Some(new_commander("Jana Ranní", "Velitel"));
    let resumption = Resumption { commander };
    for _ in 0..2 {
        unit.commander
            .send(ResumeSearch { search: search.id }, &resumption)
            .await;
    }
    let periods = stored(&unit, &search).await.periods;
    let names: Vec<_> = periods.iter().map(|period| &period.commander).collect();
    assert_eq!(names, ["Velitel", "Jana Ranní"]);
    assert!(periods[0].ended_at.unwrap() < periods[1].started_at && periods[1].ended_at.is_none());
    let view = anna
        .sees("the new period", |view| {
            view.joined_call()
                .is_some_and(|call| !call.search.is_suspended())
        })
        .await;
    let details = &view.joined_call().unwrap().search.details;
    assert_eq!(
        (&*details.contact_name, &*details.contact_phone),
        ("Jana Ranní", "974 111 222")
    );
    assert_eq!(
        view.status,
        Status::Standby,
        "a phone at home does not start by itself"
    );

    let mut log = log_texts(&unit, &search).await;
    log.retain(|line| {
        ["Search s", "Search r", "Command", "Message"]
            .iter()
            .any(|start| line.starts_with(start))
    });
    let expected = [
        format!("Search suspended until {}", morning.0),
        "Command handed over: Velitel → Jana Ranní · 974 111 222".into(),
        "Search resumed: period 2, in command: Jana Ranní".into(),
    ];
    assert_eq!(log, expected);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_released_phone_is_told_in_words_and_whoever_waits_for_help_stays_tracked() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    // More than one transaction deals with.
    let guests = unit.guests(search.id, 20).await;
    let hurt = Team::join(&unit, &search, "Anna").await;
    hurt.api
        .send_all([mark(search.id, MarkKind::Sos.as_str(), "I fell")])
        .await;
    let mut phone = guests[0].frames(FIRST_VERSION, None).await;
    phone.catch_up().await;

    suspend(&unit, &search, &Suspension::default()).await;
    let says = |event: &Value, words| {
        event["text"]
            .as_str()
            .is_some_and(|text| text.contains(words))
    };
    phone
        .until(|event| event["type"] == "own-status" && event["status"] == "unavailable")
        .await;
    let guest_status = |event| match event {
        Event::Presence(presence) if presence.kind == Participant::Guest => Some(presence.status),
        _ => None,
    };
    assert_eq!(
        contents(&unit, &search, guest_status).await,
        [Status::Unavailable; 20]
    );
    assert_eq!(status_of(&unit, &search, hurt.id).await, Status::InAction);

    let new = new_commander("Jana Ranní", "Velitel");
    let handed = unit
        .commander
        .send(HandOverSearch { search: search.id }, &new)
        .await;
    assert!(handed.is_suspended() && handed.periods.len() == 1);
    phone
        .until(|event| says(event, "velí Jana Ranní, telefon 974 111 222"))
        .await;
    assert!(phone.has_heard("Pátrání je přerušeno. Vraťte se"));
    assert!(!phone.has_heard(r#""commander":"Velitel""#));
}

#[tokio::test]
async fn a_tracker_records_in_each_period_and_not_between_them() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let walker = json!({ "name": "Hasič", "kind": "walker" });
    let key: TrackerKey = unit.commander.post("/trackers", &walker).await;
    let route = format!("/searches/{}/trackers/{}", search.id, key.id);
    let page: Page = unit.commander.call("PUT", &route, &()).await.unwrap();
    assert_eq!(page.state, PageState::Arrived);
    let report = async |metres| {
        let place = unit.east(metres);
        let query = format!("id={}&lat={}&lon={}", key.secret, place.lat(), place.lon());
        let url = format!("{}{API}/osmand?{query}", unit.server.url);
        let answer = unit.commander.http.post(url).send().await.unwrap();
        assert!(answer.status().is_success());
    };

    report(100.0).await;
    suspend(&unit, &search, &Suspension::default()).await;
    assert_eq!(status_of(&unit, &search, key.id).await, Status::Standby);
    report(9000.0).await;
    unit.commander
        .send(ResumeSearch { search: search.id }, &Resumption::default())
        .await;
    assert_eq!(status_of(&unit, &search, key.id).await, Status::InAction);
    report(200.0).await;
    let walked = unit.walked(search.id, key.id).await;
    let distances: Vec<_> = walked
        .iter()
        .map(|&at| unit.place.distance_to(at).0.round())
        .collect();
    assert_eq!(distances, [100.0, 200.0]);
}

#[tokio::test]
async fn a_handover_starts_a_period_and_wrong_or_outdated_requests_change_nothing() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let route = |rest| format!("/searches/{}/{rest}", search.id);
    let new = new_commander("Jana Ranní", "Velitel");
    let handed = unit
        .commander
        .send(HandOverSearch { search: search.id }, &new)
        .await;
    assert_eq!(
        handed.periods[0].ended_at,
        Some(handed.periods[1].started_at)
    );
    assert!(!handed.is_suspended());

    let far_ahead = now() + Duration::from_hours(365 * 24);
    let refused = [
        (
            "POST",
            "suspend",
            json!({ "resumes_at": now().shifted(-1) }),
            "already passed",
        ),
        (
            "POST",
            "suspend",
            json!({ "resumes_at": far_ahead }),
            "60 days",
        ),
        (
            "PUT",
            "commander",
            json!({ "name": " ", "phone": "158" }),
            "name is missing",
        ),
        (
            "PUT",
            "commander",
            json!({ "name": "Petr", "phone": "?" }),
            "phone number",
        ),
        (
            "PUT",
            "commander",
            json!(new_commander("Petr", "Velitel")),
            "Jana Ranní is in command",
        ),
    ];
    for (method, rest, body, cause) in refused {
        let problem = unit
            .commander
            .call::<Search>(method, &route(rest), &body)
            .await
            .unwrap_err();
        assert!(problem.message.contains(cause), "{problem:?}");
    }
    assert_eq!(stored(&unit, &search).await, handed);

    unit.close(&search).await;
    let refusal = unit
        .commander
        .refusal("POST", &route("resume"), &json!({}))
        .await;
    assert_eq!(refusal, Some(ErrorCode::SearchClosed));
    let case = json!({ "case_number": "KRPH-4711/2027" });
    let closed = super::patch(&unit, &search, case).await;
    assert_eq!(closed.periods[1].ended_at, closed.closed_at);
    unit.open_search().await;
    for words in ["ranni", "krph-4711"] {
        let found = unit
            .commander
            .fetch(ListKeptSearches {
                q: words.into(),
                page: 0,
            })
            .await;
        assert_eq!(found.searches, std::slice::from_ref(&closed));
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_suspension_puts_off_neither_a_check_in_nor_a_time_to_be_back() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let patrol = unit.add_team(&search, "Hlídka", TeamKind::Patrol, 2).await;
    let target = TaskTarget::Post {
        position: unit.east(200.0),
    };
    let soon = now() + Duration::from_mins(20);
    let post = NewTask {
        back_by: Some(soon),
        ..NewTask::new(patrol.id, target)
    };
    let request = GiveTask { search: search.id };
    let task = unit.commander.send(request, &post).await;
    unit.execute("UPDATE assignments SET assigned_at = assigned_at - 3600000")
        .await;

    suspend(&unit, &search, &Suspension::default()).await;
    let team = unit.team(&search, patrol.id).await;
    assert_eq!(team.back_by, Some(soon));
    let given_at = task.assigned_at - Duration::from_hours(1);
    assert_eq!(team.back_by_set_at, Some(given_at));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_phone_that_has_not_heard_of_a_suspension_is_seen_but_leaves_no_trail() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    suspend(&unit, &search, &Suspension::default()).await;
    let start = now();
    let ago = |minutes| start - Duration::from_mins(minutes);
    let periods = json!([{ "commander": "Velitel", "started_at": ago(120), "ended_at": ago(60) }]);
    let opened_at = ago(120).0;
    unit.execute(
        format!("UPDATE searches SET opened_at = {opened_at}, periods = '{periods}'").leak(),
    )
    .await;
    unit.execute(format!("UPDATE pages SET sent_at = {opened_at}").leak())
        .await;

    let point = |metres, at| TrackPoint {
        position: unit.east(metres),
        at: Some(at),
    };
    let [searched, way_home] = [point(100.0, ago(70)), point(900.0, ago(30))];
    anna.walks(&[searched, way_home]).await;
    assert_eq!(unit.trail(search.id, anna.id).await.len(), 1);
    let last_fix = |event| match event {
        Event::Presence(presence) if presence.user == anna.id => presence.last_fix,
        _ => None,
    };
    let seen = contents(&unit, &search, last_fix).await[0];
    assert!(seen.position.distance_to(unit.east(900.0)).0 < 1.0);

    // Going on duty again starts the trail, but does not bring the way home into it.
    let status = Record::Status {
        status: Status::OnDuty,
        until: None,
    };
    anna.send(vec![(3, status)]).await;
    anna.walks(&[point(2000.0, ago(20)), point(3000.0, now())])
        .await;
    let walked = unit.walked(search.id, anna.id).await;
    let distances = walked
        .iter()
        .map(|&at| unit.place.distance_to(at).0.round());
    assert_eq!(Vec::from_iter(distances), [100.0, 3000.0]);
}
