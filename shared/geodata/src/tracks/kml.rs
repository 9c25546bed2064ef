//! KML: each placemark with a `gx:Track` or a line is a track.

use geo::Coord;
use stopa_domain::Timestamp;

use super::ContentError;
use super::recorder::Recorder;
use crate::kml::coordinates;
use crate::text::{Node, walk};

/// Adds the text of a `<coordinates>` element as a segment with no times.
fn add_line(text: &str, recorder: &mut Recorder) -> Result<(), ContentError> {
    for Coord { x: lon, y: lat } in coordinates(text)? {
        recorder.add_point(Some((lat, lon)), None)?;
    }
    recorder.end_segment();
    Ok(())
}

/// The times and places of the `gx:Track` being read. They are paired at its end, since the times
/// may stand before the places, after them, or between them.
#[derive(Default)]
struct PendingTrack {
    times: Vec<Option<Timestamp>>,
    /// Each latitude and longitude, or `None` where they could not be read.
    places: Vec<Option<(f64, f64)>>,
}

impl PendingTrack {
    /// Moves the points to `recorder`, as one segment.
    fn flush(&mut self, recorder: &mut Recorder) -> Result<(), ContentError> {
        let times = self.times.drain(..).chain(std::iter::repeat(None));
        for (place, at) in self.places.drain(..).zip(times) {
            recorder.add_point(place, at)?;
        }
        recorder.end_segment();
        Ok(())
    }
}

/// Returns the coordinates of a line in which the document is cut off, without the last point,
/// which may be incomplete.
fn cut_off_line(document: &str) -> Option<&str> {
    let (_, last_line) = document.rsplit_once("<LineString")?;
    let (_, tuples) = last_line.split_once("<coordinates>")?;
    if tuples.contains("</coordinates>") {
        return None;
    }
    let (complete, _) = tuples.rsplit_once(char::is_whitespace)?;
    Some(complete)
}

/// Passes the tracks of a KML document to `recorder`, as far as it can be read.
pub fn read(text: &str, recorder: &mut Recorder) -> Result<(), ContentError> {
    let mut pending = PendingTrack::default();
    let outcome = walk::<ContentError>(text, |node| {
        let Node::End { path, text } = node else {
            return Ok(());
        };
        match path {
            [.., "Placemark", "name"] => recorder.set_name(text),
            [.., "LineString", "coordinates"] => add_line(text, recorder)?,
            [.., "Track", "when"] => pending.times.push(recorder.parse_time(text)),
            [.., "Track", "coord"] => {
                let mut numbers = text
                    .split([' ', '\t', '\n', ','])
                    .filter(|part| !part.is_empty())
                    .map(|part| part.parse().ok());
                let lon = numbers.next().flatten();
                let lat = numbers.next().flatten();
                pending.places.push(lat.zip(lon));
            }
            [.., "Track"] => pending.flush(recorder)?,
            [.., "Placemark"] => recorder.end_track(),
            _ => {}
        }
        Ok(())
    });

    // A document that is cut off leaves its last track or line open.
    pending.flush(recorder)?;
    if let Some(tuples) = cut_off_line(text) {
        add_line(tuples, recorder)?;
    }
    outcome
}
