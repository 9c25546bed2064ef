//! The live connection frame by frame, as JSON, in a chosen version of the protocol.

use futures::{SinkExt, StreamExt};
use serde_json::{Value, json};
use stopa_protocol::{API, Cursor};
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::{MaybeTlsStream, WebSocketStream};

use super::server::Api;

/// A live connection that keeps what it reads as JSON.
pub struct Frames {
    socket: WebSocketStream<MaybeTlsStream<tokio::net::TcpStream>>,
    /// The cursor of the last message that had events.
    pub cursor: Option<Cursor>,
    /// The text of every message read so far.
    pub texts: Vec<String>,
    /// Every event read so far, in order.
    pub events: Vec<Value>,
}

impl Api {
    /// Opens a live connection in the given version of the protocol, resuming at `cursor` if there
    /// is one.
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
    /// Reads and returns the next message that has events, answering heartbeats on the way.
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
        let frame = tokio::time::timeout(super::WAIT_TIMEOUT, reading)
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

    /// Returns the total size of the messages read so far.
    pub fn bytes(&self) -> usize {
        self.texts.iter().map(String::len).sum()
    }

    /// Returns whether any message read so far contains these words.
    pub fn has_heard(&self, words: &str) -> bool {
        self.texts.iter().any(|text| text.contains(words))
    }
}
