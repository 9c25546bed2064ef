//! Tests of coverage and tasking, on a row of rectangular sectors.

mod credit;
mod properties;

use std::sync::Arc;

use stopa_domain::*;
use stopa_protocol::{Coverage, SearchLine, Sector, SectorCoverage, Shape, Wind, Zone};

use crate::tasking::{Team, suggest};
use crate::*;

/// Returns the position so many metres east and north of the origin.
fn at(east: f64, north: f64) -> Position {
    let plane = plane::Plane::over([15.6, 50.7, 15.6, 50.7]);
    plane.position((east, north).into()).unwrap()
}

/// Makes a rectangle between two eastings, which reaches 500 m north of the origin.
fn block(west: f64, east: f64) -> Shape {
    let corners = [
        (west, 0.0),
        (east, 0.0),
        (east, 500.0),
        (west, 500.0),
        (west, 0.0),
    ];
    Shape(vec![vec![
        corners
            .map(|(x, y)| [at(x, y).lon(), at(x, y).lat()])
            .into(),
    ]])
}

/// Makes sectors of 400 by 500 m, the first of them at the origin and the others to its east.
fn sectors(count: u8) -> Vec<Sector> {
    let sector = |index: u8| Sector {
        name: format!("A{index}"),
        terrain: Terrain::CoverEasy,
        area_ha: 20.0,
        percent: None,
        label_at: at(400.0 * f64::from(index) + 200.0, 250.0),
        shape: block(400.0 * f64::from(index), 400.0 * f64::from(index + 1)),
        straight_cuts: Default::default(),
        line_task: None,
        state: SectorState::NotStarted,
        unit: None,
        revision: 0,
    };
    (0..count).map(sector).collect()
}

/// Makes a track with a lane at each easting. Each lane is a segment of its own, walked northwards
/// at 1 m/s, and runs well past both borders.
fn track(id: &str, unit: Unit, lanes: &[f64]) -> Track {
    let lane = |(number, &east): (i64, &f64)| {
        let point = |metres: i64| TrackPoint {
            position: at(east, metres as f64 - 100.0),
            at: Some(Timestamp((number * 1000 + metres) * 1000)),
        };
        (0..=700).step_by(14).map(point).collect()
    };
    let segments = Arc::new((0..).zip(lanes).map(lane).collect());
    Track {
        id: id.into(),
        team: None,
        unit,
        source: Source::File,
        segments,
        known_at: Timestamp(0),
    }
}

fn method() -> Method {
    Method {
        reaches: Tables::default().coverage,
        ..Method::default()
    }
}

fn zones(reaches: &[(u8, f64)]) -> Vec<Zone> {
    reaches
        .iter()
        .map(|&(percent, east)| Zone {
            percent,
            radius: Metres(east),
            area_ha: 0.0,
            shape: block(0.0, east),
        })
        .collect()
}

/// Updates `survey` with three sectors and two zones, and returns its coverage.
fn surveyed(
    survey: &mut Survey,
    tracks: &[Track],
    method: &Method,
    until: Option<Timestamp>,
) -> Coverage {
    survey.update(
        sectors(3).iter().map(Area::from),
        &zones(&[(30, 400.0), (70, 1200.0)]),
        tracks,
        method,
        until,
    );
    survey.coverage(0.into())
}

/// Returns the coverage of the first sector.
fn first_sector(tracks: &[Track], method: &Method) -> SectorCoverage {
    surveyed(&mut Survey::default(), tracks, method, None)
        .sectors
        .remove(0)
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected}"
    );
}

/// The eastings of a dog's lanes that just cover the first sector.
const SWEEP: [f64; 4] = [50.0, 150.0, 250.0, 350.0];

#[test]
fn one_perfect_sweep_finds_about_61_percent_and_five_passes_of_one_lane_do_not() {
    let swept = first_sector(&[track("a", Unit::Dog, &SWEEP)], &method());
    assert_near(swept.pod, 0.61, 0.02);
    assert_eq!((swept.missed_ha, swept.large_hole()), (0.0, None));
    let worn = first_sector(&[track("a", Unit::Dog, &[200.0; 5])], &method());
    assert_near(worn.pod, 0.245, 0.006);
    assert_near(worn.missed_ha, 15.0, 0.05);
    assert_near(
        first_sector(&[], &method()).large_hole().unwrap(),
        20.0,
        0.01,
    );
}

#[test]
fn a_skipped_lane_is_a_hole_that_its_route_closes() {
    let walked = track("a", Unit::Dog, &[50.0, 150.0, 350.0]);
    let [hole] = &first_sector(std::slice::from_ref(&walked), &method()).holes[..] else {
        panic!("not one hole")
    };
    assert_near(hole.area_ha, 5.0, 0.15);
    let points = hole.route.windows(2).flat_map(|leg| {
        (0..=50).map(|step| leg[0].towards(leg[1], Metres(10.0 * f64::from(step))))
    });
    let segments = Arc::new(vec![
        points
            .map(|position| TrackPoint { position, at: None })
            .collect(),
    ]);
    let rerun = Track {
        segments,
        ..track("b", Unit::Dog, &[])
    };
    assert_near(
        first_sector(&[walked, rerun], &method()).missed_ha,
        0.0,
        0.3,
    );
}

#[test]
fn probability_leaves_what_is_searched_and_always_adds_up() {
    let mut survey = Survey::default();
    let after = surveyed(
        &mut survey,
        &[track("a", Unit::Dog, &SWEEP)],
        &method(),
        None,
    );
    for (sector, prior) in after.sectors.iter().zip([0.3, 0.2, 0.2]) {
        assert_near(sector.prior, prior, 1e-9);
    }
    assert_near(after.success, 0.3 * after.sectors[0].pod, 1e-9);
    assert_near(
        after.sectors[2].probability,
        0.2 / (1.0 - after.success),
        1e-9,
    );
    let in_sectors: f64 = after.sectors.iter().map(|sector| sector.probability).sum();
    assert_near(after.outside + in_sectors, 1.0, 1e-9);

    let curve = survey.curve();
    assert!(curve.is_sorted_by(|a, b| a.at < b.at && a.success <= b.success));
    assert_eq!(
        (curve[0].success, curve.last().unwrap().success),
        (0.0, after.success)
    );

    survey.update(
        sectors(3).iter().map(Area::from),
        &zones(&[(10, 400.0), (20, 400.0), (30, 800.0)]),
        &[],
        &method(),
        None,
    );
    let repeated = survey.coverage(0.into());
    for (sector, prior) in repeated.sectors.iter().zip([0.2, 0.1, 0.0]) {
        assert_near(sector.prior, prior, 1e-9);
    }
}

#[test]
fn a_survey_that_is_kept_current_equals_one_from_cold() {
    let windy = Method {
        winds: vec![Wind {
            since: Timestamp(500_000),
            from: Some(90),
        }],
        ..method()
    };
    let short = track("a", Unit::Dog, &SWEEP[..1]);
    let long = track("a", Unit::Dog, &SWEEP);
    let other = track("b", Unit::Drone, &[390.0, 700.0]);
    let moments = [
        (vec![short], method(), None),
        (vec![long.clone(), other.clone()], method(), None),
        (vec![long.clone(), other.clone()], windy, None),
        (
            vec![long, other.clone()],
            method(),
            Some(Timestamp(1_300_000)),
        ),
        (vec![other], method(), None),
        (vec![], method(), None),
    ];
    let mut kept = Survey::default();
    for (tracks, method, until) in moments {
        assert_eq!(
            surveyed(&mut kept, &tracks, &method, until),
            surveyed(&mut Survey::default(), &tracks, &method, until)
        );
    }
}

#[test]
fn only_a_dogs_strip_moves_and_only_once_the_wind_blows() {
    let missed = |unit, since| {
        let method = Method {
            winds: vec![Wind {
                since: Timestamp(since),
                from: Some(90),
            }],
            ..method()
        };
        first_sector(&[track("a", unit, &[0.0])], &method).missed_ha
    };
    assert_near(missed(Unit::Dog, 0), 20.0 - 3.75, 0.05);
    assert_near(missed(Unit::Dog, 1_000_000), 20.0 - 2.5, 0.05);
    assert_near(missed(Unit::Helicopter, 0), 20.0 - 2.5, 0.05);
}

#[test]
fn a_line_covers_only_what_its_head_count_can() {
    let missed = |heads, is_timed: bool| {
        let mut flanks = [
            track("a", Unit::Dog, &[105.0]),
            track("b", Unit::Dog, &[295.0]),
        ];
        if !is_timed {
            let segment = &mut Arc::make_mut(&mut flanks[1].segments)[0];
            segment.reverse();
            for point in segment {
                point.at = None;
            }
        }
        let lines = vec![SearchLine {
            flanks: ["a".into(), "b".into()],
            heads,
            unit: Unit::Line,
            from: None,
            until: None,
        }];
        first_sector(&flanks, &Method { lines, ..method() }).missed_ha
    };
    for (heads, searched_ha) in [(2, 1.0), (3, 1.0), (10, 5.0), (20, 10.0), (60, 10.0)] {
        assert_near(missed(heads, true), 20.0 - searched_ha, 0.1);
        assert_near(missed(heads, false), 20.0 - searched_ha, 0.1);
    }
}

#[test]
fn flanks_that_have_parted_are_dog_teams_again_with_nobody_between_them() {
    let flanks = [
        track("a", Unit::Dog, &[5.0, 150.0]),
        track("b", Unit::Dog, &[95.0, 340.0]),
    ];
    let missed = |from, until| {
        let lines = vec![SearchLine {
            flanks: ["a".into(), "b".into()],
            heads: 10,
            unit: Unit::Line,
            from,
            until,
        }];
        first_sector(&flanks, &Method { lines, ..method() }).missed_ha
    };
    // The line sweeps 100 m, and each dog 100 m more.
    assert_near(missed(None, Some(Timestamp(900_000))), 5.0, 0.1);
    assert_near(
        missed(Some(Timestamp(9_000_000)), None),
        first_sector(&flanks, &method()).missed_ha,
        0.01,
    );
}

#[test]
fn a_riders_phone_gives_way_to_the_receiver_but_two_receivers_are_two_riders() {
    let team_track = |id, source| Track {
        team: Some(1.into()),
        source,
        ..track(id, Unit::Rider, &[100.0])
    };
    let pod = |tracks: &[Track]| first_sector(tracks, &method()).pod;
    let alone = pod(&[team_track("a", Source::File)]);
    assert_near(
        pod(&[team_track("a", Source::File), team_track("b", Source::Live)]),
        alone,
        1e-9,
    );
    let mut untimed = team_track("a", Source::File);
    for point in &mut Arc::make_mut(&mut untimed.segments)[0] {
        point.at = None;
    }
    assert!(
        pod(&[untimed, team_track("b", Source::Live)]) > 1.2 * alone,
        "it may be of another hour"
    );
    assert!(pod(&[team_track("a", Source::File), team_track("b", Source::File)]) > 1.2 * alone);
}

#[test]
fn a_twin_is_in_the_same_place_at_the_same_time() {
    let walk = |lanes: &[f64]| track("", Unit::Dog, lanes).segments;
    let sparse = [walk(&[100.0])[0].iter().step_by(5).copied().collect()];
    let is_twin = |track: &[_], other: &[_]| has_twin(track, [other]);
    assert!(is_twin(&walk(&[108.0]), &sparse) && is_twin(&sparse, &walk(&[100.0, 300.0])));
    for other in [walk(&[130.0]), walk(&[300.0, 100.0]), walk(&[])] {
        assert!(!is_twin(&sparse, &other) && !is_twin(&other, &sparse));
    }
    let wait = |second: i64| TrackPoint {
        position: at(0.0, 0.0),
        at: Some(Timestamp(-1000 * second)),
    };
    let after_a_wait = |east| [(1..500).rev().map(wait).collect(), walk(&[east])[0].clone()];
    assert!(!is_twin(&after_a_wait(100.0), &after_a_wait(300.0)));
}

#[test]
fn a_team_has_one_dog_however_many_receivers_it_carries() {
    let team_track = |team: u128, id, source, lanes| Track {
        team: Some(team.into()),
        source,
        ..track(id, Unit::Dog, lanes)
    };
    let missed = |tracks: &[Track]| first_sector(tracks, &method()).missed_ha;
    assert_near(
        missed(&[
            team_track(1, "dog", Source::Collar, &[100.0]),
            team_track(1, "phone", Source::Live, &[300.0]),
        ]),
        20.0 - 5.0 - 0.5,
        0.05,
    );
    assert_near(
        missed(&[
            team_track(1, "dog", Source::Collar, &[100.0]),
            team_track(2, "phone", Source::Live, &[300.0]),
        ]),
        10.0,
        0.05,
    );
    // The collar has stopped by the second lane.
    assert_near(
        missed(&[
            team_track(1, "dog", Source::Collar, &[50.0]),
            team_track(1, "file", Source::File, &[50.0, 300.0]),
        ]),
        10.0,
        0.05,
    );
}

#[test]
fn suggestions_honour_probability_the_walk_suitability_and_the_day() {
    let mut ground = sectors(3);
    let tables = Tables::default();
    let mut found = surveyed(&mut Survey::default(), &[], &method(), None).sectors;
    let team = |east, out_min| Team {
        unit: Unit::Dog,
        heads: 1,
        position: at(east, 250.0),
        shift: Shift {
            out_min,
            ..Shift::default()
        },
    };
    let names = |teams: &[Team],
                 ground: &[Sector],
                 found: &[SectorCoverage],
                 forces: &Forces|
     -> Vec<String> {
        let lists = suggest(teams, ground, found, forces, &tables);
        lists
            .into_iter()
            .map(|list| {
                list.into_iter()
                    .map(|suggestion| suggestion.sector)
                    .collect()
            })
            .collect()
    };
    let calm = Forces::default();
    assert_eq!(
        names(&[team(1200.0, 0)], &ground, &found, &calm),
        ["A0A2A1"]
    );
    assert_eq!(
        names(&[team(1200.0, 0), team(0.0, 0)], &ground, &found, &calm),
        ["A2A1", "A0A1"]
    );
    assert_eq!(
        names(&[team(0.0, 200)], &ground, &found, &calm),
        [""],
        "20 ha do not fit in what is left of 6 hours"
    );
    let crowded = Forces {
        conditions: [(Condition::Bystanders, true)].into(),
        ..Forces::default()
    };
    assert_eq!(names(&[team(0.0, 0)], &ground, &found, &crowded), [""]);

    ground[0].state = SectorState::Finished;
    assert_eq!(names(&[team(0.0, 0)], &ground, &found, &calm), ["A1A2"]);
    found = surveyed(
        &mut Survey::default(),
        &[track("a", Unit::Dog, &SWEEP)],
        &method(),
        None,
    )
    .sectors;
    assert_eq!(names(&[team(0.0, 0)], &ground, &found, &calm), ["A1A2A0"]);
    ground[1].terrain = Terrain::Water;
    ground[2].state = SectorState::InProgress;
    assert_eq!(names(&[team(0.0, 0)], &ground, &found, &calm), ["A0"]);
}
