//! HTTP and the WebSocket, over TLS where the address asks for it.

use std::sync::Arc;
use std::time::Duration;

use futures::channel::mpsc::UnboundedReceiver;
use futures::{SinkExt, StreamExt};
use stopa_sync::Response;
use tokio_tungstenite::tungstenite::{self, Message};
use tokio_tungstenite::{Connector, connect_async_tls_with_config};

use crate::tls::Pins;

const TIMEOUT: Duration = Duration::from_secs(30);
/// While bytes keep coming.
const LONGEST_DOWNLOAD: Duration = Duration::from_secs(600);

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
            .timeout(TIMEOUT)
            .read_timeout(TIMEOUT)
            .build();
        Ok(Self {
            pins,
            http: http.map_err(|error| error.to_string())?,
            tls: Arc::new(tls),
        })
    }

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

    pub async fn get(&self, url: &str, token: Option<&str>) -> reqwest::Result<Vec<u8>> {
        let request = token.into_iter().fold(
            self.http.get(url).timeout(LONGEST_DOWNLOAD),
            |request, token| request.bearer_auth(token),
        );
        Ok(request
            .send()
            .await?
            .error_for_status()?
            .bytes()
            .await?
            .into())
    }

    /// Carries text both ways until either side ends.
    pub async fn socket(
        &self,
        url: &str,
        mut outgoing: UnboundedReceiver<String>,
        receive: impl Fn(String),
    ) -> Result<(), tungstenite::Error> {
        let (mut socket, _) = connect_async_tls_with_config(
            url,
            None,
            true,
            Some(Connector::Rustls(self.tls.clone())),
        )
        .await?;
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
