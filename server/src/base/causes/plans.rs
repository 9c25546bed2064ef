//! Why a plan or a change of its sectors cannot be made.

use stopa_domain::TableError;
use stopa_geodata::region::{EditError, PlanError};
use stopa_planner::reshape::Refusal;

use crate::base::causes::Cause;
use crate::base::language::{self, say};

impl Cause for EditError {
    fn explain(&self) -> String {
        match self {
            Self::Misuse(Self::LONG_LINE) => say!("cause-long-line"),
            Self::Misuse(Self::LINE_TASK) => say!("cause-line-task"),
            Self::Misuse(Self::GRID_CELL) => say!("cause-grid-cell"),
            Self::Shape(Refusal::TooMany) => say!("cause-many-parts", detail = self.to_string()),
            Self::Region(cause) => cause.explain(),
            // The screens word the others by their codes.
            _ => self.to_string(),
        }
    }
}

impl Cause for PlanError {
    fn explain(&self) -> String {
        match self {
            Self::Sightings(Self::MANY_SIGHTINGS) => say!("cause-many-sightings"),
            Self::Sightings(Self::BAD_SIGHTING) => say!("cause-bad-sighting"),
            Self::Sightings(Self::WEDGE_WIDTH) => say!("cause-wedge-width"),
            Self::Sightings(Self::NO_WEIGHT) => say!("cause-no-weight"),
            Self::Sightings(Self::NO_BEARING) => say!("cause-no-bearing"),
            Self::Table(cause) => cause.explain(),
            Self::Region(cause) => cause.explain(),
            // The screens word the others by their codes.
            _ => self.to_string(),
        }
    }
}

impl Cause for TableError {
    fn explain(&self) -> String {
        let language = language::current();
        match self {
            Self::Distances(study, category) => say!(
                "cause-table-distances",
                study = language.word("study", study),
                category = language.word("category", category),
                detail = self.to_string()
            ),
            Self::Friction(ground) => say!(
                "cause-table-friction",
                ground = language.word("ground", ground),
                detail = self.to_string()
            ),
            Self::Speed(unit, terrain) => say!(
                "cause-table-speed",
                unit = language.word("unit", unit),
                terrain = language.word("terrain", terrain),
                detail = self.to_string()
            ),
            Self::Coverage(unit) => say!(
                "cause-table-coverage",
                unit = language.word("unit", unit),
                detail = self.to_string()
            ),
        }
    }
}
