//! Tests of the dispatch rules, the rush hours, and the agreement with queueing theory.

use std::sync::LazyLock;

use jiff::civil::{DateTime, date};

use super::*;

static PRAGUE: LazyLock<TimeZone> =
    LazyLock::new(|| TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap());
static TRAVEL: LazyLock<Travel> = LazyLock::new(|| Travel {
    morning_drop_percent: 50,
    afternoon_drop_percent: 20,
    ..Travel::default()
});
static NO_DURATIONS: BTreeMap<Activity, Vec<f32>> = BTreeMap::new();
/// A crew with no physician.
const RZP: bool = false;
/// A crew with a physician.
const RLP: bool = true;

fn local(time: DateTime) -> Timestamp {
    Timestamp(PRAGUE.to_timestamp(time).unwrap().as_millisecond())
}

/// Makes a service with no calls, whose one day is a Saturday.
fn service() -> Service<'static> {
    Service {
        cases: vec![Case {
            spot: 0,
            urgency: Urgency::Urgent,
            is_transfer: false,
            hospital: None,
        }],
        calls_per_hour: &[0.0; 24],
        durations: &NO_DURATIONS,
        hospital_share: 0.0,
        physician_share: 0.0,
        near_seconds: 15.0 * 60.0,
        travel: &TRAVEL,
        zone: &PRAGUE,
        start: local(date(2027, 1, 9).at(0, 0, 0, 0)),
        days: 1,
    }
}

/// Makes units that are each so many minutes from the one spot, and back in no time.
fn units(crews: &[(bool, f32)]) -> Units {
    let out = crews
        .iter()
        .map(|&(_, minutes)| vec![minutes * 60.0])
        .collect();
    Units {
        has_physician: crews
            .iter()
            .map(|&(has_physician, _)| has_physician)
            .collect(),
        out,
        back: vec![vec![0.0]; crews.len()],
    }
}

/// Makes a call with 20 minutes on scene. A hospital is 10 minutes away, and its handover takes 5.
fn call(minute: i64, urgency: Urgency) -> Call {
    let case = Case {
        spot: 0,
        urgency,
        is_transfer: false,
        hospital: Some(HospitalTrip {
            spot: 0,
            seconds: 600.0,
        }),
    };
    Call {
        at: service().start.shifted(minute * 60_000),
        case,
        durations: [0.0, 0.0, 1200.0, 300.0],
        needs_physician: false,
        goes_to_hospital: false,
    }
}

/// Returns each mission's unit, and its minutes of being sent, arriving and being free.
fn played(crews: &[(bool, f32)], calls: &[Call]) -> Vec<(usize, [i64; 3])> {
    let minute = |at: Timestamp| at.millis_after(service().start) / 60_000;
    service()
        .play(&units(crews), calls)
        .iter()
        .map(|mission| {
            (
                mission.unit,
                [mission.sent, mission.arrived, mission.freed].map(minute),
            )
        })
        .collect()
}

#[test]
fn readiness_a_critical_call_gets_the_nearest_crew_and_a_physician_for_whom_it_waits() {
    let critical = [call(0, Urgency::Critical)];
    assert_eq!(
        played(&[(RLP, 12.0), (RZP, 5.0), (RLP, 30.0)], &critical),
        [(1, [0, 5, 12]), (0, [0, 12, 32])]
    );
    assert_eq!(
        played(&[(RLP, 4.0), (RZP, 5.0)], &critical),
        [(0, [0, 4, 24])]
    );
    let to_hospital = [Call {
        goes_to_hospital: true,
        durations: [60.0, 120.0, 1200.0, 300.0],
        ..critical[0]
    }];
    assert_eq!(played(&[(RLP, 4.0)], &to_hospital), [(0, [1, 7, 42])]);
    // The only physician is busy, and a dog unit has none.
    assert_eq!(
        played(
            &[(RLP, 4.0), (RZP, 5.0)],
            &[critical[0], call(1, Urgency::Critical)]
        )[1..],
        [(1, [1, 6, 28]), (0, [24, 28, 48])]
    );
    assert_eq!(
        played(&[(RZP, 5.0), (RZP, 6.0)], &critical),
        [(0, [0, 5, 25])]
    );
}

#[test]
fn readiness_an_urgent_call_gets_a_physician_only_if_asked_and_then_goes_to_hospital_in_one_vehicle()
 {
    let crews = [(RZP, 5.0), (RLP, 8.0)];
    let plain = call(0, Urgency::Urgent);
    let asking = [Call {
        needs_physician: true,
        ..plain
    }];
    assert_eq!(played(&crews, &[plain]), [(0, [0, 5, 25])]);
    assert_eq!(played(&crews, &asking), [(0, [0, 5, 13]), (1, [5, 13, 48])]);
    assert_eq!(
        played(&[(RZP, 5.0), (RLP, 3.0)], &asking),
        [(1, [0, 3, 23])]
    );
}

#[test]
fn readiness_a_less_urgent_call_spares_the_physician_unless_no_other_crew_is_near() {
    let less_urgent = [Call {
        needs_physician: true,
        ..call(0, Urgency::LessUrgent)
    }];
    assert_eq!(
        played(&[(RLP, 2.0), (RZP, 15.0)], &less_urgent),
        [(1, [0, 15, 35])]
    );
    assert_eq!(
        played(&[(RLP, 2.0), (RZP, 16.0)], &less_urgent),
        [(0, [0, 2, 22])]
    );
    assert_eq!(
        played(&[(RLP, 20.0), (RZP, 16.0)], &less_urgent),
        [(1, [0, 16, 36])]
    );
}

#[test]
fn readiness_calls_wait_by_priority_and_a_crew_on_its_way_home_is_farther() {
    let calls = [
        call(0, Urgency::LessUrgent),
        call(1, Urgency::LessUrgent),
        call(2, Urgency::Urgent),
        call(3, Urgency::Critical),
        call(4, Urgency::Urgent),
    ];
    let order: Vec<_> = service()
        .play(&units(&[(RZP, 1.0)]), &calls)
        .iter()
        .map(|mission| mission.call)
        .collect();
    assert_eq!(order, [0, 3, 2, 4, 1]);
    let slow_home = Units {
        back: vec![vec![600.0]; 2],
        ..units(&[(RZP, 1.0), (RZP, 5.0)])
    };
    let second =
        |minute| service().play(&slow_home, &[calls[0], call(minute, Urgency::Urgent)])[1].unit;
    assert_eq!([22, 30].map(second), [1, 0]);
}

#[test]
fn readiness_rush_hours_slow_a_working_day_by_its_local_clock_and_no_weekend() {
    let minutes = |day: jiff::civil::Date, hour| {
        let at = local(day.at(hour, 0, 0, 0));
        let call = Call {
            at,
            ..call(0, Urgency::Urgent)
        };
        let missions = service().play(&units(&[(RZP, 20.0)]), &[call]);
        missions[0].arrived.since(at).as_secs() / 60
    };
    let through_day = |day| [6, 7, 9, 15, 18].map(|hour| minutes(day, hour));
    // The clocks change on Sunday 28 March and Sunday 31 October. Monday 29 March is Easter.
    for working in [
        date(2027, 1, 11),
        date(2027, 3, 25),
        date(2027, 3, 30),
        date(2027, 11, 1),
    ] {
        assert_eq!(through_day(working), [20, 40, 20, 25, 20], "{working}");
    }
    for free in [date(2027, 1, 9), date(2027, 3, 28), date(2027, 10, 31)] {
        assert_eq!(through_day(free), [20; 5], "{free}");
    }

    // From 1:50 over the hour that is left out, and rates that keep to the local hour after it.
    let at = local(date(2027, 3, 28).at(1, 50, 0, 0));
    let night_call = Call {
        at,
        ..call(0, Urgency::Urgent)
    };
    let arrived = service().play(&units(&[(RZP, 20.0)]), &[night_call])[0].arrived;
    assert_eq!(arrived.local(&PRAGUE), date(2027, 3, 28).at(3, 10, 0, 0));

    let mut at_eight = [0.0; 24];
    at_eight[8] = 50.0;
    let calls = Service {
        calls_per_hour: &at_eight,
        start: local(date(2027, 3, 27).at(0, 0, 0, 0)),
        days: 3,
        ..service()
    }
    .calls(1);
    assert!(calls.len() > 100 && calls.iter().all(|call| call.at.local(&PRAGUE).hour() == 8));
}

#[test]
fn readiness_with_no_travel_agrees_with_erlang_c() {
    const MEAN_MIN: f64 = 40.0;
    let quantiles = (0..100_000)
        .map(|index| (-MEAN_MIN * 60.0 * ((f64::from(index) + 0.5) / 100_000.0).ln()) as f32);
    let durations = [(Activity::OnScene, quantiles.collect())].into();
    for (crews, per_hour) in [(1, 0.75), (3, 3.0), (8, 9.0)] {
        let count = f64::from(crews);
        let offered = per_hour * MEAN_MIN / 60.0;
        let term = |k: i32| offered.powi(k) / (1..=k).map(f64::from).product::<f64>();
        let all_busy = term(crews) * count / (count - offered);
        let waits = all_busy / ((0..crews).map(term).sum::<f64>() + all_busy);
        let pace = (count - offered) / MEAN_MIN;

        let service = Service {
            calls_per_hour: &[per_hour; 24],
            durations: &durations,
            days: 365,
            ..service()
        };
        let runs = service
            .compare(
                &[units(&vec![(RZP, 0.0); crews as usize])],
                1,
                30,
                20.0,
                &ProgressHandle::default(),
            )
            .unwrap()
            .remove(0);
        let found = performance(&runs, (0..crews).map(|unit| unit.to_string()));
        for (estimate, formula) in [
            (found.waited, waits),
            (found.mean_min, waits / pace),
            (found.busy_delay_min, waits / pace),
            (found.within_limit, 1.0 - waits * (-pace * 20.0).exp()),
        ] {
            assert!(
                (estimate.mean - formula).abs() <= estimate.margin
                    && estimate.margin < 0.04 * formula,
                "{crews}: {estimate:?} and {formula}"
            );
        }
        let total_load: f64 = found.loads.iter().map(|(_, load)| load.mean).sum();
        assert!((total_load / offered - 1.0).abs() < 0.01);
        assert!(!found.is_overloaded);
    }
}

#[test]
fn readiness_a_unit_with_more_work_than_time_is_overloaded_and_its_load_stops_at_all_its_time() {
    let durations = [(Activity::OnScene, vec![3600.0])].into();
    let service = Service {
        calls_per_hour: &[2.0; 24],
        durations: &durations,
        days: 2,
        ..service()
    };
    let placements = [units(&[(RZP, 5.0)]), units(&[(RZP, 5.0); 4])];
    let runs = service
        .compare(&placements, 1, 5, 20.0, &ProgressHandle::default())
        .unwrap();
    let one = performance(&runs[0], ["A".to_owned()].into_iter());
    assert!(one.is_overloaded);
    assert_eq!(one.loads[0].1.mean, 1.0);

    let four = performance(&runs[1], (0..4).map(|unit| unit.to_string()));
    assert!(!four.is_overloaded && four.within_limit.mean < 1.0);
    assert_eq!(four.within_limit_if_free.mean, 1.0);
    // All but the drive of 5 minutes is waiting.
    assert!((four.mean_min.mean - four.busy_delay_min.mean - 5.0).abs() < 1e-6);
}
