//! Sectors, their edits, and their colours on screen and on paper.

use std::collections::{BTreeMap, BTreeSet};

use stopa_domain::{Advice, EditId, Forces, Metres, Position, SectorState, Terrain, Unit};

use crate::{Lines, Shape};

wire! {
    /// A piece of ground for one team to search, or a line task: a route to search along.
    pub struct Sector {
        /// The sector's name, such as `DE103`, which is its id within a search.
        pub name: String,
        pub terrain: Terrain,
        /// The area in hectares. It is 0 for a line task.
        pub area_ha: f64,
        /// The percent of the smallest zone that touches the sector. Null if none does.
        pub percent: Option<u8>,
        /// Where to put the sector's name on a map.
        pub label_at: Position,
        /// The sector's ground. For a line task, it is a strip along the route.
        pub shape: Shape,
        /// The parts of its border that follow nothing on the ground.
        pub straight_cuts: Lines,
        /// The route, if this is a line task. Null for an ordinary sector.
        pub line_task: Option<LineTask>,
        pub state: SectorState,
        /// The kind of unit that searches the sector or has searched it, if that is set.
        pub unit: Option<Unit>,
        /// The sector's version, which an edit must name. It is 0 while the sector is as the region
        /// has it. Any other sector stays in the search, whatever becomes of the zones.
        pub revision: i64,
    }

    /// A route that a team is to search along.
    pub struct LineTask {
        pub route: Lines,
        pub length: Metres,
    }

    /// A request to change a search's sectors.
    pub struct SectorEdit {
        /// The names of the sectors to change, each with the revision that the caller saw.
        #[serde(default)]
        pub sectors: BTreeMap<String, i64>,
        pub change: SectorChange,
    }

    /// What an edit does to the sectors that it names.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum SectorChange {
        /// Cuts them along a line. A line that is too short is extended.
        Split {
            line: Vec<Position>,
            /// Whether the line runs along paths and streams between its points.
            #[serde(default)]
            follow_ways: bool,
        },
        /// Cuts them into squares of the UTM grid.
        Grid {
            /// The width of a square, from 20 to 100 m.
            cell: Metres,
        },
        /// Joins neighbours that are in the same state into one sector.
        Merge,
        /// Makes a new sector, which takes its ground from those under it that are not started.
        Draw {
            outline: Vec<Position>,
        },
        /// Makes a new line task.
        LineTask {
            line: Vec<Position>,
            /// Whether the line runs along paths and streams between its points.
            #[serde(default)]
            follow_ways: bool,
        },
        /// Removes line tasks. Ground cannot be taken out of a search, only marked.
        Remove,
        /// Sets their state.
        SetState {
            state: SectorState,
        },
        /// Sets the kind of unit that searches them, or clears it with null.
        SetUnit {
            unit: Option<Unit>,
        },
    }

    /// The result of an edit of sectors.
    pub struct Edited {
        /// The edit's id. Deleting the edit undoes the change.
        pub edit: EditId,
        /// The names of the new or changed sectors.
        pub sectors: Vec<String>,
    }

    /// What a map colours the sectors by.
    #[derive(Copy, Default)]
    #[serde(rename_all = "kebab-case")]
    pub enum SectorView {
        #[default]
        State,
        /// The terrain.
        Cover,
        /// The advised kind of unit.
        Advice,
        /// The kind of unit that is used.
        Unit,
        /// The chance that the person is there. The colours come from the search's `Coverage`.
        Probability,
        None,
    }
}

impl Sector {
    /// Returns the name after a sign for the sector's state, which colour alone must not tell.
    pub fn label(&self) -> String {
        let sign = match self.state {
            SectorState::NotStarted => "",
            SectorState::InProgress => "▸ ",
            SectorState::Finished => "✓ ",
            SectorState::Risky => "⚠ ",
        };
        format!("{sign}{}", self.name)
    }
}

/// A line of a legend: the key of its text, and its colour if it has one.
pub type Swatch = (String, Option<&'static str>);

const YELLOW: &str = "#ffe600";
const GREEN: &str = "#1fa637";
const BROWN: &str = "#96551a";
const BLUE: &str = "#1e6fe8";
const PINK: &str = "#ff7ac2";

/// The colours of teams' trails, which are dark enough for a pale map and unlike the sectors'
/// purple.
const TEAM_COLOURS: [&str; 12] = [
    "#0b46c4", "#00695c", "#1a1a1a", "#8d3b00", "#006d9c", "#4a6b00", "#b0003a", "#44337a",
    "#7d6200", "#455a64", "#006b1f", "#6d1b4f",
];

/// Returns the colour of the team at `index` in a list. The colours repeat.
pub fn team_colour(index: usize) -> &'static str {
    TEAM_COLOURS[index % TEAM_COLOURS.len()]
}

fn state_swatch(state: SectorState) -> Swatch {
    let colour = match state {
        SectorState::NotStarted => None,
        SectorState::InProgress => Some(YELLOW),
        SectorState::Finished => Some(GREEN),
        SectorState::Risky => Some("#e8170c"),
    };
    (format!("sector-{state}"), colour)
}

fn cover_swatch(terrain: Terrain) -> Swatch {
    let colour = match terrain {
        Terrain::OpenEasy => YELLOW,
        Terrain::OpenCrop => "#ff9d00",
        Terrain::OpenDifficult => "#8a8a8a",
        Terrain::CoverEasy => GREEN,
        Terrain::CoverDifficult => "#064d1d",
        Terrain::BuiltUp => "#d62c2c",
        Terrain::Park => PINK,
        Terrain::EmptyPark => "#00c9b1",
        Terrain::Water => BLUE,
        Terrain::Other => "#7a4fd1",
    };
    (format!("terrain-{terrain}"), Some(colour))
}

fn advice_swatch(advice: Advice) -> Swatch {
    let colour = match advice {
        Advice::Aircraft => YELLOW,
        Advice::Line => GREEN,
        Advice::Dog => BROWN,
        Advice::Water => BLUE,
        Advice::Other => PINK,
    };
    (format!("advice-{advice}"), Some(colour))
}

fn unit_swatch(unit: Option<Unit>) -> Swatch {
    let Some(unit) = unit else {
        return ("unit-none".into(), None);
    };
    let colour = match unit {
        Unit::Dog => BROWN,
        Unit::Line => GREEN,
        Unit::Rider => "#7a4fd1",
        Unit::Quad => "#555555",
        Unit::Drone => YELLOW,
        Unit::Helicopter => "#ff9d00",
        Unit::Boat => "#00c9b1",
        Unit::Diver => BLUE,
    };
    (format!("unit-{unit}"), Some(colour))
}

impl SectorView {
    /// Returns a sector's colour in this view, which is the same on the screen and on paper.
    pub fn swatch(self, sector: &Sector, forces: &Forces) -> Option<Swatch> {
        let terrain = forces.terrain(sector.terrain);
        Some(match self {
            Self::State => state_swatch(sector.state),
            Self::Cover => cover_swatch(terrain),
            Self::Advice => advice_swatch(terrain.advice(&forces.ticked())),
            Self::Unit => unit_swatch(sector.unit),
            Self::Probability | Self::None => return None,
        })
    }

    /// Returns the lines of this view's legend: all states or shades of probability, and in the
    /// other views only what these sectors have.
    pub fn legend(self, sectors: &[Sector], forces: &Forces) -> Vec<Swatch> {
        if self == Self::State {
            return SectorState::ALL.iter().copied().map(state_swatch).collect();
        } else if self == Self::Probability {
            return crate::Coverage::legend();
        }
        let used: BTreeSet<_> = sectors
            .iter()
            .filter_map(|sector| self.swatch(sector, forces))
            .collect();
        used.into_iter().collect()
    }
}
