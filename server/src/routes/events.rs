use std::net::IpAddr;

use axum::extract::State;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::response::Response;
use stopa_protocol::{ClientMessage, ErrorCode, HEARTBEAT, OLDEST_VERSION, SILENCE_LIMIT, ServerMessage};
use tokio::time::{Instant, MissedTickBehavior, interval_at, sleep_until, timeout};

use super::origin::Address;
use crate::app::{App, now};
use crate::error::{Result, refused};
use crate::services::feed::Feed;

/// A client only ever says hello and that it is alive.
const LARGEST_MESSAGE: usize = 4096;

/// The event log, as a WebSocket of JSON text.
///
/// The client sends a `ClientMessage` of type `hello` with its token, and gets `ServerMessage`s. A phone's token
/// gives that handler's events, and a commander's gives the console's.
#[utoipa::path(get, path = "/events", operation_id = "follow_events", security(), responses((status = SWITCHING_PROTOCOLS)))]
pub async fn connect(Address(address): Address, State(app): State<App>, upgrade: WebSocketUpgrade) -> Response {
    upgrade.max_message_size(LARGEST_MESSAGE).read_buffer_size(LARGEST_MESSAGE).on_upgrade(async move |mut socket| {
        if let Err(error) = converse(app, address, &mut socket).await {
            send(&mut socket, &ServerMessage::Refused { problem: error.into_problem() }).await;
        }
    })
}

/// Whether it went out.
async fn send(socket: &mut WebSocket, message: &ServerMessage) -> bool {
    let Ok(text) = serde_json::to_string(message) else { return false };
    send_text(socket, text).await
}

async fn send_text(socket: &mut WebSocket, text: String) -> bool {
    matches!(timeout(SILENCE_LIMIT, socket.send(Message::text(text))).await, Ok(Ok(())))
}

/// Ok when the client has gone.
async fn converse(app: App, address: IpAddr, socket: &mut WebSocket) -> Result<()> {
    let Ok(Some(Ok(first))) = timeout(HEARTBEAT, socket.recv()).await else { return Ok(()) };
    let Ok(ClientMessage::Hello { token, cursor, protocol }) = serde_json::from_slice(&first.into_data()) else {
        return Err(refused(ErrorCode::BadRequest, "the first message must be a hello"));
    };
    if protocol.is_some_and(|version| version < OLDEST_VERSION) {
        return Err(refused(ErrorCode::UpdateNeeded, "this app is too old for the server, and must be updated"));
    }
    let mut feed = Feed::new(app.clone(), address, token, cursor);
    let (mut heard_at, mut is_newly_heard) = (Instant::now(), true);
    let mut heartbeat = interval_at(heard_at + HEARTBEAT, HEARTBEAT);
    heartbeat.set_missed_tick_behavior(MissedTickBehavior::Delay);
    let mut news = feed.catch_up().await?;
    loop {
        for message in std::mem::take(&mut news) {
            if !send_text(socket, message).await {
                return Ok(());
            }
        }
        if std::mem::take(&mut is_newly_heard) {
            feed.heard();
        }
        tokio::select! {
            () = feed.woken() => news = feed.news().await?,
            () = app.stopping() => {
                timeout(HEARTBEAT, socket.send(Message::Close(None))).await.ok();
                return Ok(());
            }
            () = sleep_until(heard_at + SILENCE_LIMIT) => return Ok(()),
            _ = heartbeat.tick() => {
                news = feed.at_heartbeat().await?;
                news.push(serde_json::to_string(&ServerMessage::Heartbeat { now: now() })?);
            }
            frame = socket.recv() => match frame {
                Some(Ok(Message::Close(_)) | Err(_)) | None => return Ok(()),
                Some(Ok(_)) => (heard_at, is_newly_heard) = (Instant::now(), true),
            },
        }
    }
}
