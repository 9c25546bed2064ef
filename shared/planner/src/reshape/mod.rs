//! Changing sectors by hand. Area is conserved, every result is valid, and none is a sliver.

pub mod names;
#[cfg(test)]
mod tests;
mod weld;

use geo::{
    Area, BoundingRect, Contains, Coord, Euclidean, Intersects, Length, Line, LineString, LinesIter,
};
use geo::{MultiPolygon, Polygon, Vector2DOps, coord};

use self::weld::{TOLERANCE_M, welded};
use crate::lattice::{Lattice, rings};
use crate::segments::{Segments, length};

const LATTICE: Lattice = Lattice::DECIMETRES;
/// A polygon with less area than this is a sliver.
const MIN_AREA_M2: f64 = 100.0;
/// A polygon that is on average narrower than this is a sliver.
const MIN_WIDTH_M: f64 = 2.0;
/// How far back from a cutting line's end its direction is measured. It spans several steps, since
/// the last step of a recorded track points anywhere.
const DIRECTION_SPAN_M: f64 = 15.0;
/// The most sectors that one cut may make.
pub const MAX_PARTS: usize = 1000;

#[doc(hidden)]
pub use self::MAX_PARTS as MOST_PARTS;

/// Why a change to the sectors cannot be made.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("the line does not divide the sector")]
    NotDivided,
    #[error("only sectors that share a border can be merged")]
    NotNeighbours,
    #[error("the shape encloses no ground")]
    NoGround,
    #[error("that would make more than {MAX_PARTS} sectors")]
    TooMany,
}

/// Returns whether a polygon is too small or too thin to be a sector: under 100 m², or on average
/// under 2 m wide.
pub fn is_sliver(polygon: &Polygon) -> bool {
    let area = polygon.unsigned_area();
    let border = rings(polygon)
        .map(|ring| Euclidean.length(ring))
        .sum::<f64>();
    area < MIN_AREA_M2 || 2.0 * area < MIN_WIDTH_M * border
}

/// Returns the ground inside a drawn outline, without repeated points, spikes and slivers. A
/// bow-tie becomes its two halves.
///
/// ```
/// use geo::line_string;
/// use stopa_planner::reshape::{Refusal, repaired};
///
/// let bow_tie =
///     line_string![(x: 0.0, y: 0.0), (x: 90.0, y: 90.0), (x: 90.0, y: 0.0), (x: 0.0, y: 90.0)];
/// assert_eq!(repaired([&bow_tie]).unwrap().0.len(), 2);
///
/// let straight = line_string![(x: 0.0, y: 0.0), (x: 50.0, y: 50.0), (x: 99.0, y: 99.0)];
/// assert_eq!(repaired([&straight]), Err(Refusal::NoGround));
/// ```
pub fn repaired<'a>(
    outline: impl IntoIterator<Item = &'a LineString>,
) -> Result<MultiPolygon, Refusal> {
    let shape = without_slivers(LATTICE.enclosed_by(outline));
    if shape.0.is_empty() {
        Err(Refusal::NoGround)
    } else {
        Ok(shape)
    }
}

/// Fills the holes that are slivers, and then drops the parts that are.
fn without_slivers(shape: MultiPolygon) -> MultiPolygon {
    let is_real = |hole: &&LineString| !is_sliver(&Polygon::new((*hole).clone(), Vec::new()));
    let filled = shape.iter().map(|part| {
        Polygon::new(
            part.exterior().clone(),
            part.interiors().iter().filter(is_real).cloned().collect(),
        )
    });
    filled.filter(|part| !is_sliver(part)).collect()
}

/// Returns the parts that `line` cuts `shape` into, from the south-west. An end of the line that
/// stops inside goes straight on to the border.
///
/// ```
/// use geo::{MultiPolygon, Rect, line_string};
/// use stopa_planner::{hectares, reshape};
///
/// // A stroke of 10 m, drawn inside a square of 400 m.
/// let sector = MultiPolygon::from(Rect::new((0.0, 0.0), (400.0, 400.0)));
/// let stroke = line_string![(x: 100.0, y: 190.0), (x: 100.0, y: 200.0)];
/// let parts = reshape::split(&sector, &stroke).unwrap();
/// assert_eq!([hectares(&parts[0]), hectares(&parts[1])], [4.0, 12.0]);
/// ```
pub fn split(shape: &MultiPolygon, line: &LineString) -> Result<Vec<Polygon>, Refusal> {
    let border = Segments::new(shape.lines_iter().map(|edge| (edge, ())));
    let extensions = [
        extension(shape, &border, line.coords().copied()),
        extension(shape, &border, line.coords().rev().copied()),
    ];
    cut_into_parts(shape, line.lines().chain(extensions.into_iter().flatten()))
}

/// Returns the segment that carries one end of a line on to just past the border, or `None` if that
/// end lies outside `shape`. `points` are the line's, starting from that end.
fn extension(
    shape: &MultiPolygon,
    border: &Segments<()>,
    mut points: impl Iterator<Item = Coord>,
) -> Option<Line> {
    let tip = points.next()?;
    let touches_shape = shape.intersects(&tip) || border.within(tip, TOLERANCE_M).next().is_some();
    if !touches_shape {
        return None;
    }

    let mut behind = tip;
    for point in points {
        if (behind - tip).magnitude() < DIRECTION_SPAN_M {
            behind = point;
        }
    }
    let direction = (tip - behind).try_normalize()?;

    let ray_length = shape
        .bounding_rect()
        .map_or(0.0, |bounds| bounds.width() + bounds.height());
    let ray = Line::new(tip, tip + direction * ray_length);
    let hit = border.first_hit(ray).filter(|_| shape.contains(&tip));
    Some(Line::new(tip, hit.unwrap_or(tip) + direction))
}

/// Cuts `shape` along the UTM grid, into squares of `cell_m` metres. Each part comes with the
/// south-west corner of its square.
///
/// ```
/// use geo::{MultiPolygon, Rect, coord};
/// use stopa_planner::{hectares, reshape};
///
/// // One hectare, centred on a crossing of the 100 m grid.
/// let sector = MultiPolygon::from(Rect::new((50.0, 50.0), (150.0, 150.0)));
/// let cells = reshape::grid(&sector, 100.0).unwrap();
/// assert_eq!(cells.len(), 4);
/// let (corner, part) = &cells[0];
/// assert_eq!((*corner, hectares(part)), (coord! { x: 0.0, y: 0.0 }, 0.25));
/// ```
pub fn grid(shape: &MultiPolygon, cell_m: f64) -> Result<Vec<(Coord, Polygon)>, Refusal> {
    let bounds = shape.bounding_rect().ok_or(Refusal::NoGround)?;
    if shape.unsigned_area() > MAX_PARTS as f64 * cell_m * cell_m {
        return Err(Refusal::TooMany);
    }

    let min = bounds.min() - coord! { x: 1.0, y: 1.0 };
    let max = bounds.max() + coord! { x: 1.0, y: 1.0 };
    let multiples = |from: f64, to: f64| {
        ((from / cell_m).ceil() as i64..=(to / cell_m) as i64).map(|step| step as f64 * cell_m)
    };
    let verticals = multiples(min.x, max.x).map(|x| Line::new((x, min.y), (x, max.y)));
    let horizontals = multiples(min.y, max.y).map(|y| Line::new((min.x, y), (max.x, y)));
    let parts = cut_into_parts(shape, verticals.chain(horizontals))?;

    let with_corner = |part: Polygon| {
        let middle = geo::Centroid::centroid(&part)
            .map(|point| point.0)
            .unwrap_or_default();
        let square = coord! { x: (middle.x / cell_m).floor(), y: (middle.y / cell_m).floor() };
        (square * cell_m, part)
    };
    Ok(parts.into_iter().map(with_corner).collect())
}

/// Returns the parts that `lines` cut `shape` into, with no slivers, ordered from the south-west.
fn cut_into_parts(
    shape: &MultiPolygon,
    lines: impl Iterator<Item = Line>,
) -> Result<Vec<Polygon>, Refusal> {
    let mut faces = LATTICE.slice(&shape.0, lines);
    if faces.len() > 3 * MAX_PARTS {
        return Err(Refusal::TooMany);
    }
    absorb_slivers(&mut faces);

    let mut parts: Vec<_> = faces
        .iter()
        .flat_map(|face| LATTICE.union([face]))
        .filter(|part| !is_sliver(part))
        .collect();
    let from_south_west = |part: &Polygon| {
        part.bounding_rect()
            .map_or(0.0, |bounds| bounds.center().x + bounds.center().y)
    };
    parts.sort_by(|a, b| from_south_west(a).total_cmp(&from_south_west(b)));
    match parts.len() {
        count if count <= shape.0.len() => Err(Refusal::NotDivided),
        count if count > MAX_PARTS => Err(Refusal::TooMany),
        _ => Ok(parts),
    }
}

/// Joins each sliver, the smallest first, to the face with which it has the longest border. A
/// sliver with no neighbour is dropped.
fn absorb_slivers(faces: &mut Vec<Polygon>) {
    faces.sort_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
    while let Some(index) = faces.iter().position(is_sliver) {
        let sliver = faces.remove(index);
        let sliver_border = Segments::new(sliver.lines_iter().map(|edge| (edge, ())));
        let sliver_bounds = sliver.bounding_rect();
        let is_shared = |edge: &Line| {
            let middle = (edge.start + edge.end) / 2.0;
            sliver_border.within(middle, 0.01).next().is_some()
        };
        let shared_metres = |face: &Polygon| -> f64 {
            let boxes = face.bounding_rect().zip(sliver_bounds);
            if boxes.is_some_and(|(a, b)| a.intersects(&b)) {
                face.lines_iter().filter(is_shared).map(length).sum()
            } else {
                0.0
            }
        };

        let host = faces
            .iter()
            .map(shared_metres)
            .enumerate()
            .filter(|&(_, metres)| metres > 0.0)
            .max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((host, _)) = host {
            let joined = LATTICE.union_keeping_vertices([&faces.remove(host), &sliver]);
            faces.extend(joined);
        }
    }
}

/// Returns the union of `polygons`, with no hairline gaps and no slivers.
pub fn joined(polygons: Vec<Polygon>) -> MultiPolygon {
    let shapes = welded(&[MultiPolygon(polygons)]);
    without_slivers(LATTICE.union(shapes.iter().flatten()))
}

/// Merges two or more sectors that are joined by shared borders.
///
/// ```
/// use geo::{MultiPolygon, Rect};
/// use stopa_planner::hectares;
/// use stopa_planner::reshape::{Refusal, merge};
///
/// // Squares of 16 ha, by their south-west corners.
/// let square = |x: f64, y: f64| MultiPolygon::from(Rect::new((x, y), (x + 400.0, y + 400.0)));
/// let merged = merge(&[square(0.0, 0.0), square(400.0, 100.0)]).unwrap();
/// assert_eq!(hectares(&merged), 32.0);
/// // Touching at a corner is not enough.
/// assert_eq!(merge(&[square(0.0, 0.0), square(400.0, 400.0)]), Err(Refusal::NotNeighbours));
/// ```
pub fn merge(shapes: &[MultiPolygon]) -> Result<MultiPolygon, Refusal> {
    let merged = joined(shapes.iter().flatten().cloned().collect());
    let parts: usize = shapes.iter().map(|shape| shape.0.len()).sum();
    // Each sector must have joined at least one part to the rest.
    if shapes.len() > 1 && merged.0.len() + shapes.len() <= parts + 1 {
        Ok(merged)
    } else {
        Err(Refusal::NotNeighbours)
    }
}

/// Returns what is left of `shape` without `others`, and apart from it the slivers that this
/// leaves. It is `None` if they take no more than 1 m² from it.
///
/// ```
/// use geo::{MultiPolygon, Rect};
/// use stopa_planner::{hectares, reshape};
///
/// let strip = |west: f64, east: f64| MultiPolygon::from(Rect::new((west, 0.0), (east, 100.0)));
/// let sector = strip(0.0, 400.0);
/// let (rest, slivers) = reshape::subtract(&sector, &[&strip(300.0, 500.0)]).unwrap();
/// assert_eq!(hectares(&rest), 3.0);
/// assert!(slivers.is_empty());
/// assert_eq!(reshape::subtract(&sector, &[&strip(600.0, 700.0)]), None);
/// ```
pub fn subtract(
    shape: &MultiPolygon,
    others: &[&MultiPolygon],
) -> Option<(MultiPolygon, Vec<Polygon>)> {
    let bounds = shape.bounding_rect()?;
    let near = others.iter().filter(|other| {
        other
            .bounding_rect()
            .is_some_and(|rect| rect.intersects(&bounds))
    });
    let involved: Vec<_> = [shape].into_iter().chain(near.copied()).cloned().collect();
    let involved = welded(&involved);
    let (whole, others) = involved.split_first()?;
    if others.is_empty() {
        return None;
    }

    let left = LATTICE.difference(whole, others.iter().flatten());
    let taken_square_metres = whole.unsigned_area() - left.unsigned_area();
    let (slivers, rest) = left.into_iter().partition(is_sliver);
    (taken_square_metres > 1.0).then_some((MultiPolygon(rest), slivers))
}
