use std::collections::BTreeSet;

use fastrand::Rng;
use geo::{Euclidean, Length, Line, Vector2DOps, coord};

use super::*;
use crate::raster::{Grid, square_around};
use crate::segments::closest_point;

const START: Coord = coord! { x: 0.0, y: 0.0 };
const REACH_M: f64 = 25.0;

fn way(kind: WayKind, points: &[(f64, f64)]) -> Way {
    Way {
        line: points.to_vec().into(),
        kind,
    }
}

fn team(length_m: f64, end: End) -> Team {
    let kinds = vec![WayKind::Road, WayKind::Path, WayKind::OpenGround];
    Team {
        start: START,
        length_m,
        end,
        kinds,
    }
}

fn chances(chance_at: impl Fn(Coord) -> f32) -> Raster<f32> {
    Raster::from_fn(
        Grid::covering(square_around(START, 1000.0), 10.0),
        chance_at,
    )
}

fn only_route(ways: &[Way], chances: &Raster<f32>, team: Team) -> Route {
    propose(ways, chances, &[team], REACH_M)
        .routes
        .remove(0)
        .unwrap()
}

fn end_of(route: &Route) -> Coord {
    *route.line.0.last().unwrap()
}

/// A few blocks of 70 m with streets missing, which is one edge for each street.
struct Village {
    streets: Vec<(Line, WayKind)>,
    chances: Raster<f32>,
    /// For each cell near a street, a bit for each street that reaches it, and its chance.
    cells: Vec<(u32, f64)>,
}

impl Village {
    fn new(dice: &mut Rng) -> Self {
        let corner = |col: i32, row: i32| coord! { x: f64::from(col), y: f64::from(row) } * 70.0;
        let mut streets = vec![(Line::new(START, corner(-1, 0)), WayKind::Road)];
        for (col, row) in (0..3).flat_map(|col| (0..3).map(move |row| (col, row))) {
            for next in [corner(col + 1, row), corner(col, row + 1)] {
                let kind = if dice.u8(..5) == 0 {
                    WayKind::Road
                } else {
                    WayKind::Path
                };
                // Two streets through the start are whole, so that no route begins across country.
                if next.x == 0.0 || next.y == 0.0 || dice.u8(..5) > 0 {
                    streets.push((Line::new(corner(col, row), next), kind));
                }
            }
        }
        let mut chances = Raster::filled(Grid::covering(square_around(START, 250.0), 10.0), 0.0);
        chances.values.fill_with(|| dice.f32().powi(20) / 1000.0);

        let mut cells = Vec::new();
        for (cell, &chance) in chances.values.iter().enumerate() {
            let centre = chances.grid.centre(cell);
            let mut reached_by = 0;
            for (index, &(street, _)) in streets.iter().enumerate() {
                let is_near = (closest_point(street, centre) - centre).magnitude() <= REACH_M;
                reached_by |= u32::from(is_near) << index;
            }
            cells.extend((reached_by != 0).then_some((reached_by, f64::from(chance))));
        }
        Self {
            streets,
            chances,
            cells,
        }
    }

    /// Adds to `found` the streets of every walk that goes on from `here` and may end.
    fn all_walks(&self, here: Coord, walked: u32, left: u32, end: End, found: &mut BTreeSet<u32>) {
        let mut may_end = end == End::Anywhere || (end == End::Start && here == START);
        for (index, &(street, kind)) in self.streets.iter().enumerate() {
            for (from, to) in [(street.start, street.end), (street.end, street.start)] {
                may_end |= end == End::Road && from == here && kind == WayKind::Road;
                if from == here && left > 0 {
                    self.all_walks(to, walked | 1 << index, left - 1, end, found);
                }
            }
        }
        if may_end {
            found.insert(walked);
        }
    }

    /// Returns the most that so many teams can pass, by trying all their walks.
    fn exhaustive_best(&self, teams: usize, streets_each: u32, end: End) -> f64 {
        let mut walks = BTreeSet::new();
        self.all_walks(START, 0, streets_each, end, &mut walks);
        let mut together = BTreeSet::from([0]);
        for _ in 0..teams {
            let with_one_more = |&walked: &u32| walks.iter().map(move |walk| walked | walk);
            together = together.iter().flat_map(with_one_more).collect();
        }
        let passed = |walked: u32| {
            let reached = self
                .cells
                .iter()
                .filter(|(reached_by, _)| reached_by & walked != 0);
            reached.map(|(_, chance)| chance).sum()
        };
        together.into_iter().map(passed).fold(0.0, f64::max)
    }
}

#[test]
fn on_small_networks_the_routes_equal_those_of_an_exhaustive_search() {
    for seed in 0..8 {
        let village = Village::new(&mut Rng::with_seed(seed));
        let as_way = |&(street, kind): &(Line, WayKind)| Way {
            line: street.into(),
            kind,
        };
        let ways: Vec<_> = village.streets.iter().map(as_way).collect();
        for end in [End::Anywhere, End::Start, End::Road] {
            for (count, streets_each) in [(1, 9), (2, 6)] {
                let length_m = 70.0 * f64::from(streets_each) + 1.0;
                let teams = vec![team(length_m, end); count];
                let proposal = propose(&ways, &village.chances, &teams, REACH_M);
                let routes: Vec<_> = proposal.routes.into_iter().flatten().collect();
                let found: f64 = routes.iter().map(|route| route.probability).sum();
                let best = village.exhaustive_best(count, streets_each, end);
                assert!(proposal.most_possible >= best - 1e-9);
                assert!(
                    (found - best).abs() < 1e-9,
                    "{seed}, {end:?}, {count}: {found} of {best}"
                );
                assert!(
                    routes
                        .iter()
                        .all(|route| Euclidean.length(&route.line) <= length_m)
                );
            }
        }
    }
}

#[test]
fn a_route_crosses_poor_ground_to_get_to_rich() {
    let ways = [way(
        WayKind::Path,
        &[(-900.0, 0.0), (0.0, 0.0), (900.0, 0.0)],
    )];
    let chances = chances(|p| match p.x {
        ..0.0 => 1e-6,
        ..600.0 => 1e-8,
        _ => 1e-4,
    });
    let route = only_route(&ways, &chances, team(901.0, End::Anywhere));
    assert_eq!(end_of(&route), coord! { x: 900.0, y: 0.0 });
}

#[test]
fn a_team_with_length_to_spare_stops_when_all_is_passed() {
    let ways = [way(WayKind::Path, &[(0.0, 0.0), (400.0, 0.0)])];
    let route = only_route(&ways, &chances(|_| 1e-5), team(5000.0, End::Anywhere));
    assert_eq!(
        (Euclidean.length(&route.line).round(), route.repeated_m),
        (400.0, 0.0)
    );

    let back = only_route(&ways, &chances(|_| 1e-5), team(5000.0, End::Start));
    assert_eq!((end_of(&back), back.repeated_m.round()), (START, 400.0));
}

#[test]
fn a_stub_is_passed_over_and_the_way_to_the_network_counts_as_walked() {
    let ways = [
        way(WayKind::Path, &[(0.0, -10.0), (30.0, -10.0)]),
        way(WayKind::Path, &[(0.0, 100.0), (0.0, 990.0)]),
    ];
    let route = only_route(&ways, &chances(|_| 1e-5), team(500.0, End::Anywhere));
    assert_eq!((route.line[0], route.lead_in_m), (START, 100.0));
    assert!((420.0..=500.0).contains(&end_of(&route).y));
}

#[test]
fn only_a_team_that_may_follows_a_stream_from_where_it_passes_under_a_path() {
    let ways = [
        way(WayKind::Path, &[(0.0, 0.0), (900.0, 0.0)]),
        way(WayKind::Stream, &[(207.0, -93.0), (207.0, 900.0)]),
    ];
    let chances = chances(|p| if p.y > 100.0 { 1e-4 } else { 1e-6 });
    let mut wader = team(800.0, End::Anywhere);
    wader.kinds.push(WayKind::Stream);
    let routes = propose(
        &ways,
        &chances,
        &[team(800.0, End::Anywhere), wader],
        REACH_M,
    )
    .routes;
    let [dry, wet] = [0, 1].map(|index| routes[index].as_ref().unwrap());
    assert!(dry.line.coords().all(|point| point.y == 0.0));
    assert!(end_of(wet).y > 500.0);
}

#[test]
fn what_cannot_be_had_is_said() {
    let ways = [way(WayKind::Path, &[(0.0, 600.0), (900.0, 600.0)])];
    let teams = [team(500.0, End::Anywhere), team(2000.0, End::Road)];
    let routes = propose(&ways, &chances(|_| 1e-5), &teams, REACH_M).routes;
    assert!(routes[0].is_none());
    assert!(!routes[1].as_ref().unwrap().ends_as_asked);
    assert!(
        propose(&[], &chances(|_| 1e-5), &teams, REACH_M)
            .routes
            .iter()
            .all(Option::is_none)
    );
}

#[test]
fn with_no_ways_a_route_goes_across_country_and_keeps_off_a_lake() {
    let is_dry = |point: Coord| point.x < 150.0;
    let ways = ways_across(START, 900.0, 100.0, |piece| {
        is_dry(piece.start) && is_dry(piece.end)
    });
    let chances = chances(|p| if p.x > 0.0 { 1e-4 } else { 1e-6 });
    let route = only_route(&ways, &chances, team(900.0, End::Anywhere));
    assert!(route.line.coords().all(|&point| is_dry(point)));
    assert!(Euclidean.length(&route.line) > 800.0 && route.repeated_m == 0.0);
}
