//! A unit's first search on real terrain, in Czech, from an empty folder. The commander uses no
//! mouse.

use stopa_domain::{Metres, Position};
use stopa_protocol::{Search, Trail};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::{Outcome, import};
use crate::support::network::Network;
use crate::support::server::{PASSWORD, Server};
use crate::support::{eventually, real_terrain};

const ENTER: &str = "\u{e007}";

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn from_an_empty_folder_to_a_find_in_north_bayreuth() {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("data");
    let place = Position::new(50.01, 11.543).unwrap();
    let [osm, south, north] = [
        "north-bayreuth-2014-11.osm.gz",
        "N49E011.hgt.zip",
        "N50E011.hgt.zip",
    ]
    .map(|name| real_terrain(&format!("north-bayreuth/{name}")));
    import(&data, "bayreuth", &osm, &[&south, &north])
        .args(["--bbox", "11.50,49.985,11.585,50.035"])
        .succeeds();
    let _turn = SCREEN.lock().await;
    let server = Server::start(&data);
    let console = Browser::chromium(
        &folder.path().join("console"),
        Device::Laptop,
        "cs",
        "newcomer",
    )
    .await;
    let downloads = folder.path().join("downloads");
    console
        .dev_tools(
            "Browser.setDownloadBehavior",
            serde_json::json!({ "behavior": "allow", "downloadPath": downloads }),
        )
        .await;
    // The link is pasted into a tab that is already open.
    console.open(&server.url).await;
    console.shows(".login", &["nemá žádný účet"]).await;
    console
        .open(&format!(
            "{}/#setup={}",
            server.url,
            server.setup_secret().unwrap()
        ))
        .await;
    console.fill("name", "Velitel zásahu").await;
    console.log_in("velitel").await;
    console.draws("cover", "true").await;
    console.screenshot("01-first-start").await;

    for button in [
        "Nabídka",
        "Lidé",
        "Přidat osobu",
        "Přidat psa",
        "Přidat atest",
    ] {
        console.press_by_keys(button).await;
    }
    let fields = [
        ("name", "Psovodka"),
        ("login", "psovodka"),
        ("password", PASSWORD),
        ("dog-name", "Ťapka"),
    ];
    for (field, text) in fields.into_iter().chain([("valid-until", "12122099")]) {
        console.fill(field, text).await;
    }
    console.screenshot("02-first-handler").await;
    console.press_by_keys("Uložit").await;
    console
        .shows(".people tr", &["Psovodka", "Ťapka", "2099"])
        .await;
    console.press_by_keys("Zpět na mapu").await;

    let network = Network::to(&server.url).await;
    let phone = Browser::chromium(
        &folder.path().join("phone"),
        Device::Phone,
        "cs",
        "newcomer",
    )
    .await;
    phone
        .is_at(place.moved(Metres(1500.0), Metres(-900.0)))
        .await;
    phone.open(&format!("{}/app/", network.url)).await;
    phone.log_in("psovodka").await;
    phone.shows("header", &["Online"]).await;
    phone.screenshot("03-phone-first-start").await;
    phone.press("Pohotovost").await;
    phone.shows(".screen", &["Poslední poloha"]).await;

    console.fill("place", &format!("50,01 11,543{ENTER}")).await;
    console.press_by_keys("Demence").await;
    let api = server.log_in("velitel", None).await;
    let is_planned = |search: &Search| search.plan.category == stopa_domain::Category::Dementia;
    let search = eventually("the plan", async || {
        api.get::<Vec<Search>>("/searches")
            .await
            .pop()
            .filter(is_planned)
    })
    .await;
    console
        .holds("!document.querySelector('.banners').innerText")
        .await;
    console.screenshot("04-plan").await;
    console.press_by_keys("Tisk").await;
    console.press_by_keys("Mapa do PDF").await;
    eventually("the map", async || {
        std::fs::read(crate::paper::saved_in(&downloads, "_Mapa.pdf")?)
            .ok()
            .filter(|bytes| bytes.starts_with(b"%PDF"))
    })
    .await;
    console.screenshot("05-print").await;

    console.press_by_keys("Svolání").await;
    console
        .fill("description", "Žena, 82 let, modrá bunda\u{e004}")
        .await;
    console.press_by_keys("Psovodka").await;
    console.screenshot("06-call-out").await;
    console.press_by_keys("Vyzvat 1 psovoda").await;
    phone.shows(".alarm", &["modrá bunda"]).await;
    phone.screenshot("07-phone-alarm").await;
    phone.press("Řeším").await;
    console.press_by_keys("Řízení").await;
    console.press_by_keys("Psovodka").await;
    console.shows(".teams li", &["Psovodka", "Poslat do"]).await;
    console.screenshot("08-suggestion").await;
    console.press_by_keys("Poslat do").await;
    phone.is_at(place).await;
    phone.press("Váš sektor").await;
    phone
        .draws(
            "markers",
            &format!(
                "f.properties.label == 'Já' && Math.abs(f.geometry.coordinates[0] - {}) < 1e-4",
                place.lon()
            ),
        )
        .await;
    phone.press("Zahájit").await;
    phone.press("Přepnout na Akci").await;
    phone.shows("header", &["Akce", "Vše odesláno"]).await;

    network.cut();
    let way: Vec<_> = (1..=4)
        .map(|step| place.moved(Metres(f64::from(step) * 25.0), Metres(0.0)))
        .collect();
    for &step in &way {
        phone.is_at(step).await;
        phone.draws_trail_at(step.towards(place, Metres(2.0))).await;
    }
    phone.press("Označit").await;
    phone.press("Osoba nalezena").await;
    phone.screenshot("09-phone-find").await;
    phone.press("Označit zde").await;
    phone.shows("header", &["Bez spojení", "K odeslání"]).await;
    phone.screenshot("10-phone-offline").await;
    network.connect(&server.url);
    console
        .shows(".alerts", &["Psovodka", "Osoba nalezena"])
        .await;
    phone.shows("header", &["Vše odesláno"]).await;
    let trails: Vec<Trail> = api.get(&format!("/searches/{}/trails", search.id)).await;
    assert!(
        way.iter()
            .all(|step| trails[0].points.iter().any(|point| point.position == *step))
    );
    // Enter on the map picks what lies under its cross.
    console
        .client
        .find(fantoccini::Locator::Css(".map canvas"))
        .await
        .unwrap()
        .send_keys(ENTER)
        .await
        .unwrap();
    // The team stands on its mark, and either has a card.
    let card = ".selected, .teams > li:has(.team-card)";
    console.shows(card, &["Psovodka", "Oberkeil"]).await;
    console.screenshot("11-find").await;

    for button in ["Potvrdit", "Přehled", "Ukončit pátrání"] {
        console.press_by_keys(button).await;
    }
    console.screenshot("12-closing").await;
    console.press_by_keys("Ano, ukončit").await;
    console
        .shows(".outcome", &["100", "od posledního výskytu"])
        .await;
    console.screenshot("13-closed").await;
    phone.shows("header", &["Pohotovost"]).await;
    phone.screenshot("14-phone-released").await;
}
