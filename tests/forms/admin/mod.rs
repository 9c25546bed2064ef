//! The forms of people, tables, keys and the radio.

mod people;
mod radio;
mod tables;

use super::{Case, Desk};

#[tokio::test(flavor = "multi_thread")]
async fn each_change_to_people_and_tables_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-admin").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    let parts = [people::cases(), tables::cases(), radio::cases()];
    parts.into_iter().flatten().collect()
}

/// Gives a file with this content to the picker `name`.
async fn upload(desk: &Desk, name: &str, content: &str) {
    let file = desk.folder.path().join(format!("{name}.csv"));
    std::fs::write(&file, content).unwrap();
    desk.fill(name, file.to_str().unwrap()).await;
}
