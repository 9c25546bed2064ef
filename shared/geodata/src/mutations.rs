//! No damage to a file may make its reader panic or hang. Some damage must be noticed, and some
//! must be harmless, or the sample was never read at all.

#[path = "../../../tests/support/mutate.rs"]
mod mutate;

use std::path::Path;

use stopa_domain::Timestamp;
use stopa_protocol::Shape;

use crate::{cases, drawing, geopackage, geotiff, osm, picture, places, spreadsheet, tracks};

/// Checks that a reader accepts `sample`, and some but not all of `count` damaged copies.
#[track_caller]
fn assert_survives_mutations(sample: &[u8], count: u64, is_accepted: impl Fn(&[u8]) -> bool) {
    assert!(is_accepted(sample));
    let accepted = mutate::mutations(sample, count)
        .filter(|bytes| is_accepted(bytes))
        .count() as u64;
    assert!((1..count).contains(&accepted), "{accepted} of {count}");
}

/// Turns a reader of files into a reader of bytes.
fn as_file(name: &str, is_accepted: impl Fn(&Path) -> bool) -> impl Fn(&[u8]) -> bool {
    let folder = tempfile::tempdir().unwrap();
    move |bytes| {
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).is_ok() && is_accepted(&path)
    }
}

#[test]
fn tracks_in_every_format() {
    for sample in tracks::tests::all_formats() {
        assert_survives_mutations(&sample, 4000, |bytes| {
            tracks::parse(bytes, Timestamp(0))
                .is_ok_and(|tracks| tracks.iter().all(|track| track.length().0.is_finite()))
        });
    }
}

#[test]
fn drawings() {
    let polygon = r#"{"type":"Feature","crs":{"properties":{"name":"EPSG:32633"}},"properties":{"id":1},"geometry":{"type":"Polygon","coordinates":[[[500000,5600000],[500100,5600000],[500000,5600100],[500000,5600000]]]}}"#;
    let kml = "<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>15,50 15.1,50 15,50.1 15,50</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>";
    for sample in [
        polygon.as_bytes(),
        kml.as_bytes(),
        &tracks::tests::all_formats()[0],
    ] {
        assert_survives_mutations(sample, 3000, |bytes| drawing::parse(bytes).is_ok());
    }
}

#[test]
fn spreadsheets() {
    let sample = "Případy\nKategorie;Vzdálenost (m);IPP Lat;IPP Lon;Find Lat;Find Lon\nhiker;\"1 200\";;;;\ndementia;;50,1;15,1;50,2;15,2\n";
    assert_survives_mutations(sample.as_bytes(), 3000, |bytes| {
        cases::parse(bytes, &[]).is_ok()
    });
    assert_survives_mutations(
        "Název;Souřadnice\nPosed;50,7 15,7\n".as_bytes(),
        2000,
        |bytes| places::objects::parse(bytes).is_ok(),
    );
    let addresses = "Kód ADM;Název obce;Název části obce;Číslo domovní;Číslo orientační;Souřadnice Y;Souřadnice X\n1;A;B;2;3;641098.63;988489.25\n";
    assert_survives_mutations(
        addresses.as_bytes(),
        1500,
        as_file("a.csv", |path| {
            places::ruian::read(&[path.into()], &|_| {}).is_ok()
        }),
    );
    let records =
        "Volání;Příjezd;Volný;Souřadnice;Priorita\n31. 12. 2026 23:55;0:07;46388,03;50,7 15,7;1\n";
    let read = |bytes: &[u8]| {
        crate::readiness::parse(
            stopa_domain::readiness::DataSet::Records,
            bytes,
            &jiff::tz::TimeZone::UTC,
        )
    };
    assert_survives_mutations(records.as_bytes(), 4000, |bytes| {
        read(bytes).is_ok_and(|rows| rows.is_ok())
    });
    assert_survives_mutations(b"31. 12. 2027 0:00", 3000, |bytes| {
        spreadsheet::date(&String::from_utf8_lossy(bytes)).is_ok()
    });
}

#[test]
fn geopackage_geometries() {
    let sample = geopackage::encode(&Shape(vec![vec![vec![
        [15.0, 50.0],
        [15.1, 50.0],
        [15.0, 50.1],
        [15.0, 50.0],
    ]]]));
    let reader = geopackage::Decoder::from_epsg(4326).unwrap();
    assert_survives_mutations(&sample, 3000, |bytes| reader.decode(bytes).is_some());
}

#[test]
fn maps_and_rasters() {
    let map = r#"<osm><node id="1" lat="50" lon="15"/><node id="2" lat="50.01" lon="15"/><node id="3" lat="50" lon="15.01"><tag k="natural" v="peak"/></node>
        <way id="4"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="highway" v="primary"/><tag k="maxspeed" v="50"/></way>
        <relation id="5"><member type="way" ref="4" role="outer"/><tag k="type" v="multipolygon"/><tag k="landuse" v="forest"/></relation></osm>"#;
    assert_survives_mutations(
        map.as_bytes(),
        1500,
        as_file("map.osm", |path| osm::read(path, None).is_ok()),
    );

    let file = tempfile::NamedTempFile::new().unwrap();
    let grid = stopa_planner::raster::Grid::covering(
        geo::Rect::new((5e5, 56e5), (500_020.0, 5_600_020.0)),
        5.0,
    );
    geotiff::write_floats(
        file.path(),
        stopa_planner::raster::Raster::filled(grid, 1.0),
        &geotiff::GeoKeys::projected(32_633),
    )
    .unwrap();
    let is_accepted = |path: &Path| {
        geotiff::GeoTiff::open(path)
            .and_then(|mut tiff| tiff.read(None, |value| value))
            .is_ok()
    };
    assert_survives_mutations(
        &std::fs::read(file.path()).unwrap(),
        1500,
        as_file("heights.tif", is_accepted),
    );

    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(4, 4)
        .write_to(&mut png, image::ImageFormat::Png)
        .unwrap();
    let places = |world: &[u8]| {
        picture::prepare_overlay(png.get_ref(), Some(&String::from_utf8_lossy(world)), 32_633)
            .is_ok()
    };
    assert_survives_mutations(b"0.5\n0.0\n0.0\n-0.5\n500000.25\n5600000.25\n", 500, places);
}
