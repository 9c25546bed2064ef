//! The log shows each change once, with its old and its new value.

use serde_json::json;
use stopa_domain::{SectorState, Status};
use stopa_protocol::*;

use super::{log_texts, patch};
use crate::support::unit::Unit;
use crate::support::walks::Team;

#[tokio::test]
async fn details_are_told_in_words_with_what_they_replaced() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let long = |end: &str| format!("{} {end}", "Word.".repeat(100));
    let patches = [
        json!({ "title": " Mill ", "kind": "real", "contact_phone": "158" }),
        json!({ "title": "Upper mill", "kind": "training" }),
        json!({ "title": "Upper mill" }),
        json!({ "persons": { "1": { "name": "Eva", "age": 18 }, "2": {} } }),
        json!({ "persons": { "1": { "age": 81, "missing_since": 5 } } }),
        json!({ "winds": { "77": { "since": 7, "from": 90 } } }),
        json!({ "winds": { "77": { "from": 180 } } }),
        json!({ "forces": { "conditions": { "fog": true }, "deadline_h": 6 } }),
        json!({ "narrative": long("Found at six.") }),
        json!({ "narrative": long("Found at ten.") }),
    ];
    for change in patches {
        patch(&unit, &search, change).await;
    }
    let log = log_texts(&unit, &search).await;
    let expected = [
        "Contact (Phone): – → 158 · Name of the search: – → Mill",
        "Kind of search: Real → Training · Name of the search: Mill → Upper mill",
        "The missing person: – → Eva, 18 years · The missing person: – → Not known",
        "Age (Eva): 18 → 81 · Missing since (Eva): – → 5",
        "Wind: – → E, since 7",
        "Wind: E, since 7 → S, since 7",
        "Fog: – → yes · Hours to finish in: 3 → 6",
    ];
    assert_eq!(log[1..8], expected);
    assert!(
        log[9].ends_with("Found at six. → …Word.Word. Found at ten."),
        "{}",
        log[9]
    );
}

#[tokio::test]
async fn what_follows_from_an_action_gets_no_line_of_its_own() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let wider = PlanInput {
        percent: 50,
        ..unit.plan_input()
    };
    assert_eq!(unit.replan(&search, wider).await, None);
    let anna = Team::join(&unit, &search, "Anna").await;
    let status = |status| Record::Status {
        status,
        until: None,
    };
    anna.send(vec![
        (3, status(Status::OnDuty)),
        (4, status(Status::InAction)),
    ])
    .await;
    let sector = unit.assign(&search, anna.id).await.sector;
    let name = &sector.name;
    let risky = SectorChange::SetState {
        state: SectorState::Risky,
    };
    unit.edit(&search, &[&sector], risky).await.unwrap();

    let log = log_texts(&unit, &search).await;
    let expected = [
        "Planned again: Widest zone: 40\u{a0}% → 50\u{a0}%".to_owned(),
        "Members paged: 1 (Anna)".into(),
        "Page to Anna: Accepted".into(),
        "Status: On duty".into(),
        "Status: On duty → In action".into(),
        format!("Sector {name}: assigned to Anna"),
        format!("Sector {name}: In progress → Risky, not searchable"),
    ];
    assert_eq!(log[1..], expected);
}
