//! A page across all its channels: when the server dies, a connection stalls, or the handler must
//! get nothing.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use stopa_domain::{Channel, DeliveryState, MessageId, PageReport, PageState, Purpose, Status};
use stopa_protocol::*;
use stopa_sync::{Command, Connection};

use crate::support::eventually;
use crate::support::mock::Fault;
use crate::support::outside::{Outside, android};
use crate::support::unit::{Handler, Unit};

/// Counts how often the alarm starts from now on.
fn alarms(handler: &Handler) -> Arc<AtomicUsize> {
    let count = Arc::<AtomicUsize>::default();
    let mut view = handler.client.view();
    let counted = count.clone();
    tokio::spawn(async move {
        while view.wait_for(|view| view.alarm.is_some()).await.is_ok() {
            counted.fetch_add(1, Ordering::Relaxed);
            view.wait_for(|view| view.alarm.is_none()).await.ok();
        }
    });
    count
}

#[tokio::test(flavor = "multi_thread")]
async fn after_a_sigkill_every_recipient_gets_the_page_and_none_alarms_twice() {
    let (outside, mut unit) =
        Outside::with_unit("repeat_after_s = 1, sms_after_s = 3600, timeout_s = 5").await;
    let by_fcm = unit.with_push("Anna", 1, android("anna")).await;
    let by_web_push = unit.with_push("Boris", 2, outside.browser("boris")).await;
    let live_first = unit.with_push("Cyril", 3, android("cyril")).await;
    let everyone = [&by_fcm, &by_web_push, &live_first];
    let search = unit.open_search().await;
    let counts = everyone.map(alarms);
    // So nothing can have left before the kill.
    everyone.iter().for_each(|handler| handler.network.cut());
    outside.fcm.fail(&[Fault::Hang; 9]);
    outside.web_push.fail(&[Fault::Hang; 9]);
    unit.page(&search, &everyone.map(|handler| handler.id))
        .await;
    unit.server.process.kill();
    outside.fcm.fail(&[]);
    outside.web_push.fail(&[]);
    unit.restart();

    let pushes = [
        outside.fcm.takes(|sent| sent.to == "anna").await.push,
        outside.web_push.takes(|sent| sent.to == "boris").await.push,
        outside.fcm.takes(|sent| sent.to == "cyril").await.push,
    ];
    by_fcm.client.push(pushes[0].clone());
    by_web_push.client.push(pushes[1].clone());
    live_first.network.connect(&unit.server.url);
    let mut console = unit.commander.events(None).await;
    for (handler, push) in everyone.into_iter().zip(pushes) {
        handler
            .sees("the alarm", |view| view.alarm == Some(push.page))
            .await;
        handler.client.command(Command::Silence { page: push.page });
        handler.sees("silence", |view| view.alarm.is_none()).await;
        // Now the same page by every other way.
        handler.client.push(push.clone());
        handler.network.connect(&unit.server.url);
        handler
            .sees("the call", |view| !view.calls.is_empty())
            .await;
        handler.client.push(push);
        console.page_becomes(handler.id, PageState::Seen).await;
    }
    // Longer than a push waits before it sounds.
    tokio::time::sleep(std::time::Duration::from_secs(5)).await;
    assert_eq!(counts.map(|count| count.load(Ordering::Relaxed)), [1; 3]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_stalled_connection_stays_undelivered_and_escalates_to_repeats_and_an_sms() {
    let (outside, unit) = Outside::with_unit("repeat_after_s = 1, sms_after_s = 3").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let search = unit.open_search().await;
    let mut console = unit.commander.events(None).await;
    anna.network.stall();
    unit.page(&search, &[anna.id]).await;
    assert_eq!(anna.client.view().borrow().connection, Connection::Online);

    let sms = outside.sms.takes(|_| true).await;
    assert!(
        sms.to == "+420000000001" && sms.text.starts_with("Stopa: Vyzva k patrani."),
        "{sms:?}"
    );
    eventually("repeats", async || {
        (outside.fcm.taken().len() > 2).then_some(())
    })
    .await;
    console
        .delivery(Channel::Sms, DeliveryState::HandedOver)
        .await;
    assert!(
        console
            .seen
            .iter()
            .all(|event| !matches!(event, Event::Page(page) if page.state != PageState::Sent))
    );

    // Whoever has had only the SMS hears of the end by SMS.
    let thanked: Vec<Page> = unit
        .commander
        .post(&format!("/searches/{}/thanks", search.id), &())
        .await;
    assert_eq!(thanked[0].state, PageState::Thanked);
    outside.sms.takes(|sms| sms.text.contains("dekujeme")).await;
    outside
        .fcm
        .takes(|sent| sent.push.purpose == Purpose::Withdrawal)
        .await;
    let count = alarms(&anna);
    anna.network.connect(&unit.server.url);
    anna.sees("the thanks", |view| {
        view.calls
            .iter()
            .any(|call| call.page.state == PageState::Thanked)
    })
    .await;
    assert_eq!(count.load(Ordering::Relaxed), 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn an_unavailable_logged_out_or_revoked_handler_gets_nothing() {
    let (outside, unit) =
        Outside::with_unit("repeat_after_s = 1, sms_after_s = 2, retry_after_s = 1").await;
    let mut handlers = Vec::new();
    for (digit, name) in (1..).zip([
        "away", "left", "revoked", "away2", "left2", "revoked2", "control",
    ]) {
        handlers.push(unit.with_push(name, digit, android(name)).await);
    }
    let search = unit.open_search().await;
    let ids = Vec::from_iter(handlers.iter().map(|handler| handler.id));
    let drop_out = async |three: &[Handler]| {
        three
            .iter()
            .for_each(|handler| handler.network.connect(&unit.server.url));
        three[0].set_status(Status::Unavailable);
        three[1].client.command(Command::LogOut);
        let people: Vec<Person> = unit.administrator.get("/people").await;
        let login = people
            .iter()
            .find(|person| person.id == three[2].id)
            .unwrap()
            .logins[0]
            .id;
        assert_eq!(
            unit.administrator
                .refusal(
                    "DELETE",
                    &format!("/people/{}/logins/{login}", three[2].id),
                    &()
                )
                .await,
            None
        );
        eventually("all three are out", async || {
            let candidates: Vec<Candidate> = unit
                .commander
                .get(&format!("/searches/{}/candidates", search.id))
                .await;
            candidates
                .iter()
                .all(|candidate| three.iter().all(|out| out.id != candidate.presence.user))
                .then_some(())
        })
        .await;
    };
    // Three before the page, and three after it, while no service takes anything.
    drop_out(&handlers[..3]).await;
    handlers[3..]
        .iter()
        .for_each(|handler| handler.network.cut());
    outside.fcm.fail(&[Fault::Throttle(1); 999]);
    outside.sms.fail(&[Fault::Throttle(1); 999]);
    assert_eq!(unit.page(&search, &ids).await.refused.len(), 3);
    drop_out(&handlers[3..6]).await;
    // A try that began before may still be under way.
    tokio::time::sleep(std::time::Duration::from_secs(2)).await;
    outside.fcm.fail(&[]);
    outside.sms.fail(&[]);

    outside.sms.takes(|_| true).await;
    eventually("repeats", async || {
        (outside.fcm.taken().len() > 5).then_some(())
    })
    .await;
    assert!(
        outside.fcm.taken().iter().all(|sent| sent.to == "control"),
        "{:?}",
        outside.fcm.taken()
    );
    assert!(
        outside
            .sms
            .taken()
            .iter()
            .all(|sms| sms.to == "+420000000007"),
        "{:?}",
        outside.sms.taken()
    );
    assert!(
        handlers[..6]
            .iter()
            .all(|handler| handler.client.view().borrow().alarm.is_none())
    );
    assert!(
        handlers[..3]
            .iter()
            .all(|handler| handler.client.view().borrow().calls.is_empty())
    );
}

#[tokio::test]
async fn with_no_channel_set_up_paging_works_and_only_the_unanswered_are_thanked() {
    let unit = Unit::new().await;
    assert_eq!(
        unit.commander.get::<Channels>("/channels").await,
        Channels {
            set_up: vec![Channel::Live, Channel::WebPush],
            phone_after_s: 180
        }
    );
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let boris = unit.handler("Boris", 900.0).await;
    let search = unit.open_search().await;
    let mut console = unit.commander.events(None).await;
    anna.network.cut();
    unit.page(&search, &[anna.id, boris.id]).await;
    console
        .delivery(Channel::Fcm, DeliveryState::NotSetUp)
        .await;
    console
        .delivery(Channel::Sms, DeliveryState::NotSetUp)
        .await;
    boris.answers(PageReport::Accepted).await;
    console.page_becomes(boris.id, PageState::Accepted).await;
    anna.network.connect(&unit.server.url);
    anna.sees("the alarm", |view| view.alarm.is_some()).await;

    let thanked: Vec<Page> = unit
        .commander
        .post(&format!("/searches/{}/thanks", search.id), &())
        .await;
    assert_eq!(
        Vec::from_iter(thanked.iter().map(|page| page.user)),
        [anna.id]
    );
    anna.sees("the alarm's end", |view| {
        view.alarm.is_none() && view.calls[0].page.state == PageState::Thanked
    })
    .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_danger_and_an_unacknowledged_sos_are_pushed_to_the_other_teams() {
    let (outside, unit) = Outside::with_unit("escalate_sos_after_s = 2, retry_after_s = 1").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let boris = unit.with_push("Boris", 2, android("boris")).await;
    let cyril = unit.with_push("Cyril", 3, android("cyril")).await;
    let search = unit.open_search().await;
    for team in [&anna, &boris] {
        unit.call_in(&search, team).await;
    }
    unit.page(&search, &[cyril.id]).await;
    cyril.answers(PageReport::Declined).await;
    cyril.has_sent_all().await;
    let mut console = unit.commander.events(None).await;
    let warnings = || {
        outside
            .fcm
            .taken()
            .into_iter()
            .filter(|sent| sent.push.purpose == Purpose::Warning)
    };
    let becomes = |state| {
        move |event: &Event| match event {
            Event::Delivery(delivery)
                if (delivery.purpose, delivery.state) == (Purpose::Warning, state) =>
            {
                Some(delivery.changed_at)
            }
            _ => None,
        }
    };

    // This one is acknowledged before a push gets through.
    outside.fcm.fail(&[Fault::Throttle(1); 999]);
    anna.client.command(Command::RadioStatus {
        id: 1.into(),
        code: 9,
    });
    let tried_at = console.find(becomes(DeliveryState::Retrying)).await;
    let sos: Message = unit
        .commander
        .post(
            &format!("/messages/{}/acknowledgement", MessageId::from(1)),
            &(),
        )
        .await;
    assert!(tried_at >= sos.escalates_at.unwrap());
    console.find(becomes(DeliveryState::Unneeded)).await;
    outside.fcm.fail(&[]);

    boris.network.cut();
    anna.client.command(Command::RadioStatus {
        id: 2.into(),
        code: 28,
    });
    let push = eventually("the danger's push", async || warnings().next())
        .await
        .push;
    anna.client.command(Command::RadioStatus {
        id: 3.into(),
        code: 9,
    });
    eventually("the SOS's push", async || warnings().nth(1)).await;
    let sent = Vec::from_iter(warnings().map(|sent| format!("{}: {}", sent.to, sent.push.title)));
    assert_eq!(
        sent,
        [
            "boris: Nebezpečí výbuchu",
            "boris: SOS, které nikdo nepotvrdil"
        ]
    );

    boris.network.connect(&unit.server.url);
    boris.client.push(push);
    let view = boris
        .sees("the warning", |view| view.warning.is_some())
        .await;
    assert_eq!(
        (view.alarm, view.calls[0].page.state),
        (None, PageState::Accepted)
    );
}
