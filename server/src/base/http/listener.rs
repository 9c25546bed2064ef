//! Accepts connections, with or without TLS, until the server stops.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;

use crate::base::Base;
use crate::base::http::write_timeout::WriteTimeout;

/// The time allowed for the TLS handshake, and for the next request's head. It is longer than a
/// proxy or a phone keeps an idle connection, so that they are the ones to close it.
const HANDSHAKE_TIMEOUT: Duration = Duration::from_secs(100);
/// The time for which a write may make no progress. A client may report its progress only when it
/// has emptied its receive buffer, and the usual 128 kB take 35 s at 30 kbit/s.
const WRITE_TIMEOUT: Duration = Duration::from_secs(45);

/// What is known of a request's connection. Each request has it among its extensions.
#[derive(Clone, Copy)]
pub struct ConnectionInfo {
    /// The address at the other end, which may be a proxy's.
    pub peer: IpAddr,
    /// The server's port, if it listens on all of the machine's addresses.
    pub open_port: Option<u16>,
}

/// Returns this machine's IPv4 address on the local network. One in 192.168.0.0/16 is preferred.
pub fn local_network_address() -> Option<IpAddr> {
    let interfaces = if_addrs::get_if_addrs().ok()?;
    interfaces
        .into_iter()
        .filter(|interface| interface.is_oper_up())
        .filter(|interface| !interface.is_loopback() && !interface.is_link_local())
        .map(|interface| interface.ip())
        .filter(IpAddr::is_ipv4)
        .max_by_key(|address| address.to_string().starts_with("192.168."))
}

/// Serves connections until the shutdown, and returns once the requests under way are answered.
pub async fn serve(listener: TcpListener, base: Arc<Base>, router: Router) {
    let open_port = listener
        .local_addr()
        .ok()
        .filter(|address| address.ip().is_unspecified())
        .map(|address| address.port());

    let mut connections = JoinSet::new();
    loop {
        tokio::select! {
            accepted = listener.accept() => match accepted {
                Ok((stream, peer)) => {
                    let peer = peer.ip().to_canonical();
                    let info = ConnectionInfo { peer, open_port };
                    connections.spawn(accept_tls(stream, info, base.clone(), router.clone()));
                }
                Err(error) => {
                    tracing::error!(cause = %error, "a connection could not be taken");
                    sleep(Duration::from_millis(100)).await;
                }
            },
            Some(_) = connections.join_next() => {}
            () = base.shutdown.cancelled() => break,
        }
    }

    drop(listener);
    while connections.join_next().await.is_some() {}
}

/// Does the TLS handshake, if the server has a certificate, and then serves the connection.
async fn accept_tls(stream: TcpStream, info: ConnectionInfo, base: Arc<Base>, router: Router) {
    stream.set_nodelay(true).ok();
    // The timeout lies below TLS, whose buffer would hide progress. A WebSocket keeps it after the
    // upgrade.
    let stream = WriteTimeout::new(stream, WRITE_TIMEOUT);
    let Some(identity) = &base.identity else {
        return serve_connection(stream, info, &base, router).await;
    };

    // Both are boxed, so that a plain connection does not pay for their memory.
    let handshake = Box::pin(timeout(
        HANDSHAKE_TIMEOUT,
        TlsAcceptor::from(identity.current()).accept(stream),
    ));
    if let Ok(Ok(stream)) = handshake.await.map(|accepted| accepted.map(Box::new)) {
        serve_connection(stream, info, &base, router).await;
    }
}

/// Answers one connection's requests until it closes or the server stops.
async fn serve_connection(
    stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
    info: ConnectionInfo,
    base: &Base,
    router: Router,
) {
    let router = TowerToHyperService::new(router);
    let service = service_fn(move |mut request| {
        request.extensions_mut().insert(info);
        router.call(request)
    });

    let mut builder = hyper::server::conn::http1::Builder::new();
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(HANDSHAKE_TIMEOUT);
    let mut connection = std::pin::pin!(
        builder
            .serve_connection(TokioIo::new(stream), service)
            .with_upgrades()
    );

    tokio::select! {
        _ = &mut connection => return,
        () = base.shutdown.cancelled() => connection.as_mut().graceful_shutdown(),
    }
    connection.await.ok();
}
