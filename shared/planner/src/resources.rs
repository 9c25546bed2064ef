//! How long the search takes with the units at hand, and how many units a deadline needs.

use std::collections::BTreeMap;

use stopa_domain::{Forces, Metres, Report, Tables, Terrain, TerrainRow, Unit, UnitRow};

/// Beyond this many net hours, travel and rest double the time.
const ONE_SORTIE_H: u32 = 4;
const HIGH_RISK_TOTAL_H: u32 = 12;

/// A sector or a line task that is still to be searched.
pub struct Task<'a> {
    pub name: &'a str,
    pub terrain: Terrain,
    pub area_ha: f64,
    /// Of a line task.
    pub length: Option<Metres>,
}

/// Sums of decimals land a hair above a whole number, which must not cost a whole hour more.
fn rounded_up(value: f64) -> u32 {
    (value - 1e-9).ceil() as u32
}

pub fn report(tasks: &[Task], forces: &Forces, tables: &Tables, is_high_risk: bool) -> Report {
    let positive = |speed: &f64| *speed > 0.0;
    let speed = |unit, terrain| {
        tables
            .speed(unit, terrain)
            .or(forces.speeds.get(&unit).copied())
            .filter(positive)
    };
    let hours = |unit, terrain, area: f64| speed(unit, terrain).map(|speed| area / speed);
    let line_hours = |km: f64| {
        forces
            .line_task_kmh
            .filter(positive)
            .map(|speed| km / speed)
    };

    let mut areas = BTreeMap::new();
    let mut sector_hours = BTreeMap::new();
    let mut line_tasks_km = 0.0;
    for task in tasks {
        let terrain = forces.terrain(task.terrain);
        let own = if let Some(Metres(metres)) = task.length {
            line_tasks_km += metres / 1000.0;
            line_hours(metres / 1000.0)
        } else {
            *areas.entry(terrain).or_insert(0.0) += task.area_ha;
            hours(terrain.main_unit(), terrain, task.area_ha)
        };
        sector_hours.insert(task.name.to_owned(), own);
    }

    let today = forces.ticked();
    let deadline_h = forces.deadline_h.max(1);
    let row = |unit: Unit, takes: &dyn Fn(Terrain) -> bool| {
        let own = || areas.iter().filter(|&(&terrain, _)| takes(terrain));
        own().next()?;
        let work: Option<f64> = own()
            .map(|(&terrain, &area)| hours(unit, terrain, area))
            .sum();
        let at_hand = forces.at_hand.get(&unit).copied().unwrap_or(0);
        let net_h = work
            .filter(|_| at_hand > 0)
            .map(|work| rounded_up(work / f64::from(at_hand)));
        Some(UnitRow {
            unit,
            area_ha: rounded_up(own().map(|(_, area)| area).sum()),
            at_hand,
            net_h,
            total_h: net_h.map(|net| {
                if net > ONE_SORTIE_H {
                    net.saturating_mul(2)
                } else {
                    net
                }
            }),
            needed_for_deadline: work.map(|work| rounded_up(work / f64::from(deadline_h))),
            suitability: unit.means().suitability(&today),
        })
    };
    let can_take_over = |unit, terrain: Terrain| match unit {
        Unit::Drone | Unit::Helicopter => matches!(terrain, Terrain::OpenEasy | Terrain::OpenCrop),
        Unit::Boat => terrain == Terrain::Water,
        _ => terrain.main_unit() != unit && tables.speed(unit, terrain).is_some(),
    };
    let units: Vec<_> = Unit::ALL
        .iter()
        .filter_map(|&unit| row(unit, &|terrain| terrain.main_unit() == unit))
        .collect();
    // Line tasks fall to the dog teams, on top of their sectors.
    let teams = forces.at_hand.get(&Unit::Dog).copied().unwrap_or(0).max(1);
    let dogs_net_h = units
        .iter()
        .find(|row| row.unit == Unit::Dog)
        .and_then(|row| row.net_h);
    let lines_overrun = line_hours(line_tasks_km).is_some_and(|hours| {
        2.0 * (hours / f64::from(teams) + f64::from(dogs_net_h.unwrap_or(0)))
            > f64::from(HIGH_RISK_TOTAL_H)
    });
    let terrain_row = |(&terrain, &area_ha): (&Terrain, _)| TerrainRow {
        terrain,
        area_ha,
        hours: hours(terrain.main_unit(), terrain, area_ha),
    };
    Report {
        overruns: is_high_risk
            && (lines_overrun
                || units
                    .iter()
                    .any(|row| row.total_h.is_none_or(|total| total > HIGH_RISK_TOTAL_H))),
        units,
        alternatives: Unit::ALL
            .iter()
            .filter_map(|&unit| row(unit, &|terrain| can_take_over(unit, terrain)))
            .collect(),
        terrains: areas.iter().map(terrain_row).collect(),
        sector_hours,
        line_tasks_km,
        line_tasks_h: line_hours(line_tasks_km),
        deadline_h,
    }
}

#[cfg(test)]
mod tests {
    use Terrain::*;

    use super::*;

    fn of(areas: &[(Terrain, f64)], forces: &Forces) -> Report {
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
        let report = of(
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
        let instead = |unit| {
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
                instead(Unit::Line),
                instead(Unit::Drone)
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
            Some(of(&[(CoverEasy, area)], &forces))
                .map(|report| (report.units[0].total_h, report.overruns))
        };
        assert_eq!(
            [28.0, 42.0, 42.1].map(outcome),
            [(Some(4), false), (Some(12), false), (Some(14), true)].map(Some)
        );
    }

    #[test]
    fn empty_parks_go_to_dogs_and_unpublished_speeds_come_from_the_user() {
        let mut forces = Forces {
            parks_are_empty: true,
            ..Forces::default()
        };
        assert_eq!(of(&[(Park, 10.0)], &forces).sector_hours["park"], Some(2.0));
        assert_eq!(
            of(&[(Water, 30.0)], &forces).alternatives[0].needed_for_deadline,
            None
        );
        forces.speeds = [(Unit::Boat, 5.0)].into();
        forces.line_task_kmh = Some(2.0);
        assert_eq!(
            of(&[(Water, 30.0)], &forces).alternatives[0].needed_for_deadline,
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
