//! Requests to the router, as one user or system.

use std::net::Ipv4Addr;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use stopa_domain::{MarkKind, PageReport, UserId};
use stopa_protocol::{
    API, Batch, BatchReceipt, Envelope, ErrorCode, Mark, NewMessage, Page, Problem, Record, Search,
    Session, Thread,
};
use tower::ServiceExt;

use crate::base::clock::now;
use crate::base::http::listener::ConnectionInfo;
use crate::base::language;
use crate::base::random::new_id;

/// The number of the next record. All phones share it, since theirs only have to grow.
static NEXT_SEQ: AtomicI64 = AtomicI64::new(1);

/// A console, a phone or another system that calls a [`TestServer`](super::TestServer).
#[derive(Clone)]
pub struct TestCaller {
    /// The nil id for a caller who is no user.
    pub user: UserId,
    token: String,
    /// What every request has besides the token.
    headers: Vec<(&'static str, String)>,
    router: Router,
}

impl TestCaller {
    pub(super) fn anonymous(router: &Router) -> Self {
        Self {
            user: UserId::from(0),
            token: String::new(),
            headers: Vec::new(),
            router: router.clone(),
        }
    }

    pub(super) fn logged_in(router: &Router, session: Session) -> Self {
        Self {
            user: session.account.id,
            token: session.token,
            headers: Vec::new(),
            router: router.clone(),
        }
    }

    pub(super) fn with_token(self, token: &str) -> Self {
        Self {
            token: token.to_owned(),
            ..self
        }
    }

    /// The same caller at another router.
    pub(super) fn through(&self, router: Router) -> Self {
        Self {
            router,
            ..self.clone()
        }
    }

    /// The same caller, with one more header in each request.
    pub fn with_header(&self, name: &'static str, value: &str) -> Self {
        let mut caller = self.clone();
        caller.headers.push((name, value.to_owned()));
        caller
    }

    /// The same caller, who wants refusals in Czech.
    pub fn in_czech(&self) -> Self {
        self.with_header(language::HEADER, "cs")
    }

    /// Sends this body, and gives the answer's JSON or the whole refusal.
    pub async fn exchange(
        &self,
        method: &str,
        route: &str,
        body: impl Into<Body>,
    ) -> Result<Value, Problem> {
        let mut request = Request::builder()
            .method(method)
            .uri(format!("{API}{route}"))
            .header("authorization", format!("Bearer {}", self.token))
            .header("content-type", "application/json")
            .extension(ConnectionInfo {
                peer: Ipv4Addr::LOCALHOST.into(),
                open_port: None,
            });
        for (name, value) in &self.headers {
            request = request.header(*name, value);
        }
        let request = request.body(body.into()).unwrap();
        let response = self.router.clone().oneshot(request).await.unwrap();
        let status = response.status().as_u16();
        let body = to_bytes(response.into_body(), usize::MAX).await.unwrap();
        Problem::or_answer(status, &String::from_utf8_lossy(&body))
    }

    /// Sends these bytes, and gives the answer's JSON or the code of its refusal.
    pub async fn upload(
        &self,
        method: &str,
        route: &str,
        body: Vec<u8>,
    ) -> Result<Value, ErrorCode> {
        let outcome = self.exchange(method, route, body).await;
        outcome.map_err(|problem| problem.code)
    }

    /// Sends `body` as JSON, and gives the answer's JSON or the code of its refusal.
    pub async fn send(
        &self,
        method: &str,
        route: &str,
        body: &impl Serialize,
    ) -> Result<Value, ErrorCode> {
        self.upload(method, route, serde_json::to_vec(body).unwrap())
            .await
    }

    /// A GET that must succeed.
    pub async fn get<T: DeserializeOwned>(&self, route: &str) -> T {
        serde_json::from_value(self.send("GET", route, &()).await.expect(route)).unwrap()
    }

    /// A POST that must succeed.
    pub async fn post<T: DeserializeOwned>(&self, route: &str, body: &impl Serialize) -> T {
        serde_json::from_value(self.send("POST", route, body).await.expect(route)).unwrap()
    }

    /// Gives a record its number.
    pub fn numbered(record: &Record) -> Envelope {
        Envelope {
            seq: NEXT_SEQ.fetch_add(1, Relaxed),
            record: json!(record),
        }
    }

    /// Sends a record that has its number, and gives the code if it is rejected.
    pub async fn deliver(&self, envelope: &Envelope) -> Result<(), ErrorCode> {
        let batch = Batch {
            sent_at: now(),
            records: vec![envelope.clone()],
        };
        let mut answer: BatchReceipt = self.post("/records", &batch).await;
        answer
            .receipts
            .remove(0)
            .rejected
            .map_or(Ok(()), |problem| Err(problem.code))
    }

    /// Sends a new record, and gives the code if it is rejected.
    pub async fn record(&self, record: Record) -> Result<(), ErrorCode> {
        self.deliver(&Self::numbered(&record)).await
    }

    pub async fn answer(&self, page: &Page, report: PageReport) {
        self.record(Record::Page {
            page: page.id,
            round: page.round,
            report,
        })
        .await
        .unwrap();
    }

    /// Writes to a search, with a mark or without, and gives the code if that is rejected.
    pub async fn write(
        &self,
        search: &Search,
        text: &str,
        mark: Option<MarkKind>,
    ) -> Result<(), ErrorCode> {
        let plain = NewMessage::plain(new_id(), Thread::Search(search.id), text.to_owned());
        let message = NewMessage {
            mark: mark.map(|kind| Mark { kind, fix: None }),
            ..plain
        };
        self.record(Record::Message {
            message,
            written_at: now(),
        })
        .await
    }

    /// Triages a casualty who can walk, and gives the code if that is rejected.
    pub async fn triage(&self, search: &Search, card: &str) -> Result<(), ErrorCode> {
        self.record(triage(search, card)).await
    }
}

/// The record of a casualty who can walk.
pub(super) fn triage(search: &Search, card: &str) -> Record {
    let id = uuid::Uuid::new_v4();
    let record = json!({ "type": "triage", "id": id, "search": search.id, "number": card, "answers": [true], "at": now() });
    serde_json::from_value(record).unwrap()
}
