//! The log, the outcome, the archive, and erasure.

use std::collections::BTreeMap;
use std::io::Read;

use serde_json::json;
use stopa_domain::{Category, FindCondition, MarkKind, Status, Tables};
use stopa_protocol::*;
use stopa_sync::InvitationLink;

use crate::paper::text_of;
use crate::support::eventually;
use crate::support::unit::{Handler, Unit};
use crate::support::walks::{gpx, now, sweep};

const PERSONAL_TEXTS: [&str; 6] = [
    "Nezvěstná",
    "Hasič Host",
    "šátek u potoka",
    "Obojek Žofky",
    "volala dcera",
    "modrá bunda",
];

/// Which of the personal texts stand in the database.
async fn stored(unit: &Unit) -> Vec<&'static str> {
    let text = crate::support::unit::stored_text(unit.data.path()).await;
    PERSONAL_TEXTS
        .into_iter()
        .filter(|words| text.contains(words))
        .collect()
}

async fn closed_with_a_find(unit: &Unit) -> (Search, Handler) {
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    let route = |rest: &str| format!("/searches/{}{rest}", search.id);
    assert_eq!(
        unit.commander
            .refusal(
                "PATCH",
                &route(""),
                &json!({ "persons": { "1": { "name": PERSONAL_TEXTS[0] } } })
            )
            .await,
        None
    );
    unit.call_in(&search, &anna).await;
    let code = InvitationLink::parse(
        &unit
            .commander
            .post::<Invitation>(&route("/invitation"), &())
            .await
            .link,
    )
    .unwrap()
    .code;
    let joining = Joining {
        code,
        device: 9.into(),
        attempt: None,
        name: PERSONAL_TEXTS[1].into(),
        phone: String::new(),
    };
    unit.server
        .nobody()
        .post::<Session>("/join", &joining)
        .await;
    let task = unit.assign(&search, anna.id).await;
    anna.set_status(Status::InAction);
    anna.moves_to(unit.east(40.0)).await;
    anna.writes(
        1,
        Thread::Search(search.id),
        PERSONAL_TEXTS[2],
        Some(MarkKind::Clue),
        Some(&crate::support::pictures::photo()),
    );
    anna.sees("its mark, sent", |view| {
        view.backlog == 0 && !view.messages.is_empty()
    })
    .await;
    let file = gpx(PERSONAL_TEXTS[3], &sweep(&task.sector, now()));
    let track = unit.add_tracks(&search, file).await.unwrap().added[0].id;
    let owner = TrackChange::Team {
        team: Some(anna.id),
    };
    let track_route = route(&format!("/tracks/{track}"));
    assert_eq!(
        unit.commander.refusal("PATCH", &track_route, &owner).await,
        None
    );
    assert_eq!(
        unit.commander
            .refusal(
                "POST",
                &route("/log"),
                &Note {
                    text: format!("=1+1 {}", PERSONAL_TEXTS[4])
                }
            )
            .await,
        None
    );
    assert_eq!(
        unit.administrator.refusal("DELETE", &route(""), &()).await,
        Some(ErrorCode::SearchOpen)
    );
    let circumstances = Circumstances {
        condition: Some(FindCondition::Injured),
        ..Default::default()
    };
    let find = Some(Find {
        position: unit.east(800.0),
        at: now(),
        circumstances,
    });
    (
        unit.commander
            .post(&route("/close"), &Closing { find })
            .await,
        anna,
    )
}

#[tokio::test]
async fn the_log_names_who_did_what_cannot_be_edited_and_goes_into_the_archive() {
    let unit = Unit::new().await;
    let (search, anna) = closed_with_a_find(&unit).await;
    let log: Vec<LogEntry> = unit
        .commander
        .get(&format!("/searches/{}/log", search.id))
        .await;
    let summaries = log
        .iter()
        .filter(|entry| !entry.by.is_empty())
        .map(|entry| {
            format!(
                "{} {}",
                entry.by,
                json!(entry.what)["type"].as_str().unwrap()
            )
        });
    let expected = "Velitel opened, Velitel details, Velitel paged, Anna status, Velitel assigned, Anna status, Anna message, \
                    Velitel track, Velitel track, Velitel note, Velitel closed";
    assert_eq!(summaries.collect::<Vec<_>>().join(", "), expected);
    for statement in ["UPDATE log SET author = ''", "DELETE FROM log"] {
        assert!(
            sqlx::query(statement)
                .execute(&mut unit.database().await)
                .await
                .unwrap_err()
                .to_string()
                .contains("cannot be edited")
        );
    }
    assert_eq!(
        anna.sees("the end", |view| !view.calls[0].search.is_open())
            .await
            .calls[0]
            .search
            .find,
        None
    );

    let mut zip = zip::ZipArchive::new(
        std::fs::File::open(unit.download(&search, "/archive.zip?language=cs").await).unwrap(),
    )
    .unwrap();
    let mut files = BTreeMap::new();
    for index in 0..zip.len() {
        let mut entry = zip.by_index(index).unwrap();
        let mut content = Vec::new();
        entry.read_to_end(&mut content).unwrap();
        files.insert(
            String::from_utf8_lossy(entry.name_raw())
                .split('/')
                .next()
                .unwrap()
                .to_owned(),
            content,
        );
    }
    let names = "attendance.csv coverage.json final.pdf log.csv log.json marks.geojson missed.geojson photos search.json sectors.geojson tracks trails zones.geojson";
    assert_eq!(files.keys().cloned().collect::<Vec<_>>().join(" "), names);
    assert_eq!(
        stopa_geodata::tracks::parse(&files["tracks"], now()).unwrap()[0].name,
        PERSONAL_TEXTS[3]
    );
    assert_eq!(
        stopa_geodata::drawing::parse(&files["marks.geojson"])
            .unwrap()
            .len(),
        1
    );
    assert_eq!(
        String::from_utf8_lossy(&files["log.csv"]).lines().count(),
        log_lines(&log).len() + 1
    );
    let owned_track = "Obojek Žofky (tým Anna)";
    assert!(String::from_utf8_lossy(&files["log.csv"]).contains(owned_track));
    let summary: serde_json::Value = serde_json::from_slice(&files["search.json"]).unwrap();
    let track = &summary["tracks"][0];
    let team = &summary["teams"][0];
    assert_eq!([&track["team_name"], &team["name"]], ["Anna", "Anna"]);
    let walked_share = team["walked_m"].as_f64().unwrap() / track["length"].as_f64().unwrap();
    assert!((0.9..1.1).contains(&walked_share), "{summary}");

    let pdf = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("final.pdf");
    std::fs::write(&pdf, &files["final.pdf"]).unwrap();
    let text = text_of(&pdf);
    for words in PERSONAL_TEXTS.into_iter().chain([
        "Zraněná nebo nemocná",
        "800 m od posledního",
        "Možná vynecháno",
        "Práce týmů",
        owned_track,
    ]) {
        assert!(text.contains(words), "{words}: {text}");
    }
}

#[tokio::test]
async fn erasure_leaves_only_the_outcome_on_the_server_and_nothing_on_the_phone() {
    let unit = Unit::new().await;
    let (search, anna) = closed_with_a_find(&unit).await;
    let blank = json!({ "plan": unit.plan_input() });
    let other: Search = unit.commander.post("/searches", &blank).await;
    assert_eq!(stored(&unit).await, PERSONAL_TEXTS);
    assert_eq!(
        unit.administrator
            .refusal("DELETE", &format!("/searches/{}", search.id), &())
            .await,
        None
    );
    assert_eq!(stored(&unit).await, [""; 0]);
    anna.sees("no call", |view| {
        view.calls.is_empty() && view.messages.is_empty()
    })
    .await;
    assert_eq!(
        unit.commander
            .get::<Vec<Search>>("/searches")
            .await
            .into_iter()
            .map(|listed| listed.id)
            .collect::<Vec<_>>(),
        [other.id]
    );
    assert_eq!(
        unit.commander
            .refusal("GET", &format!("/searches/{}/coverage", search.id), &())
            .await,
        Some(ErrorCode::NotFound)
    );
    assert_eq!(
        unit.commander.get::<Tables>("/tables").await.case_counts,
        [(Category::Dementia, 1)].into()
    );
}

#[tokio::test]
async fn a_search_is_erased_by_itself_when_its_time_has_come() {
    let mut unit = Unit::new().await;
    let (search, _anna) = closed_with_a_find(&unit).await;
    assert_eq!(
        search
            .erase_at
            .unwrap()
            .since(search.closed_at.unwrap())
            .as_secs()
            / 86_400,
        90
    );
    let recent: Search = unit
        .commander
        .post(
            &format!("/searches/{}/close", unit.open_search().await.id),
            &(),
        )
        .await;
    sqlx::query("UPDATE searches SET erase_at = 1 WHERE find IS NOT NULL")
        .execute(&mut unit.database().await)
        .await
        .unwrap();
    unit.restart();
    let left = eventually("the erasure", async || {
        <[Search; 1]>::try_from(unit.commander.get::<Vec<Search>>("/searches").await).ok()
    })
    .await;
    assert_eq!(left[0].id, recent.id);
}

#[tokio::test]
async fn a_removed_trackers_name_goes_with_its_last_search() {
    let unit = Unit::new().await;
    let name = "Soused z chalupy";
    let route = format!("/searches/{}", unit.open_search().await.id);
    let new = NewTracker {
        name: name.into(),
        kind: stopa_domain::Participant::Walker,
    };
    let tracker = format!(
        "/trackers/{}",
        unit.commander
            .post::<TrackerKey>("/trackers", &new)
            .await
            .id
    );
    let is_stored = async || {
        crate::support::unit::stored_text(unit.data.path())
            .await
            .contains(name)
    };
    for (method, step) in [
        ("PUT", format!("{route}{tracker}")),
        ("POST", format!("{route}/close")),
        ("DELETE", tracker),
    ] {
        assert_eq!(
            unit.commander.refusal(method, &step, &()).await,
            None,
            "{step}"
        );
    }
    assert!(is_stored().await);
    assert_eq!(
        unit.administrator.refusal("DELETE", &route, &()).await,
        None
    );
    assert!(!is_stored().await);
}
