//! Damaged input to the parsers outside `stopa-geodata`, which tests its own.

use stopa_domain::Participant;
use stopa_protocol::{NewTracker, TrackerKey};

use crate::support::mutate::mutations;
use crate::support::unit::Unit;

fn texts(sample: &str, count: u64) -> impl Iterator<Item = String> {
    mutations(sample.as_bytes(), count).map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
}

#[test]
fn typed_coordinates_and_links_never_panic() {
    for sample in [
        "50,7359N 15,7396E",
        "N 50°44'09.2\" E 15°44'22.6\"",
        "33U 552300 5620800",
        "33UWS5230020800",
        "-641500 -982700",
    ] {
        let read = texts(sample, 3000)
            .filter(|text| stopa_coordinates::parse(text).is_ok())
            .count();
        assert!((1..3000).contains(&read), "{sample}: {read}");
    }
    let read = texts("https://stopa.example.org/app/#guest=ab12.cd34", 3000)
        .filter_map(|text| stopa_sync::InvitationLink::parse(&text));
    assert!((1..3000).contains(&read.count()));
}

#[tokio::test]
async fn trackers_reports_and_rosters_are_taken_or_refused() {
    let unit = Unit::new().await;
    let key: TrackerKey = unit
        .commander
        .post(
            "/trackers",
            &NewTracker {
                name: "Auto".into(),
                kind: Participant::Vehicle,
            },
        )
        .await;
    let osmand = format!("/osmand?id={}", key.secret);
    let samples = [
        (
            &osmand[..],
            "lat=50.1&lon=15.2&timestamp=1792886400&accuracy=5",
        ),
        (
            &osmand,
            r#"{"location":{"timestamp":"2026-10-25T00:00:00Z","coords":{"latitude":50.1,"longitude":15.2,"accuracy":5}}}"#,
        ),
        (
            "/owntracks",
            r#"{"_type":"location","lat":50.1,"lon":15.2,"tst":1792886400,"acc":5}"#,
        ),
        (
            "/people/roster.csv",
            "Jméno;Telefon;Pes;Atest;Platnost do\nJana Vzorová;600 000 000;Bára;Plocha;31. 12. 2027\n",
        ),
    ];
    for (route, sample) in samples {
        for body in mutations(sample.as_bytes(), 250) {
            let request = match route {
                "/owntracks" => unit
                    .commander
                    .http
                    .post(format!("{}/api/v1{route}", unit.server.url))
                    .basic_auth("", Some(&key.secret)),
                _ => unit.administrator.request("POST", route),
            };
            let status = request.body(body.clone()).send().await.unwrap().status();
            assert!(
                !status.is_server_error(),
                "{route}: {}",
                String::from_utf8_lossy(&body)
            );
        }
    }
}
