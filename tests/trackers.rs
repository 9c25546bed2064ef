//! OsmAnd, Traccar Client and OwnTracks, as those apps speak.

use std::time::SystemTime;

use serde_json::json;
use stopa_domain::{Participant, Timestamp, UserId};
use stopa_protocol::*;

use crate::support::cli::PRACTICE;
use crate::support::unit::Unit;

async fn add_walker(unit: &Unit) -> TrackerKey {
    unit.commander
        .post(
            "/trackers",
            &NewTracker {
                name: "Hasič".into(),
                kind: Participant::Walker,
            },
        )
        .await
}

/// The SOS messages of one tracker that a console gets when it opens.
async fn sos_messages(unit: &Unit, tracker: UserId) -> Vec<Message> {
    let mut console = unit.commander.events(None).await;
    let events = console.first_events().await;
    let messages = events.iter().filter_map(|event| match event {
        Event::Message(message) if message.is_sos() && message.from.id == tracker => {
            Some(message.clone())
        }
        _ => None,
    });
    messages.collect()
}

async fn osmand_status(unit: &Unit, query: &str, body: &str) -> u16 {
    let request = unit
        .server
        .nobody()
        .http
        .post(format!("{}{API}/osmand?{query}", unit.server.url));
    request
        .body(body.to_owned())
        .send()
        .await
        .unwrap()
        .status()
        .as_u16()
}

#[tokio::test]
async fn trackers_of_every_protocol_are_on_the_map_until_their_secret_ends() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let http = unit.server.nobody().http;
    let api = format!("{}{API}", unit.server.url);
    let key: TrackerKey = unit
        .commander
        .post(
            "/trackers",
            &NewTracker {
                name: "Hasič".into(),
                kind: Participant::Walker,
            },
        )
        .await;
    unit.commander
        .call::<Page>(
            "PUT",
            &format!("/searches/{}/trackers/{}", search.id, key.id),
            &(),
        )
        .await
        .unwrap();
    let secret = &key.secret;
    let start = Timestamp::from(SystemTime::now()).0 / 1000 - 20;
    let way = [0.0, 20.0, 40.0, 60.0].map(|metres| unit.east(metres));
    let query = |step: usize| {
        format!(
            "id={secret}&lat={}&lon={}&timestamp={}",
            way[step].lat(),
            way[step].lon(),
            start + step as i64
        )
    };
    let owntracks = |password: &str| {
        http.post(format!("{api}/owntracks"))
            .basic_auth("anyone", Some(password))
    };
    let coords = json!({ "latitude": way[2].lat(), "longitude": way[2].lon() });
    let time = jiff::Timestamp::from_second(start + 2).unwrap();
    // The newest first, as a queue that has been stuck sends them, and one twice.
    for request in [
        owntracks(secret).json(&json!({
            "_type": "location",
            "lat": way[3].lat(),
            "lon": way[3].lon(),
            "tst": start + 3,
        })),
        http.get(format!("{api}/osmand?{}", query(0))),
        http.post(format!("{api}/osmand")).body(query(1)),
        http.post(format!("{api}/osmand")).json(&json!({
            "device_id": secret,
            "location": { "timestamp": time, "coords": coords },
        })),
        http.post(format!("{api}/osmand?{}", query(0))),
        owntracks(secret).json(&json!({ "_type": "lwt" })),
        owntracks(secret).body("not even JSON"),
    ] {
        assert_eq!(request.send().await.unwrap().status(), 200);
    }
    assert_eq!(
        Vec::from_iter(
            unit.trail(search.id, key.id)
                .await
                .iter()
                .map(|point| point.position)
        ),
        way
    );
    let mut console = unit.commander.events(None).await;
    let presence = console
        .find(|event| {
            if let Event::Presence(presence) = event {
                (presence.user == key.id).then(|| presence.clone())
            } else {
                None
            }
        })
        .await;
    assert_eq!(
        (presence.kind, presence.last_fix.unwrap().position),
        (Participant::Walker, way[3])
    );
    assert_eq!(unit.page(&search, &[key.id]).await.refused, [key.id]);

    let bad = http
        .get(format!("{api}/osmand?id={secret}&lat=95&lon=15"))
        .send()
        .await
        .unwrap();
    assert!(bad.status() == 400 && bad.text().await.unwrap().contains("latitude 95"));
    assert_eq!(
        owntracks("wrong").body("{}").send().await.unwrap().status(),
        401
    );
    assert_eq!(
        unit.commander
            .refusal("DELETE", &format!("/trackers/{}", key.id), &())
            .await,
        None
    );
    assert_eq!(
        http.get(format!("{api}/osmand?{}", query(1)))
            .send()
            .await
            .unwrap()
            .status(),
        401
    );
    assert_eq!(unit.trail(search.id, key.id).await.len(), 4);
}

#[tokio::test]
async fn traccar_clients_sos_is_raised_once_in_each_form() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    // A later search, which is not the tracker's.
    unit.open_search().await;
    let key = add_walker(&unit).await;
    unit.commander
        .call::<Page>(
            "PUT",
            &format!("/searches/{}/trackers/{}", search.id, key.id),
            &(),
        )
        .await
        .unwrap();
    let secret = &key.secret;
    let start = Timestamp::from(SystemTime::now()).0 / 1000;
    let place = unit.east(100.0);
    let fields = |time: i64| {
        format!(
            "id={secret}&lat={}&lon={}&timestamp={time}&alarm=sos",
            place.lat(),
            place.lon()
        )
    };
    let location = json!({
        "timestamp": jiff::Timestamp::from_second(start + 4).unwrap(),
        "coords": { "latitude": place.lat(), "longitude": place.lon() },
        "extras": { "alarm": "sos" },
    });
    let presses = [
        (fields(start + 2), String::new()),
        (String::new(), fields(start + 3)),
        (
            String::new(),
            json!({ "device_id": secret, "location": location }).to_string(),
        ),
        // These two are shown at the last known fix.
        (format!("id={secret}&alarm=sos"), String::new()),
        (
            format!("id={secret}&lat=95&lon=15&timestamp={start}&alarm=sos"),
            String::new(),
        ),
    ];
    for (earlier, (query, body)) in presses.iter().enumerate() {
        for _ in 0..2 {
            assert_eq!(
                osmand_status(&unit, query, body).await,
                200,
                "{query}{body}"
            );
        }
        assert_eq!(
            sos_messages(&unit, key.id).await.len(),
            earlier + 1,
            "{query}{body}"
        );
    }
    for sos in sos_messages(&unit, key.id).await {
        assert_eq!(sos.to, Thread::Search(search.id));
        assert_eq!(sos.mark.unwrap().fix.unwrap().position, place);
        assert!(sos.awaits_acknowledgement() && sos.escalates_at.is_some());
    }
    assert_eq!(unit.trail(search.id, key.id).await[0].position, place);
    assert_eq!(osmand_status(&unit, "id=wrong&alarm=sos", "").await, 401);
}

#[tokio::test]
async fn the_sos_of_a_tracker_in_no_search_goes_to_the_unit_or_the_latest_search() {
    let unit = Unit::new().await;
    let key = add_walker(&unit).await;
    let press = format!("id={}&alarm=sos", key.secret);
    assert_eq!(osmand_status(&unit, &press, "").await, 200);
    let raised = sos_messages(&unit, key.id).await;
    assert_eq!(
        Vec::from_iter(raised.iter().map(|sos| sos.to)),
        [Thread::Unit]
    );
    assert!(raised[0].awaits_acknowledgement());

    let search = unit.open_search().await;
    assert_eq!(osmand_status(&unit, &press, "").await, 200);
    assert!(
        sos_messages(&unit, key.id)
            .await
            .iter()
            .any(|sos| sos.to == Thread::Search(search.id))
    );
}

#[tokio::test]
async fn a_tracker_that_is_over_its_rate_limit_can_still_send_an_sos() {
    let data = PRACTICE.data_folder();
    std::fs::write(data.path().join("stopa.toml"), "requests_a_second = 1").unwrap();
    let unit = Unit::in_folder(data, PRACTICE.place).await;
    let key = add_walker(&unit).await;
    let heartbeat = format!("id={}", key.secret);
    let mut sent = 0;
    while osmand_status(&unit, &heartbeat, "").await != 429 {
        sent += 1;
        assert!(sent < 1000, "the limit was never reached");
    }
    // Several, since the limit frees one request each second.
    for latitude in [50, 51, 52] {
        assert_eq!(
            osmand_status(
                &unit,
                &format!("{heartbeat}&lat={latitude}&lon=15&alarm=sos"),
                ""
            )
            .await,
            200
        );
    }
    assert_eq!(sos_messages(&unit, key.id).await.len(), 3);
}

#[tokio::test]
async fn an_encrypted_owntracks_message_is_refused_with_the_remedy_and_is_no_sign_of_life() {
    let unit = Unit::new().await;
    let key = add_walker(&unit).await;
    let send = |password: &str| {
        let request = unit
            .server
            .nobody()
            .http
            .post(format!("{}{API}/owntracks", unit.server.url));
        request
            .basic_auth("anyone", Some(password))
            .json(&json!({ "_type": "encrypted", "data": "c2VjcmV0" }))
            .send()
    };
    assert_eq!(send("wrong").await.unwrap().status(), 401);
    let response = send(&key.secret).await.unwrap();
    assert_eq!(response.status(), 400);
    assert!(
        response
            .text()
            .await
            .unwrap()
            .contains("clear the encryption key")
    );

    let mut console = unit.commander.events(None).await;
    let last_contact = |event: &Event| match event {
        Event::Presence(presence) if presence.user == key.id => Some(presence.last_contact),
        _ => None,
    };
    assert_eq!(console.find(last_contact).await, None);
}
