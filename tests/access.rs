//! Who may call which route, and who hears of which event.

use serde_json::json;
use stopa_domain::{PageReport, PageState, Role, Status};
use stopa_protocol::{ErrorCode, Event, PersonChange, PersonDetails};

use crate::support::scene::operations;
use crate::support::unit::{Unit, person};

/// Returns the lowest role that may call a route, or `None` if the route is public. A route that is
/// added without thought counts as an administrator's, and fails the test if it is not.
fn required_role(method: &str, path: &str) -> Option<Role> {
    if (method, path) == ("DELETE", "/searches/{search}") {
        return Some(Role::Administrator);
    } else if let Some(rest) = path.strip_prefix("/incidents") {
        return Some(match rest.rsplit('/').next().unwrap() {
            "" | "name" | "whereabouts" => Role::InformationCentre,
            "triages" | "{number}" => Role::Medic,
            _ => Role::Commander,
        });
    }
    match (method, path.split('/').nth(1).unwrap()) {
        (
            _,
            "info" | "setup" | "login" | "join" | "events" | "receipts" | "osmand" | "owntracks"
            | "health",
        ) => None,
        (_, "logout" | "regions" | "tiles" | "tile-sources" | "records") => Some(Role::Handler),
        (_, "locate" | "describe" | "codes") => Some(Role::Handler),
        (_, "objects" | "objects.csv") => Some(Role::Commander),
        (_, "contacts" | "calls" | "packs" | "blocks") | ("GET", "messages") => Some(Role::Handler),
        (_, "messages" | "searches" | "trackers" | "channels" | "readiness")
        | ("GET", "people" | "tables" | "radio") => Some(Role::Commander),
        _ => Some(Role::Administrator),
    }
}

/// Returns whether `role` may call a route that needs `min_role`. The rule is spelled out here, so
/// that a fault in `Role::includes` cannot hide itself.
fn is_admitted(role: Role, min_role: Role, path: &str) -> bool {
    let is_for_medics_too = path.starts_with("/incidents")
        && !path.contains("checklist")
        && !path.contains("crossings");
    match role {
        Role::Handler | Role::InformationCentre => min_role <= role,
        Role::Medic => min_role <= role || is_for_medics_too,
        Role::Commander | Role::Administrator => min_role <= role && min_role != Role::Medic,
    }
}

#[tokio::test]
async fn every_route_of_the_openapi_document_checks_the_role() {
    let unit = Unit::new().await;
    unit.add(person("Anna", Role::Handler)).await;
    unit.add(person("Lekar", Role::Medic)).await;
    unit.add(person("Info", Role::InformationCentre)).await;
    let nobody = unit.server.nobody();
    let document = unit.openapi().await;
    let callers = [
        (None, nobody),
        (
            Some(Role::Handler),
            unit.server.log_in("anna", Some(1)).await,
        ),
        (Some(Role::Handler), unit.server.log_in("anna", None).await),
        (
            Some(Role::Handler),
            unit.server.log_in("admin", Some(2)).await,
        ),
        (
            Some(Role::Handler),
            unit.server.log_in("lekar", Some(3)).await,
        ),
        (Some(Role::Medic), unit.server.log_in("lekar", None).await),
        (
            Some(Role::InformationCentre),
            unit.server.log_in("info", None).await,
        ),
        (Some(Role::Commander), unit.commander.clone()),
        (Some(Role::Administrator), unit.administrator.clone()),
    ];
    let mut operations = operations(&document);
    operations.sort_by_key(|(_, path, _)| *path == "/logout");
    assert!(operations.len() >= 110);
    for (method, path, operation) in operations {
        for name in path
            .split('/')
            .filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'))
        {
            assert!(
                operation["parameters"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|parameter| parameter["name"] == name),
                "{name} of {path}"
            );
        }
        let min_role = required_role(&method, path);
        assert_eq!(
            operation["security"] == json!([]),
            min_role.is_none(),
            "{method} {path} is declared wrongly"
        );
        let route: Vec<_> = path
            .split('/')
            .map(|part| if part.starts_with('{') { "0" } else { part })
            .collect();
        for (role, caller) in &callers {
            let refusal = caller.refusal(&method, &route.join("/"), &()).await;
            let denial =
                refusal.filter(|code| matches!(code, ErrorCode::LoggedOut | ErrorCode::Forbidden));
            let expected = min_role
                .filter(|&min_role| !role.is_some_and(|role| is_admitted(role, min_role, path)))
                .map(|_| {
                    if role.is_none() {
                        ErrorCode::LoggedOut
                    } else {
                        ErrorCode::Forbidden
                    }
                });
            // A tracker's or a gateway's own secret is the only way in there.
            let expected = if matches!(path, "/osmand" | "/owntracks" | "/gateway/statuses") {
                Some(ErrorCode::LoggedOut)
            } else {
                expected
            };
            assert_eq!(denial, expected, "{method} {path} as {role:?}");
            assert!(
                !matches!(refusal, Some(ErrorCode::Internal | ErrorCode::Unreachable)),
                "{method} {path}: {refusal:?}"
            );
        }
    }
    let text = document.to_string();
    for name in text
        .split("#/components/schemas/")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
    {
        assert!(
            document["components"]["schemas"][name].is_object(),
            "the schema {name} is missing"
        );
    }
}

#[tokio::test]
async fn no_route_and_no_event_shows_a_search_to_the_members_of_another() {
    let unit = Unit::new().await;
    let other = unit.open_search().await;
    let strangers = [
        crate::support::walks::Team::join(&unit, &other, "Anna")
            .await
            .api,
        unit.guest(&unit.guest_code(other.id).await, "Host", 5)
            .await,
    ];
    let mut listening = [
        strangers[0].events(None).await,
        strangers[1].events(None).await,
    ];
    let scene = unit.scene().await;
    let document = unit.openapi().await;
    let mut tried = 0;
    for (method, pattern, _) in operations(&document)
        .into_iter()
        .filter(|(_, pattern, _)| *pattern != "/logout")
    {
        for events in &mut listening {
            events.stay_alive().await;
        }
        let route = scene.route(pattern) + "?hours=1";
        let is_of_search = ["{search}", "{page}", "{message}"]
            .iter()
            .any(|name| pattern.contains(name));
        if is_of_search && method == "GET" {
            // The route does lead to something, for someone.
            let owner = if pattern.starts_with("/calls") {
                &scene.team.api
            } else {
                &unit.commander
            };
            assert_eq!(owner.refusal("GET", &route, &()).await, None, "{route}");
            tried += 1;
        }
        for stranger in &strangers {
            let response = stranger
                .request(&method, &route)
                .json(&json!({}))
                .send()
                .await
                .unwrap();
            assert!(
                !is_of_search || matches!(response.status().as_u16(), 403 | 404),
                "{method} {pattern}"
            );
            assert!(
                !response
                    .text()
                    .await
                    .unwrap()
                    .contains(&scene.search.id.to_string()),
                "{method} {pattern}"
            );
        }
    }
    assert!(tried >= 24, "{tried}");

    // Events come in order, so once this one is there, any leak would be too.
    unit.commander
        .post::<stopa_protocol::Search>(&format!("/searches/{}/close", other.id), &())
        .await;
    for events in &mut listening {
        events
            .find(|event| {
                matches!(event, Event::Call(call) if !call.search.is_open()).then_some(())
            })
            .await;
        let heard = json!(events.seen).to_string();
        assert!(
            !heard.contains("Žofie") && !heard.contains(&scene.search.id.to_string()),
            "{heard}"
        );
    }
}

#[tokio::test]
async fn a_phone_hears_only_of_its_own_calls_and_its_own_teams() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 900.0).await;
    let boris = unit.handler("Boris", 1900.0).await;
    let cyril = unit.handler("Cyril", 2900.0).await;
    let mut annas_events = unit.server.log_in("anna", Some(1)).await.events(None).await;
    let mut cyrils_events = unit
        .server
        .log_in("cyril", Some(2))
        .await
        .events(None)
        .await;
    let search = unit.open_search().await;
    let other_search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    unit.call_in(&search, &boris).await;
    unit.assign(&search, boris.id).await;
    boris.moves_to(unit.east(50.0)).await;
    annas_events
        .find(|event| {
            matches!(event, Event::Teammate(team) if team.presence.last_fix.is_some()).then_some(())
        })
        .await;
    for event in &annas_events.seen {
        match event {
            Event::OwnStatus { .. } => {}
            Event::Call(call) => assert_eq!(call.page.user, anna.id),
            Event::Teammate(team) => {
                assert!(
                    team.presence
                        .last_fix
                        .is_none_or(|fix| fix.position == unit.east(50.0)),
                    "a home"
                )
            }
            other => panic!("Anna was told {other:?}"),
        }
    }

    // Events come in order, so once this one is there, any leak would be too.
    unit.page(&other_search, &[cyril.id]).await;
    cyrils_events
        .find(|event| matches!(event, Event::Call(_)).then_some(()))
        .await;
    let is_for_cyril = |event: &Event| {
        matches!(event, Event::OwnStatus { .. })
            || matches!(event, Event::Call(c) if c.search.id == other_search.id)
    };
    assert!(
        cyrils_events.seen.iter().all(is_for_cyril),
        "{:?}",
        cyrils_events.seen
    );

    // A team that has left hears no more.
    let page = anna
        .sees("its call", |view| !view.calls.is_empty())
        .await
        .calls[0]
        .page
        .id;
    anna.client.command(stopa_sync::Command::Report {
        page,
        report: PageReport::Declined,
    });
    annas_events
        .find(|event| {
            matches!(event, Event::Call(call) if call.page.state == PageState::Declined)
                .then_some(())
        })
        .await;
    annas_events.seen.clear();
    boris.set_status(Status::InAction);
    boris.moves_to(unit.east(90.0)).await;
    boris.has_sent_all().await;
    unit.page(&other_search, &[anna.id]).await;
    annas_events
        .find(|event| {
            matches!(event, Event::Call(call) if call.search.id == other_search.id).then_some(())
        })
        .await;
    assert!(
        !annas_events
            .seen
            .iter()
            .any(|event| matches!(event, Event::Teammate(_)))
    );
}

#[tokio::test]
async fn the_consoles_events_are_for_commanders_only_and_end_with_the_role() {
    let unit = Unit::new().await;
    assert_eq!(
        unit.server.nobody().events(None).await.refusal().await,
        ErrorCode::LoggedOut
    );
    let details = person("Deputy", Role::Commander);
    let id = unit.add(person("Deputy", Role::Commander)).await;
    let deputy = unit.server.log_in("deputy", None).await;
    let mut events = deputy.events(None).await;
    events
        .find(|event| matches!(event, Event::Presence(_)).then_some(()))
        .await;

    let demoted = PersonChange {
        details: PersonDetails {
            role: Role::Handler,
            ..details
        },
        password: None,
    };
    assert_eq!(
        unit.administrator
            .refusal("PUT", &format!("/people/{id}"), &demoted)
            .await,
        None
    );
    assert_eq!(events.refusal().await, ErrorCode::Forbidden);
    let mut again = deputy.events(None).await;
    assert_eq!(
        (again.refusal().await, again.seen.len()),
        (ErrorCode::Forbidden, 0)
    );
}
