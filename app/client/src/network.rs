//! HTTP and the WebSocket, over TLS where the address asks for it.

use std::sync::Arc;
use std::time::Duration;

use futures::channel::mpsc::UnboundedReceiver;
use futures::{SinkExt, StreamExt};
use stopa_sync::Response;
use tokio_tungstenite::tungstenite::{self, Message};
use tokio_tungstenite::{Connector, connect_async_tls_with_config};

use crate::tls::Pins;

/// The longest that a POST may take, and that any request may wait for more bytes.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(30);
/// The longest that a download may take while bytes keep coming.
const DOWNLOAD_TIMEOUT: Duration = Duration::from_secs(600);

/// The client's HTTP and WebSocket connections, which share one set of pinned certificates.
#[derive(Clone)]
pub struct Network {
    pub pins: Arc<Pins>,
    http: reqwest::Client,
    tls: Arc<rustls::ClientConfig>,
}

impl Network {
    pub fn new() -> Result<Self, String> {
        let (pins, tls) = Pins::with_config().map_err(|error| error.to_string())?;
        let http = reqwest::Client::builder()
            .tls_backend_preconfigured(tls.clone())
            // An administrator tells a person's phones apart by it.
            .user_agent(format!("Stopa ({})", std::env::consts::OS))
            .timeout(REQUEST_TIMEOUT)
            .read_timeout(REQUEST_TIMEOUT)
            .build()
            .map_err(|error| error.to_string())?;
        Ok(Self {
            pins,
            http,
            tls: Arc::new(tls),
        })
    }

    /// Posts JSON, and returns the response whatever its status.
    pub async fn post(
        &self,
        url: &str,
        token: Option<&str>,
        body: String,
    ) -> reqwest::Result<Response> {
        let mut request = self
            .http
            .post(url)
            .header("content-type", "application/json")
            .body(body);
        if let Some(token) = token {
            request = request.bearer_auth(token);
        }
        let response = request.send().await?;
        Ok(Response {
            status: response.status().as_u16(),
            body: response.text().await?,
        })
    }

    /// Downloads `url`. An error status is an error.
    pub async fn get(&self, url: &str, token: Option<&str>) -> reqwest::Result<Vec<u8>> {
        let mut request = self.http.get(url).timeout(DOWNLOAD_TIMEOUT);
        if let Some(token) = token {
            request = request.bearer_auth(token);
        }
        let response = request.send().await?.error_for_status()?;
        Ok(response.bytes().await?.into())
    }

    /// Opens a WebSocket, and carries text both ways until the connection ends.
    pub async fn socket(
        &self,
        url: &str,
        mut outgoing: UnboundedReceiver<String>,
        receive: impl Fn(String),
    ) -> Result<(), tungstenite::Error> {
        let disable_nagle = true;
        let connector = Connector::Rustls(self.tls.clone());
        let (mut socket, _) =
            connect_async_tls_with_config(url, None, disable_nagle, Some(connector)).await?;
        loop {
            tokio::select! {
                Some(text) = outgoing.next() => socket.send(Message::text(text)).await?,
                frame = socket.next() => match frame.transpose()? {
                    Some(Message::Text(text)) => receive(text.to_string()),
                    Some(_) => {}
                    None => return Ok(()),
                },
            }
        }
    }
}
