//! A proxy between the browser and the server, which can make requests fail. The live connection
//! always works, so the screen learns of a second writer's changes.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use stopa_protocol::{API, ErrorCode, Problem};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};

/// What happens to a request.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Treatment {
    #[default]
    Pass,
    /// It gets a 500, and never reaches the server.
    Fail,
    /// Its connection is closed, and it never reaches the server.
    Drop,
    /// The server carries it out, and the browser gets no answer. Each action meets this once, and
    /// its repeats pass.
    LoseAnswer,
}

/// A writing request that has come to the proxy.
#[derive(Clone)]
pub struct Write {
    pub method: String,
    /// The path, without the API's prefix and the query.
    pub route: String,
    /// The body, or null if it is not JSON.
    pub body: Value,
    /// The header `Idempotency-Key`.
    pub key: Option<String>,
    pub treatment: Treatment,
}

#[derive(Default)]
struct State {
    treatment: Treatment,
    /// Parts of the paths whose GETs get a 500.
    failing_reads: Vec<&'static str>,
    writes: Vec<Write>,
    /// The keys of the actions that have lost an answer. All requests without a key count as one.
    answers_lost: HashSet<Option<String>>,
}

#[derive(Clone)]
pub struct Proxy {
    /// The URL that the browser uses in place of the server's.
    pub url: String,
    server_address: String,
    state: Arc<Mutex<State>>,
}

/// Returns the value of a header in a request's head. `name` is in lower case.
fn header<'a>(head: &'a str, name: &str) -> Option<&'a str> {
    let mut headers = head.lines().filter_map(|line| line.split_once(": "));
    let (_, value) = headers.find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    Some(value)
}

/// Returns a request's head that asks for the connection to end with the answer. The browser's next
/// request then comes on a new one, where the proxy sees it.
fn closing(head: &str) -> String {
    let lines = head.split_inclusive("\r\n");
    let kept: String = lines
        .filter(|line| !line.to_lowercase().starts_with("connection:"))
        .collect();
    kept.replacen("\r\n", "\r\nconnection: close\r\n", 1)
}

/// Returns the whole response of a server that has failed.
fn internal_error() -> String {
    let body = json!(Problem::new(ErrorCode::Internal, "the server failed")).to_string();
    format!(
        "HTTP/1.1 500 Internal Server Error\r\nconnection: close\r\n\
         content-type: application/json\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    )
}

impl Proxy {
    /// Starts a proxy to the server at this URL.
    pub async fn to(server: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let proxy = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            server_address: server.trim_start_matches("http://").to_owned(),
            state: Arc::default(),
        };
        let relaying = proxy.clone();
        tokio::spawn(async move {
            while let Ok((browser, _)) = listener.accept().await {
                tokio::spawn(relaying.clone().relay(BufReader::new(browser)));
            }
        });
        proxy
    }

    /// Sets what happens to writing requests from now on.
    pub fn treat(&self, treatment: Treatment) {
        self.state.lock().unwrap().treatment = treatment;
    }

    /// Has each GET fail whose path holds one of these, until the next reset.
    pub fn fail_reads(&self, parts: &[&'static str]) {
        self.state.lock().unwrap().failing_reads = parts.to_vec();
    }

    /// Decides what happens to a GET.
    fn judge_read(&self, head: &str) -> Treatment {
        let path = head.split([' ', '?']).nth(1).unwrap();
        let failing = &self.state.lock().unwrap().failing_reads;
        if failing.iter().any(|part| path.contains(part)) {
            Treatment::Fail
        } else {
            Treatment::Pass
        }
    }

    /// Forgets the requests so far, and lets the next ones pass.
    pub fn reset(&self) {
        *self.state.lock().unwrap() = State::default();
    }

    /// Returns the requests that have met this treatment since the last reset.
    pub fn writes(&self, treatment: Treatment) -> Vec<Write> {
        let mut writes = self.state.lock().unwrap().writes.clone();
        writes.retain(|write| write.treatment == treatment);
        writes
    }

    /// Notes a writing request, and decides what happens to it.
    fn judge(&self, head: &str, body: &[u8]) -> Treatment {
        let key = header(head, "idempotency-key").map(String::from);
        let mut state = self.state.lock().unwrap();
        let mut treatment = state.treatment;
        if treatment == Treatment::LoseAnswer && !state.answers_lost.insert(key.clone()) {
            treatment = Treatment::Pass;
        }
        let mut words = head.split([' ', '?']);
        state.writes.push(Write {
            method: words.next().unwrap().to_owned(),
            route: words.next().unwrap().trim_start_matches(API).to_owned(),
            body: serde_json::from_slice(body).unwrap_or_default(),
            key,
            treatment,
        });
        treatment
    }

    /// Relays the one request of a connection.
    async fn relay(self, mut browser: BufReader<TcpStream>) -> std::io::Result<()> {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            if browser.read_line(&mut head).await? == 0 {
                return Ok(());
            }
        }
        if header(&head, "upgrade").is_none() {
            head = closing(&head);
        }
        let length = header(&head, "content-length").map_or(0, |text| text.parse().unwrap());
        let mut body = vec![0; length];
        browser.read_exact(&mut body).await?;

        let treatment = if head.starts_with("GET ") {
            self.judge_read(&head)
        } else if head.contains("/readiness/runs") {
            // A run only computes, and its screen starts one unasked.
            Treatment::Pass
        } else {
            self.judge(&head, &body)
        };
        match treatment {
            Treatment::Fail => browser.write_all(internal_error().as_bytes()).await,
            Treatment::Drop => Ok(()),
            Treatment::LoseAnswer => {
                let mut server = self.forward(&head, &body).await?;
                server.read_to_end(&mut Vec::new()).await.map(drop)
            }
            Treatment::Pass => {
                let mut server = self.forward(&head, &body).await?;
                let relayed = tokio::io::copy_bidirectional(&mut browser, &mut server).await;
                relayed.map(drop)
            }
        }
    }

    /// Sends a request to the server, and returns the connection on which the answer will come.
    async fn forward(&self, head: &str, body: &[u8]) -> std::io::Result<TcpStream> {
        let mut server = TcpStream::connect(&self.server_address).await?;
        server.write_all(&[head.as_bytes(), body].concat()).await?;
        Ok(server)
    }
}
