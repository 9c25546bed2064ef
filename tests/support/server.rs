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

pub const PASSWORD: &str = "žluťoučký kůň";

pub struct Server {
    pub url: String,
    /// What it said at its start.
    pub printed: String,
    pub process: Process,
}

pub const SERVE: &str = "serve --listen 127.0.0.1:0";

impl Server {
    pub fn start(data: &Path) -> Self {
        Self::run(&mut stopa(data, SERVE))
    }

    pub fn run(command: &mut Command) -> Self {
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

    pub fn setup_secret(&self) -> Option<String> {
        self.printed
            .split_whitespace()
            .find_map(|word| Some(word.split_once("#setup=")?.1.to_owned()))
    }

    pub fn nobody(&self) -> Api {
        std::sync::Arc::unwrap_or_clone(stopa_client::cryptography())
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

    pub async fn set_up(&self) -> Api {
        let setup = Setup {
            secret: self.setup_secret().unwrap(),
            name: "Správce".into(),
            login: "admin".into(),
            password: PASSWORD.into(),
        };
        self.nobody().open("/setup", &setup).await
    }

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

#[derive(Clone)]
pub struct Api {
    pub url: String,
    pub token: String,
    pub http: reqwest::Client,
}

impl Api {
    pub async fn open(self, route: &str, body: &impl Serialize) -> Self {
        Self {
            token: self.post::<Session>(route, body).await.token,
            ..self
        }
    }

    pub async fn call<T: DeserializeOwned>(
        &self,
        method: &str,
        route: &str,
        body: &impl Serialize,
    ) -> Result<T, Problem> {
        let response = self.request(method, route).json(body).send().await.unwrap();
        Problem::or_answer(response.status().as_u16(), &response.text().await.unwrap())
    }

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

    pub fn request(&self, method: &str, route: &str) -> reqwest::RequestBuilder {
        self.http
            .request(method.parse().unwrap(), format!("{}{API}{route}", self.url))
            .bearer_auth(&self.token)
    }

    /// Why the request was refused, or None if it was not.
    pub async fn refusal(
        &self,
        method: &str,
        route: &str,
        body: &impl Serialize,
    ) -> Option<ErrorCode> {
        let response = Some(self.request(method, route).json(body).send().await.unwrap())
            .filter(|own| !own.status().is_success())?;
        Problem::or_answer::<()>(response.status().as_u16(), &response.text().await.unwrap())
            .err()
            .map(|problem| problem.code)
    }

    pub async fn get<T: DeserializeOwned>(&self, route: &str) -> T {
        self.call("GET", route, &()).await.unwrap()
    }

    pub async fn post<T: DeserializeOwned>(&self, route: &str, body: &impl Serialize) -> T {
        self.call("POST", route, body).await.unwrap()
    }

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

pub struct Events {
    socket: tokio_tungstenite::WebSocketStream<
        tokio_tungstenite::MaybeTlsStream<tokio::net::TcpStream>,
    >,
    pub cursor: Option<Cursor>,
    pub seen: Vec<Event>,
    pub snapshots: usize,
}

impl Events {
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
            ServerMessage::Heartbeat { .. } => self
                .socket
                .send(Message::text(r#"{"type":"alive"}"#))
                .await
                .unwrap(),
            ServerMessage::Refused { problem } => return Some(problem.code),
            _ => {}
        }
        None
    }

    /// Waits for an event, which may have come already.
    pub async fn find<T>(&mut self, pick: impl Fn(&Event) -> Option<T>) -> T {
        let finding = async {
            loop {
                match self.seen.iter().rev().find_map(&pick) {
                    Some(found) => return found,
                    None => assert_eq!(self.read().await, None),
                }
            }
        };
        tokio::time::timeout(super::PATIENCE, finding)
            .await
            .expect("the event never came")
    }

    /// All that the first snapshot holds.
    pub async fn first_events(&mut self) -> &[Event] {
        while self.snapshots == 0 || self.cursor.as_ref().is_some_and(Cursor::has_notes) {
            assert_eq!(self.read().await, None);
        }
        &self.seen
    }

    pub async fn page_becomes(&mut self, user: UserId, state: PageState) {
        self.find(|event| {
            matches!(event, Event::Page(page) if (page.user, page.state) == (user, state))
                .then_some(())
        })
        .await;
    }

    pub async fn delivery(&mut self, channel: Channel, state: DeliveryState) -> Delivery {
        self.find(|event| match event {
            Event::Delivery(own) if (own.channel, own.state) == (channel, state) => {
                Some(own.clone())
            }
            _ => None,
        })
        .await
    }

    pub async fn refusal(&mut self) -> ErrorCode {
        super::eventually("a refusal", async || self.read().await).await
    }
}
