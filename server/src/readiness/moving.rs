//! Turns a proposed placement into steps: which unit to move where, and what each step gains.

use std::collections::HashSet;

use stopa_domain::Position;
use stopa_protocol::{Municipality, Obstacle, Site, Station, UnitMove, UnitPlace};
use stopa_readiness::moves::{assign, is_same_place};
use stopa_readiness::placement::Model;
use stopa_readiness::{ProgressHandle, Times};

use crate::readiness::inputs::nearest;

/// How many of the remaining steps are weighed for each place in the order. Weighing all of a long
/// list would take minutes.
const MAX_STEPS_WEIGHED: usize = 25;

/// Returns a name of its own for each unit: its crew and its station, and a number if needed.
pub fn unit_names<'a>(units: impl IntoIterator<Item = &'a Station>) -> Vec<String> {
    let mut taken = HashSet::new();
    let mut names = Vec::new();
    for unit in units {
        let plain = format!("{} {}", unit.crew, unit.name).trim().to_owned();
        let mut name = plain.clone();
        let mut number = 1;
        while !taken.insert(name.clone()) {
            number += 1;
            name = format!("{plain} ({number})");
        }
        names.push(name);
    }
    names
}

/// Returns the name of the municipality that is nearest to a place.
pub fn town_at(place: Position, towns: &[Municipality]) -> String {
    nearest(place, towns.iter().map(|town| town.position))
        .map(|index| towns[index].name.clone())
        .unwrap_or_default()
}

/// Returns today's most usual crew without a physician, which is what a new unit gets.
fn usual_crew(today: &[Station]) -> String {
    let crews: Vec<&String> = today
        .iter()
        .filter(|unit| !unit.has_physician)
        .map(|unit| &unit.crew)
        .collect();
    crews
        .iter()
        .copied()
        .max_by_key(|&crew| crews.iter().filter(|&&other| other == crew).count())
        .cloned()
        .unwrap_or_default()
}

/// A solved placement, beside today's units.
pub struct Relocation<'a> {
    pub model: &'a Model,
    pub towns: &'a [Municipality],
    /// The sites of the model.
    pub sites: &'a [Site],
    /// The index of each proposed unit's site.
    pub chosen: &'a [usize],
    pub today: &'a [Station],
    /// The minutes from each of today's units to each municipality.
    pub todays_times: &'a Times,
}

/// The proposed units, and the way to them.
pub struct Proposal {
    pub units: Vec<Station>,
    pub unit_names: Vec<String>,
    pub moves: Vec<UnitMove>,
}

/// A move whose gain is not known yet.
#[derive(Clone, Copy)]
struct Step {
    /// The unit's index among today's units, followed by the new ones.
    unit: usize,
    /// The index of the site that it goes to. `None` if it is withdrawn.
    site: Option<usize>,
}

/// Each unit's minutes to each municipality, or `None` for a unit that is not there.
type Roster<'a> = Vec<Option<&'a Vec<f32>>>;

impl<'a> Relocation<'a> {
    /// Matches today's units to the chosen sites, and lists the moves with the most useful first.
    pub fn propose(&self, progress: &ProgressHandle) -> Result<Proposal, Obstacle> {
        let places: Vec<_> = self
            .chosen
            .iter()
            .map(|&site| self.sites[site].position)
            .collect();
        let takers = assign(self.today, &places);
        let usual_crew = usual_crew(self.today);

        let mut all_units = self.today.to_vec();
        let mut proposed = Vec::new();
        let mut steps = Vec::new();
        for (&site, taker) in self.chosen.iter().zip(&takers) {
            let Site { name, position, .. } = &self.sites[site];
            let present = taker.map(|index| &self.today[index]);
            let station = Station {
                name: name.clone(),
                position: *position,
                crew: present.map_or(&usual_crew, |unit| &unit.crew).clone(),
                has_physician: present.is_some_and(|unit| unit.has_physician),
            };
            let unit = taker.unwrap_or(all_units.len());
            if present.is_none() {
                all_units.push(station.clone());
            }
            if present.is_none_or(|unit| !is_same_place(unit.position, *position)) {
                let site = Some(site);
                steps.push(Step { unit, site });
            }
            proposed.push((unit, station));
        }
        let withdrawn = (0..self.today.len()).filter(|&unit| !takers.contains(&Some(unit)));
        steps.extend(withdrawn.map(|unit| Step { unit, site: None }));

        let names = unit_names(&all_units);
        Ok(Proposal {
            moves: self.in_order(steps, &names, progress)?,
            unit_names: proposed
                .iter()
                .map(|&(unit, _)| names[unit].clone())
                .collect(),
            units: proposed.into_iter().map(|(_, station)| station).collect(),
        })
    }

    /// Takes the steps one by one, each time the one that gains most. The gains add up to that of
    /// the whole proposal.
    fn in_order(
        &self,
        mut steps: Vec<Step>,
        names: &[String],
        progress: &ProgressHandle,
    ) -> Result<Vec<UnitMove>, Obstacle> {
        let mut roster: Roster = self.todays_times.iter().map(Some).collect();
        roster.resize(names.len(), None);
        let count = steps.len() as f64;
        let mut moves = Vec::new();
        while let Some(best) = self.best_of(&steps, &roster) {
            progress.reach(moves.len() as f64 / count)?;
            let step = steps.remove(best);
            let before = self.expected(&roster);
            roster = self.after(step, &roster);
            let after = self.expected(&roster);

            let from = self.today.get(step.unit).map(|unit| UnitPlace {
                name: town_at(unit.position, self.towns),
                position: unit.position,
            });
            let to = step.site.map(|site| UnitPlace {
                name: self.sites[site].name.clone(),
                position: self.sites[site].position,
            });
            moves.push(UnitMove {
                unit: names[step.unit].clone(),
                from,
                to,
                sooner_min: before.zip(after).map(|(before, after)| before - after),
            });
        }
        Ok(moves)
    }

    /// Returns the index of the step after which help comes soonest.
    fn best_of(&self, steps: &[Step], roster: &Roster<'a>) -> Option<usize> {
        let outcome = |&step: &Step| {
            self.expected(&self.after(step, roster))
                .unwrap_or(f64::INFINITY)
        };
        let outcomes = steps.iter().take(MAX_STEPS_WEIGHED).map(outcome);
        outcomes
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }

    fn after(&self, step: Step, roster: &Roster<'a>) -> Roster<'a> {
        let model = self.model;
        let mut changed = roster.clone();
        changed[step.unit] = step.site.map(|site| &model.times[site]);
        changed
    }

    fn expected(&self, roster: &Roster<'a>) -> Option<f64> {
        self.model.expected(roster.iter().flatten().copied())
    }
}
