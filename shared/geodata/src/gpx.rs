//! GPX: waypoints, routes and tracks in, sectors out as tracks.

use geo::{Geometry, LineString, Point, Simplify, coord};
use quick_xml::escape::escape;
use stopa_protocol::Sector;

use crate::drawing::Drawing;
use crate::text::{Node, number, walk};

/// What Garmin's handhelds hold, the older ones too.
pub const MOST_TRACKS: usize = 200;
const MOST_POINTS: usize = 500;

pub(crate) fn read(text: &str) -> Result<Vec<Drawing>, String> {
    let mut drawings = Vec::new();
    let mut name = String::new();
    let mut parts = Vec::new();
    let mut points = Vec::new();
    walk(text, |node| {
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
                drawings.push(Drawing::of(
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

/// One named track for each sector, with a segment for each part and each hole.
pub fn sectors(sectors: &[Sector]) -> String {
    let tracks = sectors.iter().map(|sector| {
        let segments = segments(sector).into_iter().map(|segment| {
            let points = segment
                .coords()
                .map(|point| format!("<trkpt lat=\"{:.7}\" lon=\"{:.7}\"/>", point.y, point.x));
            format!("<trkseg>{}</trkseg>", points.collect::<String>())
        });
        format!(
            "<trk><name>{}</name>{}</trk>\n",
            escape(&sector.name),
            segments.collect::<String>()
        )
    });
    document(tracks)
}

pub(crate) fn document(tracks: impl Iterator<Item = String>) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <gpx version=\"1.1\" creator=\"Stopa\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n{}</gpx>\n",
        tracks.collect::<String>()
    )
}

/// Simplified no further than a receiver needs, which would otherwise cut the track off.
fn segments(sector: &Sector) -> Vec<LineString> {
    let lines = sector
        .line_task
        .as_ref()
        .map_or_else(|| sector.shape.0.concat(), |task| task.route.0.clone());
    let exact: Vec<_> = lines.into_iter().map(LineString::from).collect();
    let mut fitted = exact.clone();
    let mut degrees = 2e-6;
    while fitted.iter().map(|line| line.0.len()).sum::<usize>() > MOST_POINTS && degrees < 1.0 {
        let simpler = |line: &LineString| match line.is_closed() {
            true => {
                geo::Polygon::new(line.clone(), Vec::new())
                    .simplify(degrees)
                    .into_inner()
                    .0
            }
            false => line.simplify(degrees),
        };
        fitted = exact.iter().map(simpler).collect();
        degrees *= 1.3;
    }
    fitted
}
