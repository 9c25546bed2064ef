//! Placement and simulation at the size of a Czech region, through the whole command. The
//! municipalities are generated. They span 70 km with straight-line times, or with `--roads` lie on
//! Liechtenstein's roads.

use std::fmt::Write;
use std::time::Instant;

use stopa_domain::{Metres, Position, Timestamp};

use crate::support::cli::{LIECHTENSTEIN, Outcome, stopa};

const MUNICIPALITIES: usize = 450;
const CALLS: usize = 100_000;

/// The benchmark's results.
#[derive(serde::Serialize)]
pub struct Figures {
    municipalities: usize,
    straight_line_share: serde_json::Value,
    units: usize,
    placement_s: f64,
    method: serde_json::Value,
    calls_a_year: usize,
    /// The time to read the records and simulate a year twice. Two runs are the fewest that give an
    /// interval.
    simulation_s: f64,
    mean_response_min: serde_json::Value,
}

/// Runs the benchmark, on Liechtenstein's roads if `by_road`.
pub fn run(by_road: bool) -> Figures {
    let folder = if by_road {
        LIECHTENSTEIN.data_folder()
    } else {
        tempfile::tempdir().unwrap()
    };
    let mut random = fastrand::Rng::with_seed(1);
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let timed = |line: &str| {
        let began = Instant::now();
        let answer = stopa(folder.path(), line).current_dir(folder.path()).json();
        (began.elapsed().as_secs_f64(), answer)
    };
    let (corner, [east, north]) = if by_road {
        (Position::new(47.07, 9.51), [2500.0, 16_000.0])
    } else {
        (Position::new(50.0, 15.0), [70_000.0; 2])
    };
    let corner = corner.unwrap();
    let towns: Vec<_> = (0..MUNICIPALITIES)
        .map(|_| corner.moved(Metres(random.f64() * east), Metres(random.f64() * north)))
        .collect();
    let table = |headings: &str, count: usize, last: &dyn Fn(usize) -> String| {
        (0..count).fold(format!("Name;Coordinates;{headings}\n"), |text, index| {
            text + &format!("M{index};{};{}\n", towns[index], last(index))
        })
    };
    write(
        "demand.csv",
        &table("Population", MUNICIPALITIES, &|index| {
            (80_000 / (index + 1)).to_string()
        }),
    );
    write(
        "stations.csv",
        &table("Crew", 45, &|index| {
            if index % 4 == 0 { "RLP" } else { "RZP" }.into()
        }),
    );
    write("hospitals.csv", &table("Diagnoses", 8, &|_| String::new()));
    let (placement_s, placed) = timed(
        "readiness place --demand demand.csv --units 20 --chances 0.7,0.2,0.1 --farthest 45 --needed 2 --within 20 --left-out 60000",
    );

    let mut records = String::from(
        "Call;Dispatch;Departure;Arrival;Left scene;At hospital;Free;Coordinates;Priority\n",
    );
    for _ in 0..CALLS {
        let mut minute = random.i64(0..365 * 1440 - 200);
        for step in [0..1, 1..3, 1..3, 5..15, 10..30, 5..20, 10..20] {
            minute += random.i64(step);
            write!(
                records,
                "{};",
                Timestamp(1_767_225_600_000 + minute * 60_000)
                    .local(&jiff::tz::TimeZone::UTC)
                    .strftime("%F %R")
            )
            .unwrap();
        }
        let place = towns[random.usize(..MUNICIPALITIES)]
            .moved(Metres(random.f64() * 1000.0), Metres(random.f64() * 1000.0));
        writeln!(
            records,
            "{place};{}",
            random.choice([1, 2, 2, 2, 3, 3, 3, 3]).unwrap()
        )
        .unwrap();
    }
    write("records.csv", &records);
    write("stopa.toml", "time_zone = 'UTC'");
    let (simulation_s, simulated) = timed(
        "readiness simulate --records records.csv --stations stations.csv --hospitals hospitals.csv --runs 2",
    );
    let method = placed["method"].clone();
    let mean_response_min = simulated["today"]["mean_min"]["mean"].clone();
    Figures {
        municipalities: MUNICIPALITIES,
        straight_line_share: placed["proposed"]["straight_line_share"].clone(),
        units: 20,
        placement_s,
        method,
        calls_a_year: CALLS,
        simulation_s,
        mean_response_min,
    }
}
