//! The phone's own trail as GPX.

use stopa_protocol::TrailPoint;

pub fn file_name(trail: &[TrailPoint]) -> String {
    format!(
        "stopa-{}.gpx",
        stopa_ui::format::local_day(trail.first().map(|point| point.at).unwrap_or_default())
    )
}

/// The way there and each spell in action are segments of their own.
pub fn gpx(trail: &[TrailPoint]) -> String {
    let point = |TrailPoint { position, at, .. }: &TrailPoint| {
        let time = String::from(js_sys::Date::new(&(at.0 as f64).into()).to_iso_string());
        format!(
            "<trkpt lat=\"{:.7}\" lon=\"{:.7}\"><time>{time}</time></trkpt>\n",
            position.lat(),
            position.lon()
        )
    };
    let segment = |points: &[TrailPoint]| {
        format!(
            "<trkseg>\n{}</trkseg>",
            points.iter().map(point).collect::<String>()
        )
    };
    let segments: String = trail
        .chunk_by(|a, b| a.searching == b.searching)
        .map(segment)
        .collect();
    let head = r#"<?xml version="1.0" encoding="UTF-8"?><gpx version="1.1" creator="Stopa" xmlns="http://www.topografix.com/GPX/1/1">"#;
    format!("{head}\n<trk><name>Stopa</name>{segments}</trk></gpx>\n")
}
