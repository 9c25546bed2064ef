//! A person's form, their logins and the roster.

use stopa_domain::Role;
use stopa_protocol::requests::{
    AddPerson, EditPerson, ImportRoster, InvitePerson, ListPeople, RevokeLogin,
};
use stopa_protocol::{Credentials, Person, PersonDetails, PersonEdit};

use super::{Case, Desk, upload};
use crate::support::server::PASSWORD;
use crate::support::unit::person;

pub fn cases() -> Vec<Case> {
    vec![
        adding(),
        editing_the_same_detail(),
        inviting_and_ending_a_login(),
        editing_another_detail(),
        importing(),
    ]
}

/// Returns the one member who has this name.
async fn member(desk: &Desk, name: &str) -> Person {
    let mut people = desk.second.fetch(ListPeople {}).await;
    people.retain(|person| person.details.name == name);
    assert_eq!(people.len(), 1, "{name}");
    people.remove(0)
}

async fn second_edits_hana(desk: &Desk, change: fn(&mut PersonDetails)) {
    let Person { id, details, .. } = member(desk, "Hana").await;
    let mut edit = PersonEdit {
        was: details.clone(),
        now: details,
        password: None,
    };
    change(&mut edit.now);
    desk.second.send(EditPerson { person: id }, &edit).await;
}

async fn hana_logs_in(desk: &Desk, device: u128, user_agent: &str) {
    let credentials = Credentials {
        login: "hana".into(),
        password: PASSWORD.into(),
        device: Some(device.into()),
        attempt: None,
    };
    let request = desk.unit.server.nobody().request("POST", "/login");
    let request = request.header("User-Agent", user_agent).json(&credentials);
    request.send().await.unwrap().error_for_status().unwrap();
}

fn adding() -> Case {
    Case::new("a new person")
        .covers::<AddPerson>()
        .bring_up(async |desk| {
            desk.open_from_menu("Lidé").await;
            desk.press("Přidat osobu").await;
            for (field, text) in [("name", "Hana"), ("login", "hana"), ("password", PASSWORD)] {
                desk.fill(field, text).await;
            }
        })
        .act(async |desk| desk.double_press("Uložit").await)
        .meanwhile(async |desk| _ = desk.unit.add(person("Petr", Role::Handler)).await)
        .check(async |desk| {
            assert_eq!(member(desk, "Hana").await.details.login, "hana");
            desk.holds("!document.querySelector('.editor')").await;
            desk.shows(".people tbody", &["Hana", "Petr"]).await;
        })
}

fn editing_the_same_detail() -> Case {
    Case::new("a phone number that someone else changes too")
        .covers::<EditPerson>()
        .bring_up(async |desk| {
            desk.press("Hana").await;
            desk.fill("phone", "600 111 222").await;
        })
        .act(async |desk| desk.double_press("Uložit").await)
        .meanwhile(async |desk| {
            second_edits_hana(desk, |hana| hana.phone = "600 999 888".into()).await;
        })
        .ends_in_conflict("Teď je uloženo: 600 999 888")
        .check(async |desk| {
            assert_eq!(member(desk, "Hana").await.details.phone, "600 999 888");
            desk.shows(".people tr", &["Hana", "600 999 888"]).await;
            desk.press("Uložit").await;
            desk.shows(".people tr", &["Hana", "600 111 222"]).await;
        })
}

fn inviting_and_ending_a_login() -> Case {
    Case::new("an invitation, and one of two phones put out")
        .covers::<InvitePerson>()
        .covers::<RevokeLogin>()
        .bring_up(async |desk| {
            hana_logs_in(desk, 1, "Stopa (android)").await;
            desk.press("Hana").await;
            desk.shows(".login-row", &["Telefon (Android, Stopa)"])
                .await;
        })
        .act(async |desk| {
            desk.press("Odpojit").await;
            desk.shows(
                ".question-card",
                &["Android", "Jiný telefon tato osoba nemá"],
            )
            .await;
            desk.double_press("Ano, odpojit").await;
            desk.double_press("Pozvat telefon").await;
        })
        .meanwhile(async |desk| hana_logs_in(desk, 2, "(iPhone) Safari/604.1").await)
        .check(async |desk| {
            let logins = member(desk, "Hana").await.logins;
            let devices = logins.iter().map(|login| login.device_name.as_str());
            assert_eq!(Vec::from_iter(devices), ["iPhone, Safari"]);
            desk.shows(".login-row", &["iPhone, Safari", "naposledy"])
                .await;
            desk.shows(".invitation", &["#invite="]).await;
        })
}

fn editing_another_detail() -> Case {
    Case::new("a role, while someone else marks the person as having left")
        .covers::<EditPerson>()
        .bring_up(async |desk| desk.choose("role", "Velitel").await)
        .act(async |desk| desk.double_press("Uložit").await)
        .meanwhile(async |desk| second_edits_hana(desk, |hana| hana.retired = true).await)
        .check(async |desk| {
            let hana = member(desk, "Hana").await.details;
            assert_eq!((hana.role, hana.retired), (Role::Commander, true));
        })
}

fn importing() -> Case {
    Case::new("a roster, whose passwords outlast the page")
        .covers::<ImportRoster>()
        .bring_up(async |desk| {
            upload(desk, "roster", "Jméno;Telefon\nČeněk;600 111 333").await;
            desk.shows(".roster", &["Náhled", "Čeněk"]).await;
        })
        .act(async |desk| desk.double_press("Uložit tyto osoby").await)
        .meanwhile(async |desk| _ = desk.unit.add(person("Dana", Role::Handler)).await)
        .check(async |desk| {
            assert_eq!(member(desk, "Čeněk").await.details.phone, "600 111 333");
            member(desk, "Dana").await;
            desk.press("Zpět na mapu").await;
            desk.open_from_menu("Lidé").await;
            desk.shows(".passwords", &["Čeněk"]).await;

            let shown = desk.texts(".passwords code").await;
            let credentials = Credentials {
                login: shown[0].clone(),
                password: shown[1].clone(),
                device: None,
                attempt: None,
            };
            desk.unit.server.nobody().open("/login", &credentials).await;
            desk.press("Skrýt hesla").await;
            desk.press("Ano, skrýt").await;
            desk.holds("!document.querySelector('.passwords')").await;
        })
}
