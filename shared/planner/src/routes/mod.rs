//! Routes for the first teams: walks along ways that together pass the most probability.
//!
//! This is the team orienteering problem on edges. Ground counts once, however many routes pass
//! it, so little is walked twice. [`propose`] searches by simulated annealing, from fixed seeds.

mod annealing;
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
use self::prizes::{Prizes, Tally};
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

/// A walk for one team.
#[derive(Debug, Clone)]
pub struct Route {
    /// It begins at the team's start.
    pub line: LineString,
    /// The length of the straight line from the start to the first way.
    pub lead_in_m: f64,
    /// How much of it this team, or one before it in the list, has walked already.
    pub repeated_m: f64,
    /// The probability within reach of its ways that no route before it in the list passes.
    pub probability: f64,
    /// Whether it ends where the team asked. If no road is near enough, it ends anywhere.
    pub ends_as_asked: bool,
}

/// Returns a route for each team, or `None` for one that can get to no way. `chances` holds each
/// cell's probability, and a cell counts as passed within `reach_m` of a route.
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
/// let route = propose(&ways, &chances, &[team], 50.0).remove(0).unwrap();
/// assert!(route.line.0.last().unwrap().x > 900.0);
/// ```
pub fn propose(
    ways: &[Way],
    chances: &Raster<f32>,
    teams: &[Team],
    reach_m: f64,
) -> Vec<Option<Route>> {
    let (network, entries) = Network::new(ways, teams);
    let prizes = Prizes::new(&network, chances, reach_m);
    let walkers: Vec<_> = teams
        .iter()
        .zip(&entries)
        .filter_map(|(team, entry)| Some(Walker::new(&network, team, (*entry)?)))
        .collect();
    let walks = annealing::best_walks(&network, &prizes, &walkers);

    let mut tally = Tally::new(&prizes);
    let mut walked = walkers.iter().zip(walks);
    let mut route_of = |team: &Team| {
        let (walker, walk) = walked.next()?;
        let mut points = vec![team.start, network.position(walker.entry)];
        let mut probability = 0.0;
        let mut repeated_m = 0.0;
        for arc in walk {
            if tally.is_walked(arc) {
                repeated_m += network.length(arc);
            }
            probability += tally.add(arc);
            points.extend(network.points(arc));
        }
        if team.end == End::Start {
            points.push(team.start);
        }
        points.dedup();
        (points.len() > 1).then(|| Route {
            line: LineString(points),
            lead_in_m: walker.lead_in_m,
            repeated_m,
            probability,
            ends_as_asked: walker.end == team.end,
        })
    };
    teams
        .iter()
        .zip(entries)
        .map(|(team, entry)| entry.and_then(|_| route_of(team)))
        .collect()
}
