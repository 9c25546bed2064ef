//! The live connection that brings the server's events.

use stopa_domain::Timestamp;
use stopa_protocol::{ClientMessage, ErrorCode, SILENCE_LIMIT, ServerMessage, VERSION};

use crate::phone::json;
use crate::timer::Timer;
use crate::{Connection, Effect, Phone};

/// Below this, a difference between the clocks is only the delay of the network.
const CLOCK_TOLERANCE_MS: u64 = 5000;

#[derive(Default)]
pub struct Link {
    pub connection: Connection,
    /// The server has said so, or sends what this version cannot read.
    pub must_update: bool,
    /// An event could not be read. The others are still taken.
    has_skipped: bool,
    /// Numbers the attempts, so that a late frame of an old one is ignored.
    number: u64,
    /// Set while a socket is open or opening: when to give up on its silence.
    patience: Option<Timer>,
    retry: Timer,
}

impl Link {
    pub fn reset(&mut self) {
        *self = Self {
            number: self.number + 1,
            ..Self::default()
        };
    }

    /// A change of network leaves a socket that looks open and is dead, so even a good one is replaced.
    pub fn hurry(&mut self) {
        self.patience = None;
        self.retry = Timer::default();
    }
}

impl Phone {
    pub(crate) fn keep_link(&mut self) {
        if self
            .link
            .patience
            .is_some_and(|timer| timer.has_run_out(self.now))
        {
            self.lose_link(self.link.number);
        }
        let Some(user) = &mut self.state.user else {
            return;
        };
        if self.link.patience.is_none() && self.link.retry.has_run_out(self.now) {
            // An older app was told less, and may have skipped events.
            if std::mem::replace(&mut user.protocol, VERSION) != VERSION {
                user.cursor = None;
            }
            self.link.number += 1;
            self.link.patience = Some(Timer::new(self.now, SILENCE_LIMIT / 2));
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

    pub(crate) fn lose_link(&mut self, number: u64) {
        if number == self.link.number && self.link.patience.take().is_some() {
            self.link.connection = Connection::Offline;
            self.link.retry = self.link.retry.backed_off(self.now);
            self.effects.push(Effect::Disconnect);
        }
    }

    pub(crate) fn take_frame(&mut self, number: u64, text: &str) {
        let is_current = number == self.link.number && self.link.patience.is_some();
        let Some(user) = self.state.user.as_mut().filter(|_| is_current) else {
            return;
        };
        self.link.patience = Some(Timer::new(self.now, SILENCE_LIMIT));
        let (message, unreadable) = match ServerMessage::read_leniently(text) {
            Ok((message, unreadable)) => (Ok(message), unreadable),
            Err(error) => (Err(error), Vec::new()),
        };
        match message {
            Ok(ServerMessage::Welcome {
                account,
                regions,
                now,
                web_push_key,
                aerial,
                triage,
            }) => {
                triage.into_iter().for_each(|kit| user.take_kit(kit));
                self.web_push_key = web_push_key;
                user.account = account;
                user.regions = regions;
                user.aerial = aerial;
                self.link.connection = Connection::Online;
                self.compare_clocks(now);
                self.upload.resume();
                self.outbox.release();
            }
            Ok(ServerMessage::Events {
                cursor,
                snapshot,
                events,
            }) => {
                user.cursor = Some(cursor);
                self.link.has_skipped |= !unreadable.is_empty();
                self.link.must_update = self.link.has_skipped;
                self.link.retry = Timer::default();
                self.apply(events, snapshot);
                for event in unreadable.iter().filter(|event| event["type"] == "call") {
                    self.take_unreadable_call(&event["page"].to_string());
                }
            }
            Ok(ServerMessage::Heartbeat { now }) => {
                self.link.retry = Timer::default();
                self.compare_clocks(now);
                self.effects.push(Effect::Send(json(&ClientMessage::Alive)));
            }
            Ok(ServerMessage::Refused { problem }) => {
                self.link.must_update |= problem.code == ErrorCode::UpdateNeeded;
                if self.ends_login(&problem) {
                    self.log_out(Some(problem))
                } else {
                    self.lose_link(number)
                }
            }
            Ok(ServerMessage::Unknown) => {}
            // Reading on would move the cursor past a page, and resuming would meet the same frame again.
            Err(_) => {
                let is_ours = serde_json::from_str::<serde_json::Value>(text)
                    .is_ok_and(|own| own["type"].is_string());
                user.cursor = None;
                self.link.must_update = is_ours;
                self.lose_link(number);
            }
        }
    }

    fn compare_clocks(&mut self, server: Timestamp) {
        let error = server.millis_after(self.now);
        if error.abs_diff(self.state.clock_error_ms) > CLOCK_TOLERANCE_MS {
            self.state.clock_error_ms = error;
        }
    }
}
