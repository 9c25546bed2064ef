//! The vector tiles: layers `cover`, `building`, `line`, `trail`, `label`, `symbol`, `house` and
//! `contour`.

use std::io::Write;
use std::path::Path;

use flate2::write::GzEncoder;
use geo::{Area, Coord, Geometry, LineString, MapCoords, Polygon, Rect, Simplify, Winding, coord};
use mvt::{GeomData, GeomEncoder, GeomType, Layer};
use rayon::prelude::*;
use stopa_planner::raster::grown;

use super::clip::{clip, clip_line};
use super::{BoxError, Heights, Tile, TileSet, contours, to_world, world_box, write_archive};
use crate::error::{FileError, InFile};
use crate::legend::{Feature, Form};

/// The side of a tile in its own whole coordinates.
const EXTENT: f64 = 4096.0;
/// How far geometry reaches beyond its tile, as a share of the side, so that wide lines meet.
const BUFFER: f64 = 1.0 / 64.0;
const LAYERS: [(Form, &str); 7] = [
    (Form::Cover, "cover"),
    (Form::Building, "building"),
    (Form::Line, "line"),
    (Form::Trail, "trail"),
    (Form::Label, "label"),
    (Form::Sign, "symbol"),
    (Form::HouseNumber, "house"),
];

/// A feature, and what one tile holds of it in world coordinates.
type Piece<'a> = (&'a Feature, Geometry);

/// Writes the archive of vector tiles. `features` and `area` are in degrees.
pub fn write(
    path: &Path,
    area: Rect,
    features: &[Feature],
    heights: &Heights,
) -> Result<(), FileError> {
    let pieces: Vec<_> = features
        .iter()
        .map(|feature| (feature, feature.geometry.map_coords(to_world)))
        .collect();
    let tiles = pyramid(Tile::WORLD, &pieces, world_box(area), heights);
    tiles
        .and_then(|tiles| write_archive(path, TileSet::Map, area, tiles))
        .in_file(path)
}

/// Encodes `tile` and all tiles below it. Each is cut from its parent, so no tile looks at the
/// whole region.
fn pyramid(
    tile: Tile,
    pieces: &[Piece],
    area: Rect,
    heights: &Heights,
) -> Result<Vec<(Tile, Vec<u8>)>, BoxError> {
    let zooms = TileSet::Map.zooms();
    let children = if tile.z < *zooms.end() {
        tile.children_in(area)
    } else {
        Vec::new()
    };
    let below = children.into_par_iter().map(|child| {
        let child_pieces = pieces
            .iter()
            .filter_map(|(feature, shape)| Some((*feature, clip(shape, buffered(child))?)));
        pyramid(child, &child_pieces.collect::<Vec<_>>(), area, heights)
    });
    let mut tiles: Vec<_> = below
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .flatten()
        .collect();
    if zooms.contains(&tile.z) {
        tiles.push((tile, encode(tile, pieces, heights)?));
    }
    Ok(tiles)
}

/// Returns a tile's box with its buffer, in world coordinates.
fn buffered(tile: Tile) -> Rect {
    grown(tile.bounds(), tile.side() * BUFFER)
}

/// Encodes one tile with all its layers, and gzips it.
fn encode(tile: Tile, pieces: &[Piece], heights: &Heights) -> Result<Vec<u8>, BoxError> {
    let mut encoded = mvt::Tile::new(EXTENT as u32);
    for (form, name) in LAYERS {
        let mut layer = encoded.create_layer(name);
        for (feature, shape) in pieces {
            if feature.symbol.form != form || feature.symbol.min_zoom > tile.z {
                continue;
            }
            layer = match form {
                Form::Trail => add_trail(layer, tile, feature, shape)?,
                _ => add_feature(layer, tile, feature, shape)?,
            };
        }
        encoded.add_layer(layer)?;
    }
    let mut layer = encoded.create_layer("contour");
    for contour in contours::trace(tile, heights)? {
        let lines = contour
            .lines
            .iter()
            .flat_map(|line| clip_line(line, buffered(tile)))
            .collect();
        for part in encode_parts(tile, &Geometry::MultiLineString(lines))? {
            let mut tagged = layer.into_feature(part);
            tagged.add_tag_sint("height", contour.height.into());
            tagged.add_tag_bool("index", contour.is_index);
            layer = tagged.into_layer();
        }
    }
    encoded.add_layer(layer)?;

    let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(&encoded.to_bytes()?)?;
    Ok(packed.finish()?)
}

/// Adds what a tile holds of a feature to its layer.
fn add_feature(
    mut layer: Layer,
    tile: Tile,
    feature: &Feature,
    shape: &Geometry,
) -> Result<Layer, mvt::Error> {
    let detail_key = match feature.symbol.form {
        Form::Sign => "code",
        Form::HouseNumber => "number",
        _ => "detail",
    };
    for part in encode_parts(tile, shape)? {
        let mut tagged = layer.into_feature(part);
        tagged.add_tag_string("class", feature.symbol.class);
        if let Some(name) = &feature.name {
            tagged.add_tag_string("name", name);
        }
        if let Some(detail) = &feature.detail {
            tagged.add_tag_string(detail_key, detail);
        }
        if feature.is_underground {
            tagged.add_tag_bool("underground", true);
        }
        layer = tagged.into_layer();
    }
    Ok(layer)
}

/// Adds a stretch of trail once for each of its colours, with that colour's place among them.
fn add_trail(
    mut layer: Layer,
    tile: Tile,
    trail: &Feature,
    shape: &Geometry,
) -> Result<Layer, mvt::Error> {
    let colours = trail.detail.as_deref().unwrap_or_default();
    let colours: Vec<_> = colours.split(' ').collect();
    // The first colour comes last, since an app that knows no slots draws each over the one before.
    for (slot, colour) in colours.iter().enumerate().rev() {
        for part in encode_parts(tile, shape)? {
            let mut tagged = layer.into_feature(part);
            tagged.add_tag_string("class", trail.symbol.class);
            tagged.add_tag_string("detail", colour);
            tagged.add_tag_sint("slot", slot as i64);
            tagged.add_tag_sint("slots", colours.len() as i64);
            layer = tagged.into_layer();
        }
    }
    Ok(layer)
}

/// Simplifies a shape and encodes each part on its own, since the encoder runs two together when
/// one starts where the last ended.
fn encode_parts(tile: Tile, shape: &Geometry) -> Result<Vec<GeomData>, mvt::Error> {
    let tolerance = if tile.z == *TileSet::Map.zooms().end() {
        0.7
    } else {
        2.5
    };
    let local = |point: Coord| {
        let scaled = (point - tile.bounds().min()) * (EXTENT / tile.side());
        coord! { x: scaled.x.round(), y: scaled.y.round() }
    };
    let simplified = |line: &LineString| {
        let mut line = line.map_coords(local).simplify(tolerance);
        line.0.dedup();
        line
    };
    let ring = |ring: &LineString, is_outer: bool| {
        let mut ring = simplified(ring);
        if is_outer {
            ring.make_ccw_winding()
        } else {
            ring.make_cw_winding()
        }
        let is_visible =
            Polygon::new(ring.clone(), Vec::new()).unsigned_area() > 4.0 * tolerance * tolerance;
        is_visible.then(|| ring.0[1..].to_vec())
    };
    match shape {
        Geometry::Point(point) => Ok(vec![encode_paths(GeomType::Point, [vec![local(point.0)]])?]),
        Geometry::MultiLineString(lines) => lines
            .iter()
            .map(simplified)
            .filter(|line| line.0.len() > 1)
            .map(|line| encode_paths(GeomType::Linestring, [line.0]))
            .collect(),
        Geometry::MultiPolygon(polygons) => polygons
            .iter()
            .filter_map(|polygon| {
                let holes = polygon
                    .interiors()
                    .iter()
                    .filter_map(|hole| ring(hole, false));
                let exterior = ring(polygon.exterior(), true)?;
                let rings = [exterior].into_iter().chain(holes);
                Some(encode_paths(GeomType::Polygon, rings))
            })
            .collect(),
        _ => Ok(Vec::new()),
    }
}

/// Encodes one point, one line, or the rings of one polygon.
fn encode_paths(
    kind: GeomType,
    paths: impl IntoIterator<Item = Vec<Coord>>,
) -> Result<GeomData, mvt::Error> {
    let mut encoder = GeomEncoder::new(kind);
    let mut last_point = None;
    for mut path in paths {
        if path.first() == last_point.as_ref() {
            path.rotate_left(1);
        }
        if last_point.is_some() {
            encoder.complete_geom()?;
        }
        for point in &path {
            encoder.add_point(point.x, point.y)?;
        }
        last_point = path.last().copied();
    }
    encoder.encode()
}
