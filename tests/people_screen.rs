//! A first start in the browser: the set-up link, then people, dogs and certificates.

use stopa_domain::{CertificateKind, Date};
use stopa_protocol::Person;

use crate::support::accessibility;
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::server::{PASSWORD, Server};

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

    console.press("Lidé").await;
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
    console.shows(".people form", &["už někdo má"]).await;
    console.shows(".people form", &["nemusí dojít SMS"]).await;
    console.screenshot("3-refused-and-kept").await;
    console.fill("login", "2").await;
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
    console.shows(".people form", &["Telefon přihlášen"]).await;
    console.press("Ukončit přihlášení").await;
    console
        .shows(".people tr", &["Jiřina", "Aplikace nepřihlášena"])
        .await;
    console.press("Zpět na mapu").await;
    console.press("English").await;
    console.press("Log out").await;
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
