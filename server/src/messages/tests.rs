//! Who hears a message, on a server in this process.

use crate::app::testing::TestServer;
use crate::messages::db;
use stopa_domain::MarkKind;
use stopa_protocol::ErrorCode;

#[tokio::test]
async fn only_the_urgent_word_of_a_member_who_was_stood_down_reaches_the_teams() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let staying = server.handler("staying").await;
    let leaving = server.handler("leaving").await;
    server.call_in(&search, &staying).await;
    let page = server.call_in(&search, &leaving).await;
    server.stand_down(&page).await;
    leaving.write(&search, "Going home", None).await.unwrap();
    leaving
        .write(&search, "I have fallen", Some(MarkKind::Sos))
        .await
        .unwrap();

    let conn = &mut *server.conn().await;
    assert_eq!(db::of_search(conn, search.id).await.unwrap().len(), 2);
    let seen = db::for_team(conn, search.id, staying.user, 10)
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(seen.iter().map(|message| &message.text)),
        ["I have fallen"]
    );
}

#[tokio::test]
async fn a_handler_who_was_not_called_cannot_write_to_a_search() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let stranger = server.handler("stranger").await;
    assert_eq!(
        stranger.write(&search, "Hello", None).await,
        Err(ErrorCode::NotInSearch)
    );
}
