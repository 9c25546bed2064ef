//! Probability zones around one sighting.
//!
//! A zone is every cell that costs no more to walk to than the cheapest point on its ring. So it touches the ring
//! along the easiest route, and falls short of it elsewhere.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use contour::ContourBuilder;
use geo::{BoundingRect, LineString, MultiPolygon, Rect, Simplify};
use stopa_domain::{GroundClass, Metres, Ring, Tables};

use crate::lattice::Lattice;
use crate::origin::Origin;
use crate::raster::{Grid, Raster, grown};
use crate::start::starts;
use crate::walk_cost::Surface;

/// The ground this near to the sighting is in every zone, even where a table says 0 m.
const CORE_RADIUS: f64 = 15.0;
/// Smaller holes in a zone are noise of the grid.
const SMALLEST_HOLE_CELLS: usize = 100;

#[derive(Debug, Clone)]
pub struct Zone {
    pub ring: Ring,
    /// The whole area up to the ring's percent.
    pub shape: MultiPolygon,
    pub reaches_ring: bool,
    pub meets_unmapped_edge: bool,
}

#[derive(Debug, Clone)]
pub struct Zones {
    pub zones: Vec<Zone>,
    /// How far from the sighting the walk had to start.
    pub start_moved: Option<Metres>,
}

/// The ground that [`zones`] needs to see.
pub fn window(origin: &Origin, rings: &[Ring]) -> Rect {
    grown(
        origin.bounds(),
        rings.last().map_or(0.0, |ring| ring.radius.0).max(500.0) + 20.0,
    )
}

/// The ground around a sighting.
pub struct Country<'a> {
    /// None outside the region.
    pub ground: &'a Raster<Option<GroundClass>>,
    pub elevation: &'a Raster<f32>,
    pub tables: &'a Tables,
    /// Once this is set the work ends early, with zones that mean nothing.
    pub is_cancelled: &'a AtomicBool,
}

/// `rings` go from the smallest up.
pub fn zones(
    &Country {
        ground,
        elevation,
        tables,
        is_cancelled,
    }: &Country,
    origin: &Origin,
    rings: &[Ring],
) -> Zones {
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
    let surface = Surface::new(grid, |cell| {
        let friction = friction(cell).filter(|_| !is_cancelled.load(Relaxed));
        friction.map_or((f32::NAN, f32::NAN), |friction| {
            (friction, elevation.bilinear(grid.centre(cell)))
        })
    });
    let starts = starts(&grid, origin, |cell| surface.is_passable(cell));
    let distance = |cell: usize| origin.distance(grid.centre(cell));
    let widest = rings.last().map_or(0.0, |ring| ring.radius.0);
    let costs = surface.costs_until(&starts, |cell| distance(cell) >= widest);

    let mut inside = Raster::filled(grid, false);
    for cell in grid.cells_in(grown(origin.bounds(), CORE_RADIUS)) {
        inside.values[cell] = distance(cell) <= CORE_RADIUS && ground.values[cell].is_some();
    }
    let limits = cheapest_beyond(rings, &costs, distance);
    let zones = rings
        .iter()
        .zip(limits)
        .take_while(|_| !is_cancelled.load(Relaxed))
        .map(|(&ring, limit)| {
            let area = grown(
                origin.bounds(),
                ring.radius.0.max(CORE_RADIUS) + 3.0 * grid.cell_width,
            );
            let mut meets_unmapped_edge = false;
            for cell in grid.cells_in(area) {
                if costs.values[cell] <= limit.unwrap_or(f32::MAX) && !inside.values[cell] {
                    inside.values[cell] = true;
                    meets_unmapped_edge |= grid
                        .sides(cell)
                        .filter(|&side| ground.values[side].is_some())
                        .count()
                        < 4;
                }
            }
            Zone {
                ring,
                shape: outline(&mut inside, area, |cell| friction(cell).is_some()),
                reaches_ring: limit.is_some(),
                meets_unmapped_edge,
            }
        });
    let moved = starts
        .first()
        .copied()
        .map(distance)
        .filter(|&metres| metres > grid.cell_width);
    Zones {
        zones: zones.collect(),
        start_moved: moved.map(Metres),
    }
}

/// For each ring, the lowest cost on it or beyond it.
fn cheapest_beyond(
    rings: &[Ring],
    costs: &Raster<f32>,
    distance: impl Fn(usize) -> f64,
) -> Vec<Option<f32>> {
    let mut limits = vec![f32::INFINITY; rings.len()];
    for (cell, &cost) in costs
        .values
        .iter()
        .enumerate()
        .filter(|(_, cost)| cost.is_finite())
    {
        let distance = distance(cell);
        for (limit, _) in limits
            .iter_mut()
            .zip(rings)
            .take_while(|(_, ring)| ring.radius.0 <= distance)
        {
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
    let (cols, rows) =
        whole.ranges(occupied(inside, area).map_or(area, |own| grown(own, 2.0 * whole.cell_width)));
    let grid = whole.part(&cols, &rows);
    let in_whole =
        |cell: usize| (rows.start + cell / grid.cols) * whole.cols + cols.start + cell % grid.cols;
    let mut part: Vec<bool> = rows
        .clone()
        .flat_map(|row| &inside.values[row * whole.cols..][cols.clone()])
        .copied()
        .collect();
    for cell in holes_to_search(&grid, &part, |cell| is_passable(in_whole(cell))) {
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

/// The box around the centres of the cells `inside`. A zone often fills little of its ring.
fn occupied(inside: &Raster<bool>, area: Rect) -> Option<Rect> {
    let (cols, rows) = inside.grid.ranges(area);
    let ends = rows
        .map(|row| row * inside.grid.cols + cols.start)
        .filter_map(|first| {
            let own = &inside.values[first..][..cols.len()];
            Some(
                [
                    own.iter().position(|&is| is)?,
                    own.iter().rposition(|&is| is)?,
                ]
                .map(|col| inside.grid.centre(first + col)),
            )
        });
    ends.flatten().collect::<LineString>().bounding_rect()
}

/// People are found in ponds and sheds, so only ground that is merely far to walk stays a hole.
fn holes_to_search(
    grid: &Grid,
    inside: &[bool],
    is_passable: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut seen = inside.to_vec();
    let mut found = Vec::new();
    let mut hole = Vec::new();
    for first in 0..seen.len() {
        if std::mem::replace(&mut seen[first], true) {
            continue;
        }
        hole.clear();
        hole.push(first);
        let mut next = 0;
        let mut passable = 0;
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
            passable += usize::from(is_surrounded && is_passable(cell));
        }
        if is_surrounded
            && (!has_entrance || passable < SMALLEST_HOLE_CELLS || 2 * passable < hole.len())
        {
            found.extend(&hole);
        }
    }
    found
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
            &Country {
                ground: &Raster::from_fn(grid, ground_at),
                elevation: &Raster::filled(grid, 400.0),
                tables,
                is_cancelled: &false.into(),
            },
            origin,
            &rings,
        )
    }

    fn grass_or(other: GroundClass, there: bool) -> Option<GroundClass> {
        Some(if there { other } else { GroundClass::Grass })
    }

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
            assert!(
                (reach(zone) - zone.ring.radius.0).abs() < 10.0
                    && zone.reaches_ring
                    && !zone.meets_unmapped_edge
            );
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
            let country = Country {
                ground: &Raster::filled(grid, Some(GroundClass::Grass)),
                elevation: &Raster::filled(grid, 0.0),
                tables,
                is_cancelled: &false.into(),
            };
            for zone in zones(&country, &origin, &rings).zones {
                assert!(
                    (reach(&zone) - zone.ring.radius.0.max(CORE_RADIUS)).abs() < 10.0,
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
            let holds = |x, y| planned.zones[0].shape.contains(&coord! { x: x, y: y });
            assert_eq!(
                [
                    holds(500.0, -130.0),
                    holds(500.0, -150.0),
                    holds(1130.0, 900.0),
                    holds(650.0, 350.0)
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
        assert!(
            (reach(&zone) - 870.0).abs() < 10.0 && zone.reaches_ring && !zone.meets_unmapped_edge
        );
        assert!(
            zone.shape
                .coords_iter()
                .all(|c| c.y.abs() < c.x.max(0.0) * 0.268 + 20.0)
                && zone.shape.contains(&coord! { x: 600.0, y: 150.0 })
        );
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
        grid.cells_along(Line::new((-1900.0, 2000.0), (2000.0, -1900.0)))
            .for_each(|cell| wall.values[cell] = true);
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
        assert_eq!(
            island
                .iter()
                .map(|zone| zone.reaches_ring)
                .collect::<Vec<_>>(),
            [true, true, false, false]
        );
        assert!((reach(&island[3]) - 400.0).abs() < 10.0);
        let edge = plan_on(Study::Lsom, |p| (p.x < 400.0).then_some(GroundClass::Grass)).zones;
        assert_eq!(
            edge.iter().position(|zone| zone.meets_unmapped_edge),
            Some(2)
        );
    }
}
