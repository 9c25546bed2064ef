use geo::{Vector2DOps, coord, line_string};
use stopa_domain::{Category, Study};

use super::*;
use crate::raster::square_around;

const HERE: Coord = coord! { x: 0.0, y: 0.0 };
const EAST: Coord = coord! { x: 1.0, y: 0.0 };
/// The metres within which 10 % to 40 % are found.
const DISTANCES: [u32; 4] = [200, 400, 700, 1000];

/// A made-up country and sighting, which each test changes in one respect.
struct Case {
    class_at: fn(Coord) -> Option<GroundClass>,
    height_at: fn(Coord) -> f32,
    leads: Vec<Lead>,
    rings: Vec<Ring>,
    factors: Factors,
}

impl Default for Case {
    fn default() -> Self {
        Self {
            class_at: |_| Some(GroundClass::Forest),
            height_at: |_| 400.0,
            leads: vec![lead(Origin::point(HERE), 1.0)],
            rings: stopa_domain::rings(&DISTANCES, 40).unwrap(),
            factors: Factors::UNHURT,
        }
    }
}

impl Case {
    fn map(&self) -> ProbabilityMap {
        let area = square_around(HERE, 1200.0);
        let grid = Grid::covering(area, 5.0);
        let land = Land {
            ground: &Raster::from_fn(grid, self.class_at),
            elevation: &Raster::from_fn(grid, self.height_at),
            tables: &Tables::default(),
        };
        ProbabilityMap::new(area, &land, &self.leads, &self.rings, &self.factors)
    }
}

fn lead(origin: Origin, weight: f64) -> Lead {
    Lead {
        origin,
        weight,
        heading: None,
    }
}

fn forest_or(class: GroundClass, is_other: bool) -> Option<GroundClass> {
    Some(if is_other { class } else { GroundClass::Forest })
}

fn chance_where(map: &ProbabilityMap, holds: impl Fn(Coord) -> bool) -> f64 {
    let Raster { grid, values } = map.chances();
    let cells = (0..values.len()).filter(|&cell| holds(grid.centre(cell)));
    sum(&cells.map(|cell| values[cell]).collect::<Vec<_>>())
}

/// Returns the chance at a point, divided by that at its mirror image across the sighting.
fn against_opposite(map: &ProbabilityMap, x: f64, y: f64) -> f32 {
    let at = |x, y| map.chances().at(coord! { x: x, y: y }).unwrap();
    at(x, y) / at(-x, -y)
}

#[track_caller]
fn assert_near(found: impl Into<f64>, wanted: f64, tolerance: f64) {
    let found = found.into();
    assert!(
        (found - wanted).abs() <= tolerance,
        "{found} is not {wanted}"
    );
}

#[test]
fn each_circle_holds_its_percent_whatever_the_ground() {
    let case = Case {
        class_at: |p| match (p.x, p.y) {
            (_, 0.0..5.0) => Some(GroundClass::Track),
            (300.0..500.0, _) => Some(GroundClass::Water),
            _ => Some(GroundClass::Scrub),
        },
        height_at: |p| (p.x / 150.0).sin() as f32 * 40.0,
        ..Case::default()
    };
    let map = case.map();
    for ring in &case.rings {
        let within = chance_where(&map, |p| p.magnitude() <= ring.radius.0);
        assert_near(within, f64::from(ring.percent) / 100.0, 1e-4);
    }
    assert!(map.chances().values.iter().all(|&chance| chance > 0.0));
    assert_near(chance_where(&map, |_| true) + map.outside(), 1.0, 1e-9);
}

#[test]
fn every_published_row_gives_chances_that_stay_under_one() {
    for study in [Study::Lsom, Study::Hill, Study::Uk] {
        for row in Tables::default().distances[&study].values() {
            let rings = whole_row(row);
            let map = Case {
                rings: rings.clone(),
                ..Case::default()
            }
            .map();
            assert!(
                map.chances().values.iter().all(|&chance| chance > 0.0),
                "{row:?}"
            );
            assert!(chance_where(&map, |_| true) < 1.0, "{row:?}");
            // Rows with zeros and repeats hold at least their percent.
            for ring in rings.iter().filter(|ring| ring.radius.0 <= 1200.0) {
                let within = chance_where(&map, |p| p.magnitude() <= ring.radius.0 + 15.0);
                assert!(within > f64::from(ring.percent) / 100.0 - 1e-4, "{row:?}");
            }
        }
    }
}

#[test]
fn the_share_of_unmapped_ground_stays_outside() {
    let class_at = |p: Coord| (p.x < 0.0).then_some(GroundClass::Forest);
    let leads = vec![lead(Origin::point(coord! { x: -0.1, y: 0.0 }), 1.0)];
    let map = Case {
        class_at,
        leads,
        ..Case::default()
    }
    .map();
    assert_near(chance_where(&map, |p| p.magnitude() <= 1000.0), 0.2, 0.002);
    assert!(map.chances().at(EAST * 50.0).unwrap().is_nan());
}

#[test]
fn a_path_and_a_stream_raise_the_ground_beside_them_by_the_published_figures() {
    // Lines across the direction of the walk, so that they make no cell easier to reach.
    let case = Case {
        class_at: |p| match (p.x, p.y) {
            (500.0..505.0, -50.0..50.0) => Some(GroundClass::Footpath),
            (-50.0..50.0, 500.0..505.0) => Some(GroundClass::Stream),
            _ => Some(GroundClass::Forest),
        },
        factors: Factors {
            trail: 5.5,
            stream: 1.8,
            ..Factors::UNHURT
        },
        ..Case::default()
    };
    let map = case.map();
    assert_near(against_opposite(&map, 485.0, 5.0), 8.0, 0.2);
    assert_near(against_opposite(&map, 465.0, 5.0), 3.0, 0.1);
    assert_near(against_opposite(&map, 455.0, 5.0), 1.0, 0.03);
    assert_near(against_opposite(&map, 5.0, 465.0), 2.2, 0.05);
    assert_near(against_opposite(&map, 5.0, 425.0), 1.4, 0.05);
}

#[test]
fn of_several_factors_the_largest_counts() {
    let case = Case {
        class_at: |p| match (p.x, p.y) {
            (500.0..505.0, -50.0..50.0) => Some(GroundClass::Road),
            (490.0..500.0, 10.0..20.0) => Some(GroundClass::Building),
            _ => Some(GroundClass::Forest),
        },
        factors: Factors::of(Category::Despondent),
        ..Case::default()
    };
    // The building's 4 against the forest's 1.5, with nothing for the road.
    assert_near(against_opposite(&case.map(), 485.0, 5.0), 4.0 / 1.5, 0.08);
}

#[test]
fn a_valley_is_twice_as_likely_and_an_even_slope_is_not() {
    let valley = |p: Coord| (p.y - 600.0).abs().min(100.0) as f32 / 10.0;
    let map = Case {
        height_at: valley,
        ..Case::default()
    }
    .map();
    assert_near(against_opposite(&map, 5.0, 595.0), 2.0, 0.05);

    let slope = Raster::from_fn(grid_over(square_around(HERE, 900.0)), |p| p.x as f32 / 5.0);
    assert!(!low_ground::cells(&slope).contains(&true));
    let at_the_border = slope.map(|height| if height < 0.0 { f32::NAN } else { height });
    assert!(!low_ground::cells(&at_the_border).contains(&true));
}

#[test]
fn ground_behind_a_river_is_less_likely_but_not_ruled_out() {
    let class_at = |p: Coord| forest_or(GroundClass::Water, (100.0..160.0).contains(&p.x));
    let map = Case {
        class_at,
        ..Case::default()
    }
    .map();
    let behind = against_opposite(&map, 305.0, 5.0);
    assert!((0.25..0.5).contains(&behind), "{behind}");
}

#[test]
fn a_heading_holds_half_within_23_degrees_and_shuts_nothing_out() {
    let mut case = Case::default();
    case.leads[0].heading = Some(EAST * 7.0);
    let map = case.map();
    for (degrees, share) in [(23.0, 0.5), (64.0, 0.75), (132.0, 0.95), (180.0, 1.0)] {
        let is_within = |p: Coord| p.y.abs().atan2(p.x).to_degrees() <= degrees;
        let within = chance_where(&map, |p| p.magnitude() <= 1000.0 && is_within(p));
        assert_near(within / 0.4, share, 0.01);
    }
    assert!(map.chances().values.iter().all(|&chance| chance > 0.0));
}

#[test]
fn sightings_share_by_weight_and_a_line_is_measured_from_its_edge() {
    let rings = vec![Ring {
        percent: 80,
        radius: Metres(100.0),
    }];
    let path = line_string![(x: -800.0, y: -300.0), (x: -800.0, y: 300.0)];
    let line = || Origin::new(path[1], path.clone(), false);
    let leads = vec![lead(line(), 25.0), lead(Origin::point(EAST * 800.0), 75.0)];
    let map = Case {
        leads,
        rings,
        ..Case::default()
    }
    .map();
    let line = line();
    assert_near(
        chance_where(&map, |p| line.distance(p) <= 100.0),
        0.2,
        0.002,
    );
    let is_near_point = |p: Coord| (p - EAST * 800.0).magnitude() <= 100.0;
    assert_near(chance_where(&map, is_near_point), 0.6, 0.002);
}
