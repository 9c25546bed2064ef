//! How much of a sector a debrief's drawing covers.
//!
//! It is measured inside a write, so along a fixed number of rows. Clipping the polygons would take
//! time for each place where two outlines cross, and a scribble has tens of thousands.

use geo::{Area, LineString, Polygon};
use stopa_domain::Position;
use stopa_protocol::{LonLat, Shape};

const ROWS: u16 = 200;

/// Returns the share of `shape` that lies within any of the outlines.
pub fn share(outlines: &[Vec<Position>], shape: &Shape) -> f64 {
    let polygon = |corners: &Vec<Position>| -> Vec<Vec<LonLat>> {
        vec![corners.iter().map(|at| [at.lon(), at.lat()]).collect()]
    };
    let drawing = Shape(outlines.iter().map(polygon).collect());
    let (Some(drawn), Some(whole)) = (drawing.bounds(), shape.bounds()) else {
        return 0.0;
    };
    let south = drawn[1].max(whole[1]);
    let north = drawn[3].min(whole[3]);
    let row_height = (north - south).max(0.0) / f64::from(ROWS);

    let mut length = 0.0;
    for row in 0..ROWS {
        let lat = south + (f64::from(row) + 0.5) * row_height;
        let drawn_spans = spans(&drawing, lat);
        for (west, east) in spans(shape, lat) {
            for &(from, to) in &drawn_spans {
                length += (east.min(to) - west.max(from)).max(0.0);
            }
        }
    }
    // Degrees stretch both areas alike.
    length * row_height / area(shape).max(f64::MIN_POSITIVE)
}

/// Returns the west and east ends of each stretch of a parallel that lies in `shape`. No two overlap.
fn spans(shape: &Shape, lat: f64) -> Vec<(f64, f64)> {
    let mut spans: Vec<(f64, f64)> = Vec::new();
    for rings in &shape.0 {
        let mut crossings = Vec::new();
        for ring in rings {
            for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                if (a[1] <= lat) != (b[1] <= lat) {
                    crossings.push(a[0] + (b[0] - a[0]) * (lat - a[1]) / (b[1] - a[1]));
                }
            }
        }
        crossings.sort_by(f64::total_cmp);
        spans.extend(
            crossings
                .chunks(2)
                .map(|pair| (pair[0], pair[pair.len() - 1])),
        );
    }
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    spans.dedup_by(|next, last| {
        let overlaps = next.0 <= last.1;
        if overlaps {
            last.1 = last.1.max(next.1);
        }
        overlaps
    });
    spans
}

/// Returns the area of `shape` in square degrees.
fn area(shape: &Shape) -> f64 {
    let ring = |points: &Vec<LonLat>| LineString::from(points.clone());
    let of_polygon = |rings: &Vec<Vec<LonLat>>| {
        let (outer, holes) = rings.split_first()?;
        Some(Polygon::new(ring(outer), holes.iter().map(ring).collect()).unsigned_area())
    };
    shape.0.iter().filter_map(of_polygon).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the corners of a box, given in hundredths of a degree from 50° N, 15° E.
    fn corners([west, south, east, north]: [f64; 4]) -> Vec<LonLat> {
        let corners = [[west, south], [east, south], [east, north], [west, north]];
        let in_degrees = |[x, y]: LonLat| [15.0 + x / 100.0, 50.0 + y / 100.0];
        corners.map(in_degrees).into()
    }

    #[test]
    fn ground_counts_once_and_only_within_the_sector() {
        let outer = corners([0.0, 0.0, 4.0, 4.0]);
        let hole = corners([1.0, 1.0, 2.0, 2.0]);
        let sector = Shape(vec![vec![outer, hole]]);
        let outline = |edges: &[f64; 4]| -> Vec<Position> {
            let position = |[lon, lat]: LonLat| Position::new(lat, lon).unwrap();
            corners(*edges).into_iter().map(position).collect()
        };
        for (boxes, expected) in [
            (vec![[-9.0, -9.0, 9.0, 9.0]], 1.0),
            (
                vec![[-1.0, 0.0, 2.0, 4.0], [1.0, 0.0, 3.0, 4.0]],
                11.0 / 15.0,
            ),
            (vec![[3.0, 3.0, 3.01, 3.01]], 0.0001 / 15.0),
            (vec![[1.2, 1.2, 1.8, 1.8]], 0.0),
            (vec![[0.0, 5.0, 4.0, 6.0]], 0.0),
        ] {
            let outlines: Vec<_> = boxes.iter().map(outline).collect();
            let found = share(&outlines, &sector);
            assert!(
                (found - expected).abs() <= 0.01 * expected,
                "{boxes:?}: {found}"
            );
        }
    }
}
