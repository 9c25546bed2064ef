//! Cards from phones with no signal, and who may see what of them.

use serde_json::{Value, json};
use stopa_domain::casualties::{CardNumber, Care, Priority};
use stopa_domain::{MarkKind, Role};
use stopa_protocol::*;
use stopa_sync::{Command, TriageDraft};

use crate::paper::{pages_of, text_of};
use crate::support::server::Api;
use crate::support::unit::{Handler, Unit, person};

/// The answers to the triage's questions that give green. The next three give the other colours.
const GREEN: &[bool] = &[true];
const RED: &[bool] = &[false, true, false];
const YELLOW: &[bool] = &[false, true, true, true, true, true];
const BLACK: &[bool] = &[false, false, false];

async fn triages(
    handler: &Handler,
    search: &Search,
    id: u128,
    number: Option<&str>,
    answers: &[bool],
) -> CardNumber {
    let draft = TriageDraft {
        id: id.into(),
        search: search.id,
        number: number.map(|text| text.parse().unwrap()),
        answers: answers.into(),
    };
    handler.client.command(Command::Triage(draft));
    let mut view = handler
        .sees("its card", |view| {
            view.triages.iter().any(|held| held.triage.id == id.into())
        })
        .await;
    view.triages.pop().unwrap().triage.number
}

pub fn hospital(id: u128, name: &str, intensive: u16, beds: u16) -> Hospital {
    let places = [(Care::Intensive, intensive), (Care::Bed, beds)].into();
    Hospital {
        id: id.into(),
        name: name.into(),
        places,
        specialities: Vec::new(),
        minutes_away: 20,
    }
}

async fn staff(unit: &Unit, login: &str, role: Role) -> Api {
    unit.add(person(login, role)).await;
    unit.server.log_in(login, None).await
}

#[tokio::test(flavor = "multi_thread")]
async fn two_triages_made_apart_both_survive_and_no_number_is_given_twice() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    let search = unit.open_search().await;
    let route = format!("/incidents/{}", search.id);
    let medic = staff(&unit, "lekar", Role::Medic).await;
    for team in [&anna, &boris] {
        unit.call_in(&search, team).await;
        assert!(!team.sees("the search", |_| true).await.has_incident());
        team.network.cut();
    }
    assert_eq!(
        unit.commander.refusal("GET", &route, &()).await,
        Some(ErrorCode::NotFound)
    );
    anna.writes(
        1,
        Thread::Search(search.id),
        "autobus",
        Some(MarkKind::Casualties),
        None,
    );
    anna.sees("the tools, with no signal", |view| view.has_incident())
        .await;
    let mut numbers = vec![triages(&anna, &search, 1, None, GREEN).await];
    let anna = anna.restarted().await;
    anna.moves_to(unit.east(100.0)).await;
    boris.moves_to(unit.east(210.0)).await;
    numbers.extend([
        triages(&anna, &search, 2, None, YELLOW).await,
        triages(&boris, &search, 3, None, BLACK).await,
    ]);
    triages(&anna, &search, 4, Some("t 0153"), RED).await;
    triages(&boris, &search, 5, Some("T0153"), GREEN).await;
    for team in [&boris, &anna] {
        team.network.connect(&unit.server.url);
        team.has_sent_all().await;
    }
    let view = boris.sees("the incident", |view| view.has_incident()).await;
    assert_eq!(
        (view.triages.len(), view.rejected_records),
        (2, 0),
        "only its own"
    );

    let again = PhysiciansTriage {
        id: 6.into(),
        number: None,
        priority: Priority::Yellow,
        at: None,
    };
    numbers.push(medic.post(&format!("{route}/triages"), &again).await);
    assert_eq!(
        medic
            .post::<CardNumber>(&format!("{route}/triages"), &again)
            .await,
        numbers[3]
    );
    assert_eq!(
        numbers.iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["S1-1", "S1-2", "S2-1", "S0-1"]
    );
    let report: IncidentReport = unit.commander.get(&route).await;
    let shared = &report.casualties[3];
    assert_eq!(
        (
            report.casualties.len(),
            shared.triages.len(),
            shared.priority(),
            shared.has_conflict()
        ),
        (5, 2, Priority::Red, true)
    );
    assert_eq!(shared.found_at().unwrap().position, unit.east(100.0));
    let mut under_trees = shared.clone();
    under_trees.triages[0].fix = None;
    assert_eq!(
        (
            under_trees.found_at(),
            under_trees.first_located().unwrap().position
        ),
        (None, unit.east(210.0))
    );
    assert_eq!(
        report
            .order
            .iter()
            .map(|entry| entry.number.to_string())
            .collect::<Vec<_>>(),
        ["T0153", "S1-2", "S0-1", "S1-1"]
    );

    medic
        .post::<CardNumber>(
            &format!("{route}/triages"),
            &PhysiciansTriage {
                id: 7.into(),
                number: Some(shared.number.clone()),
                ..again
            },
        )
        .await;
    let settled = medic
        .get::<IncidentReport>(&route)
        .await
        .casualties
        .remove(3);
    assert_eq!(
        (
            settled.triages.len(),
            settled.priority(),
            settled.has_conflict()
        ),
        (3, Priority::Yellow, false)
    );
    assert_eq!(
        unit.commander
            .refusal(
                "PATCH",
                &format!("/searches/{}", search.id),
                &json!({ "incident": null })
            )
            .await,
        Some(ErrorCode::InUse)
    );

    // What was done with no signal arrives after the end too, and goes with the search.
    anna.network.cut();
    triages(&anna, &search, 8, None, RED).await;
    unit.commander
        .post::<Search>(
            &format!("/searches/{}/close", search.id),
            &Closing { find: None },
        )
        .await;
    anna.network.connect(&unit.server.url);
    anna.sees("the end", |view| {
        view.backlog == 0 && view.triages.is_empty()
    })
    .await;
    assert_eq!(
        medic.get::<IncidentReport>(&route).await.casualties.len(),
        6
    );
    assert_eq!(
        unit.administrator
            .refusal("DELETE", &format!("/searches/{}", search.id), &())
            .await,
        None
    );
    assert!(
        !crate::support::unit::stored_text(unit.data.path())
            .await
            .contains("T0153")
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn only_medics_see_medical_data_and_no_export_holds_a_formula() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let search = unit.open_search().await;
    let medic = staff(&unit, "lekar", Role::Medic).await;
    let centre = staff(&unit, "info", Role::InformationCentre).await;
    unit.call_in(&search, &anna).await;
    for (id, answers) in [(1, RED), (2, RED), (3, BLACK)] {
        triages(&anna, &search, id, None, answers).await;
    }
    anna.has_sent_all().await;
    let route = format!("/incidents/{}", search.id);
    let card = format!("{route}/cards/S1-1");
    let medical = json!({
        "diagnosis": "=PNEUMOTORAX() vlevo",
        "gcs": 9,
        "systolic": 90,
        "diastolic": 60,
        "pulse": 130,
        "breathing_rate": 36,
        "transport": "with-physician",
        "injuries": { "chest": ["blunt", "fracture"], "left-leg": ["wound"] },
        "drugs": "fentanyl 100 µg ".repeat(200),
    });
    assert_eq!(medic.refusal("PATCH", &card, &medical).await, None);
    for invalid in [
        json!({ "gcs": 2 }),
        json!({ "gcs": 16 }),
        json!({ "evacuation": "black" }),
        json!({ "pulse": "fast" }),
    ] {
        assert_eq!(
            medic.refusal("PATCH", &card, &invalid).await,
            Some(ErrorCode::BadRequest),
            "{invalid}"
        );
    }
    let name = "Krajská nemocnice Žďár nad Sázavou, urgentní příjem";
    assert_eq!(
        medic
            .refusal(
                "PUT",
                &format!("{route}/hospitals"),
                &hospital(1, name, 1, 5)
            )
            .await,
        None
    );
    let advice = async || {
        medic
            .get::<IncidentReport>(&route)
            .await
            .order
            .iter()
            .map(|entry| entry.hospital.is_some())
            .collect::<Vec<_>>()
    };
    assert_eq!(advice().await, [true, false]);
    assert_eq!(
        unit.commander
            .refusal(
                "PUT",
                &format!("{card}/handover"),
                &NewHandover {
                    vehicle: "+RZP 1".into(),
                    hospital: 1.into()
                }
            )
            .await,
        None
    );
    assert_eq!(advice().await, [false]);
    assert_eq!(
        medic
            .refusal(
                "DELETE",
                &format!("{route}/hospitals/{}", stopa_domain::HospitalId::from(1)),
                &()
            )
            .await,
        Some(ErrorCode::InUse)
    );
    assert_eq!(
        centre
            .refusal(
                "PUT",
                &format!("{card}/name"),
                &Naming {
                    name: "@Jiří Vzorový".into(),
                    seen: None,
                }
            )
            .await,
        None
    );
    let known: Value = centre.get(&format!("{route}/whereabouts")).await;
    assert_eq!(
        (&known[0], &known[2]),
        (
            &json!({ "number": "S1-1", "name": "@Jiří Vzorový", "hospital": name }),
            &json!({ "number": "S1-3", "name": "", "hospital": null })
        )
    );

    let fetch = async |api: &Api, route: String| {
        api.request("GET", &route)
            .send()
            .await
            .unwrap()
            .error_for_status()
            .unwrap()
            .bytes()
            .await
            .unwrap()
    };
    let paper = async |api: &Api, what: &str| {
        let folder =
            std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("screenshots/casualties");
        std::fs::create_dir_all(&folder).unwrap();
        let file = folder.join(what.replace('/', "."));
        std::fs::write(
            &file,
            fetch(api, format!("{route}/papers/{what}?language=cs")).await,
        )
        .unwrap();
        (
            if what.ends_with("pdf") {
                text_of(&file)
            } else {
                std::fs::read_to_string(&file).unwrap()
            },
            file,
        )
    };
    let mut commanders_texts = vec![
        paper(&unit.commander, "cards/csv").await.0,
        paper(&unit.commander, "cards/pdf").await.0,
    ];
    for route in [route.clone(), format!("/searches/{}/log", search.id)] {
        commanders_texts.push(String::from_utf8_lossy(&fetch(&unit.commander, route).await).into());
    }
    assert!(commanders_texts.iter().all(|text| text.contains("S1-1")
        && !text.contains("PNEUMO")
        && !text.contains("dechová")));
    let mut heard = medic.events(None).await;
    assert_eq!(heard.first_events().await, []);

    let (cards, file) = paper(&medic, "cards/pdf").await;
    assert!(
        [
            "=PNEUMOTORAX() vlevo",
            "90 / 60",
            "Hrudník: tupé, zlomenina",
            "ČERVENÁ",
            "ČERNÁ"
        ]
        .iter()
        .all(|part| cards.contains(part)),
        "{cards}"
    );
    assert_eq!(
        (
            pages_of(&file),
            cards.matches("fentanyl").count(),
            cards.contains("Vzorový")
        ),
        (4, 200, false)
    );
    let evacuation = paper(&medic, "evacuation/pdf").await.0;
    let police = paper(&unit.commander, "police/pdf").await.0;
    assert!(
        evacuation.contains("+RZP 1")
            && evacuation.contains("příjem")
            && !evacuation.contains("S1-2"),
        "{evacuation}"
    );
    assert!(
        police.contains("Jiří Vzorový")
            && police.contains("S1-3")
            && police.contains(&unit.east(100.0).to_string()),
        "{police}"
    );
    for (what, guarded, rows) in [
        ("cards/csv", ";'=PNEUMO", 3),
        ("evacuation/csv", ";'+RZP 1", 1),
        ("police/csv", ";'@Jiří", 3),
    ] {
        let table = paper(&medic, what).await.0;
        assert!(
            table.contains(guarded) && table.matches("\r\n").count() == rows + 1,
            "{table}"
        );
    }

    // A card that has been merged or voided is not counted, and no paper drops it in silence.
    let report: IncidentReport = medic.get(&route).await;
    let into = "T7".parse().unwrap();
    for (card, correction) in report.casualties[1..]
        .iter()
        .zip([Correction::Merge { into }, Correction::Void])
    {
        let triage = card.triages[0].id;
        let path = format!("{route}/cards/{}/corrections", card.number);
        let new = NewCorrection { triage, correction };
        medic.call::<()>("POST", &path, &new).await.unwrap();
    }
    for what in ["cards/pdf", "cards/csv", "police/pdf", "police/csv"] {
        let text = paper(&medic, what).await.0;
        for note in [
            "Dříve také S1-2.",
            "Karta S1-2 sloučena do karty T7",
            "Karta S1-3 stornována",
        ] {
            assert!(text.contains(note), "{text}");
        }
        assert_eq!(text.matches("S1-3").count(), 1, "{text}");
    }
    let everyone: Vec<WhoIsWhere> = medic.get(&format!("{route}/whereabouts")).await;
    assert_eq!(everyone.len(), 2);
    assert_eq!(
        everyone[1].earlier_numbers,
        [report.casualties[1].number.clone()]
    );
}
