//! Ends a connection whose client has stopped reading, which would otherwise keep its whole
//! response in memory.

use std::io;
use std::io::IoSlice;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep};

/// The most that Linux may queue unsent. By itself it would queue megabytes, and take more only
/// when a third of them had gone, so a slow client would seem stalled.
#[cfg(target_os = "linux")]
const MAX_UNSENT_BYTES: u32 = 16 * 1024;
/// The most that one write hands to the system. Windows takes a write of any size whole, and then
/// nothing until it has gone.
const MAX_WRITE_BYTES: usize = 64 * 1024;

/// A TCP stream whose writes fail once they have made no progress for a time. An idle stream is
/// left alone.
pub struct WriteTimeout {
    stream: TcpStream,
    /// The time for which writes may make no progress.
    limit: Duration,
    /// The timer that runs from the first write that had to wait until one goes through.
    timer: Option<Pin<Box<Sleep>>>,
}

impl WriteTimeout {
    /// Wraps `stream`, so that a write fails after `limit` with no progress.
    pub fn new(stream: TcpStream, limit: Duration) -> Self {
        #[cfg(target_os = "linux")]
        socket2::SockRef::from(&stream)
            .set_tcp_notsent_lowat(MAX_UNSENT_BYTES)
            .ok();
        Self {
            stream,
            limit,
            timer: None,
        }
    }

    /// Passes on a write's outcome. A write that is still pending when the timer runs out fails
    /// instead.
    fn apply_timeout(
        &mut self,
        context: &mut Context<'_>,
        outcome: Poll<io::Result<usize>>,
    ) -> Poll<io::Result<usize>> {
        if outcome.is_ready() {
            self.timer = None;
            return outcome;
        }
        let limit = self.limit;
        let timer = self.timer.get_or_insert_with(|| Box::pin(sleep(limit)));
        ready!(timer.as_mut().poll(context));
        // Without this, the system would go on offering what is queued long after the stream has
        // been dropped.
        self.stream.set_zero_linger().ok();
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }
}

impl AsyncRead for WriteTimeout {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for WriteTimeout {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let piece = &bytes[..bytes.len().min(MAX_WRITE_BYTES)];
        let outcome = Pin::new(&mut self.stream).poll_write(context, piece);
        self.apply_timeout(context, outcome)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        parts: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        if parts.iter().map(|part| part.len()).sum::<usize>() > MAX_WRITE_BYTES
            && let Some(first) = parts.iter().find(|part| !part.is_empty())
        {
            return self.poll_write(context, first);
        }
        let outcome = Pin::new(&mut self.stream).poll_write_vectored(context, parts);
        self.apply_timeout(context, outcome)
    }

    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}

#[cfg(test)]
mod tests {
    use futures::FutureExt;
    use tokio::io::{AsyncReadExt, AsyncWriteExt};
    use tokio::net::{TcpListener, TcpSocket};

    use super::*;

    const SHORT_LIMIT: Duration = Duration::from_millis(50);

    /// Returns the server's end of a connection and the client's. The client has the receive buffer
    /// of a phone, whatever this machine's is.
    async fn connect() -> (WriteTimeout, TcpStream) {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let socket = TcpSocket::new_v4().unwrap();
        socket.set_recv_buffer_size(64 * 1024).unwrap();
        let client = socket
            .connect(listener.local_addr().unwrap())
            .await
            .unwrap();
        let (server, _) = listener.accept().await.unwrap();
        server.writable().await.unwrap();
        (WriteTimeout::new(server, SHORT_LIMIT), client)
    }

    /// Writes until a write has to wait, and returns the count of bytes. The runtime's timers do
    /// not run meanwhile.
    fn fill(server: &mut WriteTimeout) -> usize {
        let mut count = 0;
        while let Some(written) = server.write(&[0; MAX_WRITE_BYTES]).now_or_never() {
            count += written.unwrap();
        }
        count
    }

    #[tokio::test]
    async fn a_client_that_never_reads_is_cut_off() {
        let (mut server, mut client) = connect().await;
        let body = vec![0; 1_000_000];
        let error = loop {
            // A head and a body, as hyper writes them.
            if let Err(error) = server
                .write_vectored(&[IoSlice::new(b"head"), IoSlice::new(&body)])
                .await
            {
                break error;
            }
        };
        assert_eq!(error.kind(), io::ErrorKind::TimedOut);
        drop(server);
        let ending = client.read_to_end(&mut Vec::new()).await;
        assert_eq!(ending.unwrap_err().kind(), io::ErrorKind::ConnectionReset);
    }

    #[tokio::test]
    async fn each_bit_of_progress_earns_a_slow_client_the_whole_limit_again() {
        let (mut server, mut client) = connect().await;
        for _ in 0..4 {
            let count = fill(&mut server);
            assert!(count > 0);
            // The timer of the last wait runs out, and must not count against the next one.
            sleep(SHORT_LIMIT * 2).await;
            client.read_exact(&mut vec![0; count]).await.unwrap();
            server.stream.writable().await.unwrap();
        }
    }

    #[tokio::test]
    async fn a_connection_that_is_quiet_for_longer_than_the_limit_stays() {
        let (mut server, mut client) = connect().await;
        server.write_u8(1).await.unwrap();
        assert!(
            tokio::time::timeout(SHORT_LIMIT * 3, server.read_u8())
                .await
                .is_err()
        );
        server.write_u8(2).await.unwrap();
        assert_eq!(client.read_u16().await.unwrap(), 0x0102);
    }

    #[cfg(target_os = "linux")]
    #[tokio::test]
    async fn the_systems_queue_is_too_short_to_hide_a_slow_clients_progress() {
        let (mut server, _client) = connect().await;
        let mut count = 0;
        while let Ok(written) = server.write(&[0; MAX_WRITE_BYTES]).await {
            count += written;
        }
        // The client's buffer, which Linux doubles, and one write over the limit of what may be
        // unsent.
        assert!(
            count <= 128 * 1024 + MAX_UNSENT_BYTES as usize + MAX_WRITE_BYTES,
            "{count}"
        );
    }
}
