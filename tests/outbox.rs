//! The real client's outbox, under faults and over long times.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::SystemTime;

use stopa_domain::{PageReport, PageState, Status, Timestamp};
use stopa_protocol::*;
use stopa_sync::Command;

use crate::support::network::Network;
use crate::support::server::{Api, PASSWORD};
use crate::support::simulation;
use crate::support::unit::Unit;

#[tokio::test(flavor = "multi_thread")]
async fn under_every_fault_nothing_is_lost_or_doubled() {
    let tally = simulation::run(4, 8, 250).await;
    assert_eq!(
        (tally.records, tally.lost, tally.duplicated),
        (2000 + 4 * 32 + 80, 0, 0),
        "{tally:?}"
    );
    assert!(
        tally.phone_restarts > 0 && !tally.network_faults.contains(&0),
        "{tally:?}"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn after_twelve_hours_offline_the_answer_and_the_present_position_come_before_the_backlog() {
    let unit = Unit::new().await;
    let behind_ms = Arc::new(AtomicI64::new(12 * 3_600_000));
    let search = unit.open_search().await;
    let behind = behind_ms.clone();
    let clock = Arc::new(move || {
        Timestamp::from(SystemTime::now()).shifted(-behind.load(Ordering::Relaxed))
    });
    let anna = unit
        .handler("Anna", 500.0)
        .await
        .restarted_with(clock)
        .await;
    unit.page(&search, &[anna.id]).await;
    let page = anna
        .sees("the alarm", |view| {
            view.alarm.is_some() && view.backlog == 0
        })
        .await
        .alarm
        .unwrap();
    anna.network.cut();
    anna.answers(PageReport::Accepted).await;
    anna.set_status(Status::InAction);
    // 12 m every 20 s.
    let way: Vec<_> = (0..2160)
        .map(|step| unit.east(f64::from(step) * 12.0))
        .collect();
    for &position in &way {
        behind_ms.fetch_sub(20_000, Ordering::Relaxed);
        anna.client.fix(position, None);
        anna.client
            .view()
            .wait_for(|view| view.fix.is_some_and(|fix| fix.position == position))
            .await
            .unwrap();
    }
    anna.client.command(Command::Report {
        page,
        report: PageReport::Arrived,
    });
    anna.sees("its last answer", |view| {
        view.calls[0].page.state == PageState::Arrived
    })
    .await;

    let mut console = unit.commander.events(None).await;
    console.page_becomes(anna.id, PageState::Delivered).await;
    console.seen.clear();
    anna.network.connect(&unit.server.url);
    console
        .find(|event| {
            matches!(event, Event::Trail(trail)
                if trail.points.iter().any(|point| point.position == way[2158]))
            .then_some(())
        })
        .await;
    let place = |test: &dyn Fn(&Event) -> bool| console.seen.iter().position(test).unwrap();
    let first_piece = place(&|event| matches!(event, Event::Trail(_)));
    assert!(
        place(&|event| matches!(event, Event::Page(page) if page.state == PageState::Arrived))
            < first_piece
    );
    assert!(matches!(&console.seen[first_piece], Event::Trail(trail)
        if trail.points[0].position == way[2159] && trail.points.len() < 100));

    anna.has_sent_all().await;
    let trail = unit.trail(search.id, anna.id).await;
    assert_eq!(
        Vec::from_iter(trail.iter().map(|point| point.position)),
        way
    );
    assert!(
        (2159 * 20..44_000).contains(&trail[2159].at.since(trail[0].at).as_secs()),
        "the fixes keep their own times"
    );
}

#[tokio::test]
async fn the_outbox_survives_a_new_login_and_a_change_of_server_address() {
    let mut unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    anna.set_status(Status::InAction);
    let way: Vec<_> = (0..6)
        .map(|step| unit.east(f64::from(step) * 12.0))
        .collect();
    let walk_offline = async |steps: &[_]| {
        anna.network.cut();
        for &position in steps {
            anna.moves_to(position).await;
        }
    };
    let log_in = async |server: &str| {
        anna.client.command(Command::LogIn {
            server: server.into(),
            login: "anna".into(),
            password: PASSWORD.into(),
        });
        anna.sees("all sent from there", |view| {
            view.server == server && view.account.is_some() && view.backlog == 0
        })
        .await
    };

    walk_offline(&way[..3]).await;
    unit.restart();
    let moved = Network::to(&unit.server.url).await;
    assert!(log_in(&moved.url).await.calls[0].is_joined());
    assert_eq!(unit.walked(search.id, anna.id).await, way[..3]);

    moved.cut();
    walk_offline(&way[3..]).await;
    anna.client.command(Command::LogOut);
    log_in(&unit.server.url).await;
    assert_eq!(unit.walked(search.id, anna.id).await, way);
}

#[tokio::test]
async fn a_login_that_arrives_late_or_twice_does_not_end_the_one_in_use() {
    let unit = Unit::new().await;
    let log_in = async |attempt| {
        let credentials = Credentials {
            login: "velitel".into(),
            password: PASSWORD.into(),
            device: Some(1.into()),
            attempt: Some(attempt),
        };
        unit.server
            .nobody()
            .call::<Session>("POST", "/login", &credentials)
            .await
    };
    let phone = Api {
        token: log_in(2).await.unwrap().token,
        ..unit.server.nobody()
    };
    assert!(log_in(1).await.is_err() && log_in(2).await.is_err());
    assert_eq!(phone.refusal("GET", "/regions", &()).await, None);
    log_in(3).await.unwrap();
    assert_eq!(
        phone.refusal("GET", "/regions", &()).await,
        Some(ErrorCode::LoggedOut)
    );
}
