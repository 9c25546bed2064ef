//! The geometry cells of a GeoPackage: a short header, then well-known binary. The database around
//! them is read and written by the program.

use geo::{Coord, Geometry, GeometryCollection, LineString, MapCoords, Point, Polygon, coord};
use stopa_protocol::Shape;

use crate::projection::{Projection, ProjectionError, S_JTSK_EPSG, WGS_84};

/// Encodes a shape in WGS 84 as a geometry cell.
pub fn encode(shape: &Shape) -> Vec<u8> {
    const LITTLE_ENDIAN: u8 = 1;
    const POLYGON: u32 = 3;
    const MULTI_POLYGON: u32 = 6;
    let count = |items: usize| (items as u32).to_le_bytes();

    let mut bytes = b"GP\0".to_vec();
    bytes.push(LITTLE_ENDIAN);
    bytes.extend(u32::from(WGS_84).to_le_bytes());

    bytes.push(LITTLE_ENDIAN);
    bytes.extend(MULTI_POLYGON.to_le_bytes());
    bytes.extend(count(shape.0.len()));
    for rings in &shape.0 {
        bytes.push(LITTLE_ENDIAN);
        bytes.extend(POLYGON.to_le_bytes());
        bytes.extend(count(rings.len()));
        for ring in rings {
            bytes.extend(count(ring.len()));
            bytes.extend(ring.iter().flatten().flat_map(|value| value.to_le_bytes()));
        }
    }
    bytes
}

/// Reads the cells of one layer into degrees.
pub struct Decoder(Projection);

impl Decoder {
    /// Returns a decoder for a layer in the coordinate system with this code.
    pub fn from_epsg(code: i64) -> Result<Self, ProjectionError> {
        // 102067 is Esri's code for S-JTSK, which older Czech data carry.
        let code = if code == 102_067 {
            S_JTSK_EPSG.into()
        } else {
            code
        };
        let epsg = u16::try_from(code).map_err(|_| ProjectionError::CodeOutOfRange { code })?;
        Projection::from_epsg(epsg).map(Self)
    }

    #[doc(hidden)]
    pub fn new(epsg: i64) -> Result<Self, String> {
        Self::from_epsg(epsg).map_err(|error| error.to_string())
    }

    /// Decodes one cell into degrees. Returns `None` if it is damaged, or has curves.
    pub fn decode(&self, cell: &[u8]) -> Option<Geometry> {
        let flags = cell.strip_prefix(b"GP")?.get(1)?;
        let envelope_bytes = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?;
        let mut wkb = Wkb {
            rest: cell.get(8 + envelope_bytes..)?,
            is_big_endian: false,
            extra_axes: 0,
        };
        let geometry = wkb.geometry(0)?;
        Some(geometry.map_coords(|point| self.0.unproject(point)))
    }
}

/// A reader of well-known binary.
struct Wkb<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
    /// How many numbers follow x and y in each point: a height, a measure, or both.
    extra_axes: usize,
}

impl Wkb<'_> {
    /// Reads the next `N` bytes, and returns them in little-endian order.
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&(mut bytes), rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        if self.is_big_endian {
            bytes.reverse();
        }
        Some(bytes)
    }

    fn point(&mut self) -> Option<Coord> {
        let point =
            coord! { x: f64::from_le_bytes(self.take()?), y: f64::from_le_bytes(self.take()?) };
        self.rest = self.rest.get(8 * self.extra_axes..)?;
        Some(point)
    }

    /// Reads a count, and then that many items.
    fn list<T>(&mut self, mut read_item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..u32::from_le_bytes(self.take()?))
            .map(|_| read_item(self))
            .collect()
    }

    /// Reads a geometry that lies inside `depth` collections.
    fn geometry(&mut self, depth: u8) -> Option<Geometry> {
        self.is_big_endian = self.take()? == [0];
        let kind = u32::from_le_bytes(self.take()?);
        self.extra_axes = *[0, 1, 1, 2].get(kind as usize / 1000)?;
        Some(match kind % 1000 {
            1 => Point(self.point()?).into(),
            2 => LineString(self.list(Self::point)?).into(),
            3 => {
                let mut rings = self
                    .list(|wkb| wkb.list(Self::point))?
                    .into_iter()
                    .map(LineString);
                let exterior = rings.next().unwrap_or_else(LineString::empty);
                Polygon::new(exterior, rings.collect()).into()
            }
            4..=7 if depth < 4 => Geometry::GeometryCollection(GeometryCollection(
                self.list(|wkb| wkb.geometry(depth + 1))?,
            )),
            _ => return None,
        })
    }
}
