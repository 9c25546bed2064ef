//! Messages, marks, sectors' progress, trails, the aerial map and the test page, with the real
//! native client.

use stopa_domain::{MarkKind, MessageId, PageId, Purpose, SectorState, Status, TaskProgress};
use stopa_protocol::*;
use stopa_sync::{Command, View};

use crate::support::cli::PRACTICE;
use crate::support::mock::Mock;
use crate::support::outside::{Outside, android};
use crate::support::pictures::{SECRET_OF_A_CAMERA, photo};
use crate::support::unit::Unit;

fn texts(view: &View) -> Vec<&str> {
    view.messages
        .iter()
        .map(|held| held.message.text.as_str())
        .collect()
}

#[tokio::test]
async fn each_thread_reaches_only_its_readers_and_a_photo_loses_its_metadata() {
    let mut unit = Unit::new().await;
    let anna = unit.handler("Anna", 1.0).await;
    let boris = unit.handler("Boris", 2.0).await;
    let cyril = unit.handler("Cyril", 3.0).await;
    let search = unit.open_search().await;
    let group = Thread::Search(search.id);
    let mut console = unit.commander.events(None).await;
    unit.call_in(&search, &anna).await;
    anna.writes(1, group, "group", Some(MarkKind::Clue), Some(&photo()));
    anna.writes(
        2,
        Thread::Person(cyril.id),
        "direct",
        None,
        Some(b"no picture"),
    );
    anna.writes(3, Thread::Unit, "not hers to say", None, None);
    anna.sees("the refusal", |view| {
        view.messages.iter().any(|held| held.is_refused) && view.backlog == 0
    })
    .await;
    // Boris joins late, and reads what was said.
    unit.call_in(&search, &boris).await;
    let notice = NewMessage::plain(4.into(), Thread::Unit, "notice".into());
    for _ in 0..2 {
        unit.commander.post::<Message>("/messages", &notice).await;
    }
    let has_notice = |view: &View| texts(view).contains(&"notice");
    assert_eq!(
        texts(
            &boris
                .sees("both", |view| has_notice(view) && view.messages.len() > 1)
                .await
        ),
        ["group", "notice"]
    );
    let view = cyril.sees("the notice", has_notice).await;
    assert_eq!(
        (texts(&view), view.messages[0].message.photo),
        (vec!["direct", "notice"], Some(PhotoState::Unreadable))
    );
    console
        .find(|event| {
            matches!(event, Event::Message(message) if message.text == "notice").then_some(())
        })
        .await;
    assert!(!format!("{:?}", console.seen).contains("\"direct\""));

    let route = format!("messages/{}/photo", MessageId::from(1));
    let jpeg = boris.client.load(&route).await.unwrap();
    assert_eq!(image::load_from_memory(&jpeg).unwrap().width(), 480);
    assert!(!String::from_utf8_lossy(&jpeg).contains(SECRET_OF_A_CAMERA));
    assert_eq!(cyril.client.load(&route).await, None);

    // What has been read stays read through a snapshot. After the closing the conversation goes on,
    // and it leaves the phone once the team is back.
    boris.client.command(Command::Read(Thread::Unit));
    unit.restart();
    boris.network.connect(&unit.server.url);
    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    boris.sees("the end", |view| view.joined.is_none()).await;
    let question = NewMessage::plain(5.into(), group, "all down?".into());
    unit.commander.post::<Message>("/messages", &question).await;
    let view = boris
        .sees("the question", |view| texts(view).contains(&"all down?"))
        .await;
    assert_eq!(texts(&view), ["group", "notice", "all down?"]);
    assert!(boris.client.load(&route).await.is_some());
    let page = view.way_back.unwrap();
    boris.client.command(Command::ComeBack { page });
    let view = boris.sees("home", |view| view.way_back.is_none()).await;
    assert_eq!((texts(&view), view.unread().count()), (vec!["notice"], 0));

    // Seven hours.
    unit.execute("UPDATE searches SET closed_at = closed_at - 25200000")
        .await;
    let late = NewMessage::plain(6.into(), group, "too late".into());
    assert_eq!(
        unit.commander.refusal("POST", "/messages", &late).await,
        Some(ErrorCode::SearchClosed)
    );
    crate::support::eventually("the photo's removal", async || {
        boris.client.load(&route).await.is_none().then_some(())
    })
    .await;
}

#[tokio::test]
async fn an_sos_made_offline_arrives_after_the_search_has_closed() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    anna.network.cut();
    anna.set_status(Status::Unavailable);
    anna.writes(1, Thread::Search(search.id), "", Some(MarkKind::Sos), None);
    anna.sees("a status that reports", |view| {
        view.status == Status::OnDuty && !view.messages.is_empty()
    })
    .await;
    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    anna.network.connect(&unit.server.url);
    anna.has_sent_all().await;
    let mut console = unit.commander.events(None).await;
    console
        .find(|event| {
            matches!(event, Event::Message(message)
                if message.is_sos() && message.awaits_acknowledgement())
            .then_some(())
        })
        .await;
}

#[tokio::test]
async fn a_sector_is_finished_when_all_its_teams_say_so_and_they_see_each_others_trails_in_action_only()
 {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let boris = unit.handler("Boris", 900.0).await;
    let search = unit.open_search().await;
    let mut states = Vec::new();
    let mut tasks = Vec::new();
    for handler in [&anna, &boris] {
        unit.call_in(&search, handler).await;
        tasks.push(unit.assign(&search, handler.id).await);
        handler
            .sees("its sector", |view| !view.assignments.is_empty())
            .await;
    }
    for (handler, task) in [&anna, &boris].into_iter().zip(&tasks) {
        handler.client.command(Command::Task {
            assignment: task.id,
            progress: TaskProgress::Finished,
        });
        handler
            .sees("its word, sent", |view| {
                view.assignments[0].progress == TaskProgress::Finished && view.backlog == 0
            })
            .await;
        states.push(unit.plan(&search).await.sectors[0].state);
    }
    assert_eq!(states, [SectorState::InProgress, SectorState::Finished]);

    anna.moves_to(unit.east(400.0)).await;
    anna.set_status(Status::InAction);
    anna.moves_to(unit.east(20.0)).await;
    anna.has_sent_all().await;
    let route = format!(
        "calls/{}/trails?hours=1",
        boris.client.view().borrow().joined.unwrap()
    );
    let trails: Vec<Trail> =
        serde_json::from_slice(&boris.client.load(&route).await.unwrap()).unwrap();
    assert_eq!(
        Vec::from_iter(
            trails
                .iter()
                .flat_map(|trail| &trail.points)
                .map(|point| point.position)
        ),
        [unit.east(20.0)]
    );
    assert_eq!(anna.client.load(&route).await, None);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_test_page_comes_both_ways() {
    let (outside, unit) = Outside::with_unit("").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let page = PageId::from(7);
    anna.client.command(Command::TestPage { page });
    let push = outside.fcm.takes(|_| true).await.push;
    assert_eq!(
        (push.purpose, push.page, push.title.as_str()),
        (Purpose::Test, page, "Zkušební výzva")
    );
    anna.client.push(push);
    anna.sees("the alarm", |view| {
        view.alarm == Some(page)
            && view
                .test
                .is_some_and(|test| test.came_live && test.came_by_push)
    })
    .await;
}

#[tokio::test]
async fn the_app_fetches_aerial_tiles_from_their_source_alone_and_gives_it_no_token() {
    let start = async || {
        Mock::http((200, "tile"), |request| {
            Ok(request.header("authorization").is_ok())
        })
        .await
    };
    let source = start().await;
    let other = start().await;
    let data = PRACTICE.data_folder();
    let config = format!(
        "tile_source = [{{ name = 'Orto', url = '{}/{{z}}/{{x}}/{{y}}', aerial = true }}]",
        source.url()
    );
    std::fs::write(data.path().join("stopa.toml"), config).unwrap();
    let unit = Unit::in_folder(data, PRACTICE.place).await;
    let anna = unit.handler("Anna", 0.0).await;
    let load = async |mock: &Mock<bool>| {
        anna.client
            .load(&format!("outside/{}/1/1/1", mock.url()))
            .await
    };
    assert_eq!(
        (load(&source).await, load(&other).await),
        (Some(b"tile".into()), None)
    );
    assert_eq!((source.taken(), other.taken()), (vec![false], vec![]));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_team_whose_sos_arrives_after_the_closing_is_tracked_until_it_hears_the_answer() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    anna.network.cut();
    anna.writes(1, Thread::Search(search.id), "", Some(MarkKind::Sos), None);
    anna.sees("its SOS", |view| !view.messages.is_empty()).await;
    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    anna.network.connect(&unit.server.url);
    let view = anna
        .sees("the end", |view| view.joined.is_none() && view.backlog == 0)
        .await;
    assert_eq!((view.status, view.messages.len()), (Status::OnDuty, 1));

    unit.commander
        .post::<Message>(
            &format!("/messages/{}/acknowledgement", MessageId::from(1)),
            &(),
        )
        .await;
    let view = anna
        .sees("its earlier status", |view| view.status == Status::Standby)
        .await;
    assert!(view.messages[0].message.acknowledged.is_some());
    let is_sos = |event: &Event| matches!(event, Event::Message(message) if message.is_sos());
    assert!(
        unit.server
            .log_in("anna", Some(9))
            .await
            .events(None)
            .await
            .first_events()
            .await
            .iter()
            .any(is_sos)
    );
}
