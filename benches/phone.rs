//! The phone's real logic on a light host, so that a thousand of them leave the cores to the
//! server.

use std::time::{Duration, SystemTime};

use futures::channel::mpsc::{UnboundedSender, unbounded};
use futures::{SinkExt, StreamExt};
use stopa_domain::Timestamp;
use stopa_sync::{Change, Effect, Host, Input, Response, Stored, Update, View};
use tokio::sync::watch;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::tungstenite::protocol::WebSocketConfig;

/// A host for the phone's logic that uses the real network but stores nothing.
#[derive(Clone)]
pub struct Phone {
    inputs: UnboundedSender<Input>,
    pub view: watch::Sender<View>,
    http: reqwest::Client,
    /// The queue of texts to send over the live connection, while there is one.
    socket: Option<UnboundedSender<String>>,
}

impl Phone {
    /// Starts a new phone's logic in a background task.
    pub fn start(device: u128, http: reqwest::Client) -> Self {
        let (inputs, received) = unbounded();
        let phone = Self {
            inputs,
            view: watch::Sender::default(),
            http,
            socket: None,
        };
        tokio::spawn(stopa_sync::run(
            stopa_sync::Phone::new(Stored::default(), device.into()).unwrap(),
            phone.clone(),
            received,
        ));
        phone
    }

    /// Passes an input to the phone's logic.
    pub fn give(&self, input: Input) {
        self.inputs.unbounded_send(input).unwrap();
    }

    /// Waits until the phone's view passes `test`.
    pub async fn sees(&self, test: impl FnMut(&View) -> bool) {
        self.view.subscribe().wait_for(test).await.unwrap();
    }
}

impl Host for Phone {
    fn now(&self) -> Timestamp {
        SystemTime::now().into()
    }

    async fn sleep(&self, duration: Duration) {
        tokio::time::sleep(duration).await;
    }

    async fn save(&mut self, _: &Change) -> Result<(), String> {
        Ok(())
    }

    fn perform(&mut self, effect: Effect) {
        let phone = Self {
            socket: None,
            ..self.clone()
        };
        match effect {
            Effect::Post {
                id,
                url,
                token,
                body,
            } => drop(tokio::spawn(async move {
                let request = phone
                    .http
                    .post(url)
                    .bearer_auth(token.unwrap_or_default())
                    .header("content-type", "application/json");
                let exchange = async {
                    let response = request.body(body).send().await.ok()?;
                    Some(Response {
                        status: response.status().as_u16(),
                        body: response.text().await.ok()?,
                    })
                };
                phone.give(Input::Response {
                    id,
                    response: exchange.await,
                });
            })),
            Effect::Connect { link, url, hello } => {
                let (sender, mut outgoing) = unbounded();
                sender.unbounded_send(hello).unwrap();
                self.socket = Some(sender);
                tokio::spawn(async move {
                    let config = WebSocketConfig::default().read_buffer_size(4096);
                    let (mut socket, _) =
                        tokio_tungstenite::connect_async_with_config(url, Some(config), true)
                            .await
                            .ok()?;
                    loop {
                        tokio::select! {
                            text = outgoing.next() => socket.send(Message::text(text?)).await.ok()?,
                            frame = socket.next() => match frame {
                                Some(Ok(frame)) => {
                                    phone.give(Input::Frame { link, text: frame.to_string() })
                                }
                                _ => break,
                            },
                        }
                    }
                    phone.give(Input::Closed { link });
                    Some(())
                });
            }
            Effect::Send(text) => drop(
                self.socket
                    .as_ref()
                    .map(|socket| socket.unbounded_send(text)),
            ),
            Effect::Disconnect => self.socket = None,
            _ => {}
        }
    }

    fn show(&mut self, update: Update) {
        if let Update::View(view) = update {
            self.view.send_replace(*view);
        }
    }
}
