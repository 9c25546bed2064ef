//! Reading heights and slopes from a region's terrain tiles.
//!
//! The tiles are in Web Mercator and the Terrarium encoding: a pixel's red, green and blue hold
//! 256ths of a metre above -32,768 m, at the pixel's middle.

use std::f64::consts::PI;

use stopa_domain::{Metres, Position};

/// The width and the height of a terrain tile.
pub const TERRAIN_TILE_PIXELS: usize = 256;

const SIDE: usize = TERRAIN_TILE_PIXELS;
const EQUATOR_METRES: f64 = 40_075_016.7;
const LOWEST_METRES: f64 = -32_768.0;

/// The address of a terrain tile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TerrainTileId {
    pub zoom: u8,
    pub column: u32,
    pub row: u32,
}

impl TerrainTileId {
    /// Returns the tile of this zoom that `position` is in.
    pub fn containing(position: Position, zoom: u8) -> Self {
        let [x, y] = in_tiles(position, zoom);
        Self {
            zoom,
            column: x as u32,
            row: y as u32,
        }
    }

    /// Returns how many metres of ground a pixel spans in the row `y` of this tile.
    fn pixel_metres(self, y: usize) -> f64 {
        let tiles = f64::from(self.zoom).exp2();
        let from_top = (f64::from(self.row) + (y as f64 + 0.5) / SIDE as f64) / tiles;
        let cos_latitude = 1.0 / (PI * (1.0 - 2.0 * from_top)).cosh();
        EQUATOR_METRES * cos_latitude / (tiles * SIDE as f64)
    }
}

/// Returns how many tiles of this zoom `position` is from the world's left and top edges.
fn in_tiles(position: Position, zoom: u8) -> [f64; 2] {
    let tiles = f64::from(zoom).exp2();
    let from_left = position.lon() / 360.0 + 0.5;
    let from_top = (1.0 - position.lat().to_radians().tan().asinh() / PI) / 2.0;
    [from_left * tiles, from_top * tiles]
}

fn encode(value: f64) -> [u8; 4] {
    let [_, red, green, blue] = (((value - LOWEST_METRES) * 256.0).round() as u32).to_be_bytes();
    [red, green, blue, u8::MAX]
}

fn decode(pixel: &[u8]) -> f64 {
    f64::from(u32::from_be_bytes([0, pixel[0], pixel[1], pixel[2]])) / 256.0 + LOWEST_METRES
}

/// The heights of one terrain tile.
pub struct TerrainTile {
    id: TerrainTileId,
    heights: Vec<f64>,
}

impl TerrainTile {
    /// Reads a tile from its pixels, four bytes each. Returns `None` if they are not a whole tile.
    pub fn from_rgba(id: TerrainTileId, pixels: &[u8]) -> Option<Self> {
        (pixels.len() == SIDE * SIDE * 4).then(|| Self {
            id,
            heights: pixels.chunks(4).map(decode).collect(),
        })
    }

    fn height(&self, x: usize, y: usize) -> f64 {
        self.heights[y * SIDE + x]
    }

    /// Returns the height at `position`, between those of the four nearest pixels. Beyond the tile
    /// it is that of the nearest edge.
    pub fn height_at(&self, position: Position) -> Metres {
        let [x, y] = in_tiles(position, self.id.zoom);
        let pixel_and_share = |tiles: f64, first: u32| {
            let pixels = (tiles - f64::from(first)) * SIDE as f64 - 0.5;
            let pixel = (pixels as usize).min(SIDE - 2);
            (pixel, (pixels - pixel as f64).clamp(0.0, 1.0))
        };
        let (left, across) = pixel_and_share(x, self.id.column);
        let (top, down) = pixel_and_share(y, self.id.row);
        let in_row = |y| self.height(left, y) * (1.0 - across) + self.height(left + 1, y) * across;
        Metres(in_row(top) * (1.0 - down) + in_row(top + 1) * down)
    }

    /// Returns the pixels of a tile in the same encoding, which has the slope in degrees in place
    /// of each height.
    ///
    /// A slope is measured between a pixel's neighbours, so a step that is shorter than two pixels
    /// comes out gentler than it is.
    pub fn slopes_as_rgba(&self) -> Vec<u8> {
        let neighbours = |index: usize| (index.saturating_sub(1), (index + 1).min(SIDE - 1));
        let mut pixels = Vec::with_capacity(SIDE * SIDE * 4);
        for y in 0..SIDE {
            let pixel_metres = self.id.pixel_metres(y);
            let (up, down) = neighbours(y);
            for x in 0..SIDE {
                let (left, right) = neighbours(x);
                let east = (self.height(right, y) - self.height(left, y)) / (right - left) as f64;
                let south = (self.height(x, down) - self.height(x, up)) / (down - up) as f64;
                let gradient = east.hypot(south) / pixel_metres;
                pixels.extend(encode(gradient.atan().to_degrees()));
            }
        }
        pixels
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the middle of a pixel, by the inverse of the projection.
    fn middle(id: TerrainTileId, x: usize, y: usize) -> Position {
        let share = |tile: u32, pixel: usize| {
            (f64::from(tile) + (pixel as f64 + 0.5) / 256.0) / f64::from(1 << id.zoom)
        };
        let lat = (PI * (1.0 - 2.0 * share(id.row, y))).sinh().atan();
        Position::new(lat.to_degrees(), share(id.column, x) * 360.0 - 180.0).unwrap()
    }

    /// Returns the tile around `origin` of a plane that is 1,000 m high there, and rises by
    /// `degrees` towards `bearing`.
    fn plane(origin: Position, degrees: f64, bearing: f64) -> TerrainTile {
        let id = TerrainTileId::containing(origin, 12);
        let pixel = |index: usize| {
            let place = middle(id, index % SIDE, index / SIDE);
            let turn = (origin.bearing_to(place) - bearing).to_radians();
            let uphill = origin.distance_to(place).0 * turn.cos();
            encode(1000.0 + uphill * degrees.to_radians().tan())
        };
        let pixels: Vec<_> = (0..SIDE * SIDE).flat_map(pixel).collect();
        TerrainTile::from_rgba(id, &pixels).unwrap()
    }

    #[test]
    fn a_plane_has_its_slope_up_to_the_edges_in_any_direction_and_latitude() {
        for (lat, degrees, bearing) in [(47.1, 30.0, 0.0), (50.7, 35.0, 90.0), (-20.0, 40.0, 225.0)]
        {
            let tile = plane(Position::new(lat, 9.5).unwrap(), degrees, bearing);
            for slope in tile.slopes_as_rgba().chunks(4).map(decode) {
                assert!((slope - degrees).abs() < 0.2, "{slope} for {degrees}");
            }
        }
    }

    #[test]
    fn a_height_lies_between_the_pixels() {
        let origin = Position::new(47.1, 9.55).unwrap();
        let tile = plane(origin, 45.0, 90.0);
        for east in [0.0, 7.0, 100.0] {
            let height = tile.height_at(origin.moved(Metres(east), Metres(30.0)));
            assert!((height.0 - 1000.0 - east).abs() < 0.5, "{height:?}");
        }
    }

    #[test]
    fn the_encoding_and_the_addresses_are_the_usual_ones() {
        assert_eq!(decode(&[137, 219, 68, 255]), 2523.265625);
        let id = TerrainTileId::containing(Position::new(50.0875, 14.4213).unwrap(), 12);
        assert_eq!([id.column, id.row], [2212, 1387]);
        assert!(TerrainTile::from_rgba(id, &[0; 400]).is_none());
    }
}
