//! Keeps only a second or two of frames on their way to a client.
//!
//! Sockets and proxies would take megabytes at once, and an alarm would then wait behind them all.
//! A ping follows the frames, and its pong, which every WebSocket client gives by itself, shows
//! that they have arrived.

use std::collections::VecDeque;
use std::time::Duration;

use tokio::time::Instant;

const MAX_WINDOW_BYTES: usize = 1_000_000;
/// A pong that comes this soon shows a link with room for more.
const QUICK_ROUND_TRIP: Duration = Duration::from_millis(300);
/// A pong that takes longer than this shrinks the window to its smallest size.
const SLOW_ROUND_TRIP: Duration = Duration::from_millis(1500);

/// A ping whose pong has yet to come.
struct Ping {
    /// How many bytes had been sent before it.
    sent_bytes: usize,
    at: Instant,
}

/// A limit on the bytes that one connection has on their way. It grows on a quick link.
pub struct SendWindow {
    min_size_bytes: usize,
    /// How many bytes may be on their way now.
    size_bytes: usize,
    sent_bytes: usize,
    /// How many of the bytes sent are known to have arrived.
    confirmed_bytes: usize,
    pings: VecDeque<Ping>,
}

/// Returns the payload of the ping that follows `sent` bytes. It is a message that every client
/// skips, in case one takes pings for text.
fn payload(sent: usize) -> String {
    format!(r#"{{"type":"ping","sent":{sent}}}"#)
}

impl SendWindow {
    /// Returns a window of the smallest size, which is one and a half frames.
    pub fn new(frame_bytes: usize) -> Self {
        let min_size_bytes = frame_bytes * 3 / 2;
        Self {
            min_size_bytes,
            size_bytes: min_size_bytes,
            sent_bytes: 0,
            confirmed_bytes: 0,
            pings: VecDeque::new(),
        }
    }

    /// Returns whether another frame may be sent.
    pub fn has_room(&self) -> bool {
        self.sent_bytes - self.confirmed_bytes < self.size_bytes
    }

    /// Notes a frame, and gives the payload of a ping if one is to follow it.
    pub fn note_sent(&mut self, bytes: usize, now: Instant) -> Option<String> {
        self.sent_bytes += bytes;
        let pinged = self
            .pings
            .back()
            .map_or(self.confirmed_bytes, |ping| ping.sent_bytes);
        if self.sent_bytes - pinged < self.min_size_bytes / 2 {
            return None;
        }
        self.pings.push_back(Ping {
            sent_bytes: self.sent_bytes,
            at: now,
        });
        Some(payload(self.sent_bytes))
    }

    /// Notes that all before the answered ping has arrived, and resizes the window by how long that
    /// took. A client may answer only the last of several pings.
    pub fn note_pong(&mut self, answer: &[u8], now: Instant) {
        let Some(index) = self
            .pings
            .iter()
            .position(|ping| payload(ping.sent_bytes).as_bytes() == answer)
        else {
            return;
        };
        let was_full = !self.has_room();
        let Some(ping) = self.pings.drain(..=index).next_back() else {
            return;
        };
        self.confirmed_bytes = ping.sent_bytes;
        if now - ping.at > SLOW_ROUND_TRIP {
            self.size_bytes = self.min_size_bytes;
        } else if now - ping.at < QUICK_ROUND_TRIP && was_full {
            self.size_bytes = (self.size_bytes * 2).min(MAX_WINDOW_BYTES);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns how many frames go out before each pong, when the pongs take these times.
    fn bursts(round_trips_ms: &[u64]) -> Vec<usize> {
        let mut window = SendWindow::new(6000);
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
