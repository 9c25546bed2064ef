//! What the themes look like on paper. The maps are left in `target/tmp/paper`, to be looked at.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use stopa_domain::Position;
use stopa_geodata::Form;
use stopa_geodata::region::Catalogue;
use stopa_planner::raster::square_around;

use super::{pages_of, rendered, text_of};
use crate::support::cli::{LIECHTENSTEIN, Outcome, PRACTICE, import, plan};
use crate::support::real_terrain;
use crate::support::unit::Unit;

/// Copies a map to where it can be looked at, and returns the copy's path.
pub fn keep(pdf: &Path, name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("paper");
    std::fs::create_dir_all(&folder).unwrap();
    let copy = folder.join(format!("{name}.pdf"));
    std::fs::copy(pdf, &copy).unwrap();
    copy
}

/// Prints a search for a person with dementia, and keeps its map under `name`.
fn print(data: &Path, place: Position, options: &str, name: &str) -> PathBuf {
    plan(data, place, &format!("--category dementia --pdf {options}")).succeeds();
    keep(&data.join("plan/map.pdf"), name)
}

/// Returns the share of a page that has the colour of forest.
fn forest_share(pdf: &Path) -> f64 {
    let page = rendered(pdf);
    let forest = page.pixels().filter(|pixel| pixel.0 == [0xcb, 0xe6, 0xb4]);
    forest.count() as f64 / f64::from(page.width() * page.height())
}

#[test]
fn the_practice_region_has_every_sign_house_numbers_and_a_shared_trail() {
    let region = &Catalogue::open(&PRACTICE.data.join("regions")).regions[0];
    let area = square_around(region.utm().place(PRACTICE.place), 3000.0);
    let features = region.backdrop(area).unwrap().features;
    let of_form = |form| features.iter().filter(move |feature| feature.form == form);
    let signs: BTreeSet<_> = of_form(Form::Sign).map(|sign| &sign.class).collect();
    assert_eq!(signs.len(), 8, "{signs:?}");
    assert!(of_form(Form::HouseNumber).count() > 20);
    assert!(of_form(Form::Trail).any(|trail| trail.detail.as_deref() == Some("red yellow")));
}

#[test]
fn zones_own_the_fill_and_each_edge_has_its_percent_once() {
    let data = PRACTICE.data_folder();
    let print = |theme: &str| {
        let options = format!("--percent 70 --scale fit --theme {theme}");
        print(
            data.path(),
            PRACTICE.place,
            &options,
            &format!("practice-{theme}"),
        )
    };
    assert!(forest_share(&print("sectors")) > 0.01);
    let zones = print("zones");
    assert!(forest_share(&zones) < 0.0001);
    let text = text_of(&zones);
    for percent in (10..=70).step_by(10) {
        assert_eq!(
            text.matches(&format!("{percent} %")).count(),
            1,
            "{percent}: {text}"
        );
    }
}

#[tokio::test]
#[ignore = "needs STOPA_TEST_DATA"]
async fn in_liechtenstein_each_theme_has_its_whole_legend() {
    let data = LIECHTENSTEIN.data_folder();
    let triesenberg = Position::new(47.121, 9.549).unwrap();
    for (name, options) in [
        ("alps-sectors", "--percent 50"),
        ("alps-zones", "--percent 70 --scale 25000 --theme zones"),
    ] {
        let pdf = print(data.path(), triesenberg, options, name);
        let text = text_of(&pdf);
        assert!(text.contains("Triesenberg"), "{text}");
        assert_eq!(text.matches("Vrstevnice po").count(), pages_of(&pdf));
    }

    let unit = Unit::on(&LIECHTENSTEIN).await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 0.0).await;
    unit.call_in(&search, &anna).await;
    let task = unit.assign(&search, anna.id).await;
    for (name, route) in [
        ("alps-state", "/map.pdf?language=en&theme=state".into()),
        (
            "alps-unit",
            "/map.pdf?language=en&theme=unit&scale=10000".into(),
        ),
        (
            "alps-briefing",
            format!("/assignments/{}/briefing.pdf?language=en", task.id),
        ),
    ] {
        let text = text_of(&keep(&unit.download(&search, &route).await, name));
        assert!(
            text.contains("Rescue point") && text.contains("Forest"),
            "{name}: {text}"
        );
    }
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn in_north_bayreuth_the_rescue_point_has_its_code() {
    let data = tempfile::tempdir().unwrap();
    let [osm, south, north] = [
        "north-bayreuth-2014-11.osm.gz",
        "N49E011.hgt.zip",
        "N50E011.hgt.zip",
    ]
    .map(|name| real_terrain(&format!("north-bayreuth/{name}")));
    import(data.path(), "bayreuth", &osm, &[&south, &north])
        .args(["--bbox", "11.51,49.975,11.585,50.015"])
        .succeeds();
    let place = Position::new(49.993, 11.549).unwrap();
    for (name, options) in [
        ("bayreuth-sectors", "--percent 50"),
        ("bayreuth-zones", "--percent 70 --scale fit --theme zones"),
    ] {
        let text = text_of(&print(data.path(), place, options, name));
        assert!(text.contains("BT-L-1065"), "{name}: {text}");
    }
}
