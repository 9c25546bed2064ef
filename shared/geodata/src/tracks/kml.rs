//! KML: each placemark with a `gx:Track` or a line is a track.

use geo::Coord;
use stopa_domain::Timestamp;

use super::recorder::Recorder;
use crate::kml::coordinates;
use crate::text::{Node, walk};

fn line(text: &str, recorder: &mut Recorder) -> Result<(), String> {
    coordinates(text)?
        .into_iter()
        .try_for_each(|Coord { x, y }| recorder.point(Some((y, x)), None))?;
    recorder.end_segment();
    Ok(())
}

pub fn read(text: &str, recorder: &mut Recorder) -> Result<(), String> {
    // A track's times stand before its places, after them, or between them.
    let mut times = Vec::<Option<Timestamp>>::new();
    let mut places = Vec::new();
    let end_segment = |times: &mut Vec<_>, places: &mut Vec<_>, recorder: &mut Recorder| {
        let times = times.drain(..).chain(std::iter::repeat(None));
        places
            .drain(..)
            .zip(times)
            .try_for_each(|(place, at)| recorder.point(place, at))?;
        recorder.end_segment();
        Ok::<_, String>(())
    };
    let outcome = walk(text, |node| {
        let Node::End { path, text } = node else {
            return Ok(());
        };
        match path {
            [.., "Placemark", "name"] => recorder.name(text),
            [.., "LineString", "coordinates"] => line(text, recorder)?,
            [.., "Track", "when"] => times.push(recorder.time(text)),
            [.., "Track", "coord"] => {
                let mut numbers = text
                    .split([' ', '\t', '\n', ','])
                    .filter(|part| !part.is_empty())
                    .map(|part| part.parse().ok());
                let lon = numbers.next().flatten();
                let lat = numbers.next().flatten();
                places.push(lat.zip(lon));
            }
            [.., "Track"] => end_segment(&mut times, &mut places, recorder)?,
            [.., "Placemark"] => recorder.end_track(),
            _ => {}
        }
        Ok(())
    });
    end_segment(&mut times, &mut places, recorder)?;
    // Of a line that is cut off, all but the last point is whole.
    let open = text
        .rsplit_once("<LineString")
        .and_then(|(_, rest)| rest.split_once("<coordinates>"))
        .filter(|(_, rest)| !rest.contains("</coordinates>"));
    if let Some((whole, _)) = open.and_then(|(_, rest)| rest.rsplit_once(char::is_whitespace)) {
        line(whole, recorder)?;
    }
    outcome
}
