//! How a sector's state follows its teams, on a server in this process.

use crate::app::testing::TestCaller;
use crate::app::testing::TestServer;
use stopa_domain::{SectorState, TaskProgress};
use stopa_protocol::{Assignment, Record, Search};

async fn state_of(server: &TestServer, search: &Search, assignment: &Assignment) -> SectorState {
    let sectors = server.plan(search).await.sectors;
    sectors
        .iter()
        .find(|sector| sector.name == assignment.sector.name)
        .unwrap()
        .state
}

async fn finish(phone: &TestCaller, assignment: &Assignment) {
    let progress = TaskProgress::Finished;
    phone
        .record(Record::Task {
            search: assignment.search,
            assignment: assignment.id,
            progress,
        })
        .await
        .unwrap();
}

#[tokio::test]
async fn a_sector_is_finished_once_all_of_its_teams_say_so() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let first = server.handler("first").await;
    let second = server.handler("second").await;
    server.call_in(&search, &first).await;
    server.call_in(&search, &second).await;
    let first_task = server.assign(&search, &first).await;
    let second_task = server.assign(&search, &second).await;
    assert_eq!(server.assign(&search, &first).await.id, first_task.id);

    finish(&first, &first_task).await;
    assert_eq!(
        state_of(&server, &search, &first_task).await,
        SectorState::InProgress
    );
    finish(&second, &second_task).await;
    assert_eq!(
        state_of(&server, &search, &first_task).await,
        SectorState::Finished
    );
}

#[tokio::test]
async fn a_sector_whose_team_is_stood_down_does_not_look_searched() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("handler").await;
    let page = server.call_in(&search, &phone).await;
    let task = server.assign(&search, &phone).await;
    assert_eq!(
        state_of(&server, &search, &task).await,
        SectorState::InProgress
    );
    server.stand_down(&page).await;
    assert_eq!(
        state_of(&server, &search, &task).await,
        SectorState::NotStarted
    );
}
