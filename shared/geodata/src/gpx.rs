//! GPX files: reads waypoints, routes and tracks as drawings, and writes tracks.

use ::gpx::{Gpx, GpxVersion, Track, TrackSegment, Waypoint};
use geo::{Coord, Geometry, LineString, Point, Simplify, coord};
use stopa_domain::Timestamp;
use stopa_protocol::Sector;
use time::OffsetDateTime;

use crate::drawing::Drawing;
use crate::region::Route;
use crate::text::{Node, XmlError, number, walk};

/// The most tracks that Garmin's handhelds hold, the older ones too.
pub const MAX_TRACKS: usize = 200;
/// The most points in one track that those handhelds hold.
const MAX_TRACK_POINTS: usize = 500;

#[doc(hidden)]
pub use self::MAX_TRACKS as MOST_TRACKS;

/// Parses each waypoint, route and track as a drawing. This reader is ours because `gpx` 0.10
/// refuses valid files: those with `<course>`, `<magvar>` or a segment's `<extensions>`, and those
/// in windows-1250.
pub(crate) fn read(text: &str) -> Result<Vec<Drawing>, XmlError> {
    let mut drawings = Vec::new();
    let mut name = String::new();
    let mut parts = Vec::new();
    let mut points = Vec::new();
    walk::<XmlError>(text, |node| {
        match node {
            Node::Start(tag) if matches!(tag.local_name().as_ref(), "wpt" | "rtept" | "trkpt") => {
                points.push(coord! { x: number(tag, "lon")?, y: number(tag, "lat")? });
            }
            Node::End {
                path: [_, "wpt" | "rte" | "trk", "name"],
                text,
            } => name = text.into(),
            Node::End {
                path: [_, "trk", "trkseg"],
                ..
            } => parts.push(LineString(std::mem::take(&mut points)).into()),
            Node::End {
                path: [_, kind @ ("wpt" | "rte" | "trk")],
                ..
            } => {
                match std::mem::take(&mut points)[..] {
                    [] => {}
                    [point] if *kind == "wpt" => parts.push(Geometry::from(Point(point))),
                    ref line => parts.push(LineString(line.to_vec()).into()),
                }
                drawings.push(Drawing::from_parts(
                    std::mem::take(&mut name),
                    std::mem::take(&mut parts),
                ));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(drawings)
}

/// Writes one named track for each sector, with a segment for each part and each hole.
pub fn sectors(sectors: &[Sector]) -> String {
    let to_segment = |line: LineString| TrackSegment {
        points: line
            .into_iter()
            .map(|point| waypoint(point, None))
            .collect(),
    };
    let to_track = |sector: &Sector| {
        let segments = simplified_lines(sector)
            .into_iter()
            .map(to_segment)
            .collect();
        track(&sector.name, segments)
    };
    document(sectors.iter().map(to_track).collect())
}

/// Writes one named track for each route, with no more points than a handheld holds.
pub fn routes(routes: &[Route]) -> String {
    let to_track = |route: &Route| {
        let exact: LineString = route
            .points
            .iter()
            .map(|point| (point.lon(), point.lat()))
            .collect();
        let mut line = exact.clone();
        // About 10 cm, in degrees.
        let mut tolerance = 1e-6;
        while line.0.len() > MAX_TRACK_POINTS {
            line = exact.simplify(tolerance);
            tolerance *= 2.0;
        }
        let points = line
            .into_iter()
            .map(|point| waypoint(point, None))
            .collect();
        track(&route.name, vec![TrackSegment { points }])
    };
    document(routes.iter().map(to_track).collect())
}

/// Returns a track point, rounded to seven decimals, which is about a centimetre.
pub(crate) fn waypoint(degrees: Coord, at: Option<Timestamp>) -> Waypoint {
    let round = |value: f64| (value * 1e7).round() / 1e7;
    let mut waypoint = Waypoint::new(Point::new(round(degrees.x), round(degrees.y)));
    waypoint.time = at.and_then(writable_time);
    waypoint
}

/// Converts a time, or returns `None` outside the years 0 to 9999, on which the writer would fail.
fn writable_time(at: Timestamp) -> Option<::gpx::Time> {
    let nanoseconds = i128::from(at.0) * 1_000_000;
    let utc = OffsetDateTime::from_unix_timestamp_nanos(nanoseconds).ok()?;
    (0..=9999).contains(&utc.year()).then(|| utc.into())
}

/// Returns a text without the characters that XML forbids. A writer would copy them, and spoil the
/// file.
pub(crate) fn xml_safe(text: &str) -> String {
    let is_allowed = |letter: &char| matches!(*letter, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..=char::MAX);
    text.chars().filter(is_allowed).collect()
}

/// Returns a named track.
pub(crate) fn track(name: &str, segments: Vec<TrackSegment>) -> Track {
    Track {
        name: Some(xml_safe(name)),
        segments,
        ..Track::default()
    }
}

/// Writes a GPX 1.1 file that has only tracks.
pub(crate) fn document(tracks: Vec<Track>) -> String {
    document_with(Vec::new(), tracks)
}

/// Writes a GPX 1.1 file of what has been made with [`waypoint`] and [`track`].
///
/// The writer fails only on an I/O error, an unknown version, a bad e-mail address, or a time that
/// it cannot format. It writes to memory here, the version is set, there is no address, and
/// [`waypoint`] leaves such times out. So a failure is a bug, and must not pass as a shorter file.
#[expect(clippy::expect_used, reason = "no input can make the writer fail")]
pub(crate) fn document_with(waypoints: Vec<Waypoint>, tracks: Vec<Track>) -> String {
    let file = Gpx {
        version: GpxVersion::Gpx11,
        creator: Some("Stopa".into()),
        waypoints,
        tracks,
        ..Gpx::default()
    };
    let mut bytes = Vec::new();
    ::gpx::write(&file, &mut bytes).expect("the GPX writer accepts every track and waypoint");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("the GPX writer writes UTF-8")
}

/// Returns a sector's rings, or the route of a line task. They are simplified no further than a
/// receiver needs, which would otherwise cut the track off.
fn simplified_lines(sector: &Sector) -> Vec<LineString> {
    let lines = match &sector.line_task {
        Some(task) => task.route.0.clone(),
        None => sector.shape.0.concat(),
    };
    let exact: Vec<_> = lines.into_iter().map(LineString::from).collect();
    let point_count = |lines: &[LineString]| lines.iter().map(|line| line.0.len()).sum::<usize>();

    let mut simplified = exact.clone();
    let mut tolerance_degrees = 2e-6;
    while point_count(&simplified) > MAX_TRACK_POINTS && tolerance_degrees < 1.0 {
        simplified = exact
            .iter()
            .map(|line| simplify(line, tolerance_degrees))
            .collect();
        tolerance_degrees *= 1.3;
    }
    simplified
}

/// Simplifies a line. A closed one is treated as a polygon's ring.
fn simplify(line: &LineString, tolerance_degrees: f64) -> LineString {
    if line.is_closed() {
        let polygon = geo::Polygon::new(line.clone(), Vec::new());
        let (exterior, _) = polygon.simplify(tolerance_degrees).into_inner();
        exterior
    } else {
        line.simplify(tolerance_degrees)
    }
}
