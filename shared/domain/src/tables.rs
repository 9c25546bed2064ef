//! The method's figures, which an administrator may change.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    Category, GroundClass, MIN_CASES, Metres, NoSuchDistance, PERCENTS, Study, Terrain, Unit,
    percentile_distances,
};

/// The longest distance that a table may hold. A wider zone would not fit in memory.
pub(crate) const MAX_DISTANCE_M: u32 = 25_000;

/// The figures that searches are planned with. They begin as those of the Czech police's method,
/// and an administrator may change them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(default)]
pub struct Tables {
    /// The metres within which 10 %, 20 % and so on up to 80 %, and then 95 %, of the missing were
    /// found, by study and category. A row may end early.
    pub distances: BTreeMap<Study, BTreeMap<Category, Vec<u32>>>,
    /// What a metre of each class of ground adds to the walking cost. A class that is not here is
    /// impassable.
    pub friction: BTreeMap<GroundClass, f64>,
    /// The hectares that one unit searches in an hour, by terrain.
    pub speeds: BTreeMap<Unit, BTreeMap<Terrain, f64>>,
    /// Each unit's reach: how far from its track the ground counts as searched.
    pub coverage: BTreeMap<Unit, Metres>,
    /// How many cases stand behind each row of the study `cases`. That study is computed, and
    /// cannot be set.
    pub case_counts: BTreeMap<Category, usize>,
}

/// A row or a figure of the [`Tables`] that is not valid.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum TableError {
    #[error(
        "the distances of \"{1}\" in \"{0}\" must be up to 9, never fall, and stay within {MAX_DISTANCE_M} m"
    )]
    Distances(Study, Category),
    #[error("the friction of \"{0}\" must be from 0 to 1000")]
    Friction(GroundClass),
    #[error("the speed of \"{0}\" on \"{1}\" must be from 0.01 to 10000 ha an hour")]
    Speed(Unit, Terrain),
    #[error("the searched distance of \"{0}\" must be from 0.5 to 1000 m")]
    Coverage(Unit),
}

/// Checks one row of distances. `study` and `category` only name the row in the error.
pub fn check_distances(study: Study, category: Category, row: &[u32]) -> Result<(), TableError> {
    let is_valid = (1..=PERCENTS.len()).contains(&row.len())
        && row.is_sorted()
        && row.last() <= Some(&MAX_DISTANCE_M);
    if is_valid {
        Ok(())
    } else {
        Err(TableError::Distances(study, category))
    }
}

/// Returns the method's speeds, in hectares an hour.
fn default_speeds() -> BTreeMap<Unit, BTreeMap<Terrain, f64>> {
    use Terrain::*;
    let speeds: [(_, &[_]); 6] = [
        (
            Unit::Dog,
            &[
                (OpenEasy, 10.0),
                (OpenCrop, 7.0),
                (OpenDifficult, 4.0),
                (CoverEasy, 7.0),
                (CoverDifficult, 4.0),
                (EmptyPark, 5.0),
            ],
        ),
        (
            Unit::Line,
            &[
                (OpenEasy, 0.35),
                (CoverEasy, 0.35),
                (BuiltUp, 0.05),
                (Park, 0.25),
                (EmptyPark, 0.25),
                (Other, 0.25),
            ],
        ),
        (
            Unit::Rider,
            &[
                (OpenEasy, 10.0),
                (OpenCrop, 3.0),
                (CoverEasy, 3.0),
                (BuiltUp, 5.0),
                (Park, 5.0),
                (EmptyPark, 5.0),
                (Other, 5.0),
            ],
        ),
        (Unit::Quad, &[(BuiltUp, 20.0), (Other, 20.0)]),
        // No figure is published for crops, so they take that of difficult open ground.
        (
            Unit::Drone,
            &[(OpenEasy, 60.0), (OpenCrop, 45.0), (OpenDifficult, 45.0)],
        ),
        (Unit::Diver, &[(Water, 1.0)]),
    ];
    speeds
        .into_iter()
        .map(|(unit, row)| (unit, row.iter().copied().collect()))
        .collect()
}

impl Default for Tables {
    fn default() -> Self {
        let rows = |study: Study| {
            Category::ALL
                .iter()
                .filter_map(|&category| Some((category, study.distances(category)?.to_vec())))
                .collect()
        };
        let coverage = [
            (Unit::Dog, 50.0),
            (Unit::Line, 5.0),
            (Unit::Rider, 10.0),
            (Unit::Quad, 5.0),
            (Unit::Drone, 25.0),
            (Unit::Helicopter, 50.0),
        ];
        Self {
            distances: Study::ALL
                .iter()
                .map(|&study| (study, rows(study)))
                .collect(),
            friction: GroundClass::ALL
                .iter()
                .filter_map(|&class| Some((class, class.friction()?.into())))
                .collect(),
            speeds: default_speeds(),
            coverage: coverage
                .into_iter()
                .map(|(unit, metres)| (unit, Metres(metres)))
                .collect(),
            case_counts: BTreeMap::new(),
        }
    }
}

impl Tables {
    /// Returns a study's distances for one category, in metres.
    pub fn row(&self, study: Study, category: Category) -> Result<&[u32], NoSuchDistance> {
        let row = self
            .distances
            .get(&study)
            .and_then(|rows| rows.get(&category));
        row.map(Vec::as_slice)
            .ok_or(NoSuchDistance::Category(study, category))
    }

    /// Returns the hectares that one unit searches in an hour, if the tables have a figure.
    pub fn speed(&self, unit: Unit, terrain: Terrain) -> Option<f64> {
        self.speeds.get(&unit)?.get(&terrain).copied()
    }

    /// Returns the tables with [`Study::Cases`] computed from these past cases.
    pub fn with_cases(mut self, cases: &[(Category, Metres)]) -> Self {
        let mut grouped = BTreeMap::<Category, Vec<Metres>>::new();
        for &(category, distance) in cases {
            grouped.entry(category).or_default().push(distance);
        }
        self.case_counts = grouped
            .iter()
            .map(|(&category, distances)| (category, distances.len()))
            .collect();

        let rows = grouped
            .iter()
            .filter(|(_, distances)| distances.len() >= MIN_CASES)
            .map(|(&category, distances)| (category, percentile_distances(distances)))
            .filter(|(_, row)| !row.is_empty());
        self.distances.insert(Study::Cases, rows.collect());
        self
    }

    /// Returns an error for each row or figure that is not valid.
    pub fn errors(&self) -> Vec<TableError> {
        let mut errors = Vec::new();
        for (&study, rows) in &self.distances {
            for (&category, row) in rows {
                if let Err(error) = check_distances(study, category, row) {
                    errors.push(error);
                }
            }
        }
        for (&class, friction) in &self.friction {
            if !(0.0..=1000.0).contains(friction) {
                errors.push(TableError::Friction(class));
            }
        }
        for (&unit, row) in &self.speeds {
            for (&terrain, speed) in row {
                if !(0.01..=10_000.0).contains(speed) {
                    errors.push(TableError::Speed(unit, terrain));
                }
            }
        }
        for (&unit, reach) in &self.coverage {
            if !(0.5..=1000.0).contains(&reach.0) {
                errors.push(TableError::Coverage(unit));
            }
        }
        errors
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{DEFAULT_PERCENT, Ring, rings};

    #[test]
    fn the_defaults_are_valid_and_include_seventy_percent() {
        let tables = Tables::default();
        assert_eq!(tables.errors(), []);
        let rings = rings(
            tables.row(Study::default(), Category::Dementia).unwrap(),
            DEFAULT_PERCENT,
        )
        .unwrap();
        assert_eq!(
            (rings.len(), rings[6]),
            (
                7,
                Ring {
                    percent: 70,
                    radius: Metres(2530.0)
                }
            )
        );
        assert_eq!(
            serde_json::from_value::<Tables>(serde_json::to_value(&tables).unwrap()).unwrap(),
            tables
        );
    }

    /// The sums were taken from the published tables, so a slip in any one figure shows.
    #[test]
    fn each_column_adds_up_to_the_methods() {
        let tables = Tables::default();
        let sums = |study| {
            let column = |index: usize| {
                tables.distances[&study]
                    .values()
                    .filter_map(|row| row.get(index))
                    .sum()
            };
            (0..9).map(column).collect::<Vec<u32>>()
        };
        assert_eq!(
            sums(Study::Lsom),
            [2360, 4970, 7890, 11530, 15110, 22320, 30290, 39290, 124110]
        );
        assert_eq!(
            sums(Study::Hill),
            [2530, 3650, 4900, 6140, 8590, 10940, 15390, 23840, 0]
        );
        assert_eq!(
            sums(Study::Uk),
            [1350, 3650, 6550, 8900, 13650, 19200, 30550, 56100, 0]
        );
        let speeds = |unit| (tables.speeds[&unit].values().sum::<f64>() * 100.0).round() / 100.0;
        assert_eq!(
            [Unit::Dog, Unit::Line, Unit::Rider, Unit::Drone, Unit::Diver].map(speeds),
            [37.0, 1.5, 36.0, 150.0, 1.0]
        );
        let friction = |class| tables.friction.get(&class).copied();
        use GroundClass::*;
        assert_eq!(
            [Road, Footpath, Grass, Ford, Forest, RailwayYard].map(friction),
            [5.0, 6.0, 8.0, 9.0, 10.0, 12.0].map(Some)
        );
        assert_eq!(
            [Stream, ForestRide, Ravine, Rock, Scrub].map(friction),
            [14.0, 15.0, 16.0, 18.0, 20.0].map(Some)
        );
        assert_eq!(
            [Water, Marsh, Wall, Quarry, Airfield, Building, Cliff].map(friction),
            [None; 7]
        );
    }

    #[test]
    fn a_missing_row_offers_lsom_and_each_mistake_is_named() {
        let mut tables = Tables::default();
        assert!(
            tables
                .row(Study::Hill, Category::Dementia)
                .unwrap_err()
                .to_string()
                .contains("lsom")
        );
        assert!(rings(tables.row(Study::Uk, Category::Hiker).unwrap(), 95).is_err());
        tables
            .distances
            .entry(Study::Own)
            .or_default()
            .insert(Category::Hiker, vec![300, 200]);
        tables.friction.insert(GroundClass::Grass, f64::NAN);
        assert_eq!(
            tables.errors(),
            [
                TableError::Distances(Study::Own, Category::Hiker),
                TableError::Friction(GroundClass::Grass)
            ]
        );
    }
}
