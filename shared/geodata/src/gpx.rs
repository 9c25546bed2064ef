//! GPX: sectors out as tracks, and a recorded track in.

use std::io;
use std::path::Path;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use stopa_domain::Position;
use stopa_protocol::{LonLat, Sector};

use crate::error::{FileError, InFile};
use crate::text::{self, number};

/// One named track for each sector, with a segment for each part and each hole.
pub fn sectors(sectors: &[Sector]) -> io::Result<Vec<u8>> {
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 1);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let root = [("version", "1.1"), ("creator", "Stopa"), ("xmlns", "http://www.topografix.com/GPX/1/1")];
    writer.create_element("gpx").with_attributes(root).write_inner_content(|writer| {
        sectors.iter().try_for_each(|sector| {
            let track = writer.create_element("trk").write_inner_content(|writer| {
                writer.create_element("name").write_text_content(BytesText::new(&sector.name))?;
                sector.shape.0.iter().flatten().try_for_each(|ring| segment(writer, ring))
            });
            track.map(drop)
        })
    })?;
    Ok(writer.into_inner())
}

fn segment(writer: &mut Writer<Vec<u8>>, points: &[LonLat]) -> io::Result<()> {
    let written = writer.create_element("trkseg").write_inner_content(|writer| {
        points.iter().try_for_each(|[lon, lat]| {
            let place = [("lat", &*format!("{lat:.7}")), ("lon", &*format!("{lon:.7}"))];
            writer.create_element("trkpt").with_attributes(place).write_empty().map(drop)
        })
    });
    written.map(drop)
}

/// The points of all tracks and routes, in the order of the file.
pub fn read_points(path: &Path) -> Result<Vec<Position>, FileError> {
    let mut reader = quick_xml::Reader::from_reader(text::reader(path)?);
    let (mut buffer, mut points) = (Vec::new(), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).read_as("a GPX file", path)? {
            Event::Start(tag) | Event::Empty(tag) if matches!(tag.local_name().as_ref(), "trkpt" | "rtept") => {
                let (lat, lon) = (number(&tag, "lat").in_file(path)?, number(&tag, "lon").in_file(path)?);
                points.push(Position::new(lat, lon).in_file(path)?);
            }
            Event::Eof if points.is_empty() => return Err(FileError::new(path, "it holds no GPX track or route")),
            Event::Eof => return Ok(points),
            _ => {}
        }
    }
}
