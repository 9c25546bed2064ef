//! Phones and trackers that go with a team.

use stopa_domain::{PageReport, PageState, Participant, TeamKind, Unit as Force, UserId};
use stopa_protocol::requests::*;
use stopa_protocol::*;
use stopa_sync::{Command, View};

use super::give;
use crate::support::eventually;
use crate::support::unit::{Handler, Unit};
use crate::support::walks::{gpx, now, walk};

async fn attach(unit: &Unit, team: &Team, source: UserId) -> Result<(), String> {
    let request = AddTeamSource {
        search: team.search,
        team: team.id,
        source,
    };
    let answer = unit.commander.ask(request, &()).await;
    answer.map_err(|problem| problem.message)
}

async fn detach(unit: &Unit, team: &Team, source: UserId) -> Result<(), String> {
    let request = RemoveTeamSource {
        search: team.search,
        team: team.id,
        source,
    };
    let answer = unit.commander.ask(request, &()).await;
    answer.map_err(|problem| problem.message)
}

async fn add_tracker(unit: &Unit, name: &str) -> UserId {
    let new = NewTracker {
        name: name.into(),
        kind: Participant::Walker,
    };
    unit.commander.send(AddTracker {}, &new).await.id
}

async fn page_of(unit: &Unit, search: &Search, user: UserId) -> Page {
    let contents = unit
        .commander
        .fetch(GetSearchContents { search: search.id })
        .await;
    let pick = |event| match event {
        Event::Page(page) if page.user == user => Some(page),
        _ => None,
    };
    contents.into_iter().find_map(pick).unwrap()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_crew_is_given_a_phone_later_which_gets_its_task_until_it_is_taken_away() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let task = give(&unit, &search, crew.user(), 0).await;
    let anna = unit.handler("Anna", 100.0).await;
    let refusal = attach(&unit, &crew, anna.id).await.unwrap_err();
    assert!(refusal.contains("must join the search"), "{refusal}");

    unit.call_in(&search, &anna).await;
    let file = gpx("Annin", &walk(&[unit.place, unit.east(300.0)], now()));
    let track = unit.add_tracks(&search, file).await.unwrap().added[0].id;
    let change = TrackChange::Team {
        team: Some(anna.id),
    };
    let request = ChangeTrack {
        search: search.id,
        track,
    };
    unit.commander.send(request, &change).await;
    for _ in 0..2 {
        attach(&unit, &crew, anna.id).await.unwrap();
    }
    let teams = unit.teams(&search).await;
    assert_eq!(teams.len(), 1);
    assert_eq!(teams[0].sources, [crew.user(), anna.id]);
    let tracks = unit.commander.fetch(ListTracks { search: search.id }).await;
    assert_eq!(tracks[0].track.usage.team, Some(crew.user()));

    let is_with = |view: &View, label: &str| {
        view.own_team(search.id)
            .is_some_and(|team| team.label == label)
    };
    let view = anna
        .sees("the crew and its task", |view| {
            is_with(view, "SDH Lhota")
                && view.assignments.iter().any(|held| held.id == task.id)
                && view.calls[0].search.unit_of(anna.id, Participant::Member) == Force::Line
        })
        .await;
    assert_eq!(view.own_team(search.id).unwrap().abreast, 12);

    detach(&unit, &crew, anna.id).await.unwrap();
    anna.sees("her own team", |view| {
        is_with(view, "Anna")
            && view.assignments.is_empty()
            && view.calls[0].search.unit_of(anna.id, Participant::Member) == Force::Dog
    })
    .await;
    assert_eq!(unit.teams(&search).await.len(), 2);

    // Work that she has of her own must not pass to the crew.
    give(&unit, &search, anna.id, 1).await;
    let refusal = attach(&unit, &crew, anna.id).await.unwrap_err();
    assert!(refusal.contains("has a task"), "{refusal}");
    let other = unit.add_team(&search, "HZS", TeamKind::Line, 6).await;
    let refusal = attach(&unit, &crew, other.user()).await.unwrap_err();
    assert!(refusal.contains("whole team"), "{refusal}");
    let refusal = detach(&unit, &crew, crew.user()).await.unwrap_err();
    assert!(refusal.contains("founded"), "{refusal}");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_team_stays_while_any_of_its_phones_does_and_takes_its_collar_home() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    for handler in [&anna, &boris] {
        unit.call_in(&search, handler).await;
    }
    let team = unit.team(&search, anna.id).await;
    let collar = add_tracker(&unit, "Obojek").await;
    attach(&unit, &team, boris.id).await.unwrap();
    attach(&unit, &team, collar).await.unwrap();
    assert!(page_of(&unit, &search, collar).await.state.has_joined());
    give(&unit, &search, anna.id, 0).await;

    let leave = async |handler: &Handler| {
        let page = page_of(&unit, &search, handler.id).await.id;
        let report = PageReport::Declined;
        handler.client.command(Command::Report { page, report });
        eventually("the leaving", async || {
            let state = page_of(&unit, &search, handler.id).await.state;
            (state == PageState::Declined).then_some(())
        })
        .await;
    };
    let tasks_in_hand = async || unit.count("assignments WHERE withdrawn_at IS NULL").await;
    leave(&anna).await;
    assert!(!unit.team(&search, anna.id).await.has_left);
    assert_eq!(tasks_in_hand().await, 1);
    let refusal = detach(&unit, &team, boris.id).await.unwrap_err();
    assert!(refusal.contains("last phone"), "{refusal}");

    leave(&boris).await;
    assert!(unit.team(&search, anna.id).await.has_left);
    assert_eq!(tasks_in_hand().await, 0);
    assert_eq!(
        page_of(&unit, &search, collar).await.state,
        PageState::Cancelled
    );

    // The collar goes out again with the next team.
    let new = NewTeam {
        profile: TeamProfile::new("Druhý pes", TeamKind::AreaDog, 1),
        source: Some(collar),
    };
    let next = unit
        .commander
        .send(AddTeam { search: search.id }, &new)
        .await;
    assert_eq!(next.sources, [next.user(), collar]);
    assert!(!unit.team(&search, anna.id).await.has_source(collar));
    assert!(page_of(&unit, &search, collar).await.state.has_joined());
}

#[tokio::test(flavor = "multi_thread")]
async fn a_phone_is_told_of_no_team_but_its_own() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    let secret = TeamChange {
        leader: Some("Vendelín".into()),
        ..TeamChange::default()
    };
    assert_eq!(super::change(&unit, &search, crew.id, secret).await, None);
    let place = Some(unit.east(400.0));
    let request = NoteCheckIn {
        search: search.id,
        team: crew.id,
    };
    unit.commander
        .send(request, &CheckIn { position: place })
        .await;

    // As any teammate, the crew is on her map.
    anna.sees("the crew's position", |view| {
        let mut fixes = view
            .teammates
            .iter()
            .filter_map(|team| team.presence.last_fix);
        fixes.any(|fix| fix.position.distance_to(unit.east(400.0)).0 < 1.0)
    })
    .await;
    let to_phones = "events WHERE audience <> 'commanders' AND body LIKE '%Vendelín%'";
    assert_eq!(unit.count(to_phones).await, 0);
    let to_console = "events WHERE audience = 'commanders' AND body LIKE '%Vendelín%'";
    assert_eq!(unit.count(to_console).await, 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_crew_comes_back_whole_with_its_phone_and_can_then_spare_it() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    attach(&unit, &crew, anna.id).await.unwrap();
    let request = StandDownTeam {
        search: search.id,
        team: crew.id,
    };
    unit.commander.send(request, &()).await;
    anna.sees("the end of her call", |view| view.joined.is_none())
        .await;

    unit.call_in(&search, &anna).await;
    let founders_page = page_of(&unit, &search, crew.user()).await;
    assert_eq!(founders_page.state, PageState::Arrived);
    detach(&unit, &crew, anna.id).await.unwrap();
    let teams = unit.teams(&search).await;
    assert_eq!(
        Vec::from_iter(teams.iter().map(|team| team.has_left)),
        [false, false]
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_phone_that_was_put_out_learns_of_no_task_when_it_is_detached() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    let crew = unit
        .add_team(&search, "SDH Lhota", TeamKind::Line, 12)
        .await;
    attach(&unit, &crew, anna.id).await.unwrap();
    let request = CancelPage {
        search: search.id,
        page: page_of(&unit, &search, anna.id).await.id,
    };
    unit.commander.send(request, &()).await;

    let task = give(&unit, &search, crew.user(), 0).await;
    detach(&unit, &crew, anna.id).await.unwrap();
    let to_her = format!(
        "events WHERE audience LIKE '%{}%' AND body LIKE '%{}%'",
        anna.id, task.id
    );
    assert_eq!(unit.count(&to_her).await, 0);
}
