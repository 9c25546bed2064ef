//! The phone's own trail as GPX.
//!
//! It is written here and not with the `gpx` crate, which would bring an XML library and a calendar
//! into the app's first download. The file holds no text of a user's.

use stopa_protocol::TrailPoint;

/// Returns the name for the trail's file, which has the day that the trail began.
pub fn file_name(trail: &[TrailPoint]) -> String {
    let start = trail.first().map(|point| point.at).unwrap_or_default();
    format!("stopa-{}.gpx", stopa_ui::format::local_day(start))
}

/// Returns the trail as a GPX document. A new segment starts wherever searching starts or stops.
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
    let head = concat!(
        r#"<?xml version="1.0" encoding="UTF-8"?>"#,
        r#"<gpx version="1.1" creator="Stopa" xmlns="http://www.topografix.com/GPX/1/1">"#,
    );
    format!("{head}\n<trk><name>Stopa</name>{segments}</trk></gpx>\n")
}
