//! The vector tiles: layers `cover`, `building`, `line`, `trail`, `label` and `contour`.

use std::io::Write;
use std::path::Path;

use flate2::write::GzEncoder;
use geo::{Area, Coord, Geometry, LineString, MapCoords, Polygon, Rect, Simplify, Winding, coord};
use mvt::{GeomData, GeomEncoder, GeomType};
use rayon::prelude::*;
use stopa_planner::raster::grown;

use super::clip::{clip, clip_line};
use super::{Failure, Heights, Tile, TileSet, archive, contours, to_world, world_box};
use crate::error::{FileError, InFile};
use crate::legend::{Feature, Form};

const EXTENT: f64 = 4096.0;
/// How far geometry reaches beyond its tile, as a share of the side, so that wide lines meet.
const BUFFER: f64 = 1.0 / 64.0;
const LAYERS: [(Form, &str); 5] = [
    (Form::Cover, "cover"),
    (Form::Building, "building"),
    (Form::Line, "line"),
    (Form::Trail, "trail"),
    (Form::Label, "label"),
];

/// A feature, and what one tile holds of it in world coordinates.
type Piece<'a> = (&'a Feature, Geometry);

/// `features` and `area` are in degrees.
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
        .and_then(|tiles| archive(path, TileSet::Map, area, tiles))
        .in_file(path)
}

/// `tile` and all tiles below it. Each is cut from its parent, so no tile looks at the whole region.
fn pyramid(
    tile: Tile,
    pieces: &[Piece],
    area: Rect,
    heights: &Heights,
) -> Result<Vec<(Tile, Vec<u8>)>, Failure> {
    let zooms = TileSet::Map.zooms();
    let children = if tile.z < *zooms.end() {
        tile.children_in(area)
    } else {
        Vec::new()
    };
    let below = children.into_par_iter().map(|child| {
        let own = pieces
            .iter()
            .filter_map(|(feature, shape)| Some((*feature, clip(shape, buffered(child))?)));
        pyramid(child, &own.collect::<Vec<_>>(), area, heights)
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

fn buffered(tile: Tile) -> Rect {
    grown(tile.bounds(), tile.side() * BUFFER)
}

fn encode(tile: Tile, pieces: &[Piece], heights: &Heights) -> Result<Vec<u8>, Failure> {
    let mut encoded = mvt::Tile::new(EXTENT as u32);
    for (form, name) in LAYERS {
        let mut layer = encoded.create_layer(name);
        for (feature, shape) in pieces
            .iter()
            .filter(|(f, _)| f.symbol.form == form && f.symbol.min_zoom <= tile.z)
        {
            for part in parts(tile, shape)? {
                let mut out = layer.into_feature(part);
                out.add_tag_string("class", feature.symbol.class);
                feature
                    .name
                    .iter()
                    .for_each(|name| out.add_tag_string("name", name));
                feature
                    .detail
                    .iter()
                    .for_each(|detail| out.add_tag_string("detail", detail));
                if feature.is_underground {
                    out.add_tag_bool("underground", true);
                }
                layer = out.into_layer();
            }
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
        for part in parts(tile, &Geometry::MultiLineString(lines))? {
            let mut out = layer.into_feature(part);
            out.add_tag_sint("height", contour.height.into());
            out.add_tag_bool("index", contour.is_index);
            layer = out.into_layer();
        }
    }
    encoded.add_layer(layer)?;

    let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(&encoded.to_bytes()?)?;
    Ok(packed.finish()?)
}

/// Each part on its own: the encoder runs two together when one starts where the last ended.
fn parts(tile: Tile, shape: &Geometry) -> Result<Vec<GeomData>, mvt::Error> {
    let tolerance = if tile.z == *TileSet::Map.zooms().end() {
        0.7
    } else {
        2.5
    };
    let local = |point: Coord| {
        let scaled = (point - tile.bounds().min()) * (EXTENT / tile.side());
        coord! { x: scaled.x.round(), y: scaled.y.round() }
    };
    let thinned = |line: &LineString| {
        let mut line = line.map_coords(local).simplify(tolerance);
        line.0.dedup();
        line
    };
    let ring = |ring: &LineString, is_outer: bool| {
        let mut ring = thinned(ring);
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
        Geometry::Point(point) => Ok(vec![geometry(GeomType::Point, [vec![local(point.0)]])?]),
        Geometry::MultiLineString(lines) => lines
            .iter()
            .map(thinned)
            .filter(|line| line.0.len() > 1)
            .map(|l| geometry(GeomType::Linestring, [l.0]))
            .collect(),
        Geometry::MultiPolygon(polygons) => (polygons.iter())
            .filter_map(|polygon| {
                let holes = polygon
                    .interiors()
                    .iter()
                    .filter_map(|hole| ring(hole, false));
                Some(geometry(
                    GeomType::Polygon,
                    [ring(polygon.exterior(), true)?].into_iter().chain(holes),
                ))
            })
            .collect(),
        _ => Ok(Vec::new()),
    }
}

fn geometry(
    kind: GeomType,
    paths: impl IntoIterator<Item = Vec<Coord>>,
) -> Result<GeomData, mvt::Error> {
    let mut encoder = GeomEncoder::new(kind);
    let mut pen = None;
    for mut path in paths {
        if path.first() == pen.as_ref() {
            path.rotate_left(1);
        }
        if pen.is_some() {
            encoder.complete_geom()?;
        }
        path.iter()
            .try_for_each(|point| encoder.add_point(point.x, point.y))?;
        pen = path.last().copied();
    }
    encoder.encode()
}
