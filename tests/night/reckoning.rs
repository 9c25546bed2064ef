//! The sectors' probabilities, worked out apart from the product: by the formulas of
//! `docs/method.md`, on a lattice and a plane of its own. Of the plan it takes only the outlines.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use stopa_domain::Position;
use stopa_protocol::{Plan, Shape};

/// The distance between the lattice's points, in metres.
const SPACING: f64 = 6.0;
const METRES_PER_DEGREE: f64 = 111_195.0;
const DOG_REACH: f64 = 50.0;
const DOG_SWEEP_WIDTH: f64 = 95.0;
/// How far east a dog's strip moves in the night's west wind: half of its reach, upwind.
const WIND_SHIFT: f64 = -25.0;
/// The distance between a handler's lanes.
const LANE_SPACING: f64 = 90.0;

/// Metres east and north of the last sighting.
pub type Point = [f64; 2];
/// A point of the lattice, as its column and its row.
type Node = (i32, i32);

pub fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// Returns the distance from `point` to the nearest point of a straight step.
fn distance_to_step(point: Point, from: Point, to: Point) -> f64 {
    let step = [to[0] - from[0], to[1] - from[1]];
    let ahead = (point[0] - from[0]) * step[0] + (point[1] - from[1]) * step[1];
    let along = (ahead / distance(from, to).powi(2)).clamp(0.0, 1.0);
    distance(point, [0, 1].map(|axis| from[axis] + along * step[axis]))
}

/// A flat map around the last sighting.
#[derive(Clone, Copy)]
pub struct Plane(pub Position);

impl Plane {
    fn metres_per_degree_east(self) -> f64 {
        METRES_PER_DEGREE * self.0.lat().to_radians().cos()
    }

    pub fn point(self, [lon, lat]: [f64; 2]) -> Point {
        let east = (lon - self.0.lon()) * self.metres_per_degree_east();
        [east, (lat - self.0.lat()) * METRES_PER_DEGREE]
    }

    pub fn position(self, [east, north]: Point) -> Position {
        let lon = self.0.lon() + east / self.metres_per_degree_east();
        Position::new(self.0.lat() + north / METRES_PER_DEGREE, lon).unwrap()
    }

    /// Returns where the shape's border crosses each row of a lattice, from west to east.
    fn crossings(self, shape: &Shape, spacing: f64) -> BTreeMap<i32, Vec<f64>> {
        let mut rows = BTreeMap::<i32, Vec<f64>>::new();
        for edge in shape.0.iter().flatten().flat_map(|ring| ring.windows(2)) {
            let [x0, y0] = self.point(edge[0]);
            let [x1, y1] = self.point(edge[1]);
            let first_row = (y0.min(y1) / spacing).ceil() as i32;
            let end_row = (y0.max(y1) / spacing).ceil() as i32;
            for row in first_row..end_row {
                let along = (f64::from(row) * spacing - y0) / (y1 - y0);
                rows.entry(row).or_default().push(x0 + along * (x1 - x0));
            }
        }
        for crossings in rows.values_mut() {
            crossings.sort_by(f64::total_cmp);
        }
        rows
    }

    /// Returns the lattice's points within a shape.
    fn nodes(self, shape: &Shape) -> Vec<Node> {
        let mut nodes = Vec::new();
        for (row, crossings) in self.crossings(shape, SPACING) {
            for pair in crossings.chunks_exact(2) {
                let [west, east] = [pair[0], pair[1]].map(|x| (x / SPACING).ceil() as i32);
                nodes.extend((west..east).map(|column| (column, row)));
            }
        }
        nodes
    }

    /// Returns a way that sweeps a shape in lanes, east and west by turns.
    pub fn lanes(self, shape: &Shape) -> Vec<Point> {
        let mut way = Vec::new();
        for (row, crossings) in self.crossings(shape, LANE_SPACING) {
            let mut ends = [crossings[0], crossings[crossings.len() - 1]];
            if row % 2 == 0 {
                ends.reverse();
            }
            way.extend(ends.map(|east| [east, f64::from(row) * LANE_SPACING]));
        }
        way
    }
}

/// What is expected of one sector.
#[derive(Debug)]
pub struct Chances {
    pub pod: f64,
    pub probability: f64,
}

/// What is expected of the whole search.
pub struct Expected {
    pub sectors: BTreeMap<String, Chances>,
    pub success: f64,
    pub outside: f64,
}

/// The searching that should have been credited so far.
pub struct Reckoning {
    pub plane: Plane,
    /// The chance that a person at a point would have gone unnoticed, where that is below 1.
    unnoticed: BTreeMap<Node, f64>,
    /// The plan's zones when the priors were worked out, and each sector's prior and points.
    ground: Option<(Vec<Shape>, Vec<Ground>)>,
}

struct Ground {
    name: String,
    nodes: Vec<Node>,
    prior: f64,
}

impl Reckoning {
    pub fn around(last_seen: Position) -> Self {
        Self {
            plane: Plane(last_seen),
            unnoticed: BTreeMap::new(),
            ground: None,
        }
    }

    /// Credits a debrief, by which a person anywhere in `shape` had this chance to be noticed.
    pub fn add_debrief(&mut self, shape: &Shape, chance: f64) {
        for node in self.plane.nodes(shape) {
            *self.unnoticed.entry(node).or_insert(1.0) *= 1.0 - chance;
        }
    }

    /// Credits a dog's step, spread evenly over the ground within reach of it.
    pub fn add_dog_step(&mut self, from: Point, to: Point) {
        let [from, to] = [from, to].map(|[east, north]| [east + WIND_SHIFT, north]);
        let length = distance(from, to);
        let area = 2.0 * DOG_REACH * length + PI * DOG_REACH * DOG_REACH;
        let coverage = DOG_SWEEP_WIDTH * length / area;
        let [columns, rows] = from.map(|metres| {
            let nearest = (metres / SPACING).round() as i32;
            let margin = ((DOG_REACH + length) / SPACING).ceil() as i32;
            nearest - margin..=nearest + margin
        });
        for row in rows {
            for column in columns.clone() {
                let point = [column, row].map(|index| f64::from(index) * SPACING);
                if distance_to_step(point, from, to) <= DOG_REACH {
                    *self.unnoticed.entry((column, row)).or_insert(1.0) *= (-coverage).exp();
                }
            }
        }
    }

    /// Returns the sectors with their priors. What a zone's percent adds to that of the zone inside
    /// it is shared by the points of the ring between them.
    fn lay_out(&self, plan: &Plan) -> Vec<Ground> {
        let zones = plan.zones.iter();
        let zones: Vec<_> = zones
            .map(|zone| self.plane.crossings(&zone.shape, SPACING))
            .collect();
        let ring_of = |&(column, row): &Node| {
            zones.iter().position(|zone| {
                let crossings = zone.get(&row).map_or(&[][..], Vec::as_slice);
                crossings.partition_point(|&x| x <= f64::from(column) * SPACING) % 2 == 1
            })
        };

        let mut sectors = Vec::new();
        let mut counts = Vec::new();
        for sector in &plan.sectors {
            let nodes = self.plane.nodes(&sector.shape);
            let mut in_rings = vec![0.0; zones.len()];
            for ring in nodes.iter().filter_map(ring_of) {
                in_rings[ring] += 1.0;
            }
            counts.push(in_rings);
            sectors.push(Ground {
                name: sector.name.clone(),
                nodes,
                prior: 0.0,
            });
        }

        let mut inner_percent = 0;
        for (ring, zone) in plan.zones.iter().enumerate() {
            let share = f64::from(zone.percent - inner_percent) / 100.0;
            let total: f64 = counts.iter().map(|in_rings| in_rings[ring]).sum();
            for (sector, in_rings) in sectors.iter_mut().zip(&counts) {
                sector.prior += share * in_rings[ring] / total;
            }
            inner_percent = zone.percent;
        }
        sectors
    }

    /// Returns the chances under `plan`, given that nobody has been found.
    pub fn expected(&mut self, plan: &Plan) -> Expected {
        let zones: Vec<_> = plan.zones.iter().map(|zone| zone.shape.clone()).collect();
        if self
            .ground
            .as_ref()
            .is_none_or(|(known, _)| *known != zones)
        {
            self.ground = Some((zones, self.lay_out(plan)));
        }
        let (_, ground) = self.ground.as_ref().unwrap();

        let pod_of = |sector: &Ground| {
            let searched = sector
                .nodes
                .iter()
                .filter_map(|node| self.unnoticed.get(node));
            let noticed: f64 = searched.map(|unnoticed| 1.0 - unnoticed).sum();
            noticed / sector.nodes.len().max(1) as f64
        };
        let pods: Vec<_> = ground
            .iter()
            .map(|sector| (sector, pod_of(sector)))
            .collect();
        let success: f64 = pods.iter().map(|(sector, pod)| sector.prior * pod).sum();
        let mut sectors = BTreeMap::new();
        for (sector, pod) in pods {
            let probability = sector.prior * (1.0 - pod) / (1.0 - success);
            sectors.insert(sector.name.clone(), Chances { pod, probability });
        }
        let in_zones = f64::from(plan.zones[plan.zones.len() - 1].percent) / 100.0;
        Expected {
            sectors,
            success,
            outside: (1.0 - in_zones) / (1.0 - success),
        }
    }
}
