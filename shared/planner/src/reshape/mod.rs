//! Changing sectors by hand. Area is conserved, every result is valid, and none is a sliver.

pub mod names;
#[cfg(test)]
mod tests;
mod weld;

use geo::{
    Area, BoundingRect, Contains, Coord, Euclidean, Intersects, Length, Line, LineString, LinesIter,
};
use geo::{MultiPolygon, Polygon, Vector2DOps, coord};

use self::weld::{TOLERANCE, welded};
use crate::lattice::{Lattice, rings};
use crate::segments::{Segments, length};

const LATTICE: Lattice = Lattice::DECIMETRES;
const SMALLEST_SQUARE_METRES: f64 = 100.0;
const THINNEST_METRES: f64 = 2.0;
pub const MOST_PARTS: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("the line does not divide the sector")]
    NotDivided,
    #[error("only sectors that share a border can be merged")]
    NotNeighbours,
    #[error("the shape encloses no ground")]
    NoGround,
    #[error("that would make more than {MOST_PARTS} sectors")]
    TooMany,
}

pub fn is_sliver(polygon: &Polygon) -> bool {
    let area = polygon.unsigned_area();
    let border = rings(polygon)
        .map(|ring| Euclidean.length(ring))
        .sum::<f64>();
    area < SMALLEST_SQUARE_METRES || 2.0 * area < THINNEST_METRES * border
}

/// A drawn outline without its repeated points, spikes and slivers. A bow-tie becomes its two halves.
pub fn repaired<'a>(
    outline: impl IntoIterator<Item = &'a LineString>,
) -> Result<MultiPolygon, Refusal> {
    Some(without_slivers(LATTICE.enclosed_by(outline)))
        .filter(|shape| !shape.0.is_empty())
        .ok_or(Refusal::NoGround)
}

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

/// The parts that `line` cuts `shape` into. An end that stops inside goes straight on to the border.
pub fn split(shape: &MultiPolygon, line: &LineString) -> Result<Vec<Polygon>, Refusal> {
    let border = Segments::new(shape.lines_iter().map(|edge| (edge, ())));
    let across = shape
        .bounding_rect()
        .map_or(0.0, |bounds| bounds.width() + bounds.height());
    let extension = |points: &mut dyn Iterator<Item = &Coord>| {
        let tip = *points.next().filter(|tip| {
            shape.intersects(*tip) || border.within(**tip, TOLERANCE).next().is_some()
        })?;
        // Measured over some metres, since the last step of a recorded track points anywhere.
        let mut behind = tip;
        for &point in points {
            behind = if (behind - tip).magnitude() < 15.0 {
                point
            } else {
                behind
            };
        }
        let direction = (tip - behind).try_normalize()?;
        let reach = border
            .first_hit(Line::new(tip, tip + direction * across))
            .filter(|_| shape.contains(&tip));
        Some(Line::new(tip, reach.unwrap_or(tip) + direction))
    };
    let ends = [
        extension(&mut line.coords()),
        extension(&mut line.coords().rev()),
    ];
    divided(shape, line.lines().chain(ends.into_iter().flatten()))
}

/// The squares of the UTM grid, each with its south-west corner.
pub fn grid(shape: &MultiPolygon, cell: f64) -> Result<Vec<(Coord, Polygon)>, Refusal> {
    let bounds = shape.bounding_rect().ok_or(Refusal::NoGround)?;
    if shape.unsigned_area() > MOST_PARTS as f64 * cell * cell {
        return Err(Refusal::TooMany);
    }
    let min = bounds.min() - coord! { x: 1.0, y: 1.0 };
    let max = bounds.max() + coord! { x: 1.0, y: 1.0 };
    let steps = |from: f64, to: f64| {
        ((from / cell).ceil() as i64..=(to / cell) as i64).map(|step| step as f64 * cell)
    };
    let lines = steps(min.x, max.x)
        .map(|x| Line::new((x, min.y), (x, max.y)))
        .chain(steps(min.y, max.y).map(|y| Line::new((min.x, y), (max.x, y))));
    let with_corner = |part: Polygon| {
        let middle = geo::Centroid::centroid(&part)
            .map(|point| point.0)
            .unwrap_or_default();
        (
            coord! { x: (middle.x / cell).floor(), y: (middle.y / cell).floor() } * cell,
            part,
        )
    };
    Ok(divided(shape, lines)?
        .into_iter()
        .map(with_corner)
        .collect())
}

fn divided(
    shape: &MultiPolygon,
    lines: impl Iterator<Item = Line>,
) -> Result<Vec<Polygon>, Refusal> {
    let mut faces = LATTICE.slice(&shape.0, lines);
    if faces.len() > 3 * MOST_PARTS {
        return Err(Refusal::TooMany);
    }
    faces.sort_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
    // The smallest first, each into the neighbour that it has the longest border with.
    while let Some(index) = faces.iter().position(is_sliver) {
        let sliver = faces.remove(index);
        let own = Segments::new(sliver.lines_iter().map(|edge| (edge, ())));
        let near = sliver.bounding_rect();
        let shared = |face: &Polygon| -> f64 {
            let edges = face.lines_iter().take_while(|_| {
                face.bounding_rect()
                    .zip(near)
                    .is_some_and(|(a, b)| a.intersects(&b))
            });
            edges
                .filter(|edge| {
                    own.within((edge.start + edge.end) / 2.0, 0.01)
                        .next()
                        .is_some()
                })
                .map(length)
                .sum()
        };
        let hosts = faces
            .iter()
            .map(shared)
            .enumerate()
            .filter(|&(_, metres)| metres > 0.0);
        if let Some((host, _)) = hosts.max_by(|a, b| a.1.total_cmp(&b.1)) {
            let joined = LATTICE.union_keeping_vertices([&faces.remove(host), &sliver]);
            faces.extend(joined);
        }
    }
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
        count if count > MOST_PARTS => Err(Refusal::TooMany),
        _ => Ok(parts),
    }
}

/// The union, with no hairline gaps.
pub fn joined(polygons: Vec<Polygon>) -> MultiPolygon {
    without_slivers(LATTICE.union(welded(&[MultiPolygon(polygons)]).iter().flatten()))
}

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

/// What is left of `shape` without `others`, and the slivers that this leaves. None if they take nothing from it.
pub fn subtract(
    shape: &MultiPolygon,
    others: &[&MultiPolygon],
) -> Option<(MultiPolygon, Vec<Polygon>)> {
    let bounds = shape.bounding_rect()?;
    let near = others.iter().filter(|other| {
        other
            .bounding_rect()
            .is_some_and(|own| own.intersects(&bounds))
    });
    let all = welded(
        &[shape]
            .into_iter()
            .chain(near.copied())
            .cloned()
            .collect::<Vec<_>>(),
    );
    let (own, others) = all.split_first().filter(|(_, others)| !others.is_empty())?;
    let left = LATTICE.difference(own, others.iter().flatten());
    let (slivers, rest) = left.iter().cloned().partition(is_sliver);
    (own.unsigned_area() - left.unsigned_area() > 1.0).then_some((MultiPolygon(rest), slivers))
}
