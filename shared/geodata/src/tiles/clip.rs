//! Cuts geometry to a tile. Unlike an overlay this may leave edges along the cut, which lie outside
//! what is drawn.

use geo::{Coord, Geometry, Intersects, LineString, MultiLineString, MultiPolygon, Polygon, Rect};

/// Cuts a point, lines or polygons to `area`. Returns `None` if nothing is left, and for any other
/// kind of geometry.
pub fn clip(geometry: &Geometry, area: Rect) -> Option<Geometry> {
    match geometry {
        Geometry::Point(point) => area.intersects(point).then(|| geometry.clone()),
        Geometry::MultiLineString(lines) => {
            let parts: Vec<_> = lines
                .iter()
                .flat_map(|line| clip_line(line, area))
                .collect();
            (!parts.is_empty()).then(|| MultiLineString(parts).into())
        }
        Geometry::MultiPolygon(polygons) => {
            let parts = polygons.iter().filter_map(|polygon| {
                let holes = polygon
                    .interiors()
                    .iter()
                    .filter_map(|hole| clip_ring(hole, area));
                Some(Polygon::new(
                    clip_ring(polygon.exterior(), area)?,
                    holes.collect(),
                ))
            });
            let parts: Vec<_> = parts.collect();
            (!parts.is_empty()).then(|| MultiPolygon(parts).into())
        }
        _ => None,
    }
}

/// Returns a function for each of the four sides, which tells how far inside that side a point
/// lies.
fn depths(area: Rect) -> [impl Fn(Coord) -> f64; 4] {
    let min = area.min();
    let max = area.max();
    [
        (1.0, 0.0, -min.x),
        (-1.0, 0.0, max.x),
        (0.0, 1.0, -min.y),
        (0.0, -1.0, max.y),
    ]
    .map(|(east, south, offset)| move |point: Coord| east * point.x + south * point.y + offset)
}

/// Returns the stretches of `points` on the inner side of one line.
fn inner_stretches(points: &[Coord], depth: &impl Fn(Coord) -> f64) -> Vec<Vec<Coord>> {
    let mut stretches = Vec::new();
    let mut current = Vec::new();
    if let Some(&first) = points.first()
        && depth(first) >= 0.0
    {
        current.push(first);
    }
    for pair in points.windows(2) {
        let from = depth(pair[0]);
        let to = depth(pair[1]);
        if (from >= 0.0) != (to >= 0.0) {
            current.push(pair[0] + (pair[1] - pair[0]) * (from / (from - to)));
        }
        if to >= 0.0 {
            current.push(pair[1]);
        } else if !current.is_empty() {
            stretches.push(std::mem::take(&mut current));
        }
    }
    if !current.is_empty() {
        stretches.push(current);
    }
    stretches
}

/// Returns the parts of a line that lie in `area`.
pub fn clip_line(line: &LineString, area: Rect) -> impl Iterator<Item = LineString> + use<> {
    let cut = |parts: Vec<Vec<Coord>>, depth| {
        parts
            .iter()
            .flat_map(|part| inner_stretches(part, &depth))
            .collect()
    };
    depths(area)
        .into_iter()
        .fold(vec![line.0.clone()], cut)
        .into_iter()
        .map(LineString)
}

/// Cuts a ring to `area` by Sutherland and Hodgman's method, which joins the inner stretches along
/// each side.
fn clip_ring(ring: &LineString, area: Rect) -> Option<LineString> {
    let clipped = depths(area).into_iter().fold(ring.clone(), |ring, depth| {
        let mut ring = LineString(inner_stretches(&ring.0, &depth).concat());
        ring.close();
        ring
    });
    (clipped.0.len() > 3).then_some(clipped)
}

#[cfg(test)]
mod tests {
    use geo::{Area, line_string};

    use super::*;

    #[test]
    fn a_tile_inside_a_forest_is_all_forest_and_a_line_that_leaves_is_split() {
        let tile = Rect::new((0.0, 0.0), (10.0, 10.0));
        let forest = MultiPolygon::from(Rect::new((-50.0, -50.0), (50.0, 50.0)));
        assert_eq!(clip(&forest.into(), tile).unwrap().unsigned_area(), 100.0);
        let path =
            line_string![(x: 2.0, y: 5.0), (x: 2.0, y: 20.0), (x: 8.0, y: 20.0), (x: 8.0, y: 5.0)];
        let expected = [
            line_string![(x: 2.0, y: 5.0), (x: 2.0, y: 10.0)],
            line_string![(x: 8.0, y: 10.0), (x: 8.0, y: 5.0)],
        ];
        assert_eq!(clip_line(&path, tile).collect::<Vec<_>>(), expected);
    }
}
