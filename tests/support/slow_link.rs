//! A link to the server that counts its bytes, and can be slow or let only so much of the live
//! connection through.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep, sleep_until};

/// The most bytes that travel as one packet.
const PACKET_BYTES: usize = 1400;

/// One direction of the link, which all connections share.
#[derive(Default)]
struct Direction {
    /// How many bytes have been delivered.
    bytes: AtomicUsize,
    /// When the last packet so far will have been sent.
    free_at: Mutex<Option<Instant>>,
}

/// The state that a link's connections share.
struct Shared {
    up: Direction,
    down: Direction,
    time_per_byte: Duration,
    /// The time that a packet takes one way.
    delay: Duration,
    /// How many more bytes the server may send over WebSockets.
    allowance_bytes: AtomicUsize,
}

/// A TCP proxy to the server with a set speed and delay, which counts its bytes.
pub struct SlowLink {
    /// The URL that a client uses in place of the server's.
    pub url: String,
    shared: Arc<Shared>,
}

impl SlowLink {
    /// Starts a link that only counts, with no limit on its speed and no delay.
    pub async fn counting(server: &str) -> Self {
        Self::new(server, f64::INFINITY, Duration::ZERO).await
    }

    /// Starts a link with this speed in each direction, and this round-trip time.
    pub async fn new(server: &str, kbit_s: f64, round_trip: Duration) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let shared = Arc::new(Shared {
            up: Direction::default(),
            down: Direction::default(),
            time_per_byte: Duration::from_secs_f64(0.008 / kbit_s),
            delay: round_trip / 2,
            allowance_bytes: usize::MAX.into(),
        });
        let link = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            shared: shared.clone(),
        };
        let server = server.trim_start_matches("http://").to_owned();
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(relay(shared.clone(), client, server.clone()));
            }
        });
        link
    }

    /// Returns how many bytes have reached the clients.
    pub fn bytes_down(&self) -> usize {
        self.shared.down.bytes.load(Relaxed)
    }

    /// Returns how many bytes have reached the server.
    pub fn bytes_up(&self) -> usize {
        self.shared.up.bytes.load(Relaxed)
    }

    /// Lets the live connection bring only so many more bytes from the server.
    pub fn allow(&self, bytes: usize) {
        self.shared.allowance_bytes.store(bytes, Relaxed);
    }

    /// Returns whether less than a full packet is left of what `allow` gave.
    pub fn is_used_up(&self) -> bool {
        self.shared.allowance_bytes.load(Relaxed) < PACKET_BYTES
    }
}

/// Relays one connection both ways, until either direction ends.
async fn relay(shared: Arc<Shared>, client: TcpStream, server: String) -> std::io::Result<()> {
    // TCP's handshake.
    sleep(2 * shared.delay).await;
    let mut start = [0; 20];
    client.peek(&mut start).await?;
    let is_live = start.starts_with(b"GET /api/v1/events");
    let server = TcpStream::connect(server).await?;
    client.set_nodelay(true)?;
    server.set_nodelay(true)?;
    let (from_client, to_client) = client.into_split();
    let (from_server, to_server) = server.into_split();
    tokio::select! {
        ended = forward(&shared, &shared.up, false, from_client, to_server) => ended,
        ended = forward(&shared, &shared.down, is_live, from_server, to_client) => ended,
    }
}

/// Forwards one direction of a connection at the link's speed, and within the allowance if
/// `is_limited`. It reads whatever comes at once, as a mobile network's deep buffers do.
async fn forward(
    shared: &Shared,
    direction: &Direction,
    is_limited: bool,
    mut from: OwnedReadHalf,
    mut to: OwnedWriteHalf,
) -> std::io::Result<()> {
    let (read, mut waiting) = mpsc::unbounded_channel();
    let (sent, mut under_way) = mpsc::unbounded_channel();
    let reading = async move {
        let mut packet = [0; PACKET_BYTES];
        while let length @ 1.. = from.read(&mut packet).await? {
            read.send(packet[..length].to_vec()).ok();
        }
        Ok(())
    };
    let sending = async move {
        while let Some(packet) = waiting.recv().await {
            let spend = |left: usize| left.checked_sub(packet.len());
            while is_limited
                && shared
                    .allowance_bytes
                    .fetch_update(Relaxed, Relaxed, spend)
                    .is_err()
            {
                sleep(Duration::from_millis(10)).await;
            }
            let sent_at = {
                let mut free_at = direction.free_at.lock().unwrap();
                let start =
                    free_at.map_or_else(Instant::now, |free_at| free_at.max(Instant::now()));
                *free_at.insert(start + shared.time_per_byte * packet.len() as u32)
            };
            if !shared.time_per_byte.is_zero() {
                sleep_until(sent_at).await;
            }
            sent.send((sent_at + shared.delay, packet)).ok();
        }
        Ok(())
    };
    let delivering = async move {
        while let Some((due, packet)) = under_way.recv().await {
            if !shared.delay.is_zero() {
                sleep_until(due).await;
            }
            direction.bytes.fetch_add(packet.len(), Relaxed);
            to.write_all(&packet).await?;
        }
        Ok(())
    };
    tokio::try_join!(reading, sending, delivering).map(drop)
}
