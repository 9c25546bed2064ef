//! What the end of a login does to a call-out, on a server in this process.

use crate::app::testing::TestServer;
use crate::base::random::new_id;
use crate::searches::db::pages;
use stopa_domain::PageState;

#[tokio::test]
async fn a_handler_is_stood_down_only_when_their_last_phone_logs_out() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("handler").await;
    let spare = server.log_in("handler", Some(new_id())).await;
    let page = server.call_in(&search, &phone).await;
    let state = async || {
        pages::get(&mut *server.conn().await, page.id)
            .await
            .unwrap()
            .unwrap()
            .state
    };

    phone.send("POST", "/logout", &()).await.unwrap();
    assert_eq!(state().await, PageState::Accepted);
    spare.send("POST", "/logout", &()).await.unwrap();
    assert_eq!(state().await, PageState::Cancelled);
}
