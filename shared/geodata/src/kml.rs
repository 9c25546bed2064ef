//! KML files: reads placemarks as drawings, and writes sectors.

use geo::{Coord, Geometry, LineString, Point, Polygon, coord};
use quick_xml::escape::escape;
use stopa_protocol::{LonLat, Sector};

use crate::drawing::Drawing;
use crate::text::{Node, XmlError, walk};

/// Why a KML document cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum KmlError {
    #[error(transparent)]
    Xml(#[from] XmlError),
    #[error("\"{tuple}\" is not a longitude and a latitude")]
    BadCoordinates { tuple: String },
}

/// Parses each placemark as a drawing.
pub(crate) fn read(text: &str) -> Result<Vec<Drawing>, KmlError> {
    let mut drawings = Vec::new();
    let mut name = String::new();
    let mut parts = Vec::new();
    let mut rings = Vec::new();
    let mut track = Vec::new();
    walk::<KmlError>(text, |node| {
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
            [.., "Track", "coord"] => {
                let tuple = text.split_whitespace().collect::<Vec<_>>().join(",");
                track.extend(coordinates(&tuple)?);
            }
            [.., "Track"] => parts.push(LineString(std::mem::take(&mut track)).into()),
            [.., "Polygon"] if !rings.is_empty() => {
                parts.push(Polygon::new(rings.remove(0), std::mem::take(&mut rings)).into())
            }
            [.., "Placemark"] => drawings.push(Drawing::from_parts(
                std::mem::take(&mut name),
                std::mem::take(&mut parts),
            )),
            _ => {}
        }
        Ok(())
    })?;
    Ok(drawings)
}

/// Parses the `lon,lat[,height]` tuples of a `<coordinates>` element.
pub(crate) fn coordinates(text: &str) -> Result<Vec<Coord>, KmlError> {
    // Google Earth lets spaces stand around the commas.
    let compact = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let point = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse().ok());
        Some(coord! { x: numbers.next()??, y: numbers.next()?? })
    };
    compact
        .split_whitespace()
        .map(|tuple| {
            point(tuple).ok_or_else(|| KmlError::BadCoordinates {
                tuple: tuple.into(),
            })
        })
        .collect()
}

/// Writes a KML document with a named placemark for each sector.
pub fn sectors(sectors: &[Sector]) -> String {
    let placemarks: String = sectors.iter().map(placemark_xml).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document><name>sectors</name>\n\
         <Style id=\"sector\"><LineStyle><color>ffa8128a</color><width>3</width></LineStyle><PolyStyle><fill>0</fill></PolyStyle></Style>\n\
         {placemarks}</Document></kml>\n"
    )
}

fn placemark_xml(sector: &Sector) -> String {
    let geometry = match (&sector.line_task, &sector.shape.0[..]) {
        (None, [only]) => polygon_xml(only),
        (None, parts) => {
            let polygons: String = parts.iter().map(|rings| polygon_xml(rings)).collect();
            // GPSBabel sees only the lines of a MultiGeometry.
            let outer_rings = parts.iter().filter_map(|rings| rings.first());
            let lines: String = outer_rings.map(|ring| line_xml(ring)).collect();
            format!("<MultiGeometry>{polygons}{lines}</MultiGeometry>")
        }
        (Some(task), _) => {
            let lines: String = task.route.0.iter().map(|line| line_xml(line)).collect();
            format!("<MultiGeometry>{lines}</MultiGeometry>")
        }
    };
    let name = escape(&sector.name);
    format!("<Placemark><name>{name}</name><styleUrl>#sector</styleUrl>{geometry}</Placemark>\n")
}

/// Writes a polygon whose first ring is the outer one.
pub(crate) fn polygon_xml(rings: &[Vec<LonLat>]) -> String {
    let mut boundaries = String::new();
    for (index, ring) in rings.iter().enumerate() {
        let tag = if index == 0 {
            "outerBoundaryIs"
        } else {
            "innerBoundaryIs"
        };
        let coordinates = coordinates_xml(ring);
        boundaries += &format!("<{tag}><LinearRing>{coordinates}</LinearRing></{tag}>");
    }
    format!("<Polygon>{boundaries}</Polygon>")
}

fn line_xml(points: &[LonLat]) -> String {
    format!("<LineString>{}</LineString>", coordinates_xml(points))
}

fn coordinates_xml(points: &[LonLat]) -> String {
    let tuples: Vec<_> = points
        .iter()
        .map(|[lon, lat]| format!("{lon},{lat}"))
        .collect();
    format!("<coordinates>{}</coordinates>", tuples.join(" "))
}
