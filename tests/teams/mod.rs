//! Teams of every kind, with and without devices.

mod migration;
mod screens;
mod sources;
mod watch;

use serde_json::json;
use stopa_domain::{Condition, Report, Suitability, TeamId, TeamKind, Unit as Force, UserId};
use stopa_protocol::requests::*;
use stopa_protocol::*;
use stopa_texts::Language;

use crate::support::unit::{Unit, stored_text};
use crate::support::walks;

async fn advice_for(unit: &Unit, search: &Search, team: UserId) -> TeamAdvice {
    let all = unit.commander.fetch(GetAdvice { search: search.id }).await;
    all.into_iter().find(|advice| advice.user == team).unwrap()
}

async fn change(unit: &Unit, search: &Search, team: TeamId, change: TeamChange) -> Option<String> {
    let search = search.id;
    let answer = unit
        .commander
        .ask(ChangeTeam { search, team }, &change)
        .await;
    answer.err().map(|problem| problem.message)
}

/// Gives a team the sector at this place in the plan.
async fn give(unit: &Unit, search: &Search, user: UserId, place: usize) -> Assignment {
    let sector = unit.plan(search).await.sectors.remove(place).name;
    let request = AssignSector { search: search.id };
    unit.commander
        .send(request, &NewAssignment { user, sector })
        .await
}

async fn log_in_english(unit: &Unit, search: &Search) -> Vec<String> {
    let entries = unit.commander.fetch(GetLog { search: search.id }).await;
    let lines = entries.iter();
    lines
        .map(|entry| Language::English.happening(&entry.what))
        .collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_teams_kind_and_head_count_decide_its_suggestions_and_the_resources() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let id = search.id;
    // Each drone needs open ground that is no other team's first choice.
    let wider = stopa_protocol::PlanInput {
        percent: 70,
        ..unit.plan_input()
    };
    assert_eq!(unit.replan(&search, wider).await, None);
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let trailer = unit
        .add_team(&search, "Stopař", TeamKind::TrailingDog, 2)
        .await;
    let dog = unit.add_team(&search, "Pes", TeamKind::AreaDog, 3).await;
    let drone = unit.add_team(&search, "Dron", TeamKind::Drone, 2).await;
    let thermal = unit
        .add_team(&search, "Termo", TeamKind::ThermalDrone, 2)
        .await;
    let dark = json!({ "forces": { "conditions": { Condition::Dark.as_str(): true } } });
    let route = format!("/searches/{id}");
    let _: Search = unit.commander.call("PATCH", &route, &dark).await.unwrap();

    let plan = unit.plan(&search).await;
    let best = async |team: &Team| advice_for(&unit, &search, team.user()).await.suggestions;
    for (team, force, lanes) in [(&crew, Force::Line, 12.0), (&dog, Force::Dog, 1.0)] {
        let first = best(team).await.remove(0);
        let sector = plan
            .sectors
            .iter()
            .find(|sector| sector.name == first.sector)
            .unwrap();
        let speed = plan.tables.speed(force, sector.terrain).unwrap();
        let expected_h = sector.area_ha / (speed * lanes);
        assert!((first.search_h - expected_h).abs() < 1e-9, "{first:?}");
    }
    assert_eq!(best(&trailer).await, []);
    assert_eq!(best(&drone).await[0].suitability, Suitability::Limited);
    assert_eq!(best(&thermal).await[0].suitability, Suitability::Effective);

    let at_hand = async |force: Force| {
        let report: Report = unit.commander.fetch(GetResourceReport { search: id }).await;
        let mut rows = report.units.iter().chain(&report.alternatives);
        rows.find(|row| row.unit == force).unwrap().at_hand
    };
    let second = unit.add_team(&search, "HZS", TeamKind::Hasty, 4).await;
    assert_eq!(at_hand(Force::Line).await, 16);
    assert_eq!(
        at_hand(Force::Dog).await,
        1,
        "a trailing dog clears no sector"
    );
    assert_eq!(at_hand(Force::Drone).await, 2);
    let team = second.id;
    unit.commander
        .send(StandDownTeam { search: id, team }, &())
        .await;
    assert_eq!(at_hand(Force::Line).await, 12);
    let typed = DetailsChange::UnitsAtHand(Force::Line, Some(60));
    unit.commander
        .send(ChangeDetails { search: id }, &typed)
        .await;
    assert_eq!(at_hand(Force::Line).await, 60);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_teams_kind_and_the_released_map_of_units_follow_each_other() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = walks::Team::join(&unit, &search, "Anna").await.id;
    let kind = async || unit.team(&search, anna).await.profile.kind;
    let units = async || {
        let stored: Search = unit
            .commander
            .get(&format!("/searches/{}", search.id))
            .await;
        stored.details.units.get(&anna).copied()
    };
    let set_unit = async |force| {
        let request = ChangeDetails { search: search.id };
        unit.commander
            .send(request, &DetailsChange::TeamUnit(anna, force))
            .await
    };
    assert_eq!(kind().await, TeamKind::AreaDog);

    set_unit(Force::Rider).await;
    assert_eq!(kind().await, TeamKind::Rider);
    let thermal = TeamChange {
        kind: Some(TeamKind::ThermalDrone),
        ..TeamChange::default()
    };
    assert_eq!(change(&unit, &search, anna.into(), thermal).await, None);
    assert_eq!(units().await, Some(Force::Drone));
    set_unit(Force::Drone).await;
    assert_eq!(kind().await, TeamKind::ThermalDrone);

    let log = log_in_english(&unit, &search).await;
    let entry = "Anna: Kind Rider → Thermal drone".to_owned();
    assert!(log.contains(&entry), "{log:#?}");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_wrong_figure_in_a_teams_profile_is_refused_with_its_cause() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    unit.add_team(&search, "SDH Březí", TeamKind::Line, 12)
        .await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let wrong = [
        (json!({ "heads": 0 }), "from 1 to 300 people"),
        (
            json!({ "heads": 301, "leader": "Novák" }),
            "from 1 to 300 people",
        ),
        (json!({ "check_in_min": 4 }), "every 5 to 360 minutes"),
        (json!({ "name": " \u{0}" }), "needs a name"),
        (
            json!({ "name": "sdh brezi" }),
            "already has a team named SDH Březí",
        ),
        (json!({ "leader": "x".repeat(201) }), "200"),
    ];
    for (patch, cause) in wrong {
        let patch = serde_json::from_value(patch).unwrap();
        let refusal = change(&unit, &search, crew.id, patch).await.unwrap();
        assert!(refusal.contains(cause), "{refusal}");
    }
    let twin = NewTeam {
        profile: crew.profile.clone(),
        source: None,
    };
    let refusal = unit
        .commander
        .ask(AddTeam { search: search.id }, &twin)
        .await;
    assert!(refusal.unwrap_err().message.contains("already has a team"));
    assert_eq!(unit.teams(&search).await.len(), 2);
    assert_eq!(unit.team(&search, crew.id).await, crew);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_team_with_no_device_leaves_returns_and_is_erased_with_its_search() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let crew = unit
        .add_team(&search, "SDH Zapadlo", TeamKind::Line, 12)
        .await;
    let contact = TeamChange {
        leader: Some("Vendelín".into()),
        leader_phone: Some("777 123 987".into()),
        ..TeamChange::default()
    };
    assert_eq!(change(&unit, &search, crew.id, contact).await, None);
    let task = give(&unit, &search, crew.user(), 0).await;
    let id = search.id;
    let team = crew.id;

    for _ in 0..2 {
        unit.commander
            .send(StandDownTeam { search: id, team }, &())
            .await;
    }
    assert!(unit.team(&search, team).await.has_left);
    let sector = unit.plan(&search).await.sectors.remove(0);
    assert_eq!(
        (sector.name, sector.state),
        (task.sector.name, Default::default())
    );
    let late = NoteCheckIn { search: id, team };
    let refusal = unit.commander.ask(late, &CheckIn::default()).await;
    assert!(refusal.unwrap_err().message.contains("has left"));

    unit.commander
        .send(RejoinTeam { search: id, team }, &())
        .await;
    let back = unit.team(&search, team).await;
    assert_eq!((back.has_left, back.joined_at), (false, crew.joined_at));
    give(&unit, &search, crew.user(), 1).await;
    let tracker = crew.user();
    let as_tracker = unit.commander.ask(RemoveTracker { tracker }, &()).await;
    assert_eq!(as_tracker.unwrap_err().code, ErrorCode::NotFound);

    unit.close(&search).await;
    unit.erase(&search).await;
    assert_eq!(unit.count("teams").await, 0);
    assert_eq!(unit.count("users WHERE is_stand_in = 1").await, 0);
    let stored = stored_text(unit.data.path()).await;
    assert!(!stored.contains("777 123 987"));
}
