//! The study of the unit's own past cases.

use serde_json::json;
use stopa_domain::{Category, Study, Tables};
use stopa_protocol::*;

use crate::support::real_data;
use crate::support::unit::Unit;
use crate::support::walks::now;

async fn import(unit: &Unit, file: Vec<u8>) -> (CaseImport, Tables) {
    (
        unit.administrator
            .upload("PUT", "/cases", file)
            .await
            .unwrap(),
        unit.commander.get("/tables").await,
    )
}

#[tokio::test]
async fn real_finds_and_imported_cases_make_a_study_to_plan_with() {
    let unit = Unit::new().await;
    let text = "Naše případy\r\n\r\nKategorie;Vzdálenost (m)\r\nDemence;0\r\ndemence;100\r\nDementia;200,0\r\nDemence;1 000\r\nHoubař;5\r\nDemence;1,250\r\n";
    let file = encoding_rs::WINDOWS_1250.encode(text).0.into_owned();
    import(&unit, file.clone()).await;
    let (outcome, tables) = import(&unit, file).await;
    assert_eq!(
        outcome
            .skipped
            .iter()
            .map(|skipped| (skipped.row, skipped.fault))
            .collect::<Vec<_>>(),
        [(8, CaseFault::Category), (9, CaseFault::Distance)]
    );
    assert_eq!(
        (
            tables.case_counts[&Category::Dementia],
            tables.row(Study::Cases, Category::Dementia).is_ok()
        ),
        (4, false)
    );

    for (kind, is_found) in [("training", true), ("real", false), ("real", true)] {
        let route = format!("/searches/{}", unit.open_search().await.id);
        unit.commander
            .refusal("PATCH", &route, &json!({ "kind": kind }))
            .await;
        let find = is_found.then(|| Find {
            position: unit.east(299.0),
            at: now(),
            circumstances: Default::default(),
        });
        unit.commander
            .post::<Search>(&format!("{route}/close"), &Closing { find })
            .await;
    }
    let plan = PlanInput {
        study: Study::Cases,
        percent: 70,
        ..unit.plan_input()
    };
    let plan = unit
        .plan(
            &unit
                .commander
                .post(
                    "/searches",
                    &NewSearch {
                        plan,
                        details: Default::default(),
                    },
                )
                .await,
        )
        .await;
    assert_eq!(
        plan.zones
            .iter()
            .map(|zone| zone.radius.0)
            .collect::<Vec<_>>(),
        [40.0, 80.0, 120.0, 160.0, 200.0, 240.0, 280.0]
    );
    assert_eq!(plan.tables.case_counts[&Category::Dementia], 5);

    let refusal = unit
        .administrator
        .upload::<CaseImport>("PUT", "/cases", b"Category;Distance\nhiker;3".into())
        .await
        .unwrap_err();
    assert!(refusal.message.contains("Distance (m)"), "{refusal}");
    assert_eq!(
        unit.administrator.refusal("DELETE", "/cases", &()).await,
        None
    );
    assert_eq!(
        unit.commander.get::<Tables>("/tables").await.case_counts[&Category::Dementia],
        1
    );
}

#[tokio::test]
#[ignore = "needs STOPA_TEST_DATA"]
async fn arizonas_hikers_give_the_published_distances() {
    let (_, tables) = import(
        &Unit::new().await,
        std::fs::read(real_data("cases/mapscore_arizona.csv")).unwrap(),
    )
    .await;
    let row = tables.row(Study::Cases, Category::Hiker).unwrap();
    assert_eq!(
        (
            tables.case_counts[&Category::Hiker],
            [0, 4, 6, 7].map(|index| row[index])
        ),
        (64, [854, 2832, 4842, 6638])
    );
}
