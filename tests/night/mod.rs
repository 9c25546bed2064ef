//! One November night with eight teams, from the first call to the claims for hours and kilometres.
//!
//! The commander works in the console, and the phones send real records to the real server, whose
//! clock the test sets. What should come of it is worked out apart, in `reckoning` and `claims`.

mod claims;
mod clock;
mod commander;
mod phones;
mod reckoning;
mod stage;

use serde_json::json;
use stopa_domain::{MessageId, SectorState, Status, Terrain};
use stopa_protocol::{Covered, NewDebrief, Plan, ScentTrail, Sector};

use self::claims::Claim;
use self::clock::at;
use self::commander::{RadioTeam, TAB};
use self::reckoning::{Point, distance};
use self::stage::{ANNA, BOHUMIL, CYRIL, Stage};
use crate::support::browser::SCREEN;
use crate::support::cli::{self, LIECHTENSTEIN, PRACTICE};
use crate::support::pictures::photo;

const MISSING: &str = "Marie Svobodová";
const LHOTA: &str = "SDH Lhota";
const BREZI: &str = "SDH Březí";
const DRONE: &str = "Dron HZS";
const PATROLS: [&str; 2] = ["Hlídka 1", "Hlídka 2"];
/// Where the trailing dog loses the scent.
const TRAIL_END: Point = [300.0, 400.0];

/// The teams that have only radios, each with the time at which it arrives. Only Březí is to check
/// in often enough to fall overdue.
const RADIO_TEAMS: [(&str, RadioTeam); 5] = [
    (
        "21:50",
        radio_team(
            LHOTA,
            "Rojnice",
            "12",
            ["Josef Novák", "JSDH", "PLH 101"],
            "360",
        ),
    ),
    (
        "21:52",
        radio_team(
            BREZI,
            "Rojnice",
            "12",
            ["Petr Malý", "JSDH", "PBR 201"],
            "120",
        ),
    ),
    (
        "21:54",
        radio_team(
            PATROLS[0],
            "Autohlídka",
            "2",
            ["prap. Dušek", "PČR", "Orel 1"],
            "360",
        ),
    ),
    (
        "21:55",
        radio_team(
            PATROLS[1],
            "Autohlídka",
            "2",
            ["pprap. Šímová", "PČR", "Orel 2"],
            "360",
        ),
    ),
    (
        "21:58",
        radio_team(
            DRONE,
            "Dron s termovizí",
            "2",
            ["Eva Tichá", "HZS", "Sokol 1"],
            "360",
        ),
    ),
];

const fn radio_team(
    name: &'static str,
    kind: &'static str,
    heads: &'static str,
    [leader, organisation, call_sign]: [&'static str; 3],
    check_in_min: &'static str,
) -> RadioTeam {
    RadioTeam {
        name,
        kind,
        heads,
        leader,
        organisation,
        call_sign,
        check_in_min,
    }
}

/// The sectors that are given out, by who gets each first.
struct Sectors {
    anna: Sector,
    bohumil: Sector,
    lhota: Sector,
    brezi: Sector,
    drone: Sector,
}

/// The kilometres that the handlers have walked.
#[derive(Default)]
struct Walked {
    at_night: [f64; 3],
    anna_in_the_morning: f64,
}

#[tokio::test(flavor = "multi_thread")]
async fn eight_teams_search_from_the_first_call_to_the_claims() {
    play(&PRACTICE, "night").await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn eight_teams_search_in_liechtenstein() {
    play(&LIECHTENSTEIN, "night-liechtenstein").await;
}

async fn play(terrain: &cli::Terrain, album: &'static str) {
    let _turn = SCREEN.lock().await;
    let stage = &mut Stage::set_up(terrain, album).await;
    let walked = &mut Walked::default();
    the_call_comes(stage).await;
    let meeting_point = the_teams_gather(stage).await;
    let sectors = &each_gets_a_task(stage).await;
    the_dogs_and_the_drone_search(stage, sectors, walked).await;
    clues_come_in(stage, sectors).await;
    the_teams_come_back(stage, sectors, meeting_point).await;
    the_work_stops(stage).await;
    the_morning_brings_the_find(stage, sectors, meeting_point, walked).await;
    all_make_their_claims(stage, meeting_point, walked).await;
}

async fn the_call_comes(stage: &mut Stage) {
    stage.at("21:40").await;
    stage.commander.click_at(stage.unit.place).await;
    stage.console().press("Demence").await;
    stage.note_opening().await;

    let console = stage.console();
    console.shows(".summary", &["sektor"]).await;
    console.press_in(".steps", "2. ").await;
    let description = format!("Odešla z domu, mobil nezvedá. Slyší na Maruško.{TAB}");
    console.fill("description", &description).await;
    console.press("Osoba, fotografie").await;
    console.press("Přidat pohřešovanou osobu").await;
    for (field, text) in [
        ("name", MISSING),
        ("age", "81"),
        ("height_cm", "158"),
        ("clothing", "modrá bunda, hnědé rukavice"),
        ("health", "demence, cukrovka"),
        ("contact-phone", "974 000 158"),
    ] {
        console.replace(field, &format!("{text}{TAB}")).await;
    }
    stage
        .commander
        .enter_time("missing_since", at("18:40"))
        .await;
    console.choose_picture("photo", &photo()).await;
    stage
        .search_where("the person's details", |search| {
            let mut persons = search.details.persons.values();
            persons
                .any(|person| person.photo.is_some() && person.missing_since == Some(at("18:40")))
        })
        .await;
    console.shows(".top-bar", &[MISSING, "Tma"]).await;

    stage.at("21:44").await;
    let console = stage.console();
    console.choose("wanted", "Všichni").await;
    console.shows(".candidates li", &["Cyril"]).await;
    console.press_in(".ticking", "Všechny").await;
    console.screenshot("01-call-out").await;
    console.press("Vyzvat 3").await;
    for (time, who) in [("21:46", ANNA), ("21:47", BOHUMIL), ("21:49", CYRIL)] {
        stage
            .console()
            .shows(".board li", &[stage.phones[who].name])
            .await;
        stage.at(time).await;
        stage.accept(who).await;
        stage.on_duty_at(who, stage.phones[who].home).await;
    }
}

/// Adds the teams that have no phone, and lets the handlers arrive. Returns the meeting point.
async fn the_teams_gather(stage: &mut Stage) -> Point {
    for (time, team) in &RADIO_TEAMS {
        stage.at(time).await;
        stage.commander.add_team(team).await;
    }
    stage.commander.open_tab("Záznamy").await;
    stage.console().press_in(".step", "Vítr").await;
    stage.console().press_in(".step", "Z").await;
    stage
        .search_where("the west wind", |search| {
            let mut winds = search.details.winds.values();
            winds.any(|wind| wind.from == Some(270))
        })
        .await;

    let meeting_point = stage.meeting_point().await;
    stage.clock.set(at("22:12"));
    for who in [ANNA, BOHUMIL, CYRIL] {
        stage.on_duty_at(who, meeting_point).await;
    }
    meeting_point
}

async fn each_gets_a_task(stage: &mut Stage) -> Sectors {
    let plan: Plan = stage.get("/plan").await;
    let here = stage.unit.place;
    let mut suitable = plan.sectors;
    suitable.retain(|sector| sector.area_ha > 8.0 && sector.terrain != Terrain::Water);
    suitable.sort_by_key(|sector| sector.label_at.distance_to(here).0 as u32);
    let [anna, bohumil, lhota, brezi, drone] = std::array::from_fn(|index| suitable[index].clone());

    stage.at("22:15").await;
    stage.commander.begin_task("Cyril").await;
    let instruction = "Pach z čepice, začněte u vrátek.";
    stage.commander.finish_task(instruction, at("23:30")).await;
    for (time, team, sector, instruction, back_by) in [
        ("22:17", "Anna", &anna, "Od jihu, napříč větrem.", "00:30"),
        (
            "22:19",
            "Bohumil",
            &bohumil,
            "Projděte i kůlny a posedy.",
            "01:00",
        ),
        (
            "22:21",
            LHOTA,
            &lhota,
            "Rojnice od cesty, rozestup 10 m.",
            "01:00",
        ),
        (
            "22:23",
            BREZI,
            &brezi,
            "Rojnice, pozor na příkopy.",
            "01:00",
        ),
        ("22:25", DRONE, &drone, "Termovize z výšky 60 m.", "23:30"),
    ] {
        stage.at(time).await;
        let commander = &stage.commander;
        commander
            .give_sector(team, sector, instruction, at(back_by))
            .await;
    }
    for (time, patrol, post) in [
        ("22:27", PATROLS[0], [-900.0, 0.0]),
        ("22:28", PATROLS[1], [0.0, -900.0]),
    ] {
        stage.at(time).await;
        stage.commander.begin_task(patrol).await;
        let place = stage.position(post).to_string();
        stage.console().fill("task-place", &place).await;
        let instruction = "Stůjte s majákem a ptejte se řidičů.";
        stage.commander.finish_task(instruction, at("03:30")).await;
    }

    let tasks = stage.tasks_in_hand().await;
    assert_eq!(tasks.len(), 8);
    stage.check_chances(&[]).await;
    stage.console().screenshot("02-all-out").await;
    for (name, sector, team) in [
        ("dog", &anna, "Anna"),
        ("crew", &lhota, LHOTA),
        ("drone", &drone, DRONE),
    ] {
        let task = tasks
            .iter()
            .find(|task| task.sector.name == sector.name)
            .unwrap();
        let route = format!("/assignments/{}/briefing.pdf", task.id);
        let words = [team, &sector.name, &task.instruction, MISSING];
        stage
            .check_paper(&format!("briefing-{name}"), &route, &words)
            .await;
    }
    Sectors {
        anna,
        bohumil,
        lhota,
        brezi,
        drone,
    }
}

async fn the_dogs_and_the_drone_search(stage: &mut Stage, sectors: &Sectors, walked: &mut Walked) {
    stage.at("22:30").await;
    // Each has walked from the meeting point by then, and too slowly for that to be a drive.
    stage.clock.set(at("22:45"));
    let trail = vec![[0.0, 0.0], TRAIL_END];
    walked.at_night = [
        stage.start_sweeping(ANNA, &sectors.anna, "23:55").await,
        stage
            .start_sweeping(BOHUMIL, &sectors.bohumil, "00:15")
            .await,
        stage.start_walking(CYRIL, trail, "23:00").await,
    ];

    // The trail is evidence, and clears no ground.
    stage.at("23:00").await;
    let trail = ScentTrail {
        bearing: None,
        end: Some(stage.position(TRAIL_END)),
    };
    let debrief = NewDebrief {
        trail: Some(trail),
        remarks: "Stopa končí na cestě.".into(),
        ..NewDebrief::new(Covered::All, 0.0)
    };
    stage.debrief_by_phone(CYRIL, debrief).await;
    stage.on_duty_at(CYRIL, TRAIL_END).await;
    stage.check_chances(&[]).await;

    stage.at("23:05").await;
    let remarks = "Pod smrky není vidět.";
    stage
        .commander
        .debrief(DRONE, &["Vše", "Možná"], remarks)
        .await;
    stage.reckoning.add_debrief(&sectors.drone.shape, 0.5);
    stage.check_chances(&[&sectors.drone]).await;
}

async fn clues_come_in(stage: &mut Stage, sectors: &Sectors) {
    // A dog alerts. The trailing dog checks the place, which earns no coverage.
    stage.at("23:20").await;
    let now = stage.clock.now;
    let anna = &stage.phones[ANNA];
    let message = json!({
        "id": MessageId::from(1_u128),
        "to": { "search": anna.search },
        "text": "Ťapka značí u houští.",
        "mark": { "kind": "alert", "fix": anna.fix(now) },
        "notes": { "is_placed": false, "bearing": 280 },
    });
    let record = json!({ "type": "message", "message": message, "written_at": now });
    stage.send(ANNA, record).await;
    let console = stage.console();
    console.shows(".mark-banner", &["C1", "Anna"]).await;
    console.screenshot("03-alert").await;
    console.press("Podívat se").await;
    console.press_in(".mark-check", "Cyril").await;
    console.shows(".mark-check", &["Prověřuje", "Cyril"]).await;
    stage.at("23:35").await;
    let answers = ["Vše", "Téměř jistě"];
    stage
        .commander
        .debrief("Cyril", &answers, "Jen srnčí lože.")
        .await;
    stage.check_chances(&[&sectors.drone]).await;

    // A crew radios in a glove. It moves the zones, but is not the last sighting.
    stage.at("23:40").await;
    stage.commander.open_tab("Značky").await;
    let console = stage.console();
    console.press("Přidat značku").await;
    console.fill("mark-text", "Hnědá rukavice").await;
    console.choose("mark-team", LHOTA).await;
    let place = format!("{}{TAB}", sectors.lhota.label_at);
    console.replace("mark-place", &place).await;
    console.press("Uložit značku").await;
    console.shows(".selected", &["C2", "Hnědá rukavice"]).await;
    console.press_in(".selected", "Patří osobě").await;
    console.press("Přidat do plánu").await;
    stage
        .search_where("the glove in the plan", |search| {
            search.plan.sightings.len() == 2
        })
        .await;
    console.screenshot("04-glove").await;
    stage.check_chances(&[&sectors.drone]).await;

    stage.at("23:48").await;
    stage.commander.open_tab("Značky").await;
    let console = stage.console();
    console.press("Poloha telefonu").await;
    console.press("Vysílač a výseč").await;
    let mast = stage.position([-1200.0, -300.0]).to_string();
    for (field, text) in [
        ("mark-place", mast.as_str()),
        ("azimuth", "70"),
        ("width", "60"),
        ("nearest", "800"),
        ("radius", "1900"),
    ] {
        console.fill(field, text).await;
    }
    console.set_time("mark-time", at("20:55")).await;
    console.press("Uložit značku").await;
    console.shows(".selected", &["C3", "azimut 70°"]).await;
}

async fn the_teams_come_back(stage: &mut Stage, sectors: &Sectors, meeting_point: Point) {
    // Both dogs' trails tell their walks, so their debriefs add nothing to them.
    stage.at("23:55").await;
    stage
        .debrief_by_phone(ANNA, NewDebrief::new(Covered::All, 0.9))
        .await;
    stage.check_chances(&[&sectors.drone]).await;

    stage.at("00:25").await;
    let console = stage.console();
    console.shows(".overdue", &[BREZI, "měl ohlásit"]).await;
    console.screenshot("05-overdue").await;
    console.press_in(".overdue", "Ohlásil se").await;
    stage.commander.sees_no(".overdue").await;
    let answers = ["Vše", "Spíše ano"];
    stage
        .commander
        .debrief("Bohumil", &answers, "Kůlna je zamčená.")
        .await;
    stage.check_chances(&[&sectors.drone]).await;

    stage.at("00:30").await;
    let answers = ["Většina", "Spíše ano"];
    stage
        .commander
        .debrief(LHOTA, &answers, "Zbývá mlází u potoka.")
        .await;
    stage
        .reckoning
        .add_debrief(&sectors.lhota.shape, 0.75 * 0.7);
    stage.check_chances(&[&sectors.drone, &sectors.lhota]).await;

    stage.at("00:40").await;
    let answers = ["Část", "Možná"];
    stage
        .commander
        .debrief(BREZI, &answers, "Rokle, potmě hrozí pád.")
        .await;
    stage.reckoning.add_debrief(&sectors.brezi.shape, 0.4 * 0.5);
    let mut estimated = vec![&sectors.drone, &sectors.lhota, &sectors.brezi];
    stage.check_chances(&estimated).await;
    stage.commander.click_at(sectors.brezi.label_at).await;
    let card = [sectors.brezi.name.as_str(), "(odhad)", "≈"];
    stage.console().shows(".selected", &card).await;
    stage.console().screenshot("06-estimated").await;

    // A crew sweeps again where the dog has alerted. That is another walk, and counts beside hers.
    stage.at("00:50").await;
    let instruction = "Znovu, hlavně okolí značení C1.";
    let commander = &stage.commander;
    commander
        .give_sector(LHOTA, &sectors.anna, instruction, at("02:45"))
        .await;
    stage.clock.set(at("01:20"));
    for who in [ANNA, BOHUMIL, CYRIL] {
        stage.on_duty_at(who, meeting_point).await;
    }
    stage.at("02:30").await;
    let answers = ["Vše", "Spíše ano"];
    stage
        .commander
        .debrief(LHOTA, &answers, "Nic dalšího.")
        .await;
    stage.reckoning.add_debrief(&sectors.anna.shape, 0.7);
    estimated.push(&sectors.anna);
    stage.check_chances(&estimated).await;
}

async fn the_work_stops(stage: &mut Stage) {
    stage.at("02:50").await;
    let words = [MISSING, "C1", "Hlídka 1"];
    stage
        .check_paper("situation", "/situation.pdf", &words)
        .await;
    let flyer = "/flyer.pdf?show=photo,name,age,looks,clothing,since,place,appeal,contact";
    stage
        .check_paper("flyer", flyer, &[MISSING, "modrá bunda"])
        .await;

    stage.at("03:00").await;
    let console = stage.console();
    console.press("Denní světlo a velení").await;
    console.press("Přerušit pátrání").await;
    console.set_time("resumes-at", at("07:00")).await;
    console.press("Ano, přerušit").await;
    for patrol in PATROLS {
        console.press_in(".still-out", patrol).await;
        // The next button moves into its place.
        let waiting = "document.querySelector('.still-out')?.innerText";
        console
            .holds(&format!("!{waiting}.includes({patrol:?})"))
            .await;
    }
    stage.commander.sees_no(".still-out").await;
    console.screenshot("07-suspended").await;
    assert!(stage.tasks_in_hand().await.is_empty());

    // The phones go on standby, and tell the search nothing of the way home.
    stage.clock.set(at("03:45"));
    for phone in &mut stage.phones {
        phone.search = None;
        phone.report(at("03:45"), Status::Standby, phone.home).await;
    }
}

async fn the_morning_brings_the_find(
    stage: &mut Stage,
    sectors: &Sectors,
    meeting_point: Point,
    walked: &mut Walked,
) {
    stage.at("06:30").await;
    stage.on_duty_at(ANNA, stage.phones[ANNA].home).await;
    stage.clock.set(at("06:55"));
    stage.on_duty_at(ANNA, meeting_point).await;

    stage.at("07:00").await;
    let console = stage.console();
    console.press_in(".suspension", "Obnovit pátrání").await;
    console.replace("commander-name", "Jana Ranní").await;
    console.replace("commander-phone", "974 111 222").await;
    console.press("Ano, obnovit").await;
    console.shows(".daylight > button", &["Jana Ranní"]).await;

    // What a crew has only begun is free again, and a dog takes it. The crew goes where the drone
    // could not see.
    let plan: Plan = stage.get("/plan").await;
    let left = plan
        .sectors
        .iter()
        .find(|sector| sector.name == sectors.brezi.name);
    assert_eq!(left.unwrap().state, SectorState::NotStarted);
    for (time, team, sector, instruction) in [
        ("07:05", "Anna", &sectors.brezi, "Za světla i rokli."),
        ("07:10", BREZI, &sectors.drone, "Hlavně pod smrky."),
    ] {
        stage.at(time).await;
        let commander = &stage.commander;
        commander
            .give_sector(team, sector, instruction, at("10:00"))
            .await;
    }
    stage.clock.set(at("07:30"));
    walked.anna_in_the_morning = stage.start_sweeping(ANNA, &sectors.brezi, "08:20").await;

    let estimated = [
        &sectors.drone,
        &sectors.lhota,
        &sectors.brezi,
        &sectors.anna,
    ];
    stage.at("08:20").await;
    stage
        .debrief_by_phone(ANNA, NewDebrief::new(Covered::Most, 0.7))
        .await;
    stage.check_chances(&estimated).await;
    stage.clock.set(at("08:45"));
    stage.on_duty_at(ANNA, meeting_point).await;
    stage.at("08:50").await;
    let remarks = "Osoba nalezena pod smrky, žije.";
    stage
        .commander
        .debrief(BREZI, &["Část", "Téměř jistě"], remarks)
        .await;
    stage.reckoning.add_debrief(&sectors.drone.shape, 0.4 * 0.9);
    stage.check_chances(&estimated).await;
    stage.console().screenshot("08-morning").await;

    stage.at("09:00").await;
    let console = stage.console();
    console.press_in(".steps", "4. ").await;
    console.press("Ukončit pátrání").await;
    console.press("Osoba nalezena").await;
    console
        .fill("place", &format!("{}{TAB}", sectors.drone.label_at))
        .await;
    stage.commander.enter_time("find-time", at("08:40")).await;
    console.press("Ano, ukončit s nálezem").await;
    stage
        .search_where("the closing", |search| !search.is_open())
        .await;
    let narrative =
        "Rukavice ukázala směr. Ráno našla rojnice paní Svobodovou podchlazenou, ale živou.";
    console
        .fill("case-number", &format!("KRPL-1114/2026{TAB}"))
        .await;
    console
        .fill("narrative", &format!("{narrative}{TAB}"))
        .await;
    stage
        .search_where("the narrative", |search| {
            search.details.narrative == narrative
        })
        .await;
    console.screenshot("09-closed").await;
}

async fn all_make_their_claims(stage: &mut Stage, meeting_point: Point, walked: &Walked) {
    stage.at("09:30").await;
    let console = stage.console();
    console.press("Hodiny a kilometry").await;
    console.press_in(".attendance", LHOTA).await;
    console.fill("driven-km", "14,5").await;
    console.press("Uložit").await;
    console.shows(".attendance tr", &[LHOTA, "14,5"]).await;
    console.screenshot("10-claims").await;

    let handler = |who: usize, times, walked_km| {
        let phone = &stage.phones[who];
        let there_and_back_km = 2.0 * distance(phone.home, meeting_point) / 1000.0;
        Claim::of_handler(phone.name, times, there_and_back_km, walked_km)
    };
    let claims = [
        handler(ANNA, ["21:46", "03:00"], walked.at_night[ANNA]),
        handler(ANNA, ["06:30", "09:00"], walked.anna_in_the_morning),
        handler(BOHUMIL, ["21:47", "03:00"], walked.at_night[BOHUMIL]),
        handler(CYRIL, ["21:49", "03:00"], walked.at_night[CYRIL]),
        Claim::by_radio(DRONE, 2, ["21:58", "03:00"]),
        Claim::by_radio(PATROLS[0], 2, ["21:54", "03:00"]),
        Claim::by_radio(PATROLS[1], 2, ["21:55", "03:00"]),
        Claim::by_radio(BREZI, 12, ["21:52", "03:00"]),
        Claim::by_radio(BREZI, 12, ["07:10", "09:00"]),
        Claim {
            driven_km: Some(14.5),
            ..Claim::by_radio(LHOTA, 12, ["21:50", "03:00"])
        },
    ];
    claims::check(stage, &claims).await;
    let words = [
        "KRPL-1114/2026",
        "podchlazenou",
        "Jana Ranní",
        LHOTA,
        DRONE,
        "Cyril Vrba",
    ];
    stage.check_paper("final", "/final.pdf", &words).await;
}
