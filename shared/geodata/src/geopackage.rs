//! The geometry cells of a GeoPackage: a short header, then well-known binary. The database around them is read
//! and written by the program.

use geo::{Coord, Geometry, GeometryCollection, LineString, MapCoords, Point, Polygon, coord};
use stopa_protocol::Shape;

use crate::projection::{Projection, WGS_84};

pub fn encode(shape: &Shape) -> Vec<u8> {
    let little_endian = 1;
    let count = |items: usize| (items as u32).to_le_bytes();
    let mut bytes = [
        &b"GP\0"[..],
        &[little_endian],
        &u32::from(WGS_84).to_le_bytes(),
        &[little_endian],
        &count(6),
        &count(shape.0.len()),
    ]
    .concat();
    for rings in &shape.0 {
        bytes.extend([&[little_endian][..], &count(3), &count(rings.len())].concat());
        for ring in rings {
            bytes.extend(
                count(ring.len())
                    .into_iter()
                    .chain(ring.iter().flatten().flat_map(|value| value.to_le_bytes())),
            );
        }
    }
    bytes
}

/// Reads the cells of one layer into degrees.
pub struct Decoder(Projection);

impl Decoder {
    pub fn new(epsg: i64) -> Result<Self, String> {
        // 102067 is Esri's code for S-JTSK, which older Czech data carry.
        let code = u16::try_from(if epsg == 102_067 { 5514 } else { epsg })
            .map_err(|_| format!("the coordinate system {epsg} is not supported"))?;
        Projection::new(code).map(Self)
    }

    /// None if it is damaged, or has curves.
    pub fn decode(&self, cell: &[u8]) -> Option<Geometry> {
        let flags = cell.strip_prefix(b"GP")?.get(1)?;
        let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?;
        let geometry = Wkb {
            rest: cell.get(8 + envelope..)?,
            is_big_endian: false,
            extra_axes: 0,
        }
        .geometry(0)?;
        Some(geometry.map_coords(|point| self.0.unproject(point)))
    }
}

struct Wkb<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
    extra_axes: usize,
}

impl Wkb<'_> {
    /// In little-endian order.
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

    fn many<T>(&mut self, mut one: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..u32::from_le_bytes(self.take()?))
            .map(|_| one(self))
            .collect()
    }

    fn geometry(&mut self, depth: u8) -> Option<Geometry> {
        self.is_big_endian = self.take()? == [0];
        let kind = u32::from_le_bytes(self.take()?);
        self.extra_axes = *[0, 1, 1, 2].get(kind as usize / 1000)?;
        Some(match kind % 1000 {
            1 => Point(self.point()?).into(),
            2 => LineString(self.many(Self::point)?).into(),
            3 => {
                let mut rings = self
                    .many(|wkb| wkb.many(Self::point))?
                    .into_iter()
                    .map(LineString);
                Polygon::new(
                    rings.next().unwrap_or_else(LineString::empty),
                    rings.collect(),
                )
                .into()
            }
            4..=7 if depth < 4 => Geometry::GeometryCollection(GeometryCollection(
                self.many(|wkb| wkb.geometry(depth + 1))?,
            )),
            _ => return None,
        })
    }
}
