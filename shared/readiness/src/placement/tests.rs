//! Tests of placement, chiefly against an exhaustive search of small random models.

use std::collections::BTreeMap;

use super::*;

/// Makes a model of seven sites and nine municipalities on a square of 30 minutes, with every limit
/// drawn at random.
fn random_model(seed: u64) -> Model {
    let mut random = fastrand::Rng::with_seed(seed);
    let places: Vec<_> = (0..16)
        .map(|_| (random.f32() * 30.0, random.f32() * 30.0))
        .collect();
    let times = places[..7]
        .iter()
        .map(|a| {
            places[7..]
                .iter()
                .map(|b| (a.0 - b.0).hypot(a.1 - b.1).round())
                .collect()
        })
        .collect();
    let parts = random
        .choice([
            [&[1.0][..], &[1.0]],
            [&[0.7, 0.3], &[0.55, 0.45]],
            [&[0.6, 0.3, 0.1], &[0.3, 0.5, 0.2]],
        ])
        .unwrap();
    let demand = |index: usize| Demand {
        name: format!("M{index}"),
        weight: f64::from(random.u32(1..30).pow(2)),
        chances: parts[index % 2].into(),
    };
    Model {
        times,
        demands: (0..9).map(demand).collect(),
        units: random.usize(3..=4),
        room: (0..7)
            .map(|_| {
                if random.u8(..12) == 0 {
                    (1, 2)
                } else {
                    (0, random.usize(1..=2))
                }
            })
            .collect(),
        farthest: random.bool().then(|| f32::from(random.u8(10..18))),
        needed: random.usize(1..=2),
        within: f32::from(random.u8(9..16)),
        most_left_out: random.bool().then(|| f64::from(random.u32(0..1200))),
    }
}

/// Returns a placement's expected minutes, or `None` if it breaks a limit. It is written out from
/// the definition, and shares no code with the solver.
fn expected_if_feasible(model: &Model, sites: &[usize]) -> Option<f64> {
    let mut sum = 0.0;
    let mut total = 0.0;
    let mut left_out = 0.0;
    for (index, demand) in model.demands.iter().enumerate() {
        let mut times: Vec<_> = sites.iter().map(|&site| model.times[site][index]).collect();
        times.sort_by(f32::total_cmp);
        if model.farthest.is_some_and(|limit| times[0] > limit) {
            return None;
        }
        let is_covered = times
            .get(model.needed - 1)
            .is_some_and(|&time| time <= model.within);
        if !is_covered {
            left_out += demand.weight;
        }
        for (rank, chance) in demand.chances.iter().enumerate() {
            sum += demand.weight * chance * f64::from(times[rank]);
        }
        total += demand.weight;
    }

    let fits = model.room.iter().enumerate().all(|(site, &(min, max))| {
        (min..=max).contains(&sites.iter().filter(|&&other| other == site).count())
    });
    let covers_enough = model
        .most_left_out
        .is_none_or(|allowed| left_out <= allowed);
    (fits && sites.len() == model.units && covers_enough).then_some(sum / total)
}

/// Returns the least expected minutes of all placements within the limits.
fn exhaustive(model: &Model) -> Option<f64> {
    let every = (0..7_usize.pow(model.units as u32)).map(|code| {
        (0..model.units as u32)
            .map(|digit| code / 7_usize.pow(digit) % 7)
            .collect::<Vec<_>>()
    });
    every
        .filter(|sites| sites.is_sorted())
        .filter_map(|sites| expected_if_feasible(model, &sites))
        .min_by(f64::total_cmp)
}

/// Returns the model five times, each without one of its limits, and with that limit's letter.
fn with_each_limit_lifted(model: &Model) -> [(&'static str, Model); 5] {
    let no_minimums = model.room.iter().map(|&(_, max)| (0, max)).collect();
    let no_maximums = model.room.iter().map(|&(min, _)| (min, 9)).collect();
    [
        (
            "m",
            Model {
                farthest: None,
                ..model.clone()
            },
        ),
        (
            "B",
            Model {
                most_left_out: None,
                ..model.clone()
            },
        ),
        (
            "n",
            Model {
                needed: 1,
                ..model.clone()
            },
        ),
        (
            "f",
            Model {
                room: no_minimums,
                ..model.clone()
            },
        ),
        (
            "u",
            Model {
                room: no_maximums,
                ..model.clone()
            },
        ),
    ]
}

#[test]
fn readiness_placement_equals_exhaustive_search_and_each_limit_binds_in_some() {
    let mut seen = BTreeMap::<&str, u32>::new();
    for seed in 0..150 {
        let model = random_model(seed);
        let best = exhaustive(&model);
        let progress = ProgressHandle::default();
        let lifted = with_each_limit_lifted(&model);

        let Some(best) = best else {
            match model.solve(&progress).unwrap_err() {
                Obstacle::Farthest { .. } => assert_eq!(exhaustive(&lifted[1].1), None, "{seed}"),
                Obstacle::LeftOut { least } => {
                    let allowing = |allowed| {
                        exhaustive(&Model {
                            most_left_out: Some(allowed),
                            ..model.clone()
                        })
                        .is_some()
                    };
                    assert_eq!([least - 1.0, least].map(allowing), [false, true], "{seed}");
                    *seen.entry("impossible B").or_default() += 1;
                }
                Obstacle::Least { units } => assert!(units > model.units),
                other => panic!("{seed}: {other:?}"),
            }
            continue;
        };

        let is_best = |sites: &[usize]| {
            expected_if_feasible(&model, sites).is_some_and(|minutes| (minutes - best).abs() < 1e-6)
        };
        // The solver by itself, with no start from the heuristic.
        let Verdict::Found {
            sites,
            is_best: true,
            bound: Some(bound),
        } = milp::solve(&model, Goal::Time, None, &progress).unwrap()
        else {
            panic!("{seed}")
        };
        assert!(
            is_best(&sites) && (bound - best).abs() < 1e-5,
            "{seed}: {sites:?}, {bound} and {best}"
        );

        for (solver, method) in [(true, Method::Exact), (false, Method::Exchange)] {
            let solved = model.solve_by(solver, &progress).unwrap();
            assert!(
                solved.method == method
                    && is_best(&solved.sites)
                    && (solved.expected_min - best).abs() < 1e-6,
                "{seed}: {solved:?} and {best}"
            );
        }

        for (limit, _) in lifted
            .iter()
            .filter(|(_, free)| exhaustive(free).unwrap() < best - 1e-6)
        {
            *seen.entry(limit).or_default() += 1;
        }
    }
    assert!(
        seen.len() == 6 && seen.values().all(|&count| count >= 2),
        "{seen:?}"
    );
}

#[test]
fn readiness_placement_names_the_limit_that_cannot_be_met() {
    let demands = ["West", "East"]
        .map(|name| Demand {
            name: name.into(),
            weight: 100.0,
            chances: vec![1.0],
        })
        .into();
    let times = vec![vec![2.0, 30.0], vec![30.0, 5.0]];
    let plain = Model {
        times,
        demands,
        units: 1,
        room: vec![(0, 1); 2],
        farthest: None,
        needed: 1,
        within: 10.0,
        most_left_out: None,
    };
    let mut two_count = plain.clone();
    two_count.demands[0].chances = vec![0.5; 2];
    for (model, obstacle) in [
        (
            Model {
                room: vec![(1, 1); 2],
                ..plain.clone()
            },
            Obstacle::Least { units: 2 },
        ),
        (
            Model {
                units: 3,
                ..plain.clone()
            },
            Obstacle::Most { units: 2 },
        ),
        (two_count, Obstacle::Nearest),
        (
            Model {
                farthest: Some(4.0),
                ..plain.clone()
            },
            Obstacle::Farthest {
                name: Some("East".into()),
            },
        ),
        (
            Model {
                farthest: Some(5.0),
                ..plain.clone()
            },
            Obstacle::Farthest { name: None },
        ),
        (
            Model {
                most_left_out: Some(99.0),
                ..plain.clone()
            },
            Obstacle::LeftOut { least: 100.0 },
        ),
    ] {
        assert_eq!(model.solve(&ProgressHandle::default()), Err(obstacle));
    }
    let progress = ProgressHandle::default();
    assert_eq!(plain.solve(&progress).unwrap().sites, [0]);
    progress.cancel();
    assert_eq!(plain.solve(&progress), Err(Obstacle::Cancelled));
}
