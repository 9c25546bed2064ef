//! Keeps only a second or two of frames on their way to a client.
//!
//! Sockets and proxies would take megabytes at once, and an alarm would then wait behind them all. A ping follows the
//! frames, and its pong, which every WebSocket client gives by itself, shows that they have arrived.

use std::collections::VecDeque;
use std::time::Duration;

use tokio::time::Instant;

const MOST_BYTES: usize = 1_000_000;
/// A pong that comes this soon shows a link with room for more.
const QUICK: Duration = Duration::from_millis(300);
const SLOW: Duration = Duration::from_millis(1500);

struct Ping {
    /// How many bytes had been sent before it.
    sent: usize,
    at: Instant,
}

/// The bytes that one connection has on their way.
pub struct Window {
    least_bytes: usize,
    bytes: usize,
    sent: usize,
    confirmed: usize,
    pings: VecDeque<Ping>,
}

/// It is a message that every client skips, in case one takes pings for text.
fn payload(sent: usize) -> String {
    format!(r#"{{"type":"ping","sent":{sent}}}"#)
}

impl Window {
    pub fn new(frame_bytes: usize) -> Self {
        let least_bytes = frame_bytes * 3 / 2;
        Self {
            least_bytes,
            bytes: least_bytes,
            sent: 0,
            confirmed: 0,
            pings: VecDeque::new(),
        }
    }

    pub fn has_room(&self) -> bool {
        self.sent - self.confirmed < self.bytes
    }

    /// Notes a frame, and gives the payload of a ping if one is to follow it.
    pub fn note_sent(&mut self, bytes: usize, now: Instant) -> Option<String> {
        self.sent += bytes;
        let pinged = self.pings.back().map_or(self.confirmed, |ping| ping.sent);
        if self.sent - pinged < self.least_bytes / 2 {
            return None;
        }
        self.pings.push_back(Ping {
            sent: self.sent,
            at: now,
        });
        Some(payload(self.sent))
    }

    /// A client may answer only the last of several pings.
    pub fn note_pong(&mut self, answer: &[u8], now: Instant) {
        let Some(index) = self
            .pings
            .iter()
            .position(|ping| payload(ping.sent).as_bytes() == answer)
        else {
            return;
        };
        let was_full = !self.has_room();
        let Some(ping) = self.pings.drain(..=index).next_back() else {
            return;
        };
        self.confirmed = ping.sent;
        if now - ping.at > SLOW {
            self.bytes = self.least_bytes;
        } else if now - ping.at < QUICK && was_full {
            self.bytes = (self.bytes * 2).min(MOST_BYTES);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many frames go out before each pong, when that takes so long.
    fn bursts(round_trips_ms: &[u64]) -> Vec<usize> {
        let mut window = Window::new(6000);
        let mut now = Instant::now();
        let burst = |&millis: &u64| {
            let pings: Vec<_> =
                std::iter::from_fn(|| window.has_room().then(|| window.note_sent(6000, now)))
                    .collect();
            now += Duration::from_millis(millis);
            window.note_pong(pings.last().unwrap().as_ref().unwrap().as_bytes(), now);
            pings.len()
        };
        round_trips_ms.iter().map(burst).collect()
    }

    #[test]
    fn a_weak_link_has_two_frames_on_their_way_and_a_good_one_more() {
        assert_eq!(bursts(&[3000, 3000, 3000]), [2, 2, 2]);
        assert_eq!(bursts(&[20, 20, 20, 3000, 20]), [2, 3, 6, 12, 2]);
    }
}
