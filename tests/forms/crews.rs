//! Adding a team that has only a radio, and all that a commander then does for it.

use std::time::Duration;

use stopa_domain::{TeamKind, Unit, UserId};
use stopa_protocol::requests::{
    AddTeam, AddTeamSource, ChangeTeam, GetLog, ImportTeamTracks, ListTracks, NoteCheckIn,
    RejoinTeam, RemoveTeamSource, SetBackBy, StandDownTeam,
};
use stopa_protocol::{Happening, Team, TeamChange, TeamNews};

use super::{Case, Desk};
use crate::support::walks::{self, gpx, now, walk};

const CREW: &str = "SDH Lhota";

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-crews").await;
    let cyril = walks::Team::join(&desk.unit, &desk.search, "Cyril").await;
    desk.note("Cyril", cyril.id);
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        adding(),
        editing(),
        checking_in(),
        setting_the_time_to_be_back(),
        giving_a_phone(),
        detaching_a_phone(),
        adding_a_file(),
        bringing_back(),
    ]
}

async fn crew(desk: &Desk) -> Team {
    let mut teams = desk.unit.teams(&desk.search).await.into_iter();
    teams.find(|team| team.profile.name == CREW).unwrap()
}

/// Has the second writer name the crew's leader.
async fn name_leader(desk: &Desk, leader: &str) {
    let request = ChangeTeam {
        search: desk.search.id,
        team: crew(desk).await.id,
    };
    let change = TeamChange {
        leader: Some(leader.into()),
        ..TeamChange::default()
    };
    desk.second.send(request, &change).await;
}

/// Checks that the log has one entry that passes `test`, and that the crew has this leader.
async fn is_logged_once(desk: &Desk, test: fn(&TeamNews) -> bool, leader: &str) {
    let search = desk.search.id;
    let mut log = desk.second.fetch(GetLog { search }).await;
    log.retain(|entry| matches!(&entry.what, Happening::Team { news, .. } if test(news)));
    assert_eq!(log.len(), 1, "{log:?}");
    assert_eq!(crew(desk).await.profile.leader, leader);
}

fn adding() -> Case {
    Case::new("adding a team")
        .covers::<AddTeam>()
        .bring_up(async |desk| {
            desk.press("3. Řízení").await;
            desk.press("Přidat tým").await;
            desk.fill("team-name", CREW).await;
            desk.fill("team-heads", "12").await;
        })
        .act(async |desk| desk.double_press("Zařadit do akce").await)
        .meanwhile(async |desk| {
            desk.unit
                .add_team(&desk.search, "Hlídka", TeamKind::Patrol, 2)
                .await;
        })
        .check(async |desk| {
            assert_eq!(desk.unit.teams(&desk.search).await.len(), 3);
            assert_eq!(crew(desk).await.profile.heads, 12);
            desk.holds("!document.querySelector('.dialog, .failure')")
                .await;
        })
}

fn editing() -> Case {
    Case::new("editing a team")
        .covers::<ChangeTeam>()
        .bring_up(async |desk| {
            desk.press_in(".teams", CREW).await;
            desk.press("Upravit tým").await;
            desk.choose("team-kind", "Rychlá pěší skupina").await;
            desk.replace("team-heads", "9").await;
        })
        .act(async |desk| desk.double_press("Uložit tým").await)
        .meanwhile(async |desk| name_leader(desk, "Adam").await)
        .check(async |desk| {
            let profile = crew(desk).await.profile;
            assert_eq!((profile.kind, profile.heads), (TeamKind::Hasty, 9));
            assert_eq!(profile.leader, "Adam");
        })
}

fn checking_in() -> Case {
    Case::new("a check-in by radio")
        .covers::<NoteCheckIn>()
        .act(async |desk| desk.double_press("Ohlásil se").await)
        .meanwhile(async |desk| name_leader(desk, "Bedřich").await)
        .check(async |desk| {
            let is_check_in = |news: &TeamNews| matches!(news, TeamNews::CheckedIn { .. });
            is_logged_once(desk, is_check_in, "Bedřich").await;
        })
}

fn setting_the_time_to_be_back() -> Case {
    Case::new("a team's time to be back")
        .covers::<SetBackBy>()
        .in_file("teams/check_ins.rs")
        .act(async |desk| {
            let in_five_hours = "new Date(Date.now() + 5 * 3600e3).toTimeString().slice(0, 5)";
            let time = desk.evaluate(in_five_hours).await;
            let keys = format!("{}\u{e007}", time.as_str().unwrap());
            desk.fill("team-back-by", &keys).await;
        })
        .meanwhile(async |desk| name_leader(desk, "Cecil").await)
        .check(async |desk| {
            is_logged_once(
                desk,
                |news| matches!(news, TeamNews::BackIn { .. }),
                "Cecil",
            )
            .await;
            let left = crew(desk).await.back_by.unwrap().since(now());
            assert!((Duration::from_mins(270)..=Duration::from_mins(300)).contains(&left));
        })
}

fn giving_a_phone() -> Case {
    Case::new("giving a team a phone")
        .covers::<AddTeamSource>()
        .bring_up(async |desk| desk.press("Další návrhy").await)
        .act(async |desk| desk.choose("add-source", "Cyril").await)
        .meanwhile(async |desk| name_leader(desk, "David").await)
        .check(async |desk| {
            let is_added = |news: &TeamNews| matches!(news, TeamNews::SourceAdded { .. });
            is_logged_once(desk, is_added, "David").await;
            assert!(crew(desk).await.has_source(desk.noted("Cyril")));
        })
}

fn detaching_a_phone() -> Case {
    Case::new("taking a phone from a team")
        .covers::<RemoveTeamSource>()
        .bring_up(async |desk| desk.press("Odpojit: Cyril").await)
        .act(async |desk| desk.double_press("Ano, odpojit").await)
        .meanwhile(async |desk| name_leader(desk, "Emil").await)
        .check(async |desk| {
            let is_removed = |news: &TeamNews| matches!(news, TeamNews::SourceRemoved { .. });
            is_logged_once(desk, is_removed, "Emil").await;
            let cyril: UserId = desk.noted("Cyril");
            assert_eq!(desk.unit.team(&desk.search, cyril).await.sources, [cyril]);
        })
}

fn adding_a_file() -> Case {
    Case::new("a team's file of tracks")
        .covers::<ImportTeamTracks>()
        .act(async |desk| {
            let path = desk.folder.path().join("crew.gpx");
            let points = walk(&[desk.unit.place, desk.unit.east(300.0)], now());
            std::fs::write(&path, gpx("Rojnice", &points)).unwrap();
            desk.fill("team-track-files", path.to_str().unwrap()).await;
        })
        .meanwhile(async |desk| name_leader(desk, "Eva").await)
        .check(async |desk| {
            let search = desk.search.id;
            let tracks = desk.second.fetch(ListTracks { search }).await;
            let usages = tracks.iter().map(|drawn| drawn.track.usage);
            let owners: Vec<_> = usages.map(|usage| (usage.team, usage.unit)).collect();
            assert_eq!(owners, [(Some(crew(desk).await.user()), Unit::Line)]);
            desk.press_in(".tab-row", "Týmy").await;
        })
}

fn bringing_back() -> Case {
    Case::new("bringing a team back")
        .covers::<RejoinTeam>()
        .bring_up(async |desk| {
            let search = desk.search.id;
            let team = crew(desk).await.id;
            desk.second.send(StandDownTeam { search, team }, &()).await;
        })
        .act(async |desk| desk.double_press("Vrátit do akce").await)
        .meanwhile(async |desk| name_leader(desk, "Filip").await)
        .check(async |desk| {
            is_logged_once(desk, |news| *news == TeamNews::Rejoined, "Filip").await;
            assert!(!crew(desk).await.has_left);
        })
}
