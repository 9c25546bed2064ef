//! The three questions agree with each other, keep to one region, and answer in words.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use stopa_geodata::region::Catalogue;
use stopa_protocol::{Placement, Reach, Simulation};

use crate::support::cli::{LIECHTENSTEIN, Outcome, PRACTICE, import, stopa};

const TABLES: &str = "--stations generated-stations.csv --records generated-records.csv";

fn readiness(data: &Path, line: &str) -> Command {
    let mut command = stopa(data, &format!("readiness {line}"));
    command.current_dir(data);
    command
}

fn ask<T: serde::de::DeserializeOwned>(data: &Path, line: &str) -> T {
    serde_json::from_value(readiness(data, line).json()).unwrap()
}

fn assert_one_meaning_of_in_time(data: &Path) {
    readiness(data, "sample dogs --out .").succeeds();
    let now: Reach = ask(data, &format!("now {TABLES} --at 2027-01-09T12:00"));
    let placed: Placement = ask(data, &format!("place {TABLES}"));
    let simulated: Simulation = ask(data, &format!("simulate {TABLES}"));

    let getting_going = now.basis.standard.getting_going_min.unwrap();
    assert!((25.0..35.0).contains(&getting_going), "{getting_going}");
    for basis in [&placed.today.basis, &simulated.basis] {
        assert_eq!(basis.standard.getting_going_min, Some(getting_going));
    }
    assert_eq!(now.left_out, now.total);
    assert_eq!(placed.today.left_out, now.total);
    assert!(simulated.today.within_limit.mean < 0.05);

    // The simulation differs by what busy units cost, and by where in a town the calls are.
    let today = &simulated.today;
    let if_free = today.mean_min.mean - today.busy_delay_min.mean;
    let expected = placed.today_expected_min.unwrap();
    assert!((if_free - expected).abs() < 3.0, "{if_free} and {expected}");
    assert!(today.busy_delay_min.mean > 0.0 && !today.is_overloaded);
    for question in ["now", "place", "simulate"] {
        let text = readiness(data, &format!("{question} {TABLES}")).succeeds();
        assert!(text.contains("Getting going alone takes"), "{text}");
    }

    let line = format!("{TABLES} --getting-going 2 --within 60");
    let now: Reach = ask(data, &format!("now {line}"));
    let simulated: Simulation = ask(data, &format!("simulate {line}"));
    assert_eq!(now.left_out, 0.0);
    assert_eq!(simulated.today.within_limit_if_free.mean, 1.0);
}

#[test]
fn in_time_means_the_same_in_all_three_questions() {
    let data = PRACTICE.data_folder();
    assert_one_meaning_of_in_time(data.path());
    let text = readiness(data.path(), "now --stations generated-stations.csv").succeeds();
    assert!(text.contains("Only the drive is counted"), "{text}");
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn in_time_means_the_same_for_a_dog_unit_in_liechtenstein() {
    assert_one_meaning_of_in_time(LIECHTENSTEIN.data_folder().path());
}

#[test]
fn a_proposal_moves_named_units_and_its_gains_add_up() {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path();
    let towns = "Name;Coordinates;Population\nWest;50.0 15.0;100\nMiddle;50.0 15.2;5000\n\
        East;50.0 15.4;3000\nNorth;50.2 15.2;1000\n";
    let stations = format!(
        "Name;Coordinates;Crew\n{}",
        "Base;50.0 15.0;Psovod\n".repeat(3)
    );
    std::fs::write(data.join("towns.csv"), towns).unwrap();
    std::fs::write(data.join("stations.csv"), stations).unwrap();
    let line = "place --stations stations.csv --demand towns.csv";

    for units in [1, 3, 4] {
        let placed: Placement = ask(data, &format!("{line} --units {units}"));
        let names: BTreeSet<_> = placed.today.unit_names.iter().collect();
        assert_eq!(names.len(), 3);
        // With one, two are withdrawn. With four, one stays in the west and one is added.
        assert_eq!(placed.moves.len(), 3, "{:?}", placed.moves);
        let gains: f64 = placed
            .moves
            .iter()
            .map(|step| step.sooner_min.unwrap())
            .sum();
        let whole = placed.today_expected_min.unwrap() - placed.expected_min;
        assert!((gains - whole).abs() < 1e-6, "{gains} and {whole}");
    }
    let text = readiness(data, line).succeeds();
    let first = text.lines().find(|line| line.starts_with("Move")).unwrap();
    assert!(
        first.starts_with("Move Psovod Base")
            && first.contains("from West to Middle: help comes")
            && first.ends_with("min sooner on average."),
        "{text}"
    );

    readiness(data, &format!("{line} --out best.csv")).succeeds();
    let line = "place --stations best.csv --demand towns.csv";
    let text = readiness(data, line).succeeds();
    assert!(text.contains("Leave the units where they are"), "{text}");
    let text = readiness(data, &format!("{line} --units 2")).succeeds();
    assert!(
        text.contains("The proposal is worse") && text.contains("Withdraw Psovod North"),
        "{text}"
    );
}

/// Returns a data folder with the practice region, and with a valley of two large villages that is
/// 260 km from it.
fn two_regions() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path();
    let map = r#"<?xml version="1.0"?><osm version="0.6">
        <bounds minlat="48.49" minlon="12.49" maxlat="48.53" maxlon="12.54"/>
        <node id="1" lat="48.505" lon="12.51"><tag k="place" v="village"/>
            <tag k="name" v="Upper"/><tag k="population" v="90000"/></node>
        <node id="2" lat="48.515" lon="12.52"><tag k="place" v="village"/>
            <tag k="name" v="Lower"/><tag k="population" v="80000"/></node>
        <node id="3" lat="48.50" lon="12.50"/><node id="4" lat="48.50" lon="12.53"/>
        <node id="5" lat="48.52" lon="12.53"/><node id="6" lat="48.52" lon="12.50"/>
        <way id="1"><nd ref="3"/><nd ref="4"/><nd ref="5"/><nd ref="6"/><nd ref="3"/>
            <nd ref="1"/><nd ref="2"/><tag k="highway" v="secondary"/></way>
        </osm>"#;
    let osm = data.join("valley.osm");
    let dem = data.join("N48E012.hgt");
    std::fs::write(&osm, map).unwrap();
    std::fs::write(&dem, 400_i16.to_be_bytes().repeat(1201 * 1201)).unwrap();
    import(data, "valley", &osm, &[&dem]).succeeds();
    let practice = PRACTICE.data.join("regions/practice");
    std::os::unix::fs::symlink(practice, data.join("regions/practice")).unwrap();
    folder
}

#[test]
fn two_regions_are_never_pooled() {
    let folder = two_regions();
    let data = folder.path();
    let regions = Catalogue::open(&data.join("regions")).regions;
    let practice_towns = regions[0].municipalities().unwrap().len();

    // With no region named, the sample is for the more populous one.
    readiness(data, "sample ambulance --out valley").succeeds();
    readiness(data, "sample ambulance --region practice --out .").succeeds();
    let read = |path: &str| std::fs::read_to_string(data.join(path)).unwrap();
    let records = read("valley/generated-records.csv");
    assert!(records.lines().skip(1).all(|row| row.contains(";48.5")));
    let (_, rows) = records.split_once('\n').unwrap();
    let pooled = read("generated-records.csv") + &rows.replace("vzor", "valley");
    std::fs::write(data.join("generated-records.csv"), pooled).unwrap();

    let now: Reach = ask(data, &format!("now {TABLES}"));
    assert_eq!(now.basis.region.as_deref(), Some("practice"));
    assert_eq!(
        (now.municipalities.len(), now.left_out),
        (practice_towns, 0.0)
    );
    let simulated: Simulation = ask(data, &format!("simulate {TABLES} --days 30"));
    assert_eq!(simulated.derived.patients, 1800);
    assert!(
        simulated.today.mean_min.mean < 30.0,
        "{:?}",
        simulated.today.mean_min
    );

    let valley: Reach = ask(data, &format!("now {TABLES} --region valley"));
    assert_eq!(valley.municipalities.len(), 2);
    assert_eq!((valley.units.len(), valley.basis.units_elsewhere), (0, 3));
    let refusal = readiness(data, &format!("now {TABLES} --region atlantis")).fails();
    assert!(refusal.contains("no region atlantis"), "{refusal}");
}

#[test]
fn overload_is_named_and_not_printed_as_a_mean() {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path();
    // A call each hour, which keeps a crew for six.
    let mut records = String::from("Call;Arrival;Free;Coordinates\n");
    for hour in 0..18 {
        let free = hour + 6;
        records += &format!("2026-03-01 {hour}:00;{hour}:10;{free}:00;50.0 15.0\n");
    }
    let unit = "Base;50.0 15.01\n";
    std::fs::write(data.join("records.csv"), records).unwrap();
    std::fs::write(data.join("one.csv"), format!("Name;Coordinates\n{unit}")).unwrap();
    let many = format!("Name;Coordinates\n{}", unit.repeat(9));
    std::fs::write(data.join("many.csv"), many).unwrap();

    let line = "simulate --records records.csv --stations one.csv --compare many.csv";
    let simulated: Simulation = ask(data, line);
    assert!(simulated.today.is_overloaded && simulated.today.loads[0].1.mean <= 1.0);
    let text = readiness(data, line).succeeds();
    assert!(
        text.contains("One unit cannot keep up with 18 calls a day.")
            && text.contains("its units keep up"),
        "{text}"
    );
    let mean = format!("{:.1}", simulated.today.mean_min.mean);
    assert!(!text.contains(&mean), "{text}");

    let line = "simulate --records records.csv --stations many.csv --compare one.csv";
    let text = readiness(data, line).succeeds();
    assert!(text.contains("The proposal is worse. One unit"), "{text}");
}
