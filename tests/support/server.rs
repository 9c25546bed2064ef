//! A running `stopa serve`, and clients for its routes and its events.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use futures::{SinkExt, StreamExt};
use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_domain::{Channel, DeliveryState, PageState, UserId};
use stopa_protocol::*;
use tokio_tungstenite::tungstenite::Message;

use super::Process;
use super::cli::stopa;

/// The password of every account that the harness makes.
pub const PASSWORD: &str = "žluťoučký kůň";

/// A running server, which is killed when this is dropped.
pub struct Server {
    pub url: String,
    /// What the server printed as it started.
    pub printed: String,
    pub process: Process,
}

/// The arguments that start a server on a free port.
pub const SERVE: &str = "serve --listen 127.0.0.1:0";

impl Server {
    /// Starts a server on this data folder.
    pub fn start(data: &Path) -> Self {
        Self::run(&mut stopa(data, SERVE))
    }

    /// Runs a command that starts a server, and waits until it has printed its URL.
    pub fn run(command: &mut Command) -> Self {
        // Advice must not depend on the hour at which a test runs.
        if !command
            .get_envs()
            .any(|(name, _)| name == "STOPA_MANUAL_DARK")
        {
            command.env("STOPA_MANUAL_DARK", "true");
        }
        let mut process = Process::spawn(command.stdout(Stdio::piped()));
        let mut output = BufReader::new(process.0.stdout.take().unwrap());
        let mut printed = String::new();
        while !printed.contains("/app/") {
            assert!(
                output.read_line(&mut printed).unwrap() > 0,
                "the server ended after saying: {printed}"
            );
        }
        let url = printed
            .split_whitespace()
            .find_map(|word| word.strip_suffix("/app/"))
            .unwrap()
            .to_owned();
        Self {
            url,
            printed,
            process,
        }
    }

    /// Returns the secret of the set-up link, if the server printed one.
    pub fn setup_secret(&self) -> Option<String> {
        self.printed
            .split_whitespace()
            .find_map(|word| Some(word.split_once("#setup=")?.1.to_owned()))
    }

    /// Returns a new client that is not logged in.
    pub fn nobody(&self) -> Api {
        std::sync::Arc::unwrap_or_clone(stopa_client::crypto_provider())
            .install_default()
            .ok();
        Api {
            url: self.url.clone(),
            token: String::new(),
            http: reqwest::Client::builder()
                .no_proxy()
                .tls_danger_accept_invalid_certs(true)
                .build()
                .unwrap(),
        }
    }

    /// Creates the first administrator, `admin`, and returns their client.
    pub async fn set_up(&self) -> Api {
        let setup = Setup {
            secret: self.setup_secret().unwrap(),
            name: "Správce".into(),
            login: "admin".into(),
            password: PASSWORD.into(),
        };
        self.nobody().open("/setup", &setup).await
    }

    /// Logs in with `PASSWORD`: as a phone if `device` is given, and otherwise as a console.
    pub async fn log_in(&self, login: &str, device: Option<u128>) -> Api {
        let credentials = Credentials {
            login: login.into(),
            password: PASSWORD.into(),
            device: device.map(Into::into),
            attempt: None,
        };
        self.nobody().open("/login", &credentials).await
    }
}

/// An HTTP client for the API, with one session's or one key's token.
#[derive(Clone)]
pub struct Api {
    pub url: String,
    pub token: String,
    pub http: reqwest::Client,
}

impl Api {
    /// Posts to a route that opens a session, and returns a client with that session's token.
    pub async fn open(self, route: &str, body: &impl Serialize) -> Self {
        Self {
            token: self.post::<Session>(route, body).await.token,
            ..self
        }
    }

    /// Sends a request with a JSON body, and returns the answer or the server's refusal.
    pub async fn call<T: DeserializeOwned>(
        &self,
        method: &str,
        route: &str,
        body: &impl Serialize,
    ) -> Result<T, Problem> {
        let response = self.request(method, route).json(body).send().await.unwrap();
        Problem::or_answer(response.status().as_u16(), &response.text().await.unwrap())
    }

    /// Sends a request with a file as its body, and returns the answer or the server's refusal.
    pub async fn upload<T: DeserializeOwned>(
        &self,
        method: &str,
        route: &str,
        content: Vec<u8>,
    ) -> Result<T, Problem> {
        let response = self
            .request(method, route)
            .body(content)
            .send()
            .await
            .unwrap();
        Problem::or_answer(response.status().as_u16(), &response.text().await.unwrap())
    }

    /// Begins a request to a route of the API, with the token set.
    pub fn request(&self, method: &str, route: &str) -> reqwest::RequestBuilder {
        self.http
            .request(method.parse().unwrap(), format!("{}{API}{route}", self.url))
            .bearer_auth(&self.token)
    }

    /// Sends a request, and returns why it was refused, or `None` if it succeeded.
    pub async fn refusal(
        &self,
        method: &str,
        route: &str,
        body: &impl Serialize,
    ) -> Option<ErrorCode> {
        let response = Some(self.request(method, route).json(body).send().await.unwrap())
            .filter(|response| !response.status().is_success())?;
        Problem::or_answer::<()>(response.status().as_u16(), &response.text().await.unwrap())
            .err()
            .map(|problem| problem.code)
    }

    /// Gets a route's answer, and fails the test if it is refused.
    pub async fn get<T: DeserializeOwned>(&self, route: &str) -> T {
        self.call("GET", route, &()).await.unwrap()
    }

    /// Posts to a route and returns the answer, and fails the test if it is refused.
    pub async fn post<T: DeserializeOwned>(&self, route: &str, body: &impl Serialize) -> T {
        self.call("POST", route, body).await.unwrap()
    }

    /// Opens a live connection, resuming at `cursor` if there is one. Its hello names no version of
    /// the protocol.
    pub async fn events(&self, cursor: Option<Cursor>) -> Events {
        let url = format!("{}{API}/events", self.url.replace("http", "ws"));
        let (mut socket, _) = tokio_tungstenite::connect_async(url).await.unwrap();
        let hello = ClientMessage::Hello {
            token: self.token.clone(),
            cursor,
            protocol: None,
        };
        socket
            .send(Message::text(serde_json::to_string(&hello).unwrap()))
            .await
            .unwrap();
        Events {
            socket,
            cursor: None,
            seen: Vec::new(),
            snapshots: 0,
        }
    }
}

/// A live connection that keeps what it reads as typed events.
pub struct Events {
    socket: tokio_tungstenite::WebSocketStream<
        tokio_tungstenite::MaybeTlsStream<tokio::net::TcpStream>,
    >,
    /// The cursor of the last message that had events.
    pub cursor: Option<Cursor>,
    /// Every event read so far, in order.
    pub seen: Vec<Event>,
    /// How many snapshots have begun on this connection.
    pub snapshots: usize,
}

impl Events {
    /// Tells the server that the client is still there. It ends a connection that is silent for long.
    pub async fn stay_alive(&mut self) {
        let alive = Message::text(r#"{"type":"alive"}"#);
        self.socket.send(alive).await.unwrap();
    }

    /// Takes in one message, and returns the reason if the server ends the connection with it.
    async fn read(&mut self) -> Option<ErrorCode> {
        // A ping is read too, as a careless client would.
        match serde_json::from_slice(&self.socket.next().await.unwrap().unwrap().into_data())
            .unwrap()
        {
            ServerMessage::Events {
                cursor,
                snapshot,
                events,
            } => {
                self.cursor = Some(cursor);
                self.snapshots += usize::from(snapshot);
                self.seen.extend(events);
            }
            ServerMessage::Heartbeat { .. } => self.stay_alive().await,
            ServerMessage::Refused { problem } => return Some(problem.code),
            _ => {}
        }
        None
    }

    /// Waits for an event for which `pick` returns `Some`, and returns that value. Events that have
    /// come already count, the latest first.
    pub async fn find<T>(&mut self, pick: impl Fn(&Event) -> Option<T>) -> T {
        let finding = async {
            loop {
                match self.seen.iter().rev().find_map(&pick) {
                    Some(found) => return found,
                    None => assert_eq!(self.read().await, None),
                }
            }
        };
        tokio::time::timeout(super::WAIT_TIMEOUT, finding)
            .await
            .expect("the event never came")
    }

    /// Reads to the end of the first snapshot, and returns all events so far.
    pub async fn first_events(&mut self) -> &[Event] {
        while self.snapshots == 0 || self.cursor.as_ref().is_some_and(Cursor::has_notes) {
            assert_eq!(self.read().await, None);
        }
        &self.seen
    }

    /// Waits for an event that shows a page to this user in this state.
    pub async fn page_becomes(&mut self, user: UserId, state: PageState) {
        self.find(|event| {
            matches!(event, Event::Page(page) if (page.user, page.state) == (user, state))
                .then_some(())
        })
        .await;
    }

    /// Waits for an event that shows a delivery on this channel in this state, and returns the
    /// delivery.
    pub async fn delivery(&mut self, channel: Channel, state: DeliveryState) -> Delivery {
        self.find(|event| match event {
            Event::Delivery(delivery) if (delivery.channel, delivery.state) == (channel, state) => {
                Some(delivery.clone())
            }
            _ => None,
        })
        .await
    }

    /// Waits until the server ends the connection, and returns its reason.
    pub async fn refusal(&mut self) -> ErrorCode {
        super::eventually("a refusal", async || self.read().await).await
    }
}
