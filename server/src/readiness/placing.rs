//! Works out who can reach each municipality in time, today and with the best placement.

use std::collections::BTreeMap;
use std::time::Duration;

use stopa_domain::readiness::Fleet;
use stopa_domain::{Position, Timestamp};
use stopa_geodata::region::{Direction, Network};
use stopa_protocol::{
    Basis, Municipality, Obstacle, Placement, PlacementQuery, Reach, Reached, Site, Standard,
    Station,
};
use stopa_readiness::moves::is_same_place;
use stopa_readiness::placement::{Demand, Model};
use stopa_readiness::records::History;
use stopa_readiness::{ProgressHandle, Times};

use crate::readiness::inputs::{Inputs, MAX_MINUTES, NoAnswer, check_range, nearest};
use crate::readiness::moving::{Relocation, town_at, unit_names};
use crate::readiness::simulating::Spots;

const MAX_UNITS: f64 = 200.0;
/// How many of a municipality's nearest units can count (`r`).
const MAX_NEAREST_UNITS: f64 = 10.0;

/// Refuses a standard that has a figure out of range.
fn validate(standard: Standard) -> Result<(), Obstacle> {
    check_range("n", standard.needed, 1.0..=MAX_UNITS)?;
    check_range("D", standard.within_min, 1.0..=MAX_MINUTES)
}

/// Returns how well `units` reach the municipalities. `times` has each unit's minutes to each
/// municipality.
fn reach(
    units: Vec<Station>,
    times: &[&Vec<f32>],
    demand: &[Municipality],
    basis: &Basis,
    network: &Network,
) -> Reach {
    let standard = basis.standard;
    let reached = |(index, municipality): (usize, &Municipality)| Reached {
        municipality: municipality.clone(),
        units: times
            .iter()
            .filter(|minutes| minutes[index] <= standard.within_min as f32)
            .count()
            .try_into()
            .unwrap_or(u16::MAX),
        nearest_min: times
            .iter()
            .map(|minutes| f64::from(minutes[index]))
            .reduce(f64::min),
    };
    let municipalities: Vec<_> = demand.iter().enumerate().map(reached).collect();
    let left_out = municipalities
        .iter()
        .filter(|town| town.units < standard.needed)
        .fold(0.0, |sum, town| sum + town.municipality.weight);
    Reach {
        unit_names: unit_names(&units),
        basis: basis.clone(),
        units,
        municipalities,
        left_out,
        total: demand.iter().map(|town| town.weight).sum(),
        straight_line_share: network.straight_line_share(),
    }
}

impl Inputs<'_> {
    /// Returns the minutes from each start to each municipality, including the time to get going.
    /// With no `at`, the trips are outside the rush hours.
    fn minutes(
        &self,
        network: &Network,
        starts: &[Position],
        demand: &[Municipality],
        basis: &Basis,
        at: Option<Timestamp>,
        progress: &ProgressHandle,
    ) -> Result<Times, Obstacle> {
        let travel = &self.config.travel;
        let zone = &self.config.time_zone.0;
        let goals: Vec<_> = demand.iter().map(|town| town.position).collect();
        let getting_going_min = basis.standard.getting_going_min.unwrap_or(0.0);
        let lead_time = Duration::from_secs_f64(getting_going_min * 60.0);
        let seconds_by_goal = network.times(
            (&goals, starts),
            Direction::ToHub,
            travel.call_out,
            |share| progress.reach(share),
        )?;

        let minutes = |road_seconds: f32| {
            let seconds = match at {
                Some(at) => {
                    let arrival = travel.arrival(at + lead_time, road_seconds.into(), zone);
                    arrival.since(at).as_secs_f32()
                }
                None => lead_time.as_secs_f32() + road_seconds,
            };
            seconds / 60.0
        };
        let from_start = |start: usize| -> Vec<f32> {
            seconds_by_goal
                .iter()
                .map(|seconds| minutes(seconds[start]))
                .collect()
        };
        Ok((0..starts.len()).map(from_start).collect())
    }

    /// Returns how well today's units reach the municipalities for a call at the time `at`.
    pub fn reach_at(
        &self,
        standard: Standard,
        at: Timestamp,
        progress: &ProgressHandle,
    ) -> Result<Reach, NoAnswer> {
        validate(standard)?;
        let demand = self.demand(standard.demand)?;
        let basis = self.basis_for(standard)?;
        let units = self.units(standard.fleet);

        let starts: Vec<_> = units.iter().map(|unit| unit.position).collect();
        let network = self.network(&starts)?;
        let times = self.minutes(&network, &starts, &demand, &basis, Some(at), progress)?;
        let times: Vec<_> = times.iter().collect();
        Ok(reach(units.to_vec(), &times, &demand, &basis, &network))
    }

    /// Returns the chances that the first free unit is the nearest, the second nearest and so on,
    /// by part of the region. The empty name serves for a part that has none of its own.
    ///
    /// They are those of the query, or else they come from the dispatch records.
    fn chances(
        &self,
        query: &PlacementQuery,
        network: &Network,
        progress: &ProgressHandle,
    ) -> Result<BTreeMap<String, Vec<f64>>, NoAnswer> {
        let given = &query.chances;
        let given_count = u16::try_from(given.len()).unwrap_or(u16::MAX);
        let count = query.nearest.unwrap_or(1);
        check_range("r", count.max(given_count), 1.0..=MAX_NEAREST_UNITS)?;

        let everywhere = |chances: Vec<f64>| BTreeMap::from([(String::new(), chances)]);
        if !given.is_empty() {
            let sum: f64 = given.iter().sum();
            if given.iter().any(|&chance| chance < 0.0) || !(0.99..=1.01).contains(&sum) {
                return Err(Obstacle::Chances.into());
            }
            return Ok(everywhere(
                given.iter().map(|chance| chance / sum).collect(),
            ));
        }
        if count == 1 {
            return Ok(everywhere(vec![1.0]));
        }

        let history =
            History::of(&self.data.records, &self.config.time_zone.0).ok_or(Obstacle::NoRecords)?;
        let spots = Spots::of(&history);
        let stations = self.units(query.standard.fleet);
        let hubs: Vec<_> = stations.iter().map(|station| station.position).collect();
        let times = network.times(
            (&hubs, &spots.places),
            Direction::FromHub,
            self.config.travel.call_out,
            |share| progress.reach(share),
        )?;
        if stations.is_empty() {
            return Err(Obstacle::NoUnits.into());
        }
        let derived = history.chances(stations, &times, &spots.of_patients, count.into());
        if !derived.contains_key("") {
            return Err(Obstacle::NoUnits.into());
        }
        Ok(derived)
    }

    /// Returns the chances for one municipality: those of its own part of the region, or else those
    /// of the nearest dispatch record's district, or else the general ones.
    fn chances_in(&self, town: &Municipality, chances: &BTreeMap<String, Vec<f64>>) -> Vec<f64> {
        if !town.part.is_empty()
            && let Some(of_part) = chances.get(&town.part)
        {
            return of_part.clone();
        }
        let records = &self.data.records;
        if chances.len() > 1
            && let Some(index) =
                nearest(town.position, records.iter().map(|record| record.position))
            && let Some(of_district) = chances.get(&records[index].district)
        {
            return of_district.clone();
        }
        chances.get("").cloned().unwrap_or_default()
    }

    /// Returns the sites where a unit may be based: the imported ones, or else the municipalities
    /// and today's stations.
    fn candidate_sites(&self, demand: &[Municipality], fleet: Fleet) -> Vec<Site> {
        if !self.data.sites.is_empty() {
            return self.data.sites.clone();
        }
        let towns = demand.iter().map(|town| (town.name.clone(), town.position));
        let stations = self.units(fleet).iter().map(|unit| match fleet {
            // A handler's name is no name for a place.
            Fleet::Handlers => (town_at(unit.position, demand), unit.position),
            Fleet::Stations => (unit.name.clone(), unit.position),
        });
        let mut sites = Vec::<Site>::new();
        for (name, position) in towns.chain(stations) {
            let is_new = sites
                .iter()
                .all(|known| !is_same_place(known.position, position));
            if is_new {
                sites.push(Site {
                    name,
                    position,
                    least: 0,
                    most: u16::MAX,
                });
            }
        }
        sites
    }

    /// Finds where the units should be based, and compares that with where they are today.
    pub fn place(
        &self,
        query: &PlacementQuery,
        progress: &ProgressHandle,
    ) -> Result<Placement, NoAnswer> {
        let standard = query.standard;
        let today = self.units(standard.fleet);
        let units = query.units.map_or(today.len(), usize::from);
        validate(standard)?;
        check_range("p", units as f64, 0.0..=MAX_UNITS)?;
        check_range("m", query.farthest_min.unwrap_or(1.0), 1.0..=MAX_MINUTES)?;
        check_range("B", query.most_left_out.unwrap_or(0.0), 0.0..=1e10)?;

        let demand = self.demand(standard.demand)?;
        let basis = self.basis_for(standard)?;
        let sites = self.candidate_sites(&demand, standard.fleet);
        let starts: Vec<_> = sites
            .iter()
            .map(|site| site.position)
            .chain(today.iter().map(|unit| unit.position))
            .collect();
        let network = self.network(&starts)?;
        let chances = self.chances(query, &network, &progress.part(0.0, 0.1))?;
        let part = progress.part(0.1, 0.5);
        let mut times = self.minutes(&network, &starts, &demand, &basis, None, &part)?;
        let todays_times = times.split_off(sites.len());

        let demand_of = |town: &Municipality| Demand {
            name: town.name.clone(),
            weight: town.weight,
            chances: self.chances_in(town, &chances),
        };
        let model = Model {
            times,
            demands: demand.iter().map(demand_of).collect(),
            units,
            room: sites
                .iter()
                .map(|site| (site.least.into(), site.most.into()))
                .collect(),
            farthest: query.farthest_min.map(|minutes| minutes as f32),
            needed: standard.needed.into(),
            within: standard.within_min as f32,
            most_left_out: query.most_left_out,
        };
        let solved = model.solve(&progress.part(0.5, 0.95))?;

        let chosen = &solved.sites;
        let relocation = Relocation {
            model: &model,
            towns: &demand,
            sites: &sites,
            chosen,
            today,
            todays_times: &todays_times,
        };
        let proposal = relocation.propose(&progress.part(0.95, 1.0))?;
        let proposed_times: Vec<_> = chosen.iter().map(|&index| &model.times[index]).collect();
        let todays_times: Vec<_> = todays_times.iter().collect();
        Ok(Placement {
            today_expected_min: model.expected(todays_times.iter().copied()),
            today: reach(today.to_vec(), &todays_times, &demand, &basis, &network),
            proposed: Reach {
                unit_names: proposal.unit_names,
                ..reach(proposal.units, &proposed_times, &demand, &basis, &network)
            },
            moves: proposal.moves,
            expected_min: solved.expected_min,
            method: solved.method,
            bound_min: solved.bound_min,
            chances,
        })
    }
}
