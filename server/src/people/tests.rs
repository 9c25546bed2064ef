//! Changes to people, the roster, and the end of a login, on a server in this process.

use serde_json::json;
use stopa_domain::{CertificateKind, Deed, Matter, PageState, Role, UserId};
use stopa_protocol::{
    AuditAct, AuditEntry, ErrorCode, Happening, LogEntry, Person, PersonDetails, RosterChange,
    RosterImport, RowFault,
};

use crate::app::testing::TestServer;
use crate::base::random::new_id;
use crate::searches::db::pages;

async fn person(server: &TestServer, id: UserId) -> Person {
    let people: Vec<Person> = server.commander.get("/people").await;
    people.into_iter().find(|person| person.id == id).unwrap()
}

async fn import(server: &TestServer, query: &str, csv: &str) -> Result<RosterImport, ErrorCode> {
    let route = format!("/people/roster.csv?{query}");
    let answer = server.commander.upload("POST", &route, csv.into()).await?;
    Ok(serde_json::from_value(answer).unwrap())
}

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

#[tokio::test]
async fn an_ended_login_is_logged_as_the_administrators_deed() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("anna").await;
    server.call_in(&search, &phone).await;
    let log = format!("/searches/{}/log", search.id);
    let before: Vec<LogEntry> = server.commander.get(&log).await;

    let login = person(&server, phone.user).await.logins[0].id;
    let route = format!("/people/{}/logins/{login}", phone.user);
    server.commander.send("DELETE", &route, &()).await.unwrap();

    let mut added: Vec<LogEntry> = server.commander.get(&log).await;
    added.retain(|entry| !before.contains(entry));
    let stood_down = Happening::StoodDown {
        team: "anna".into(),
    };
    assert!(
        added
            .iter()
            .any(|entry| entry.by == "Commander" && entry.what == stood_down),
        "{added:?}"
    );
    assert!(added.iter().all(|entry| entry.by != "anna"), "{added:?}");
    let trail: Vec<AuditEntry> = server.commander.get("/audit").await;
    let ended = trail
        .iter()
        .find(|entry| entry.act == Some(AuditAct::EndedLogin))
        .unwrap();
    assert_eq!((&*ended.name, &*ended.subject), ("Commander", "anna"));
}

#[tokio::test]
async fn a_stale_form_does_not_bring_back_someone_who_has_left() {
    let server = TestServer::start().await;
    let anna = server.handler("anna").await.user;
    let was = person(&server, anna).await.details;
    let edit = async |change: fn(&mut PersonDetails)| {
        let mut now = was.clone();
        change(&mut now);
        let edit = json!({ "was": was, "now": now });
        server
            .commander
            .send("PATCH", &format!("/people/{anna}"), &edit)
            .await
            .err()
    };

    assert_eq!(edit(|now| now.retired = true).await, None);
    assert_eq!(edit(|now| now.phone = "1".into()).await, None);
    assert_eq!(
        edit(|now| now.phone = "2".into()).await,
        Some(ErrorCode::Conflict)
    );
    let saved = person(&server, anna).await.details;
    assert_eq!((saved.retired, &*saved.phone), (true, "1"));
    assert_eq!(saved.dogs, was.dogs);
}

#[tokio::test]
async fn the_kind_of_a_certificate_is_read_under_its_usual_headings_and_never_guessed() {
    let server = TestServer::start().await;
    let file = |heading| format!("Jméno;Pes;{heading};Platnost do\nEva;Rex;sutinová;1. 1. 2040");

    let known = import(&server, "", &file("Druh zkoušky")).await.unwrap();
    let held = &known.people[0].details.dogs[0].certificates[0];
    assert_eq!(held.kind, CertificateKind::Rubble);

    let unknown = import(&server, "apply=true", &file("Co umí"))
        .await
        .unwrap();
    assert_eq!(unknown.problems[0].fault, RowFault::NoKind);
    assert!(!unknown.is_applied);

    let both = "Jméno;Pes;Atest;Platnost do\nEva;Rex;plošná a sutinová;1. 1. 2040";
    let both = import(&server, "", both).await.unwrap();
    assert_eq!(both.problems[0].fault, RowFault::BadCertificate);

    let plain = "Jméno;E-mail;Obec;Pes;Platnost do\nEva;eva@example.org;Brno;Rex;1. 1. 2040";
    let plain = import(&server, "", plain).await.unwrap();
    let held = &plain.people[0].details.dogs[0].certificates[0];
    assert_eq!(held.kind, CertificateKind::Area);
}

#[tokio::test]
async fn a_line_under_the_table_is_no_person() {
    let server = TestServer::start().await;
    let read = import(&server, "", "Jméno\nEva\n-----\n1").await.unwrap();
    let faults = read
        .problems
        .iter()
        .map(|problem| (problem.row, problem.fault));
    assert_eq!(
        Vec::from_iter(faults),
        [(3, RowFault::NoName), (4, RowFault::NoName)]
    );
}

#[tokio::test]
async fn a_name_with_the_surname_first_is_the_same_person() {
    let server = TestServer::start().await;
    let members = "Jméno\nŽofie Šťastná\nAnna Marie Nová\nPetr Pavel";
    import(&server, "apply=true", members).await.unwrap();
    let read = async |csv: &str| {
        let people = import(&server, "", csv).await.unwrap().people;
        Vec::from_iter(
            people
                .into_iter()
                .map(|entry| (entry.details.name, entry.change)),
        )
    };

    assert_eq!(
        read("Příjmení a jméno\nŠťastná Žofie\nNová Anna Marie\nNovák Jan").await,
        [
            ("Žofie Šťastná".into(), RosterChange::Same),
            ("Anna Marie Nová".into(), RosterChange::Same),
            ("Jan Novák".into(), RosterChange::New),
        ]
    );
    assert_eq!(
        read("Jméno\nPavel Petr").await,
        [("Pavel Petr".into(), RosterChange::New)]
    );
}

#[tokio::test]
async fn only_what_a_preview_has_shown_is_applied_and_the_trail_names_whom_it_changed() {
    let server = TestServer::start().await;
    let anna = server.handler("anna").await.user;
    let file = "Jméno;Role\nanna;Správce\nPetr;\nČeněk;\nCommander;";
    let apply = async |preview: RosterImport| {
        let query = format!("apply=true&revision={}", preview.revision);
        import(&server, &query, file).await.err()
    };

    let stale = import(&server, "", file).await.unwrap();
    assert_eq!(stale.people[0].before.as_ref().unwrap().role, Role::Handler);
    let was = person(&server, anna).await.details;
    let mut now = was.clone();
    now.phone = "600 111 222".into();
    let edit = json!({ "was": was, "now": now });
    let route = format!("/people/{anna}");
    server.commander.send("PATCH", &route, &edit).await.unwrap();
    assert_eq!(apply(stale).await, Some(ErrorCode::Conflict));

    let fresh = import(&server, "", file).await.unwrap();
    server.handler("bára").await;
    assert_eq!(apply(fresh).await, None);

    let mut trail: Vec<AuditEntry> = server.commander.get("/audit").await;
    trail.retain(|entry| entry.route == "POST /people/roster.csv");
    assert!(trail.iter().all(|entry| entry.matter == Matter::People));
    let noted = trail
        .iter()
        .rev()
        .map(|entry| (entry.deed, entry.act.unwrap(), &*entry.subject));
    assert_eq!(
        Vec::from_iter(noted),
        [
            (Deed::Saw, AuditAct::PreviewedRoster, ""),
            (Deed::Changed, AuditAct::ImportedRoster, "anna"),
            (Deed::Changed, AuditAct::ImportedRoster, "Petr"),
            (Deed::Changed, AuditAct::ImportedRoster, "Čeněk"),
        ]
    );

    let people: Vec<Person> = server.commander.get("/people").await;
    let names = people.iter().map(|person| &*person.details.name);
    assert_eq!(
        Vec::from_iter(names),
        ["anna", "bára", "Commander", "Čeněk", "Petr"]
    );
}
