//! Who hears a message, on a server in this process.

use crate::app::testing::TestServer;
use crate::base::clock::now;
use crate::base::random::new_id;
use crate::delivery::compose::Templates;
use crate::delivery::db::jobs;
use crate::messages::db;
use stopa_domain::{Fix, MarkKind, Metres, Purpose, Status};
use stopa_protocol::{ErrorCode, FcmAddress, NewMessage, PushTarget, Record, Thread};

#[tokio::test]
async fn only_the_urgent_word_of_a_member_who_was_stood_down_reaches_the_teams() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let staying = server.handler("staying").await;
    let leaving = server.handler("leaving").await;
    server.call_in(&search, &staying).await;
    let page = server.call_in(&search, &leaving).await;
    server.stand_down(&page).await;
    leaving.write(&search, "Going home", None).await.unwrap();
    leaving
        .write(&search, "I have fallen", Some(MarkKind::Sos))
        .await
        .unwrap();

    let conn = &mut *server.conn().await;
    assert_eq!(db::of_search(conn, search.id).await.unwrap().len(), 2);
    let seen = db::for_team(conn, search.id, staying.user, 10)
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(seen.iter().map(|message| &message.text)),
        ["I have fallen"]
    );
}

#[tokio::test]
async fn a_handler_who_was_not_called_cannot_write_to_a_search() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let stranger = server.handler("stranger").await;
    assert_eq!(
        stranger.write(&search, "Hello", None).await,
        Err(ErrorCode::NotInSearch)
    );
}

#[tokio::test]
async fn an_sos_with_no_position_takes_the_first_good_one_of_its_author() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let fallen = server.handler("fallen").await;
    let other = server.handler("other").await;
    for phone in [&fallen, &other] {
        server.call_in(&search, phone).await;
    }
    fallen
        .write(&search, "", Some(MarkKind::Sos))
        .await
        .unwrap();

    let east = |metres| server.place.moved(Metres(metres), Metres(0.0));
    let steps = [
        (&other, Status::OnDuty, 10.0, 5.0, None),
        (&fallen, Status::Standby, 20.0, 5.0, None),
        (&fallen, Status::OnDuty, 30.0, 900.0, Some(30.0)),
        (&fallen, Status::OnDuty, 40.0, 5.0, Some(40.0)),
        (&fallen, Status::OnDuty, 50.0, 5.0, Some(40.0)),
    ];
    for (phone, status, metres, accuracy, expected) in steps {
        // So that the fix is later than the SOS.
        tokio::time::sleep(std::time::Duration::from_millis(5)).await;
        let fix = Record::Fix {
            fix: Fix {
                position: east(metres),
                accuracy: Some(Metres(accuracy)),
                at: now(),
            },
            status,
            search: Some(search.id),
        };
        phone.record(fix).await.unwrap();
        let seen = db::for_team(&mut *server.conn().await, search.id, other.user, 10).await;
        let fix = seen.unwrap()[0].mark.unwrap().fix;
        let offset = fix.map(|fix| fix.position.distance_to(server.place).0.round());
        assert_eq!(offset, expected, "after the fix at {metres} m");
    }
}

#[tokio::test]
async fn a_danger_is_pushed_to_a_team_on_its_way_back() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let warning = server.handler("warning").await;
    let returning = server.handler("returning").await;
    let target = Record::PushTarget {
        target: PushTarget::Android {
            address: FcmAddress::Token("token".into()),
        },
        language: "cs".into(),
    };
    returning.record(target).await.unwrap();
    server.call_in(&search, &warning).await;
    let page = server.call_in(&search, &returning).await;
    server.close(&search).await;

    // The status for a danger of explosion.
    let message = NewMessage {
        radio_status: Some(28),
        ..NewMessage::plain(new_id(), Thread::Search(search.id), String::new())
    };
    let danger = Record::Message {
        message,
        written_at: now(),
    };
    warning.record(danger).await.unwrap();

    let conn = &mut *server.conn().await;
    let jobs = jobs::of_page(conn, page.id).await.unwrap();
    let job = jobs
        .iter()
        .find(|job| job.delivery.purpose == Purpose::Warning)
        .unwrap();
    let push = server.templates().compose(conn, job).await.unwrap();
    assert!(push.is_some());
}
