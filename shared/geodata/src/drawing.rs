//! Points, lines and areas from a user's file, whichever of GeoJSON, GPX, KML and KMZ it is.

use std::io::Read;
use std::path::Path;

use geo::{BoundingRect, CoordsIter, Geometry, GeometryCollection, LineString, Polygon, Rect};
use stopa_domain::Position;

use crate::error::{FileError, InFile};
use crate::geojson::{self, GeoJsonError};
use crate::gpx;
use crate::kml::{self, KmlError};
use crate::text::{self, XmlError};
use crate::unpack::{self, UnpackError};

/// Why a file gives no drawings. Each message can follow the file's name.
#[derive(Debug, thiserror::Error)]
pub enum DrawingError {
    #[error(transparent)]
    Unpack(#[from] UnpackError),
    #[error("this zip holds no KML file")]
    NoKmlInZip,
    #[error("the file is empty")]
    Empty,
    #[error("this is not GeoJSON, GPX, KML or KMZ")]
    UnknownFormat,
    #[error("this GeoJSON file is damaged or cut short ({0})")]
    GeoJson(GeoJsonError),
    #[error("this GPX file is damaged or cut short ({0})")]
    Gpx(XmlError),
    #[error("this KML file is damaged or cut short ({0})")]
    Kml(KmlError),
    #[error("its coordinates are neither WGS 84 degrees nor S-JTSK, and it names no other system")]
    UnknownCoordinateSystem,
    #[error("it holds no points, lines or areas")]
    NoGeometry,
}

/// One named thing that a file draws: a feature, a placemark, a waypoint, a route or a track.
#[derive(Debug, Clone, PartialEq)]
pub struct Drawing {
    pub name: String,
    /// The keys and values of its attributes that are text or numbers.
    pub attributes: Vec<(String, String)>,
    /// The drawing's geometry, in degrees.
    pub geometry: Geometry,
}

impl Drawing {
    /// Returns those of its parts that are areas.
    pub fn polygons(&self) -> Vec<Polygon> {
        self.parts()
            .into_iter()
            .filter_map(|part| part.try_into().ok())
            .collect()
    }

    /// Returns those of its parts that are lines.
    pub fn lines(&self) -> Vec<LineString> {
        self.parts()
            .into_iter()
            .filter_map(|part| part.try_into().ok())
            .collect()
    }

    /// Splits its geometry into single points, lines and polygons.
    pub fn parts(&self) -> Vec<Geometry> {
        fn flatten(geometry: Geometry) -> Vec<Geometry> {
            match geometry {
                Geometry::MultiPoint(many) => many.into_iter().map(Geometry::from).collect(),
                Geometry::MultiLineString(many) => many.into_iter().map(Geometry::from).collect(),
                Geometry::MultiPolygon(many) => many.into_iter().map(Geometry::from).collect(),
                Geometry::GeometryCollection(many) => many.into_iter().flat_map(flatten).collect(),
                single => vec![single],
            }
        }
        flatten(self.geometry.clone())
    }

    /// Returns a drawing with no attributes.
    pub(crate) fn from_parts(name: String, parts: Vec<Geometry>) -> Self {
        Self {
            name: name.trim().into(),
            attributes: Vec::new(),
            geometry: Geometry::GeometryCollection(GeometryCollection(parts)),
        }
    }
}

/// Returns the box around all drawings, or `None` if they have no points.
pub fn bounds(drawings: &[Drawing]) -> Option<Rect> {
    drawings
        .iter()
        .flat_map(|drawing| drawing.geometry.coords_iter())
        .collect::<LineString>()
        .bounding_rect()
}

/// Reads the drawings in a file, which may be gzipped.
pub fn read_file(path: &Path) -> Result<Vec<Drawing>, FileError> {
    let mut bytes = Vec::new();
    text::unpacked(path)?
        .read_to_end(&mut bytes)
        .in_file(path)?;
    parse(&bytes).in_file(path)
}

/// Parses the drawings in a file's content, which also tells the format.
pub fn parse(bytes: &[u8]) -> Result<Vec<Drawing>, DrawingError> {
    let text = if bytes.starts_with(b"PK") {
        text::decode(&kml_in_zip(bytes)?)
    } else {
        text::decode(bytes)
    };

    let has_tag =
        |tag: &str| text.contains(&format!("<{tag}")) || text.contains(&format!(":{tag}"));
    let mut drawings = match text.trim_start().chars().next() {
        None => return Err(DrawingError::Empty),
        Some('{') => geojson::read(&text).map_err(DrawingError::GeoJson)?,
        Some('<') if text.contains("<gpx") => gpx::read(&text).map_err(DrawingError::Gpx)?,
        Some('<') if has_tag("kml") || has_tag("Placemark") => {
            kml::read(&text).map_err(DrawingError::Kml)?
        }
        _ => return Err(DrawingError::UnknownFormat),
    };
    drawings.retain(|drawing| drawing.geometry.coords_count() > 0);

    let is_in_degrees = drawings
        .iter()
        .flat_map(|drawing| drawing.geometry.coords_iter())
        .all(|point| Position::new(point.y, point.x).is_ok());
    if !is_in_degrees {
        return Err(DrawingError::UnknownCoordinateSystem);
    }
    if drawings.is_empty() {
        return Err(DrawingError::NoGeometry);
    }
    Ok(drawings)
}

#[doc(hidden)]
pub fn read(bytes: &[u8]) -> Result<Vec<Drawing>, String> {
    parse(bytes).map_err(|error| error.to_string())
}

/// Returns the content of the first KML file in a zip, which is what a KMZ file is.
fn kml_in_zip(bytes: &[u8]) -> Result<Vec<u8>, DrawingError> {
    let files = unpack::unzip(bytes, |name| name.ends_with(".kml"))?;
    let (_, content) = files.into_iter().next().ok_or(DrawingError::NoKmlInZip)?;
    Ok(content)
}

#[cfg(test)]
mod tests {
    use super::*;

    const GEOJSON: &str = r#"{"type":"Feature","properties":{"Název":"Žďár & okolí"},"geometry":{"type":"LineString","coordinates":[[14.4208,50.088,300],[14.43,50.09]]}}"#;
    const GPX: &str = r#"<gpx><metadata><name>no</name></metadata><trk><name>Žďár &amp; okol&#237;</name><trkseg><trkpt lat="50.088" lon="14.4208"><name>no</name></trkpt><trkpt lat="50.09" lon="14.43"/></trkseg></trk></gpx>"#;
    const KML: &str = "<kml><Document><name>no</name><Placemark><name><![CDATA[Žďár & okolí]]></name><LineString><coordinates>\n14.4208, 50.088,0\n14.43,50.09</coordinates></LineString></Placemark></Document></kml>";

    #[test]
    fn one_line_reads_the_same_from_each_format_and_encoding() {
        let in_s_jtsk = GEOJSON
            .replace("14.4208,50.088", "-742833.746,-1042949.514")
            .replace("14.43,50.09", "-742000,-1042000");
        for text in [GEOJSON, GPX, KML, &in_s_jtsk] {
            let utf_16: Vec<_> = format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect();
            for bytes in [
                text.as_bytes(),
                &encoding_rs::WINDOWS_1250.encode(text).0,
                &utf_16,
            ] {
                let [drawing] = &parse(bytes).unwrap()[..] else {
                    panic!("{text}")
                };
                let line = drawing.lines().remove(0);
                assert_eq!((drawing.name.as_str(), line.0.len()), ("Žďár & okolí", 2));
                assert!(
                    (line[0].x - 14.4208).abs() < 1e-6 && (line[0].y - 50.088).abs() < 1e-6,
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn an_error_carries_the_text_that_is_wrong() {
        let error = parse(GPX.replace("50.09", "north").as_bytes()).unwrap_err();
        assert!(
            matches!(&error, DrawingError::Gpx(XmlError::NotANumber { value, .. }) if value == "north")
        );
        assert_eq!(
            error.to_string(),
            "this GPX file is damaged or cut short (a <trkpt> has lat=\"north\", which is not a number)"
        );

        let error = parse(KML.replace("14.43,50.09", "east").as_bytes()).unwrap_err();
        assert!(
            matches!(&error, DrawingError::Kml(KmlError::BadCoordinates { tuple }) if tuple == "east")
        );
    }

    #[test]
    fn a_position_needs_two_numbers() {
        for short in [
            GEOJSON.replace("14.43,", ""),
            r#"{"type":"Point","coordinates":[]}"#.into(),
        ] {
            let error = parse(short.as_bytes()).unwrap_err();
            assert!(matches!(
                error,
                DrawingError::GeoJson(GeoJsonError::ShortPosition)
            ));
            assert!(error.to_string().contains("two numbers"));
        }
    }

    #[test]
    fn a_file_cut_off_anywhere_is_refused_and_no_change_to_a_byte_panics() {
        let mut random = fastrand::Rng::with_seed(1);
        for text in [GEOJSON, GPX, KML].map(str::as_bytes) {
            for at in 0..text.len() {
                assert!(parse(&text[..at]).is_err(), "{at}");
                let mut changed = text.to_vec();
                changed[at] = random.u8(32..);
                parse(&changed).ok();
            }
        }
    }
}
