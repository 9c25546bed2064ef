//! GPX 1.0 and 1.1. Only tracks were walked, so routes and waypoints are passed over.

use quick_xml::escape::escape;
use stopa_domain::TrackPoint;

use super::recorder::Recorder;
use crate::text::{Node, attribute, walk};

pub fn read(text: &str, recorder: &mut Recorder) -> Result<(), String> {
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
            } => at = recorder.time(text),
            Node::End {
                path: [.., "trkpt"],
                ..
            } => recorder.point(place, at)?,
            Node::End {
                path: [_, "trk", "name"],
                text,
            } => recorder.name(text),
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

/// Each track is a name and its segments.
pub fn write<'a>(tracks: impl IntoIterator<Item = (&'a str, &'a [Vec<TrackPoint>])>) -> String {
    let point = |&TrackPoint { position, at }: &TrackPoint| {
        let time = at
            .and_then(|at| jiff::Timestamp::from_millisecond(at.0).ok())
            .map(|at| format!("<time>{at}</time>"));
        format!(
            "<trkpt lat=\"{:.7}\" lon=\"{:.7}\">{}</trkpt>\n",
            position.lat(),
            position.lon(),
            time.unwrap_or_default()
        )
    };
    let segment = |points: &Vec<TrackPoint>| {
        format!(
            "<trkseg>\n{}</trkseg>",
            points.iter().map(point).collect::<String>()
        )
    };
    crate::gpx::document(tracks.into_iter().map(|(name, segments)| {
        format!(
            "<trk><name>{}</name>{}</trk>\n",
            escape(name),
            segments.iter().map(segment).collect::<String>()
        )
    }))
}
