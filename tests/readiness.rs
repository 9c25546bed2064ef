//! Readiness on a region's roads: from the command line, through the API and on its page.

mod screen;
mod sense;

use serde_json::{Value, json};
use stopa_domain::readiness::DemandSource;
use stopa_domain::{Position, Status, Timestamp};
use stopa_protocol::*;

use crate::support::cli::{LIECHTENSTEIN, Outcome, PRACTICE, stopa};
use crate::support::eventually;
use crate::support::unit::Unit;

async fn answer(unit: &Unit, query: Value) -> ReadinessAnswer {
    let run: Run = unit.commander.post("/readiness/runs", &query).await;
    eventually("the answer", async || {
        unit.commander
            .get::<Run>(&format!("/readiness/runs/{}", run.id))
            .await
            .answer
    })
    .await
}

#[test]
fn the_commands_go_from_a_sample_to_a_better_placement_for_both_kinds_of_unit() {
    let data = PRACTICE.data_folder();
    let run = |line: &str| {
        let mut command = stopa(data.path(), &format!("readiness {line}"));
        command.current_dir(data.path());
        command
    };
    for (kind, hospitals) in [
        ("ambulance", "--hospitals generated-hospitals.csv"),
        ("dogs", ""),
    ] {
        run(&format!("sample {kind} --out .")).succeeds();
        let placed = run("place --stations generated-stations.csv --records generated-records.csv --nearest 2 --units 4 --out new.csv").json();
        assert!(
            placed["method"] == "exact"
                && placed["expected_min"].as_f64() < placed["today_expected_min"].as_f64(),
            "{placed}"
        );
        let physicians = placed["proposed"]["units"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|unit| unit["has_physician"] == true);
        assert_eq!(
            (
                physicians.count(),
                placed["chances"][""].as_array().unwrap().len()
            ),
            (usize::from(kind == "ambulance"), 2)
        );
        let line = format!(
            "simulate --records generated-records.csv --stations generated-stations.csv {hospitals} --compare new.csv --runs 5"
        );
        let simulated = run(&line).json();
        let change: Estimate =
            serde_json::from_value(simulated["change_of_mean_min"].clone()).unwrap();
        assert!(
            change.mean + change.margin < 0.0 && simulated["uncarried"] == 0,
            "{kind}: {change:?}"
        );
        assert_eq!(run(&line).json(), simulated);
        assert!(run(&line).succeeds().contains("95 % confidence"));
    }
    let slowest = |at: &str| {
        let reach = run(&format!("now --stations generated-stations.csv --at {at}")).json();
        reach["municipalities"]
            .as_array()
            .unwrap()
            .iter()
            .map(|town| town["nearest_min"].as_f64().unwrap())
            .fold(0.0, f64::max)
    };
    assert!((slowest("2027-01-11T07:00") / slowest("2027-01-09T07:00") - 1.25).abs() < 0.001);
    assert!(
        run("place --units 1 --farthest 2")
            .fails()
            .contains("within the longest wait")
    );
    assert!(
        run("place --units 1 --within 1 --left-out 0")
            .fails()
            .contains("more than you allow")
    );
    std::fs::write(
        data.path().join("bad.csv"),
        "Název;Souřadnice\nA;50 15\nB;les\n",
    )
    .unwrap();
    assert!(
        run("now --stations bad.csv")
            .fails()
            .contains("Row 3, Souřadnice")
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn only_available_handlers_count_and_they_take_as_long_as_paging_says() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 1500.0).await;
    let boris = unit.handler("Boris", 100.0).await;
    let search = unit.open_search_meeting_at(Some(unit.place)).await;
    boris.set_status(Status::Unavailable);
    boris
        .sees("its status sent", |view| {
            view.status == Status::Unavailable && view.backlog == 0
        })
        .await;
    let table = |rows: &str| format!("Obec;Souřadnice;Obyvatelé\n{rows}").into_bytes();
    let import = async |rows: &str| {
        unit.commander
            .upload::<DataImport>("PUT", "/readiness/tables/demand", table(rows))
            .await
            .unwrap()
    };
    assert_eq!(
        import(&format!(
            "Zde;{} {};1 200\nDaleko;50.5 15;300\n",
            unit.place.lat(),
            unit.place.lon()
        ))
        .await
        .rows,
        2
    );
    assert_eq!(import("Zde;50 15;hodně\n").await.problems[0].row, 2);

    let paged = unit
        .commander
        .get::<Vec<Candidate>>(&format!("/searches/{}/candidates", search.id))
        .await
        .remove(0)
        .arrival
        .unwrap();
    let now = Timestamp::from(std::time::SystemTime::now());
    let query = |demand: DemandSource| {
        json!({
            "type": "reach",
            "standard": { "demand": demand, "within_min": 60 },
            "at": now,
        })
    };
    let ReadinessAnswer::Reach(reach) = answer(&unit, query(DemandSource::Imported)).await else {
        panic!()
    };
    assert_eq!(
        (
            reach.units.len(),
            reach.left_out,
            reach.total,
            reach.straight_line_share
        ),
        (1, 300.0, 1500.0, 0.5)
    );
    let minutes = reach.municipalities[0].nearest_min.unwrap();
    assert!(
        paged.is_by_road && (minutes - paged.at.since(now).as_secs_f64() / 60.0).abs() < 0.5,
        "{minutes}"
    );
    let ReadinessAnswer::Reach(reach) = answer(&unit, query(DemandSource::Searches)).await else {
        panic!()
    };
    assert_eq!((reach.left_out, reach.total), (0.0, 1.0));
    assert_eq!(
        answer(&unit, query(DemandSource::Records)).await,
        ReadinessAnswer::Impossible {
            obstacle: Obstacle::NoDemand
        }
    );
    assert_eq!(
        unit.commander
            .refusal("PUT", "/readiness/samples/dogs", &())
            .await,
        Some(ErrorCode::BadRequest)
    );
    assert_eq!(
        unit.commander
            .refusal(
                "POST",
                "/readiness/runs?region=atlantis",
                &json!({ "type": "reach" })
            )
            .await,
        Some(ErrorCode::NotFound)
    );

    unit.call_in(&search, &anna).await;
    let ReadinessAnswer::Reach(reach) = answer(&unit, query(DemandSource::Imported)).await else {
        panic!()
    };
    assert_eq!((reach.units.len(), reach.basis.handlers_on_duty), (0, 1));
}

#[tokio::test(flavor = "multi_thread")]
async fn only_the_one_who_started_a_run_can_read_and_cancel_it() {
    let unit = Unit::new().await;
    let sample = "/readiness/samples/ambulance";
    assert_eq!(unit.commander.refusal("PUT", sample, &()).await, None);
    let run: Run = unit
        .commander
        .post(
            "/readiness/runs",
            &json!({ "type": "simulation", "days": 3660, "runs": 100 }),
        )
        .await;
    let route = format!("/readiness/runs/{}", run.id);
    assert_eq!(
        unit.administrator.refusal("GET", &route, &()).await,
        Some(ErrorCode::NotFound)
    );
    assert_eq!(unit.commander.refusal("DELETE", &route, &()).await, None);
    assert_eq!(
        unit.commander.get::<Run>(&route).await.answer,
        Some(ReadinessAnswer::Impossible {
            obstacle: Obstacle::Cancelled
        })
    );
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn liechtensteins_populations_come_from_the_map_and_one_unit_goes_to_its_valley() {
    let data = LIECHTENSTEIN.data_folder();
    let placed = stopa(data.path(), "readiness place --units 1").json();
    let towns = placed["proposed"]["municipalities"].as_array().unwrap();
    let vaduz = &towns
        .iter()
        .find(|town| town["municipality"]["name"] == "Vaduz")
        .unwrap()["municipality"];
    assert!(
        (5000.0..6500.0).contains(&vaduz["weight"].as_f64().unwrap())
            && vaduz["is_estimated"] == false,
        "{vaduz}"
    );
    let [town, unit] = [vaduz, &placed["proposed"]["units"][0]]
        .map(|item| serde_json::from_value::<Position>(item["position"].clone()).unwrap());
    assert!(
        placed["method"] == "exact" && town.distance_to(unit).0 < 3500.0,
        "{placed}"
    );
}
