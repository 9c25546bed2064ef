//! Cards and hospitals under slips, repeats and a second writer, on a server in this process.

mod corrections;
mod edits;

use std::time::Duration;

use serde_json::{Value, json};
use stopa_domain::{HospitalId, TriageId};
use stopa_protocol::{Casualty, ErrorCode, IncidentReport, Search};

use crate::app::testing::{TestCaller, TestServer};
use crate::base::random::new_id;
use crate::searches::db::pages;

/// An incident with a medic, and a phone that has made the cards `S1-1` and `S1-2`.
struct Crash {
    server: TestServer,
    search: Search,
    route: String,
    phone: TestCaller,
    medic: TestCaller,
}

impl Crash {
    async fn start() -> Self {
        let server = TestServer::start().await;
        let search = server.open_search().await;
        let phone = server.handler("anna").await;
        server.call_in(&search, &phone).await;
        let details = json!({
            "name": "Medic", "login": "medic", "role": "medic",
            "phone": "", "retired": false, "dogs": [],
        });
        let person = json!({ "details": details, "password": "a test's password" });
        server
            .commander
            .send("POST", "/people", &person)
            .await
            .unwrap();
        let crash = Self {
            medic: server.log_in("medic", None).await,
            route: format!("/incidents/{}", search.id),
            server,
            search,
            phone,
        };
        for number in ["S1-1", "S1-2"] {
            crash.start_triage(&crash.phone, number).await;
        }
        crash
    }

    /// Has a phone triage someone as green, clearly later than all that went before.
    async fn start_triage(&self, phone: &TestCaller, number: &str) {
        tokio::time::sleep(Duration::from_millis(20)).await;
        phone.triage(&self.search, number).await.unwrap();
    }

    /// Sends a request as the medic, to a route within the incident's.
    async fn send(&self, method: &str, path: &str, body: &Value) -> Result<(), ErrorCode> {
        let route = format!("{}/{path}", self.route);
        self.medic.send(method, &route, body).await.map(drop)
    }

    /// Has the medic triage someone as red under a typed number.
    async fn physicians_triage(&self, number: &str) -> TriageId {
        let id: TriageId = new_id();
        let triage = json!({ "id": id, "number": number, "priority": "red" });
        self.send("POST", "triages", &triage).await.unwrap();
        id
    }

    async fn edit(&self, number: &str, triage: TriageId, change: Value) -> Result<(), ErrorCode> {
        let edit = json!({ "triage": triage, "change": change });
        self.send("PATCH", &format!("medical/{number}"), &edit)
            .await
    }

    async fn add_hospital(&self) -> HospitalId {
        let id: HospitalId = new_id();
        let hospital = json!({ "id": id, "name": "Town", "places": { "bed": 4, "intensive": 1 } });
        self.send("PUT", "hospitals", &hospital).await.unwrap();
        id
    }

    async fn report(&self) -> IncidentReport {
        self.medic.get(&self.route).await
    }

    async fn card(&self, number: &str) -> Casualty {
        let report = self.report().await;
        report.card(&number.parse().unwrap()).expect(number).clone()
    }

    /// Returns each card's number and its count of triages, such as `S1-1:2`, in order of number.
    async fn cards(&self) -> Vec<String> {
        let cards = self.report().await.casualties.into_iter();
        let mut cards: Vec<_> = cards
            .map(|card| (card.number.to_string(), card.triages.len()))
            .collect();
        cards.sort();
        cards
            .iter()
            .map(|(number, count)| format!("{number}:{count}"))
            .collect()
    }

    /// Returns the entries of the search's log that are of this type.
    async fn logged(&self, kind: &str) -> Vec<Value> {
        let route = format!("/searches/{}/log", self.search.id);
        let entries: Vec<Value> = self.server.commander.get(&route).await;
        let happenings = entries.into_iter().map(|entry| entry["what"].clone());
        happenings.filter(|what| what["type"] == kind).collect()
    }
}

fn drugs(seen: &str, text: &str) -> Value {
    json!({ "type": "drugs", "seen": seen, "text": text })
}

fn injury(part: &str, injury: &str, is_present: bool) -> Value {
    json!({ "type": "injury", "part": part, "injury": injury, "is_present": is_present })
}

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
