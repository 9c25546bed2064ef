//! OsmAnd, Traccar Client and OwnTracks, as those apps speak.

use std::time::SystemTime;

use serde_json::json;
use stopa_domain::{Participant, Timestamp};
use stopa_protocol::*;

use crate::support::unit::Unit;

#[tokio::test]
async fn trackers_of_every_protocol_are_on_the_map_until_their_secret_ends() {
    let unit = Unit::new().await;
    let (search, http, api) =
        (unit.open_search().await, unit.server.nobody().http, format!("{}{API}", unit.server.url));
    let key: TrackerKey =
        unit.commander.post("/trackers", &NewTracker { name: "Hasič".into(), kind: Participant::Walker }).await;
    unit.commander.call::<Page>("PUT", &format!("/searches/{}/trackers/{}", search.id, key.id), &()).await.unwrap();
    let (secret, start) = (&key.secret, Timestamp::from(SystemTime::now()).0 / 1000 - 20);
    let way = [0.0, 20.0, 40.0, 60.0].map(|metres| unit.east(metres));
    let query = |step: usize| {
        format!("id={secret}&lat={}&lon={}&timestamp={}", way[step].lat(), way[step].lon(), start + step as i64)
    };
    let owntracks = |password: &str| http.post(format!("{api}/owntracks")).basic_auth("anyone", Some(password));
    let (coords, time) = (
        json!({ "latitude": way[2].lat(), "longitude": way[2].lon() }),
        jiff::Timestamp::from_second(start + 2).unwrap(),
    );
    // The newest first, as a queue that has been stuck sends them, and one twice.
    for request in [
        owntracks(secret)
            .json(&json!({ "_type": "location", "lat": way[3].lat(), "lon": way[3].lon(), "tst": start + 3 })),
        http.get(format!("{api}/osmand?{}", query(0))),
        http.post(format!("{api}/osmand")).body(query(1)),
        http.post(format!("{api}/osmand"))
            .json(&json!({ "device_id": secret, "location": { "timestamp": time, "coords": coords } })),
        http.post(format!("{api}/osmand?{}", query(0))),
        owntracks(secret).json(&json!({ "_type": "lwt" })),
        owntracks(secret).body("not even JSON"),
    ] {
        assert_eq!(request.send().await.unwrap().status(), 200);
    }
    assert_eq!(Vec::from_iter(unit.trail(search.id, key.id).await.iter().map(|point| point.position)), way);
    let mut console = unit.commander.events(None).await;
    let presence = console
        .find(|event| if let Event::Presence(own) = event { (own.user == key.id).then(|| own.clone()) } else { None })
        .await;
    assert_eq!((presence.kind, presence.last_fix.unwrap().position), (Participant::Walker, way[3]));
    assert_eq!(unit.page(&search, &[key.id]).await.refused, [key.id]);

    let bad = http.get(format!("{api}/osmand?id={secret}&lat=95&lon=15")).send().await.unwrap();
    assert!(bad.status() == 400 && bad.text().await.unwrap().contains("latitude 95"));
    assert_eq!(owntracks("wrong").body("{}").send().await.unwrap().status(), 401);
    assert_eq!(unit.commander.refusal("DELETE", &format!("/trackers/{}", key.id), &()).await, None);
    assert_eq!(http.get(format!("{api}/osmand?{}", query(1))).send().await.unwrap().status(), 401);
    assert_eq!(unit.trail(search.id, key.id).await.len(), 4);
}
