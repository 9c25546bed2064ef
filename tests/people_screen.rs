//! A first start in the browser: the set-up link, then people, dogs and certificates, the roster and
//! the audit trail.

use std::path::Path;

use stopa_domain::{CertificateKind, Date, Role};
use stopa_protocol::{Person, PersonChange};

use crate::support::accessibility;
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::server::{PASSWORD, Server};
use crate::support::unit::person;

#[tokio::test(flavor = "multi_thread")]
async fn the_first_administrator_adds_a_handler_with_a_certified_dog() {
    let _turn = SCREEN.lock().await;
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(&folder.path().join("data"));
    let console = Browser::chromium(
        &folder.path().join("profile"),
        Device::Laptop,
        "cs",
        "people",
    )
    .await;
    console
        .open(&format!(
            "{}/#setup={}",
            server.url,
            server.setup_secret().unwrap()
        ))
        .await;
    console.fill("name", "První Správce").await;
    console.screenshot("1-setup").await;
    console.log_in("admin").await;
    console.shows(".step", &["stopa region import"]).await;
    console.screenshot("2-no-region").await;

    console.open_from_menu("Lidé").await;
    console.press("Přidat osobu").await;
    console.press("Přidat psa").await;
    console.press("Přidat atest").await;
    for (field, text) in [
        ("name", "Jiřina <i>Nová</i>"),
        ("login", "ADMIN"),
        ("password", PASSWORD),
        ("phone", "600 111 22"),
        ("dog-name", "Žeryk"),
        ("number", "17/2027"),
    ] {
        console.fill(field, text).await;
    }
    // The order of a date field's parts depends on the system, so its value is set as its picker
    // would.
    let pick = "(field => { field.value = '2031-12-31'; field.dispatchEvent(new Event('input', { bubbles: true })) })";
    console
        .evaluate(&format!(
            "{pick}(document.querySelector('[name=valid-until]'))"
        ))
        .await;
    console.press("Uložit").await;
    console.shows(".failure", &["už někdo má"]).await;
    console.shows(".people form", &["nemusí dojít SMS"]).await;
    console.screenshot("3-refused-and-kept").await;

    // All but the password outlasts a reload.
    console.client.refresh().await.unwrap();
    console.open_from_menu("Lidé").await;
    console.press("Přidat osobu").await;
    console.replace("login", "admin2").await;
    console.fill("password", PASSWORD).await;
    console.press("Uložit").await;
    console
        .shows(
            ".people tr",
            &[
                "Jiřina <i>Nová</i>",
                "Psovod",
                "Žeryk",
                "Plocha do 31. 12. 2031",
                "Zkontrolujte číslo",
            ],
        )
        .await;
    console.screenshot("4-saved").await;

    let people: Vec<Person> = server.log_in("admin", None).await.get("/people").await;
    let held = &people
        .iter()
        .find(|person| person.details.login == "admin2")
        .unwrap()
        .details
        .dogs[0]
        .certificates[0];
    assert_eq!(
        (held.kind, held.number.as_str(), held.valid_until),
        (
            CertificateKind::Area,
            "17/2027",
            Date::constant(2031, 12, 31)
        )
    );

    server.log_in("admin2", Some(1)).await;
    console.press("Jiřina").await;
    console
        .shows(".login-row", &["Telefon", "Přihlášení"])
        .await;
    console.tour("5-person").await;
    console.press("Odpojit").await;
    console.press("Ano, odpojit").await;
    console
        .shows(".people tr", &["Jiřina", "Aplikace nepřihlášena"])
        .await;
    console.press("Zavřít").await;
    import_roster(&console, &server, folder.path()).await;

    console.open_from_menu("English").await;
    console.press("Audit trail").await;
    for words in [
        ["První Správce", "Ended a login", "Jiřina <i>Nová</i>"],
        ["První Správce", "Imported from a roster", "Čeněk Malý"],
        ["První Správce", "Previewed a roster", "People"],
    ] {
        console.shows(".audit tr", &words).await;
    }
    console.tour("8-audit").await;
    console.press("Back to the map").await;
    console.open_from_menu("Log out").await;
    console.shows(".login", &["The commander's console"]).await;
    // No clock ticks on this screen, so the switch itself must draw it again.
    console.press("Česky").await;
    console.shows(".login", &["Přihlásit"]).await;

    // The check that every screenshot makes does find a button with no name.
    console
        .evaluate("document.querySelector('.login').append(document.createElement('button'))")
        .await;
    assert!(!accessibility::new_shapes(&console).await.is_empty());
    assert!(console.barriers().await.to_string().contains("button-name"));
}

/// Imports a roster that promotes a member and renews her ended certificate.
async fn import_roster(console: &Browser, server: &Server, folder: &Path) {
    let mut details = person("Žofie Šťastná", Role::Handler);
    details.login = "zofie".into();
    details.dogs[0].certificates[0].valid_until = Date::constant(2020, 5, 1);
    let password = Some(PASSWORD.into());
    let administrator = server.log_in("admin", None).await;
    let _: Person = administrator
        .post("/people", &PersonChange { details, password })
        .await;

    let file = folder.join("roster.csv");
    let roster = "Příjmení a jméno;Role;Telefon;Pes;Druh zkoušky;Platnost do;Vůz\n\
        Šťastná Žofie;Správce;;Ťapka;plošná;31. 12. 2099;ano\n\
        Malý Čeněk;;600 111 333;Rex;sutinová;1. 6. 2099;ne";
    std::fs::write(&file, roster).unwrap();
    console.fill("roster", file.to_str().unwrap()).await;
    console
        .shows(
            ".roster",
            &["Noví: 1", "změnění: 1", "nic z nich neuloží: Vůz"],
        )
        .await;
    for words in [
        ["Psovod → Správce", "Získá větší oprávnění"],
        ["1. 5. 2020 (1) → do 31. 12. 2099", "znovu platit"],
        ["Rex, Sutiny", "do 1. 6. 2099"],
    ] {
        console.shows(".roster .entry li", &words).await;
    }
    console.tour("6-preview").await;

    console.press("Uložit tyto osoby").await;
    console.shows(".people tr", &["Čeněk Malý", "Rex"]).await;
    assert_eq!(
        console.texts(".people td > .quiet").await,
        [
            "Čeněk Malý",
            "Jiřina <i>Nová</i>",
            "První Správce",
            "Žofie Šťastná"
        ]
    );
    console.screenshot("7-imported").await;
}
