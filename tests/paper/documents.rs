//! The briefings, the situation report, the flyer and the final report of a busy night. They are
//! left in `target/tmp/paper`, to be looked at.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use serde_json::json;
use stopa_domain::{MarkKind, Metres, TeamKind};
use stopa_protocol::requests::{AddMark, GiveTask, SetBackBy};
use stopa_protocol::*;

use super::night::Night;
use super::themes::keep;
use super::{pages_of, text_of};
use crate::support::cli::{LIECHTENSTEIN, Outcome};
use crate::support::unit::Unit;
use crate::support::walks::now;

/// A document that has been downloaded.
struct Printed {
    /// The name that the server gave it.
    name: String,
    file: PathBuf,
    /// Its text, with one space for any run of white space.
    text: String,
}

impl Printed {
    #[track_caller]
    fn has(&self, parts: &[&str]) {
        let missing: Vec<_> = parts
            .iter()
            .filter(|part| !self.text.contains(**part))
            .collect();
        assert!(
            missing.is_empty(),
            "{} lacks {missing:?}: {}",
            self.name,
            self.text
        );
    }

    #[track_caller]
    fn lacks(&self, parts: &[&str]) {
        let found: Vec<_> = parts
            .iter()
            .filter(|part| self.text.contains(**part))
            .collect();
        assert!(
            found.is_empty(),
            "{} has {found:?}: {}",
            self.name,
            self.text
        );
    }

    fn has_photo(&self) -> bool {
        Command::new("pdfimages")
            .arg("-list")
            .arg(&self.file)
            .succeeds()
            .contains("jpeg")
    }

    /// Checks that `parts` stand in this order from the top of the page, and from left to right.
    #[track_caller]
    fn reads(&self, parts: &[&str]) {
        let page = Command::new("pdftotext")
            .arg("-layout")
            .arg(&self.file)
            .arg("-")
            .succeeds();
        let page = page.split_whitespace().collect::<Vec<_>>().join(" ");
        let places: Vec<_> = parts.iter().map(|part| page.find(part)).collect();
        assert!(
            places[0].is_some() && places.is_sorted(),
            "{places:?}: {page}"
        );
    }
}

/// Downloads a night's documents in Czech, and keeps each under a name that starts with `album`.
struct Printer<'a> {
    night: &'a Night,
    album: &'static str,
}

impl Printer<'_> {
    async fn print(&self, name: &str, route: &str) -> Printed {
        let Night { unit, search, .. } = self.night;
        let joint = if route.contains('?') { '&' } else { '?' };
        let route = format!("/searches/{}/{route}{joint}language=cs", search.id);
        let response = unit.commander.request("GET", &route).send().await.unwrap();
        assert!(
            response.status().is_success(),
            "{route}: {:?}",
            response.text().await
        );
        let disposition = response.headers()["content-disposition"].to_str().unwrap();
        let given = disposition.split('"').nth(1).unwrap().to_owned();
        let download = unit.data.path().join("printed.pdf");
        std::fs::write(&download, response.bytes().await.unwrap()).unwrap();
        let file = keep(&download, &format!("{}-{name}", self.album));
        let text = text_of(&file)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        Printed {
            name: given,
            file,
            text,
        }
    }

    async fn briefing(&self, name: &str, task: &Assignment) -> Printed {
        self.print(name, &format!("assignments/{}/briefing.pdf", task.id))
            .await
    }

    async fn change(&self, patch: serde_json::Value) {
        let route = format!("/searches/{}", self.night.search.id);
        assert_eq!(
            self.night
                .unit
                .commander
                .refusal("PATCH", &route, &patch)
                .await,
            None
        );
    }
}

/// What only commanders may read, and the mark that has been ruled out.
const NOT_FOR_TEAMS: [&str; 6] = ["Vomáčka", "C5", "operátora", "C6", "čepice", "C7"];
const WHOLE_FLYER: &str =
    "flyer.pdf?show=photo,name,age,looks,clothing,since,place,health,description,appeal,contact";

/// Returns the POD of the sector that was debriefed at 70 %, as paper writes it. The dogs in the
/// sectors beside it add a little along its border.
async fn estimated_pod(night: &Night) -> String {
    let route = format!("/searches/{}/coverage", night.search.id);
    let coverage: Coverage = night.unit.commander.get(&route).await;
    let mut sectors = coverage.sectors.iter();
    let sector = sectors.find(|sector| sector.name == night.estimated.name);
    let pod = sector.unwrap().pod;
    assert!((0.699..0.74).contains(&pod), "{pod}");
    format!("{:.0} %", 100.0 * pod)
}

/// Prints every document of a night, ends it with a find, and then checks each.
async fn prints_every_document(unit: Unit, album: &'static str) {
    let night = Night::on(unit).await;
    let printer = Printer {
        night: &night,
        album,
    };
    let dog = printer.briefing("briefing-dog", &night.dog).await;
    let crew = printer.briefing("briefing-crew", &night.crew).await;
    let drone = printer.briefing("briefing-drone", &night.drone).await;
    let patrol = printer.briefing("briefing-patrol", &night.patrol).await;
    let all = printer.print("briefings", "briefings.pdf").await;
    let situation = printer.print("situation", "situation.pdf").await;
    let map = printer.print("map", "map.pdf?theme=coverage").await;
    let estimated_pod = estimated_pod(&night).await;
    let flyer = printer.print("flyer", WHOLE_FLYER).await;
    let bare_flyer = printer
        .print("flyer-bare", "flyer.pdf?show=age,clothing")
        .await;
    let narrative =
        "Oznámení přijato od dcery. Stopař vedl k severovýchodu.\n\nPaní našel pes v seníku.";
    printer.change(json!({ "narrative": narrative })).await;
    let find = Find {
        position: night.dog.sector.label_at,
        at: now(),
        circumstances: Circumstances::default(),
    };
    let request = requests::CloseSearch {
        search: night.search.id,
        confirmed: true,
    };
    let closing = Closing { find: Some(find) };
    night.unit.commander.ask(request, &closing).await.unwrap();
    let report = printer.print("final", "final.pdf").await;

    check_briefings(&night, [&dog, &crew, &drone, &patrol]);
    assert_eq!(pages_of(&all.file), 6);
    all.reads(&["Alena Dvořáková", "Dron HZS (Sokol 1)"]);
    all.lacks(&NOT_FOR_TEAMS);

    let estimate = format!("{} ≈ {estimated_pod}", night.estimated.name);
    map.has(&[
        &estimate,
        "Odhad podle hlášení",
        "C3 Nezakrytá studna",
        "Vítr od SZ",
    ]);
    map.lacks(&NOT_FOR_TEAMS);

    assert!(pages_of(&situation.file) == 1 && situation.has_photo());
    situation.reads(&[
        "Marie Svobodová",
        "Prohledáno",
        "Stopy a nebezpečí",
        "Týmy",
        "Doporučený postup",
    ]);
    situation.has(&[
        &format!("≈ {estimated_pod}"),
        "Vomáčka",
        "Modrá rukavice",
        "v terénu 6 z 8, 20 osob",
        "SDH Český Brod →",
    ]);
    situation.has(&["KRPS-123456/TČ-2026", "pohřešuje se 5 h"]);
    situation.has(&["Nezakrytá studna", "Sráz nad potokem"]);
    situation.lacks(&["čepice"]);
    // A patrol is at the glove, and nobody can be sent to a mast's sector.
    situation.has(&["C2 Značení psa, C5 Svědek"]);
    situation.lacks(&["C1 Stopa, věc, C2", "Svědek, C6"]);

    assert!(pages_of(&flyer.file) == 1 && flyer.has_photo());
    flyer.has(&[
        "Marie Svobodová, 81 let",
        "158 cm",
        "cukrovka",
        "Maruško",
        "kůlny",
        "+420 000 111 999",
    ]);
    bare_flyer.has(&["81 let", "modrá prošívaná", "Volejte ihned 158"]);
    bare_flyer.lacks(&[
        "Svobodov",
        "158 cm",
        "bílé",
        "emence",
        "Maruško",
        "kůlny",
        "+420",
        "Naposledy",
        "Pohřešuje",
    ]);
    assert!(!bare_flyer.has_photo() && !bare_flyer.name.contains("Svobodov"));

    report.has(&[
        "KRPS-123456/TČ-2026",
        "Paní našel pes v seníku.",
        &format!("{estimated_pod} (odhad)"),
        "Dětská čepice",
        "Vyloučeno",
    ]);
    report.has(&[
        "Zbývá mlazina",
        "Účast",
        "Ujeto",
        "Etapy a velení",
        "Podpis",
        "Deník",
    ]);
    report.has(&[
        "Lhota 101",
        "Brod 201",
        "Sokol 1",
        "Orel 7",
        "Orel 11",
        "Orel 12",
        "Šťastný",
    ]);
    assert!(
        report.name.ends_with("_Zaverecna-zprava.pdf"),
        "{}",
        report.name
    );
}

fn check_briefings(night: &Night, [dog, crew, drone, patrol]: [&Printed; 4]) {
    for briefing in [dog, crew, drone, patrol] {
        assert!(pages_of(&briefing.file) == 1 && briefing.has_photo());
        briefing.reads(&[
            "Návrat do",
            "Marie Svobodová",
            "Nebezpečí a značky",
            "Při nálezu",
            "Spojení",
            "Hlášení po návratu",
        ]);
        briefing.has(&[
            "Vítr od SZ",
            "+420 000 111 999",
            "každých 30 min",
            "od místa",
        ]);
        briefing.lacks(&NOT_FOR_TEAMS);
    }
    let back_by = night.dog.back_by.unwrap().0 / 60_000 % (24 * 60);
    dog.has(&[
        &format!("{}:{:02}", back_by / 60, back_by % 60),
        "Začněte od jihu",
    ]);
    dog.has(&[
        "Nezakrytá studna",
        "C2 Značení psa",
        "napříč větrem",
        "první pomoc",
        "Hovorová skupina 112",
    ]);
    dog.lacks(&["DIR 14", "vrtulník", "Hlasová adresa"]);
    crew.has(&[
        "DIR 14",
        "Lhota 101",
        "12 osob",
        "Sráz nad potokem",
        "celý záběr",
    ]);
    crew.lacks(&["DIR 15", "Hovorová skupina"]);
    drone.has(&[
        "Zůstaňte nad místem",
        "DIR 23",
        "Ohraničení",
        "m n. m.",
        "Zbývá mlazina",
    ]);
    drone.lacks(&["první pomoc"]);
    patrol.has(&[
        "Prověřte místo",
        "Prověřujete",
        "Modrá rukavice",
        "Váš úkol",
    ]);

    let day = night.search.opened_at.date();
    let sector = &night.crew.sector.name;
    let name =
        format!("Patrani-po-pani-Svobodove_{day}_Pokyny_SDH-Horni-Lhota_Sektor-{sector}.pdf");
    assert_eq!(crew.name, name);
}

#[tokio::test]
async fn each_document_of_a_busy_night_has_what_its_reader_needs_and_may_see() {
    prints_every_document(Unit::new().await, "practice").await;
}

#[tokio::test]
#[ignore = "needs STOPA_TEST_DATA"]
async fn in_liechtenstein_each_document_has_what_its_reader_needs_and_may_see() {
    prints_every_document(Unit::on(&LIECHTENSTEIN).await, "alps").await;
}

#[tokio::test]
async fn one_page_holds_the_longest_texts_and_says_what_had_no_room() {
    let night = Night::on(Unit::new().await).await;
    let Night { unit, search, .. } = &night;
    let printer = Printer {
        night: &night,
        album: "crowded",
    };
    let long = |count: usize| "Příliš žluťoučký kůň.\n".repeat(count);
    let second = json!({ "name": "Josef Svoboda", "clothing": long(8), "health": long(8) });
    let title = "\"Kůň\"/..\\; <b>";
    printer
        .change(json!({ "title": title, "description": long(150), "persons": { "2": second } }))
        .await;
    let sector = &night.dog.sector;
    for index in 0..20_u32 {
        let position = sector
            .label_at
            .moved(Metres(f64::from(index) * 12.0), Metres(90.0));
        let facts = MarkFacts {
            text: long(20),
            ..MarkFacts::new(MarkKind::Clue, position)
        };
        let new = NewMark::new(u128::from(index + 1).into(), facts);
        unit.commander
            .ask(AddMark { search: search.id }, &new)
            .await
            .unwrap();
        unit.add_team(search, &format!("Dobrovolníci {index}"), TeamKind::Hasty, 4)
            .await;
    }
    let team = unit
        .add_team(search, "Poslední tým", TeamKind::Drone, 1)
        .await;
    let name = sector.name.clone();
    let new = NewTask {
        instruction: format!("{}Konec pokynu.", long(44)),
        ..NewTask::new(team.id, TaskTarget::Sector { name })
    };
    let task = unit
        .commander
        .ask(GiveTask { search: search.id }, &new)
        .await
        .unwrap();

    let briefing = printer.briefing("briefing", &task).await;
    let situation = printer.print("situation", "situation.pdf").await;
    let flyer = printer.print("flyer", WHOLE_FLYER).await;
    assert_eq!(
        [&briefing, &situation, &flyer].map(|printed| pages_of(&printed.file)),
        [1, 1, 2]
    );
    briefing.reads(&[
        "pokynu.",
        "Popis je zkrácen",
        "Nezakrytá studna",
        "Nevešlo se",
        "Při nálezu",
    ]);
    situation.has(&["v konzoli", "Doporučený postup", "Alena Dvořáková"]);
    assert!(briefing.name.starts_with("Kun-b_"), "{}", briefing.name);
}

#[tokio::test]
async fn a_paper_that_cannot_be_made_is_refused_with_the_cause() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    for (route, cause) in [
        ("briefings.pdf", "no team has an unfinished task"),
        ("flyer.pdf?show=name,address", "no part \"address\""),
        ("map.pdf?centre=here", "\"here\" is not a latitude"),
        ("map.pdf?centre=NaN,15", "is not a latitude"),
        ("map.pdf?centre=-33,151", "off the search's map"),
    ] {
        let route = format!("/searches/{}/{route}", search.id);
        let answer: Result<(), Problem> = unit.commander.call("GET", &route, &()).await;
        let problem = answer.unwrap_err();
        assert!(
            problem.code == ErrorCode::BadRequest && problem.message.contains(cause),
            "{problem:?}"
        );
    }
    let before_any_work = unit.download(&search, "/situation.pdf?language=en").await;
    assert!(text_of(&before_any_work).contains("0 of 0 out"));
}

#[tokio::test]
async fn a_sighting_from_a_private_mark_is_not_on_the_teams_map() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let place = unit.east(400.0);
    let facts = MarkFacts {
        is_private: true,
        ..MarkFacts::new(MarkKind::Witness, place)
    };
    let witness = unit.add_mark(&search, facts).await;
    for (mark, is_shown) in [(None, true), (Some(witness.id), false)] {
        let mut input = search.plan.clone();
        input.add_secondary(Sighting {
            mark,
            ..Place::Point(place).into()
        });
        assert_eq!(unit.replan(&search, input).await, None);
        let map = text_of(&unit.download(&search, "/map.pdf?language=en").await);
        assert_eq!(map.contains("Sighting"), is_shown, "{map}");
    }
}

#[tokio::test]
async fn a_briefing_has_the_teams_time_to_be_back_if_that_is_before_the_tasks() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let team = unit.add_team(&search, "Patrol", TeamKind::Patrol, 2).await;
    let soon = now() + Duration::from_mins(45);
    let request = SetBackBy {
        search: search.id,
        team: team.id,
    };
    let back_by = BackBy { at: Some(soon) };
    unit.commander.ask(request, &back_by).await.unwrap();
    let position = unit.place;
    let new = NewTask {
        back_by: Some(soon + Duration::from_mins(100)),
        ..NewTask::new(team.id, TaskTarget::Post { position })
    };
    let request = GiveTask { search: search.id };
    unit.commander.ask(request, &new).await.unwrap();

    let text = text_of(&unit.download(&search, "/briefings.pdf?language=en").await);
    let minutes = soon.0 / 60_000 % (24 * 60);
    let expected = format!("{}:{:02}", minutes / 60, minutes % 60);
    assert!(
        text.split_whitespace().any(|word| word == expected),
        "{text}"
    );
}
