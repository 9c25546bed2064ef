//! A search that has one of everything. The tests of repeats, snapshots and erasure run on it, and
//! they fail until a new kind of record, or a new table with a `search_id`, has a sample here.

use serde_json::json;
use stopa_domain::{Fix, MarkKind, PageReport, Status, TaskProgress};
use stopa_protocol::{Envelope, FcmAddress, NewMessage, PushTarget, Record, Search, Thread};

use super::caller::triage;
use super::{TestCaller, TestServer};
use crate::base::clock::now;
use crate::base::random::new_id;

/// The search, and the handler who has sent a record of each kind to it.
pub struct BusySearch {
    pub search: Search,
    pub phone: TestCaller,
    pub guest: TestCaller,
    /// The handler's records, all of which have been taken.
    pub records: Vec<Envelope>,
}

impl BusySearch {
    pub async fn on(server: &TestServer) -> Self {
        let search = server.open_search().await;
        let phone = server.handler("handler").await;
        let page = server.call_in(&search, &phone).await;
        let assignment = server.assign(&search, &phone).await;
        let fix = Fix {
            position: server.place,
            accuracy: None,
            at: now(),
        };
        let message = NewMessage {
            has_photo: true,
            ..NewMessage::plain(new_id(), Thread::Search(search.id), "A glove".into())
        };
        let photo_of = message.id;

        let records = [
            Record::PushTarget {
                target: PushTarget::Android {
                    address: FcmAddress::Token("token".into()),
                },
                language: "cs".into(),
            },
            Record::TestPage { page: new_id() },
            Record::Coming {
                page: page.id,
                round: page.round,
                at: Some(now()),
            },
            Record::Page {
                page: page.id,
                round: page.round,
                report: PageReport::Arrived,
            },
            Record::Status {
                status: Status::InAction,
                until: None,
            },
            Record::Fix {
                fix,
                status: Status::InAction,
                search: Some(search.id),
            },
            Record::Task {
                search: search.id,
                assignment: assignment.id,
                progress: TaskProgress::Started,
            },
            Record::Debrief {
                search: search.id,
                assignment: assignment.id,
                debrief: stopa_protocol::NewDebrief::new(stopa_protocol::Covered::Most, 0.7),
                written_at: now(),
            },
            Record::Message {
                message,
                written_at: now(),
            },
            Record::PhotoPiece {
                message: photo_of,
                index: 0,
                count: 2,
                data: "AAAA".into(),
            },
            triage(&search, "1-1"),
        ];
        let records: Vec<_> = records.iter().map(TestCaller::numbered).collect();
        for envelope in &records {
            assert_eq!(phone.deliver(envelope).await, Ok(()), "{}", envelope.record);
        }

        let guest = server.guest(&search, "A guest").await;
        guest
            .write(&search, "Help", Some(MarkKind::Sos))
            .await
            .unwrap();
        add_the_commanders_work(server, &search).await;
        Self {
            search,
            phone,
            guest,
            records,
        }
    }
}

async fn add_the_commanders_work(server: &TestServer, search: &Search) {
    let commander = &server.commander;
    let id = search.id;
    let sector = server.plan(search).await.sectors.pop().unwrap();
    let edit = json!({ "sectors": { sector.name: sector.revision }, "change": { "type": "set-state", "state": "finished" } });
    commander
        .send("POST", &format!("/searches/{id}/sector-edits"), &edit)
        .await
        .unwrap();

    let attendance =
        json!({ "user": commander.user, "figures": { "arrived_at": search.opened_at } });
    commander
        .send("POST", &format!("/searches/{id}/attendance"), &attendance)
        .await
        .unwrap();

    let hospital = json!({ "id": uuid::Uuid::new_v4(), "name": "A hospital", "places": {} });
    commander
        .send("PUT", &format!("/incidents/{id}/hospitals"), &hospital)
        .await
        .unwrap();

    let gpx = r#"<gpx><trk><trkseg><trkpt lat="49.65" lon="15.62"/><trkpt lat="49.651" lon="15.62"/></trkseg></trk></gpx>"#;
    for kind in ["tracks", "overlays"] {
        commander
            .upload(
                "POST",
                &format!("/searches/{id}/{kind}?name=walk.gpx"),
                gpx.into(),
            )
            .await
            .unwrap();
    }
}
