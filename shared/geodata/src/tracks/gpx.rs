//! GPX 1.0 and 1.1. Only tracks were walked, so routes and waypoints are passed over.

use ::gpx::TrackSegment;
use geo::coord;
use stopa_domain::TrackPoint;

use super::ContentError;
use super::recorder::Recorder;
use crate::gpx::{document, track, waypoint};
use crate::text::{Node, attribute, walk};

/// Passes the tracks of a GPX document to `recorder`. This reader is ours because `gpx` 0.10
/// refuses valid files: those with `<course>`, `<magvar>` or a segment's `<extensions>`, and those
/// in windows-1250. It also records each point as it is read, so a file that is cut off still gives
/// its points.
pub fn read(text: &str, recorder: &mut Recorder) -> Result<(), ContentError> {
    let mut place = None;
    let mut at = None;
    walk(text, |node| {
        match node {
            Node::Start(tag) if tag.local_name().as_ref() == "trkpt" => {
                let degrees = |name| attribute(tag, name)?.trim().replace(',', ".").parse().ok();
                place = degrees("lat").zip(degrees("lon"));
                at = None;
            }
            Node::End {
                path: [.., "trkpt", "time"],
                text,
            } => at = recorder.parse_time(text),
            Node::End {
                path: [.., "trkpt"],
                ..
            } => recorder.add_point(place, at)?,
            Node::End {
                path: [_, "trk", "name"],
                text,
            } => recorder.set_name(text),
            Node::End {
                path: [_, "trk", "trkseg"],
                ..
            } => recorder.end_segment(),
            Node::End {
                path: [_, "trk"], ..
            } => recorder.end_track(),
            _ => {}
        }
        Ok(())
    })
}

/// Writes a GPX file of tracks, each given as a name and its segments. A time outside the years 0
/// to 9999 is left out.
pub fn write<'a>(tracks: impl IntoIterator<Item = (&'a str, &'a [Vec<TrackPoint>])>) -> String {
    let to_waypoint = |point: &TrackPoint| {
        let degrees = coord! { x: point.position.lon(), y: point.position.lat() };
        waypoint(degrees, point.at)
    };
    let to_segment = |points: &Vec<TrackPoint>| TrackSegment {
        points: points.iter().map(to_waypoint).collect(),
    };
    let tracks = tracks
        .into_iter()
        .map(|(name, segments)| track(name, segments.iter().map(to_segment).collect()));
    document(tracks.collect())
}
