//! Readiness questions, as the console and the command line both ask them.

use std::ops::RangeInclusive;

use stopa_domain::readiness::{DemandSource, Fleet};
use stopa_domain::{Position, Timestamp};
use stopa_geodata::FileError;
use stopa_geodata::region::{Network, Region};
use stopa_protocol::{
    Municipality, Obstacle, ReadinessAnswer, ReadinessData, ReadinessQuery, Station,
};
use stopa_readiness::Watch;

use crate::base::config::Config;

/// All that an answer is worked out from.
pub struct Inputs<'a> {
    pub regions: &'a [Region],
    pub config: &'a Config,
    pub data: ReadinessData,
    pub handlers: Vec<Station>,
    /// Where the missing were last seen.
    pub searches: Vec<Position>,
    pub now: Timestamp,
}

pub enum Stop {
    Obstacle(Obstacle),
    Region(FileError),
}

impl From<Obstacle> for Stop {
    fn from(obstacle: Obstacle) -> Self {
        Self::Obstacle(obstacle)
    }
}

impl From<FileError> for Stop {
    fn from(error: FileError) -> Self {
        Self::Region(error)
    }
}

pub fn within(
    name: &str,
    value: impl Into<f64>,
    range: RangeInclusive<f64>,
) -> Result<(), Obstacle> {
    let outside = || Obstacle::OutOfRange {
        name: name.into(),
        least: *range.start(),
        most: *range.end(),
    };
    range
        .contains(&value.into())
        .then_some(())
        .ok_or_else(outside)
}

/// The index of the place that is nearest in a straight line.
pub fn nearest(to: Position, places: impl Iterator<Item = Position>) -> Option<usize> {
    let narrowing = to.lat().to_radians().cos();
    let squared = |own: Position| {
        (own.lat() - to.lat()).powi(2) + ((own.lon() - to.lon()) * narrowing).powi(2)
    };
    places
        .map(squared)
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index)
}

/// Regions can overlap.
pub fn municipalities(regions: &[Region]) -> Result<Vec<Municipality>, FileError> {
    let mut all = regions
        .iter()
        .map(Region::municipalities)
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    all.sort_by(|a, b| {
        a.name
            .cmp(&b.name)
            .then(a.position.lat().total_cmp(&b.position.lat()))
    });
    all.dedup_by(|a, b| a.name == b.name && a.position.distance_to(b.position).0 < 1000.0);
    Ok(all)
}

impl Inputs<'_> {
    pub fn answer(
        &self,
        query: &ReadinessQuery,
        watch: &Watch,
    ) -> Result<ReadinessAnswer, FileError> {
        let answer = match query {
            ReadinessQuery::Reach { standard, at } => self
                .reach_at(*standard, at.unwrap_or(self.now), watch)
                .map(ReadinessAnswer::Reach),
            ReadinessQuery::Placement(query) => self
                .place(query, watch)
                .map(|own| ReadinessAnswer::Placement(own.into())),
            ReadinessQuery::Simulation(query) => self
                .simulate(query, watch)
                .map(|own| ReadinessAnswer::Simulation(own.into())),
        };
        answer.or_else(|stop| match stop {
            Stop::Obstacle(obstacle) => Ok(ReadinessAnswer::Impossible { obstacle }),
            Stop::Region(error) => Err(error),
        })
    }

    pub fn network(&self, places: &[Position]) -> Result<Network<'_>, FileError> {
        Network::new(self.regions, places, &self.config.travel)
    }

    pub fn units(&self, fleet: Fleet) -> &[Station] {
        if fleet == Fleet::Handlers {
            &self.handlers
        } else {
            &self.data.stations
        }
    }

    /// A past call counts for the municipality that is nearest to it.
    pub fn demand(&self, source: DemandSource) -> Result<Vec<Municipality>, Stop> {
        let mut all = if source == DemandSource::Imported {
            self.data.demand.clone()
        } else {
            municipalities(self.regions)?
        };
        let mut patients = std::collections::HashSet::new();
        let calls = match source {
            DemandSource::Searches => Some(self.searches.clone()),
            DemandSource::Records => Some(
                self.data
                    .records
                    .iter()
                    .filter(|own| !own.is_transfer && patients.insert(own.patient))
                    .map(|own| own.position)
                    .collect(),
            ),
            DemandSource::Inhabitants | DemandSource::Imported => None,
        };
        if let Some(calls) = calls {
            all.iter_mut().for_each(|own| {
                own.weight = 0.0;
                own.is_estimated = false;
            });
            for call in calls {
                nearest(call, all.iter().map(|own| own.position))
                    .into_iter()
                    .for_each(|index| all[index].weight += 1.0);
            }
        }
        if all.iter().any(|own| own.weight > 0.0) {
            Ok(all)
        } else {
            Err(Obstacle::NoDemand.into())
        }
    }
}
