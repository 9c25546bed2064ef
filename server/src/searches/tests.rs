//! Finding a search and changing its details, on a server in this process.

use crate::app::testing::TestServer;
use serde_json::json;
use stopa_domain::Metres;
use stopa_protocol::{ErrorCode, PlanInput, SEARCHES_PER_PAGE, Search, SearchList};
use stopa_texts::Language;

#[tokio::test]
async fn a_patch_changes_only_what_it_names_and_null_removes() {
    let server = TestServer::start().await;
    let route = format!("/searches/{}", server.open_search().await.id);
    let patch = async |patch| server.commander.send("PATCH", &route, &patch).await;
    patch(json!({ "title": " A walker ", "persons": { "a": { "name": "A", "hair": "grey" }, "b": {} } })).await.unwrap();
    let search = patch(json!({ "persons": { "a": { "hair": "white" }, "b": null } }))
        .await
        .unwrap();

    let details = &search["details"];
    assert_eq!(details["title"], "A walker");
    assert_eq!(details["persons"].as_object().unwrap().len(), 1);
    assert_eq!(details["persons"]["a"]["name"], "A");
    assert_eq!(details["persons"]["a"]["hair"], "white");
    assert_eq!(
        patch(json!({ "title": 5 })).await,
        Err(ErrorCode::BadRequest)
    );
    assert_eq!(
        patch(json!({ "title": "x".repeat(201) })).await,
        Err(ErrorCode::TextTooLong)
    );
}

#[tokio::test]
async fn an_edit_replaces_only_what_its_commander_has_seen() {
    let server = TestServer::start().await;
    let route = format!("/searches/{}/details", server.open_search().await.id);
    let edit = async |patch, was| {
        let edit = json!({ "patch": patch, "was": [was] });
        server.commander.send("PATCH", &route, &edit).await.err()
    };
    let name = |text| json!({ "contact_name": text });
    assert_eq!(edit(name(" Dcera "), name("")).await, None);
    assert_eq!(edit(name("Syn"), name("")).await, Some(ErrorCode::Conflict));
    assert_eq!(edit(name("Dcera"), name("")).await, None, "both agree");
    assert_eq!(edit(name("Syn"), name(" Dcera ")).await, None);

    let since = |at| json!({ "winds": { "removed": { "since": at } } });
    assert_eq!(edit(since(2), since(1)).await, Some(ErrorCode::Conflict));
}

#[tokio::test]
async fn a_closed_search_takes_only_what_bears_on_its_tracks() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    server.close(&search).await;
    let route = format!("/searches/{}", search.id);
    let patch = async |patch| server.commander.send("PATCH", &route, &patch).await.err();
    assert_eq!(
        patch(json!({ "winds": { "a": { "since": 0, "from": 90 } } })).await,
        None
    );
    assert_eq!(
        patch(json!({ "winds": {}, "title": "Late" })).await,
        Some(ErrorCode::SearchClosed)
    );
}

#[tokio::test]
async fn an_incident_can_be_withdrawn_only_until_its_first_card() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let route = format!("/searches/{}", search.id);
    let patch = async |incident| {
        server
            .commander
            .send("PATCH", &route, &json!({ "incident": incident }))
            .await
            .err()
    };
    assert_eq!(patch(json!({ "alarm_level": 3 })).await, None);
    assert_eq!(patch(json!(null)).await, None);

    let phone = server.handler("handler").await;
    server.call_in(&search, &phone).await;
    phone.triage(&search, "1-1").await.unwrap();
    assert_eq!(patch(json!(null)).await, Some(ErrorCode::InUse));
}

#[tokio::test]
async fn every_kept_search_can_be_found_and_opened() {
    let server = TestServer::start().await;
    let commander = &server.commander;
    let oldest = server.open_search().await;
    let route = format!("/searches/{}", oldest.id);
    let person = json!({ "persons": { "1": { "name": "Žofie Šťastná" } } });
    commander.send("PATCH", &route, &person).await.unwrap();
    server.close(&oldest).await;
    for _ in 0..SEARCHES_PER_PAGE {
        server.close(&server.open_search().await).await;
    }
    let recent: Vec<Search> = commander.get("/searches").await;
    assert!(recent.iter().all(|search| search.id != oldest.id));

    let listed = async |query: &str| {
        let list: SearchList = commander.get(&format!("/searches/kept?{query}")).await;
        let ids: Vec<_> = list.searches.iter().map(|search| search.id).collect();
        (ids, list.total)
    };
    assert_eq!(listed("").await.0.len(), SEARCHES_PER_PAGE);
    assert_eq!(
        listed("page=1").await,
        (vec![oldest.id], SEARCHES_PER_PAGE + 1)
    );
    assert_eq!(listed("q=stastna%20ZOF").await, (vec![oldest.id], 1));
    assert_eq!(listed("q=stastna&page=1").await, (vec![], 1));
    assert_eq!(listed("q=stastna%20jana").await, (vec![], 0));
    assert_eq!(commander.get::<Search>(&route).await.id, oldest.id);

    commander.send("DELETE", &route, &()).await.unwrap();
    assert_eq!(listed("q=stastna").await, (vec![], 0));
    assert_eq!(
        commander.send("GET", &route, &()).await,
        Err(ErrorCode::NotFound)
    );
}

#[tokio::test]
async fn a_search_is_named_after_the_place_of_its_last_sighting() {
    let server = TestServer::start().await;
    let commander = &server.commander;
    let elsewhere = server.place.moved(Metres(600.0), Metres(0.0));
    let objects = format!(
        "Name;Coordinates\nStará myslivna;{} {}\nU kříže;{} {}\n",
        server.place.lat(),
        server.place.lon(),
        elsewhere.lat(),
        elsewhere.lon()
    );
    let import = commander
        .upload("POST", "/objects.csv", objects.into())
        .await;
    assert_eq!(import.unwrap()["added"], 2);

    let search = server.open_search().await;
    let title = Language::Czech.title(&search, |_| String::new());
    assert_eq!(title, "Pátrání Stará myslivna");

    let route = format!("/searches/{}", search.id);
    let input = PlanInput {
        percent: 30,
        ..PlanInput::new(elsewhere, search.plan.category)
    };
    let replan = json!({ "input": input });
    commander
        .send("PUT", &format!("{route}/plan"), &replan)
        .await
        .unwrap();
    assert_eq!(commander.get::<Search>(&route).await.place_name, "U kříže");
}
