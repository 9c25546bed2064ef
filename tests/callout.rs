//! Paging and directing, with the real native client.

use stopa_domain::{Date, PageReport, PageState, Role, Status};
use stopa_protocol::*;
use stopa_sync::{Command, Connection};

use crate::support::eventually;
use crate::support::server::Server;
use crate::support::unit::{Unit, person};

#[tokio::test]
async fn only_those_who_can_come_are_offered_and_paged_the_nearest_first() {
    let unit = Unit::new().await;
    let far = unit.handler("Far", 30_000.0).await;
    let near = unit.handler("Near", 2000.0).await;
    let away = unit.handler("Away", 100.0).await;
    away.set_status(Status::Unavailable);
    away.sees("the change, sent", |view| {
        view.status == Status::Unavailable && view.backlog == 0
    })
    .await;
    let mut lapsed = person("Lapsed", Role::Handler);
    lapsed.dogs[0].certificates[0].valid_until = Date::constant(2020, 1, 1);
    let lapsed = unit.with_phone(lapsed, 200.0).await;
    let no_phone = unit.add(person("Phoneless", Role::Handler)).await;

    let search = unit.open_search_meeting_at(Some(unit.place)).await;
    let offered = async |query: &str| {
        let candidates: Vec<Candidate> = unit
            .commander
            .get(&format!("/searches/{}/candidates{query}", search.id))
            .await;
        candidates
            .iter()
            .map(|candidate| {
                (
                    candidate.presence.user,
                    candidate.distance.unwrap().0.round(),
                )
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(offered("").await, [(near.id, 2000.0), (far.id, 30_000.0)]);
    assert_eq!(offered("?radius_m=25000").await, [(near.id, 2000.0)]);
    let result = unit
        .page(&search, &[near.id, near.id, away.id, lapsed.id, no_phone])
        .await;
    // A lapsed certificate keeps a member off the dog teams' list, but not from being paged.
    let mut paged: Vec<_> = result.paged.iter().map(|page| page.user).collect();
    let mut pageable = [near.id, lapsed.id];
    let mut unreachable = [away.id, no_phone];
    for users in [&mut paged[..], &mut pageable, &mut unreachable] {
        users.sort();
    }
    assert_eq!(
        (paged, result.refused),
        (pageable.into(), unreachable.into())
    );
}

#[tokio::test]
async fn a_page_outlives_a_killed_server_and_a_cancelled_one_never_sounds() {
    let mut unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let boris = unit.handler("Boris", 900.0).await;
    let search = unit.open_search().await;
    anna.network.cut();
    boris.network.cut();
    unit.page(&search, &[anna.id]).await;
    let page = unit.page(&search, &[boris.id]).await.paged[0].id;
    assert_eq!(
        unit.commander
            .refusal(
                "DELETE",
                &format!("/searches/{}/pages/{page}", search.id),
                &()
            )
            .await,
        None
    );
    unit.server.process.kill();

    let server = Server::start(unit.data.path());
    anna.network.connect(&server.url);
    boris.network.connect(&server.url);
    anna.sees("the alarm", |view| view.alarm.is_some()).await;
    let first_news = boris
        .client
        .view()
        .wait_for(|view| !view.calls.is_empty())
        .await
        .unwrap()
        .clone();
    assert_eq!(
        (first_news.calls[0].page.state, first_news.alarm),
        (PageState::Cancelled, None)
    );
    assert_eq!(first_news.calls[0].search.details.description, "");
}

#[tokio::test]
async fn an_answer_and_a_trail_made_offline_arrive_whole_after_a_restart() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    unit.page(&search, &[anna.id]).await;
    anna.sees("the alarm", |view| view.alarm.is_some()).await;
    anna.network.cut();
    anna.answers(PageReport::Accepted).await;
    anna.set_status(Status::InAction);
    let way: Vec<_> = (0..250)
        .map(|step| unit.east(f64::from(step) * 12.0))
        .collect();
    way[..149]
        .iter()
        .for_each(|&position| anna.client.fix(position, None));
    anna.moves_to(way[149]).await;
    let anna = anna.restarted().await;
    way[150..249]
        .iter()
        .for_each(|&position| anna.client.fix(position, None));
    anna.moves_to(way[249]).await;
    assert!(unit.trail(search.id, anna.id).await.is_empty());

    let mut console = unit.commander.events(None).await;
    console
        .find(|event| matches!(event, Event::Search(_)).then_some(()))
        .await;
    console.seen.clear();
    anna.network.connect(&unit.server.url);
    anna.has_sent_all().await;
    let trail: Vec<_> = unit
        .trail(search.id, anna.id)
        .await
        .iter()
        .map(|point| point.position)
        .collect();
    assert_eq!(trail, way);

    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    console
        .find(|event| matches!(event, Event::Search(search) if !search.is_open()).then_some(()))
        .await;
    let markers = console.seen.iter().filter_map(|event| {
        if let Event::Presence(presence) = event {
            presence.last_fix
        } else {
            None
        }
    });
    let markers: Vec<_> = markers
        .map(|fix| fix.position)
        .skip_while(|&position| position == unit.east(500.0))
        .collect();
    assert!(
        !markers.is_empty() && markers.iter().all(|&position| position == way[249]),
        "the backlog moved the marker back"
    );
    anna.sees("the earlier status", |view| view.status == Status::Standby)
        .await;
}

#[tokio::test]
async fn a_team_that_joins_late_sees_the_others_and_one_stood_down_loses_its_sector() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let boris = unit.handler("Boris", 900.0).await;
    let search = unit.open_search().await;
    let unasked = NewAssignment {
        user: anna.id,
        sector: "AA1".into(),
    };
    assert_eq!(
        unit.commander
            .refusal(
                "POST",
                &format!("/searches/{}/assignments", search.id),
                &unasked
            )
            .await,
        Some(ErrorCode::NotInSearch)
    );
    unit.call_in(&search, &anna).await;
    anna.moves_to(unit.east(40.0)).await;
    anna.has_sent_all().await;
    unit.call_in(&search, &boris).await;
    boris
        .sees("Anna", |view| {
            view.teammates.iter().any(|team| {
                team.presence
                    .last_fix
                    .is_some_and(|fix| fix.position == unit.east(40.0))
            })
        })
        .await;

    let change = serde_json::json!({ "description": "Má hůl" });
    assert_eq!(
        unit.commander
            .refusal("PATCH", &format!("/searches/{}", search.id), &change)
            .await,
        None
    );
    let task = unit.assign(&search, anna.id).await;
    let view = anna
        .sees("the sector", |view| view.assignments == [task.clone()])
        .await;
    assert_eq!(view.calls[0].search.details.description, "Má hůl");

    assert_eq!(
        unit.commander
            .refusal(
                "DELETE",
                &format!("/searches/{}/pages/{}", search.id, view.calls[0].page.id),
                &()
            )
            .await,
        None
    );
    anna.sees("its release", |view| {
        view.assignments.is_empty() && view.teammates.is_empty() && view.status == Status::Standby
    })
    .await;
    boris
        .sees("Anna gone", |view| view.teammates.is_empty())
        .await;
    let mut console = unit.commander.events(None).await;
    console
        .find(|event| matches!(event, Event::Assignment(task) if task.withdrawn).then_some(()))
        .await;
}

#[tokio::test]
async fn a_console_resumes_at_its_cursor_and_gets_no_earlier_standby_position() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let mut before = unit.commander.events(None).await;
    before
        .find(|event| matches!(event, Event::Presence(_)).then_some(()))
        .await;
    for (status, metres) in [(Status::OnDuty, 600.0), (Status::Standby, 700.0)] {
        anna.set_status(status);
        anna.moves_to(unit.east(metres)).await;
        anna.has_sent_all().await;
    }
    let search = unit.open_search().await;

    let mut after = unit.commander.events(before.cursor).await;
    after
        .find(|event| (*event == Event::Search(search.clone())).then_some(()))
        .await;
    assert_eq!(after.snapshots, 0);
    assert!(matches!(&after.seen[..], [Event::Presence(latest), _]
        if latest.last_fix.unwrap().position == unit.east(700.0)));
}

#[tokio::test]
async fn a_logout_with_no_signal_reaches_the_server_later() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    anna.network.cut();
    anna.sees("no connection", |view| {
        view.connection == Connection::Offline
    })
    .await;
    anna.client.command(Command::LogOut);
    anna.sees("the logout", |view| view.account.is_none()).await;
    anna.network.connect(&unit.server.url);
    let candidates = async || {
        unit.commander
            .get::<Vec<Candidate>>(&format!("/searches/{}/candidates", search.id))
            .await
    };
    eventually("Anna is no longer offered", async || {
        candidates().await.is_empty().then_some(())
    })
    .await;
    let mut console = unit.commander.events(None).await;
    console
        .find(|event| {
            matches!(event, Event::Page(page) if page.state == PageState::Cancelled).then_some(())
        })
        .await;
}
