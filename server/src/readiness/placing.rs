//! Who can reach each municipality, today and with the best placement.

use std::collections::BTreeMap;

use stopa_domain::readiness::Fleet;
use stopa_domain::{Position, Timestamp};
use stopa_geodata::region::{Direction, Network};
use stopa_protocol::{
    Municipality, Obstacle, Placement, PlacementQuery, Reach, Reached, Site, Standard, Station,
};
use stopa_readiness::placement::{Demand, Model};
use stopa_readiness::records::History;
use stopa_readiness::{Times, Watch};

use crate::readiness::inputs::{Inputs, Stop, nearest, within};
use crate::readiness::simulating::Spots;

const MOST_UNITS: f64 = 200.0;
const MOST_COUNTED: f64 = 10.0;
const LONGEST_MIN: f64 = 1440.0;

fn check(standard: Standard) -> Result<(), Obstacle> {
    within("n", standard.needed, 1.0..=MOST_UNITS).and(within(
        "D",
        standard.within_min,
        1.0..=LONGEST_MIN,
    ))
}

/// `times` has each unit's minutes to each municipality.
fn reach(
    units: Vec<Station>,
    times: &[&Vec<f32>],
    demand: &[Municipality],
    standard: Standard,
    network: &Network,
) -> Reach {
    let reached = |(index, municipality): (usize, &Municipality)| Reached {
        municipality: municipality.clone(),
        units: times
            .iter()
            .filter(|own| own[index] <= standard.within_min as f32)
            .count()
            .try_into()
            .unwrap_or(u16::MAX),
        nearest_min: times
            .iter()
            .map(|own| f64::from(own[index]))
            .reduce(f64::min),
    };
    let municipalities: Vec<_> = demand.iter().enumerate().map(reached).collect();
    let left_out = municipalities
        .iter()
        .filter(|own| own.units < standard.needed)
        .fold(0.0, |sum, own| sum + own.municipality.weight);
    Reach {
        units,
        municipalities,
        left_out,
        total: demand.iter().map(|own| own.weight).sum(),
        straight_line_share: network.straight_line_share(),
    }
}

/// Physicians take the places nearest to where they are today, and the others keep today's most usual crew.
fn staffed(sites: impl Iterator<Item = Site>, today: &[Station]) -> Vec<Station> {
    let others = || {
        today
            .iter()
            .filter(|own| !own.has_physician)
            .map(|own| &own.crew)
    };
    let usual = others()
        .max_by_key(|&crew| others().filter(|&own| own == crew).count())
        .cloned()
        .unwrap_or_default();
    let mut open: Vec<_> = sites.collect();
    let mut placed: Vec<_> = Vec::new();
    for unit in today.iter().filter(|own| own.has_physician) {
        let site = nearest(unit.position, open.iter().map(|own| own.position))
            .map(|index| open.remove(index));
        placed.extend(site.map(|Site { name, position, .. }| Station {
            name,
            position,
            ..unit.clone()
        }));
    }
    placed.extend(open.into_iter().map(|Site { name, position, .. }| Station {
        name,
        position,
        crew: usual.clone(),
        has_physician: false,
    }));
    placed
}

impl Inputs<'_> {
    /// From each start to each municipality, with a handler's time to get going. With no `at`, outside the rush hours.
    fn minutes(
        &self,
        network: &Network,
        (starts, demand): (&[Position], &[Municipality]),
        fleet: Fleet,
        at: Option<Timestamp>,
        watch: &Watch,
    ) -> Result<Times, Obstacle> {
        let travel = &self.config.travel;
        let goals = demand.iter().map(|own| own.position).collect::<Vec<_>>();
        let lead = if fleet == Fleet::Handlers {
            travel.getting_going()
        } else {
            Default::default()
        };
        let by_goal = network.times(
            (&goals, starts),
            Direction::ToHub,
            travel.call_out,
            |share| watch.reach(share),
        )?;
        let minutes = |seconds: f32| {
            let arrival = at.map(|at| {
                travel
                    .arrival(at + lead, seconds.into(), &self.config.time_zone.0)
                    .since(at)
            });
            arrival.map_or(lead.as_secs_f32() + seconds, |whole| whole.as_secs_f32()) / 60.0
        };
        Ok((0..starts.len())
            .map(|start| by_goal.iter().map(|own| minutes(own[start])).collect())
            .collect())
    }

    pub fn reach_at(
        &self,
        standard: Standard,
        at: Timestamp,
        watch: &Watch,
    ) -> Result<Reach, Stop> {
        check(standard)?;
        let demand = self.demand(standard.demand)?;
        let units = self.units(standard.fleet);
        let starts: Vec<_> = units.iter().map(|own| own.position).collect();
        let network = self.network(&starts)?;
        let times = self.minutes(
            &network,
            (&starts, &demand),
            standard.fleet,
            Some(at),
            watch,
        )?;
        Ok(reach(
            units.to_vec(),
            &times.iter().collect::<Vec<_>>(),
            &demand,
            standard,
            &network,
        ))
    }

    /// By part of the region. The empty name serves for a part that has none.
    fn chances(
        &self,
        query: &PlacementQuery,
        network: &Network,
        watch: &Watch,
    ) -> Result<BTreeMap<String, Vec<f64>>, Stop> {
        let typed = &query.chances;
        let count = query.nearest.unwrap_or(1);
        within(
            "r",
            count.max(typed.len().try_into().unwrap_or(u16::MAX)),
            1.0..=MOST_COUNTED,
        )?;
        let sum: f64 = typed.iter().sum();
        if !typed.is_empty()
            && (typed.iter().any(|&chance| chance < 0.0) || !(0.99..=1.01).contains(&sum))
        {
            return Err(Obstacle::Chances.into());
        } else if !typed.is_empty() || count == 1 {
            return Ok([(
                String::new(),
                if typed.is_empty() {
                    vec![1.0]
                } else {
                    typed.iter().map(|chance| chance / sum).collect()
                },
            )]
            .into());
        }
        let history =
            History::of(&self.data.records, &self.config.time_zone.0).ok_or(Obstacle::NoRecords)?;
        let spots = Spots::of(&history);
        let stations = self.units(query.standard.fleet);
        let hubs: Vec<_> = stations.iter().map(|own| own.position).collect();
        let times = network.times(
            (&hubs, &spots.places),
            Direction::FromHub,
            self.config.travel.call_out,
            |share| watch.reach(share),
        )?;
        let derived = (!stations.is_empty())
            .then(|| history.chances(stations, &times, &spots.of_patients, count.into()));
        Ok(derived
            .filter(|own| own.contains_key(""))
            .ok_or(Obstacle::NoUnits)?)
    }

    pub fn place(&self, query: &PlacementQuery, watch: &Watch) -> Result<Placement, Stop> {
        let standard = query.standard;
        let today = self.units(query.standard.fleet);
        let units = query.units.map_or(today.len(), usize::from);
        check(standard).and(within("p", units as f64, 0.0..=MOST_UNITS))?;
        within("m", query.farthest_min.unwrap_or(1.0), 1.0..=LONGEST_MIN).and(within(
            "B",
            query.most_left_out.unwrap_or(0.0),
            0.0..=1e10,
        ))?;
        let demand = self.demand(standard.demand)?;
        let mut sites = self.data.sites.clone();
        if sites.is_empty() {
            let places = demand
                .iter()
                .map(|own| (&own.name, own.position))
                .chain(today.iter().map(|own| (&own.name, own.position)));
            for (name, position) in places {
                let is_new = sites
                    .iter()
                    .all(|known| known.position.distance_to(position).0 > 20.0);
                sites.extend(is_new.then(|| Site {
                    name: name.clone(),
                    position,
                    least: 0,
                    most: u16::MAX,
                }));
            }
        }
        let starts: Vec<_> = sites
            .iter()
            .map(|own| own.position)
            .chain(today.iter().map(|own| own.position))
            .collect();
        let network = self.network(&starts)?;
        let chances = self.chances(query, &network, &watch.part(0.0, 0.1))?;
        let mut times = self.minutes(
            &network,
            (&starts, &demand),
            standard.fleet,
            None,
            &watch.part(0.1, 0.5),
        )?;
        let todays = times.split_off(sites.len());

        let records = &self.data.records;
        let of = |own: &Municipality| {
            let recorded = || {
                nearest(own.position, records.iter().map(|record| record.position))
                    .filter(|_| chances.len() > 1)
                    .map(|index| &records[index].district)
            };
            let found = chances
                .get(&own.part)
                .filter(|_| !own.part.is_empty())
                .or_else(|| chances.get(recorded()?))
                .or(chances.get(""));
            Demand {
                name: own.name.clone(),
                weight: own.weight,
                chances: found.cloned().unwrap_or_default(),
            }
        };
        let model = Model {
            times,
            demands: demand.iter().map(of).collect(),
            units,
            room: sites
                .iter()
                .map(|own| (own.least.into(), own.most.into()))
                .collect(),
            farthest: query.farthest_min.map(|own| own as f32),
            needed: standard.needed.into(),
            within: standard.within_min as f32,
            most_left_out: query.most_left_out,
        };
        let solved = model.solve(&watch.part(0.5, 1.0))?;
        let proposed = staffed(solved.sites.iter().map(|&site| sites[site].clone()), today);
        Ok(Placement {
            today_expected_min: model.expected(todays.iter()),
            today: reach(
                today.to_vec(),
                &todays.iter().collect::<Vec<_>>(),
                &demand,
                standard,
                &network,
            ),
            proposed: reach(
                proposed,
                &solved
                    .sites
                    .iter()
                    .map(|&site| &model.times[site])
                    .collect::<Vec<_>>(),
                &demand,
                standard,
                &network,
            ),
            expected_min: solved.expected_min,
            method: solved.method,
            bound_min: solved.bound_min,
            chances,
        })
    }
}
