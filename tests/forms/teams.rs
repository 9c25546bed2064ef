//! The actions of the call-out and of the table of teams.

use stopa_domain::{PageReport, PageState, Role, SectorState, Status, UserId};
use stopa_protocol::requests::{
    AssignSector, CancelPage, SendPages, StandDownTeam, ThankUnanswered, WithdrawAssignment,
};
use stopa_protocol::{Assignment, Event, NewAssignment, Page, Record, SectorChange};

use super::{Case, Desk};
use crate::support::unit::person;
use crate::support::walks::Team;

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-teams").await;
    for name in ["Anna", "Boris"] {
        desk.note(name, on_standby(&desk, name).await);
    }
    for name in ["Cyril", "Dana"] {
        desk.note(name, Team::join(&desk.unit, &desk.search, name).await.id);
    }
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        paging(),
        paging_again(),
        thanking(),
        assigning(),
        taking_back(),
        standing_down(),
        assigning_a_risky_sector(),
        cancelling_a_page(),
    ]
}

/// Adds a handler who can be paged, and who never answers.
async fn on_standby(desk: &Desk, name: &str) -> UserId {
    let user = desk.unit.add(person(name, Role::Handler)).await;
    let phone = desk.unit.server.log_in(&name.to_lowercase(), Some(1)).await;
    let status = Record::Status {
        status: Status::Standby,
        until: None,
    };
    phone.send_all([serde_json::json!(status)]).await;
    user
}

async fn page_of(desk: &Desk, name: &str) -> Page {
    let user: UserId = desk.noted(name);
    let pick = |event| match event {
        Event::Page(page) if page.user == user => Some(page),
        _ => None,
    };
    desk.stored(pick).await.remove(0)
}

/// Returns a team's assignments that have not been taken back.
async fn tasks_of(desk: &Desk, name: &str) -> Vec<Assignment> {
    let user: UserId = desk.noted(name);
    let pick = |event| match event {
        Event::Assignment(task) if task.user == user && !task.withdrawn => Some(task),
        _ => None,
    };
    desk.stored(pick).await
}

/// Has the second writer give Dana the sector at this place in the plan.
async fn assign_to_dana(desk: &Desk, place: usize) {
    let search = desk.search.id;
    let new = NewAssignment {
        user: desk.noted("Dana"),
        sector: desk
            .unit
            .plan(&desk.search)
            .await
            .sectors
            .remove(place)
            .name,
    };
    desk.second.send(AssignSector { search }, &new).await;
}

fn paging() -> Case {
    Case::new("paging")
        .covers::<SendPages>()
        .bring_up(async |desk| {
            desk.press("2. Svolání").await;
            desk.press("Anna ·").await;
        })
        .act(async |desk| desk.double_press("Vyzvat 1 psovoda").await)
        .meanwhile(async |desk| {
            desk.unit.page(&desk.search, &[desk.noted("Boris")]).await;
        })
        .check(async |desk| {
            assert_eq!(page_of(desk, "Anna").await.round, 1);
            assert_eq!(page_of(desk, "Boris").await.round, 1);
        })
}

fn paging_again() -> Case {
    Case::new("paging again")
        .covers::<SendPages>()
        .act(async |desk| desk.double_press("Vyzvat znovu").await)
        .meanwhile(async |desk| assign_to_dana(desk, 5).await)
        .check(async |desk| {
            let anna = page_of(desk, "Anna").await;
            let boris = page_of(desk, "Boris").await;
            assert_eq!(anna.round + boris.round, 3);
        })
}

fn thanking() -> Case {
    Case::new("thanking those who have not answered")
        .covers::<ThankUnanswered>()
        .act(async |desk| desk.double_press("poděkovat ostatním").await)
        .meanwhile(async |desk| {
            let page = page_of(desk, "Boris").await;
            let phone = desk.unit.server.log_in("boris", Some(1)).await;
            let answer = Record::Page {
                page: page.id,
                round: page.round,
                report: PageReport::Accepted,
            };
            phone.send_all([serde_json::json!(answer)]).await;
        })
        .check(async |desk| {
            assert_eq!(page_of(desk, "Anna").await.state, PageState::Thanked);
            assert_eq!(page_of(desk, "Boris").await.state, PageState::Accepted);
        })
}

fn assigning() -> Case {
    Case::new("assigning a suggested sector")
        .covers::<AssignSector>()
        .bring_up(async |desk| {
            desk.press("3. Řízení").await;
            desk.press_in(".teams", "Cyril").await;
        })
        .act(async |desk| desk.double_press("Poslat do").await)
        .meanwhile(async |desk| assign_to_dana(desk, 6).await)
        .check(async |desk| {
            assert_eq!(tasks_of(desk, "Cyril").await.len(), 1);
            assert_eq!(tasks_of(desk, "Dana").await.len(), 2);
        })
}

fn taking_back() -> Case {
    Case::new("taking a sector back")
        .covers::<WithdrawAssignment>()
        .in_file("teams/card.rs")
        .bring_up(async |desk| {
            desk.press_in(".teams", "Cyril").await;
            desk.press("Odebrat…").await;
        })
        .act(async |desk| desk.double_press("Ano, odebrat").await)
        .meanwhile(async |desk| assign_to_dana(desk, 7).await)
        .check(async |desk| {
            assert_eq!(tasks_of(desk, "Cyril").await, []);
            assert_eq!(tasks_of(desk, "Dana").await.len(), 3);
        })
}

fn standing_down() -> Case {
    Case::new("standing a team down")
        .covers::<StandDownTeam>()
        .bring_up(async |desk| {
            desk.press("Odvolat tým").await;
            desk.shows(".question-card", &["Cyril: odvolat"]).await;
        })
        .act(async |desk| desk.double_press("Ano, odvolat").await)
        .meanwhile(async |desk| assign_to_dana(desk, 8).await)
        .check(async |desk| {
            assert_eq!(page_of(desk, "Cyril").await.state, PageState::Cancelled);
            assert_eq!(tasks_of(desk, "Dana").await.len(), 4);
        })
}

fn assigning_a_risky_sector() -> Case {
    Case::new("sending a team to a risky sector, which asks first")
        .covers::<AssignSector>()
        .bring_up(async |desk| {
            let sector = desk.unit.plan(&desk.search).await.sectors.remove(0);
            let state = SectorState::Risky;
            let change = SectorChange::SetState { state };
            desk.unit
                .edit(&desk.search, &[&sector], change)
                .await
                .unwrap();
            desk.shows(".sector-list .risky", &[&sector.name]).await;
            desk.press_in(".sector-list", &sector.name).await;
            desk.press_in(".teams", "Boris").await;
            desk.shows(".question-card", &["Boris", &sector.name, "rizikový"])
                .await;
        })
        .act(async |desk| desk.double_press("Přesto poslat").await)
        .meanwhile(async |desk| assign_to_dana(desk, 9).await)
        .check(async |desk| {
            assert_eq!(tasks_of(desk, "Boris").await.len(), 1);
            assert_eq!(tasks_of(desk, "Dana").await.len(), 5);
        })
}

fn cancelling_a_page() -> Case {
    Case::new("cancelling a page that has no answer")
        .covers::<CancelPage>()
        .in_file("teams/card.rs")
        .bring_up(async |desk| {
            desk.unit.page(&desk.search, &[desk.noted("Anna")]).await;
            desk.press("2. Svolání").await;
            desk.press_in(".board", "Zrušit výzvu").await;
            desk.shows(".question-card", &["Anna"]).await;
        })
        .act(async |desk| desk.double_press("Ano, odvolat").await)
        .meanwhile(async |desk| assign_to_dana(desk, 10).await)
        .check(async |desk| {
            assert_eq!(page_of(desk, "Anna").await.state, PageState::Cancelled);
            assert_eq!(page_of(desk, "Boris").await.state, PageState::Accepted);
        })
}
