//! Points, lines and areas from a user's file, whichever of GeoJSON, GPX, KML and KMZ it is.

use std::io::Read;
use std::path::Path;

use geo::{BoundingRect, CoordsIter, Geometry, GeometryCollection, LineString, Polygon, Rect};
use stopa_domain::Position;

use crate::error::{FileError, InFile};
use crate::{geojson, gpx, kml, text};

#[derive(Debug, Clone, PartialEq)]
pub struct Drawing {
    pub name: String,
    /// Its other attributes that are text.
    pub attributes: Vec<(String, String)>,
    /// In degrees.
    pub geometry: Geometry,
}

impl Drawing {
    pub fn polygons(&self) -> Vec<Polygon> {
        self.parts()
            .into_iter()
            .filter_map(|part| part.try_into().ok())
            .collect()
    }

    pub fn lines(&self) -> Vec<LineString> {
        self.parts()
            .into_iter()
            .filter_map(|part| part.try_into().ok())
            .collect()
    }

    /// Single points, lines and polygons.
    pub fn parts(&self) -> Vec<Geometry> {
        fn parts(geometry: Geometry) -> Vec<Geometry> {
            match geometry {
                Geometry::MultiPoint(many) => many.into_iter().map(Geometry::from).collect(),
                Geometry::MultiLineString(many) => many.into_iter().map(Geometry::from).collect(),
                Geometry::MultiPolygon(many) => many.into_iter().map(Geometry::from).collect(),
                Geometry::GeometryCollection(many) => many.into_iter().flat_map(parts).collect(),
                single => vec![single],
            }
        }
        parts(self.geometry.clone())
    }

    pub(crate) fn of(name: String, parts: Vec<Geometry>) -> Self {
        Self {
            name: name.trim().into(),
            attributes: Vec::new(),
            geometry: Geometry::GeometryCollection(GeometryCollection(parts)),
        }
    }
}

pub fn bounds(drawings: &[Drawing]) -> Option<Rect> {
    drawings
        .iter()
        .flat_map(|drawing| drawing.geometry.coords_iter())
        .collect::<LineString>()
        .bounding_rect()
}

pub fn read_file(path: &Path) -> Result<Vec<Drawing>, FileError> {
    let mut bytes = Vec::new();
    text::unpacked(path)?
        .read_to_end(&mut bytes)
        .in_file(path)?;
    read(&bytes).in_file(path)
}

/// The error is the cause, in words that can follow the file's name.
pub fn read(bytes: &[u8]) -> Result<Vec<Drawing>, String> {
    let text = if bytes.starts_with(b"PK") {
        text::decode(&kml_in_zip(bytes)?)
    } else {
        text::decode(bytes)
    };
    let has = |root: &str| text.contains(&format!("<{root}")) || text.contains(&format!(":{root}"));
    let (format, drawings) = match text.trim_start().chars().next() {
        None => return Err("the file is empty".into()),
        Some('{') => ("GeoJSON", geojson::read(&text)),
        Some('<') if text.contains("<gpx") => ("GPX", gpx::read(&text)),
        Some('<') if has("kml") || has("Placemark") => ("KML", kml::read(&text)),
        _ => return Err("this is not GeoJSON, GPX, KML or KMZ".into()),
    };
    let mut drawings = drawings
        .map_err(|cause| format!("this {format} file is damaged or cut short ({cause})"))?;
    drawings.retain(|drawing| drawing.geometry.coords_count() > 0);
    if drawings
        .iter()
        .flat_map(|drawing| drawing.geometry.coords_iter())
        .any(|point| Position::new(point.y, point.x).is_err())
    {
        return Err(
            "its coordinates are neither WGS 84 degrees nor S-JTSK, and it names no other system"
                .into(),
        );
    }
    if drawings.is_empty() {
        Err("it holds no points, lines or areas".into())
    } else {
        Ok(drawings)
    }
}

fn kml_in_zip(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let first = crate::unpack::from_zip(bytes, |name| name.ends_with(".kml"))?
        .into_iter()
        .next();
    first
        .map(|(_, kml)| kml)
        .ok_or_else(|| "this zip holds no KML file".into())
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
                let [drawing] = &read(bytes).unwrap()[..] else {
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
    fn a_position_needs_two_numbers() {
        for short in [
            GEOJSON.replace("14.43,", ""),
            r#"{"type":"Point","coordinates":[]}"#.into(),
        ] {
            assert!(read(short.as_bytes()).unwrap_err().contains("two numbers"));
        }
    }

    #[test]
    fn a_file_cut_off_anywhere_is_refused_and_no_change_to_a_byte_panics() {
        let mut random = fastrand::Rng::with_seed(1);
        for text in [GEOJSON, GPX, KML].map(str::as_bytes) {
            for at in 0..text.len() {
                assert!(read(&text[..at]).is_err(), "{at}");
                let mut changed = text.to_vec();
                changed[at] = random.u8(32..);
                read(&changed).ok();
            }
        }
    }
}
