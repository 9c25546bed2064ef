//! Tests that read one short walk from every format, whole and damaged.

use std::io::Write;

use stopa_protocol::TrackWarning::*;

use super::*;
use crate::export::zipped;

/// The start of the walk: 25 October 2026, at midnight.
const START: Timestamp = Timestamp(1_792_886_400_000);
const NAME: &str = "Fena Žofka";

/// Joins the text of a walk's four points. `line` is given each one's index and latitude.
fn four_points(line: impl Fn(u8, f64) -> String) -> String {
    (0..4)
        .map(|n| line(n, 50.7 + f64::from(n) / 1000.0))
        .collect()
}

fn gpx() -> String {
    let points = four_points(|n, lat| {
        format!(r#"<trkpt lat="{lat:.3}" lon="15.6"><time>2026-10-25T00:00:{n}0Z</time></trkpt>"#)
    });
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?><gpx version="1.1"><trk><name>{NAME}</name><trkseg>{points}</trkseg></trk></gpx>"#
    )
}

fn kml() -> String {
    let times = four_points(|n, _| format!("<when>2026-10-25T02:00:{n}0+02:00</when>"));
    let places = four_points(|_, lat| format!("<gx:coord>15.6 {lat:.3} 800</gx:coord>"));
    format!(
        "<kml><Placemark><name>{NAME}</name><gx:Track>{times}{places}</gx:Track></Placemark></kml>"
    )
}

fn kml_line() -> String {
    format!(
        "<kml><Placemark><LineString><coordinates>{}</coordinates></LineString></Placemark></kml>",
        four_points(|_, lat| format!("15.6,{lat:.3},0 "))
    )
}

fn plt() -> String {
    let points = four_points(|n, lat| {
        format!(
            " {lat:.6}, 15.600000,0, 2624.7,{:.7},25-Oct-26, 0:00:{n}0\r\n",
            46_320.0 + f64::from(n) / 8640.0
        )
    });
    format!(
        "OziExplorer Track Point File Version 2.1\r\nWGS 84\r\nAltitude is in Feet\r\nReserved 3\r\n0,2,255,{NAME},0,0,2,8421376\r\n4\r\n{points}"
    )
}

fn nmea() -> String {
    let sentence = |body: String| {
        format!(
            "${body}*{:02X}\r\n",
            body.bytes().fold(0, |sum, byte| sum ^ byte)
        )
    };
    four_points(|n, lat| {
        let place = format!("50{:07.4},N,01536.0000,E", (lat - 50.0) * 60.0);
        sentence(format!("GPGGA,0000{n}0.00,{place},1,08,0.9,800,M,46,M,,"))
            + &sentence(format!("GNRMC,0000{n}0.00,A,{place},2.0,0.0,251026,,"))
    })
}

/// Returns the walk as FIT. The first record has a full time, and the others a compressed one.
fn fit() -> Vec<u8> {
    let semicircles =
        |degrees: f64| ((degrees / 180.0 * 2_f64.powi(31)).round() as i32).to_le_bytes();
    let seconds = (START.0 / 1000 - 631_065_600) as u32;
    let mut body = vec![
        0x40, 0, 0, 20, 0, 3, 0, 4, 0x85, 1, 4, 0x85, 253, 4, 0x86, 0x41, 0, 0, 20, 0, 2, 0, 4,
        0x85, 1, 4, 0x85,
    ];
    body.extend(
        [
            &[0][..],
            &semicircles(50.7),
            &semicircles(15.6),
            &seconds.to_le_bytes(),
        ]
        .concat(),
    );
    for n in 1..4 {
        body.extend(
            [
                &[0xa0 | ((seconds + 10 * n) % 32) as u8][..],
                &semicircles(50.7 + f64::from(n) / 1000.0),
                &semicircles(15.6),
            ]
            .concat(),
        );
    }
    let file = [
        &[12, 16, 100, 0][..],
        &(body.len() as u32).to_le_bytes(),
        b".FIT",
        &body,
    ]
    .concat();
    let bit = |crc: u16, _| {
        if crc & 1 == 1 {
            (crc >> 1) ^ 0xa001
        } else {
            crc >> 1
        }
    };
    let crc = file
        .iter()
        .fold(0, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), bit));
    [file, crc.to_le_bytes().into()].concat()
}

fn gzipped(content: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(content).unwrap();
    packer.finish().unwrap()
}

/// Returns the same walk in each format, with GPX first.
pub fn all_formats() -> Vec<Vec<u8>> {
    let packed = [
        zipped(&[("doc.kml".into(), kml().into())]).unwrap(),
        gzipped(gpx().as_bytes()),
        fit(),
    ];
    [gpx(), kml(), plt(), nmea()]
        .map(Vec::from)
        .into_iter()
        .chain(packed)
        .collect()
}

fn only_track(bytes: impl AsRef<[u8]>) -> Recording {
    let mut tracks = parse(bytes.as_ref(), START).unwrap();
    assert_eq!(tracks.len(), 1);
    tracks.remove(0)
}

/// Returns the point count and the warnings of a file's only track.
fn summary(bytes: impl AsRef<[u8]>) -> (usize, Vec<TrackWarning>) {
    let track = only_track(bytes);
    let point_count = track.points().count();
    (point_count, track.warnings)
}

#[test]
fn one_walk_reads_the_same_from_every_format() {
    for (index, file) in all_formats().into_iter().enumerate() {
        let track = only_track(file);
        let times: Vec<_> = track
            .points()
            .map(|point| point.at.unwrap().millis_after(START))
            .collect();
        assert_eq!(
            (times, track.length().0.round(), &track.warnings[..]),
            (vec![0, 10_000, 20_000, 30_000], 334.0, &[][..]),
            "{index}"
        );
        assert!((track.segments[0][0].position.lon() - 15.6).abs() < 1e-7);
    }
    let track = only_track(gpx());
    assert_eq!(only_track(write_gpx([(NAME, &track.segments[..])])), track);
}

#[test]
fn encodings_and_vendors_additions_change_nothing() {
    for text in [gpx(), kml(), plt()] {
        let utf_16: Vec<_> = format!("\u{feff}{}", text.replace("UTF-8", "UTF-16"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let windows = encoding_rs::WINDOWS_1250
            .encode(&text.replace("UTF-8", "windows-1250"))
            .0
            .into_owned();
        for bytes in [utf_16, windows, format!("\u{feff}\r\n{text}\0\0").into()] {
            assert_eq!(
                (only_track(&bytes), only_track(&bytes).name.as_str()),
                (only_track(&text), NAME)
            );
        }
    }
    let extended = gpx().replace(
        "</time>",
        "</time><course>1</course><extensions><x:time>5</x:time><name>no</name></extensions>",
    );
    assert_eq!(
        only_track(extended.replace("<trkseg>", "<desc>Bára & Rex</desc><trkseg/><trkseg>")),
        only_track(gpx())
    );
}

#[test]
fn missing_and_doubtful_times_are_warned_of() {
    assert_eq!(summary(kml_line()), (4, vec![NoTimes]));
    assert_eq!(
        summary(
            nmea()
                .lines()
                .filter(|line| line.contains("GGA"))
                .collect::<Vec<_>>()
                .join("\n")
        ),
        (4, vec![NoTimes])
    );
    let local = only_track(gpx().replace("Z<", "<"));
    assert_eq!((local.start(), local.warnings), (Some(START), vec![NoZone]));
    assert_eq!(
        summary(gpx().replace("2026-10-25", "2007-03-10")),
        (4, vec![WeekRollover])
    );
    assert_eq!(
        summary(gpx().replace("2026-10-25", "2005-03-10")),
        (4, vec![])
    );
}

#[test]
fn a_dead_battery_loses_only_the_point_being_written() {
    let cut = |file: Vec<u8>, lost: usize| summary(&file[..file.len() - lost]);
    let files = [
        (gpx().into(), 30),
        (kml().into(), 40),
        (plt().into(), 25),
        (nmea().into(), 20),
        (fit(), 5),
    ];
    for (index, (file, lost)) in files.into_iter().enumerate() {
        assert_eq!(cut(file, lost), (3, vec![CutShort]), "{index}");
    }
    assert_eq!(cut(kml_line().into(), 52), (3, vec![CutShort, NoTimes]));
    assert_eq!(cut(gpx().into(), 3), (4, vec![CutShort]));
    let mut unclosed = fit();
    unclosed[4..8].fill(0);
    assert_eq!(cut(unclosed, 2), (4, vec![CutShort]));
}

#[test]
fn a_bad_point_is_skipped_and_a_break_is_not_measured() {
    assert_eq!(
        summary(gpx().replace("50.701", "north")),
        (3, vec![PointsSkipped])
    );
    assert_eq!(
        summary(nmea().replace("000010.00,A,5042", "000010.00,A,5043")),
        (3, vec![PointsSkipped])
    );
    assert_eq!(
        only_track(plt().replace("50.702000, 15.600000,0", "50.702000, 15.600000,1"))
            .length()
            .0
            .round(),
        222.0
    );
    let only_a_route = br#"<gpx><rte><rtept lat="1" lon="2"/></rte></gpx>"#;
    assert!(parse(only_a_route, START).unwrap().is_empty());
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let bomb = format!(
        r#"<!DOCTYPE gpx [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>{}"#,
        gpx().replace(NAME, "&b;")
    );
    let mut zip_bomb = zipped(&[("doc.kml".into(), kml().into())]).unwrap();
    let directory = zip_bomb
        .windows(4)
        .position(|mark| mark == b"PK\x01\x02")
        .unwrap();
    zip_bomb[directory + 24..directory + 28].copy_from_slice(&4_000_000_000_u32.to_le_bytes());
    let many = plt() + &"1,1,0\n".repeat(recorder::MAX_POINTS);
    let files: [(Vec<u8>, _); 10] = [
        (b" \n".into(), "empty"),
        (b"%PDF-1.7".into(), "not GPX"),
        (gpx()[..90].into(), "GPX file cannot be read"),
        (gpx().replace("lat=", "y=").into(), "readable position"),
        (plt().replace("WGS 84", "Pulkovo 1942").into(), "Pulkovo"),
        (
            b"$GPRMC,000000,V,,,,,,,251026,,\n".into(),
            "never had a fix",
        ),
        (bomb.into(), "entities"),
        (zip_bomb, "200 MB"),
        (gzipped(&vec![b' '; 1_000_000]).repeat(201), "200 MB"),
        (many.into(), "5000000 points"),
    ];
    for (file, cause) in files {
        let error = parse(&file, START).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_error_carries_the_file_the_format_and_the_datum() {
    let file = plt().replace("WGS 84", "Pulkovo 1942");
    let archive = zipped(&[("a.plt".into(), file.into())]).unwrap();
    let error = parse(&archive, START).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a.plt: this PLT file cannot be read: its datum is \"Pulkovo 1942\"; save it in WGS 84"
    );

    let TrackError::InZip { name, cause } = error else {
        panic!("the error does not name the file in the zip");
    };
    assert_eq!(name, "a.plt");
    let TrackError::Unreadable { format, cause } = *cause else {
        panic!("the error does not name the format");
    };
    assert_eq!(format, TrackFormat::Plt);
    assert!(matches!(cause, ContentError::PltWrongDatum { datum } if datum == "Pulkovo 1942"));
}

#[test]
fn written_gpx_rounds_its_coordinates_and_survives_any_name_and_time() {
    let position = stopa_domain::Position::new(50.123_456_789, 15.6).unwrap();
    let first_of_year_0 = -62_167_219_200_000;
    let last_of_year_9999 = 253_402_300_799_999;
    let times = [
        START.0 + 123,
        first_of_year_0,
        last_of_year_9999,
        first_of_year_0 - 1,
        last_of_year_9999 + 1,
        i64::MIN,
        i64::MAX,
    ];
    let points = times.map(|millis| TrackPoint {
        position,
        at: Some(Timestamp(millis)),
    });
    let segments = [points.to_vec()];
    let text = write_gpx([("A\u{1}\u{ffff} <&> B", &segments[..])]);

    assert!(text.contains(r#"version="1.1""#), "{text}");
    assert!(text.contains(r#"creator="Stopa""#), "{text}");
    assert!(text.contains("<name>A &lt;&amp;&gt; B</name>"), "{text}");
    assert_eq!(text.matches(r#"lat="50.1234568" lon="15.6""#).count(), 7);
    assert_eq!(text.matches("<time>").count(), 3);
    assert!(text.contains("<time>2026-10-25T00:00:00.123"), "{text}");
}
