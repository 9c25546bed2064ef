//! From an empty console to the PDF, through every screen of the planning desk, in both languages.

use serde_json::json;
use stopa_coordinates::System;
use stopa_domain::{Metres, SectorState, Study, Tables};
use stopa_protocol::{Place, Search};
use stopa_texts::{Language, text};

use crate::paper::{pages_of, text_of};
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::{LIECHTENSTEIN, PRACTICE, Terrain};
use crate::support::eventually;
use crate::support::unit::Unit;

const TAB: &str = "\u{e004}";
const ENTER: &str = "\u{e007}";

#[tokio::test(flavor = "multi_thread")]
async fn a_czech_commander_goes_from_an_empty_console_to_the_pdf() {
    desk(&PRACTICE, Language::Czech).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn an_english_commander_goes_from_an_empty_console_to_the_pdf_in_liechtenstein() {
    desk(&LIECHTENSTEIN, Language::English).await;
}

/// A tile server on loopback whose world is one colour.
async fn aerial_source() -> String {
    let mut tile = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(256, 256, image::Rgb([70, 90, 60]))
        .write_to(&mut tile, image::ImageFormat::Png)
        .unwrap();
    let answer = (
        [
            ("access-control-allow-origin", "*"),
            ("content-type", "image/png"),
        ],
        tile.into_inner(),
    );
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let config = format!(
        "[[tile_source]]\nname = \"Ortofoto\"\nurl = \"http://{}/{{z}}/{{x}}/{{y}}\"\n",
        listener.local_addr().unwrap()
    );
    tokio::spawn(
        axum::serve(listener, axum::Router::new().fallback(async || answer)).into_future(),
    );
    config
}

struct Session {
    unit: Unit,
    console: Browser,
    language: Language,
    folder: tempfile::TempDir,
}

async fn desk(terrain: &Terrain, language: Language) {
    let _turn = SCREEN.lock().await;
    let data = terrain.data_folder();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(data.path().join("stopa.toml"), aerial_source().await).unwrap();
    let console = Browser::chromium(
        &folder.path().join("profile"),
        Device::Laptop,
        language.code(),
        &format!("desk-{}", language.code()),
    )
    .await;
    console
        .dev_tools(
            "Browser.setDownloadBehavior",
            json!({ "behavior": "allow", "downloadPath": folder.path() }),
        )
        .await;
    let session = Session {
        unit: Unit::in_folder(data, terrain.place).await,
        console,
        language,
        folder,
    };
    session.console.open(&session.unit.server.url).await;
    session.console.log_in("admin").await;
    session.zones().await;
    session.sectors().await;
    session.resources().await;
    session.layers().await;
    session.details().await;
    session.print().await;
    session.tables().await;
}

impl Session {
    fn text(&self, key: &str) -> String {
        text!(self.language, key)
    }

    async fn press(&self, key: &str) {
        self.console.press(&self.text(key)).await;
    }

    /// Waits until the stored search passes `test`, and the console has caught up.
    async fn search(&self, what: &str, test: impl Fn(&Search) -> bool) -> Search {
        let search = self
            .console
            .until(what, async || {
                self.unit
                    .commander
                    .get::<Vec<Search>>("/searches")
                    .await
                    .pop()
                    .filter(&test)
            })
            .await;
        self.settles().await;
        search
    }

    /// Waits until all changes are saved, and the plan that they give is shown.
    async fn settles(&self) {
        let is_settled =
            "document.querySelector('[data-saves=saved]') && !document.querySelector('.waiting')";
        self.console.holds(is_settled).await;
    }

    async fn zones(&self) {
        let Self { unit, console, .. } = self;
        console
            .fill("place", &format!("{}{TAB}", System::Utm.write(unit.place)))
            .await;
        self.press("category-dementia").await;
        console.draws("zones", "f.properties.percent == 70").await;
        console.screenshot("01-zones").await;
        console.fill("percent", "\u{e012}\u{e012}\u{e012}").await;
        self.search("40 %", |search| search.plan.percent == 40)
            .await;

        self.press("study").await;
        self.press("study-hill").await;
        console
            .shows(".notice", &["Hill", &self.text("use-lsom")])
            .await;
        console.screenshot("02-study-lacks-a-row").await;
        self.press("study-own").await;
        console
            .replace("own-distances", &format!("200 400; 600, 800{TAB}"))
            .await;
        self.search("own distances", |search| {
            search.plan.study == Study::Own && search.plan.own_distances == [200, 400, 600, 800]
        })
        .await;

        console.drag_on_map(unit.place, unit.east(200.0)).await;
        self.search("the dragged sighting", |search| {
            search.last_seen.distance_to(unit.east(200.0)) < Metres(15.0)
        })
        .await;
        self.press("line").await;
        for metres in [-500.0, -200.0] {
            console.click_map(unit.east(metres)).await;
        }
        self.press("finish").await;
        self.search("the line", |search| {
            matches!(search.plan.sightings.last().unwrap().place, Place::Line(_))
        })
        .await;
        self.press("when").await;
        console.replace("weight", &format!("50{TAB}")).await;
        self.search("the weight", |search| search.plan.sightings[0].weight == 50)
            .await;
        self.sighting_time().await;
        console.screenshot("03-two-sightings").await;
        self.press("direction-all").await;
        self.press("use-wedge").await;
        self.search("the wedge", |search| search.plan.wedge.is_some())
            .await;
        self.press("zones-table").await;
        console.tour("04-wedge").await;
        self.press("undo").await;
        self.search("no wedge", |search| search.plan.wedge.is_none())
            .await;
    }

    /// Types a year into a sighting's time, digit by digit. Only the whole of it is planned with.
    async fn sighting_time(&self) {
        let console = &self.console;
        let before = self.search("the search", |_| true).await;
        let type_year = async |year: &str| {
            let script = format!(
                "(field => {{
                    field.focus();
                    for (const length of [1, 2, 3, 4]) {{
                        field.value = '{year}'.slice(0, length).padStart(4, '0') + '-06-01T12:00';
                        field.dispatchEvent(new Event('input', {{ bubbles: true }}));
                        field.dispatchEvent(new Event('change', {{ bubbles: true }}));
                    }}
                }})(document.querySelector('[name=from]'))"
            );
            console.evaluate(&script).await;
            console.type_keys(ENTER).await;
        };
        type_year("2999").await;
        console
            .holds("document.querySelector('[data-save=refused] [name=from]')")
            .await;
        self.press("close").await;
        type_year("2020").await;
        let after = self
            .search("the time", |search| search.plan.sightings[0].from.is_some())
            .await;
        assert_eq!(after.plan_revision, before.plan_revision + 1);
    }

    async fn sectors(&self) {
        let Self { unit, console, .. } = self;
        let search = self.search("the search", |_| true).await;
        let plan = unit.plan(&search).await;
        let [sector, other] = [0, 1].map(|index| {
            plan.sectors
                .iter()
                .filter(|sector| sector.area_ha > 10.0)
                .nth(index)
                .unwrap()
        });
        self.press("theme-sectors").await;
        console.press(&sector.name).await;
        self.press("split-by-line").await;
        for metres in [-25.0, 25.0] {
            console
                .click_map(sector.label_at.moved(Metres(metres), Metres(0.0)))
                .await;
        }
        console.screenshot("05-splitting").await;
        self.press("finish").await;
        let parts = ["a", "b"].map(|letter| format!("{}{letter}", sector.name));
        self.press("select-several").await;
        for part in &parts {
            console.press(part).await;
        }
        self.press("merge").await;
        console
            .holds(&format!(
                "![...document.querySelectorAll('.sector-list strong')].some(b => b.innerText == '{}')",
                parts[0]
            ))
            .await;
        self.settles().await;
        self.press("undo").await;
        self.press("select-several").await;
        console.press(&parts[0]).await;
        self.press("sector-finished").await;
        self.press("finish-anyway").await;
        console
            .draws(
                "sectors",
                &format!(
                    "f.properties.name == '{}' && f.properties.colour == '#1fa637'",
                    parts[0]
                ),
            )
            .await;

        // Another commander's change shows by itself.
        unit.edit(
            &search,
            &[other],
            stopa_protocol::SectorChange::SetState {
                state: SectorState::Risky,
            },
        )
        .await
        .unwrap();
        console.shows(".sector-list .risky", &[&other.name]).await;
        console.press(&parts[1]).await;
        self.press("other-splits").await;
        console.replace("cell", &format!("100{TAB}")).await;
        let by_grid = text!(
            self.language,
            "split-by-grid",
            size = self.language.distance(Metres(100.0))
        );
        console.press(&by_grid).await;
        console
            .shows(".sector-list button", &[&format!("{}-", parts[1])])
            .await;
        self.press("line-task-free").await;
        for metres in [-150.0, 150.0] {
            console
                .click_map(sector.label_at.moved(Metres(metres), Metres(60.0)))
                .await;
        }
        self.press("finish").await;
        console.shows(".card h2", &["L1"]).await;
        console.screenshot("06-sectors").await;
    }

    async fn resources(&self) {
        self.press("tab-resources").await;
        self.console.fill("dog", &format!("1{TAB}")).await;
        for key in ["conditions", "condition-heat", "urgency", "factor-health"] {
            self.press(key).await;
        }
        self.console
            .shows(".step .failure", &[&self.text("overrun-warning")])
            .await;
        self.console
            .shows(
                ".units.main tr",
                &[
                    &self.text("unit-dog"),
                    &self.text("suitability-limited"),
                    " h",
                ],
            )
            .await;
        self.console
            .evaluate("document.querySelector('.step').scrollTop = 0")
            .await;
        self.console.tour("07-resources").await;
        for key in ["other-units", "by-terrain"] {
            self.press(key).await;
        }
        self.console.screenshot("08-other-units").await;
        for key in ["by-sector", "what-works-where"] {
            self.press(key).await;
        }
        self.console
            .evaluate("document.querySelector('.step').scrollTop = 1e6")
            .await;
        self.console.screenshot("09-suitability").await;
    }

    async fn layers(&self) {
        let Self {
            unit,
            console,
            folder,
            ..
        } = self;
        let here = unit.place;
        let file = |name: &str| folder.path().join(name);
        let track = format!(
            r#"<gpx><trk><name>Trasa</name><trkseg><trkpt lat="{0}" lon="{1}"/><trkpt lat="{2}" lon="{1}"/></trkseg></trk></gpx>"#,
            here.lat() - 0.006,
            here.lon(),
            here.lat() + 0.006
        );
        std::fs::write(file("trasa.gpx"), track).unwrap();
        image::RgbImage::from_pixel(60, 40, image::Rgb([120, 80, 40]))
            .save(file("dron.png"))
            .unwrap();
        std::fs::write(
            file("dron.pgw"),
            format!("0,00005\n0\n0\n-0,00005\n{}\n{}\n", here.lon(), here.lat()),
        )
        .unwrap();
        self.press("layers").await;
        console
            .fill(
                "overlay",
                &["dron.png", "dron.pgw", "trasa.gpx"]
                    .map(|name| file(name).display().to_string())
                    .join("\n"),
            )
            .await;
        let search = self
            .search("two overlays", |search| search.overlays.len() == 2)
            .await;
        let corner = search
            .overlays
            .iter()
            .find_map(|overlay| overlay.corners)
            .unwrap()[2];
        assert!(
            (corner[0] - here.lon() - 59.5 * 0.00005).abs() < 1e-6
                && (corner[1] - here.lat() + 39.5 * 0.00005).abs() < 1e-6
        );
        console
            .evaluate("document.querySelector('.map').map.stop().setZoom(14) && null")
            .await;
        console
            .draws("overlay", "f.properties.name == 'Trasa'")
            .await;
        for key in ["utm-grid", "view-advice"] {
            self.press(key).await;
        }
        console
            .draws("grid", "f.properties.label.endsWith('000 N')")
            .await;
        console
            .shows(".legend", &[&self.text("advice-other")])
            .await;
        console.screenshot("10-layers").await;

        console.press("Ortofoto").await;
        console.map_is_drawn().await;
        console.paint_map(true).await;
        let pixels = image::load_from_memory(&console.picture("11-outside-tiles").await)
            .unwrap()
            .into_rgb8();
        assert!(
            pixels
                .pixels()
                .filter(|pixel| pixel.0 == [70, 90, 60])
                .count()
                > 1000
        );
        console.paint_map(false).await;
        for key in ["topographic", "three-d", "layers"] {
            self.press(key).await;
        }
        console.holds("(map => map.getPitch() > 50 && map.queryTerrainElevation(map.getCenter()) > 300)(document.querySelector('.map').map)").await;
        console.screenshot("12-three-d").await;

        for key in ["layers", "three-d", "view-state", "layers", "measure"] {
            self.press(key).await;
        }
        for (east, north) in [(0.0, 0.0), (400.0, 0.0), (400.0, -300.0)] {
            console
                .click_map(here.moved(Metres(east), Metres(north)))
                .await;
        }
        let measured = console
            .until("the area", async || {
                console
                    .texts(".prompt .grow")
                    .await
                    .pop()
                    .filter(|text| text.ends_with("ha"))
            })
            .await;
        let figures: Vec<f64> = measured
            .rsplit(" · ")
            .take(2)
            .map(|part| {
                part.split(' ')
                    .next()
                    .unwrap()
                    .replace(',', ".")
                    .parse()
                    .unwrap()
            })
            .collect();
        assert!(
            (figures[0] - 6.0).abs() < 0.25 && (figures[1] - 700.0).abs() <= 10.0,
            "{measured}"
        );
        console.screenshot("13-measuring").await;
    }

    async fn details(&self) {
        for key in ["go-to-call-out", "more-details", "add-missing-person"] {
            self.press(key).await;
        }
        self.console
            .fill("name", &format!("Žofie Řeřichová{TAB}82{TAB}160{TAB}"))
            .await;
        self.console
            .fill(
                "photo",
                &self.folder.path().join("dron.png").display().to_string(),
            )
            .await;
        self.console
            .holds("document.querySelector('.photo')?.naturalWidth == 60")
            .await;
        self.console
            .fill("title", &format!("Babička z Lhoty{TAB}"))
            .await;
        let search = self
            .search("the title", |search| {
                search.details.title == "Babička z Lhoty"
            })
            .await;
        let person = search.details.persons.values().next().unwrap();
        assert_eq!(
            (person.name.as_str(), person.age, person.height_cm),
            ("Žofie Řeřichová", Some(82), Some(160))
        );
        self.press("sex-female").await;
        self.console.screenshot("14-details").await;
    }

    async fn print(&self) {
        for key in ["step-plan", "tab-print", "download-map"] {
            self.press(key).await;
        }
        let saved = async |key: &str| {
            let words = stopa_geodata::spreadsheet::unaccented(&self.text(key));
            let ending = format!("_{}.pdf", words.replace(' ', "-"));
            eventually(&ending, async || {
                crate::paper::saved_in(self.folder.path(), &ending)
            })
            .await
        };
        let map = saved("file-map").await;
        assert!(
            pages_of(&map) == 1
                && text_of(&map).contains("Babička z Lhoty")
                && text_of(&map).contains(&self.text("legend-border"))
        );
        self.press("download-report").await;
        assert!(text_of(&saved("file-resources").await).contains("Žofie Řeřichová"));
        self.console.screenshot("15-print").await;
    }

    async fn tables(&self) {
        let console = &self.console;
        let stored = async || self.unit.commander.get::<Tables>("/tables").await;
        console.open_from_menu(&self.text("tables")).await;
        console
            .replace("lsom-hiker", &format!("500 400{TAB}"))
            .await;
        console
            .shows(".failure", &[&self.text("category-hiker")])
            .await;
        console.screenshot("16-distances").await;
        console
            .replace("lsom-hiker", &format!("400 500{TAB}"))
            .await;
        for (key, name) in [
            ("friction", "forest"),
            ("speeds", "dog-cover-easy"),
            ("coverage", "coverage-dog"),
        ] {
            self.press(key).await;
            console.replace(name, &format!("12,5{TAB}")).await;
            console.screenshot(&format!("17-{key}")).await;
        }
        console
            .holds("document.querySelector('.tables [data-save=saved]')")
            .await;
        let tables = stored().await;
        let dog = stopa_domain::Unit::Dog;
        assert_eq!(
            [
                tables.friction[&stopa_domain::GroundClass::Forest],
                tables.speeds[&dog][&stopa_domain::Terrain::CoverEasy],
                tables.coverage[&dog].0
            ],
            [12.5; 3]
        );
        for key in ["reset-tables", "reset-tables-confirm"] {
            self.press(key).await;
        }
        eventually("the method's tables", async || {
            (stored().await == Tables::default()).then_some(())
        })
        .await;
    }
}
