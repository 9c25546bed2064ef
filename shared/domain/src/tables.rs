//! The method's figures, which an administrator may change.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    Category, FEWEST_CASES, GroundClass, Metres, NoSuchDistance, PERCENTS, Study, Terrain, Unit,
    distances_of,
};

/// A wider zone would not fit in memory.
pub(crate) const LONGEST_DISTANCE: u32 = 25_000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(default)]
pub struct Tables {
    /// Metres for 10 %, 20 % and so on.
    pub distances: BTreeMap<Study, BTreeMap<Category, Vec<u32>>>,
    /// A class that is not here is impassable.
    pub friction: BTreeMap<GroundClass, f64>,
    /// Hectares an hour for one unit.
    pub speeds: BTreeMap<Unit, BTreeMap<Terrain, f64>>,
    /// How far from its track a unit has searched.
    pub coverage: BTreeMap<Unit, Metres>,
    /// How many cases stand behind each row of the study `cases`. That study is computed, and cannot be set.
    pub case_counts: BTreeMap<Category, usize>,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum TableError {
    #[error(
        "the distances of \"{1}\" in \"{0}\" must be up to 9, never fall, and stay within {LONGEST_DISTANCE} m"
    )]
    Distances(Study, Category),
    #[error("the friction of \"{0}\" must be from 0 to 1000")]
    Friction(GroundClass),
    #[error("the speed of \"{0}\" on \"{1}\" must be from 0.01 to 10000 ha an hour")]
    Speed(Unit, Terrain),
    #[error("the searched distance of \"{0}\" must be from 0.5 to 1000 m")]
    Coverage(Unit),
}

pub fn check_distances(study: Study, category: Category, row: &[u32]) -> Result<(), TableError> {
    let is_sound = (1..=PERCENTS.len()).contains(&row.len())
        && row.is_sorted()
        && row.last() <= Some(&LONGEST_DISTANCE);
    if is_sound {
        Ok(())
    } else {
        Err(TableError::Distances(study, category))
    }
}

impl Default for Tables {
    fn default() -> Self {
        use Terrain::*;
        let rows = |study: Study| {
            Category::ALL
                .iter()
                .filter_map(|&c| Some((c, study.distances(c)?.to_vec())))
                .collect()
        };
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
            speeds: speeds
                .into_iter()
                .map(|(unit, row)| (unit, row.iter().copied().collect()))
                .collect(),
            coverage: coverage
                .into_iter()
                .map(|(unit, metres)| (unit, Metres(metres)))
                .collect(),
            case_counts: BTreeMap::new(),
        }
    }
}

impl Tables {
    pub fn row(&self, study: Study, category: Category) -> Result<&[u32], NoSuchDistance> {
        let row = self
            .distances
            .get(&study)
            .and_then(|rows| rows.get(&category));
        row.map(Vec::as_slice)
            .ok_or(NoSuchDistance::Category(study, category))
    }

    pub fn speed(&self, unit: Unit, terrain: Terrain) -> Option<f64> {
        self.speeds.get(&unit)?.get(&terrain).copied()
    }

    /// With the study of these past cases.
    pub fn with_cases(mut self, cases: &[(Category, Metres)]) -> Self {
        let mut grouped = BTreeMap::<_, Vec<_>>::new();
        cases
            .iter()
            .for_each(|&(category, distance)| grouped.entry(category).or_default().push(distance));
        self.case_counts = grouped
            .iter()
            .map(|(&category, own)| (category, own.len()))
            .collect();
        let rows = grouped
            .iter()
            .filter(|(_, own)| own.len() >= FEWEST_CASES)
            .map(|(&category, own)| (category, distances_of(own)));
        self.distances.insert(
            Study::Cases,
            rows.filter(|(_, row)| !row.is_empty()).collect(),
        );
        self
    }

    /// All that is wrong.
    pub fn errors(&self) -> Vec<TableError> {
        let mut errors = Vec::new();
        for (&study, rows) in &self.distances {
            errors.extend(
                rows.iter()
                    .filter_map(|(&category, row)| check_distances(study, category, row).err()),
            );
        }
        let frictions = self
            .friction
            .iter()
            .filter(|(_, value)| !(0.0..=1000.0).contains(*value));
        errors.extend(frictions.map(|(&class, _)| TableError::Friction(class)));
        for (&unit, row) in &self.speeds {
            let speeds = row
                .iter()
                .filter(|(_, value)| !(0.01..=10_000.0).contains(*value));
            errors.extend(speeds.map(|(&terrain, _)| TableError::Speed(unit, terrain)));
        }
        let reaches = self
            .coverage
            .iter()
            .filter(|(_, metres)| !(0.5..=1000.0).contains(&metres.0));
        errors.extend(reaches.map(|(&unit, _)| TableError::Coverage(unit)));
        errors
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{DEFAULT_PERCENT, Ring, rings};

    #[test]
    fn the_defaults_are_sound_and_include_seventy_percent() {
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
