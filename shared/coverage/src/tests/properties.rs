//! What must hold of any search, tried on random ones. A failure names its seed.

use fastrand::Rng;

use super::*;

const SEEDS: u64 = 40;
const SECTOR_COUNT: u8 = 5;
/// How far east the row of sectors reaches.
const ROW_M: f64 = 400.0 * SECTOR_COUNT as f64;
const UNITS: [Unit; 4] = [Unit::Dog, Unit::Line, Unit::Rider, Unit::Drone];
const TOLERANCE: f64 = 1e-9;

/// All that has been searched in a random search.
#[derive(Default, Clone)]
struct Work {
    tracks: Vec<Track>,
    crews: Vec<Crew>,
    estimates: Vec<Estimate>,
}

/// Makes a trail that wanders at 1 m/s, from somewhere in the sector that begins at `west`.
fn random_trail(rng: &mut Rng, team: u128, unit: Unit, west: f64) -> Track {
    let mut east = west + 400.0 * rng.f64();
    let mut north = 500.0 * rng.f64();
    let mut heading = std::f64::consts::TAU * rng.f64();
    let mut points = Vec::new();
    for step in 0..rng.i64(5..200) {
        heading += rng.f64() - 0.5;
        east = (east + 15.0 * heading.sin()).clamp(0.0, ROW_M);
        north = (north + 15.0 * heading.cos()).clamp(0.0, 500.0);
        points.push(TrackPoint {
            position: at(east, north),
            at: Some(Timestamp(step * 15_000)),
        });
    }
    Track {
        id: format!("phone {team}"),
        team: Some(team.into()),
        unit,
        source: Source::Live,
        segments: Arc::new(vec![points]),
        known_at: Timestamp(0),
    }
}

/// Makes a debrief of the sector that begins at `west`, or of a drawing that starts in it.
fn random_debrief(rng: &mut Rng, team: u128, unit: Unit, west: f64) -> Estimate {
    let drawn_from = west + 300.0 * rng.f64();
    let drawing = block(drawn_from, ROW_M.min(drawn_from + 50.0 + 500.0 * rng.f64()));
    let (ground, share) = match rng.choice([1.0, 0.75, 0.4]) {
        Some(share) if rng.u8(0..4) > 0 => (block(west, west + 400.0), share),
        _ => (drawing, 1.0),
    };
    Estimate {
        team: team.into(),
        unit: Some(unit),
        ground,
        share,
        pod: (0.1 + rng.f64()).min(1.0),
        task_time: Timestamp(0)..=Timestamp(rng.i64(3_000_000..12_000_000)),
        walk_time: Timestamp(0)..=Timestamp(20_000_000),
    }
}

/// Makes zones that reach ever further east, with their true areas. The last takes in all sectors.
fn random_zones(rng: &mut Rng) -> Vec<Zone> {
    let mut reaches: Vec<_> = (0..3).map(|_| 5.0 * f64::from(rng.u16(10..400))).collect();
    reaches.sort_by(f64::total_cmp);
    reaches.push(ROW_M);
    let percents = [10, 30, 60, rng.choice([70, 80, 95]).unwrap()];
    let reaches: Vec<_> = percents.into_iter().zip(reaches).collect();
    let mut zones = zones(&reaches);
    for zone in &mut zones {
        zone.area_ha = zone.radius.0 * 500.0 / 1e4;
    }
    zones
}

impl Work {
    /// Makes the work of teams that each have a trail, a debrief or both.
    fn random(rng: &mut Rng, team_count: u128) -> Self {
        let mut work = Self::default();
        for team in 1..=team_count {
            let unit = rng.choice(UNITS).unwrap();
            let west = 400.0 * f64::from(rng.u8(0..SECTOR_COUNT));
            let has = rng.u8(0..3);
            if has != 0 {
                work.tracks.push(random_trail(rng, team, unit, west));
            }
            if has != 1 {
                work.estimates.push(random_debrief(rng, team, unit, west));
            }
            if unit == Unit::Line {
                work.crews.push(Crew {
                    team: team.into(),
                    heads: rng.u16(2..25),
                    tasked_at: Some(Timestamp(0)),
                    ground: vec![block(west, west + 400.0)],
                });
            }
        }
        work
    }

    /// Updates `survey` with this work, under a plan that has given up the `wider_zones`.
    fn survey(
        &self,
        survey: &mut Survey,
        sectors: &[Sector],
        zones: &[Zone],
        wider_zones: &[Zone],
    ) -> Coverage {
        let evidence = Evidence {
            tracks: &self.tracks,
            crews: &self.crews,
            estimates: &self.estimates,
            wider_zones,
        };
        let areas = sectors.iter().map(Area::from);
        survey.update_with(areas, zones, evidence, &method(), None);
        survey.coverage(0.into())
    }

    /// Returns the coverage of `sectors`, worked out from cold and with no zones.
    fn on(&self, sectors: &[Sector]) -> Coverage {
        self.survey(&mut Survey::default(), sectors, &[], &[])
    }
}

#[track_caller]
fn assert_are_probabilities(coverage: &Coverage, seed: u64) {
    let mut chances = vec![coverage.success, coverage.outside];
    let mut sum = coverage.outside;
    for sector in &coverage.sectors {
        chances.extend([sector.pod, sector.prior, sector.probability]);
        sum += sector.probability;
        let is_within_sector = (-TOLERANCE..20.01).contains(&sector.missed_ha);
        assert!(is_within_sector, "seed {seed}: {}", sector.missed_ha);
    }
    let are_chances = chances.iter().all(|chance| (0.0..=1.0).contains(chance));
    assert!(are_chances, "seed {seed}: {chances:?}");
    assert!((sum - 1.0).abs() < TOLERANCE, "seed {seed}: {sum}");
}

#[test]
fn probabilities_stay_between_0_and_1_and_sum_to_1_with_outside() {
    let ground = sectors(SECTOR_COUNT);
    // One survey goes through all searches, and must not keep anything of the one before.
    let mut kept = Survey::default();
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let work = Work::random(rng, u128::from(1 + seed % 12));
        let zones = random_zones(rng);
        let (planned, wider) = zones.split_at(rng.usize(1..=zones.len()));
        let coverage = work.survey(&mut kept, &ground, planned, wider);
        assert_are_probabilities(&coverage, seed);
        assert!(coverage.success > 0.0, "seed {seed}");
        let cold = work.survey(&mut Survey::default(), &ground, planned, wider);
        assert!(coverage == cold, "seed {seed}");
    }
}

/// Returns a sector of one cell at each of some points of a track, to measure the POD there.
fn probes_along(track: &Track) -> Vec<Sector> {
    let probe = |(index, point): (usize, &TrackPoint)| {
        let corners = [(-2.4, -2.4), (2.4, -2.4), (2.4, 2.4), (-2.4, 2.4)];
        let ring = corners.map(|(east, north)| {
            let corner = point.position.moved(Metres(east), Metres(north));
            [corner.lon(), corner.lat()]
        });
        Sector {
            name: format!("probe {index}"),
            shape: Shape(vec![vec![ring.into()]]),
            ..sectors(1).remove(0)
        }
    };
    let points = track.segments[0].iter().enumerate();
    points.step_by(7).map(probe).collect()
}

#[test]
fn no_walk_is_credited_twice_when_a_debrief_and_a_track_describe_it() {
    let mut filled_count = 0;
    let mut probe_count = 0;
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let unit = rng.choice(UNITS).unwrap();
        let mut trail = random_trail(rng, 1, unit, 800.0);
        if rng.bool() {
            let count = rng.u8(2..14);
            let lanes: Vec<_> = (0..count).map(|_| 800.0 + 400.0 * rng.f64()).collect();
            trail.segments = track("", unit, &lanes).segments;
        }
        let debrief = Estimate {
            ground: block(800.0, 1200.0),
            ..random_debrief(rng, 1, unit, 800.0)
        };
        let mut ground = sectors(SECTOR_COUNT);
        ground.extend(probes_along(&trail));
        let mut work = Work {
            tracks: vec![trail],
            ..Work::default()
        };
        let by_track = work.on(&ground).sectors;
        work.estimates.push(debrief.clone());
        let by_both = work.on(&ground).sectors;

        // Where the team's track went, the debrief adds nothing.
        let probes = by_track.iter().zip(&by_both).skip(SECTOR_COUNT.into());
        for (before, after) in probes.filter(|(before, _)| before.missed_ha == 0.0) {
            assert!((after.pod - before.pod).abs() < TOLERANCE, "seed {seed}");
            probe_count += 1;
        }
        // Together they cover no more than the larger of the two, and lose nothing of the track.
        let tracked_share = 1.0 - by_track[2].missed_ha / 20.0;
        let untracked_share = (debrief.share - tracked_share).max(0.0);
        let gain = by_both[2].pod - by_track[2].pod;
        let expected = if by_both[2].is_estimated {
            filled_count += 1;
            untracked_share * debrief.pod
        } else {
            0.0
        };
        assert!((gain - expected).abs() < 1e-3, "seed {seed}: {gain}");

        // The same words from another team are a second sweep.
        work.estimates[0].team = 2.into();
        let unnoticed = (1.0 - by_track[2].pod) * (1.0 - debrief.share * debrief.pod);
        let pod = work.on(&ground).sectors[2].pod;
        assert!((pod - (1.0 - unnoticed)).abs() < 1e-6, "seed {seed}");
    }
    // Both cases have been tried: a track that tells the whole walk, and one that does not.
    assert!(probe_count > SEEDS);
    assert!((5..SEEDS - 5).contains(&filled_count), "{filled_count}");
}

#[test]
fn a_second_phone_on_the_same_walk_earns_nothing() {
    let ground = sectors(SECTOR_COUNT);
    for seed in 0..SEEDS {
        let mut work = Work::random(&mut Rng::with_seed(seed), 6);
        let once = work.on(&ground);
        // A dog team's second phone is its flanker's, and counts as that one person.
        let copied = work.tracks.iter().filter(|track| track.unit != Unit::Dog);
        let copies: Vec<_> = copied
            .map(|track| Track {
                id: format!("second {}", track.id),
                ..track.clone()
            })
            .collect();
        work.tracks.extend(copies);
        assert!(work.on(&ground) == once, "seed {seed}");
    }
}

#[test]
fn moving_the_plan_loses_no_searched_ground() {
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let work = Work::random(rng, 2);
        let mut survey = Survey::default();
        let first = work.survey(&mut survey, &sectors(SECTOR_COUNT), &[], &[]);
        assert!(survey.searched_sectors().count() > 0, "seed {seed}");
        for _ in 0..3 {
            let searched: Vec<_> = survey.searched_sectors().map(str::to_owned).collect();
            let mut ground = sectors(SECTOR_COUNT + 3);
            ground.retain(|sector| searched.contains(&sector.name) || rng.bool());
            let moved = work.survey(&mut survey, &ground, &random_zones(rng), &[]);
            assert_are_probabilities(&moved, seed);
            for before in first.sectors.iter().filter(|sector| sector.is_touched) {
                let after = moved.of(&before.name).unwrap();
                assert!((after.pod - before.pod).abs() < TOLERANCE, "seed {seed}");
                assert_eq!(after.missed_ha, before.missed_ha, "seed {seed}");
            }
        }
    }
}

#[test]
fn narrowing_the_plan_changes_no_chance_of_a_sector_that_stays() {
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let work = Work::random(rng, 2);
        let zones = random_zones(rng);
        let mut ground = sectors(SECTOR_COUNT);
        let mut survey = Survey::default();
        let wide = work.survey(&mut survey, &ground, &zones, &[]);

        let (planned, wider) = zones.split_at(rng.usize(1..zones.len()));
        let edge = at(planned[planned.len() - 1].radius.0, 0.0).lon();
        let searched: Vec<_> = survey.searched_sectors().map(str::to_owned).collect();
        ground.retain(|sector| {
            searched.contains(&sector.name) || sector.shape.bounds().unwrap()[0] < edge
        });
        let narrow = work.survey(&mut survey, &ground, planned, wider);
        assert_are_probabilities(&narrow, seed);
        assert!((narrow.success - wide.success).abs() < 1e-6, "seed {seed}");
        for after in &narrow.sectors {
            let change = after.probability - wide.of(&after.name).unwrap().probability;
            assert!(change.abs() < 1e-6, "seed {seed}");
        }
    }
}
