//! One delivery's trouble stops no channel, and a channel that is behind says so.

use std::collections::BTreeMap;

use stopa_domain::{Channel, DeliveryState};
use stopa_protocol::*;

use crate::support::eventually;
use crate::support::mock::Fault;
use crate::support::outside::{Outside, android};

#[tokio::test(flavor = "multi_thread")]
async fn erasing_a_search_with_an_sms_under_way_stops_no_later_sms() {
    let (outside, unit) = Outside::with_unit("sms_after_s = 1, timeout_s = 3").await;
    let anna = unit.handler("Anna", 100.0).await;
    anna.network.cut();
    let old = unit.open_search().await;
    let new = unit.open_search().await;
    unit.page(&old, &[anna.id]).await;
    eventually("the page's SMS", async || outside.sms.taken().pop()).await;
    outside.sms.fail(&[Fault::Hang]);
    unit.close(&old).await;
    eventually("the withdrawal's SMS", async || {
        (outside.sms.times().len() == 2).then_some(())
    })
    .await;
    unit.erase(&old).await;
    // The SMS under way has had its time by then.
    tokio::time::sleep(std::time::Duration::from_secs(4)).await;
    unit.page(&new, &[anna.id]).await;
    eventually("the next search's SMS", async || {
        (outside.sms.taken().len() == 2).then_some(())
    })
    .await;
    assert_eq!(
        unit.count("deliveries WHERE search_id NOT IN (SELECT id FROM searches)")
            .await,
        0
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_delivery_that_the_server_fails_at_fails_alone() {
    let (outside, unit) = Outside::with_unit("sms_after_s = 3600").await;
    let search = unit.open_search().await;
    let mut handlers = Vec::new();
    for (digit, name) in (1..).zip(["Anna", "Boris", "Cyril"]) {
        let handler = unit.with_push(name, digit, android(name)).await;
        handler.network.cut();
        handlers.push(handler.id);
    }
    let mut console = unit.commander.events(None).await;
    console.first_events().await;
    unit.page(&search, &handlers).await;
    // One letter cannot be made, and one row cannot be read.
    unit.execute("UPDATE presence SET status = 'lost' WHERE user_id IN (SELECT id FROM users WHERE name = 'Anna')")
        .await;
    unit.execute(
        "UPDATE deliveries SET purpose = 'lost' WHERE channel = 'sms'
         AND page_id IN (SELECT p.id FROM pages p JOIN users u ON u.id = p.user_id WHERE u.name = 'Boris')",
    )
    .await;
    unit.execute("UPDATE deliveries SET due_at = 1 WHERE channel = 'sms'")
        .await;
    assert_eq!(
        eventually("the third SMS", async || outside.sms.taken().pop())
            .await
            .to,
        "+420000000003"
    );
    assert!(
        console
            .delivery(Channel::Sms, DeliveryState::Failed)
            .await
            .cause
            .contains("its log says why")
    );
    assert_eq!(
        unit.count("deliveries WHERE channel = 'sms' AND state = 'failed' AND due_at IS NULL")
            .await,
        2
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn the_age_of_the_oldest_due_delivery_is_in_health_metrics_and_the_api() {
    let (outside, unit) = Outside::with_unit("timeout_s = 600").await;
    assert_eq!(
        unit.server
            .nobody()
            .get::<Health>("/health")
            .await
            .oldest_due_delivery_s,
        0
    );
    unit.fall_behind_with_mail(&outside).await;
    let is_five_minutes = |age: u32| (300..420).contains(&age);
    assert!(is_five_minutes(
        unit.server
            .nobody()
            .get::<Health>("/health")
            .await
            .oldest_due_delivery_s
    ));
    assert!(is_five_minutes(
        unit.commander
            .get::<BTreeMap<Channel, u32>>("/channels/delays")
            .await[&Channel::Email]
    ));
    let figures = unit
        .administrator
        .request("GET", "/metrics")
        .send()
        .await
        .unwrap()
        .text()
        .await
        .unwrap();
    let age = figures.lines().find_map(|line| {
        line.strip_prefix(r#"stopa_oldest_due_delivery_seconds{channel="email"} "#)
    });
    assert!(is_five_minutes(age.unwrap().parse().unwrap()), "{figures}");
}
