//! The live connection frame by frame, as JSON, in a chosen version of the protocol.

use futures::{SinkExt, StreamExt};
use serde_json::{Value, json};
use stopa_protocol::{API, Cursor};
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::{MaybeTlsStream, WebSocketStream};

use super::server::Api;

pub struct Frames {
    socket: WebSocketStream<MaybeTlsStream<tokio::net::TcpStream>>,
    pub cursor: Option<Cursor>,
    /// Every message so far, as it came.
    pub texts: Vec<String>,
    pub events: Vec<Value>,
}

impl Api {
    pub async fn frames(&self, protocol: u32, cursor: Option<Cursor>) -> Frames {
        let url = format!("{}{API}/events", self.url.replace("http", "ws"));
        let (mut socket, _) = tokio_tungstenite::connect_async(url).await.unwrap();
        let hello =
            json!({ "type": "hello", "token": self.token, "cursor": cursor, "protocol": protocol });
        socket.send(Message::text(hello.to_string())).await.unwrap();
        Frames {
            socket,
            cursor,
            texts: Vec::new(),
            events: Vec::new(),
        }
    }
}

impl Frames {
    /// The next message that has events.
    pub async fn next(&mut self) -> Value {
        let reading = async {
            loop {
                let Message::Text(text) = self.socket.next().await.unwrap().unwrap() else {
                    continue;
                };
                let frame: Value = serde_json::from_str(&text).unwrap();
                self.texts.push(text.to_string());
                match frame["type"].as_str().unwrap() {
                    "events" => return frame,
                    "heartbeat" => self
                        .socket
                        .send(Message::text(r#"{"type":"alive"}"#))
                        .await
                        .unwrap(),
                    "refused" => panic!("{frame}"),
                    _ => {}
                }
            }
        };
        let frame = tokio::time::timeout(super::PATIENCE, reading)
            .await
            .expect("no frame came");
        self.cursor = serde_json::from_value(frame["cursor"].clone()).unwrap();
        self.events
            .extend(frame["events"].as_array().unwrap().iter().cloned());
        frame
    }

    /// Waits for an event, which may have come already.
    pub async fn until(&mut self, is_awaited: impl Fn(&Value) -> bool) -> Value {
        let mut looked_at = 0;
        loop {
            if let Some(found) = self.events[looked_at..]
                .iter()
                .rev()
                .find(|event| is_awaited(event))
            {
                return found.clone();
            }
            looked_at = self.events.len();
            self.next().await;
        }
    }

    /// Reads to the end of a snapshot or a backlog.
    pub async fn catch_up(&mut self) -> &mut Self {
        self.next().await;
        while self.cursor.as_ref().unwrap().has_notes() {
            self.next().await;
        }
        self
    }

    pub fn bytes(&self) -> usize {
        self.texts.iter().map(String::len).sum()
    }

    pub fn has_heard(&self, words: &str) -> bool {
        self.texts.iter().any(|text| text.contains(words))
    }
}
