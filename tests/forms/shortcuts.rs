//! The second ways of making a change: by a click on the map, from a team's walk, or by undoing.
//! Each case goes on from the one before.

use stopa_domain::casualties::SitePart;
use stopa_domain::{Metres, Position, SectorState, UserId};
use stopa_protocol::requests::{DetailsChange, WithdrawAssignment};
use stopa_protocol::{Event, SectorChange, SitePlace};

use super::planning::{czech, noted_sector, press, second_marks, sectors};
use super::{Case, Desk};
use crate::support::walks::{Team, now, walk};

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-shortcuts").await;
    let wood = desk.unit.wood(&desk.search).await;
    let all = sectors(&desk).await;
    desk.note("mine", &wood.name);
    desk.note("theirs", &all.last().unwrap().name);

    let team = Team::join(&desk.unit, &desk.search, "Anna").await;
    let ends = [-600.0, 600.0].map(|east| wood.label_at.moved(Metres(east), Metres(0.0)));
    team.walks(&walk(&ends, now())).await;
    desk.note("team", team.id);
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        meeting_points_by_click(),
        a_field_that_another_has_changed(),
        splitting_along_a_walk(),
        undoing_an_assignment(),
        a_hole_as_a_task(),
        a_site_place_by_click(),
    ]
}

fn assert_near(place: Option<Position>, expected: Position) {
    let distance = place.unwrap().distance_to(expected);
    assert!(distance < Metres(40.0), "{distance:?}");
}

fn meeting_points_by_click() -> Case {
    let anywhere = Position::NULL_ISLAND;
    Case::new("the meeting points, by clicks on the map")
        .covers_change(DetailsChange::MeetingPoint(anywhere))
        .covers_change(DetailsChange::ForcesMeetingPoint(anywhere))
        .in_file("map/tools.rs")
        .bring_up(async |desk| press(desk, &["step-call-out", "more-details"]).await)
        .act(async |desk| {
            for (index, metres) in [(0, 300.0), (1, -300.0)] {
                let buttons = "document.querySelectorAll('.meeting-point > button')";
                desk.evaluate(&format!("{buttons}[{index}].click()")).await;
                desk.holds(&format!("{buttons}[{index}].ariaPressed == 'true'"))
                    .await;
                desk.click_map(desk.unit.east(metres)).await;
            }
        })
        .meanwhile(async |desk| {
            let theirs = DetailsChange::ContactPhone("112".into());
            desk.second_changes(theirs).await;
        })
        .check(async |desk| {
            let details = desk.stored_search().await.details;
            assert_near(details.meeting_point, desk.unit.east(300.0));
            assert_near(details.forces_meeting_point, desk.unit.east(-300.0));
            assert_eq!(details.contact_phone, "112");
        })
}

fn a_field_that_another_has_changed() -> Case {
    Case::new("a detail that another has changed while it waited")
        .covers_change(DetailsChange::ContactName(String::new()))
        .act(async |desk| desk.replace("contact-name", "Dcera\t").await)
        .meanwhile(async |desk| {
            let theirs = DetailsChange::ContactName("Syn".into());
            desk.second_changes(theirs).await;
        })
        .ends_in_conflict("vaše změna")
        .check(async |desk| {
            let stored = async || desk.stored_search().await.details.contact_name;
            assert_eq!(stored().await, "Syn");
            desk.shows(".question-card", &["Syn", "Dcera"]).await;
            desk.double_press(&czech("save-mine")).await;
            desk.until("the typed name is saved", async || {
                (stored().await == "Dcera").then_some(())
            })
            .await;
        })
}

fn splitting_along_a_walk() -> Case {
    let sample = SectorChange::Split {
        line: Vec::new(),
        follow_ways: false,
    };
    Case::new("splitting along a team's walk")
        .covers_edit(sample)
        .in_file("steps/plan/sectors.rs")
        .bring_up(async |desk| {
            press(desk, &["step-plan", "theme-sectors"]).await;
            desk.press_in(".sector-list", &desk.noted::<String>("mine"))
                .await;
            press(desk, &["other-splits"]).await;
        })
        .act(async |desk| desk.double_press("Rozdělit po trase: Anna").await)
        .meanwhile(async |desk| second_marks(desk, SectorState::Risky).await)
        .check(async |desk| {
            let mine: String = desk.noted("mine");
            let names: Vec<_> = sectors(desk).await.into_iter().map(|s| s.name).collect();
            assert!(!names.contains(&mine) && names.contains(&format!("{mine}a")));
            assert!(!names.contains(&format!("{mine}aa")), "it was split twice");
            assert_eq!(noted_sector(desk, "theirs").await.state, SectorState::Risky);
            desk.note("part", mine + "a");
        })
}

fn undoing_an_assignment() -> Case {
    Case::new("undoing the sending of a team")
        .covers::<WithdrawAssignment>()
        .in_file("context/selection.rs")
        .bring_up(async |desk| {
            press(desk, &["step-direct"]).await;
            desk.press_in(".sector-list", &desk.noted::<String>("part"))
                .await;
            desk.press_in(".teams", "Anna").await;
            desk.shows(".team-line", &[&desk.noted::<String>("part")])
                .await;
        })
        .act(async |desk| desk.double_press("Vrátit").await)
        .meanwhile(async |desk| second_marks(desk, SectorState::Finished).await)
        .check(async |desk| {
            let team: UserId = desk.noted("team");
            let held = |event| match event {
                Event::Assignment(task) if task.user == team && !task.withdrawn => Some(task),
                _ => None,
            };
            assert_eq!(desk.stored(held).await, []);
            let theirs = noted_sector(desk, "theirs").await;
            assert_eq!(theirs.state, SectorState::Finished);
        })
}

fn a_hole_as_a_task() -> Case {
    let sample = SectorChange::LineTask {
        line: Vec::new(),
        follow_ways: false,
    };
    Case::new("making a task of a hole")
        .covers_edit(sample)
        .in_file("steps/sector_card.rs")
        .bring_up(async |desk| {
            let part = noted_sector(desk, "part").await;
            let state = SectorState::Finished;
            let change = SectorChange::SetState { state };
            let edit = desk.unit.edit(&desk.search, &[&part], change).await;
            edit.unwrap();
            desk.press_in(".sector-list", &part.name).await;
        })
        .act(async |desk| desk.double_press(&czech("hole-to-task")).await)
        .meanwhile(async |desk| second_marks(desk, SectorState::Risky).await)
        .check(async |desk| {
            let all = sectors(desk).await;
            let lines = all.iter().filter(|sector| sector.line_task.is_some());
            assert_eq!(lines.count(), 1);
            assert_eq!(noted_sector(desk, "theirs").await.state, SectorState::Risky);
        })
}

fn a_site_place_by_click() -> Case {
    Case::new("a place of an incident's site, by a click on the map")
        .covers_change(DetailsChange::SitePlace(String::new(), None))
        .in_file("map/tools.rs")
        .bring_up(async |desk| {
            desk.second_changes(DetailsChange::DeclareIncident).await;
            desk.press("Ranění").await;
            press(desk, &["site-plan", "site-loading-point"]).await;
        })
        .act(async |desk| desk.double_click_map(desk.unit.east(150.0)).await)
        .meanwhile(async |desk| {
            let place = SitePlace {
                part: SitePart::LandingPlace,
                points: vec![desk.unit.place],
            };
            let theirs = DetailsChange::SitePlace("theirs".into(), Some(place));
            desk.second_changes(theirs).await;
        })
        .check(async |desk| {
            let site = desk.stored_search().await.details.incident.unwrap().site;
            let parts: Vec<_> = site.values().map(|place| place.part).collect();
            assert_eq!(parts, [SitePart::LoadingPoint, SitePart::LandingPlace]);
        })
}
