//! A network that drops, repeats and delays requests, and loses their answers.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::{sleep, timeout};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mishap {
    Dropped,
    /// It arrives again later, after newer ones.
    Repeated,
    Delayed,
    AnswerLost,
    /// A hotel's login page answers with 200.
    CaptivePortal,
}

pub const MISHAPS: [Mishap; 5] = [
    Mishap::Dropped,
    Mishap::Repeated,
    Mishap::Delayed,
    Mishap::AnswerLost,
    Mishap::CaptivePortal,
];

/// What all phones' networks have in common.
#[derive(Default)]
pub struct Weather {
    pub server: Mutex<String>,
    /// How often each of `MISHAPS` has happened.
    pub counts: [AtomicUsize; 5],
}

impl Weather {
    /// The address of a new way to the server.
    pub async fn network(self: Arc<Self>, mut random: fastrand::Rng) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        tokio::spawn(async move {
            while let Ok((phone, _)) = listener.accept().await {
                tokio::spawn(self.clone().carry(BufReader::new(phone), random.fork()));
            }
        });
        url
    }

    async fn connect(&self) -> std::io::Result<TcpStream> {
        let address = self.server.lock().unwrap().replace("http://", "");
        TcpStream::connect(address).await
    }

    async fn exchange(&self, request: &[u8]) -> std::io::Result<Vec<u8>> {
        let mut server = self.connect().await?;
        let mut answer = Vec::new();
        server.write_all(request).await?;
        server.read_to_end(&mut answer).await.map(|_| answer)
    }

    /// One request, or one WebSocket until it breaks.
    async fn carry(
        self: Arc<Self>,
        mut phone: BufReader<TcpStream>,
        mut random: fastrand::Rng,
    ) -> std::io::Result<()> {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") && phone.read_line(&mut head).await? > 0 {}
        if head.starts_with("GET ") {
            let mut server = self.connect().await?;
            let life = Duration::from_millis(random.u64(..3000));
            server.write_all(head.as_bytes()).await?;
            return timeout(life, tokio::io::copy_bidirectional(&mut phone, &mut server))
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
