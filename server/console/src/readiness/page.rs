//! The inputs and the answers together. An answer never shows beside inputs that it was not worked
//! out from.

use stopa_domain::readiness::{DemandSource, Fleet};
use stopa_protocol::{
    Placement, PlacementQuery, Reach, ReadinessAnswer, ReadinessQuery, RegionInfo, Simulation,
    SimulationQuery,
};
use yew::prelude::*;

use super::inputs::{Inputs, Tab};
use super::work::{Answered, Question, Work};
use crate::context::ConsoleContext;

/// What the parts of the Readiness screen are handed.
pub struct Page {
    pub console: ConsoleContext,
    pub inputs: Inputs,
    pub work: UseReducerHandle<Work>,
    /// The id of the municipality that is lit, on the map and in the list.
    pub selected: UseStateHandle<Option<String>>,
}

impl Page {
    /// Returns the region that all tabs are about, once that is known.
    pub fn region(&self) -> Option<&RegionInfo> {
        let regions = self.console.live.regions.as_slice();
        if let [only] = regions {
            return Some(only);
        }
        [&self.inputs.region, &self.work.picked_region]
            .into_iter()
            .flatten()
            .find_map(|name| regions.iter().find(|region| region.name == *name))
    }

    /// Returns the name of that region. The server may pick one that is too new to be listed here.
    pub fn region_name(&self) -> Option<String> {
        let known = self.region().map(|region| region.name.clone());
        known.or_else(|| self.work.picked_region.clone())
    }

    /// Whether the open tab's answer is worked out from generated tables.
    pub fn rests_on_sample(&self) -> bool {
        let Inputs { standard, tab, .. } = self.inputs;
        let is_about_tables =
            standard.fleet == Fleet::Stations || standard.demand == DemandSource::Records;
        let reads_tables = match tab {
            Tab::Now => is_about_tables,
            Tab::Placement => is_about_tables || self.inputs.placing.nearest > Some(1),
            Tab::Simulation => true,
            Tab::Tables => false,
        };
        let mut tables = self.work.tables.iter().flatten();
        reads_tables && tables.any(|table| table.is_generated)
    }

    /// Returns what a tab asks with the present inputs, if it asks anything.
    pub fn question(&self, tab: Tab) -> Option<Question> {
        let Inputs { standard, at, .. } = self.inputs;
        let query = match tab {
            Tab::Now => ReadinessQuery::Reach { standard, at },
            Tab::Placement => ReadinessQuery::Placement(PlacementQuery {
                standard,
                ..self.inputs.placing.clone()
            }),
            Tab::Simulation => ReadinessQuery::Simulation(SimulationQuery {
                fleet: Some(standard.fleet),
                limit_min: standard.within_min,
                getting_going_min: standard.getting_going_min,
                proposed: self
                    .proposal()
                    .map(|placement| placement.proposed.units.clone())
                    .unwrap_or_default(),
                ..self.inputs.simulating.clone()
            }),
            Tab::Tables => return None,
        };
        Some(Question {
            tab,
            region: self.region_name(),
            query,
            table_changes: self.work.table_changes,
        })
    }

    /// Returns what has come of a tab's present question, if it has been asked.
    pub fn answered(&self, tab: Tab) -> Option<&Answered> {
        let last: &Answered = self.work.answers.get(&tab)?;
        (last.question == self.question(tab)?).then_some(last)
    }

    pub fn reach(&self) -> Option<&Reach> {
        match &self.answered(Tab::Now)?.answer {
            ReadinessAnswer::Reach(reach) => Some(reach),
            _ => None,
        }
    }

    /// Returns the proposed placement, if there is one and it differs from today's.
    pub fn proposal(&self) -> Option<&Placement> {
        match &self.answered(Tab::Placement)?.answer {
            ReadinessAnswer::Placement(found) if !found.moves.is_empty() => Some(found),
            _ => None,
        }
    }

    pub fn simulation(&self) -> Option<&Simulation> {
        match &self.answered(Tab::Simulation)?.answer {
            ReadinessAnswer::Simulation(simulation) => Some(simulation),
            _ => None,
        }
    }
}
