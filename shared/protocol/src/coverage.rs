//! What has been searched, how well, and what to search next. Chances are from 0 to 1.

use stopa_domain::{Position, SearchId, SectorState, Shift, Suitability, Timestamp, Unit, UserId};

use crate::{Sector, Shape, Swatch};

/// The area from which missed ground in one piece counts as a large hole. Finishing a sector that
/// has one asks first.
pub const LARGE_HOLE_HA: f64 = 0.5;

wire! {
    /// How well a search's sectors have been searched, and where the person may still be. Chances
    /// are from 0 to 1.
    pub struct Coverage {
        pub search: SearchId,
        pub sectors: Vec<SectorCoverage>,
        /// The chance that the search so far would have found the person.
        pub success: f64,
        /// The chance that the person is in no sector, given that there has been no find.
        pub outside: f64,
    }

    /// How well one sector has been searched. Chances are from 0 to 1.
    pub struct SectorCoverage {
        /// The sector's name.
        pub name: String,
        /// Whether any track has come within reach of the sector, or a debrief credits some of it.
        /// If not, all of it is missed, and `missed` is empty.
        pub is_touched: bool,
        /// Whether the POD and the missed ground rest on a team's debrief, wholly or in part.
        #[serde(default)]
        pub is_estimated: bool,
        /// The area that no track has come within reach of and no debrief credits, in hectares.
        pub missed_ha: f64,
        /// The hectares of `missed_ha` that are known only from a debrief of "most" or "part", and
        /// so have no place.
        #[serde(default)]
        pub unplaced_ha: f64,
        /// The ground that may have been missed. It is larger than `missed_ha` if some of that has
        /// no place.
        pub missed: Shape,
        /// The pieces of missed ground that have at least half a hectare, the largest first.
        pub holes: Vec<Hole>,
        /// The probability of detection: the chance that the person would have been noticed if they
        /// were here.
        pub pod: f64,
        /// The chance that the person is here, by the zones alone.
        pub prior: f64,
        /// The chance that the person is here, given that the search so far has not found them.
        pub probability: f64,
    }

    /// One large piece of missed ground in a sector.
    pub struct Hole {
        pub area_ha: f64,
        /// A dog team's way through the hole, from which a line task can be made.
        pub route: Vec<Position>,
    }

    /// One point of the curve of a search's chance of success over time.
    #[derive(Copy)]
    pub struct SuccessAt {
        pub at: Timestamp,
        /// The chance, from 0 to 1, that the search up to that time would have found the person.
        pub success: f64,
    }

    /// The direction of the wind from some time on. It moves the strip that a dog searches upwind.
    #[derive(Copy)]
    pub struct Wind {
        pub since: Timestamp,
        /// Where the wind blows from, in degrees from north. Null if it is calm or not known.
        pub from: Option<u16>,
    }

    /// A line of people or riders who search abreast, with receivers only on its two flanks.
    pub struct SearchLine {
        /// The two flanks, each as the id of a team or of a track.
        #[cfg_attr(feature = "openapi", schema(value_type = Vec<String>))]
        pub flanks: [String; 2],
        /// How many are in the line, the flanks included.
        pub heads: u16,
        pub unit: Unit,
        /// When the line formed. Before that, the flanks walk by themselves. Null sets no limit.
        pub from: Option<Timestamp>,
        /// When the line broke up. After that, the flanks walk by themselves. Null sets no limit.
        pub until: Option<Timestamp>,
    }

    /// One team's state of work and rest, and the sectors that are suggested for it.
    pub struct TeamAdvice {
        /// The team.
        pub user: UserId,
        pub shift: Shift,
        /// Whether the team has no unfinished sector.
        pub is_free: bool,
        /// The suggested sectors, the best first. Only a free team that is fit to work gets any.
        pub suggestions: Vec<Suggestion>,
        /// Where the team is, and when it must be heard from and be back.
        #[serde(default)]
        pub watch: crate::Watch,
    }

    /// A sector that a team could search next, with the reasons. Chances are from 0 to 1.
    pub struct Suggestion {
        /// The sector's name.
        pub sector: String,
        /// The chance that the person is in the sector.
        pub probability: f64,
        /// The probability of detection that earlier sweeps have reached there.
        pub pod: f64,
        /// The hours that the team needs to walk there.
        pub walk_h: f64,
        /// The hours that the team needs to search it.
        pub search_h: f64,
        /// The chance of a find for each hour of walking and searching.
        pub per_hour: f64,
        /// How well the team's kind of unit works there today.
        pub suitability: Suitability,
        /// How many rests the team would have to take before it is done.
        pub rests: u32,
    }
}

/// The shades of probability, each with the least percent in 10 ha that gets it. A sector's own
/// percent would make large ones look likely.
const SHADES: [(f64, &str); 5] = [
    (3.0, "#e8492e"),
    (1.0, "#fa824c"),
    (0.3, "#fdb67c"),
    (0.1, "#fedcb4"),
    (0.0, "#fdf3e6"),
];

fn shade(index: usize) -> Swatch {
    (format!("likelihood-{index}"), Some(SHADES[index].1))
}

impl SearchLine {
    /// Returns whether both of this line's flanks are flanks of `other`.
    pub fn has_flanks_of(&self, other: &Self) -> bool {
        self.flanks.iter().all(|flank| other.holds(flank, None))
    }

    /// Returns whether the two lines would credit the same people twice.
    pub fn repeats(&self, other: &Self) -> bool {
        let is_before =
            |a: &Self, b: &Self| a.until.zip(b.from).is_some_and(|(end, start)| end <= start);
        self.has_flanks_of(other) && !is_before(self, other) && !is_before(other, self)
    }

    /// Returns whether `carrier` is one of the flanks at the time `at`. With no time, any will do.
    pub fn holds(&self, carrier: &str, at: Option<Timestamp>) -> bool {
        let is_within = |at| {
            self.from.is_none_or(|from| from <= at) && self.until.is_none_or(|until| at <= until)
        };
        self.flanks.iter().any(|flank| flank == carrier) && at.is_none_or(is_within)
    }
}

impl Coverage {
    /// Returns the coverage of the sector that has this name.
    pub fn of(&self, sector: &str) -> Option<&SectorCoverage> {
        self.sectors.iter().find(|coverage| coverage.name == sector)
    }

    /// Returns whether any sector's POD, and so the chance of success, rests on a debrief.
    pub fn is_estimated(&self) -> bool {
        self.sectors.iter().any(|sector| sector.is_estimated)
    }

    /// Returns the shade for the chance that the person is in `sector`. A line task has none.
    pub fn swatch(&self, sector: &Sector) -> Option<Swatch> {
        let coverage = self.of(&sector.name)?;
        let has_area = sector.area_ha > 0.0;
        if !has_area {
            return None;
        }
        let percent_per_10_ha = coverage.probability * 1000.0 / sector.area_ha;
        SHADES
            .iter()
            .position(|&(min_percent, _)| percent_per_10_ha >= min_percent)
            .map(shade)
    }

    /// Returns all shades of probability, the likeliest first.
    pub fn legend() -> Vec<Swatch> {
        (0..SHADES.len()).map(shade).collect()
    }
}

impl SectorCoverage {
    /// Returns what a map shades as missed. That is nothing for a sector that nobody has set out to
    /// search, even if a track grazes it.
    pub fn shaded<'a>(&'a self, sector: &'a Sector) -> Option<&'a Shape> {
        let has_begun = matches!(
            sector.state,
            SectorState::InProgress | SectorState::Finished
        );
        let is_worked = has_begun || self.is_estimated || self.missed_ha < 0.75 * sector.area_ha;
        if !is_worked {
            None
        } else if self.is_touched {
            Some(&self.missed)
        } else {
            Some(&sector.shape)
        }
    }

    /// Returns the hectares of the sector's largest hole, if that is a large one. What a debrief
    /// leaves with no place counts as one hole.
    pub fn large_hole(&self) -> Option<f64> {
        if !self.is_touched && self.missed_ha >= LARGE_HOLE_HA {
            return Some(self.missed_ha);
        }
        let largest = self.holes.first().map_or(0.0, |hole| hole.area_ha);
        Some(largest.max(self.unplaced_ha)).filter(|&area| area >= LARGE_HOLE_HA)
    }
}
