//! `stopa region import`, on small files that the tests write.

mod hiking_map;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use geo::coord;
use serde_json::json;
use stopa_domain::{GroundClass, Position};
use stopa_geodata::geotiff::GeoTiff;
use stopa_geodata::region::FORMAT_VERSION;
use stopa_planner::raster::Raster;

use crate::support::cli::{Outcome, import, plan, read_json, stopa};
use crate::support::real_terrain;

/// 1.4 by 1.1 km across the 50th parallel, on the middle meridian of UTM zone 33: a forest of two
/// ways with a pond for a hole, a river with one bridge, and a way that was deleted in an editor.
const MAP: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<osm version="0.6">
<bounds minlat="49.995" minlon="14.99" maxlat="50.005" maxlon="15.01"/>
<node id="1" lat="49.995" lon="14.99"/><node id="2" lat="49.995" lon="15"/>
<node id="3" lat="50.005" lon="15"/><node id="4" lat="50.005" lon="14.99"/>
<node id="5" lat="49.999" lon="14.994"/><node id="6" lat="49.999" lon="14.996"/>
<node id="7" lat="50.001" lon="14.996"/><node id="8" lat="50.001" lon="14.994"/>
<node id="9" lat="49.995" lon="15.005"/><node id="10" lat="50.005" lon="15.005"/>
<node id="11" lat="50.003" lon="15"/><node id="12" lat="50.003" lon="15.01"/>
<node id="13" lat="50.002" lon="15.008"><tag k="place" v="village"/><tag k="name" v="Žďár &amp; Lhota"/></node>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way>
<way id="2"><nd ref="1"/><nd ref="4"/><nd ref="3"/></way>
<way id="3"><nd ref="5"/><nd ref="6"/><nd ref="7"/><nd ref="8"/><nd ref="5"/><tag k="natural" v="water"/></way>
<way id="4"><nd ref="9"/><nd ref="10"/><nd ref="999"/><tag k="waterway" v="river"/></way>
<way id="5"><nd ref="11"/><nd ref="12"/><tag k="highway" v="track"/></way>
<way id="6" action="delete"><nd ref="2"/><nd ref="12"/><tag k="highway" v="track"/></way>
<relation id="1"><member type="way" ref="1" role="outer"/><member type="way" ref="2" role=""/><member type="way" ref="3" role="inner"/>
<tag k="type" v="multipolygon"/><tag k="landuse" v="forest"/></relation>
</osm>"#;

/// A temporary folder with `MAP` and four height tiles in it.
struct Fixture(tempfile::TempDir);

impl Fixture {
    fn new() -> Self {
        let fixture = Self(tempfile::tempdir().unwrap());
        fixture.write("map.osm", MAP);
        // A slope that rises a metre a row to the north, with a void on the seam of the tiles.
        for (name, first_row) in [
            ("N50E014", 0),
            ("N50E015", 0),
            ("N49E014", 1200),
            ("N49E015", 1200),
        ] {
            let height = |cell: i32| match (first_row + cell / 1201, cell % 1201) {
                (1199..=1201, 2..=4) => i16::MIN,
                (row, _) => (1700 - row).max(0) as i16,
            };
            fixture.write(
                &format!("{name}.hgt"),
                (0..1201 * 1201)
                    .flat_map(|cell| height(cell).to_be_bytes())
                    .collect::<Vec<_>>(),
            );
        }
        fixture
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn import(&self, name: &str, osm: &str, dems: &str) -> Command {
        let mut command = import(
            &self.path("data"),
            name,
            osm.as_ref(),
            &dems.split(' ').map(Path::new).collect::<Vec<_>>(),
        );
        command.current_dir(self.0.path());
        command
    }

    fn built(&self, region: &str, file: &str) -> PathBuf {
        let folder = self.path("data/regions").join(region);
        folder
            .join(
                read_json(&folder.join("region.json"))["build"]
                    .as_str()
                    .unwrap(),
            )
            .join(file)
    }

    fn raster(&self, region: &str, file: &str) -> Raster<f32> {
        GeoTiff::open(&self.built(region, file))
            .unwrap()
            .read(None, |value| value)
            .unwrap()
    }

    fn class(&self, region: &str, lat: f64, lon: f64) -> GroundClass {
        let point = coord! {
            x: 500_000.0 + (lon - 15.0) * 71_667.0,
            y: NORTHING_OF_50 + (lat - 50.0) * METRES_PER_DEGREE,
        };
        GroundClass::from_code(self.raster(region, "ground.tif").at(point).unwrap() as u8).unwrap()
    }

    fn assert_the_slope(&self, region: &str) {
        let heights = self.raster(region, "elevation.tif");
        for (cell, height) in heights.values.iter().enumerate() {
            let expected = 500.0
                + (heights.grid.centre(cell).y - NORTHING_OF_50) / (METRES_PER_DEGREE / 1200.0);
            assert!(
                (f64::from(*height) - expected).abs() < 0.8,
                "{region}: {height} for {expected}"
            );
        }
    }
}

const TILES: &str = "N49E014.hgt N49E015.hgt N50E014.hgt N50E015.hgt";
const NORTHING_OF_50: f64 = 5_538_630.7;
const METRES_PER_DEGREE: f64 = 111_185.0;

#[test]
fn multipolygons_bridges_seams_and_voids_come_out_right() {
    let fixture = Fixture::new();
    fixture.import("Žďársko", "map.osm", TILES).succeeds();
    fixture.assert_the_slope("Žďársko");
    let class = |lat, lon| fixture.class("Žďársko", lat, lon);
    assert_eq!(
        [class(49.997, 14.992), class(50.0, 14.995)],
        [GroundClass::Forest, GroundClass::Water]
    );
    assert_eq!(
        [class(50.0, 15.005), class(50.003, 15.005)],
        [GroundClass::Water, GroundClass::Track]
    );
    assert_eq!(
        class(49.9966, 15.002),
        GroundClass::Unmapped,
        "the deleted way"
    );

    let report = plan(
        &fixture.path("data"),
        Position::new(50.0, 14.995).unwrap(),
        "--category child-1-3 --percent 30",
    )
    .json();
    assert!(
        report["warnings"][0]
            .as_str()
            .unwrap()
            .contains("the walk starts 7"),
        "{report}"
    );
    assert!(
        (report["resources"]["terrains"]
            .as_array()
            .unwrap()
            .last()
            .unwrap()["area_ha"]
            .as_f64()
            .unwrap()
            - 3.19)
            .abs()
            < 0.02,
        "{report}"
    );
}

#[tokio::test]
async fn the_tiles_hold_cover_ways_names_and_contours_for_another_reader() {
    let fixture = Fixture::new();
    fixture.import("a", "map.osm", TILES).succeeds();
    let archive = stopa_geodata::TileArchive::open(&fixture.built("a", "map.pmtiles"))
        .await
        .unwrap();
    let mut found = String::new();
    for (x, y) in [(8874, 5556), (8875, 5556)] {
        fixture.write("tile.pbf", archive.tile(14, x, y).await.unwrap().unwrap());
        found += &Command::new("ogrinfo")
            .args(["-al", "-ro"])
            .arg(fixture.path("tile.pbf"))
            .succeeds();
    }
    for expected in [
        "= forest",
        "= water",
        "= river",
        "= track",
        "= Žďár & Lhota",
        "height (Integer) = 500",
    ] {
        assert!(found.contains(expected), "{expected}");
    }
}

#[test]
fn a_map_reads_the_same_however_it_was_saved() {
    let fixture = Fixture::new();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(MAP.as_bytes()).unwrap();
    let utf_16 = format!("\u{feff}{}", MAP.replace("UTF-8", "UTF-16"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let in_windows_1250 = |letter| match letter {
        'Ž' => 0x8e,
        'ď' => 0xef,
        'á' => 0xe1,
        ascii => ascii as u8,
    };
    let (nodes, rest) = MAP.split_once("<way").unwrap();
    let (head, nodes) = nodes.split_once("<node").unwrap();
    let variants = [
        gzip.finish().unwrap(),
        utf_16,
        format!("\u{feff}{}", MAP.replace('\n', "\r\n").replace('"', "'")).into_bytes(),
        MAP.replace("UTF-8", "windows-1250")
            .chars()
            .map(in_windows_1250)
            .collect(),
        format!("{head}<way{}<node{nodes}</osm>", rest.replace("</osm>", "")).into_bytes(),
    ];
    fixture.import("clean", "map.osm", TILES).succeeds();
    for (index, variant) in variants.iter().enumerate() {
        fixture.write("variant", variant);
        fixture.import("variant", "variant", TILES).succeeds();
        for file in ["map.pmtiles", "sectors.bin", "ground.tif"] {
            let [clean, other] = ["clean", "variant"]
                .map(|region| std::fs::read(fixture.built(region, file)).unwrap());
            assert!(clean == other, "{file} of variant {index}");
        }
    }
}

#[test]
fn heights_read_the_same_from_a_zip_and_from_geotiffs_as_gdal_writes_them() {
    let fixture = Fixture::new();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(fixture.path("all.zip")).unwrap());
    for name in TILES.split(' ') {
        zip.start_file(
            format!("srtm/{name}"),
            zip::write::SimpleFileOptions::default(),
        )
        .unwrap();
        zip.write_all(&std::fs::read(fixture.path(name)).unwrap())
            .unwrap();
    }
    zip.finish().unwrap();
    fixture.import("zip", "map.osm", "all.zip").succeeds();
    fixture.assert_the_slope("zip");

    let gdal = |line: &str| {
        Command::new("sh")
            .args(["-c", line])
            .current_dir(fixture.0.path())
            .succeeds()
    };
    gdal(&format!("gdalbuildvrt all.vrt {TILES}"));
    let cut = "gdal_translate -projwin 14.95 50.03 15.05 49.97";
    let warp = "gdalwarp -r bilinear -ot Float32 -te_srs EPSG:4326 -te 14.97 49.98 15.03 50.02";
    let commands = [
        format!(
            "{cut} -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=32 -co COMPRESS=LZW -co PREDICTOR=2 -mo AREA_OR_POINT=Point"
        ),
        format!("{cut} -ot Float64 -co BIGTIFF=YES -co ENDIANNESS=BIG"),
        format!("{warp} -t_srs EPSG:5514 -tr 10 10 -co COMPRESS=DEFLATE -co PREDICTOR=3"),
        format!("{warp} -t_srs EPSG:3857 -dstnodata nan -of COG"),
    ];
    for (index, command) in commands.iter().enumerate() {
        gdal(&format!("{command} all.vrt {index}.tif"));
        fixture
            .import(&index.to_string(), "map.osm", &format!("{index}.tif"))
            .succeeds();
        fixture.assert_the_slope(&index.to_string());
    }
}

#[test]
fn a_region_is_clipped_to_a_box_an_outline_or_the_heights() {
    let fixture = Fixture::new();
    let area = |command: &mut Command| command.json()["area_km2"].as_f64().unwrap();
    let whole = area(&mut fixture.import("a", "map.osm", TILES));
    let boxed = area(
        fixture
            .import("a", "map.osm", TILES)
            .args(["--bbox", "14.991,49.996,14.993,49.998"]),
    );
    assert!((boxed / whole - 0.02).abs() < 0.001);
    assert!(
        fixture
            .raster("a", "ground.tif")
            .values
            .contains(&f32::from(GroundClass::Forest.code())),
        "a forest with no node in the box"
    );

    let triangle = json!({
        "type": "Polygon",
        "coordinates": [[[14.99, 49.995], [14.99, 50.005], [15.01, 49.995], [14.99, 49.995]]],
    });
    fixture.write(
        "outline.geojson",
        format!(
            "\u{feff}{}",
            json!({ "type": "Feature", "properties": null, "geometry": triangle })
        ),
    );
    assert!(
        (area(
            fixture
                .import("a", "map.osm", TILES)
                .args(["--outline", "outline.geojson"])
        ) / whole
            - 0.5)
            .abs()
            < 0.001
    );
    assert!(
        plan(
            &fixture.path("data"),
            Position::new(50.004, 15.008).unwrap(),
            "--category hiker"
        )
        .fails()
        .contains("outside")
    );

    let northern = fixture
        .import("a", "map.osm", "N50E014.hgt N50E015.hgt")
        .json();
    assert!(
        northern["area_km2"].as_f64().unwrap() < 0.6 * whole
            && northern["warnings"]
                .to_string()
                .contains("ends with the heights")
    );
    assert_eq!(
        std::fs::read_dir(fixture.path("data/regions/a"))
            .unwrap()
            .flatten()
            .filter(|entry| entry.path().is_dir())
            .count(),
        1
    );
}

#[test]
fn a_bad_file_gets_one_sentence_and_leaves_the_old_region_as_it_was() {
    let fixture = Fixture::new();
    fixture.import("a", "map.osm", TILES).succeeds();
    let snapshot = || {
        Command::new("sh")
            .args(["-c", "find data -type f -exec cksum {} + | sort"])
            .current_dir(fixture.0.path())
            .succeeds()
    };
    let before = snapshot();
    fixture.write("empty.osm", "");
    fixture.write("cut.osm", &MAP[..MAP.find("<relation").unwrap()]);
    fixture.write("comma.osm", MAP.replace("50.002", "50,002"));
    fixture.write("page.html", "<html><body>404</body></html>");
    fixture.write("cut.pbf", b"\0\0\0\x0d\x0a\x09OSMHeader\x18\x7f");
    fixture.write(
        "N50E016.hgt",
        std::fs::read(fixture.path("N50E015.hgt")).unwrap(),
    );
    fixture.write(
        "heights.hgt",
        std::fs::read(fixture.path("N50E015.hgt")).unwrap(),
    );
    fixture.write(
        "cut.tif",
        &std::fs::read(fixture.built("a", "elevation.tif")).unwrap()[..900],
    );
    fixture.write("cut.zip", "PK\x03\x04");
    let cases = [
        ("nowhere.osm", TILES, "nowhere.osm: there is no such file"),
        ("data", TILES, "data: this is a folder"),
        ("empty.osm", TILES, "empty.osm: the file is empty"),
        ("cut.osm", TILES, "cut short"),
        ("comma.osm", TILES, "lat=\"50,002\""),
        (
            "page.html",
            TILES,
            "page.html: this is not an OpenStreetMap file",
        ),
        (
            "N50E015.hgt",
            TILES,
            "N50E015.hgt: this is not an OpenStreetMap file",
        ),
        (
            "cut.pbf",
            TILES,
            "cut.pbf: this is not an OpenStreetMap PBF",
        ),
        (
            "map.osm",
            "nowhere.tif",
            "nowhere.tif: there is no such file",
        ),
        (
            "map.osm",
            "map.osm",
            "map.osm: this is neither a GeoTIFF nor",
        ),
        (
            "map.osm",
            "N50E016.hgt",
            "N50E016.hgt: it has no heights for the map",
        ),
        ("map.osm", "heights.hgt", "a name such as N50E015.hgt"),
        ("map.osm", "cut.tif", "cut.tif: this is not a GeoTIFF"),
        ("map.osm", "cut.zip", "cut.zip: this is not a zip"),
    ];
    for (osm, dems, expected) in cases {
        let error = fixture.import("a", osm, dems).fails();
        assert!(error.contains(expected), "{error}");
    }
    assert!(
        fixture
            .import("a", "map.osm", TILES)
            .args(["--bbox", "16,49,17,50"])
            .fails()
            .contains("no map inside")
    );
    assert!(
        fixture
            .import("a", "map.osm", TILES)
            .args(["--outline", "map.osm"])
            .fails()
            .contains("not GeoJSON")
    );
    assert!(
        fixture
            .import("../a", "map.osm", TILES)
            .fails()
            .contains("cannot name a region")
    );
    // A limit on the size of files makes the import fail half way, as a full disk would.
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 24; exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_stopa"),
    ]);
    assert!(
        limited
            .args(fixture.import("a", "map.osm", TILES).get_args())
            .current_dir(fixture.0.path())
            .fails()
            .contains("too large")
    );
    assert_eq!(snapshot(), before);
}

#[test]
fn a_region_of_a_newer_format_is_named_and_not_misread() {
    let fixture = Fixture::new();
    fixture.import("a", "map.osm", TILES).succeeds();
    let manifest = std::fs::read_to_string(fixture.path("data/regions/a/region.json")).unwrap();
    fixture.write(
        "data/regions/a/region.json",
        manifest.replace(
            &format!("\"format_version\":{FORMAT_VERSION}"),
            &format!("\"format_version\":{}", FORMAT_VERSION + 1),
        ),
    );
    assert!(
        plan(
            &fixture.path("data"),
            Position::new(50.0, 15.0).unwrap(),
            "--category hiker"
        )
        .fails()
        .contains("newer Stopa")
    );
    assert_eq!(
        stopa(&fixture.path("data"), "region list").json()["regions"],
        json!([])
    );
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn a_clipped_pbf_has_the_ground_of_the_whole() {
    let fixture = Fixture::new();
    let whole = &crate::support::cli::LIECHTENSTEIN.data;
    let [osm, dem] = [
        "liechtenstein/liechtenstein-2024-03.osm.pbf",
        "liechtenstein/N47E009.hgt",
    ]
    .map(real_terrain);
    import(&fixture.path("data"), "part", &osm, &[&dem])
        .args(["--bbox", "9.54,47.12,9.57,47.14"])
        .succeeds();
    std::os::unix::fs::symlink(
        whole.join("regions/liechtenstein"),
        fixture.path("data/regions/whole"),
    )
    .unwrap();
    let part = fixture.raster("part", "ground.tif");
    let whole = fixture.raster("whole", "ground.tif");
    let inside: Vec<_> = (0..part.values.len())
        .filter(|&cell| !part.values[cell].is_nan())
        .collect();
    assert!(
        inside.len() > 150_000
            && inside
                .iter()
                .all(|&cell| whole.at(part.grid.centre(cell)) == Some(part.values[cell]))
    );
}

#[test]
fn zabaged_reads_the_same_from_geojson_in_either_system_and_from_a_geopackage() {
    let fixture = Fixture::new();
    let feature = |code: &str, kind: &str, coordinates| {
        json!({
            "type": "Feature",
            "properties": { "KOD": code },
            "geometry": { "type": kind, "coordinates": coordinates },
        })
    };
    let square = |west: f64, east: f64| {
        json!([[
            [west, 49.995],
            [east, 49.995],
            [east, 50.005],
            [west, 50.005],
            [west, 49.995]
        ]])
    };
    let features = [
        feature("LPSTROM", "Polygon", square(14.99, 15.0)),
        feature("ornapu", "Polygon", square(15.0, 15.01)),
        feature(
            "VODTOK",
            "LineString",
            json!([[15.005, 49.995], [15.005, 50.005]]),
        ),
        feature(
            "LAVKA",
            "LineString",
            json!([[15.004, 50.003], [15.006, 50.003]]),
        ),
        feature("NEZNAMO", "Point", json!([15.0, 50.0])),
    ];
    fixture.write(
        "wgs.geojson",
        json!({ "type": "FeatureCollection", "features": features }).to_string(),
    );
    let to_s_jtsk = format!(
        "ogr2ogr -t_srs '{} +x_0=0 +y_0=0'",
        stopa_coordinates::S_JTSK
    );
    let script = format!(
        "{to_s_jtsk} krovak.geojson wgs.geojson && ogr2ogr -a_srs EPSG:5514 -dim XYZ -nlt PROMOTE_TO_MULTI all.gpkg krovak.geojson && \
         ogr2ogr -nln LPSTROM -where \"KOD = 'LPSTROM'\" -select '' named.gpkg wgs.geojson"
    );
    Command::new("sh")
        .args(["-c", &script])
        .current_dir(fixture.0.path())
        .succeeds();
    let import = |file: &str| {
        let mut command = stopa(
            &fixture.path("data"),
            &format!(
                "region import a --layer {file} --dem {}",
                TILES.replace(' ', " --dem ")
            ),
        );
        command.current_dir(fixture.0.path());
        command
    };
    for file in ["wgs.geojson", "krovak.geojson", "all.gpkg"] {
        assert!(
            import(file).json()["warnings"][0]
                .as_str()
                .unwrap()
                .starts_with("1 features"),
            "{file}"
        );
        let classes = [
            (49.997, 14.992),
            (49.997, 15.002),
            (50.0, 15.005),
            (50.003, 15.005),
        ]
        .map(|(lat, lon)| fixture.class("a", lat, lon));
        assert_eq!(
            classes,
            [
                GroundClass::Forest,
                GroundClass::Arable,
                GroundClass::Water,
                GroundClass::Bridge
            ],
            "{file}"
        );
    }
    import("named.gpkg").args(["--osm", "map.osm"]).succeeds();
    assert_eq!(
        [
            fixture.class("a", 50.0, 14.995),
            fixture.class("a", 50.003, 15.008)
        ],
        [GroundClass::Water, GroundClass::Track]
    );
    fixture.write(
        "other.geojson",
        feature("LES", "Polygon", square(14.99, 15.0)).to_string(),
    );
    assert!(
        import("other.geojson")
            .fails()
            .contains("other.geojson: it has no ZABAGED class code")
    );
}
