//! The UTM kilometre grid.

use stopa_coordinates::Zone;
use stopa_domain::Position;

/// Returns the grid's lines over a box in degrees, each with its label.
///
/// The grid is that of the zone in the box's middle, as on paper.
pub fn lines([west, south, east, north]: [f64; 4]) -> Option<Vec<(Vec<Position>, String)>> {
    let zone = Zone::of(Position::new((south + north) / 2.0, (west + east) / 2.0).ok()?);
    let corners = [(south, west), (south, east), (north, west), (north, east)]
        .map(|(lat, lon)| zone.place(Position::new(lat, lon).ok()?));
    let kilometres = |axis: fn(&(f64, f64)) -> f64| {
        let values = corners
            .iter()
            .flatten()
            .map(|corner| (axis(corner) / 1000.0) as i32);
        Some(values.clone().min()?..=values.max()? + 1)
    };
    let eastings = kilometres(|corner| corner.0)?;
    let northings = kilometres(|corner| corner.1)?;

    let point = |x: i32, y: i32| zone.position(f64::from(x) * 1000.0, f64::from(y) * 1000.0);
    // Over five kilometres a grid line bends by less than a metre.
    let stops =
        |range: &std::ops::RangeInclusive<i32>| range.clone().step_by(5).chain([*range.end()]);
    let mut lines = Vec::new();
    for x in eastings.clone() {
        let points: Vec<_> = stops(&northings).filter_map(|y| point(x, y)).collect();
        lines.push((points, format!("{x} 000 E")));
    }
    for y in northings {
        let points: Vec<_> = stops(&eastings).filter_map(|x| point(x, y)).collect();
        lines.push((points, format!("{y} 000 N")));
    }
    Some(lines)
}
