//! Fields, forests, ways and villages, laid out on a grid that is bent until it no longer looks
//! like one.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use geo::{Coord, Rect, Vector2DOps, coord};
use stopa_planner::raster::grown;

use super::osm_file::OsmFile;
use super::relief::Relief;
use super::{noise, signs};

/// The side of one square of the grid, before it is bent.
const PLOT_SIDE_METRES: f64 = 290.0;
const VILLAGES: [&str; 9] = [
    "Stopařov",
    "Dolní Čenichov",
    "Tlapkovice",
    "Horní Větřice",
    "Vodítkov",
    "Pachová Lhota",
    "Štěkanice",
    "Slídín",
    "Pelíšky",
];
const HILLS: [&str; 8] = [
    "Ohařův vrch",
    "Psí hlava",
    "Hledíkov",
    "Čmuchal",
    "Na Větření",
    "Rojnice",
    "Velký Štěkot",
    "Malý Štěkot",
];
const STREAMS: [&str; 4] = [
    "Stopařovský potok",
    "Čenichovka",
    "Slídínský potok",
    "Tlapkava",
];
/// The colour of each trail, and of another that shares its first half.
const WAYMARKS: [[&str; 2]; 4] = [
    ["red", "yellow"],
    ["blue", "green"],
    ["green", "red"],
    ["yellow", "blue"],
];
const PONDS: [&str; 4] = ["Aportní rybník", "Miska", "Velký Tlapkovický", "Brouzdák"];

/// A crossing of the grid.
type Corner = (i32, i32);
/// Two neighbouring corners, the lesser first.
type Side = (Corner, Corner);

/// The grid that the made-up country is drawn on.
struct Country<'a> {
    relief: &'a Relief,
    area: Rect,
    plots_per_side: i32,
    random: Rng,
}

/// Draws the whole country within `area` onto `map`.
pub fn draw(map: &mut OsmFile, relief: &Relief, area: Rect) {
    let mut country = Country {
        relief,
        area,
        plots_per_side: (area.width() / PLOT_SIDE_METRES).ceil() as i32,
        random: Rng::with_seed(7),
    };
    let villages = country.village_sites();
    country.draw_cover(map, &villages);
    country.draw_water(map, &villages);
    country.draw_ways(map, &villages);
    for (&site, name) in villages.iter().zip(VILLAGES) {
        country.draw_village(map, site, name);
    }
}

fn side(a: Corner, b: Corner) -> Side {
    (a.min(b), a.max(b))
}

/// Returns the four corners next to one.
fn neighbours((i, j): Corner) -> [Corner; 4] {
    [(i + 1, j), (i, j + 1), (i - 1, j), (i, j - 1)]
}

/// Returns the corners of an uneven circle.
fn blob(centre: Coord, radius: f64) -> Vec<Coord> {
    let corner = |step: i32| {
        let (y, x) = (f64::from(step) * std::f64::consts::TAU / 24.0).sin_cos();
        let offset = Coord { x, y } * radius;
        centre + offset * (1.0 + 0.25 * noise(9, 2.5 * radius, centre + offset))
    };
    (0..24).map(corner).collect()
}

impl Country<'_> {
    /// Returns where a place on the grid lies once the grid is bent.
    fn bent_point(&self, i: f64, j: f64) -> Coord {
        let point = self.area.min() + coord! { x: i, y: j } * PLOT_SIDE_METRES;
        let bend = |seed: i32, size: f64| Coord {
            x: noise(seed, size, point),
            y: noise(seed + 1, size, point),
        };
        point + bend(20, 4200.0) * 300.0 + bend(22, 1300.0) * 95.0 + bend(24, 420.0) * 14.0
    }

    fn point(&self, (i, j): Corner) -> Coord {
        self.bent_point(i.into(), j.into())
    }

    fn height(&self, corner: Corner) -> f32 {
        self.relief.heights.bilinear(self.point(corner))
    }

    /// Returns nine points along the bent side between two corners.
    fn line(&self, from: Corner, to: Corner) -> Vec<Coord> {
        let between = |a: i32, b: i32, step: i32| f64::from(a) + f64::from((b - a) * step) / 8.0;
        (0..=8)
            .map(|step| self.bent_point(between(from.0, to.0, step), between(from.1, to.1, step)))
            .collect()
    }

    fn corners(&self) -> Vec<Corner> {
        (0..self.plots_per_side)
            .flat_map(|i| (0..self.plots_per_side).map(move |j| (i, j)))
            .collect()
    }

    /// Whether `point` is within `distance` metres of a village.
    fn is_near(&self, point: Coord, villages: &[Corner], distance: f64) -> bool {
        villages
            .iter()
            .any(|&village| (self.point(village) - point).magnitude() < distance)
    }

    /// Picks low places, well apart, for the villages.
    fn village_sites(&self) -> Vec<Corner> {
        let mut corners = self.corners();
        corners.retain(|&corner| {
            geo::Contains::contains(&grown(self.area, -1000.0), &self.point(corner))
        });
        corners.sort_by(|&a, &b| self.height(a).total_cmp(&self.height(b)));
        let mut sites = Vec::new();
        for corner in corners {
            if sites.len() < VILLAGES.len() && !self.is_near(self.point(corner), &sites, 2500.0) {
                sites.push(corner);
            }
        }
        sites
    }

    fn draw_cover(&mut self, map: &mut OsmFile, villages: &[Corner]) {
        for (i, j) in self.corners() {
            let around = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)];
            let rim: Vec<_> = around
                .windows(2)
                .flat_map(|pair| self.line(pair[0], pair[1]).into_iter().skip(1))
                .collect();
            let middle = self.bent_point(f64::from(i) + 0.5, f64::from(j) + 0.5);
            let is_wooded =
                !self.is_near(middle, villages, 900.0 + 520.0 * noise(30, 1500.0, middle));
            let cover = match (is_wooded, self.random.u8(..14)) {
                (true, 0) => {
                    let clearing = map.area(&blob(middle, 55.0), &[("landuse", "meadow")]);
                    let rings = [(map.area(&rim, &[]), "outer"), (clearing, "inner")];
                    map.relation(&rings, &[("type", "multipolygon"), ("landuse", "forest")]);
                    continue;
                }
                (true, 1) => ("natural", "scrub"),
                (true, _) => ("landuse", "forest"),
                (false, _) if self.relief.stream_distances.bilinear(middle) < 170.0 => {
                    ("landuse", "meadow")
                }
                (false, _) => ("landuse", "farmland"),
            };
            map.area(&rim, &[cover]);
        }
    }

    fn draw_water(&self, map: &mut OsmFile, villages: &[Corner]) {
        let mut streams: Vec<_> = self.relief.streams.iter().map(|stream| &stream.0).collect();
        streams.sort_by_key(|stream| std::cmp::Reverse(stream.len()));
        let mut ponds = PONDS.into_iter();
        for (rank, stream) in streams.into_iter().enumerate() {
            let name = STREAMS.get(rank).map(|&name| ("name", name));
            let tags: Vec<_> = [("waterway", "stream")].into_iter().chain(name).collect();
            map.line(stream, &tags);
            let middle = stream[stream.len() / 2];
            let is_pond_site =
                self.is_near(middle, villages, 1100.0) && !self.is_near(middle, villages, 420.0);
            if is_pond_site && let Some(name) = ponds.next() {
                map.area(&blob(middle, 75.0), &[("natural", "water"), ("name", name)]);
            }
        }
    }

    /// Returns a way along the grid that climbs as little as it can at each step.
    fn route(&self, mut from: Corner, to: Corner) -> Vec<Side> {
        let steps_left = |corner: Corner| (corner.0 - to.0).abs() + (corner.1 - to.1).abs();
        let mut sides = Vec::new();
        loop {
            let climb = |next: &Corner| (self.height(*next) - self.height(from)).abs();
            let nearer = neighbours(from)
                .into_iter()
                .filter(|&next| steps_left(next) < steps_left(from));
            let Some(next) = nearer.min_by(|a, b| climb(a).total_cmp(&climb(b))) else {
                return sides;
            };
            sides.push(side(from, next));
            from = next;
        }
    }

    /// Returns the one of `corners` that lies nearest to `point`.
    fn nearest(&self, corners: &[Corner], point: Coord) -> Option<Corner> {
        let distance = |corner: &Corner| (self.point(*corner) - point).magnitude();
        corners
            .iter()
            .copied()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// Picks at random which sides of the grid carry a track or a path.
    fn random_ways(&mut self) -> BTreeMap<Side, &'static str> {
        let mut ways = BTreeMap::new();
        for corner in self.corners() {
            let [east, north, ..] = neighbours(corner);
            for next in [east, north] {
                let kind = match self.random.usize(..11) {
                    0..4 => "track",
                    4..7 => "path",
                    _ => continue,
                };
                ways.insert(side(corner, next), kind);
            }
        }
        ways
    }

    /// Draws the named summits, and returns a trail towards each from its nearest village.
    fn draw_summits(&self, map: &mut OsmFile, villages: &[Corner]) -> Vec<Vec<Side>> {
        let mut trails = Vec::new();
        let summits = self
            .relief
            .summits()
            .into_iter()
            .filter(|summit| geo::Contains::contains(&self.area, summit));
        for (summit, name) in summits.zip(HILLS) {
            let height = format!("{:.0}", self.relief.heights.bilinear(summit));
            map.node(
                summit,
                &[("natural", "peak"), ("name", name), ("ele", &height)],
            );
            let ends = self
                .nearest(villages, summit)
                .zip(self.nearest(&self.corners(), summit));
            if let Some((village, top)) = ends {
                trails.push(self.route(village, top));
            }
        }
        trails
    }

    /// Draws the tracks, paths, roads and waymarked trails, what stands beside them, and the
    /// summits that the trails lead to.
    fn draw_ways(&mut self, map: &mut OsmFile, villages: &[Corner]) {
        let mut ways = self.random_ways();
        let trails = self.draw_summits(map, villages);
        for &step in trails.iter().flatten() {
            ways.entry(step).or_insert("path");
        }
        for (index, &village) in villages.iter().enumerate() {
            ways.extend(neighbours(village).map(|next| (side(village, next), "residential")));
            // The first village's road leads out of the region.
            let goal = self
                .nearest(&villages[..index], self.point(village))
                .unwrap_or((village.0, 0));
            ways.extend(
                self.route(village, goal)
                    .into_iter()
                    .map(|step| (step, "tertiary")),
            );
        }
        let crossings: BTreeSet<_> = ways.keys().map(|&(from, _)| from).collect();
        signs::draw(map, crossings.into_iter().map(|corner| self.point(corner)));
        let mut ids = BTreeMap::new();
        for ((from, to), kind) in ways {
            let id = map.line(&self.line(from, to), &[("highway", kind)]);
            ids.insert((from, to), id);
        }
        for (trail, [colour, companion]) in trails.iter().zip(WAYMARKS.into_iter().cycle()) {
            let members: Vec<_> = trail
                .iter()
                .filter_map(|step| Some((*ids.get(step)?, "")))
                .collect();
            let first_half = &members[..members.len().div_ceil(2)];
            for (ways, colour) in [(&members[..], colour), (first_half, companion)] {
                map.relation(
                    ways,
                    &[("type", "route"), ("route", "hiking"), ("colour", colour)],
                );
            }
        }
    }

    fn draw_village(&mut self, map: &mut OsmFile, site: Corner, name: &str) {
        // The population is made up from the name, so that it varies between villages.
        let population = (name.bytes().map(u32::from).sum::<u32>() % 19 * 90 + 120).to_string();
        map.node(
            self.point(site),
            &[
                ("place", "village"),
                ("name", name),
                ("population", &population),
            ],
        );
        map.area(
            &blob(self.point(site), 240.0),
            &[("landuse", "residential")],
        );
        let mut houses = 0;
        for street in neighbours(site).map(|next| self.line(site, next)) {
            for (pair, road_side) in street[1..7]
                .windows(2)
                .flat_map(|pair| [(pair, 1.0), (pair, -1.0)])
            {
                let along = (pair[1] - pair[0]).try_normalize().unwrap_or_default();
                let house = pair[0] + along.left() * road_side * (17.0 + 8.0 * self.random.f64());
                let length = along * (6.0 + 4.0 * self.random.f64());
                let width = along.left() * 5.0;
                if self.random.u8(..6) > 0 {
                    let walls = [
                        house - length - width,
                        house + length - width,
                        house + length + width,
                        house - length + width,
                    ];
                    houses += 1;
                    map.area(
                        &walls,
                        &[
                            ("building", "house"),
                            ("addr:place", name),
                            ("addr:housenumber", &houses.to_string()),
                        ],
                    );
                }
            }
        }
    }
}
