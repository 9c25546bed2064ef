//! Who may declare an incident by a triage, on a server in this process.

use crate::app::testing::TestServer;
use crate::searches::db::pages;
use stopa_protocol::{ErrorCode, IncidentReport};

#[tokio::test]
async fn a_teams_triage_declares_the_incident_but_not_that_of_a_guest_who_is_out() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let route = format!("/incidents/{}", search.id);
    let guest = server.guest(&search, "A guest").await;
    let page = pages::to_user(&mut *server.conn().await, search.id, guest.user).await;
    server.stand_down(&page.unwrap().unwrap()).await;
    assert_eq!(
        guest.triage(&search, "1-1").await,
        Err(ErrorCode::NotInSearch)
    );
    assert_eq!(
        server.commander.send("GET", &route, &()).await,
        Err(ErrorCode::NotFound)
    );

    let phone = server.handler("handler").await;
    server.call_in(&search, &phone).await;
    phone.triage(&search, "2-1").await.unwrap();
    let report: IncidentReport = server.commander.get(&route).await;
    assert_eq!(report.casualties.len(), 1);
}
