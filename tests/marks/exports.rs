//! Marks as files.

use serde_json::{Value, json};
use stopa_domain::{MarkKind, MarkState};
use stopa_geodata::drawing;
use stopa_protocol::MarkFacts;

use super::{facts, mast};
use crate::support::unit::Unit;

#[tokio::test]
async fn each_format_reads_back_and_a_receiver_gets_nothing_private_or_ruled_out() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let alert = MarkFacts {
        wind_from: Some(90),
        ..facts(MarkKind::Alert, unit.place, "<b>Rex</b> & Bára \u{ffff}")
    };
    unit.add_mark(&search, alert).await;
    let cap = facts(MarkKind::Clue, unit.east(90.0), "Cap");
    let cap = unit.add_mark(&search, cap).await;
    unit.judge_mark(&cap, MarkState::RuledOut).await;
    let location = MarkFacts {
        is_private: true,
        ..mast(unit.place)
    };
    unit.add_mark(&search, location).await;

    let export = async |format: &str| {
        let route = format!("/exports/marks/{format}?language=en");
        std::fs::read_to_string(unit.download(&search, &route).await).unwrap()
    };
    let names = |file: &str| -> Vec<String> {
        let drawings = drawing::parse(file.as_bytes()).unwrap();
        drawings.into_iter().map(|drawing| drawing.name).collect()
    };
    let gpx = export("gpx").await;
    assert_eq!(names(&gpx), ["C1 Dog's alert"; 2], "its point and its fan");
    assert!(
        gpx.contains("wind from E (90°)") && !gpx.contains(['\u{ffff}']) && !gpx.contains("<b>")
    );
    let kml = export("kml").await;
    assert_eq!(
        names(&kml),
        ["C1 Dog's alert", "C2 Clue", "C3 Phone's location"]
    );
    assert!(kml.contains("Ruled out · Cap") && kml.contains("&amp;lt;b&amp;gt;Rex"));

    let geojson: Value = serde_json::from_str(&export("geojson").await).unwrap();
    let summary = |feature: &Value| {
        let properties = &feature["properties"];
        let geometry = &feature["geometry"]["type"];
        json!([
            properties["number"],
            properties["state"],
            properties["azimuth"],
            geometry
        ])
    };
    let features: Value = geojson["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(summary)
        .collect();
    let expected = json!([
        ["C1", "new", null, "Point"],
        ["C1", "new", null, "MultiPolygon"],
        ["C2", "ruled-out", null, "Point"],
        ["C3", "new", 90, "Point"],
        ["C3", "new", 90, "MultiPolygon"],
    ]);
    assert_eq!(features, expected);
}
