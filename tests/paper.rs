//! PDFs and exports, read back by Poppler, GPSBabel and GDAL.

mod documents;
mod frames;
mod night;
mod screen;
mod themes;

use std::path::Path;
use std::process::Command;

use stopa_domain::{Metres, Position};
use stopa_protocol::*;

use crate::support::cli::{Outcome, PRACTICE, plan};
use crate::support::unit::Unit;

pub fn text_of(pdf: &Path) -> String {
    Command::new("pdftotext")
        .arg(pdf)
        .arg("-")
        .succeeds()
        .replace('\u{a0}', " ")
}

/// Returns the PDF in `folder` whose name holds `part`, once a browser has saved it.
pub fn saved_in(folder: &Path, part: &str) -> Option<std::path::PathBuf> {
    let mut files = std::fs::read_dir(folder)
        .ok()?
        .flatten()
        .map(|entry| entry.path());
    files.find(|file| {
        let name = file.file_name().unwrap().to_string_lossy();
        name.contains(part) && name.ends_with(".pdf")
    })
}

pub fn pages_of(pdf: &Path) -> usize {
    text_of(pdf).matches('\u{c}').count()
}

/// The first page at ten pixels a millimetre.
pub fn rendered(pdf: &Path) -> image::RgbImage {
    let png = Command::new("pdftoppm")
        .args(["-r", "254", "-singlefile", "-png"])
        .arg(pdf)
        .output()
        .unwrap()
        .stdout;
    image::load_from_memory(&png).unwrap().into_rgb8()
}

/// In millimetres, the middles of the sightings' dots: the only solid discs of their red.
fn dots(page: &image::RgbImage) -> Vec<(f64, f64)> {
    let is_red = |x: u32, y: u32| {
        page.get_pixel_checked(x, y)
            .is_some_and(|pixel| pixel.0 == [0xc4, 0, 0])
    };
    let mut discs: Vec<Vec<(f64, f64)>> = Vec::new();
    for (x, y, _) in page
        .enumerate_pixels()
        .filter(|&(x, y, _)| is_red(x, y) && (0..144).all(|i| is_red(x + i % 12, y + i / 12)))
    {
        let point = (f64::from(x) / 10.0, f64::from(y) / 10.0);
        match discs
            .iter_mut()
            .find(|disc| (disc[0].0 - point.0).hypot(disc[0].1 - point.1) < 5.0)
        {
            Some(disc) => disc.push(point),
            None => discs.push(vec![point]),
        }
    }
    let mean = |disc: &Vec<(f64, f64)>| {
        disc.iter().fold((0.0, 0.0), |sum, p| {
            (
                sum.0 + p.0 / disc.len() as f64,
                sum.1 + p.1 / disc.len() as f64,
            )
        })
    };
    discs.iter().map(mean).collect()
}

#[test]
fn a_kilometre_on_the_ground_is_its_length_on_paper_both_ways() {
    let data = PRACTICE.data_folder();
    let corner = PRACTICE.place;
    // A kilometre on the ellipsoid at this latitude, to the east and to the north.
    let [east, north] = [(0.0, 1000.0 / 72_215.0), (1000.0 / 111_222.0, 0.0)]
        .map(|(lat, lon)| Position::new(corner.lat() + lat, corner.lon() + lon).unwrap());
    let others = format!(
        "--at {},{} --at {},{}",
        east.lat(),
        east.lon(),
        north.lat(),
        north.lon()
    );
    for (options, millimetres, size) in [
        ("--paper a3", 100.0, [297, 420]),
        ("--scale 25000", 40.0, [210, 297]),
    ] {
        plan(
            data.path(),
            corner,
            &format!("{others} --category child-1-3 --percent 10 --pdf {options}"),
        )
        .succeeds();
        let page = rendered(&data.path().join("plan/map.pdf"));
        assert_eq!([page.width() / 10, page.height() / 10], size);
        let mut dots = dots(&page);
        dots.sort_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)));
        let [a, b, origin] = dots[..] else {
            panic!("{dots:?}")
        };
        for end in [a, b] {
            let measured = (end.0 - origin.0).hypot(end.1 - origin.1);
            assert!(
                (measured / millimetres - 1.0).abs() < 0.005,
                "{measured} mm for {millimetres}"
            );
        }
    }
}

#[test]
fn a_wide_search_is_tiled_with_every_sector_named_and_czech_letters_intact() {
    let data = PRACTICE.data_folder();
    let title = "Příliš žluťoučký kůň úpěl ďábelské ódy";
    let report = plan(
        data.path(),
        PRACTICE.place,
        "--category dementia --pdf --have dog=4 --urgency health",
    )
    .args(["--title", title])
    .json();
    let [map, paper] =
        ["map.pdf", "report.pdf"].map(|name| text_of(&data.path().join("plan").join(name)));
    let sheets = pages_of(&data.path().join("plan/map.pdf"));
    assert!(
        sheets > 3
            && map.matches(title).count() == sheets
            && map.matches("1:10 000").count() == sheets
    );
    let hours = format!("{} h", report["resources"]["units"][0]["net_h"]);
    assert!(
        paper.contains(title)
            && paper.contains(&hours)
            && paper.contains("do 12 hodin nepropátráte"),
        "{paper}"
    );
    for name in report["resources"]["sector_hours"]
        .as_object()
        .unwrap()
        .keys()
    {
        assert!(map.contains(name) && paper.contains(name), "{name}");
    }
    let each = plan(
        data.path(),
        PRACTICE.place,
        "--category dementia --percent 20 --pdf --per-sector --scale fit",
    )
    .json();
    assert_eq!(each["sectors"], pages_of(&data.path().join("plan/map.pdf")));
}

fn features_by_gdal(file: &Path, layer: &str) -> usize {
    let info = Command::new("ogrinfo")
        .args(["-so", "-ro"])
        .arg(file)
        .arg(layer)
        .succeeds();
    info.lines()
        .find_map(|line| line.strip_prefix("Feature Count: "))
        .unwrap()
        .parse()
        .unwrap()
}

/// The points of each track.
fn tracks_by_gpsbabel(format: &str, file: &Path) -> Vec<usize> {
    let gpx = Command::new("gpsbabel")
        .args(["-t", "-i", format, "-f"])
        .arg(file)
        .args(["-o", "gpx", "-F", "-"])
        .succeeds();
    gpx.split("<trk>")
        .skip(1)
        .map(|track| track.matches("<trkpt").count())
        .collect()
}

#[test]
fn gpsbabel_and_gdal_open_every_export_with_all_of_its_sectors() {
    let data = PRACTICE.data_folder();
    let count = plan(data.path(), PRACTICE.place, "--category dementia").json()["sectors"]
        .as_u64()
        .unwrap() as usize;
    let file = |name: &str| data.path().join("plan").join(name);
    for (name, layer) in [
        ("sectors.gpx", "tracks"),
        ("sectors.kml", "sectors"),
        ("sectors.geojson", "sectors"),
        ("sectors.gpkg", "sectors"),
    ] {
        assert_eq!(features_by_gdal(&file(name), layer), count, "{name}");
    }
    assert_eq!(tracks_by_gpsbabel("gpx", &file("sectors.gpx")).len(), count);
    assert_eq!(tracks_by_gpsbabel("kml", &file("sectors.kml")).len(), count);
    let geojson = Command::new("gpsbabel")
        .args(["-r", "-i", "geojson", "-f"])
        .arg(file("sectors.geojson"))
        .args(["-o", "gpx", "-F", "-"])
        .succeeds();
    assert!(
        geojson.matches("<rte>").count() >= count,
        "a route for each ring"
    );
    let in_package = Command::new("ogrinfo")
        .args(["-ro", "-al", "-geom=SUMMARY"])
        .arg(file("sectors.gpkg"))
        .succeeds();
    assert!(in_package.matches("MULTIPOLYGON :").count() == count && in_package.contains("WGS 84"));
    assert_eq!(
        zip::ZipArchive::new(std::fs::File::open(file("sectors-each-gpx.zip")).unwrap())
            .unwrap()
            .len(),
        count
    );
}

#[tokio::test]
async fn gpx_is_split_and_simplified_to_fit_an_old_receiver() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let target = unit
        .plan(&search)
        .await
        .sectors
        .into_iter()
        .find(|sector| sector.area_ha > 10.0)
        .unwrap();
    unit.edit(
        &search,
        &[&target],
        SectorChange::Grid { cell: Metres(20.0) },
    )
    .await
    .unwrap();
    let star = (0..1500).map(|i| {
        (
            f64::from(i) * std::f64::consts::TAU / 1500.0,
            200.0 + f64::from(i % 2),
        )
    });
    let outline = star
        .map(|(angle, radius)| {
            unit.east(2000.0)
                .moved(Metres(radius * angle.cos()), Metres(radius * angle.sin()))
        })
        .collect();
    unit.edit(&search, &[], SectorChange::Draw { outline })
        .await
        .unwrap();

    let archive = unit.download(&search, "/exports/gpx").await;
    zip::ZipArchive::new(std::fs::File::open(&archive).unwrap())
        .unwrap()
        .extract(unit.data.path().join("gpx"))
        .unwrap();
    let files: Vec<_> = std::fs::read_dir(unit.data.path().join("gpx"))
        .unwrap()
        .map(|file| tracks_by_gpsbabel("gpx", &file.unwrap().path()))
        .collect();
    assert!(
        files.len() > 1
            && files.iter().all(|tracks| tracks.len() <= 200
                && tracks.iter().all(|points| (4..=500).contains(points)))
    );
    assert_eq!(files.concat().len(), unit.plan(&search).await.sectors.len());
}

#[tokio::test]
async fn a_briefing_is_one_page_with_the_person_the_contact_and_a_photo_without_its_metadata() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 0.0).await;
    let route = format!("/searches/{}", search.id);
    let patches = [
        serde_json::json!({
            "kind": "training",
            "contact_phone": "+420 000 111 999",
            "persons": { "1": { "name": "Žofie Řeřichová", "age": 82 } },
        }),
        serde_json::json!({ "persons": { "1": { "clothing": "červený šátek" } } }),
    ];
    for patch in patches {
        assert_eq!(unit.commander.refusal("PATCH", &route, &patch).await, None);
    }
    let mut jpeg = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(3000, 1500, image::Rgb([90, 140, 200]))
        .write_to(&mut jpeg, image::ImageFormat::Jpeg)
        .unwrap();
    // Exif that says "turn me right", and something that must not travel on.
    let exif = b"\xff\xe1\x00\x28Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0secret";
    let upload = [&jpeg.get_ref()[..2], exif, &jpeg.get_ref()[2..]].concat();
    let with_photo: Search = unit
        .commander
        .upload("PUT", &format!("{route}/persons/1/photo"), upload)
        .await
        .unwrap();
    let stored = std::fs::read(
        unit.download(
            &search,
            &format!("/files/{}", with_photo.details.persons["1"].photo.unwrap()),
        )
        .await,
    )
    .unwrap();
    assert_eq!(
        image::load_from_memory(&stored)
            .unwrap()
            .into_rgb8()
            .dimensions(),
        (500, 1000)
    );
    assert!(!String::from_utf8_lossy(&stored).contains("secret"));

    unit.call_in(&search, &anna).await;
    let task = unit.assign(&search, anna.id).await;
    for description in ["Chodí o holi.".to_owned(), "řádek\n".repeat(600)] {
        assert_eq!(
            unit.commander
                .refusal(
                    "PATCH",
                    &route,
                    &serde_json::json!({ "description": description })
                )
                .await,
            None
        );
        let briefing = unit
            .download(
                &search,
                &format!("/assignments/{}/briefing.pdf?language=cs", task.id),
            )
            .await;
        let text = text_of(&briefing);
        for expected in [
            &task.sector.name,
            "Anna",
            "CVIČENÍ",
            "+420 000 111 999",
            "Žofie Řeřichová, 82 let",
            "červený šátek",
            "soustředění",
        ] {
            assert!(text.contains(expected), "{expected}: {text}");
        }
        assert!(
            pages_of(&briefing) == 1
                && Command::new("pdfimages")
                    .arg("-list")
                    .arg(&briefing)
                    .succeeds()
                    .contains("jpeg")
        );
        if description.len() < 100 {
            std::fs::copy(
                &briefing,
                Path::new(env!("CARGO_TARGET_TMPDIR")).join("briefing.pdf"),
            )
            .unwrap();
        }
    }
    for (theme, legend) in [
        ("state", "In progress"),
        ("unit", "Dog team"),
        ("zones", "40 %"),
    ] {
        assert!(
            text_of(
                &unit
                    .download(&search, &format!("/map.pdf?theme={theme}&language=en"))
                    .await
            )
            .contains(legend),
            "{theme}"
        );
    }
}
