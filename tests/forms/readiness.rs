//! The forms of readiness.

use stopa_domain::readiness::DataSet;
use stopa_protocol::DataImport;
use stopa_protocol::requests::{GenerateSample, ImportDataSet, ListDataSets, RemoveDataSet};

use super::{Case, Desk};

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-readiness").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![import(), removal(), sample_over_an_import(), sample()]
}

/// Returns a table of so many places.
fn places(count: usize) -> String {
    format!("Název;Souřadnice\n{}", "Ves;50.0 15.0\n".repeat(count))
}

async fn second_imports(desk: &Desk, set: DataSet, rows: usize) {
    let route = format!("/readiness/tables/{set}");
    let file = places(rows).into_bytes();
    let import: DataImport = desk.second.upload("PUT", &route, file).await.unwrap();
    assert_eq!(import.rows, rows);
}

/// Returns the tables that the server holds, each with how many rows it has.
async fn stored_tables(desk: &Desk) -> Vec<(DataSet, usize)> {
    let mut tables = desk.second.fetch(ListDataSets { after: 0 }).await;
    tables.sort_by_key(|table| table.set.as_str());
    tables.iter().map(|table| (table.set, table.rows)).collect()
}

fn import() -> Case {
    Case::new("a table that replaces another")
        .covers::<ImportDataSet>()
        .bring_up(async |desk| {
            second_imports(desk, DataSet::Stations, 1).await;
            desk.open_from_menu("Připravenost").await;
            desk.press("Data").await;
            desk.shows("[data-set=stations]", &["1 řádek"]).await;
            let file = desk.folder.path().join("nova.csv");
            std::fs::write(&file, places(2)).unwrap();
            desk.fill("stations", file.to_str().unwrap()).await;
            desk.shows(".question-card", &["1 řádek", "nova.csv"]).await;
        })
        .act(async |desk| desk.double_press("Nahradit").await)
        .meanwhile(async |desk| second_imports(desk, DataSet::Sites, 3).await)
        .check(async |desk| {
            let expected = [(DataSet::Sites, 3), (DataSet::Stations, 2)];
            assert_eq!(stored_tables(desk).await, expected);
            desk.shows("[data-set=stations]", &["2 řádky"]).await;
        })
}

fn removal() -> Case {
    Case::new("removing a table")
        .covers::<RemoveDataSet>()
        .bring_up(async |desk| {
            desk.press("Odebrat „Stanoviště“").await;
            desk.shows(".question-card", &["2 řádky"]).await;
        })
        .act(async |desk| desk.double_press("Odebrat tabulku").await)
        .meanwhile(async |desk| second_imports(desk, DataSet::Sites, 4).await)
        .check(async |desk| assert_eq!(stored_tables(desk).await, [(DataSet::Sites, 4)]))
}

async fn second_removes_sites(desk: &Desk) {
    let set = DataSet::Sites;
    desk.second.send(RemoveDataSet { set }, &()).await;
}

fn sample_over_an_import() -> Case {
    Case::new("a sample that would replace another's import")
        .covers::<GenerateSample>()
        .bring_up(second_removes_sites)
        .act(async |desk| desk.double_press("ukázku kynologické").await)
        .meanwhile(async |desk| second_imports(desk, DataSet::Sites, 1).await)
        .ends_in_conflict("ukázka by nahradila nahrané tabulky")
        .check(async |desk| assert_eq!(stored_tables(desk).await, [(DataSet::Sites, 1)]))
}

fn sample() -> Case {
    Case::new("a sample")
        .covers::<GenerateSample>()
        .bring_up(async |desk| {
            desk.holds("!document.body.innerText.includes('Vytvořit ukázku')")
                .await;
            second_removes_sites(desk).await;
        })
        .act(async |desk| desk.double_press("ukázku kynologické").await)
        .meanwhile(async |desk| {
            let route = "/readiness/samples/ambulance";
            assert_eq!(desk.second.refusal("PUT", route, &()).await, None);
        })
        .check(async |desk| {
            // Two samples are never mixed, so the ambulances' hospitals are gone.
            let expected = [(DataSet::Records, 240), (DataSet::Stations, 3)];
            assert_eq!(stored_tables(desk).await, expected);
        })
}
