//! KML: placemarks in, sectors out.

use geo::{Coord, Geometry, LineString, Point, Polygon, coord};
use quick_xml::escape::escape;
use stopa_protocol::{LonLat, Sector};

use crate::drawing::Drawing;
use crate::text::{Node, walk};

pub(crate) fn read(text: &str) -> Result<Vec<Drawing>, String> {
    let mut drawings = Vec::new();
    let mut name = String::new();
    let mut parts = Vec::new();
    let mut rings = Vec::new();
    let mut track = Vec::new();
    walk(text, |node| {
        let Node::End { path, text } = node else {
            return Ok(());
        };
        match path {
            [.., "Placemark", "name"] => name = text.into(),
            [.., "Point", "coordinates"] => parts.extend(
                coordinates(text)?
                    .into_iter()
                    .map(|point| Geometry::from(Point(point))),
            ),
            [.., "outerBoundaryIs", _, "coordinates"] => {
                rings.insert(0, LineString(coordinates(text)?))
            }
            [.., "innerBoundaryIs", _, "coordinates"] => rings.push(LineString(coordinates(text)?)),
            [.., "LineString" | "LinearRing", "coordinates"] => {
                parts.push(LineString(coordinates(text)?).into())
            }
            [.., "Track", "coord"] => track.extend(coordinates(
                &text.split_whitespace().collect::<Vec<_>>().join(","),
            )?),
            [.., "Track"] => parts.push(LineString(std::mem::take(&mut track)).into()),
            [.., "Polygon"] if !rings.is_empty() => {
                parts.push(Polygon::new(rings.remove(0), std::mem::take(&mut rings)).into())
            }
            [.., "Placemark"] => drawings.push(Drawing::of(
                std::mem::take(&mut name),
                std::mem::take(&mut parts),
            )),
            _ => {}
        }
        Ok(())
    })?;
    Ok(drawings)
}

pub(crate) fn coordinates(text: &str) -> Result<Vec<Coord>, String> {
    // Google Earth lets spaces stand around the commas.
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let point = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse().ok());
        Some(coord! { x: numbers.next()??, y: numbers.next()?? })
    };
    tight
        .split_whitespace()
        .map(|tuple| {
            point(tuple).ok_or_else(|| format!("\"{tuple}\" is not a longitude and a latitude"))
        })
        .collect()
}

pub fn sectors(sectors: &[Sector]) -> String {
    let coordinates = |points: &Vec<LonLat>| {
        let tuples: Vec<_> = points
            .iter()
            .map(|[lon, lat]| format!("{lon},{lat}"))
            .collect();
        format!("<coordinates>{}</coordinates>", tuples.join(" "))
    };
    let polygon = |rings: &Vec<Vec<LonLat>>| {
        let sides = ["outerBoundaryIs"]
            .into_iter()
            .chain(std::iter::repeat("innerBoundaryIs"));
        let rings = sides.zip(rings).map(|(side, ring)| {
            format!(
                "<{side}><LinearRing>{}</LinearRing></{side}>",
                coordinates(ring)
            )
        });
        format!("<Polygon>{}</Polygon>", rings.collect::<String>())
    };
    let placemarks = sectors.iter().map(|sector| {
        let line = |points| format!("<LineString>{}</LineString>", coordinates(points));
        let geometry = match (&sector.line_task, &sector.shape.0[..]) {
            (None, [only]) => polygon(only),
            // GPSBabel sees only the lines of a MultiGeometry.
            (None, parts) => format!(
                "<MultiGeometry>{}</MultiGeometry>",
                parts
                    .iter()
                    .map(polygon)
                    .chain(parts.iter().filter_map(|rings| rings.first()).map(line))
                    .collect::<String>()
            ),
            (Some(task), _) => {
                format!(
                    "<MultiGeometry>{}</MultiGeometry>",
                    task.route.0.iter().map(line).collect::<String>()
                )
            }
        };
        format!(
            "<Placemark><name>{}</name><styleUrl>#sector</styleUrl>{geometry}</Placemark>\n",
            escape(&sector.name)
        )
    });
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document><name>sectors</name>\n\
         <Style id=\"sector\"><LineStyle><color>ffa8128a</color><width>3</width></LineStyle><PolyStyle><fill>0</fill></PolyStyle></Style>\n\
         {}</Document></kml>\n",
        placemarks.collect::<String>()
    )
}
