//! Waymarks, signs and house numbers, from OpenStreetMap to the tiles and to paper.

use std::process::Command;

use stopa_domain::Position;
use stopa_geodata::region::Catalogue;
use stopa_geodata::{TileArchive, tiles_over};

use super::{Fixture, MAP, TILES};
use crate::paper::{rendered, text_of};
use crate::support::cli::{Outcome, plan, stopa};
use crate::support::project_root;

/// What is added to `MAP`: three routes on its track, one thing for each sign, two things that only
/// look like such, and a house whose shop has its address too.
const THINGS: &str = r#"
<node id="20" lat="50.0015" lon="15.001"><tag k="highway" v="emergency_access_point"/><tag k="ref" v="ZR 012"/><tag k="name" v="ZR 012"/></node>
<node id="21" lat="49.997" lon="15.001"><tag k="emergency" v="access_point"/><tag k="ref" v="ZR 013"/></node>
<node id="22" lat="50.0035" lon="15.002"><tag k="information" v="guidepost"/><tag k="name" v="Pod Vrchem"/><tag k="ref" v="ZR999"/></node>
<node id="23" lat="49.998" lon="14.992"><tag k="natural" v="spring"/><tag k="name" v="Stříbrnka"/></node>
<node id="24" lat="49.997" lon="14.997"><tag k="natural" v="cave_entrance"/></node>
<node id="25" lat="50.003" lon="14.992"><tag k="amenity" v="shelter"/><tag k="name" v="Pod Vrchem"/></node>
<node id="26" lat="50.004" lon="14.995"><tag k="amenity" v="hunting_stand"/></node>
<node id="27" lat="50.003" lon="14.997"><tag k="man_made" v="tower"/><tag k="natural" v="peak"/><tag k="name" v="Holý vrch"/></node>
<node id="28" lat="49.998" lon="15.008"><tag k="amenity" v="shelter"/><tag k="shelter_type" v="public_transport"/></node>
<node id="29" lat="49.997" lon="15.008"><tag k="man_made" v="tower"/><tag k="tower:type" v="lighting"/></node>
<node id="30" lat="50" lon="15.007"/><node id="31" lat="50" lon="15.0072"/><node id="32" lat="50.0001" lon="15.0072"/>
<way id="30"><nd ref="30"/><nd ref="31"/><nd ref="32"/><nd ref="30"/><tag k="building" v="chapel"/></way>
<node id="33" lat="49.999" lon="15.007"/><node id="34" lat="49.999" lon="15.0073"/><node id="35" lat="49.9992" lon="15.0073"/>
<way id="31"><nd ref="33"/><nd ref="34"/><nd ref="35"/><nd ref="33"/><tag k="building" v="yes"/><tag k="addr:housenumber" v="1575/14"/></way>
<node id="36" lat="49.9991" lon="15.0072"><tag k="name" v="Jednota"/><tag k="addr:housenumber" v="1575/14"/></node>
<relation id="2"><member type="way" ref="5" role=""/><tag k="route" v="hiking"/><tag k="kct_yellow" v="major"/></relation>
<relation id="3"><member type="way" ref="5" role=""/><tag k="route" v="foot"/><tag k="osmc:symbol" v="blue:white:blue_corner"/></relation>
<relation id="4"><member type="way" ref="5" role=""/><tag k="route" v="hiking"/><tag k="name" v="E3"/></relation>
</osm>"#;

fn imported() -> Fixture {
    let fixture = Fixture::new();
    fixture.write("map.osm", MAP.replace("</osm>", THINGS));
    fixture.import("a", "map.osm", TILES).succeeds();
    fixture
}

/// Returns the attributes of each feature in one layer of the tiles at a zoom, as GDAL reads them,
/// in the order of the alphabet. Only lines can come from more than one tile.
async fn features(fixture: &Fixture, zoom: u8, layer: &str) -> Vec<String> {
    let archive = TileArchive::open(&fixture.built("a", "map.pmtiles"))
        .await
        .unwrap();
    let mut found = Vec::new();
    for (z, x, y) in tiles_over([14.99, 49.995, 15.01, 50.005], zoom) {
        // From such a name GDAL knows where the tile ends, and leaves out what is in its buffer.
        let name = format!("{z}-{x}-{y}.pbf");
        fixture.write(&name, archive.tile(z, x, y).await.unwrap().unwrap());
        let info = Command::new("ogrinfo")
            .args(["-al", "-ro", "-q", "-geom=NO"])
            .arg(fixture.path(&name))
            .succeeds();
        for feature in info.split("OGRFeature(") {
            if !feature.starts_with(&format!("{layer})")) {
                continue;
            }
            let attribute = |line: &str| {
                let (key, value) = line.trim().split_once(" = ")?;
                Some(format!("{}={value}", key.split(' ').next()?))
            };
            let mut attributes: Vec<_> = feature.lines().filter_map(attribute).collect();
            attributes.sort();
            found.push(attributes.join(" "));
        }
    }
    found.sort();
    found
}

#[tokio::test]
async fn the_tiles_have_each_waymark_sign_and_house_number_and_each_name_once() {
    let fixture = imported();
    let mut trails = features(&fixture, 14, "trail").await;
    trails.dedup();
    assert_eq!(
        trails,
        [
            "class=trail detail=blue slot=0 slots=2",
            "class=trail detail=yellow slot=1 slots=2"
        ]
    );
    let rescue_points = [
        "class=rescue-point code=ZR 012",
        "class=rescue-point code=ZR 013",
    ];
    assert_eq!(
        features(&fixture, 14, "symbol").await,
        [
            "class=cave",
            "class=chapel",
            "class=guidepost name=Pod Vrchem",
            "class=hunting-stand",
            rescue_points[0],
            rescue_points[1],
            "class=shelter name=Pod Vrchem",
            "class=spring name=Stříbrnka",
            "class=tower",
        ]
    );
    assert_eq!(features(&fixture, 12, "symbol").await, rescue_points);
    assert_eq!(
        features(&fixture, 14, "label").await,
        [
            "class=peak name=Holý vrch",
            "class=village name=Žďár & Lhota"
        ]
    );
    assert_eq!(
        features(&fixture, 14, "house").await,
        ["class=house number=1575/14"]
    );
    assert_eq!(features(&fixture, 13, "house").await, [""; 0]);
}

#[test]
fn paper_has_the_waymarks_side_by_side_the_codes_and_at_a_large_scale_the_house_numbers() {
    let fixture = imported();
    let data = fixture.path("data");
    let pdf = data.join("plan/map.pdf");
    let print = |scale: &str| {
        let place = Position::new(50.0, 15.002).unwrap();
        plan(
            &data,
            place,
            &format!("--category hiker --pdf --scale {scale}"),
        )
        .succeeds();
        text_of(&pdf)
    };
    let small = print("25000");
    assert!(
        small.contains("ZR 012") && !small.contains("1575/14"),
        "{small}"
    );
    let large = print("10000");
    for once in [
        "ZR 012",
        "ZR 013",
        "1575/14",
        "Pod Vrchem",
        "Stříbrnka",
        "Holý vrch",
        "Posed",
    ] {
        assert_eq!(large.matches(once).count(), 1, "{once}: {large}");
    }

    // The track runs east for 70 mm, so its colours are half a millimetre above each other.
    let page = rendered(&pdf);
    let is_pair = |&(x, y, pixel): &(u32, u32, &image::Rgb<u8>)| {
        let below = page.get_pixel_checked(x, y + 5);
        pixel.0 == [0x15, 0x46, 0xc8] && below.is_some_and(|below| below.0 == [0xe8, 0xbd, 0])
    };
    let pairs = page.enumerate_pixels().filter(is_pair).count();
    assert!(pairs > 1000, "{pairs}");
}

#[test]
fn a_region_from_an_earlier_release_opens_and_says_what_a_new_import_would_add() {
    let fixture = imported();
    let old = tempfile::tempdir().unwrap();
    Command::new("tar")
        .arg("-xzf")
        .arg(project_root().join("tests/stored/2/data.tar.gz"))
        .arg("regions")
        .current_dir(old.path())
        .succeeds();
    for (data, has_symbols) in [(old.path(), false), (&fixture.path("data"), true)] {
        let region = &Catalogue::open(&data.join("regions")).regions[0];
        assert_eq!(region.info().has_symbols, has_symbols);
        let list = stopa(data, "region list").json();
        assert_eq!(list["regions"][0]["has_symbols"], has_symbols);
        for command in ["region list", "doctor"] {
            let said = String::from_utf8(stopa(data, command).output().unwrap().stdout).unwrap();
            assert!(said.contains(region.name()), "{said}");
            assert_eq!(
                said.contains("a new import would add"),
                !has_symbols,
                "{said}"
            );
        }
    }
}
