//! Closing a search, and what is left of it after its erasure, on a server in this process.

use crate::app::testing::TestServer;
use crate::app::testing::{BusySearch, db};
use crate::base::clock::now;
use std::time::Duration;
use stopa_domain::{Category, Position, Tables};
use stopa_protocol::{Closing, ErrorCode, Find, Search};

/// The tables that have a row in which `text` occurs.
async fn tables_holding(server: &TestServer, text: &str) -> Vec<String> {
    let mut tables = db::all_rows(&mut *server.conn().await).await;
    tables.retain(|_, rows| rows.contains(text));
    tables.into_keys().collect()
}

#[tokio::test]
async fn erasure_reaches_every_table_that_can_hold_a_search() {
    let server = TestServer::start().await;
    let busy = BusySearch::on(&server).await;
    let id = busy.search.id.to_string();
    let filled = tables_holding(&server, &id).await;
    for table in db::tables_with_column(&mut *server.conn().await, "search_id").await {
        // A chore lasts only while its work does.
        assert!(
            filled.contains(&table) || table == "chores",
            "`BusySearch` needs a sample for the table {table}"
        );
    }

    let route = format!("/searches/{id}");
    assert_eq!(
        server.commander.send("DELETE", &route, &()).await,
        Err(ErrorCode::SearchOpen)
    );
    server.close(&busy.search).await;
    server.commander.send("DELETE", &route, &()).await.unwrap();

    // The audit trail has the routes that were called, and the events are the news of the erasure.
    assert_eq!(
        tables_holding(&server, &id).await,
        ["audit", "erased_searches", "events"]
    );
    assert_eq!(tables_holding(&server, "A guest").await, [""; 0]);
    assert_eq!(
        busy.guest.send("GET", "/regions", &()).await,
        Err(ErrorCode::LoggedOut)
    );
}

#[tokio::test]
async fn a_record_that_comes_after_the_erasure_of_its_search_is_not_kept() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("handler").await;
    assert!(phone.write(&search, "Rejected early", None).await.is_err());
    assert_eq!(
        tables_holding(&server, "Rejected early").await,
        ["device_records"]
    );
    server.close(&search).await;
    server
        .commander
        .send("DELETE", &format!("/searches/{}", search.id), &())
        .await
        .unwrap();

    assert!(phone.write(&search, "Rejected late", None).await.is_err());
    assert!(phone.triage(&search, "77-77").await.is_err());
    for text in ["Rejected", "77-77\\"] {
        assert_eq!(tables_holding(&server, text).await, [""; 0]);
    }
}

#[tokio::test]
async fn an_unlikely_find_closes_a_search_and_enters_the_study_only_once_it_is_confirmed() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let close = async |find: Find, query: &str| {
        let route = format!("/searches/{}/close{query}", search.id);
        let closing = Closing { find: Some(find) };
        server.commander.send("POST", &route, &closing).await.err()
    };
    let cases = async || server.commander.get::<Tables>("/tables").await.case_counts;
    let likely = Find {
        position: server.place,
        at: now(),
        circumstances: Default::default(),
    };
    let year = Duration::from_hours(365 * 24);
    let swapped = Find {
        position: Position::new(server.place.lon(), server.place.lat()).unwrap(),
        ..likely
    };
    let early = Find {
        at: now() - year,
        ..likely
    };
    let ahead = Find {
        at: now() + year,
        ..likely
    };

    for find in [swapped, early, ahead] {
        assert_eq!(
            close(find, "?confirmed=false").await,
            Some(ErrorCode::Implausible)
        );
    }
    assert_eq!(
        close(ahead, "?confirmed=true").await,
        Some(ErrorCode::Implausible)
    );
    assert!(cases().await.is_empty());
    assert_eq!(swapped.swapped_position(&search), Some(server.place));
    assert_eq!(likely.swapped_position(&search), None);
    assert_eq!(
        stopa_texts::Language::Czech.find_doubts(&early.doubts(&search, now())),
        "Čas nálezu je 365 dní před zahájením pátrání."
    );

    assert_eq!(close(swapped, "?confirmed=true").await, None);
    assert_eq!(cases().await, [(Category::Dementia, 1)].into());
}

#[tokio::test]
async fn a_client_that_does_not_ask_for_the_check_closes_with_an_unlikely_find() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let find = Find {
        position: server.place,
        at: now() - Duration::from_hours(48),
        circumstances: Default::default(),
    };
    let route = format!("/searches/{}/close", search.id);
    let closing = Closing { find: Some(find) };
    let closed: Search = server.commander.post(&route, &closing).await;
    assert_eq!(closed.find.map(|stored| stored.at), Some(find.at));
}
