//! A save that meets someone else's, or comes twice.

use serde_json::json;
use stopa_domain::TriageId;
use stopa_domain::casualties::{BodyPart, Care, Injury, Priority};
use stopa_protocol::ErrorCode;

use super::{Crash, drugs, injury};
use crate::base::clock::now;
use crate::base::random::new_id;

#[tokio::test]
async fn no_injury_and_no_drug_is_lost_to_a_second_medic() {
    let crash = Crash::start().await;
    let triage = crash.card("S1-1").await.triages[0].id;
    let edit = async |change| crash.edit("S1-1", triage, change).await;
    for (kind, is_present) in [
        ("burn", true),
        ("wound", true),
        ("blunt", true),
        ("blunt", false),
    ] {
        edit(injury("chest", kind, is_present)).await.unwrap();
    }

    edit(drugs("", "morphine ")).await.unwrap();
    assert_eq!(edit(drugs("", "morphine ")).await, Ok(()));
    assert_eq!(edit(drugs("", "ketamine")).await, Err(ErrorCode::Conflict));
    edit(drugs("morphine ", "morphine, ketamine"))
        .await
        .unwrap();

    let medical = crash.card("S1-1").await.medical.unwrap();
    assert_eq!(
        medical.injuries[&BodyPart::Chest],
        [Injury::Wound, Injury::Burn]
    );
    assert_eq!(medical.drugs, "morphine, ketamine");
}

#[tokio::test]
async fn a_hospitals_change_leaves_the_other_values_and_refuses_a_stale_one() {
    let crash = Crash::start().await;
    let path = format!("hospitals/{}", crash.add_hospital().await);
    let places = |care, seen, places| json!({ "type": "places", "care": care, "seen": seen, "places": places });
    let change = async |edits| crash.send("PATCH", &path, &json!({ "edits": edits })).await;

    change(vec![places("bed", 4, 9)]).await.unwrap();
    change(vec![places("bed", 4, 9)]).await.unwrap();
    change(vec![places("intensive", 1, 2)]).await.unwrap();
    let stale = vec![places("theatre", 0, 1), places("bed", 4, 5)];
    assert_eq!(change(stale).await, Err(ErrorCode::Conflict));

    let hospital = crash.report().await.scene.hospitals.remove(0);
    let offered = [Care::Intensive, Care::Theatre, Care::Bed].map(|care| hospital.offered(care));
    assert_eq!(offered, [2, 0, 9]);
}

#[tokio::test]
async fn a_handover_does_not_replace_another_and_a_repeat_is_not_logged() {
    let crash = Crash::start().await;
    let hospital = crash.add_hospital().await;
    let triage = crash.card("S1-1").await.triages[0].id;
    let hand_over = async |vehicle: &str| {
        let handover = json!({ "triage": triage, "vehicle": vehicle, "hospital": hospital });
        crash.send("POST", "cards/S1-1/handover", &handover).await
    };
    hand_over("RZP 1").await.unwrap();
    hand_over("RZP 1").await.unwrap();
    assert_eq!(hand_over("RZP 2").await, Err(ErrorCode::Conflict));
    assert_eq!(crash.card("S1-1").await.handover.unwrap().vehicle, "RZP 1");

    let step = format!("{}/checklist/survey", crash.route);
    for _ in 0..2 {
        crash
            .send("PUT", "cards/S1-1/handover", &json!(null))
            .await
            .unwrap();
        let started = json!({ "progress": "started" });
        crash
            .server
            .commander
            .send("PUT", &step, &started)
            .await
            .unwrap();
    }
    assert_eq!(crash.logged("handover").await.len(), 2);
    assert_eq!(crash.logged("checklist").await.len(), 1);
}

#[tokio::test]
async fn a_triage_that_has_waited_for_a_connection_keeps_its_time_and_its_person() {
    let crash = Crash::start().await;
    let earlier = now().shifted(-600_000);
    let red = crash.physicians_triage("T1").await;
    let id: TriageId = new_id();
    let late = json!({ "type": "triage", "id": id, "priority": "green", "at": earlier });
    crash.edit("T1", red, late).await.unwrap();
    let card = crash.card("T1").await;
    assert_eq!(
        (card.priority(), card.triages[0].at),
        (Priority::Red, earlier)
    );

    let id: TriageId = new_id();
    let typed = json!({ "id": id, "number": "S1-2", "priority": "red", "at": earlier });
    crash.send("POST", "triages", &typed).await.unwrap();
    assert_eq!(
        crash.cards().await,
        ["S1-1:1", "S1-2:1", "S1-2-X1:1", "T1:2"]
    );
}

#[tokio::test]
async fn a_name_does_not_replace_one_that_its_writer_has_not_seen() {
    let crash = Crash::start().await;
    let name = async |seen: &str, name: &str| {
        let naming = json!({ "seen": seen, "name": name });
        crash.send("PUT", "cards/S1-1/name", &naming).await
    };
    name("", "Jan").await.unwrap();
    assert_eq!(name("", "Petr").await, Err(ErrorCode::Conflict));
    name("Jan", "Jan Vzorový").await.unwrap();
    assert_eq!(crash.card("S1-1").await.name, "Jan Vzorový");
}
