//! What debriefs and head counts earn, beside tracks and without them.

use super::*;

/// Makes team 1's debrief of the first sector, for a task of two hours.
fn debrief(share: f64, pod: f64) -> Estimate {
    let task_time = Timestamp(0)..=Timestamp(7_200_000);
    Estimate {
        team: 1.into(),
        unit: Some(Unit::Dog),
        ground: block(0.0, 400.0),
        share,
        pod,
        walk_time: task_time.clone(),
        task_time,
    }
}

/// Makes the trail of one of team 1's phones.
fn phone(id: &str, unit: Unit, lanes: &[f64]) -> Track {
    Track {
        team: Some(1.into()),
        source: Source::Live,
        ..track(id, unit, lanes)
    }
}

/// Makes team 1 a crew of twelve that has had no task.
fn twelve() -> Crew {
    Crew {
        team: 1.into(),
        heads: 12,
        tasked_at: None,
        ground: Vec::new(),
    }
}

/// Returns a survey of three sectors and two zones.
fn survey_of(evidence: Evidence, method: &Method, until: Option<Timestamp>) -> Survey {
    let mut survey = Survey::default();
    let zones = zones(&[(30, 400.0), (70, 1200.0)]);
    let sectors = sectors(3);
    let areas = sectors.iter().map(Area::from);
    survey.update_with(areas, &zones, evidence, method, until);
    survey
}

/// Returns the coverage of the first sector.
fn credited(tracks: &[Track], crews: &[Crew], estimates: &[Estimate]) -> SectorCoverage {
    let evidence = Evidence {
        tracks,
        crews,
        estimates,
        ..Evidence::default()
    };
    let mut coverage = survey_of(evidence, &method(), None).coverage(0.into());
    assert!(!coverage.sectors[1].is_estimated);
    coverage.sectors.remove(0)
}

#[test]
fn a_debrief_with_no_track_earns_its_share_times_its_pod() {
    let all = credited(&[], &[], &[debrief(1.0, 0.7)]);
    assert_near(all.pod, 0.7, 1e-9);
    assert_near(all.probability, 0.3 * 0.3 / (1.0 - 0.3 * 0.7), 1e-9);
    assert!(all.is_estimated && all.missed.0.is_empty());
    assert_eq!((all.missed_ha, all.large_hole()), (0.0, None));

    let most = credited(&[], &[], &[debrief(0.75, 0.8)]);
    assert_near(most.pod, 0.6, 1e-9);
    assert_near(most.missed_ha, 5.0, 0.01);
    assert_near(most.large_hole().unwrap(), 5.0, 0.01);
    assert!(most.holes.is_empty(), "nobody knows where it is");
    assert!(!most.missed.0.is_empty(), "so it may be anywhere");

    let twice = credited(&[], &[], &[debrief(1.0, 0.5), debrief(0.4, 0.5)]);
    assert_near(twice.pod, 1.0 - 0.5 * 0.8, 1e-9);
}

#[test]
fn outlines_that_overlap_count_once_and_leave_a_hole() {
    let drawn = Estimate {
        ground: Shape([block(0.0, 200.0).0, block(100.0, 300.0).0].concat()),
        ..debrief(1.0, 0.8)
    };
    let found = credited(&[], &[], &[drawn]);
    assert_near(found.pod, 0.6, 1e-9);
    assert_near(found.holes[0].area_ha, 5.0, 0.15);
}

#[test]
fn a_debrief_fills_in_for_a_dead_phone_but_closes_no_hole_in_a_whole_track() {
    let claim = [debrief(1.0, 0.7)];
    let one_lane = [phone("a", Unit::Dog, &SWEEP[..1])];
    let filled = credited(&one_lane, &[], &claim);
    let tracked = credited(&one_lane, &[], &[]);
    assert_near(filled.pod, tracked.pod + 0.75 * 0.7, 0.005);
    assert!(filled.is_estimated);

    // The same lane, in a task that took no longer than the lane did.
    let brief = Estimate {
        task_time: Timestamp(0)..=Timestamp(700_000),
        ..debrief(1.0, 0.7)
    };
    assert_eq!(credited(&one_lane, &[], &[brief]), tracked);

    let three_lanes = [phone("a", Unit::Dog, &SWEEP[..3])];
    assert_eq!(
        credited(&three_lanes, &[], &claim),
        credited(&three_lanes, &[], &[])
    );
}

#[test]
fn a_track_of_no_team_may_be_the_same_walk_but_another_teams_or_days_is_not() {
    let pod = |track: Track, estimate| credited(&[track], &[], &[estimate]).pod;
    let swept = track("a", Unit::Dog, &SWEEP);
    let once = first_sector(std::slice::from_ref(&swept), &method()).pod;
    let twice = 1.0 - (1.0 - once) * 0.3;
    assert_near(pod(swept.clone(), debrief(1.0, 0.7)), once, 1e-9);

    let of_another_team = Track {
        team: Some(2.into()),
        ..swept
    };
    assert_near(pod(of_another_team, debrief(1.0, 0.7)), twice, 1e-9);
    let next_day = Timestamp(86_400_000)..=Timestamp(90_000_000);
    let second_sweep = Estimate {
        task_time: next_day.clone(),
        walk_time: next_day,
        ..debrief(1.0, 0.7)
    };
    assert_near(
        pod(phone("a", Unit::Dog, &SWEEP), second_sweep),
        twice,
        1e-9,
    );
}

#[test]
fn twelve_with_one_phone_sweep_120_m_but_only_on_their_own_ground() {
    let walk = [phone("a", Unit::Line, &[200.0])];
    let searched_ha = |crews: &[Crew]| 20.0 - credited(&walk, crews, &[]).missed_ha;
    assert_near(searched_ha(&[]), 0.5, 0.05);
    assert_near(searched_ha(&[twelve()]), 6.0, 0.05);

    let sent_to = |ground| Crew {
        tasked_at: Some(Timestamp(0)),
        ground: vec![ground],
        ..twelve()
    };
    assert_near(searched_ha(&[sent_to(block(0.0, 400.0))]), 6.0, 0.05);
    assert_near(searched_ha(&[sent_to(block(400.0, 800.0))]), 0.5, 0.05);
}

#[test]
fn a_crews_other_receivers_add_nothing_and_one_left_in_the_car_takes_nothing() {
    let pod = |tracks: &[Track]| credited(tracks, &[twelve()], &[]).pod;
    let carried = phone("b", Unit::Line, &[200.0]);
    let alone = pod(std::slice::from_ref(&carried));
    let file = |id| Track {
        source: Source::File,
        ..phone(id, Unit::Line, &[200.0])
    };
    let beside = phone("c", Unit::Line, &[230.0]);
    assert_near(pod(&[carried.clone(), beside]), alone, 1e-9);
    assert_near(pod(&[carried.clone(), file("d"), file("e")]), alone, 1e-9);

    let mut in_car = phone("a", Unit::Line, &[0.0]);
    for point in &mut Arc::make_mut(&mut in_car.segments)[0] {
        point.position = at(-300.0, 0.0);
    }
    assert_near(pod(&[in_car, carried]), alone, 1e-9);
}

#[test]
fn a_crew_with_marked_flanks_earns_only_the_line_between_them() {
    let tracks = [("a", 200.0), ("b", 145.0), ("c", 255.0)];
    let tracks = tracks.map(|(id, east)| phone(id, Unit::Line, &[east]));
    let lines = vec![SearchLine {
        flanks: ["b".into(), "c".into()],
        heads: 12,
        unit: Unit::Line,
        from: None,
        until: None,
    }];
    let method = Method { lines, ..method() };
    let evidence = Evidence {
        tracks: &tracks,
        crews: &[twelve()],
        ..Evidence::default()
    };
    let coverage = survey_of(evidence, &method, None).coverage(0.into());
    let flanks = [145.0, 255.0].into_iter().zip(["b", "c"]);
    let flanks: Vec<_> = flanks
        .map(|(east, id)| track(id, Unit::Line, &[east]))
        .collect();
    assert_eq!(coverage.sectors[0], first_sector(&flanks, &method));
    assert_near(coverage.sectors[0].missed_ha, 14.0, 0.05);
}

#[test]
fn the_curve_takes_in_debriefs_and_stops_where_the_update_did() {
    let evidence = Evidence {
        tracks: &[track("a", Unit::Dog, &[600.0])],
        estimates: &[debrief(1.0, 0.7)],
        ..Evidence::default()
    };
    let until = Timestamp(400_000);
    let mut survey = survey_of(evidence, &method(), Some(until));
    let then = survey.coverage(0.into());
    assert!(then.success > 0.0 && !then.is_estimated());
    let last = survey.curve().pop().unwrap();
    assert!(last.at <= until);
    assert_eq!(last.success, then.success);
    assert_eq!(survey.coverage(0.into()), then);

    let whole = survey_of(evidence, &method(), None).coverage(0.into());
    let last = survey.whole_curve().pop().unwrap();
    assert_eq!(
        (last.at, last.success),
        (Timestamp(7_200_000), whole.success)
    );
}
