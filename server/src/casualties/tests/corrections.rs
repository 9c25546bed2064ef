//! Mistyped numbers: keeping two people apart, and putting the cards right.

use serde_json::{Value, json};
use stopa_domain::TriageId;
use stopa_domain::casualties::{BodyPart, Injury, Priority};
use stopa_protocol::ErrorCode;

use super::{Crash, drugs, injury};
use crate::app::testing::TestCaller;
use crate::base::clock::now;
use crate::base::random::new_id;

impl Crash {
    async fn correct(&self, number: &str, triage: TriageId, how: Value) -> Result<(), ErrorCode> {
        let body = json!({ "triage": triage, "correction": how });
        self.send("POST", &format!("cards/{number}/corrections"), &body)
            .await
    }

    async fn restore(&self, id: u32) -> Result<(), ErrorCode> {
        self.send("DELETE", &format!("corrections/{id}"), &json!(null))
            .await
    }

    /// Has a phone send a triage that it made ten minutes ago.
    async fn late_triage(&self, phone: &TestCaller, number: &str) {
        let record = json!({
            "type": "triage", "id": new_id::<TriageId>(), "search": self.search.id,
            "number": number, "answers": [true], "at": now().shifted(-600_000),
        });
        phone
            .record(serde_json::from_value(record).unwrap())
            .await
            .unwrap();
    }

    async fn last_struck(&self) -> u32 {
        self.report().await.scene.struck.last().unwrap().id
    }
}

fn merge(into: &str) -> Value {
    json!({ "type": "merge", "into": into })
}

#[tokio::test]
async fn a_mistyped_card_is_merged_and_comes_back_without_what_was_written_since() {
    let crash = Crash::start().await;
    let right = crash.card("S1-2").await.triages[0].id;
    crash
        .edit("S1-2", right, drugs("", "oxygen"))
        .await
        .unwrap();
    let wrong = crash.physicians_triage("S1-22").await;
    let gcs = json!({ "type": "values", "patch": { "gcs": 9 } });
    for change in [drugs("", "morphine"), injury("head", "wound", true), gcs] {
        crash.edit("S1-22", wrong, change).await.unwrap();
    }
    let mistyped = crash.card("S1-22").await;

    for _ in 0..2 {
        crash.correct("S1-22", wrong, merge("S1-2")).await.unwrap();
    }
    assert_eq!(crash.cards().await, ["S1-1:1", "S1-2:2"]);
    let merged = crash.card("S1-2").await;
    assert_eq!(merged.priority(), Priority::Red);
    let medical = merged.medical.unwrap();
    assert_eq!(
        (medical.drugs.as_str(), medical.gcs),
        ("oxygen\nmorphine", Some(9))
    );
    assert!(medical.has_injury(BodyPart::Head, Injury::Wound));
    let commanders: Value = crash.server.commander.get(&crash.route).await;
    let commanders = commanders.to_string();
    assert!(commanders.contains("S1-22"));
    assert!(!commanders.contains("morphine") && !commanders.contains("oxygen"));

    let added = drugs("oxygen\nmorphine", "oxygen\nmorphine\nsaline");
    crash.edit("S1-2", right, added).await.unwrap();
    let id = crash.last_struck().await;
    for _ in 0..2 {
        crash.restore(id).await.unwrap();
    }
    assert_eq!(crash.card("S1-22").await, mistyped);
    let card = crash.card("S1-2").await;
    assert_eq!(card.priority(), Priority::Green);
    let medical = card.medical.unwrap();
    assert_eq!(
        (medical.drugs.as_str(), medical.gcs),
        ("oxygen\nsaline", None)
    );
    assert!(medical.injuries.is_empty());

    let logged = crash.logged("card").await;
    let mut kinds: Vec<_> = logged
        .iter()
        .map(|what| what["change"]["type"].as_str())
        .collect();
    kinds.sort();
    assert_eq!(kinds, [Some("merged"), Some("restored")]);
}

#[tokio::test]
async fn a_voided_card_frees_its_number_and_comes_back_beside_the_new_holder() {
    let crash = Crash::start().await;
    let wrong = crash.physicians_triage("S1-3").await;
    for _ in 0..2 {
        crash
            .correct("S1-3", wrong, json!({ "type": "void" }))
            .await
            .unwrap();
    }
    let again = json!({ "id": wrong, "number": "S1-3", "priority": "red" });
    crash.send("POST", "triages", &again).await.unwrap();
    assert_eq!(crash.cards().await, ["S1-1:1", "S1-2:1"]);

    crash.start_triage(&crash.phone, "S1-3").await;
    let late = crash.edit("S1-3", wrong, drugs("", "morphine")).await;
    assert_eq!(late, Err(ErrorCode::Conflict));
    crash.restore(crash.last_struck().await).await.unwrap();
    assert_eq!(
        crash.cards().await,
        ["S1-1:1", "S1-2:1", "S1-3:1", "S1-3-X1:1"]
    );
}

#[tokio::test]
async fn a_phone_that_reaches_a_typed_number_does_not_put_two_people_on_one_card() {
    let crash = Crash::start().await;
    let other = crash.server.handler("boris").await;
    crash.server.call_in(&crash.search, &other).await;
    crash.start_triage(&other, "S1-3").await;
    let typed = crash.physicians_triage("S1-3").await;

    crash.start_triage(&crash.phone, "S1-3").await;
    assert_eq!(crash.cards().await[2..], ["S1-3:1", "S1-3-X1:2"]);
    assert_eq!(
        crash.logged("card").await[0]["change"]["type"],
        "renumbered"
    );

    // The medic's console and the other phone still know the first person by the old number.
    crash
        .edit("S1-3", typed, drugs("", "morphine"))
        .await
        .unwrap();
    crash.start_triage(&other, "S1-3").await;
    crash.start_triage(&crash.phone, "S1-3").await;
    assert_eq!(
        crash.cards().await[2..],
        ["S1-3:2", "S1-3-X1:2", "S1-3-X2:1"]
    );
    assert_eq!(crash.card("S1-3").await.medical.unwrap().drugs, "");
    assert_eq!(
        crash.card("S1-3-X1").await.medical.unwrap().drugs,
        "morphine"
    );

    // A slip made with no signal may arrive after the number has been given.
    crash.late_triage(&other, "S1-2").await;
    assert_eq!(crash.cards().await[1..3], ["S1-2:1", "S1-2-X1:1"]);
}

#[tokio::test]
async fn a_number_read_off_a_person_meets_the_triage_that_was_waiting_for_a_signal() {
    let crash = Crash::start().await;
    let typed = crash.physicians_triage("S1-3").await;
    crash.late_triage(&crash.phone, "S1-3").await;
    assert_eq!(crash.cards().await[2..], ["S1-3:2"]);

    // If it was another person after all, the triage is moved off the card.
    for _ in 0..2 {
        crash
            .correct("S1-3", typed, json!({ "type": "split" }))
            .await
            .unwrap();
    }
    assert_eq!(crash.cards().await[2..], ["S1-3:1", "S1-3-X1:1"]);
    assert_eq!(crash.card("S1-3").await.priority(), Priority::Green);
}

#[tokio::test]
async fn corrections_are_undone_from_the_last_and_a_renumbering_keeps_what_was_added() {
    let crash = Crash::start().await;
    let triage = crash.physicians_triage("T1").await;
    assert_eq!(
        crash.correct("T1", triage, merge("T1")).await,
        Err(ErrorCode::BadRequest)
    );
    crash.correct("T1", triage, merge("T2")).await.unwrap();
    let first = crash.last_struck().await;
    crash
        .edit("T2", triage, drugs("", "morphine"))
        .await
        .unwrap();
    crash.correct("T2", triage, merge("S1-1")).await.unwrap();

    assert_eq!(crash.restore(first).await, Err(ErrorCode::BadRequest));
    crash.restore(crash.last_struck().await).await.unwrap();
    crash.restore(first).await.unwrap();
    assert_eq!(crash.cards().await, ["S1-1:1", "S1-2:1", "T1:1"]);
    assert_eq!(crash.card("T1").await.medical.unwrap().drugs, "morphine");
}
