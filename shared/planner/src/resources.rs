//! How long the search takes with the units at hand, and how many units a deadline needs.

use std::collections::BTreeMap;

use stopa_domain::{Forces, Metres, Report, Tables, Terrain, TerrainRow, Unit, UnitRow};

/// Beyond this many net hours, travel and rest double the time.
const ONE_SORTIE_H: u32 = 4;
/// The hours, travel and rest included, within which a high-risk search should end.
const HIGH_RISK_TOTAL_H: u32 = 12;

/// A sector or a line task that is still to be searched.
pub struct Task<'a> {
    /// The name under which the report lists its hours.
    pub name: &'a str,
    /// The terrain as it is mapped.
    pub terrain: Terrain,
    /// The area of a sector. It is ignored for a line task.
    pub area_ha: f64,
    /// The length of a line task, or `None` for a sector.
    pub length: Option<Metres>,
}

/// Rounds up, with a small tolerance. Sums of decimals land a hair above a whole number, which must
/// not cost a whole hour more.
fn rounded_up(value: f64) -> u32 {
    (value - 1e-9).ceil() as u32
}

/// Estimates the hours that `tasks` take with the units at hand, and the units that the deadline
/// needs.
///
/// ```
/// use stopa_domain::{Forces, Tables, Terrain, Unit};
/// use stopa_planner::resources::{Task, report};
///
/// // By the default tables, a dog team searches 7 ha of easy cover in an hour.
/// let forest = Task { name: "AA1", terrain: Terrain::CoverEasy, area_ha: 70.0, length: None };
/// let forces = Forces { at_hand: [(Unit::Dog, 2)].into(), deadline_h: 3, ..Forces::default() };
///
/// let dogs = report(&[forest], &forces, &Tables::default(), false).units.remove(0);
/// // Two teams need 5 net hours, which travel and rest double.
/// assert_eq!((dogs.net_h, dogs.total_h), (Some(5), Some(10)));
/// assert_eq!(dogs.needed_for_deadline, Some(4));
/// ```
pub fn report(tasks: &[Task], forces: &Forces, tables: &Tables, is_high_risk: bool) -> Report {
    let estimator = Estimator { forces, tables };

    let mut areas = BTreeMap::<Terrain, f64>::new();
    let mut sector_hours = BTreeMap::new();
    let mut line_tasks_km = 0.0;
    for task in tasks {
        let terrain = forces.terrain(task.terrain);
        let hours = if let Some(Metres(metres)) = task.length {
            line_tasks_km += metres / 1000.0;
            estimator.line_hours(metres / 1000.0)
        } else {
            *areas.entry(terrain).or_insert(0.0) += task.area_ha;
            estimator.area_hours(terrain.main_unit(), terrain, task.area_ha)
        };
        sector_hours.insert(task.name.to_owned(), hours);
    }

    let mut units = Vec::new();
    let mut alternatives = Vec::new();
    for &unit in Unit::ALL.iter() {
        let is_main_unit = |terrain: Terrain| terrain.main_unit() == unit;
        let can_take_over = |terrain: Terrain| estimator.can_take_over(unit, terrain);
        units.extend(estimator.unit_row(unit, &areas, is_main_unit));
        alternatives.extend(estimator.unit_row(unit, &areas, can_take_over));
    }
    let terrains = areas
        .iter()
        .map(|(&terrain, &area_ha)| TerrainRow {
            terrain,
            area_ha,
            hours: estimator.area_hours(terrain.main_unit(), terrain, area_ha),
        })
        .collect();

    // Line tasks fall to the dog teams, on top of their sectors.
    let line_tasks_h = estimator.line_hours(line_tasks_km);
    let dog_teams = estimator.at_hand(Unit::Dog).max(1);
    let dog_row = units.iter().find(|row| row.unit == Unit::Dog);
    let dogs_net_h = dog_row.and_then(|row| row.net_h).unwrap_or(0);
    let lines_overrun = line_tasks_h.is_some_and(|hours| {
        let net_h = hours / f64::from(dog_teams) + f64::from(dogs_net_h);
        2.0 * net_h > f64::from(HIGH_RISK_TOTAL_H)
    });
    let sectors_overrun = units
        .iter()
        .any(|row| row.total_h.is_none_or(|total| total > HIGH_RISK_TOTAL_H));

    Report {
        units,
        alternatives,
        terrains,
        sector_hours,
        line_tasks_km,
        line_tasks_h,
        deadline_h: estimator.deadline_h(),
        overruns: is_high_risk && (lines_overrun || sectors_overrun),
    }
}

/// Turns areas and lengths into hours, by the tables and by what the commander has entered.
struct Estimator<'a> {
    forces: &'a Forces,
    tables: &'a Tables,
}

impl Estimator<'_> {
    fn at_hand(&self, unit: Unit) -> u32 {
        self.forces.at_hand.get(&unit).copied().unwrap_or(0)
    }

    fn deadline_h(&self) -> u32 {
        self.forces.deadline_h.max(1)
    }

    /// Returns the hours that one unit needs for an area, or `None` if its speed there is unknown.
    fn area_hours(&self, unit: Unit, terrain: Terrain, area_ha: f64) -> Option<f64> {
        let entered = self.forces.speeds.get(&unit).copied();
        let ha_per_hour = self.tables.speed(unit, terrain).or(entered)?;
        (ha_per_hour > 0.0).then(|| area_ha / ha_per_hour)
    }

    /// Returns the hours that one team needs for a line task, or `None` if no speed has been
    /// entered.
    fn line_hours(&self, km: f64) -> Option<f64> {
        let kmh = self.forces.line_task_kmh?;
        (kmh > 0.0).then(|| km / kmh)
    }

    /// Returns whether `unit` can search `terrain` in place of the terrain's main unit.
    fn can_take_over(&self, unit: Unit, terrain: Terrain) -> bool {
        match unit {
            Unit::Drone | Unit::Helicopter => {
                matches!(terrain, Terrain::OpenEasy | Terrain::OpenCrop)
            }
            Unit::Boat => terrain == Terrain::Water,
            _ => terrain.main_unit() != unit && self.tables.speed(unit, terrain).is_some(),
        }
    }

    /// Returns the figures for `unit` on the terrains that it `takes`, or `None` if the search has
    /// none of them. `areas` are in hectares.
    fn unit_row(
        &self,
        unit: Unit,
        areas: &BTreeMap<Terrain, f64>,
        takes: impl Fn(Terrain) -> bool,
    ) -> Option<UnitRow> {
        let mut taken = areas.clone();
        taken.retain(|&terrain, _| takes(terrain));
        if taken.is_empty() {
            return None;
        }

        let work_h: Option<f64> = taken
            .iter()
            .map(|(&terrain, &area_ha)| self.area_hours(unit, terrain, area_ha))
            .sum();
        let hours_divided_by =
            |divisor: u32| work_h.map(|hours| rounded_up(hours / f64::from(divisor)));
        let at_hand = self.at_hand(unit);
        let net_h = if at_hand > 0 {
            hours_divided_by(at_hand)
        } else {
            None
        };
        let total_h = net_h.map(|net| {
            if net > ONE_SORTIE_H {
                net.saturating_mul(2)
            } else {
                net
            }
        });
        Some(UnitRow {
            unit,
            area_ha: rounded_up(taken.values().sum()),
            at_hand,
            net_h,
            total_h,
            needed_for_deadline: hours_divided_by(self.deadline_h()),
            suitability: unit.means().suitability(&self.forces.ticked()),
        })
    }
}

#[cfg(test)]
mod tests {
    use Terrain::*;

    use super::*;

    fn high_risk_report(areas: &[(Terrain, f64)], forces: &Forces) -> Report {
        let tasks: Vec<_> = areas
            .iter()
            .map(|&(terrain, area_ha)| Task {
                name: terrain.as_str(),
                terrain,
                area_ha,
                length: None,
            })
            .collect();
        report(&tasks, forces, &Tables::default(), true)
    }

    #[test]
    fn the_manuals_worked_example_comes_out_exactly() {
        let areas = [
            (OpenEasy, 25.5),
            (OpenCrop, 79.7),
            (CoverEasy, 300.7),
            (BuiltUp, 42.6),
            (Park, 0.5),
            (Water, 0.5),
        ];
        let report = high_risk_report(
            &areas,
            &Forces {
                at_hand: [(Unit::Dog, 4), (Unit::Line, 60), (Unit::Diver, 1)].into(),
                ..Forces::default()
            },
        );
        let figures: Vec<_> = report
            .units
            .iter()
            .map(|row| (row.unit, row.net_h, row.total_h, row.needed_for_deadline))
            .collect();
        let expected = [
            (Unit::Dog, 15, 30, 19),
            (Unit::Line, 15, 30, 285),
            (Unit::Diver, 1, 1, 1),
        ];
        assert_eq!(
            figures,
            expected.map(|(unit, net, total, needed)| (unit, Some(net), Some(total), Some(needed)))
        );
        let alternative_ha = |unit| {
            report
                .alternatives
                .iter()
                .find(|row| row.unit == unit)
                .unwrap()
                .area_ha
        };
        assert_eq!(
            [
                report.units[0].area_ha,
                alternative_ha(Unit::Line),
                alternative_ha(Unit::Drone)
            ],
            [406, 327, 106]
        );
    }

    #[test]
    fn a_high_risk_case_overruns_past_six_net_hours() {
        let forces = Forces {
            at_hand: [(Unit::Dog, 1)].into(),
            ..Forces::default()
        };
        let outcome = |area| {
            let report = high_risk_report(&[(CoverEasy, area)], &forces);
            (report.units[0].total_h, report.overruns)
        };
        assert_eq!(
            [28.0, 42.0, 42.1].map(outcome),
            [(Some(4), false), (Some(12), false), (Some(14), true)]
        );
    }

    #[test]
    fn empty_parks_go_to_dogs_and_unpublished_speeds_come_from_the_user() {
        let mut forces = Forces {
            parks_are_empty: true,
            ..Forces::default()
        };
        assert_eq!(
            high_risk_report(&[(Park, 10.0)], &forces).sector_hours["park"],
            Some(2.0)
        );
        assert_eq!(
            high_risk_report(&[(Water, 30.0)], &forces).alternatives[0].needed_for_deadline,
            None
        );
        forces.speeds = [(Unit::Boat, 5.0)].into();
        forces.line_task_kmh = Some(2.0);
        assert_eq!(
            high_risk_report(&[(Water, 30.0)], &forces).alternatives[0].needed_for_deadline,
            Some(2)
        );
        let road = Task {
            name: "L1",
            terrain: Other,
            area_ha: 0.0,
            length: Some(Metres(3000.0)),
        };
        assert_eq!(
            report(&[road], &forces, &Tables::default(), false).line_tasks_h,
            Some(1.5)
        );
        let long_road = Task {
            name: "L2",
            terrain: Other,
            area_ha: 0.0,
            length: Some(Metres(13_000.0)),
        };
        assert!(report(&[long_road], &forces, &Tables::default(), true).overruns);
    }
}
