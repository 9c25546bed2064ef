//! Coverage and advice, as positions arrive.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{SectorState, ShiftState, Status, TaskProgress};
use stopa_protocol::*;

use crate::paper::text_of;
use crate::support::unit::Unit;
use crate::support::walks::{Team, gpx, now, sweep, walk};

#[tokio::test]
async fn a_backlog_closes_a_hole_and_a_restart_gives_the_same_picture() {
    let mut unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let sector = unit.wood(&search).await;
    let points = sweep(&sector, now());
    let before = unit.coverage(&search, "").await;
    assert!(
        (before.outside - 0.6).abs() < 1e-9 && before.success == 0.0,
        "{}",
        before.outside
    );

    let (early, late) = points.split_at(points.len() / 2);
    anna.walks(late).await;
    let partly = unit
        .coverage(&search, "")
        .await
        .of(&sector.name)
        .unwrap()
        .clone();
    assert!(partly.large_hole().unwrap() > sector.area_ha / 5.0);
    anna.walks(early).await;
    let whole = unit.coverage(&search, "").await;
    let found = whole.of(&sector.name).unwrap();
    let prior = before.of(&sector.name).unwrap().probability;
    assert!(
        found.large_hole().is_none() && found.probability < prior / 2.0 && whole.outside > 0.6,
        "{found:?}"
    );

    let then = unit
        .coverage(&search, &format!("?until={}", late[0].at.unwrap().0))
        .await
        .success;
    let curve: Vec<SuccessAt> = unit
        .commander
        .get(&format!("/searches/{}/success", search.id))
        .await;
    assert!(then > 0.0 && then < whole.success && curve.last().unwrap().success == whole.success);
    let map = text_of(
        &unit
            .download(&search, "/map.pdf?theme=coverage&language=en")
            .await,
    );
    assert!(
        map.contains(&format!("{} {:.0} %", sector.name, 100.0 * found.pod)),
        "{map}"
    );
    assert!(text_of(&unit.download(&search, "/map.pdf?theme=tracks").await).contains("Anna"));
    unit.restart();
    assert_eq!(unit.coverage(&search, "").await, whole);

    // The collar of the same walk takes the phone's place, and does not double it.
    let collar = unit
        .add_tracks(&search, gpx("Ťapka", &points))
        .await
        .unwrap()
        .added
        .remove(0);
    assert!(!collar.usage.counts && collar.warnings == [TrackWarning::Twin]);
    let usage = TrackUsage {
        counts: true,
        team: Some(anna.id),
        is_collar: true,
        ..collar.usage
    };
    assert_eq!(
        unit.commander
            .refusal(
                "PUT",
                &format!("/searches/{}/tracks/{}", search.id, collar.id),
                &usage
            )
            .await,
        None
    );
    assert!(
        (0.0..0.05).contains(
            &(unit
                .coverage(&search, "")
                .await
                .of(&sector.name)
                .unwrap()
                .pod
                - found.pod)
        )
    );
    let no_line = json!({
        "lines": {
            "1": SearchLine {
                flanks: ["a".into(), "a".into()],
                heads: 9,
                unit: stopa_domain::Unit::Line,
                from: None,
                until: None,
            },
        },
    });
    assert_eq!(
        unit.commander
            .refusal("PATCH", &format!("/searches/{}", search.id), &no_line)
            .await,
        Some(ErrorCode::BadRequest)
    );
}

#[tokio::test]
async fn free_teams_get_different_sectors_and_tired_ones_get_none() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let boris = Team::join(&unit, &search, "Boris").await;
    let advice = async |team: &Team| {
        let all: Vec<TeamAdvice> = unit
            .commander
            .get(&format!("/searches/{}/advice", search.id))
            .await;
        all.into_iter().find(|entry| entry.user == team.id).unwrap()
    };
    let assign = async |sector: &str| -> Assignment {
        unit.commander
            .post(
                &format!("/searches/{}/assignments", search.id),
                &NewAssignment {
                    user: anna.id,
                    sector: sector.into(),
                },
            )
            .await
    };
    let best = advice(&anna).await.suggestions.remove(0).sector;
    assert!(
        advice(&boris)
            .await
            .suggestions
            .iter()
            .map(|suggestion| suggestion.sector != best)
            .eq([true; 3])
    );
    let task = assign(&best).await;
    assert_eq!(
        Some(advice(&anna).await).map(|entry| (entry.is_free, entry.suggestions.len())),
        Some((false, 0))
    );

    // A second sweep is a task of its own.
    anna.send(vec![(
        3,
        Record::Task {
            search: search.id,
            assignment: task.id,
            progress: TaskProgress::Finished,
        },
    )])
    .await;
    assert!(advice(&anna).await.is_free);
    let again = assign(&best).await;
    assert!(
        again.id != task.id
            && again.sector.state == SectorState::InProgress
            && assign(&best).await.id == again.id
    );
    unit.commander
        .refusal(
            "DELETE",
            &format!("/searches/{}/assignments/{}", search.id, again.id),
            &(),
        )
        .await;
    let states = unit
        .plan(&search)
        .await
        .sectors
        .into_iter()
        .filter(|sector| sector.name == best)
        .map(|sector| sector.state);
    assert!(
        states.eq([SectorState::Finished]),
        "taking it back does not undo the first"
    );
    assign(&best).await;

    // 12 km take 2 h 40 min.
    boris
        .walks(&walk(&[unit.place, unit.east(6000.0), unit.place], now()))
        .await;
    assert_eq!(
        Some(advice(&boris).await).map(|entry| (entry.shift.state, entry.suggestions.len())),
        Some((ShiftState::DueRest, 0))
    );
    boris
        .send(vec![(
            3,
            Record::Status {
                status: Status::OnDuty,
                until: None,
            },
        )])
        .await;
    assert_eq!(advice(&boris).await.shift.state, ShiftState::Resting);
    anna.walks(&walk(
        &[unit.place, unit.east(30.0)],
        now() - Duration::from_hours(7),
    ))
    .await;
    assert_eq!(advice(&anna).await.shift.state, ShiftState::Overdue);
}

#[tokio::test]
async fn a_line_is_advised_once_and_is_busy_with_either_flanks_task_until_it_breaks_up() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let boris = Team::join(&unit, &search, "Boris").await;
    let route = format!("/searches/{}", search.id);
    let set = async |line| {
        unit.commander
            .refusal("PATCH", &route, &json!({ "lines": { "1": line } }))
            .await
    };
    let advised = async || {
        let all: Vec<TeamAdvice> = unit.commander.get(&format!("{route}/advice")).await;
        all.iter()
            .filter(|entry| !entry.suggestions.is_empty())
            .count()
    };
    assert_eq!(
        set(json!({ "flanks": [anna.id, boris.id], "heads": 20, "unit": "line" })).await,
        None
    );
    assert_eq!(advised().await, 1);
    let twice = json!({
        "lines": {
            "2": { "flanks": [boris.id, anna.id], "heads": 9, "unit": "line", "from": 5 },
        },
    });
    assert_eq!(
        unit.commander.refusal("PATCH", &route, &twice).await,
        Some(ErrorCode::BadRequest)
    );
    unit.assign(&search, boris.id).await;
    assert_eq!(advised().await, 0);
    assert_eq!(
        set(json!({ "from": 2, "until": 1 })).await,
        Some(ErrorCode::BadRequest)
    );
    assert_eq!(set(json!({ "until": now().shifted(-1000) })).await, None);
    assert_eq!(advised().await, 1);
}
