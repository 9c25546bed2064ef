use std::collections::BTreeMap;

use stopa_domain::{Advice, EditId, Forces, Metres, Position, SectorState, Terrain, Unit};

use crate::{Lines, Shape};

wire! {
    pub struct Sector {
        /// Such as `DE103`.
        pub name: String,
        pub terrain: Terrain,
        /// 0 for a line task.
        pub area_ha: f64,
        /// The smallest zone that touches it.
        pub percent: Option<u8>,
        pub label_at: Position,
        /// For a line task, a strip along it.
        pub shape: Shape,
        /// The parts of its border that follow nothing on the ground.
        pub straight_cuts: Lines,
        pub line_task: Option<LineTask>,
        pub state: SectorState,
        /// What searches it, or has searched it.
        pub unit: Option<Unit>,
        /// 0 while it is as the region has it. Others stay in the search, whatever becomes of the zones.
        pub revision: i64,
    }

    pub struct LineTask {
        pub route: Lines,
        pub length: Metres,
    }

    pub struct SectorEdit {
        /// The sectors to change, each with the revision that the caller saw.
        #[serde(default)]
        pub sectors: BTreeMap<String, i64>,
        pub change: SectorChange,
    }

    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum SectorChange {
        /// A line that is too short is extended. With `follow_ways` it runs along paths and streams between its points.
        Split { line: Vec<Position>, #[serde(default)] follow_ways: bool },
        /// Into squares of the UTM grid, 20 to 100 m wide.
        Grid { cell: Metres },
        Merge,
        /// A new sector, which takes its ground from those under it.
        Draw { outline: Vec<Position> },
        LineTask { line: Vec<Position>, #[serde(default)] follow_ways: bool },
        /// Only for line tasks: ground cannot be taken out of a search, only marked.
        Remove,
        SetState { state: SectorState },
        SetUnit { unit: Option<Unit> },
    }

    pub struct Edited {
        /// Delete it to undo the change.
        pub edit: EditId,
        /// The new or changed sectors.
        pub sectors: Vec<String>,
    }

    /// What sectors are coloured by.
    #[derive(Copy, Default)]
    #[serde(rename_all = "kebab-case")]
    pub enum SectorView {
        #[default]
        State,
        Cover,
        Advice,
        Unit,
        /// Its colours come from the search's `Coverage`.
        Probability,
        None,
    }
}

impl Sector {
    /// The name, after a sign for its state, which colour alone must not tell.
    pub fn label(&self) -> String {
        format!(
            "{}{}",
            ["", "▸ ", "✓ ", "⚠ "][self.state as usize],
            self.name
        )
    }
}

/// A line of a legend: the key of its text, and its colour.
pub type Swatch = (String, Option<&'static str>);

const YELLOW: &str = "#ffe600";
const GREEN: &str = "#1fa637";
const BROWN: &str = "#96551a";
const BLUE: &str = "#1e6fe8";
const PINK: &str = "#ff7ac2";

/// Dark enough for a pale map, and unlike the sectors' purple.
const TEAM_COLOURS: [&str; 8] = [
    "#0b46c4", "#00695c", "#1a1a1a", "#8d3b00", "#006d9c", "#4a6b00", "#b0003a", "#44337a",
];

pub fn team_colour(index: usize) -> &'static str {
    TEAM_COLOURS[index % TEAM_COLOURS.len()]
}

fn state_swatch(state: SectorState) -> Swatch {
    (
        format!("sector-{state}"),
        [None, Some(YELLOW), Some(GREEN), Some("#e8170c")][state as usize],
    )
}

fn cover_swatch(terrain: Terrain) -> Swatch {
    let colours = [
        YELLOW, "#ff9d00", "#8a8a8a", GREEN, "#064d1d", "#d62c2c", PINK, "#00c9b1", BLUE, "#7a4fd1",
    ];
    (
        format!("terrain-{terrain}"),
        Some(colours[terrain as usize]),
    )
}

fn advice_swatch(advice: Advice) -> Swatch {
    (
        format!("advice-{advice}"),
        Some([YELLOW, GREEN, BROWN, BLUE, PINK][advice as usize]),
    )
}

fn unit_swatch(unit: Option<Unit>) -> Swatch {
    let colours = [
        BROWN, GREEN, "#7a4fd1", "#555555", YELLOW, "#ff9d00", "#00c9b1", BLUE,
    ];
    unit.map_or(("unit-none".into(), None), |unit| {
        (format!("unit-{unit}"), Some(colours[unit as usize]))
    })
}

impl SectorView {
    /// The same on the screen and on paper.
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

    /// All states; of the longer lists, what these sectors have.
    pub fn legend(self, sectors: &[Sector], forces: &Forces) -> Vec<Swatch> {
        if self == Self::State {
            return SectorState::ALL.iter().copied().map(state_swatch).collect();
        } else if self == Self::Probability {
            return crate::Coverage::legend();
        }
        let used: std::collections::BTreeSet<_> = sectors
            .iter()
            .filter_map(|sector| self.swatch(sector, forces))
            .collect();
        used.into_iter().collect()
    }
}
