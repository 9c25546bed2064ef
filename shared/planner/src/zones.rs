//! Probability zones around one sighting.
//!
//! A zone is every cell that costs no more to walk to than the cheapest point on its ring. So it
//! touches the ring along the easiest route, and falls short of it elsewhere.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use contour::ContourBuilder;
use geo::{BoundingRect, LineString, MultiPolygon, Rect, Simplify};
use stopa_domain::{GroundClass, Metres, Ring, Tables};

use crate::lattice::Lattice;
use crate::origin::Origin;
use crate::raster::{Grid, Raster, grown};
use crate::start::start_cells;
use crate::walk_cost::Surface;

/// The ground this near to the sighting is in every zone, even where a table says 0 m.
const CORE_RADIUS_M: f64 = 15.0;
/// The fewest passable cells that stay a hole in a zone. Smaller holes are noise of the grid.
const MIN_HOLE_CELLS: usize = 100;

/// The ground that belongs to one ring of a study's table.
#[derive(Debug, Clone)]
pub struct Zone {
    /// The percent and the distance that the zone was computed for.
    pub ring: Ring,
    /// The whole area up to the ring's percent, the smaller zones included.
    pub shape: MultiPolygon,
    /// Whether any route leads out to the ring. If not, the zone is all that can be reached.
    pub reaches_ring: bool,
    /// Whether the ground that this zone adds to the smaller ones touches the edge of the map.
    pub meets_unmapped_edge: bool,
}

/// The result of [`zones`].
#[derive(Debug, Clone)]
pub struct Zones {
    /// One zone for each ring, from the smallest up.
    pub zones: Vec<Zone>,
    /// How far from the sighting the walk had to start, if that is more than a cell.
    pub start_moved: Option<Metres>,
}

/// Returns the rectangle that the rasters given to [`zones`] should cover.
pub fn window(origin: &Origin, rings: &[Ring]) -> Rect {
    grown(origin.bounds(), max_radius_m(rings).max(500.0) + 20.0)
}

/// Returns the radius of the last ring, which is the largest.
fn max_radius_m(rings: &[Ring]) -> f64 {
    rings.last().map_or(0.0, |ring| ring.radius.0)
}

/// The ground around a sighting, and the other inputs of [`zones`] that describe no sighting.
pub struct Surroundings<'a> {
    /// Each cell's class of ground, or `None` outside the region. The zones use this grid.
    pub ground: &'a Raster<Option<GroundClass>>,
    /// The heights in metres, on any grid.
    pub elevation: &'a Raster<f32>,
    /// The method's tables, which give each class of ground its friction.
    pub tables: &'a Tables,
    /// Once this is set the work ends early, with zones that mean nothing.
    pub is_cancelled: &'a AtomicBool,
}

#[doc(hidden)]
pub use self::Surroundings as Country;

/// Computes the zone of each ring around a sighting. `rings` go from the smallest up.
///
/// ```
/// use std::sync::atomic::AtomicBool;
///
/// use geo::{Contains, coord};
/// use stopa_domain::{GroundClass, Metres, Ring, Tables};
/// use stopa_planner::origin::Origin;
/// use stopa_planner::raster::{Grid, Raster};
/// use stopa_planner::zones::{Surroundings, window, zones};
///
/// // Level grass in cells of 5 m, and a study in which half were found within 100 m.
/// let origin = Origin::point(coord! { x: 2.5, y: 2.5 });
/// let rings = [Ring { percent: 50, radius: Metres(100.0) }];
/// let grid = Grid::covering(window(&origin, &rings), 5.0);
/// let surroundings = Surroundings {
///     ground: &Raster::filled(grid, Some(GroundClass::Grass)),
///     elevation: &Raster::filled(grid, 400.0),
///     tables: &Tables::default(),
///     is_cancelled: &AtomicBool::new(false),
/// };
///
/// let zone = zones(&surroundings, &origin, &rings).zones.remove(0);
/// assert!(zone.reaches_ring);
/// assert!(zone.shape.contains(&coord! { x: 90.0, y: 2.5 }));
/// assert!(!zone.shape.contains(&coord! { x: 115.0, y: 2.5 }));
/// ```
pub fn zones(surroundings: &Surroundings, origin: &Origin, rings: &[Ring]) -> Zones {
    let &Surroundings {
        ground,
        elevation,
        tables,
        is_cancelled,
    } = surroundings;
    let grid = ground.grid;
    let frictions: Vec<_> = GroundClass::ALL
        .iter()
        .map(|class| tables.friction.get(class).map(|&value| value as f32))
        .collect();
    let friction = |cell: usize| {
        ground.values[cell]
            .and_then(|class| frictions[class as usize])
            .filter(|_| origin.allows(grid.centre(cell)))
    };
    // Cancelling makes all ground impassable, which ends the walk.
    let surface = Surface::new(grid, |cell| match friction(cell) {
        Some(friction) if !is_cancelled.load(Relaxed) => {
            (friction, elevation.bilinear(grid.centre(cell)))
        }
        _ => (f32::NAN, f32::NAN),
    });

    let starts = start_cells(&grid, origin, |cell| surface.is_passable(cell));
    let distance = |cell: usize| origin.distance(grid.centre(cell));
    let max_radius = max_radius_m(rings);
    let costs = surface.costs_until(&starts, |cell| distance(cell) >= max_radius);

    // Each zone adds its cells to those of the zone before it, beginning with the core.
    let mut inside = Raster::filled(grid, false);
    for cell in grid.cells_in(grown(origin.bounds(), CORE_RADIUS_M)) {
        inside.values[cell] = distance(cell) <= CORE_RADIUS_M && ground.values[cell].is_some();
    }
    let limits = cheapest_beyond(rings, &costs, distance);
    let mut zones = Vec::new();
    for (&ring, limit) in rings.iter().zip(limits) {
        if is_cancelled.load(Relaxed) {
            break;
        }
        let margin = ring.radius.0.max(CORE_RADIUS_M) + 3.0 * grid.cell_width;
        let area = grown(origin.bounds(), margin);
        let max_cost = limit.unwrap_or(f32::MAX);
        let meets_unmapped_edge = add_cells(&mut inside, area, &costs, max_cost, ground);
        zones.push(Zone {
            ring,
            shape: outline(&mut inside, area, |cell| friction(cell).is_some()),
            reaches_ring: limit.is_some(),
            meets_unmapped_edge,
        });
    }

    let start_moved = starts
        .first()
        .map(|&cell| distance(cell))
        .filter(|&metres| metres > grid.cell_width)
        .map(Metres);
    Zones { zones, start_moved }
}

/// Marks as `inside` the cells of `area` that cost at most `max_cost`. Returns whether any newly
/// marked cell lies at the edge of the mapped ground.
fn add_cells(
    inside: &mut Raster<bool>,
    area: Rect,
    costs: &Raster<f32>,
    max_cost: f32,
    ground: &Raster<Option<GroundClass>>,
) -> bool {
    let grid = ground.grid;
    let mut meets_unmapped_edge = false;
    for cell in grid.cells_in(area) {
        if costs.values[cell] <= max_cost && !inside.values[cell] {
            inside.values[cell] = true;
            let mapped_sides = grid
                .sides(cell)
                .filter(|&side| ground.values[side].is_some());
            meets_unmapped_edge |= mapped_sides.count() < 4;
        }
    }
    meets_unmapped_edge
}

/// Returns, for each ring, the lowest cost on it or beyond it, or `None` if no route leads there.
fn cheapest_beyond(
    rings: &[Ring],
    costs: &Raster<f32>,
    distance: impl Fn(usize) -> f64,
) -> Vec<Option<f32>> {
    let mut limits = vec![f32::INFINITY; rings.len()];
    for (cell, &cost) in costs.values.iter().enumerate() {
        if !cost.is_finite() {
            continue;
        }
        let distance = distance(cell);
        let passed_rings = limits
            .iter_mut()
            .zip(rings)
            .take_while(|(_, ring)| ring.radius.0 <= distance);
        for (limit, _) in passed_rings {
            *limit = limit.min(cost);
        }
    }
    limits
        .into_iter()
        .map(|limit| limit.is_finite().then_some(limit))
        .collect()
}

/// Traces the cells `inside`, after adding to them the impassable ground that they surround.
fn outline(
    inside: &mut Raster<bool>,
    area: Rect,
    is_passable: impl Fn(usize) -> bool,
) -> MultiPolygon {
    let whole = inside.grid;
    let window =
        occupied_bounds(inside, area).map_or(area, |bounds| grown(bounds, 2.0 * whole.cell_width));
    let (cols, rows) = whole.ranges(window);
    let grid = whole.part(&cols, &rows);
    let in_whole =
        |cell: usize| (rows.start + cell / grid.cols) * whole.cols + cols.start + cell % grid.cols;
    let mut part: Vec<bool> = rows
        .clone()
        .flat_map(|row| &inside.values[row * whole.cols..][cols.clone()])
        .copied()
        .collect();

    for cell in holes_to_fill(&grid, &part, |cell| is_passable(in_whole(cell))) {
        part[cell] = true;
        inside.values[in_whole(cell)] = true;
    }

    let levels: Vec<f64> = part.into_iter().map(f64::from).collect();
    let traced = ContourBuilder::new(grid.cols, grid.rows, false)
        .lines(&levels, &[0.5])
        .unwrap_or_default();
    let rings = traced.iter().flat_map(|line| line.geometry()).map(|ring| {
        ring.coords()
            .map(|c| grid.point(c.x, c.y))
            .collect::<LineString>()
            .simplify(0.4 * grid.cell_width)
    });
    Lattice::DECIMETRES.enclosed_by(&rings.collect::<Vec<_>>())
}

/// Returns the box around the centres of the cells `inside`. A zone often fills little of its ring,
/// so this saves tracing.
fn occupied_bounds(inside: &Raster<bool>, area: Rect) -> Option<Rect> {
    let (cols, rows) = inside.grid.ranges(area);
    let row_ends = rows.filter_map(|row| {
        let row_start = row * inside.grid.cols + cols.start;
        let cells = &inside.values[row_start..][..cols.len()];
        let first = cells.iter().position(|&is_inside| is_inside)?;
        let last = cells.iter().rposition(|&is_inside| is_inside)?;
        Some([first, last].map(|col| inside.grid.centre(row_start + col)))
    });
    row_ends.flatten().collect::<LineString>().bounding_rect()
}

/// Returns the cells of the holes that should become part of the zone. People are found in ponds
/// and sheds, so only ground that is merely far to walk stays a hole.
fn holes_to_fill(grid: &Grid, inside: &[bool], is_passable: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut seen = inside.to_vec();
    let mut cells_to_fill = Vec::new();
    let mut hole = Vec::new();
    for first in 0..seen.len() {
        if std::mem::replace(&mut seen[first], true) {
            continue;
        }

        // Flood one connected piece of the ground outside the zone.
        hole.clear();
        hole.push(first);
        let mut next = 0;
        let mut passable_count = 0;
        let mut has_entrance = false;
        let mut is_surrounded = true;
        while let Some(&cell) = hole.get(next) {
            next += 1;
            let mut sides = 0;
            for side in grid.sides(cell) {
                sides += 1;
                has_entrance = has_entrance || (inside[side] && is_passable(cell));
                if !std::mem::replace(&mut seen[side], true) {
                    hole.push(side);
                }
            }
            is_surrounded &= sides == 4;
            passable_count += usize::from(is_surrounded && is_passable(cell));
        }

        let stays_open =
            has_entrance && passable_count >= MIN_HOLE_CELLS && 2 * passable_count >= hole.len();
        if is_surrounded && !stays_open {
            cells_to_fill.extend(&hole);
        }
    }
    cells_to_fill
}

#[cfg(test)]
mod tests {
    use geo::{Contains, Coord, CoordsIter, Line, Vector2DOps, coord, line_string};
    use stopa_domain::{Category, Study};

    use super::*;
    use crate::raster::square_around;

    const HERE: Coord = coord! { x: 2.5, y: 2.5 };

    fn plan_on(study: Study, ground_at: impl Fn(Coord) -> Option<GroundClass>) -> Zones {
        plan_from(&Origin::point(HERE), study, ground_at)
    }

    fn plan_from(
        origin: &Origin,
        study: Study,
        ground_at: impl Fn(Coord) -> Option<GroundClass>,
    ) -> Zones {
        let tables = &Tables::default();
        let rings =
            stopa_domain::rings(tables.row(study, Category::Despondent).unwrap(), 40).unwrap();
        let grid = Grid::covering(window(origin, &rings), 5.0);
        zones(
            &Surroundings {
                ground: &Raster::from_fn(grid, ground_at),
                elevation: &Raster::filled(grid, 400.0),
                tables,
                is_cancelled: &false.into(),
            },
            origin,
            &rings,
        )
    }

    fn grass_or(other: GroundClass, is_other: bool) -> Option<GroundClass> {
        Some(if is_other { other } else { GroundClass::Grass })
    }

    /// Returns the metres from `HERE` to the zone's farthest point.
    fn reach(zone: &Zone) -> f64 {
        zone.shape
            .coords_iter()
            .map(|c| (c - HERE).magnitude())
            .fold(0.0, f64::max)
    }

    #[test]
    fn on_even_ground_each_zone_reaches_its_ring() {
        let planned = plan_on(Study::Lsom, |_| Some(GroundClass::Forest));
        assert_eq!((planned.zones.len(), planned.start_moved), (4, None));
        for zone in &planned.zones {
            assert!((reach(zone) - zone.ring.radius.0).abs() < 10.0);
            assert!(zone.reaches_ring && !zone.meets_unmapped_edge);
        }
    }

    #[test]
    fn zeros_and_repeats_give_usable_zones() {
        let zones = plan_on(Study::Hill, |_| Some(GroundClass::Forest)).zones;
        assert!(zones[0].shape.contains(&HERE) && reach(&zones[0]) < 20.0);
        assert_eq!(zones[1].shape, zones[2].shape);
    }

    #[test]
    fn every_row_of_hill_and_uk_reaches_its_distances() {
        let tables = &Tables::default();
        for row in [Study::Hill, Study::Uk]
            .iter()
            .flat_map(|study| tables.distances[study].values())
        {
            let rings = stopa_domain::rings(row, 50).unwrap();
            let origin = Origin::point(HERE);
            let grid = Grid::covering(window(&origin, &rings), 5.0);
            let surroundings = Surroundings {
                ground: &Raster::filled(grid, Some(GroundClass::Grass)),
                elevation: &Raster::filled(grid, 0.0),
                tables,
                is_cancelled: &false.into(),
            };
            for zone in zones(&surroundings, &origin, &rings).zones {
                assert!(
                    (reach(&zone) - zone.ring.radius.0.max(CORE_RADIUS_M)).abs() < 10.0,
                    "{row:?}"
                );
            }
        }
    }

    #[test]
    fn a_line_and_an_area_are_measured_from_their_edges() {
        let corners = line_string![(x: 0.0, y: 0.0), (x: 1000.0, y: 0.0), (x: 1000.0, y: 1000.0)];
        for is_area in [false, true] {
            let planned = plan_from(
                &Origin::new(HERE, corners.clone(), is_area),
                Study::Lsom,
                |_| Some(GroundClass::Grass),
            );
            let contains = |x, y| planned.zones[0].shape.contains(&coord! { x: x, y: y });
            assert_eq!(
                [
                    contains(500.0, -130.0),
                    contains(500.0, -150.0),
                    contains(1130.0, 900.0),
                    contains(650.0, 350.0)
                ],
                [true, false, true, is_area]
            );
        }
    }

    #[test]
    fn a_wedge_keeps_the_zone_to_its_direction() {
        let origin = Origin::point(HERE).heading_for(HERE + coord! { x: 1.0, y: 0.0 }, 30.0);
        let zone = plan_from(&origin, Study::Lsom, |_| Some(GroundClass::Grass))
            .zones
            .remove(3);
        assert!((reach(&zone) - 870.0).abs() < 10.0);
        assert!(zone.reaches_ring && !zone.meets_unmapped_edge);
        let is_in_wedge = |c: Coord| c.y.abs() < c.x.max(0.0) * 0.268 + 20.0;
        assert!(zone.shape.coords_iter().all(is_in_wedge));
        assert!(zone.shape.contains(&coord! { x: 600.0, y: 150.0 }));
    }

    #[test]
    fn a_river_bends_the_zone_through_its_bridge() {
        let river = |p: Coord| (100.0..120.0).contains(&p.x) && !(400.0..410.0).contains(&p.y);
        let widest = plan_on(Study::Lsom, |p| grass_or(GroundClass::Water, river(p)))
            .zones
            .remove(3)
            .shape;
        assert!(widest.contains(&coord! { x: 300.0, y: 500.0 }));
        assert!(!widest.contains(&coord! { x: 200.0, y: -200.0 }));
    }

    #[test]
    fn a_diagonal_wall_does_not_leak() {
        let grid = Grid::covering(square_around(HERE, 1000.0), 5.0);
        let mut wall = Raster::filled(grid, false);
        for cell in grid.cells_along(Line::new((-1900.0, 2000.0), (2000.0, -1900.0))) {
            wall.values[cell] = true;
        }
        let zones = plan_on(Study::Lsom, |p| {
            grass_or(GroundClass::Wall, wall.at(p) == Some(true))
        })
        .zones;
        assert!(zones[3].shape.coords_iter().all(|c| c.x + c.y < 105.0));
    }

    #[test]
    fn a_pond_inside_a_zone_is_part_of_it() {
        let pond = coord! { x: 200.0, y: 0.0 };
        let zones = plan_on(Study::Lsom, |p| {
            grass_or(GroundClass::Water, (p - pond).magnitude() < 80.0)
        })
        .zones;
        assert!(zones[3].shape.contains(&pond));
    }

    #[test]
    fn a_start_in_a_closed_yard_moves_out_of_it() {
        let planned = plan_on(Study::Lsom, |p| {
            grass_or(GroundClass::Wall, (30.0..45.0).contains(&p.magnitude()))
        });
        assert!((40.0..50.0).contains(&planned.start_moved.unwrap().0));
        assert!(planned.zones[3].reaches_ring && planned.zones[0].shape.contains(&HERE));
    }

    #[test]
    fn an_island_and_the_edge_of_the_map_are_reported() {
        let island = plan_on(Study::Lsom, |p| {
            grass_or(GroundClass::Water, p.magnitude() > 400.0)
        })
        .zones;
        let reaches_ring: Vec<_> = island.iter().map(|zone| zone.reaches_ring).collect();
        assert_eq!(reaches_ring, [true, true, false, false]);
        assert!((reach(&island[3]) - 400.0).abs() < 10.0);
        let edge = plan_on(Study::Lsom, |p| (p.x < 400.0).then_some(GroundClass::Grass)).zones;
        assert_eq!(
            edge.iter().position(|zone| zone.meets_unmapped_edge),
            Some(2)
        );
    }
}
