//! Who is paged, and when a page needs its SMS, on a server in this process.

use std::collections::BTreeSet;

use crate::accounts::db::presence;
use crate::app::testing::TestServer;
use crate::base::clock::now;
use crate::callout::statuses;
use crate::delivery::channels::Outgoing;
use crate::delivery::compose::Templates;
use crate::delivery::db::jobs;
use crate::searches::db::pages;
use crate::searches::standing::heard_searches;
use stopa_domain::{Channel, Fix, PageReport, PageState, Status, TaskProgress};
use stopa_protocol::{Arrival, Batch, Page, Record};

#[tokio::test]
async fn any_available_member_with_a_phone_is_paged_and_no_guest() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let ready = server.handler("ready").await;
    let lapsed = server.handler_certified_until("lapsed", "2001-01-01").await;
    let away = server.handler("away").await;
    away.record(Record::Status {
        status: Status::Unavailable,
        until: None,
    })
    .await
    .unwrap();
    let logged_out = server.handler("logged-out").await;
    logged_out.send("POST", "/logout", &()).await.unwrap();
    let guest = server.guest(&search, "A guest").await;

    let result = server
        .page(
            &search,
            &[
                ready.user,
                lapsed.user,
                away.user,
                logged_out.user,
                guest.user,
            ],
        )
        .await;
    let paged = BTreeSet::from_iter(result.paged.iter().map(|page| page.user));
    assert_eq!(paged, [ready.user, lapsed.user].into());
    assert_eq!(result.refused.len(), 3);
}

#[tokio::test]
async fn paging_again_begins_a_new_round_but_not_for_someone_who_has_accepted() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("handler").await;
    let page = async || server.page(&search, &[phone.user]).await.paged.remove(0);
    let first = page().await;
    let second = page().await;
    assert_eq!((second.id, second.round), (first.id, 2));

    phone.answer(&second, PageReport::Accepted).await;
    let mut result = server.page(&search, &[phone.user]).await;
    assert!(result.paged.is_empty());
    let third = result.left_alone.remove(0);
    assert_eq!((third.state, third.round), (PageState::Accepted, 2));
}

/// The number that the page's SMS would go to now, if it is still needed.
async fn sms_number(server: &TestServer, page: &Page) -> Option<String> {
    let conn = &mut *server.conn().await;
    let jobs = jobs::of_page(conn, page.id).await.unwrap();
    let sms = jobs
        .iter()
        .find(|job| job.delivery.channel == Channel::Sms)
        .unwrap();
    match server.templates().compose(conn, sms).await.unwrap()? {
        Outgoing::Text { to, .. } => Some(to),
        Outgoing::Push { .. } => panic!("an SMS has become a push"),
    }
}

#[tokio::test]
async fn the_sms_is_needed_only_until_the_phone_has_the_page() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("handler").await;
    let page = server.page(&search, &[phone.user]).await.paged.remove(0);
    assert_eq!(
        sms_number(&server, &page).await.as_deref(),
        Some("+420 000 111 222")
    );
    phone.answer(&page, PageReport::Delivered).await;
    assert_eq!(sms_number(&server, &page).await, None);
}

#[tokio::test]
async fn a_team_that_has_worked_has_no_time_of_arrival() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let driving = server.handler("driving").await;
    let resting = server.handler("resting").await;
    let finished = server.handler("finished").await;
    for phone in [&driving, &resting, &finished] {
        server.call_in(&search, phone).await;
        let fix = Record::Fix {
            fix: Fix {
                position: server.place,
                accuracy: None,
                at: now(),
            },
            status: Status::OnDuty,
            search: Some(search.id),
        };
        phone.record(fix).await.unwrap();
    }
    for status in [Status::InAction, Status::OnDuty] {
        let until = None;
        resting
            .record(Record::Status { status, until })
            .await
            .unwrap();
    }
    let progress = Record::Task {
        search: search.id,
        assignment: server.assign(&search, &finished).await.id,
        progress: TaskProgress::Finished,
    };
    finished.record(progress).await.unwrap();

    let route = format!("/searches/{}/arrivals", search.id);
    let arrivals: Vec<Arrival> = server.commander.get(&route).await;
    let expected = Vec::from_iter(arrivals.iter().map(|arrival| arrival.user));
    assert_eq!(expected, [driving.user]);
}

#[tokio::test]
async fn the_battery_is_shown_to_commanders_alone() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("handler").await;
    server.call_in(&search, &phone).await;
    let presence = async || {
        presence::of(&mut *server.conn().await, phone.user)
            .await
            .unwrap()
    };
    for query in ["?battery=37", "", "?battery=250"] {
        let batch = Batch {
            sent_at: now(),
            records: Vec::new(),
        };
        let route = format!("/records{query}");
        phone.send("POST", &route, &batch).await.unwrap();
        assert_eq!(presence().await.battery, Some(37), "after {route}");
    }
    let teammates = statuses::teammates(&mut *server.conn().await, search.id).await;
    assert_eq!(teammates.unwrap()[0].presence.battery, None);
}

#[tokio::test]
async fn a_guest_on_the_way_back_can_be_stood_down_and_loses_the_conversation() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let guest = server.guest(&search, "A guest").await;
    server.close(&search).await;
    let heard = heard_searches(&mut *server.conn().await, guest.user).await;
    assert_eq!(heard.unwrap(), [search.id]);

    let page = pages::to_user(&mut *server.conn().await, search.id, guest.user).await;
    server.stand_down(&page.unwrap().unwrap()).await;
    let heard = heard_searches(&mut *server.conn().await, guest.user).await;
    assert!(heard.unwrap().is_empty());
}
