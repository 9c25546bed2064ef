//! Narrowing the inputs to one region. Pooled, the units of one region would be sent to the calls
//! of another, hours away.

use stopa_domain::readiness::Fleet;
use stopa_domain::{Metres, Position};
use stopa_geodata::FileError;
use stopa_geodata::region::Region;

use crate::readiness::inputs::{Inputs, nearest};

/// A hospital this near to a region's middle takes its patients, even from another region.
const HOSPITAL_REACH: Metres = Metres(100_000.0);

/// The regions, which share all places out among themselves.
struct Territories<'a> {
    regions: &'a [Region],
    /// The index and the middle of each region that has one.
    middles: Vec<(usize, Position)>,
}

impl<'a> Territories<'a> {
    fn new(regions: &'a [Region]) -> Self {
        let middle = |(index, region): (usize, &Region)| Some((index, region.middle()?));
        Self {
            regions,
            middles: regions.iter().enumerate().filter_map(middle).collect(),
        }
    }

    /// Whether a place counts for the region with this index. One that lies in no region counts for
    /// the nearest.
    fn counts_for(&self, index: usize, place: Position) -> bool {
        if self.regions.len() == 1 || self.regions[index].contains(place) {
            return true;
        }
        let middles = self.middles.iter().map(|&(_, middle)| middle);
        let is_nearest = nearest(place, middles).is_some_and(|at| self.middles[at].0 == index);
        is_nearest && !self.regions.iter().any(|region| region.contains(place))
    }

    fn count(&self, index: usize, places: impl Iterator<Item = Position>) -> usize {
        places
            .filter(|&place| self.counts_for(index, place))
            .count()
    }
}

/// Returns the index of the region with this name.
pub fn named(regions: &[Region], name: &str) -> Option<usize> {
    regions.iter().position(|region| region.name() == name)
}

/// Returns the index of the region that has the most inhabitants, if there is any region.
pub fn most_populous(regions: &[Region]) -> Result<Option<usize>, FileError> {
    let populations = regions
        .iter()
        .map(population)
        .collect::<Result<Vec<_>, _>>()?;
    Ok((0..regions.len()).max_by_key(|&index| populations[index]))
}

fn population(region: &Region) -> Result<u64, FileError> {
    let towns = region.municipalities()?;
    Ok(towns.iter().map(|town| town.weight as u64).sum())
}

impl Inputs<'_> {
    /// Returns the index of the region for a question that names none: the one with the most of the
    /// fleet's units, then of the records, of the imported demand, and of inhabitants.
    pub fn likeliest_region(&self, fleet: Fleet) -> Result<Option<usize>, FileError> {
        let territories = Territories::new(self.regions);
        let data = &self.data;
        let mut ranks = Vec::new();
        for (index, region) in self.regions.iter().enumerate() {
            let counts = [
                territories.count(index, self.units(fleet).iter().map(|unit| unit.position)),
                territories.count(index, data.records.iter().map(|record| record.position)),
                territories.count(index, data.demand.iter().map(|town| town.position)),
            ];
            ranks.push((counts, population(region)?));
        }
        Ok((0..ranks.len()).max_by_key(|&index| ranks[index]))
    }

    /// Drops all that does not count for the region with this index.
    pub fn narrow_to(&mut self, index: usize, fleet: Fleet) {
        let regions = self.regions;
        let territories = Territories::new(regions);
        let counts = |place: Position| territories.counts_for(index, place);
        let middle = regions[index].middle();
        let is_near = |place: Position| {
            middle.is_some_and(|middle| middle.distance_to(place) <= HOSPITAL_REACH)
        };

        let all_units = self.units(fleet).len();
        self.handlers.retain(|unit| counts(unit.position));
        self.searches.retain(|&place| counts(place));
        let data = &mut self.data;
        data.stations.retain(|unit| counts(unit.position));
        data.records.retain(|record| counts(record.position));
        data.demand.retain(|town| counts(town.position));
        data.sites.retain(|site| counts(site.position));
        data.hospitals
            .retain(|hospital| counts(hospital.position) || is_near(hospital.position));

        self.regions = &regions[index..=index];
        self.basis.region = Some(regions[index].name().to_owned());
        self.basis.units_elsewhere = all_units - self.units(fleet).len();
    }
}
