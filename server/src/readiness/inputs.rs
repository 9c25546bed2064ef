//! The inputs of a question on readiness, and its answer. The console and the command line both ask
//! through here.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use stopa_domain::readiness::{Activity, DemandSource, Fleet};
use stopa_domain::{Position, Timestamp};
use stopa_geodata::FileError;
use stopa_geodata::region::{Network, Region};
use stopa_protocol::{
    Basis, Municipality, Obstacle, ReadinessAnswer, ReadinessData, ReadinessQuery, Standard,
    Station,
};
use stopa_readiness::ProgressHandle;
use stopa_readiness::records::History;

use crate::base::config::Config;

/// Two municipalities of one name that are closer than this are taken to be the same.
const SAME_MUNICIPALITY_METRES: f64 = 1000.0;
/// The most that any input in minutes may be.
pub const MAX_MINUTES: f64 = 1440.0;

/// All that an answer is worked out from.
pub struct Inputs<'a> {
    pub regions: &'a [Region],
    pub config: &'a Config,
    pub data: ReadinessData,
    /// The handlers who are free to be paged, each as a station at their last position.
    pub handlers: Vec<Station>,
    /// Where the missing persons of real searches were last seen.
    pub searches: Vec<Position>,
    pub now: Timestamp,
    /// What has been left out of these inputs.
    pub basis: Basis,
}

/// Why the work on a question has ended with no answer.
pub enum NoAnswer {
    /// The question cannot be answered with these inputs, or has been cancelled.
    Obstacle(Obstacle),
    /// A region's file cannot be read.
    Region(FileError),
}

impl From<Obstacle> for NoAnswer {
    fn from(obstacle: Obstacle) -> Self {
        Self::Obstacle(obstacle)
    }
}

impl From<FileError> for NoAnswer {
    fn from(error: FileError) -> Self {
        Self::Region(error)
    }
}

/// Refuses a value outside `range`. `name` is the input's letter or short name.
pub fn check_range(
    name: &str,
    value: impl Into<f64>,
    range: RangeInclusive<f64>,
) -> Result<(), Obstacle> {
    if range.contains(&value.into()) {
        return Ok(());
    }
    Err(Obstacle::OutOfRange {
        name: name.into(),
        least: *range.start(),
        most: *range.end(),
    })
}

/// Returns the index of the place that is nearest to `to` in a straight line.
pub fn nearest(to: Position, places: impl Iterator<Item = Position>) -> Option<usize> {
    let east_scale = to.lat().to_radians().cos();
    let distance_squared = |place: Position| {
        (place.lat() - to.lat()).powi(2) + ((place.lon() - to.lon()) * east_scale).powi(2)
    };
    places
        .map(distance_squared)
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index)
}

/// Returns the municipalities of all regions, by name. Regions can overlap, but each municipality
/// is listed once.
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
    all.dedup_by(|a, b| {
        a.name == b.name && a.position.distance_to(b.position).0 < SAME_MUNICIPALITY_METRES
    });
    Ok(all)
}

impl Inputs<'_> {
    /// Works out the answer to a question, for the region with this index or else for the likeliest
    /// one. An obstacle is an answer too: only an unreadable region is an error.
    pub fn answer(
        mut self,
        region: Option<usize>,
        query: &ReadinessQuery,
        progress: &ProgressHandle,
    ) -> Result<ReadinessAnswer, FileError> {
        let fleet = match query {
            ReadinessQuery::Reach { standard, .. } => standard.fleet,
            ReadinessQuery::Placement(query) => query.standard.fleet,
            ReadinessQuery::Simulation(query) => query.fleet.unwrap_or(Fleet::Stations),
        };
        let region = match region {
            Some(index) => Some(index),
            None => self.likeliest_region(fleet)?,
        };
        if let Some(index) = region {
            self.narrow_to(index, fleet);
        }

        let answer = match query {
            ReadinessQuery::Reach { standard, at } => self
                .reach_at(*standard, at.unwrap_or(self.now), progress)
                .map(ReadinessAnswer::Reach),
            ReadinessQuery::Placement(query) => self
                .place(query, progress)
                .map(|placement| ReadinessAnswer::Placement(placement.into())),
            ReadinessQuery::Simulation(query) => self
                .simulate(query, progress)
                .map(|simulation| ReadinessAnswer::Simulation(simulation.into())),
        };
        answer.or_else(|reason| match reason {
            NoAnswer::Obstacle(obstacle) => Ok(ReadinessAnswer::Impossible { obstacle }),
            NoAnswer::Region(error) => Err(error),
        })
    }

    /// Returns the basis of an answer by `standard`, with the time to get going filled in.
    ///
    /// Every question takes that time from here, so that all mean the same by "in time".
    pub fn basis_for(&self, standard: Standard) -> Result<Basis, Obstacle> {
        let given = standard.getting_going_min;
        check_range("getting going", given.unwrap_or(0.0), 0.0..=MAX_MINUTES)?;
        let getting_going_min = given.or_else(|| match standard.fleet {
            Fleet::Handlers => Some(self.config.travel.getting_going_min.into()),
            Fleet::Stations => self.recorded_getting_going_min(),
        });

        let mut basis = self.basis.clone();
        basis.standard = Standard {
            getting_going_min,
            ..standard
        };
        if standard.fleet != Fleet::Handlers {
            basis.handlers_on_duty = 0;
            basis.handlers_unlocated = 0;
        }
        Ok(basis)
    }

    /// Returns the mean minutes from a call to the departure, if the dispatch records tell.
    fn recorded_getting_going_min(&self) -> Option<f64> {
        let history = History::of(&self.data.records, &self.config.time_zone.0)?;
        [Activity::Dispatching, Activity::Turnout]
            .iter()
            .filter_map(|activity| history.derived.mean_min.get(activity).copied())
            .reduce(|sum, minutes| sum + minutes)
    }

    /// Returns the road network for trips to and from `places`.
    pub fn network(&self, places: &[Position]) -> Result<Network<'_>, FileError> {
        Network::new(self.regions, places, &self.config.travel)
    }

    /// Returns today's units of a fleet.
    pub fn units(&self, fleet: Fleet) -> &[Station] {
        if fleet == Fleet::Handlers {
            &self.handlers
        } else {
            &self.data.stations
        }
    }

    /// Returns the municipalities, with their weights from `source`. A past call counts for the
    /// municipality that is nearest to it.
    pub fn demand(&self, source: DemandSource) -> Result<Vec<Municipality>, NoAnswer> {
        let mut towns = if source == DemandSource::Imported {
            self.data.demand.clone()
        } else {
            municipalities(self.regions)?
        };
        let calls = match source {
            DemandSource::Searches => Some(self.searches.clone()),
            DemandSource::Records => Some(self.recorded_calls()),
            DemandSource::Inhabitants | DemandSource::Imported => None,
        };

        if let Some(calls) = calls {
            for town in &mut towns {
                town.weight = 0.0;
                town.is_estimated = false;
            }
            for call in calls {
                if let Some(index) = nearest(call, towns.iter().map(|town| town.position)) {
                    towns[index].weight += 1.0;
                }
            }
        }

        if towns.iter().any(|town| town.weight > 0.0) {
            Ok(towns)
        } else {
            Err(Obstacle::NoDemand.into())
        }
    }

    /// Returns where each patient of the dispatch records was. Transfers are left out.
    fn recorded_calls(&self) -> Vec<Position> {
        let mut patients = HashSet::new();
        self.data
            .records
            .iter()
            .filter(|record| !record.is_transfer && patients.insert(record.patient))
            .map(|record| record.position)
            .collect()
    }
}
