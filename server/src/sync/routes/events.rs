//! The WebSocket on which a phone or a console follows the event log.

use std::net::IpAddr;

use axum::extract::State;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::response::Response;
use stopa_protocol::{
    ClientMessage, ErrorCode, FIRST_VERSION, HEARTBEAT_INTERVAL, OLDEST_VERSION, SILENCE_LIMIT,
    ServerMessage,
};
use tokio::time::{Instant, MissedTickBehavior, interval_at, sleep_until, timeout};

use crate::base::clock::now;
use crate::base::error::{Result, refused};
use crate::base::http::origin::ClientAddress;
use crate::sync::SyncState;
use crate::sync::feed::{Feed, Hello};
use crate::sync::routes::window::SendWindow;

/// The largest message that a client may send. It only ever says hello and that it is alive.
const MAX_CLIENT_MESSAGE_BYTES: usize = 4096;

/// Follow the event log, as a WebSocket of JSON text. For phones and consoles.
///
/// The client sends a `ClientMessage` of type `hello` with its token, and gets `ServerMessage`s. A
/// phone's token gives that handler's events, and a commander's gives the console's. Events are in
/// the form of the hello's protocol. A backlog comes in small frames with the urgent events first,
/// as fast as the client answers pings.
#[utoipa::path(
    get,
    path = "/events",
    operation_id = "follow_events",
    security(),
    responses((status = SWITCHING_PROTOCOLS)),
)]
pub async fn connect(
    ClientAddress(address): ClientAddress,
    State(state): State<SyncState>,
    upgrade: WebSocketUpgrade,
) -> Response {
    upgrade
        .max_message_size(MAX_CLIENT_MESSAGE_BYTES)
        .read_buffer_size(MAX_CLIENT_MESSAGE_BYTES)
        .on_upgrade(async move |mut socket| {
            if let Err(error) = serve_socket(state, address, &mut socket).await {
                let problem = error.into_problem();
                send(&mut socket, &ServerMessage::Refused { problem }).await;
            }
        })
}

/// Sends a message, and returns whether it went out.
async fn send(socket: &mut WebSocket, message: &ServerMessage) -> bool {
    let Ok(text) = serde_json::to_string(message) else {
        return false;
    };
    send_frame(socket, Message::text(text)).await
}

/// Sends a WebSocket frame, and returns whether it went out in time.
async fn send_frame(socket: &mut WebSocket, frame: Message) -> bool {
    matches!(timeout(SILENCE_LIMIT, socket.send(frame)).await, Ok(Ok(())))
}

/// Sends a feed's frame and counts it in the window, with a ping after it if one is due. Returns
/// whether all went out.
async fn send_counted(socket: &mut WebSocket, window: &mut SendWindow, text: String) -> bool {
    let ping = window.note_sent(text.len(), Instant::now());
    if !send_frame(socket, Message::text(text)).await {
        return false;
    }
    match ping {
        Some(payload) => send_frame(socket, Message::Ping(payload.into())).await,
        None => true,
    }
}

/// Parses a client's first message, and refuses an app that is too old.
fn parse_hello(message: &[u8]) -> Result<Hello> {
    let Ok(ClientMessage::Hello {
        token,
        cursor,
        protocol,
    }) = serde_json::from_slice(message)
    else {
        return Err(refused(
            ErrorCode::BadRequest,
            "the first message must be a hello",
        ));
    };
    if protocol.is_some_and(|version| version < OLDEST_VERSION) {
        return Err(refused(
            ErrorCode::UpdateNeeded,
            "this app is too old for the server, and must be updated",
        ));
    }
    Ok(Hello {
        token,
        cursor,
        protocol: protocol.unwrap_or(FIRST_VERSION),
    })
}

/// Waits for the hello, and then sends the client its feed. It returns `Ok` when the client has
/// gone or the server stops, and an error if the client is to be refused.
async fn serve_socket(state: SyncState, address: IpAddr, socket: &mut WebSocket) -> Result<()> {
    let Ok(Some(Ok(first))) = timeout(HEARTBEAT_INTERVAL, socket.recv()).await else {
        return Ok(());
    };
    let hello = parse_hello(&first.into_data())?;

    let mut feed = Feed::open(state.clone(), address, hello).await?;
    let mut window = SendWindow::new(feed.frame_bytes());
    let mut heard_at = Instant::now();
    let mut heartbeat = interval_at(heard_at + HEARTBEAT_INTERVAL, HEARTBEAT_INTERVAL);
    heartbeat.set_missed_tick_behavior(MissedTickBehavior::Delay);
    feed.note_heard();
    loop {
        tokio::select! {
            // What has come is read before the client is taken to be silent.
            biased;
            frame = socket.recv() => {
                match frame {
                    Some(Ok(Message::Close(_)) | Err(_)) | None => return Ok(()),
                    Some(Ok(Message::Pong(payload))) => window.note_pong(&payload, Instant::now()),
                    Some(Ok(_)) => {}
                }
                heard_at = Instant::now();
                feed.note_heard();
            }
            () = state.base.shutdown.cancelled() => {
                timeout(HEARTBEAT_INTERVAL, socket.send(Message::Close(None))).await.ok();
                return Ok(());
            }
            () = sleep_until(heard_at + SILENCE_LIMIT) => return Ok(()),
            _ = heartbeat.tick() => {
                feed.before_heartbeat().await?;
                if !send(socket, &ServerMessage::Heartbeat { now: now() }).await {
                    return Ok(());
                }
            }
            () = feed.wait_for_frame(window.has_room()) => {
                if let Some(text) = feed.next_frame(window.has_room()).await?
                    && !send_counted(socket, &mut window, text).await
                {
                    return Ok(());
                }
            }
        }
    }
}
