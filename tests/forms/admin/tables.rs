//! The planning tables, past cases and keys.

use stopa_domain::{Category, Tables, Terrain, Unit};
use stopa_protocol::requests::{
    AddKey, EditTables, ForgetCases, GetTables, ImportCases, ListKeys, ResetTables, RevokeKey,
};
use stopa_protocol::{NewKey, TablesEdit};

use super::{Case, Desk, upload};

const TAB: char = '\u{e004}';

pub fn cases() -> Vec<Case> {
    vec![
        speeds(),
        importing_cases(),
        resetting_and_forgetting(),
        making_a_key(),
        revoking_a_key(),
    ]
}

async fn tables(desk: &Desk) -> Tables {
    desk.second.fetch(GetTables {}).await
}

async fn speed(desk: &Desk, unit: Unit) -> Option<f64> {
    tables(desk).await.speed(unit, Terrain::OpenEasy)
}

async fn second_sets_speed(desk: &Desk, unit: Unit, speed: f64) {
    let was = tables(desk).await;
    let mut now = was.clone();
    let row = now.speeds.entry(unit).or_default();
    row.insert(Terrain::OpenEasy, speed);
    desk.second
        .send(EditTables {}, &TablesEdit { was, now })
        .await;
}

async fn second_makes_key(desk: &Desk, name: &str) {
    let new = NewKey {
        name: name.into(),
        scope: Default::default(),
    };
    desk.second.send(AddKey {}, &new).await;
}

async fn key_names(desk: &Desk) -> Vec<String> {
    let keys = desk.second.fetch(ListKeys {}).await;
    let mut names: Vec<_> = keys.into_iter().map(|key| key.name).collect();
    names.sort();
    names
}

fn speeds() -> Case {
    Case::new("a speed that is typed, and corrected before it is saved")
        .covers::<EditTables>()
        .bring_up(async |desk| {
            desk.open_from_menu("Tabulky").await;
            desk.press("Rychlosti").await;
        })
        .act(async |desk| {
            desk.replace("dog-open-easy", &format!("125{TAB}")).await;
            desk.replace("dog-open-easy", &format!("12,5{TAB}")).await;
        })
        .meanwhile(async |desk| second_sets_speed(desk, Unit::Rider, 8.0).await)
        .check(async |desk| {
            assert_eq!(speed(desk, Unit::Dog).await, Some(12.5));
            assert_eq!(speed(desk, Unit::Rider).await, Some(8.0));
            desk.holds("document.querySelector('[name=rider-open-easy]').value == '8'")
                .await;
            desk.shows(".speeds td", &["Podle metodiky 10"]).await;
        })
}

fn importing_cases() -> Case {
    Case::new("a file of past cases")
        .covers::<ImportCases>()
        .bring_up(async |desk| desk.press("Minulé případy").await)
        .act(async |desk| upload(desk, "cases", "Kategorie;Vzdálenost (m)\nDemence;900").await)
        .meanwhile(async |desk| second_sets_speed(desk, Unit::Rider, 9.0).await)
        .check(async |desk| {
            assert_eq!(tables(desk).await.case_counts[&Category::Dementia], 1);
            assert_eq!(speed(desk, Unit::Rider).await, Some(9.0));
            desk.shows(".cases tr", &["Demence 1"]).await;
        })
}

fn resetting_and_forgetting() -> Case {
    Case::new("the tables reset, and the imported cases forgotten")
        .covers::<ResetTables>()
        .covers::<ForgetCases>()
        .act(async |desk| {
            desk.press("Odebrat importované případy").await;
            desk.double_press("Ano, odebrat").await;
            desk.press("Pokrytí").await;
            desk.press("Obnovit výchozí").await;
            desk.double_press("Ano, obnovit vše").await;
        })
        .meanwhile(async |desk| second_makes_key(desk, "Dohled").await)
        .check(async |desk| {
            assert_eq!(tables(desk).await, Tables::default());
            assert_eq!(key_names(desk).await, ["Dohled"]);
        })
}

fn making_a_key() -> Case {
    Case::new("a new key, whose secret outlasts the tab")
        .covers::<AddKey>()
        .bring_up(async |desk| {
            desk.press("Klíče pro jiné").await;
            desk.fill("key", "KOPIS").await;
        })
        .act(async |desk| desk.double_press("Vytvořit klíč").await)
        .meanwhile(async |desk| second_makes_key(desk, "Policie").await)
        .check(async |desk| {
            assert_eq!(key_names(desk).await, ["Dohled", "KOPIS", "Policie"]);
            desk.press("Pokrytí").await;
            desk.press("Klíče pro jiné").await;
            desk.shows(".keys .notice", &["KOPIS"]).await;
            let mut system = desk.unit.server.nobody();
            system.token = desk.texts(".keys code").await.remove(0);
            system.get::<serde_json::Value>("/locate?q=les").await;
        })
}

fn revoking_a_key() -> Case {
    Case::new("a key removed")
        .covers::<RevokeKey>()
        .bring_up(async |desk| desk.press("Odebrat: KOPIS").await)
        .act(async |desk| desk.double_press("Ano, odebrat").await)
        .meanwhile(async |desk| second_makes_key(desk, "ZZS").await)
        .check(async |desk| {
            assert_eq!(key_names(desk).await, ["Dohled", "Policie", "ZZS"]);
            desk.holds("!document.querySelector('.keys code')").await;
        })
}
