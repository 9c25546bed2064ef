//! A network that drops, repeats and delays requests, and loses their answers.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::{sleep, timeout};

/// A fault that the network can deal to one request.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mishap {
    /// The request never reaches the server.
    Dropped,
    /// The request arrives again later, after newer ones.
    Repeated,
    /// The request arrives up to 1.5 s late.
    Delayed,
    /// The server gets the request, but the phone gets no answer.
    AnswerLost,
    /// A hotel's login page answers with 200.
    CaptivePortal,
}

/// Every kind of fault, in the order in which they are counted.
pub const MISHAPS: [Mishap; 5] = [
    Mishap::Dropped,
    Mishap::Repeated,
    Mishap::Delayed,
    Mishap::AnswerLost,
    Mishap::CaptivePortal,
];

/// The state that all phones' faulty networks share.
#[derive(Default)]
pub struct Weather {
    /// The server's URL, which changes when the server is restarted.
    pub server: Mutex<String>,
    /// How often each of `MISHAPS` has happened.
    pub counts: [AtomicUsize; 5],
}

impl Weather {
    /// Starts a faulty proxy to the server, and returns its URL.
    pub async fn network(self: Arc<Self>, mut random: fastrand::Rng) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        tokio::spawn(async move {
            while let Ok((phone, _)) = listener.accept().await {
                tokio::spawn(self.clone().relay(BufReader::new(phone), random.fork()));
            }
        });
        url
    }

    async fn connect(&self) -> std::io::Result<TcpStream> {
        let address = self.server.lock().unwrap().replace("http://", "");
        TcpStream::connect(address).await
    }

    /// Sends a request to the server on a new connection, and returns the whole answer.
    async fn exchange(&self, request: &[u8]) -> std::io::Result<Vec<u8>> {
        let mut server = self.connect().await?;
        let mut answer = Vec::new();
        server.write_all(request).await?;
        server.read_to_end(&mut answer).await.map(|_| answer)
    }

    /// Relays one connection. A GET, which is how a WebSocket opens, is cut within 3 s. Any other
    /// request meets a fault one time in three.
    async fn relay(
        self: Arc<Self>,
        mut phone: BufReader<TcpStream>,
        mut random: fastrand::Rng,
    ) -> std::io::Result<()> {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") && phone.read_line(&mut head).await? > 0 {}
        if head.starts_with("GET ") {
            let mut server = self.connect().await?;
            let lifetime = Duration::from_millis(random.u64(..3000));
            server.write_all(head.as_bytes()).await?;
            return timeout(
                lifetime,
                tokio::io::copy_bidirectional(&mut phone, &mut server),
            )
            .await?
            .map(drop);
        }
        let length = head
            .lines()
            .find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
        let mut body = vec![0; length.unwrap_or(0)];
        phone.read_exact(&mut body).await?;
        let request = [
            head.replacen("\r\n", "\r\nconnection: close\r\n", 1)
                .into_bytes(),
            body,
        ]
        .concat();

        let roll = random.usize(..3 * MISHAPS.len());
        let pause = Duration::from_millis(random.u64(..1500));
        self.counts
            .get(roll)
            .map(|count| count.fetch_add(1, Ordering::Relaxed));
        match MISHAPS.get(roll) {
            Some(Mishap::Dropped) => return Ok(()),
            Some(Mishap::AnswerLost) => return self.exchange(&request).await.map(drop),
            Some(Mishap::CaptivePortal) => {
                return phone
                    .write_all(b"HTTP/1.1 200 OK\r\nconnection: close\r\n\r\n<html>")
                    .await;
            }
            Some(Mishap::Delayed) => sleep(pause).await,
            Some(Mishap::Repeated) | None => {}
        }
        phone.write_all(&self.exchange(&request).await?).await?;
        drop(phone);
        if MISHAPS.get(roll) == Some(&Mishap::Repeated) {
            sleep(pause).await;
            self.exchange(&request).await?;
        }
        Ok(())
    }
}
