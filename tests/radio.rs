//! Terminals, call signs and statuses, from phones, commanders and a gateway.

use serde_json::json;
use stopa_domain::radio::{ChannelKind, Organisation, TerminalKind};
use stopa_domain::{KeyScope, MessageId, Participant, UserId};
use stopa_protocol::*;
use stopa_sync::Command;
use stopa_texts::Language;

use crate::paper::text_of;
use crate::support::cli::PRACTICE;
use crate::support::server::Api;
use crate::support::unit::Unit;

fn settings(indexes: &[u16]) -> RadioSettings {
    let terminal = |index| Terminal {
        address: format!("722413{index:03}").parse().unwrap(),
        kind: TerminalKind::Handheld,
    };
    let organisation = Organisation {
        word: "MP".into(),
        fleet: 413,
        range: [50, 849],
        centre: Some([50, 99]),
    };
    let mut settings = RadioSettings {
        organisation: Some(organisation),
        terminals: indexes.iter().map(terminal).collect(),
        ..Default::default()
    };
    settings.plan.statuses.insert(30, "Pes značí".into());
    settings.plan.channels.insert(
        "1".into(),
        RadioChannel {
            kind: ChannelKind::Other,
            number: "VHF 172,650".into(),
            purpose: "psovodi".into(),
        },
    );
    settings
}

/// Starts a unit with these settings and the terminals MP 150 to 152.
async fn on_the_network(configuration: &str) -> Unit {
    let data = PRACTICE.data_folder();
    std::fs::write(data.path().join("stopa.toml"), configuration).unwrap();
    let unit = Unit::in_folder(data, PRACTICE.place).await;
    assert_eq!(
        unit.administrator
            .refusal("PUT", "/radio", &settings(&[150, 151, 152]))
            .await,
        None
    );
    unit
}

async fn hand_out(unit: &Unit, search: &Search, team: UserId, address: &str) -> Option<ErrorCode> {
    unit.commander
        .refusal(
            "PUT",
            &format!("/searches/{}/terminals/{team}", search.id),
            &json!({ "address": address }),
        )
        .await
}

async fn with_key(unit: &Unit, scope: KeyScope) -> Api {
    let key: Key = unit
        .administrator
        .post(
            "/keys",
            &NewKey {
                name: "Brána".into(),
                scope,
            },
        )
        .await;
    Api {
        token: key.secret.unwrap(),
        ..unit.server.nobody()
    }
}

async fn log(unit: &Unit, search: &Search) -> Vec<String> {
    let entries: Vec<LogEntry> = unit
        .commander
        .get(&format!("/searches/{}/log", search.id))
        .await;
    entries
        .iter()
        .map(|entry| format!("{}: {}", entry.by, Language::English.happening(&entry.what)))
        .collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn the_register_is_checked_and_a_call_sign_follows_its_terminal() {
    let unit = on_the_network("").await;
    let mut bad_status = settings(&[150]);
    bad_status.plan.statuses.insert(28, "Oběd".into());
    for (invalid, cause) in [
        (settings(&[850]), "722 413 850 is outside"),
        (settings(&[99]), "kept"),
        (settings(&[150, 150]), "same call sign"),
        (bad_status, "status 28"),
    ] {
        let problem = unit
            .administrator
            .call::<RadioSettings>("PUT", "/radio", &invalid)
            .await
            .unwrap_err();
        assert!(problem.message.contains(cause), "{problem}");
    }
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    let search = unit.open_search().await;
    for team in [&anna, &boris] {
        unit.call_in(&search, team).await;
    }
    assert_eq!(
        hand_out(&unit, &search, anna.id, "722 413 700").await,
        Some(ErrorCode::NotFound)
    );
    assert_eq!(
        hand_out(&unit, &search, boris.id, "722 413 150").await,
        None
    );
    assert_eq!(hand_out(&unit, &search, anna.id, "722413150").await, None);
    let view = anna
        .sees("its call sign", |view| view.call_sign == "MP 150")
        .await;
    assert_eq!(
        view.joined_call().unwrap().search.details.radio,
        settings(&[]).plan
    );
    boris
        .sees("Anna's", |view| {
            view.call_sign.is_empty() && view.teammates[0].presence.label() == "Anna (MP 150)"
        })
        .await;

    let task = unit.assign(&search, anna.id).await;
    let briefing = text_of(
        &unit
            .download(
                &search,
                &format!("/assignments/{}/briefing.pdf?language=en", task.id),
            )
            .await,
    )
    .replace('\n', " ");
    for part in ["Anna (MP 150)", "VHF 172,650 (psovodi)"] {
        assert!(briefing.contains(part), "{part} in {briefing}");
    }
    assert!(!briefing.contains("(helicopter)"), "{briefing}");
    assert_eq!(
        unit.administrator
            .refusal("PUT", "/radio", &settings(&[151]))
            .await,
        None
    );
    anna.sees("that its terminal is gone", |view| {
        view.call_sign.is_empty()
    })
    .await;
    assert!(
        log(&unit, &search)
            .await
            .iter()
            .any(|line| line.contains("Anna (MP 150)"))
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn statuses_come_from_a_phone_a_commander_and_a_gateway_and_dangers_warn_every_team() {
    let unit = on_the_network("").await;
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    let search = unit.open_search().await;
    for team in [&anna, &boris] {
        unit.call_in(&search, team).await;
    }
    let patrol: TrackerKey = unit
        .commander
        .post(
            "/trackers",
            &NewTracker {
                name: "Hlídka".into(),
                kind: Participant::Radio,
            },
        )
        .await;
    assert_eq!(
        unit.commander
            .refusal(
                "PUT",
                &format!("/searches/{}/trackers/{}", search.id, patrol.id),
                &()
            )
            .await,
        None
    );
    hand_out(&unit, &search, patrol.id, "722 413 151").await;

    anna.network.cut();
    for (id, code) in [(1, 2), (2, 30), (3, 19)] {
        anna.client.command(Command::RadioStatus {
            id: MessageId::from(id),
            code,
        });
    }
    anna.sees("the statuses waiting", |view| view.messages.len() == 3)
        .await;
    anna.network.connect(&unit.server.url);
    anna.sees("one refusal", |view| {
        view.backlog == 0 && view.rejected_records == 1
    })
    .await;
    let entered = EnteredStatus {
        id: 4.into(),
        team: Some(patrol.id),
        status: 4,
    };
    assert_eq!(
        unit.commander
            .refusal(
                "POST",
                &format!("/searches/{}/statuses", search.id),
                &entered
            )
            .await,
        None
    );

    let gateway = with_key(&unit, KeyScope::Radio).await;
    let locator = with_key(&unit, KeyScope::Locator).await;
    let post = async |api: &Api, id: u128, address, status| {
        api.refusal(
            "POST",
            "/gateway/statuses",
            &json!({ "id": MessageId::from(id), "address": address, "status": status }),
        )
        .await
    };
    assert_eq!(
        post(&locator, 5, "722 413 151", 28).await,
        Some(ErrorCode::LoggedOut)
    );
    assert_eq!(
        gateway.refusal("GET", "/locate?q=aa", &()).await,
        Some(ErrorCode::LoggedOut)
    );
    for (address, status, refusal) in [
        ("722 413", 2, ErrorCode::BadRequest),
        ("722 413 151", 31, ErrorCode::BadRequest),
        ("722 413 700", 2, ErrorCode::NotFound),
        ("722 413 152", 2, ErrorCode::NotInSearch),
    ] {
        assert_eq!(
            post(&gateway, 5, address, status).await,
            Some(refusal),
            "{address} {status}"
        );
    }
    for _ in 0..2 {
        assert_eq!(post(&gateway, 5, "722 413 151", 28).await, None);
    }
    for team in [&anna, &boris] {
        team.sees("the warning", |view| view.warning == Some(5.into()))
            .await;
    }
    let view = boris.sees("its messages", |_| true).await;
    assert_eq!(
        view.messages.len(),
        1,
        "routine statuses are for commanders"
    );
    boris.client.command(Command::Heed(5.into()));
    boris.sees("silence", |view| !view.sounds()).await;
    boris.client.command(Command::RadioStatus {
        id: 6.into(),
        code: 29,
    });
    anna.sees("Boris's warning", |view| view.warning == Some(6.into()))
        .await;
    assert!(
        !boris
            .restarted()
            .await
            .sees("both", |view| view.messages.len() == 2)
            .await
            .sounds()
    );

    let statuses: Vec<_> = log(&unit, &search)
        .await
        .into_iter()
        .filter(|line| line.contains(": Status ") && !line.contains("Status:"))
        .collect();
    let expected = [
        "Anna: Status 2 On scene",
        "Anna: Status 30 Pes značí",
        "Hlídka (MP 151): Status 4 Need reinforcements (by way of Velitel)",
        "Hlídka (MP 151): Status 28 Danger of explosion (by way of Brána)",
        "Boris: Status 29 Danger of poisoning",
    ];
    assert!(
        statuses.len() == 5
            && expected
                .iter()
                .all(|start| statuses.iter().any(|line| line.starts_with(start))),
        "{statuses:?}"
    );

    // Distress is not lost even from a terminal that nobody is known to hold.
    assert_eq!(post(&gateway, 7, "722 413 152", 9).await, None);
    let is_distress = |event: &Event| {
        matches!(event, Event::Message(message)
            if message.from.name == "MP 152" && message.is_sos() && message.escalates_at.is_some())
    };
    unit.commander
        .events(None)
        .await
        .find(|event| is_distress(event).then_some(()))
        .await;
    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    assert_eq!(post(&gateway, 8, "722 413 151", 9).await, None);
    let is_sos_to_unit = |event: &Event| {
        matches!(event, Event::Message(message)
            if message.from.name == "MP 151"
                && message.to == Thread::Unit
                && message.awaits_acknowledgement())
    };
    unit.commander
        .events(None)
        .await
        .find(|event| is_sos_to_unit(event).then_some(()))
        .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn status_9_is_an_sos_that_sounds_for_every_team_until_a_commander_acknowledges_it() {
    let unit = on_the_network("paging = { escalate_sos_after_s = 3 }").await;
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    let search = unit.open_search().await;
    for team in [&anna, &boris] {
        unit.call_in(&search, team).await;
    }
    anna.client.command(Command::RadioStatus {
        id: 1.into(),
        code: 9,
    });
    let sos = boris
        .sees("the SOS", |view| !view.messages.is_empty())
        .await
        .messages
        .remove(0)
        .message;
    let due = sos.escalates_at.unwrap();
    assert!(
        sos.is_sos() && sos.mark.unwrap().fix.is_some() && due.millis_after(sos.written_at) >= 3000
    );
    assert_eq!(
        [-1, 0].map(|millis| sos.alarms_teams(due.shifted(millis))),
        [false, true]
    );
    boris.network.cut();
    boris
        .sees("the alarm, even with no signal", |view| {
            view.warning == Some(sos.id)
        })
        .await;
    assert!(!anna.sees("its own SOS", |_| true).await.sounds());
    boris.network.connect(&unit.server.url);
    unit.commander
        .post::<Message>(&format!("/messages/{}/acknowledgement", sos.id), &())
        .await;
    boris.sees("the alarm's end", |view| !view.sounds()).await;
    assert!(
        log(&unit, &search)
            .await
            .iter()
            .any(|line| line.contains("Not acknowledged in time") && line.ends_with("Anna"))
    );
}
