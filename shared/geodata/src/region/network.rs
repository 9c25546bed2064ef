//! Driving times between many places, on the roads that paging uses.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use geo::Coord;
use rayon::prelude::*;
use stopa_domain::{Position, Travel, Trip};
use stopa_planner::routing::Graph;

use super::{ROADS, Region, roads};
use crate::error::FileError;

/// Whether trips end at a hub or begin there.
#[derive(Clone, Copy)]
pub enum Direction {
    ToHub,
    FromHub,
}

/// One region's roads, ready for both directions.
struct RegionRoads<'a> {
    region: &'a Region,
    to_hub: Graph,
    /// The same graph with every link turned round.
    from_hub: Graph,
}

/// The roads of several regions, with counts of the trips that have been timed on them.
pub struct Network<'a> {
    regions: Vec<RegionRoads<'a>>,
    travel: &'a Travel,
    trips: AtomicUsize,
    /// How many of the trips had to be estimated from the straight line.
    by_straight_line: AtomicUsize,
}

impl<'a> Network<'a> {
    /// Reads the roads of those regions that hold one of `places`.
    pub fn new(
        regions: &'a [Region],
        places: &[Position],
        travel: &'a Travel,
    ) -> Result<Self, FileError> {
        let needed = regions
            .iter()
            .filter(|region| places.iter().any(|&place| region.contains(place)));
        let mut with_roads = Vec::new();
        for region in needed {
            let graph = roads::read(&region.file(ROADS))?;
            with_roads.push(RegionRoads {
                region,
                from_hub: graph.reversed(),
                to_hub: graph,
            });
        }
        Ok(Self {
            regions: with_roads,
            travel,
            trips: 0.into(),
            by_straight_line: 0.into(),
        })
    }

    /// Returns the seconds on empty roads, for each hub and each of the `others`. It takes one pass
    /// over the roads for each hub, and stops at the first error of `on_progress`, which is told
    /// the share that is done.
    pub fn times<E: Send>(
        &self,
        (hubs, others): (&[Position], &[Position]),
        direction: Direction,
        trip: Trip,
        on_progress: impl Fn(f64) -> Result<(), E> + Sync,
    ) -> Result<Vec<Vec<f32>>, E> {
        // For each region, the places of the `others` in metres, or `None` for those outside it.
        let points_in = |region: &Region| -> Vec<Option<Coord>> {
            let place = |&other: &Position| region.contains(other).then(|| region.utm.place(other));
            others.iter().map(place).collect()
        };
        let points: Vec<_> = self
            .regions
            .iter()
            .map(|roads| points_in(roads.region))
            .collect();

        let done = AtomicUsize::new(0);
        let times_of_hub = |&hub: &Position| {
            on_progress(done.fetch_add(1, Relaxed) as f64 / hubs.len() as f64)?;

            // Of the regions that hold the hub, the one that holds most of the others is used.
            let best_region = self
                .regions
                .iter()
                .zip(&points)
                .filter(|(roads, _)| roads.region.contains(hub))
                .max_by_key(|(_, points)| points.iter().flatten().count());
            let known = best_region.map(|(roads, points)| {
                let graph = match direction {
                    Direction::ToHub => &roads.to_hub,
                    Direction::FromHub => &roads.from_hub,
                };
                let goal = roads.region.utm.place(hub);
                (graph.approach(goal, self.travel, trip), points)
            });

            let seconds = |(index, &other): (usize, &Position)| {
                let by_road = known
                    .as_ref()
                    .and_then(|(approach, points)| approach.seconds_from(points[index]?));
                let seconds = match by_road {
                    Some(seconds) => seconds,
                    None if other == hub => 0.0,
                    None => {
                        self.by_straight_line.fetch_add(1, Relaxed);
                        self.travel.straight_line_seconds(hub.distance_to(other))
                    }
                };
                seconds as f32
            };
            self.trips.fetch_add(others.len(), Relaxed);
            Ok(others.iter().enumerate().map(seconds).collect())
        };
        hubs.par_iter().map(times_of_hub).collect()
    }

    /// Returns the share of all trips so far that were estimated from the straight line.
    pub fn straight_line_share(&self) -> f64 {
        self.by_straight_line.load(Relaxed) as f64 / self.trips.load(Relaxed).max(1) as f64
    }
}
