//! The commander and the phones that act the night out, through the server's own API.

use std::net::Ipv4Addr;

use anyhow::{Context, Result, bail};
use axum::Router;
use axum::body::{Body, to_bytes};
use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_domain::{DeviceId, UserId};
use stopa_protocol::requests::{LogIn, Request};
use stopa_protocol::{API, Batch, BatchReceipt, Credentials, Envelope, MAX_BATCH_RECORDS};
use stopa_protocol::{Problem, Record};
use tower::ServiceExt;

use crate::base::clock::now;
use crate::base::http::listener::ConnectionInfo;
use crate::demo::PASSWORD;

/// One logged-in user of the demo.
pub struct Actor {
    pub user: UserId,
    router: Router,
    token: String,
    /// The number of the last record that has been sent.
    last_seq: i64,
}

impl Actor {
    /// Logs in, as a phone if `device` is given.
    pub async fn log_in(router: &Router, login: &str, device: Option<DeviceId>) -> Result<Self> {
        let nobody = Self {
            user: UserId::from(0),
            router: router.clone(),
            token: String::new(),
            last_seq: 0,
        };
        let credentials = Credentials {
            login: login.into(),
            password: PASSWORD.into(),
            device,
            attempt: None,
        };
        let session = nobody.send(LogIn {}, &credentials).await?;
        Ok(Self {
            user: session.account.id,
            token: session.token,
            ..nobody
        })
    }

    /// Sends a request with a body, and returns its answer.
    pub async fn send<R>(&self, request: R, body: &R::Body) -> Result<R::Response>
    where
        R: Request<Body: Serialize, Response: DeserializeOwned>,
    {
        let body = serde_json::to_vec(body)?;
        self.call(R::METHOD.as_str(), &request.path(), body).await
    }

    /// Returns the answer to a GET.
    pub async fn get<R>(&self, request: R) -> Result<R::Response>
    where
        R: Request<Response: DeserializeOwned>,
    {
        self.call("GET", &request.path(), Vec::new()).await
    }

    /// Sends records as a phone does. It fails unless all are taken.
    pub async fn report(&mut self, records: &[Record]) -> Result<()> {
        for part in records.chunks(MAX_BATCH_RECORDS) {
            let mut batch = Batch {
                sent_at: now(),
                records: Vec::new(),
            };
            for record in part {
                self.last_seq += 1;
                batch.records.push(Envelope {
                    seq: self.last_seq,
                    record: serde_json::to_value(record)?,
                });
            }
            let body = serde_json::to_vec(&batch)?;
            let answer: BatchReceipt = self.call("POST", "/records", body).await?;
            let mut receipts = answer.receipts.into_iter();
            if let Some(problem) = receipts.find_map(|receipt| receipt.rejected) {
                bail!("a record was rejected: {problem}");
            }
        }
        Ok(())
    }

    async fn call<T: DeserializeOwned>(
        &self,
        method: &str,
        path: &str,
        body: Vec<u8>,
    ) -> Result<T> {
        let request = axum::http::Request::builder()
            .method(method)
            .uri(format!("{API}{path}"))
            .header("authorization", format!("Bearer {}", self.token))
            .header("content-type", "application/json")
            .extension(ConnectionInfo {
                peer: Ipv4Addr::LOCALHOST.into(),
                open_port: None,
            })
            .body(Body::from(body))?;
        let response = self.router.clone().oneshot(request).await?;
        let status = response.status().as_u16();
        let answer = to_bytes(response.into_body(), usize::MAX).await?;
        Problem::or_answer(status, &String::from_utf8_lossy(&answer))
            .with_context(|| format!("{method} {path}"))
    }
}
