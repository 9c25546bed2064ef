//! Whoever has left a search or been put out is told nothing more of it, and can no longer act in
//! it.

use serde_json::{Value, json};
use stopa_domain::{Category, PageReport, TaskProgress, Timestamp};
use stopa_protocol::*;

use crate::support::eventually;
use crate::support::frames::Frames;
use crate::support::records::{Verdict, danger, fix, mark, message, numbered, triage};
use crate::support::server::Api;
use crate::support::unit::{Unit, stored_text};
use crate::support::walks::{Team, now};

const NOT_IN_SEARCH: Verdict = Verdict::Rejected(ErrorCode::NotInSearch);

async fn page_of(phone: &Api) -> Page {
    let call = phone
        .frames(VERSION, None)
        .await
        .until(|event| event["type"] == "call")
        .await;
    serde_json::from_value(call["page"].clone()).unwrap()
}

async fn stand_down(unit: &Unit, page: &Page) {
    let route = format!("/searches/{}/pages/{}", page.search, page.id);
    unit.commander
        .call::<Page>("DELETE", &route, &())
        .await
        .unwrap();
}

async fn edit(unit: &Unit, search: &Search, patch: Value) {
    unit.commander
        .call::<Search>("PATCH", &format!("/searches/{}", search.id), &patch)
        .await
        .unwrap();
}

async fn snapshot(api: &Api) -> Frames {
    let mut frames = api.frames(VERSION, None).await;
    frames.catch_up().await;
    frames
}

fn backdated(mut record: Value, to: Timestamp) -> Value {
    let field = if record["type"] == "triage" {
        "at"
    } else {
        "written_at"
    };
    record[field] = json!(to);
    record
}

#[tokio::test]
async fn nothing_of_a_stood_down_guest_reaches_the_teams_but_the_commanders_hear_an_sos() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let mut live = snapshot(&anna.api).await;
    let guest = unit.guests(search.id, 1).await.remove(0);
    let page = page_of(&guest).await;
    let task = unit.assign(&search, page.user).await;
    let earlier = now().shifted(-1);
    stand_down(&unit, &page).await;

    let writes = || {
        let id = search.id;
        [
            message(id, "Go home"),
            danger(id, "Go home"),
            mark(id, "casualties", "Go home"),
            triage(id, "X1"),
        ]
    };
    assert_eq!(
        guest.deliver(&numbered(writes())).await,
        [NOT_IN_SEARCH, NOT_IN_SEARCH, Verdict::Taken, NOT_IN_SEARCH]
    );
    let finished = Record::Task {
        search: search.id,
        assignment: task.id,
        progress: TaskProgress::Finished,
    };
    assert_eq!(
        guest.deliver(&numbered([json!(finished)])).await,
        [NOT_IN_SEARCH]
    );
    let verdicts = guest
        .deliver(&numbered(writes().map(|record| backdated(record, earlier))))
        .await;
    assert_eq!(
        verdicts,
        [
            Verdict::Taken,
            Verdict::Taken,
            Verdict::Taken,
            NOT_IN_SEARCH
        ]
    );
    guest.send_all([mark(search.id, "sos", "I fell")]).await;

    let sos = snapshot(&unit.commander)
        .await
        .until(|event| event["text"] == "I fell")
        .await;
    assert_eq!(sos["escalates_at"], Value::Null);
    unit.commander
        .post::<Message>(
            &format!("/messages/{}/acknowledgement", sos["id"].as_str().unwrap()),
            &(),
        )
        .await;
    snapshot(&guest)
        .await
        .until(|event| event["text"] == "I fell" && event["acknowledged"].is_object())
        .await;
    anna.api
        .send_all([message(search.id, "The last word")])
        .await;
    live.until(|event| event["text"] == "The last word").await;
    for team in [live, snapshot(&anna.api).await] {
        assert!(!team.has_heard("Go home") && !team.has_heard("I fell"));
    }
    assert_eq!(
        unit.commander
            .get::<Vec<ListedIncident>>("/incidents")
            .await,
        []
    );
    assert_eq!(unit.count("deliveries WHERE purpose = 'warning'").await, 0);

    unit.execute("UPDATE pages SET changed_at = changed_at - 600000")
        .await;
    let fixes = [-900_000, 0].map(|age| fix(search.id, unit.place, now().shifted(age), 5.0));
    guest.send_all(fixes).await;
    assert_eq!(
        unit.trail(search.id, page.user).await.len(),
        1,
        "only what was walked while in the search"
    );
}

#[tokio::test]
async fn nothing_of_a_member_who_was_stood_down_with_no_signal_is_lost() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let boris = Team::join(&unit, &search, "Boris").await;
    let offline = backdated(mark(search.id, "clue", "A glove"), now().shifted(-1));
    stand_down(&unit, &page_of(&boris.api).await).await;
    let urgent = [
        mark(search.id, "sos", "I fell"),
        mark(search.id, "find", "She is here"),
        triage(search.id, "T1"),
    ];
    boris
        .api
        .send_all(
            [offline, danger(search.id, "Too late")]
                .into_iter()
                .chain(urgent),
        )
        .await;
    let team = snapshot(&anna.api).await;
    assert!(
        ["A glove", "I fell", "She is here"]
            .iter()
            .all(|text| team.has_heard(text))
            && !team.has_heard("Too late")
    );
    assert!(snapshot(&unit.commander).await.has_heard("Too late"));
    assert_eq!(unit.count("casualties").await, 1);
}

#[tokio::test]
async fn on_the_way_back_a_guest_talks_with_the_commanders_alone_and_later_adds_only_what_is_urgent()
 {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let guest = unit.guests(search.id, 1).await.remove(0);
    let page = page_of(&guest).await;
    let anna = Team::join(&unit, &search, "Anna").await;
    unit.close(&search).await;
    // Later than the closing, to the millisecond.
    unit.execute("UPDATE searches SET closed_at = closed_at - 1000")
        .await;
    guest.send_all([message(search.id, "Which way?")]).await;
    let answer = NewMessage::plain(1.into(), Thread::Search(search.id), "Downhill".into());
    unit.commander.post::<Message>("/messages", &answer).await;
    let [own, team] = [snapshot(&guest).await, snapshot(&anna.api).await];
    assert!(own.has_heard("Which way?") && own.has_heard("Downhill"));
    assert!(team.has_heard("Downhill") && !team.has_heard("Which way?"));
    assert!(!team.has_heard(r#""type":"teammate""#));

    // Seven hours.
    unit.execute("UPDATE searches SET closed_at = closed_at - 25200000")
        .await;
    assert!(!snapshot(&guest).await.has_heard("Downhill"));
    let writes = [
        message(search.id, "Hello"),
        triage(search.id, "X1"),
        mark(search.id, "casualties", ""),
    ];
    let verdicts = guest.deliver(&numbered(writes)).await;
    assert_eq!(verdicts, [NOT_IN_SEARCH, NOT_IN_SEARCH, Verdict::Taken]);
    assert_eq!(
        unit.commander
            .get::<Vec<ListedIncident>>("/incidents")
            .await,
        []
    );

    // They leave at home, two hours after the closing.
    unit.execute("UPDATE searches SET closed_at = closed_at + 18000000")
        .await;
    unit.execute("UPDATE pages SET state = 'declined'").await;
    guest
        .send_all(
            [-3, -1].map(|hours| fix(search.id, unit.place, now().shifted(hours * 3_600_000), 5.0)),
        )
        .await;
    assert_eq!(unit.trail(search.id, page.user).await.len(), 1);
}

#[tokio::test]
async fn a_guest_who_drops_out_is_told_no_more_and_comes_back_only_by_a_valid_code() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let guest = unit.guests(search.id, 1).await.remove(0);
    let page = page_of(&guest).await;
    let report = |report| {
        json!(Record::Page {
            page: page.id,
            round: page.round,
            report
        })
    };
    guest.send_all([report(PageReport::Declined)]).await;
    unit.commander
        .post::<Invitation>(&format!("/searches/{}/invitation", search.id), &())
        .await;
    edit(&unit, &search, json!({ "description": "Red cap" })).await;

    assert_eq!(
        guest
            .deliver(&numbered([
                report(PageReport::Accepted),
                report(PageReport::Arrived)
            ]))
            .await,
        [NOT_IN_SEARCH; 2]
    );
    let frames = snapshot(&guest).await;
    assert!(!frames.has_heard("Red cap") && !frames.has_heard("modrá bunda"));
    assert_eq!(
        guest
            .refusal("GET", &format!("/calls/{}/pack", page.id), &())
            .await,
        Some(ErrorCode::NotFound)
    );
    let back = unit
        .guest(&unit.guest_code(search.id).await, "Host 0", 1000)
        .await;
    assert!(snapshot(&back).await.has_heard("Red cap"));
}

#[tokio::test]
async fn after_the_closing_a_guest_knows_nothing_of_the_person_and_is_shown_only_while_an_sos_is_open()
 {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    edit(
        &unit,
        &search,
        json!({ "title": "Novak", "persons": { "1": { "name": "Novak", "health": "Diabetes" } } }),
    )
    .await;
    let code = unit.guest_code(search.id).await;
    let phone = "+420 000 555 666".to_owned();
    let joining = Joining {
        code,
        device: 1.into(),
        attempt: None,
        name: "Host".into(),
        phone: phone.clone(),
    };
    let guest = unit.commander.clone().open("/join", &joining).await;
    let mut live = snapshot(&guest).await;
    assert!(live.has_heard("Diabetes"));
    live.texts.clear();
    unit.close(&search).await;
    live.until(|event| event["search"]["closed_at"].is_number())
        .await;
    guest.send_all([]).await;
    for frames in [live, snapshot(&guest).await] {
        assert!(!frames.has_heard("Novak") && !frames.has_heard("Diabetes"));
    }

    let shown = async || {
        let mut console = unit.commander.frames(FIRST_VERSION, None).await;
        let guest = console
            .until(|event| event["type"] == "presence" && event["name"] == "Host")
            .await;
        (
            guest["phone"].as_str().unwrap().to_owned(),
            guest["last_contact"].is_number(),
        )
    };
    assert_eq!(shown().await, (String::new(), false));
    let sos = mark(search.id, "sos", "");
    guest.send_all([sos.clone()]).await;
    assert_eq!(shown().await, (phone, true));
    let route = format!(
        "/messages/{}/acknowledgement",
        sos["message"]["id"].as_str().unwrap()
    );
    unit.commander.post::<Message>(&route, &()).await;
    assert_eq!(shown().await, (String::new(), false));
}

#[tokio::test]
async fn a_cancelled_recipient_is_sent_no_new_sighting() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    stand_down(&unit, &page_of(&anna.api).await).await;
    let mut live = snapshot(&anna.api).await;
    let place = unit.east(137.0);
    assert_eq!(
        unit.replan(
            &search,
            PlanInput {
                percent: 40,
                ..PlanInput::new(place, Category::Despondent)
            }
        )
        .await,
        None
    );
    unit.close(&search).await;
    live.until(|event| event["search"]["closed_at"].is_number())
        .await;
    for frames in [live, snapshot(&anna.api).await] {
        assert!(!frames.has_heard("despondent") && !frames.has_heard(&place.lon().to_string()));
    }
}

#[tokio::test]
async fn direct_messages_and_notices_are_erased_when_their_time_is_up() {
    let mut unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let send = async |id: u128, to, text: &str| {
        unit.commander
            .post::<Message>("/messages", &NewMessage::plain(id.into(), to, text.into()))
            .await;
    };
    send(1, Thread::Person(anna.id), "AN-OLD-WORD").await;
    send(2, Thread::Unit, "AN-OLD-NOTICE").await;
    // 91 days.
    unit.execute("UPDATE messages SET received_at = received_at - 7862400000")
        .await;
    send(3, Thread::Unit, "A-NEW-NOTICE").await;
    unit.restart();
    let stored = eventually("the sweep", async || {
        Some(stored_text(unit.data.path()).await).filter(|stored| !stored.contains("AN-OLD-"))
    });
    assert!(stored.await.contains("A-NEW-NOTICE"));
}

#[tokio::test(flavor = "multi_thread")]
async fn erased_text_leaves_the_files_as_soon_as_a_backup_has_finished_reading() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    Team::join(&unit, &search, "Anna")
        .await
        .api
        .send_all([message(search.id, "TO-BE-ERASED")])
        .await;
    unit.close(&search).await;
    let mut backup = unit.database().await;
    sqlx::raw_sql("BEGIN; SELECT COUNT(*) FROM messages")
        .execute(&mut backup)
        .await
        .unwrap();
    unit.erase(&search).await;
    unit.open_search().await;
    sqlx::raw_sql("COMMIT").execute(&mut backup).await.unwrap();
    let is_gone = async || !stored_text(unit.data.path()).await.contains("TO-BE-ERASED");
    eventually("clean files", async || is_gone().await.then_some(())).await;
}
