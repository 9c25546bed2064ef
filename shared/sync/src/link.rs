//! The WebSocket that brings the server's events: connecting, reconnecting and reading its frames.

use serde_json::Value;
use stopa_domain::Timestamp;
use stopa_protocol::{ClientMessage, ErrorCode, SILENCE_LIMIT, ServerMessage, VERSION};

use crate::phone::json;
use crate::timer::Timer;
use crate::{Connection, Effect, Phone};

/// The largest change in the clocks' difference that is taken for mere delay of the network.
const CLOCK_TOLERANCE_MS: u64 = 5000;

/// The state of the WebSocket to the server.
#[derive(Default)]
pub struct Link {
    pub connection: Connection,
    /// Whether the app is too old: the server has said so, or sends what this version cannot read.
    pub must_update: bool,
    /// Whether an event could not be read and was skipped. The others are still applied.
    has_skipped_event: bool,
    /// The number of the current attempt to connect. A late frame of an earlier one is ignored.
    number: u64,
    /// When to give up on a silent socket. It is `Some` while a socket is open or opening.
    silence_timeout: Option<Timer>,
    /// The back-off before the next attempt.
    retry: Timer,
}

impl Link {
    /// Returns to the initial state, and ignores any late frames of the old socket.
    pub fn reset(&mut self) {
        *self = Self {
            number: self.number + 1,
            ..Self::default()
        };
    }

    /// Connects again without waiting.
    ///
    /// A change of network leaves a socket that looks open and is dead, so even a good one is
    /// replaced.
    pub fn reconnect_now(&mut self) {
        self.silence_timeout = None;
        self.retry = Timer::default();
    }
}

impl Phone {
    /// Closes a socket that has been silent too long, and opens one when the back-off is over.
    pub(crate) fn maintain_link(&mut self) {
        if let Some(timeout) = self.link.silence_timeout
            && timeout.has_run_out(self.now)
        {
            self.close_link(self.link.number);
        }

        let Some(user) = &mut self.state.user else {
            return;
        };
        if self.link.silence_timeout.is_none() && self.link.retry.has_run_out(self.now) {
            // An older app was told less, and may have skipped events.
            if std::mem::replace(&mut user.protocol, VERSION) != VERSION {
                user.cursor = None;
            }
            self.link.number += 1;
            self.link.silence_timeout = Some(Timer::new(self.now, SILENCE_LIMIT / 2));
            let hello = ClientMessage::Hello {
                token: user.access.token.clone(),
                cursor: user.cursor.clone(),
                protocol: Some(VERSION),
            };
            let url = user.access.url("/events").replacen("http", "ws", 1);
            self.effects.push(Effect::Connect {
                link: self.link.number,
                url,
                hello: json(&hello),
            });
        }
    }

    /// Closes the socket and backs off, unless `number` is that of an earlier attempt.
    pub(crate) fn close_link(&mut self, number: u64) {
        if number == self.link.number && self.link.silence_timeout.take().is_some() {
            self.link.connection = Connection::Offline;
            self.link.retry = self.link.retry.backed_off(self.now);
            self.effects.push(Effect::Disconnect);
        }
    }

    /// Handles a frame from the socket of the attempt `number`.
    pub(crate) fn handle_frame(&mut self, number: u64, text: &str) {
        let is_current = number == self.link.number && self.link.silence_timeout.is_some();
        if !is_current {
            return;
        }
        let Some(user) = &mut self.state.user else {
            return;
        };
        self.link.silence_timeout = Some(Timer::new(self.now, SILENCE_LIMIT));

        let Ok((message, unreadable)) = ServerMessage::read_leniently(text) else {
            // Reading on would move the cursor past a page, and resuming would meet the same frame
            // again.
            user.cursor = None;
            self.link.must_update = looks_like_server_message(text);
            self.close_link(number);
            return;
        };
        match message {
            ServerMessage::Welcome {
                account,
                regions,
                now,
                web_push_key,
                aerial,
                triage,
                certified_until,
            } => {
                if let Some(kit) = triage {
                    user.store_kit(kit);
                }
                self.web_push_key = web_push_key;
                user.account = account;
                user.regions = regions;
                user.aerial = aerial;
                user.certified_until = certified_until;
                self.link.connection = Connection::Online;
                self.update_clock_error(now);
                self.upload.resume();
                self.outbox.release();
            }
            ServerMessage::Events {
                cursor,
                snapshot,
                events,
            } => {
                user.cursor = Some(cursor);
                self.link.has_skipped_event |= !unreadable.is_empty();
                self.link.must_update = self.link.has_skipped_event;
                self.link.retry = Timer::default();
                self.apply_events(events, snapshot);
                for event in unreadable.iter().filter(|event| event["type"] == "call") {
                    self.handle_unreadable_call(&event["page"].to_string());
                }
            }
            ServerMessage::Heartbeat { now } => {
                self.link.retry = Timer::default();
                self.update_clock_error(now);
                self.effects.push(Effect::Send(json(&ClientMessage::Alive)));
            }
            ServerMessage::Refused { problem } => {
                self.link.must_update |= problem.code == ErrorCode::UpdateNeeded;
                if self.ends_login(&problem) {
                    self.log_out(Some(problem))
                } else {
                    self.close_link(number)
                }
            }
            ServerMessage::Unknown => {}
        }
    }

    /// Notes how far the phone's clock is from the server's.
    fn update_clock_error(&mut self, server_now: Timestamp) {
        let error = server_now.millis_after(self.now);
        if error.abs_diff(self.state.clock_error_ms) > CLOCK_TOLERANCE_MS {
            self.state.clock_error_ms = error;
        }
    }
}

/// Whether `text` has the form of a server's message, even if this version cannot read it.
fn looks_like_server_message(text: &str) -> bool {
    serde_json::from_str::<Value>(text).is_ok_and(|frame| frame["type"].is_string())
}
