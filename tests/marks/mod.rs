//! Marks: their numbers, states, shapes and readers, and what they do and do not do to the plan.

mod exports;
mod screens;
mod sightings;

use std::time::Duration;

use serde_json::{Value, json};
use stopa_domain::{MarkKind, MarkState, Metres, Position, Timestamp};
use stopa_protocol::requests::{
    AcknowledgeMessage, AddMark, CorrectMark, GetLog, JudgeMark, ListMarks, Request,
};
use stopa_protocol::*;
use stopa_sync::{Command, Draft, MarkSetting};
use stopa_texts::Language;

use crate::support::records::{danger, mark, message};
use crate::support::unit::Unit;
use crate::support::walks::{Team, now};

/// Returns the facts of a mark that has a text.
pub fn facts(kind: MarkKind, position: Position, text: &str) -> MarkFacts {
    MarkFacts {
        text: text.into(),
        ..MarkFacts::new(kind, position)
    }
}

/// Returns the facts of a mast's sector that opens to the east, 90° wide, from 200 to 600 m.
fn mast(position: Position) -> MarkFacts {
    let beam = Some(MastBeam {
        azimuth: 90,
        width: 90,
        nearest: Metres(200.0),
    });
    let radius = Metres(600.0);
    MarkFacts {
        area: Some(PhoneArea { radius, beam }),
        ..facts(MarkKind::Phone, position, "Mast 4711")
    }
}

impl Unit {
    /// Puts a mark on the map as the commander.
    pub async fn add_mark(&self, search: &Search, facts: MarkFacts) -> Message {
        let new = NewMark::new(uuid::Uuid::new_v4().into(), facts);
        self.commander
            .send(AddMark { search: search.id }, &new)
            .await
    }

    /// Fetches a search's marks, the oldest first.
    pub async fn marks(&self, search: &Search) -> Vec<Message> {
        self.commander.fetch(ListMarks { search: search.id }).await
    }

    /// Gives a mark a state as the commander.
    pub async fn judge_mark(&self, mark: &Message, state: MarkState) -> Message {
        let verdict = MarkVerdict { state, was: None };
        self.commander
            .send(JudgeMark { message: mark.id }, &verdict)
            .await
    }
}

fn labels(marks: &[Message]) -> Vec<String> {
    let label = |mark: &Message| mark.mark_label().unwrap_or("-".into());
    marks.iter().map(label).collect()
}

/// Returns whether a mark's shape holds the place so many metres east and north of the mark.
fn covers(mark: &Message, east: f64, north: f64) -> bool {
    let place = mark
        .mark_place()
        .unwrap()
        .moved(Metres(east), Metres(north));
    mark.mark_shape().unwrap().distance_from(place) == Metres(0.0)
}

#[tokio::test]
async fn marks_from_the_field_and_the_console_share_one_series_and_leave_the_plan_alone() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    anna.moves_to(unit.east(100.0)).await;
    let boris = Team::join(&unit, &search, "Boris").await;
    let route = format!("/searches/{}", search.id);
    let hour = Duration::from_hours(1);
    let winds = json!({ "winds": {
        "a": { "since": now() - hour * 3, "from": 0 },
        "b": { "since": now() - hour, "from": 270 },
    } });
    unit.commander
        .call::<Value>("PATCH", &route, &winds)
        .await
        .unwrap();

    let draft = |id: u128, kind| Draft {
        id: id.into(),
        to: Thread::Search(search.id),
        text: String::new(),
        mark: Some(kind),
        photo: None,
    };
    let pointing = MarkSetting {
        bearing: Some(315),
        ..MarkSetting::default()
    };
    let tapped = MarkSetting {
        place: Some(unit.east(-400.0)),
        ..MarkSetting::default()
    };
    anna.client
        .command(Command::Mark(draft(1, MarkKind::Alert), pointing));
    anna.client
        .command(Command::Mark(draft(2, MarkKind::Witness), tapped));
    anna.sees("her marks' numbers", |view| {
        let numbered = view
            .messages
            .iter()
            .filter_map(|held| held.message.mark_label());
        numbered.count() == 2
    })
    .await;
    let calls = [mark(search.id, "sos", ""), danger(search.id, "")];
    boris.api.send_all(calls).await;

    // A glove that Boris radios in twice, and an alert of two hours ago.
    let glove = NewMark {
        team: Some(boris.id),
        ..NewMark::new(7.into(), facts(MarkKind::Clue, unit.east(500.0), " Glove "))
    };
    for _ in 0..2 {
        unit.commander
            .send(AddMark { search: search.id }, &glove)
            .await;
    }
    let late = MarkFacts {
        seen_at: Some(now() - hour * 2),
        ..MarkFacts::new(MarkKind::Alert, unit.place)
    };
    let late = unit.add_mark(&search, late).await;

    let marks = unit.marks(&search).await;
    assert_eq!(labels(&marks), ["C1", "C2", "-", "-", "C3", "C4"]);
    let alert = &marks[0];
    assert_eq!(alert.mark_place(), Some(unit.east(100.0)));
    assert_eq!(
        Language::English.mark_details(alert),
        "dog heads NW (315°) · wind from W (270°)"
    );
    assert!(covers(alert, -150.0, 50.0) && !covers(alert, 150.0, 0.0));
    assert!(!covers(alert, -100.0, 100.0) && !covers(alert, -220.0, 0.0));
    assert!(covers(&late, 0.0, 150.0), "the wind of its own time");
    assert_eq!(marks[1].mark_place(), Some(unit.east(-400.0)));
    assert_eq!(
        (marks[4].text.as_str(), marks[4].reporter()),
        ("Glove", "Boris")
    );
    let waiting: Vec<_> = marks.iter().map(Message::awaits_look).collect();
    assert_eq!(waiting, [true, false, false, false, true, true]);

    unit.judge_mark(&marks[4], MarkState::Confirmed).await;
    anna.sees("the verdict", |view| {
        let mut states = view.messages.iter().map(|held| held.message.mark_state());
        states.any(|state| state == Some(MarkState::Confirmed))
    })
    .await;
    let searches: Vec<Search> = unit.commander.get("/searches").await;
    assert_eq!(
        (&searches[0].plan, searches[0].last_seen),
        (&search.plan, search.last_seen)
    );

    let other = unit.open_search().await;
    let first = unit
        .add_mark(&other, MarkFacts::new(MarkKind::Note, unit.place))
        .await;
    assert_eq!(labels(&[first]), ["C1"]);
}

#[tokio::test]
async fn a_private_mark_reaches_the_teams_only_once_it_is_shared_and_the_first_app_drops_what_is_ruled_out()
 {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let guest = unit.guests(search.id, 1).await.remove(0);
    let mut phone = guest.frames(VERSION, None).await;
    let mut first_app = guest.frames(FIRST_VERSION, None).await;
    phone.catch_up().await;
    first_app.catch_up().await;

    let secret = MarkFacts {
        is_private: true,
        ..mast(unit.place)
    };
    let location = unit.add_mark(&search, secret).await;
    unit.judge_mark(&location, MarkState::Confirmed).await;
    let well = facts(MarkKind::Hazard, unit.place, "Well");
    let well = unit.add_mark(&search, well).await;
    phone.until(|event| event["text"] == "Well").await;
    let mut later = guest.frames(VERSION, None).await;
    later.catch_up().await;
    later.until(|event| event["text"] == "Well").await;
    assert!(!phone.has_heard("4711") && !later.has_heard("4711"));

    let was = location.mark_facts().unwrap();
    let shared = MarkCorrection {
        now: MarkFacts {
            is_private: false,
            ..was.clone()
        },
        was,
        is_confirmed: false,
    };
    let request = CorrectMark {
        message: location.id,
    };
    unit.commander.send(request.clone(), &shared).await;
    let heard = phone.until(|event| event["text"] == "Mast 4711").await;
    assert_eq!(heard["finding"]["state"], "confirmed");
    let mut latest = guest.frames(VERSION, None).await;
    latest.until(|event| event["text"] == "Mast 4711").await;
    let hidden_again = MarkCorrection {
        was: shared.now,
        now: shared.was,
        is_confirmed: false,
    };
    let refusal = unit
        .commander
        .refusal("PATCH", &request.path(), &hidden_again)
        .await;
    assert_eq!(refusal, Some(ErrorCode::BadRequest));

    let on_the_map = first_app.until(|event| event["text"] == "Well").await;
    assert_eq!(on_the_map["mark"]["kind"], "hazard");
    unit.judge_mark(&well, MarkState::RuledOut).await;
    let struck = format!("✗ Well ⚑ {}", unit.place);
    let dropped = first_app.until(|event| event["text"] == struck).await;
    assert_eq!(dropped["mark"], Value::Null);
    assert!(!first_app.has_heard("finding"));
}

#[tokio::test]
async fn two_commanders_corrections_both_stand_unless_they_clash_and_the_log_has_each_once() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let glove = unit
        .add_mark(&search, facts(MarkKind::Clue, unit.place, "Glove"))
        .await;
    let route = CorrectMark { message: glove.id }.path();
    let correct = async |change: &dyn Fn(&mut MarkFacts)| {
        let was = glove.mark_facts().unwrap();
        let mut now = was.clone();
        change(&mut now);
        let correction = MarkCorrection {
            was,
            now,
            is_confirmed: false,
        };
        unit.commander.refusal("PATCH", &route, &correction).await
    };
    let moved = unit.east(50.0);
    for _ in 0..2 {
        assert_eq!(
            correct(&|facts| facts.text = "Red glove".into()).await,
            None
        );
    }
    assert_eq!(correct(&|facts| facts.position = Some(moved)).await, None);
    let clash = correct(&|facts| facts.text = "Blue glove".into()).await;
    assert_eq!(clash, Some(ErrorCode::Conflict));

    let route = JudgeMark { message: glove.id }.path();
    let judge = async |state: &str| {
        let verdict = json!({ "state": state, "was": "new" });
        unit.commander.refusal("PUT", &route, &verdict).await
    };
    assert_eq!(judge("dubious").await, Some(ErrorCode::BadRequest));
    assert_eq!(
        [judge("confirmed").await, judge("confirmed").await],
        [None; 2]
    );
    assert_eq!(judge("ruled-out").await, Some(ErrorCode::Conflict));
    // The laboratory answers after the search.
    unit.close(&search).await;
    let glove = unit.judge_mark(&glove, MarkState::RuledOut).await;
    assert_eq!(
        (glove.text.as_str(), glove.mark_place()),
        ("Red glove", Some(moved))
    );

    let log = unit.commander.fetch(GetLog { search: search.id }).await;
    let written = log
        .iter()
        .map(|entry| Language::English.happening(&entry.what));
    let entries: Vec<_> = written.filter(|entry| entry.starts_with("C1")).collect();
    let expected = [
        format!("C1 Clue · {} · Glove", unit.place),
        "C1 Clue: Glove → Red glove".into(),
        format!("C1 Clue: {} → {moved}", unit.place),
        "C1 Clue: New → The person's".into(),
        "C1 Clue: The person's → Ruled out".into(),
    ];
    assert_eq!(entries, expected);
}

#[tokio::test]
async fn a_wrong_figure_or_an_impossible_time_is_refused_by_name_and_takes_no_number() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let route = AddMark { search: search.id }.path();
    let location = json!(NewMark::new(1.into(), mast(unit.place)));
    let swapped = json!({ "lat": unit.place.lon(), "lon": unit.place.lat() });
    let tomorrow = now() + Duration::from_hours(24);
    let faults = [
        ("/kind", json!("sos"), "an SOS"),
        ("/position", Value::Null, "needs a place"),
        ("/position", swapped.clone(), "km from the last sighting"),
        ("/seen_at", json!(tomorrow), "yet to come"),
        ("/seen_at", json!(Timestamp(i64::MIN)), "a year or more"),
        ("/area", Value::Null, "must reach"),
        ("/area/radius", json!(1e9), "must reach"),
        ("/area/radius", json!(-5), "must reach"),
        ("/area/beam/azimuth", json!(400), "not 400°"),
        ("/area/beam/width", json!(0), "width"),
        ("/area/beam/nearest", json!(700), "nearer distance"),
        ("/weight", json!(0), "weight"),
        ("/text", json!("x".repeat(4001)), "4"),
    ];
    for (pointer, value, cause) in faults {
        let mut new = location.clone();
        *new["facts"].pointer_mut(pointer).unwrap() = value;
        let answer = unit.commander.call::<Message>("POST", &route, &new).await;
        let problem = answer.expect_err(pointer);
        assert!(problem.message.contains(cause), "{pointer}: {problem:?}");
    }

    let mut far = location.clone();
    far["facts"]["position"] = swapped;
    far["is_confirmed"] = json!(true);
    let taken: Message = unit.commander.post(&route, &far).await;
    assert_eq!(labels(&[taken]), ["C1"]);

    unit.close(&search).await;
    let late = NewMark::new(2.into(), mast(unit.place));
    let refusal = unit.commander.refusal("POST", &route, &late).await;
    assert_eq!(refusal, Some(ErrorCode::SearchClosed));
}

#[tokio::test]
async fn the_marks_of_an_earlier_release_are_numbered_in_their_order_and_phones_are_told() {
    let mut unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 1.0).await;
    unit.call_in(&search, &anna).await;
    let boris = Team::join(&unit, &search, "Boris").await;
    for text in ["old glove", "chat }", "old well"] {
        boris.api.send_all([message(search.id, text)]).await;
        // So that each arrives in a millisecond of its own.
        tokio::time::sleep(Duration::from_millis(5)).await;
    }
    let calls = [mark(search.id, "sos", ""), danger(search.id, "")];
    boris.api.send_all(calls).await;
    anna.sees("all five", |view| view.messages.len() == 5).await;

    // The messages become marks as they were stored before they had numbers.
    for statement in [
        r#"UPDATE messages SET body = replace(body, '"mark":null', '"mark":{"kind":"clue","fix":null}')
           WHERE body LIKE '%"text":"old %'"#,
        "UPDATE messages SET is_withheld = 1 WHERE body LIKE '%old well%'",
        "DROP INDEX messages_by_mark_number",
        "ALTER TABLE messages DROP COLUMN mark_number",
        "DELETE FROM _sqlx_migrations WHERE version = 9",
    ] {
        unit.execute(statement).await;
    }
    unit.restart();
    anna.network.connect(&unit.server.url);

    unit.add_mark(&search, MarkFacts::new(MarkKind::Note, unit.place))
        .await;
    let marks = unit.marks(&search).await;
    assert_eq!(labels(&marks), ["C1", "C2", "-", "-", "C3"]);
    assert_eq!(
        (marks[1].text.as_str(), marks[1].mark_state()),
        ("old well", Some(MarkState::New))
    );
    assert!(!marks[0].is_private_mark() && marks[1].is_private_mark());
    anna.sees("the old mark's number", |view| {
        let mut labels = view
            .messages
            .iter()
            .filter_map(|held| held.message.mark_label());
        labels.any(|label| label == "C1")
    })
    .await;
}

#[tokio::test]
async fn a_mark_that_is_sent_again_keeps_its_edit_and_undoes_no_correction() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let send = async |text: &str| {
        let new = NewMark::new(7.into(), facts(MarkKind::Clue, unit.place, text));
        unit.commander
            .ask(AddMark { search: search.id }, &new)
            .await
    };
    let glove = send("Glove").await.unwrap();
    let moved = unit.east(50.0);
    let correction = MarkCorrection {
        was: glove.mark_facts().unwrap(),
        now: facts(MarkKind::Clue, moved, "Glove"),
        is_confirmed: false,
    };
    unit.commander
        .send(CorrectMark { message: glove.id }, &correction)
        .await;

    for text in ["Glove", "Red glove", "Red glove"] {
        let mark = send(text).await.unwrap();
        assert_eq!((mark.text.as_str(), mark.mark_place()), (text, Some(moved)));
    }
    let clash = send("Blue glove").await.unwrap_err();
    assert_eq!(clash.code, ErrorCode::Conflict);
    assert_eq!(labels(&unit.marks(&search).await), ["C1"]);
}

#[tokio::test]
async fn the_log_names_the_number_of_an_acknowledged_clue() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let boris = Team::join(&unit, &search, "Boris").await;
    boris.api.send_all([mark(search.id, "clue", "")]).await;
    let message = unit.marks(&search).await[0].id;
    unit.commander
        .send(AcknowledgeMessage { message }, &())
        .await;

    let log = unit.commander.fetch(GetLog { search: search.id }).await;
    let mut written = log
        .iter()
        .map(|entry| Language::English.happening(&entry.what));
    assert!(written.any(|entry| entry == "Acknowledged the mark C1 of Boris"));
}
