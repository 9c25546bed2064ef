//! What has been searched, how well, and what to search next. Chances are from 0 to 1.

use stopa_domain::{Position, SearchId, SectorState, Shift, Suitability, Timestamp, Unit, UserId};

use crate::{Sector, Shape, Swatch};

/// Finishing a sector with this much missed ground in one piece asks first.
pub const LARGE_HOLE_HA: f64 = 0.5;

wire! {
    pub struct Coverage {
        pub search: SearchId,
        pub sectors: Vec<SectorCoverage>,
        /// That the search so far would have found the person.
        pub success: f64,
        /// That the person is in no sector, given that there has been no find.
        pub outside: f64,
    }

    pub struct SectorCoverage {
        pub name: String,
        /// Whether any track has come within reach of it. If not, all of it is missed, and `missed` is empty.
        pub is_touched: bool,
        pub missed_ha: f64,
        pub missed: Shape,
        /// The large ones, the largest first.
        pub holes: Vec<Hole>,
        /// The probability of detection.
        pub pod: f64,
        /// That the person is here: by the zones alone, and after the search so far.
        pub prior: f64,
        pub probability: f64,
    }

    pub struct Hole {
        pub area_ha: f64,
        /// A dog team's way through it, for a line task.
        pub route: Vec<Position>,
    }

    #[derive(Copy)]
    pub struct SuccessAt {
        pub at: Timestamp,
        pub success: f64,
    }

    #[derive(Copy)]
    pub struct Wind {
        pub since: Timestamp,
        /// Where it blows from, in degrees from north. None for calm or unknown.
        pub from: Option<u16>,
    }

    /// People or riders abreast, with receivers only on the two flanks.
    pub struct SearchLine {
        /// Each is the id of a team or of a track.
        #[cfg_attr(feature = "openapi", schema(value_type = Vec<String>))]
        pub flanks: [String; 2],
        /// The flanks included.
        pub heads: u16,
        pub unit: Unit,
        /// Before and after these, the flanks walk by themselves.
        pub from: Option<Timestamp>,
        pub until: Option<Timestamp>,
    }

    pub struct TeamAdvice {
        pub user: UserId,
        pub shift: Shift,
        /// It has no unfinished sector.
        pub is_free: bool,
        /// For a free team that is fit to work. The best first.
        pub suggestions: Vec<Suggestion>,
    }

    pub struct Suggestion {
        pub sector: String,
        pub probability: f64,
        /// Of earlier sweeps.
        pub pod: f64,
        pub walk_h: f64,
        pub search_h: f64,
        /// The chance of a find for each hour of walking and searching.
        pub per_hour: f64,
        pub suitability: Suitability,
        /// That the team would have to take on the way.
        pub rests: u32,
    }
}

/// The least percent in 10 ha for each shade. A sector's own percent would make large ones look likely.
const SHADES: [(f64, &str); 5] = [
    (3.0, "#7a0012"),
    (1.0, "#e3310f"),
    (0.3, "#ff9d2e"),
    (0.1, "#ffe36b"),
    (0.0, "#d9eefc"),
];

fn shade(index: usize) -> Swatch {
    (format!("likelihood-{index}"), Some(SHADES[index].1))
}

impl SearchLine {
    pub fn has_flanks_of(&self, other: &Self) -> bool {
        self.flanks.iter().all(|own| other.holds(own, None))
    }

    /// Whether the two would credit the same people twice.
    pub fn repeats(&self, other: &Self) -> bool {
        let is_before =
            |a: &Self, b: &Self| a.until.zip(b.from).is_some_and(|(end, start)| end <= start);
        self.has_flanks_of(other) && !is_before(self, other) && !is_before(other, self)
    }

    /// Whether `carrier` is one of its flanks at that time. A point with no time may be of any.
    pub fn holds(&self, carrier: &str, at: Option<Timestamp>) -> bool {
        let is_within = |at| {
            self.from.is_none_or(|from| from <= at) && self.until.is_none_or(|until| at <= until)
        };
        self.flanks.iter().any(|own| own == carrier) && at.is_none_or(is_within)
    }
}

impl Coverage {
    pub fn of(&self, sector: &str) -> Option<&SectorCoverage> {
        self.sectors.iter().find(|own| own.name == sector)
    }

    /// None for a line task.
    pub fn swatch(&self, sector: &Sector) -> Option<Swatch> {
        let percent = self
            .of(&sector.name)
            .filter(|_| sector.area_ha > 0.0)?
            .probability
            * 1000.0
            / sector.area_ha;
        SHADES
            .iter()
            .position(|&(least, _)| percent >= least)
            .map(shade)
    }

    pub fn legend() -> Vec<Swatch> {
        (0..SHADES.len()).map(shade).collect()
    }
}

impl SectorCoverage {
    /// What a map shades as missed. None for a sector that nobody has set out to search, even if a track grazes it.
    pub fn shaded<'a>(&'a self, sector: &'a Sector) -> Option<&'a Shape> {
        let is_worked = matches!(
            sector.state,
            SectorState::InProgress | SectorState::Finished
        ) || self.missed_ha < 0.75 * sector.area_ha;
        is_worked.then_some(if self.is_touched {
            &self.missed
        } else {
            &sector.shape
        })
    }

    /// The hectares of its largest hole, if that is a large one.
    pub fn large_hole(&self) -> Option<f64> {
        let whole = Some(self.missed_ha).filter(|&area| !self.is_touched && area >= LARGE_HOLE_HA);
        whole.or(self.holes.first().map(|hole| hole.area_ha))
    }
}
