//! Driving times between many places, on the roads that paging uses.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use stopa_domain::{Position, Travel, Trip};
use stopa_planner::routing::Graph;

use super::{ROADS, Region, roads};
use crate::error::FileError;

#[derive(Clone, Copy)]
pub enum Direction {
    ToHub,
    FromHub,
}

pub struct Network<'a> {
    /// With the graph for each direction.
    regions: Vec<(&'a Region, [Graph; 2])>,
    travel: &'a Travel,
    trips: AtomicUsize,
    by_straight_line: AtomicUsize,
}

impl<'a> Network<'a> {
    /// Only the regions that hold one of `places` are read.
    pub fn new(
        regions: &'a [Region],
        places: &[Position],
        travel: &'a Travel,
    ) -> Result<Self, FileError> {
        let needed = regions
            .iter()
            .filter(|region| places.iter().any(|&place| region.contains(place)));
        let with_graphs = needed.map(|region| {
            roads::read(&region.file(ROADS)).map(|graph| (region, [graph.reversed(), graph]))
        });
        Ok(Self {
            regions: with_graphs.collect::<Result<_, _>>()?,
            travel,
            trips: 0.into(),
            by_straight_line: 0.into(),
        })
    }

    /// Seconds on empty roads, for each hub and each of the `others`. It takes one pass over the roads for each hub,
    /// and stops at the first error of `on_progress`, which is told the share that is done.
    pub fn times<E: Send>(
        &self,
        (hubs, others): (&[Position], &[Position]),
        direction: Direction,
        trip: Trip,
        on_progress: impl Fn(f64) -> Result<(), E> + Sync,
    ) -> Result<Vec<Vec<f32>>, E> {
        let placed = |region: &Region| {
            others
                .iter()
                .map(|&own| region.contains(own).then(|| region.utm.place(own)))
                .collect()
        };
        let points: Vec<Vec<_>> = self
            .regions
            .iter()
            .map(|(region, _)| placed(region))
            .collect();
        let done = AtomicUsize::new(0);
        let of_hub = |&hub: &Position| {
            on_progress(done.fetch_add(1, Relaxed) as f64 / hubs.len() as f64)?;
            let around = self
                .regions
                .iter()
                .zip(&points)
                .filter(|((region, _), _)| region.contains(hub));
            let known = around
                .max_by_key(|(_, points)| points.iter().flatten().count())
                .map(|((region, [outwards, inwards]), points)| {
                    let graph = if matches!(direction, Direction::ToHub) {
                        inwards
                    } else {
                        outwards
                    };
                    (
                        graph.approach(region.utm.place(hub), self.travel, trip),
                        points,
                    )
                });
            let seconds = |(index, &other): (usize, &Position)| {
                let by_road = known
                    .as_ref()
                    .and_then(|(approach, points)| approach.seconds_from(points[index]?));
                by_road
                    .or((other == hub).then_some(0.0))
                    .unwrap_or_else(|| {
                        self.by_straight_line.fetch_add(1, Relaxed);
                        self.travel.straight_line_seconds(hub.distance_to(other))
                    }) as f32
            };
            self.trips.fetch_add(others.len(), Relaxed);
            Ok(others.iter().enumerate().map(seconds).collect())
        };
        hubs.par_iter().map(of_hub).collect()
    }

    /// Of all trips so far.
    pub fn straight_line_share(&self) -> f64 {
        self.by_straight_line.load(Relaxed) as f64 / self.trips.load(Relaxed).max(1) as f64
    }
}
