//! Routes for the first teams: walks along ways that together pass the most probability.
//!
//! This is the team orienteering problem on edges. Ground counts once, however many routes pass
//! it, so little is walked twice. [`propose`] searches by simulated annealing, from fixed seeds.

mod annealing;
mod bound;
mod moves;
mod network;
mod open_ground;
mod prizes;
#[cfg(test)]
mod tests;
mod walker;

use geo::{Coord, LineString};

use self::network::Network;
pub use self::open_ground::ways_across;
use self::prizes::{Prizes, Tally, cells_near};
use self::walker::Walker;
use crate::raster::Raster;

/// What a team walks along.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum WayKind {
    /// A road or a street, which a car can use.
    Road,
    Track,
    Path,
    Stream,
    /// A straight line over ground with no way, from [`ways_across`].
    OpenGround,
}

/// A line that can be walked in both directions. Ways meet where they share a point, and a stream
/// joins any way that it comes close to.
#[derive(Debug, Clone)]
pub struct Way {
    pub line: LineString,
    pub kind: WayKind,
}

/// Where a route has to end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum End {
    #[default]
    Anywhere,
    Start,
    /// On a road, where the team can be picked up.
    Road,
}

/// A team that needs a route.
#[derive(Debug, Clone)]
pub struct Team {
    pub start: Coord,
    /// The most that it can walk, the way to its first way included.
    pub length_m: f64,
    pub end: End,
    /// What it can walk along.
    pub kinds: Vec<WayKind>,
}

impl Team {
    /// Returns how often it walks the straight line between its start and its first way.
    fn lead_in_count(&self) -> f64 {
        if self.end == End::Start { 2.0 } else { 1.0 }
    }
}

/// A walk for one team.
#[derive(Debug, Clone)]
pub struct Route {
    /// It begins at the team's start.
    pub line: LineString,
    /// The length of the straight line from the start to the first way.
    pub lead_in_m: f64,
    /// How much of it this team, or one before it in the list, has walked already.
    pub repeated_m: f64,
    /// The probability within reach of it that no route before it in the list passes.
    pub probability: f64,
    /// Whether it ends where the team asked. If no road is near enough, it ends anywhere.
    pub ends_as_asked: bool,
}

/// The result of [`propose`].
#[derive(Debug, Clone)]
pub struct Proposal {
    /// Each team's route, or `None` for one that can get to no way or has nothing to gain.
    pub routes: Vec<Option<Route>>,
    /// A probability that no routes could exceed together, if they get onto the ways where these do.
    pub most_possible: f64,
}

/// Proposes a route for each team. `chances` holds each cell's probability, and a cell counts as
/// passed within `reach_m` of a route.
///
/// ```
/// use geo::{coord, line_string};
/// use stopa_planner::raster::{Grid, Raster, square_around};
/// use stopa_planner::routes::{End, Team, Way, WayKind, propose};
///
/// // One path runs west and east from the start, and the east is likelier.
/// let start = coord! { x: 0.0, y: 0.0 };
/// let line = line_string![(x: -1000.0, y: 0.0), (x: 1000.0, y: 0.0)];
/// let ways = [Way { line, kind: WayKind::Path }];
/// let grid = Grid::covering(square_around(start, 1000.0), 10.0);
/// let chances = Raster::from_fn(grid, |point| if point.x > 0.0 { 2e-5 } else { 1e-5 });
/// let team = Team { start, length_m: 1000.0, end: End::Anywhere, kinds: vec![WayKind::Path] };
///
/// let route = propose(&ways, &chances, &[team], 50.0).routes.remove(0).unwrap();
/// assert!(route.line.0.last().unwrap().x > 900.0);
/// ```
pub fn propose(ways: &[Way], chances: &Raster<f32>, teams: &[Team], reach_m: f64) -> Proposal {
    let (network, entries) = Network::new(ways, teams);
    let walkers: Vec<_> = teams
        .iter()
        .zip(&entries)
        .filter_map(|(team, entry)| Some(Walker::new(&network, team, (*entry)?)))
        .collect();

    // The ground on the way to the first way is passed whatever follows.
    let mut left = chances.clone();
    let mut most_possible = 0.0;
    for walker in &walkers {
        most_possible += take_passed(&mut left, &walker.lead_in, reach_m);
    }
    let prizes = Prizes::new(&network, &left, reach_m);
    let walks = annealing::best_walks(&network, &prizes, &walkers);
    let total_m = walkers.iter().map(|walker| walker.length_m).sum();
    most_possible += bound::most_passed(&network, &left, reach_m, total_m);

    left.values.clone_from(&chances.values);
    let mut tally = Tally::new(&prizes);
    let mut lead_ins = Vec::new();
    let mut walked = walkers.iter().zip(walks);
    let mut route_of = |team: &Team| {
        let (walker, walk) = walked.next().filter(|(_, walk)| !walk.is_empty())?;
        let mut points = walker.lead_in.to_vec();
        let first_times = f64::from(!lead_ins.contains(&walker.lead_in));
        lead_ins.push(walker.lead_in);
        let mut repeated_m = (team.lead_in_count() - first_times) * walker.lead_in_m();
        for arc in walk {
            if tally.is_walked(arc) {
                repeated_m += network.length(arc);
            }
            tally.add(arc);
            points.extend(network.points(arc));
        }
        if team.end == End::Start {
            points.push(team.start);
        }
        points.dedup();
        let pieces = points.windows(2);
        let probability = pieces
            .map(|piece| take_passed(&mut left, piece, reach_m))
            .sum();
        (probability > 0.0).then(|| Route {
            line: LineString(points),
            lead_in_m: walker.lead_in_m(),
            repeated_m,
            probability,
            ends_as_asked: walker.end == team.end,
        })
    };
    let routes = teams
        .iter()
        .zip(entries)
        .map(|(team, entry)| entry.and_then(|_| route_of(team)));
    Proposal {
        routes: routes.collect(),
        most_possible,
    }
}

/// Empties the cells within reach of a line, and returns the probability that they held.
fn take_passed(chances: &mut Raster<f32>, line: &[Coord], reach_m: f64) -> f64 {
    let cells = cells_near(line, chances, reach_m).into_iter();
    cells
        .map(|cell| f64::from(std::mem::take(&mut chances.values[cell])))
        .sum()
}
