//! FCM, Web Push, SMS and e-mail, each against a mock of its service.

use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::json;
use stopa_domain::{Channel, DeliveryState, PageReport, PageState, Purpose, Role};
use stopa_protocol::*;

use crate::support::cli::{Outcome, PRACTICE, stopa};
use crate::support::eventually;
use crate::support::mock::{Fault, Handshake, Mock, PrivateAuthority};
use crate::support::outside::{Outside, android};
use crate::support::server::{SERVE, Server};
use crate::support::unit::{Unit, person};

#[tokio::test(flavor = "multi_thread")]
async fn fcm_wakes_android_and_rings_ios_with_one_oauth_exchange_and_no_personal_data() {
    let (outside, unit) = Outside::with_unit("repeat_after_s = 1, sms_after_s = 3600").await;
    let iphone = |fid: &str, allows_critical| PushTarget::Ios {
        address: FcmAddress::Fid(fid.into()),
        allows_critical,
    };
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let boris = unit.with_push("Boris", 2, iphone("boris", true)).await;
    let cyril = unit.with_push("Cyril", 3, iphone("cyril", false)).await;
    anna.network.cut();
    let search = unit.open_search().await;
    let mut console = unit.commander.events(None).await;
    unit.page(&search, &[anna.id, boris.id, cyril.id]).await;

    let to_anna = outside.fcm.takes(|sent| sent.to == "anna").await;
    let options = &to_anna.envelope["android"];
    let ttl: u32 = options["ttl"]
        .as_str()
        .unwrap()
        .strip_suffix('s')
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        options["priority"] == "HIGH" && (7000..=7200).contains(&ttl),
        "{options}"
    );
    for (name, level, sound) in [
        (
            "boris",
            "critical",
            json!({ "critical": 1, "name": "alarm.wav", "volume": 1.0 }),
        ),
        ("cyril", "time-sensitive", json!("alarm.wav")),
    ] {
        let apns = outside
            .fcm
            .takes(|sent| sent.envelope["fid"] == name)
            .await
            .envelope["apns"]
            .take();
        let aps = &apns["payload"]["aps"];
        assert_eq!(
            (&aps["interruption-level"], &aps["sound"]),
            (&json!(level), &sound)
        );
        assert!(
            aps["alert"]["title"] == "Výzva k pátrání" && apns["headers"]["apns-priority"] == "10",
            "{apns}"
        );
    }

    // An iOS sound lasts 30 s, so it is repeated although the phone has the page.
    console.page_becomes(boris.id, PageState::Delivered).await;
    let to_boris = || {
        outside
            .fcm
            .taken()
            .iter()
            .filter(|sent| sent.to == "boris")
            .count()
    };
    let before = to_boris();
    eventually("more repeats", async || {
        (to_boris() > before + 1).then_some(())
    })
    .await;

    let receipt = async || {
        unit.server
            .nobody()
            .post::<PushAdvice>(&format!("/receipts/{}", to_anna.push.delivery), &())
            .await
    };
    assert!(receipt().await.sounds);
    console.page_becomes(anna.id, PageState::Delivered).await;
    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    outside
        .fcm
        .takes(|sent| sent.to == "anna" && sent.push.purpose == Purpose::Withdrawal)
        .await;
    assert!(!receipt().await.sounds);
    assert!(!format!("{:?}", outside.fcm.taken()).contains("Babička"));
    assert_eq!(outside.oauth.taken().len(), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_web_push_is_encrypted_for_its_browser_and_signed_with_the_key_of_the_first_start() {
    let (outside, mut unit) = Outside::with_unit("").await;
    let anna = unit.with_push("Anna", 1, outside.browser("anna")).await;
    let key = anna.client.view().borrow().web_push_key.clone();
    unit.restart();
    let page = unit.page(&unit.open_search().await, &[anna.id]).await.paged[0].id;
    let sent = outside.web_push.takes(|_| true).await;
    assert_eq!(
        (sent.to.as_str(), sent.push.page, sent.envelope),
        ("anna", page, json!(key))
    );

    // An endpoint that is not a push service's is refused at once.
    let PushTarget::Web { p256dh, auth, .. } = outside.browser("") else {
        unreachable!()
    };
    let target = PushTarget::Web {
        endpoint: outside.sms.url(),
        p256dh,
        auth,
    };
    let records = vec![Envelope {
        seq: 1,
        record: json!(Record::PushTarget {
            target,
            language: "cs".into()
        }),
    }];
    let phone = unit.server.log_in("anna", Some(1)).await;
    let answer: BatchReceipt = phone
        .post(
            "/records",
            &Batch {
                sent_at: Default::default(),
                records,
            },
        )
        .await;
    assert!(
        answer.receipts[0]
            .rejected
            .as_ref()
            .unwrap()
            .message
            .contains("extra_origins")
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn the_operations_centre_gets_the_list_by_smtp() {
    let (outside, unit) = Outside::with_unit("").await;
    let anna = unit.handler("Růžena", 500.0).await;
    let search = unit.open_search().await;
    let title = json!({ "title": "Les\nBcc: someone@stopa.test" });
    assert_eq!(
        unit.commander
            .refusal("PATCH", &format!("/searches/{}", search.id), &title)
            .await,
        None
    );
    unit.page(&search, &[anna.id]).await;

    let mail = outside.mail.takes(|_| true).await;
    assert_eq!(
        BASE64_STANDARD.decode(&mail.credentials).unwrap(),
        b"\0stopa\0heslo"
    );
    assert_eq!(
        (mail.from.as_str(), &mail.to[..]),
        ("stopa@stopa.test", &["kopis@stopa.test".to_owned()][..])
    );
    let (head, body) = mail
        .data
        .strip_suffix("\n.\n")
        .unwrap()
        .split_once("\n\n")
        .unwrap();
    assert!(
        head.contains("charset=utf-8") && !head.contains("\nBcc"),
        "{head}"
    );
    let body = if head.contains("base64") {
        BASE64_STANDARD.decode(body.replace('\n', "")).unwrap()
    } else {
        quoted_printable::decode(body, quoted_printable::ParseMode::Robust).unwrap()
    };
    let body = String::from_utf8(body).unwrap();
    assert!(
        body.contains("- Růžena; +420 000 111 222; Ťapka; ") && !body.contains("Babička"),
        "{body}"
    );
    unit.commander
        .events(None)
        .await
        .delivery(Channel::Email, DeliveryState::HandedOver)
        .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn every_channel_outlasts_a_throttle_a_server_error_and_a_hang() {
    let (outside, unit) =
        Outside::with_unit("sms_after_s = 1, retry_after_s = 1, timeout_s = 5").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let boris = unit.with_push("Boris", 2, outside.browser("boris")).await;
    let faults = [
        Fault::Throttle(4),
        Fault::Refuse(503, "overloaded"),
        Fault::Hang,
    ];
    outside.oauth.fail(&[Fault::Refuse(500, "")]);
    outside.fcm.fail(&faults);
    outside.web_push.fail(&faults);
    outside.sms.fail(&faults);
    outside.mail.fail(&[
        Fault::Throttle(0),
        Fault::Refuse(451, "try later"),
        Fault::Hang,
    ]);
    // Only Anna needs an SMS: a first push goes out even to a phone that has the page.
    anna.network.cut();
    let search = unit.open_search().await;
    let mut console = unit.commander.events(None).await;
    unit.page(&search, &[anna.id, boris.id]).await;
    console.page_becomes(boris.id, PageState::Delivered).await;

    for channel in [Channel::Fcm, Channel::WebPush, Channel::Sms, Channel::Email] {
        assert_ne!(
            console
                .delivery(channel, DeliveryState::Retrying)
                .await
                .cause,
            ""
        );
        console.delivery(channel, DeliveryState::HandedOver).await;
    }
    outside.sms.takes(|sms| sms.to == "+420000000001").await;
    assert_eq!(
        (
            outside.fcm.taken().len(),
            outside.web_push.taken().len(),
            outside.mail.taken().len()
        ),
        (1, 1, 1)
    );
    for times in [outside.fcm.times(), outside.web_push.times()] {
        assert!(
            times.len() >= 4 && times[1] - times[0] >= Duration::from_secs(4),
            "Retry-After was not honoured"
        );
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_dead_target_is_forgotten_and_the_sms_goes_in_its_place() {
    let (outside, unit) = Outside::with_unit("sms_after_s = 3600").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let boris = unit.with_push("Boris", 2, outside.browser("boris")).await;
    outside.fcm.fail(&[Fault::Refuse(
        404,
        r#"{"error":{"status":"NOT_FOUND","details":[{"errorCode":"UNREGISTERED"}]}}"#,
    )]);
    outside.web_push.fail(&[Fault::Refuse(410, "")]);
    outside.sms.fail(&[Fault::Refuse(200, "no such number")]);
    outside.mail.fail(&[Fault::Refuse(550, "no such mailbox")]);
    [&anna, &boris]
        .iter()
        .for_each(|handler| handler.network.cut());
    let search = unit.open_search().await;
    let mut console = unit.commander.events(None).await;
    let with_push = async || {
        let candidates: Vec<Candidate> = unit
            .commander
            .get(&format!("/searches/{}/candidates", search.id))
            .await;
        candidates
            .iter()
            .filter(|candidate| candidate.has_push)
            .count()
    };
    assert_eq!(with_push().await, 2);
    unit.page(&search, &[anna.id, boris.id]).await;

    console.delivery(Channel::Fcm, DeliveryState::Gone).await;
    console
        .delivery(Channel::WebPush, DeliveryState::Gone)
        .await;
    assert!(
        console
            .delivery(Channel::Sms, DeliveryState::Failed)
            .await
            .cause
            .contains("no such number")
    );
    assert!(
        console
            .delivery(Channel::Email, DeliveryState::Failed)
            .await
            .cause
            .contains("no such mailbox")
    );
    console
        .delivery(Channel::Sms, DeliveryState::HandedOver)
        .await;
    assert_eq!(
        (
            with_push().await,
            outside.fcm.times().len(),
            outside.web_push.times().len()
        ),
        (0, 1, 1)
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn no_push_is_collapsible_and_only_the_first_accepted_copy_waits_for_an_offline_phone() {
    let (outside, unit) =
        Outside::with_unit("repeat_after_s = 1, retry_after_s = 1, sms_after_s = 3600").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let boris = unit.with_push("Boris", 2, outside.browser("boris")).await;
    anna.network.cut();
    boris.network.cut();
    outside.fcm.fail(&[Fault::Refuse(503, "")]);
    outside.web_push.fail(&[Fault::Refuse(503, "")]);
    unit.page(&unit.open_search().await, &[anna.id, boris.id])
        .await;

    // The mock refuses a collapse key.
    for service in [&outside.fcm, &outside.web_push] {
        let pushes = eventually("two repeats", async || {
            Some(service.taken()).filter(|taken| taken.len() >= 3)
        })
        .await;
        assert!(pushes[0].time_to_live_s.unwrap() > 7000, "{pushes:?}");
        assert!(
            pushes[1..]
                .iter()
                .all(|repeat| repeat.time_to_live_s == Some(60)),
            "{pushes:?}"
        );
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn all_pushes_to_one_service_carry_one_vapid_token() {
    let (outside, unit) = Outside::with_unit("repeat_after_s = 1, sms_after_s = 3600").await;
    let anna = unit.with_push("Anna", 1, outside.browser("anna")).await;
    let boris = unit.with_push("Boris", 2, outside.browser("boris")).await;
    anna.network.cut();
    boris.network.cut();
    unit.page(&unit.open_search().await, &[anna.id, boris.id])
        .await;

    let pushes = eventually("repeats", async || {
        Some(outside.web_push.taken()).filter(|taken| taken.len() >= 6)
    })
    .await;
    assert!(pushes.iter().any(|sent| sent.to != pushes[0].to));
    assert!(
        pushes
            .iter()
            .all(|sent| sent.authorization == pushes[0].authorization),
        "{pushes:?}"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_web_push_that_is_throttled_with_406_is_tried_again_after_the_wait() {
    let (outside, unit) = Outside::with_unit("retry_after_s = 1, sms_after_s = 3600").await;
    let anna = unit.with_push("Anna", 1, outside.browser("anna")).await;
    anna.network.cut();
    outside.web_push.fail(&[Fault::ThrottleAsMicrosoft(3)]);
    unit.page(&unit.open_search().await, &[anna.id]).await;

    outside.web_push.takes(|sent| sent.to == "anna").await;
    let times = outside.web_push.times();
    assert!(
        times[1] - times[0] >= Duration::from_secs(3),
        "Retry-After was not honoured"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_token_that_fcm_calls_invalid_is_forgotten_but_a_refused_payload_costs_none() {
    const BAD_TOKEN: &str = r#"{"error":{"message":"The registration token is not a valid FCM registration token",
        "status":"INVALID_ARGUMENT","details":[{"errorCode":"INVALID_ARGUMENT"}]}}"#;
    const OTHER_PROJECT: &str = r#"{"error":{"status":"PERMISSION_DENIED","details":[{"errorCode":"SENDER_ID_MISMATCH"}]}}"#;
    const BAD_PAYLOAD: &str = r#"{"error":{"status":"INVALID_ARGUMENT",
        "details":[{"errorCode":"INVALID_ARGUMENT"},{"fieldViolations":[{"field":"message.android.ttl"}]}]}}"#;
    const NO_PERMISSION: &str = r#"{"error":{"status":"PERMISSION_DENIED"}}"#;
    let (outside, unit) = Outside::with_unit("sms_after_s = 3600").await;
    let search = unit.open_search().await;
    let mut console = unit.commander.events(None).await;
    for (name, answer, expected) in [
        ("Anna", Fault::Refuse(400, BAD_TOKEN), DeliveryState::Gone),
        (
            "Boris",
            Fault::Refuse(403, OTHER_PROJECT),
            DeliveryState::Failed,
        ),
        (
            "Cyril",
            Fault::Refuse(400, BAD_PAYLOAD),
            DeliveryState::Failed,
        ),
        (
            "Dana",
            Fault::Refuse(403, NO_PERMISSION),
            DeliveryState::Failed,
        ),
    ] {
        let handler = unit.with_push(name, 1, android(name)).await;
        outside.fcm.fail(&[answer]);
        let page = unit.page(&search, &[handler.id]).await.paged[0].id;
        let outcome = |event: &Event| match event {
            Event::Delivery(push) if push.page == Some(page) && push.channel == Channel::Fcm => {
                (push.state != DeliveryState::Waiting).then_some(push.state)
            }
            _ => None,
        };
        assert_eq!(console.find(outcome).await, expected, "{name}");

        let candidates: Vec<Candidate> = unit
            .commander
            .get(&format!("/searches/{}/candidates", search.id))
            .await;
        let candidate = candidates
            .iter()
            .find(|candidate| candidate.presence.user == handler.id)
            .unwrap();
        assert_eq!(
            candidate.has_push,
            expected == DeliveryState::Failed,
            "{name}"
        );
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_channel_that_hangs_delays_no_other() {
    let (outside, unit) = Outside::with_unit("sms_after_s = 1, timeout_s = 3600").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let boris = unit.with_push("Boris", 2, outside.browser("boris")).await;
    outside.fcm.fail(&[Fault::Hang]);
    outside.mail.fail(&[Fault::Hang]);
    anna.network.cut();
    let search = unit.open_search().await;
    unit.page(&search, &[anna.id]).await;
    eventually("both hangs", async || {
        (outside.fcm.times().len() + outside.mail.times().len() == 2).then_some(())
    })
    .await;
    unit.page(&search, &[boris.id]).await;
    outside.web_push.takes(|sent| sent.to == "boris").await;
    outside.sms.takes(|sms| sms.to == "+420000000001").await;
    boris.answers(PageReport::Accepted).await;
    assert!(outside.fcm.taken().is_empty());
}

#[tokio::test(flavor = "multi_thread")]
async fn a_gateway_that_takes_a_query_is_given_one_and_its_retry_after_is_honoured() {
    let fields = |request: &crate::support::mock::Request| {
        let pairs = url::form_urlencoded::parse(request.uri.query().unwrap_or_default().as_bytes());
        Ok(pairs
            .map(|(name, value)| format!("{} {name}={value}", request.method))
            .collect::<Vec<_>>())
    };
    let gateway = Mock::http((200, ""), fields).await;
    let data = PRACTICE.data_folder();
    let paging = "paging = { sms_after_s = 1, retry_after_s = 1 }";
    let config = format!(
        "language = 'en'\n{paging}\nsms.url = '{}/?n={{digits}}&m={{text}}'",
        gateway.url()
    );
    std::fs::write(data.path().join("stopa.toml"), config).unwrap();
    let unit = Unit::in_folder(data, PRACTICE.place).await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    let details = json!({ "kind": "training", "contact_phone": "+420 1&2" });
    assert_eq!(
        unit.commander
            .refusal("PATCH", &format!("/searches/{}", search.id), &details)
            .await,
        None
    );
    gateway.fail(&[Fault::Throttle(4)]);
    anna.network.cut();
    unit.page(&search, &[anna.id]).await;
    let text =
        "GET m=Stopa: TRAINING: Call-out to a search. Open the app and answer. Or phone +420 1&2.";
    assert_eq!(gateway.takes(|_| true).await, ["GET n=420000111222", text]);
    assert!(gateway.times()[1] - gateway.times()[0] >= Duration::from_secs(4));
}

#[tokio::test(flavor = "multi_thread")]
async fn an_sms_goes_to_the_first_number_however_it_was_typed() {
    let (outside, unit) = Outside::with_unit("sms_after_s = 1").await;
    let search = unit.open_search().await;
    for (name, typed, number) in [
        ("Anna", "600 111 222, 600 111 333", "+420600111222"),
        ("Boris", "600 111 444 (služební)", "+420600111444"),
        ("Hans", "+49 (0)151 0001112", "+491510001112"),
    ] {
        let details = PersonDetails {
            phone: typed.into(),
            ..person(name, Role::Handler)
        };
        let handler = unit.with_phone(details, 500.0).await;
        handler.network.cut();
        unit.page(&search, &[handler.id]).await;
        outside.sms.takes(|sms| sms.to == number).await;
    }
    assert_eq!(outside.sms.taken().len(), 3);
}

/// Pages a handler on a server whose SMS gateway and mail server have certificates from `signer`,
/// and whose settings name `trusted`.
async fn page_over_tls(
    signer: &PrivateAuthority,
    trusted: &PrivateAuthority,
    smtp: Handshake,
) -> (Outside, Unit) {
    let outside = Outside::start().await;
    let data = PRACTICE.data_folder();
    outside.configure(data.path(), "sms_after_s = 1");
    std::fs::write(data.path().join("ca.pem"), &trusted.pem).unwrap();
    let sms_port = signer.proxy(outside.sms.port, Handshake::AtOnce).await;
    let mail_port = signer.proxy(outside.mail.port, smtp).await;
    let server = Server::run(
        stopa(data.path(), SERVE)
            .env(
                "STOPA_SMS__URL",
                format!("https://127.0.0.1:{sms_port}/send"),
            )
            .env("STOPA_SMS__CA_CERTIFICATE", "ca.pem")
            .env("STOPA_EMAIL__PORT", mail_port.to_string())
            .env(
                "STOPA_EMAIL__SECURITY",
                if smtp == Handshake::AtOnce {
                    "tls"
                } else {
                    "starttls"
                },
            )
            .env("STOPA_EMAIL__CA_CERTIFICATE", "ca.pem"),
    );
    let unit = Unit::served_by(server, data, PRACTICE.place).await;
    let anna = unit.handler("Anna", 500.0).await;
    anna.network.cut();
    unit.page(&unit.open_search().await, &[anna.id]).await;
    (outside, unit)
}

#[tokio::test(flavor = "multi_thread")]
async fn sms_and_mail_trust_the_organisations_authority_and_no_other() {
    let organisation = PrivateAuthority::generate("Organisation");
    for smtp in [Handshake::AtOnce, Handshake::AfterStartTls] {
        let (outside, _unit) = page_over_tls(&organisation, &organisation, smtp).await;
        assert_eq!(outside.sms.takes(|_| true).await.to, "+420000111222");
        assert_eq!(outside.mail.takes(|_| true).await.to, ["kopis@stopa.test"]);
    }

    let stranger = PrivateAuthority::generate("Stranger");
    let (outside, unit) = page_over_tls(&stranger, &organisation, Handshake::AfterStartTls).await;
    let mut console = unit.commander.events(None).await;
    for channel in [Channel::Sms, Channel::Email] {
        let cause = console
            .delivery(channel, DeliveryState::Retrying)
            .await
            .cause;
        assert!(cause.contains("certificate"), "{cause}");
    }
    assert!(outside.sms.times().is_empty() && outside.mail.times().is_empty());
}

#[test]
fn a_channel_that_is_set_up_wrongly_is_named_at_the_start() {
    let data = tempfile::tempdir().unwrap();
    std::fs::write(data.path().join("key.json"), "{}").unwrap();
    for (config, cause) in [
        ("fcm.service_account = 'missing.json'", "missing.json"),
        (
            "fcm.service_account = 'key.json'",
            "not a service account's key",
        ),
        ("sms.url = 'http://127.0.0.1/?to={to}'", "{text}"),
        (
            "email = { host = '127.0.0.1', from = 'nobody', to = ['a@stopa.test'] }",
            "\"nobody\" is not an e-mail address",
        ),
        (
            "sms = { url = 'https://127.0.0.1/?to={to}&m={text}', ca_certificate = 'missing.pem' }",
            "missing.pem",
        ),
        (
            "sms = { url = 'http://127.0.0.1/?to={to}&m={text}', ca_certificate = 'key.json' }",
            "https://",
        ),
        (
            "email = { host = '127.0.0.1', from = 'a@b.test', to = ['a@b.test'], ca_certificate = 'key.json' }",
            "key.json: this is not a certificate",
        ),
        ("web_push.contact = 'me'", "mailto:"),
        ("paging.sms_after_s = 0", "line 1"),
        ("time_zone = 'Praha'", "Europe/Prague"),
    ] {
        std::fs::write(data.path().join("stopa.toml"), config).unwrap();
        let error = stopa(data.path(), "serve --listen 127.0.0.1:0").fails();
        assert!(
            error.contains("stopa.toml") && error.contains(cause),
            "{error}"
        );
    }
}
