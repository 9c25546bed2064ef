//! Takes connections, with or without TLS, until the server stops.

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

/// For the handshake, and for the next request's head. Longer than a proxy or a phone keeps an idle connection, so
/// that they are the ones to close it.
const HANDSHAKE_TIMEOUT: Duration = Duration::from_secs(100);
/// For a write that makes no progress. A client may report its progress only when it has emptied its receive buffer,
/// and the usual 128 kB take 35 s at 30 kbit/s.
const WRITE_TIMEOUT: Duration = Duration::from_secs(45);

/// The two connection_info of a request's connection.
#[derive(Clone, Copy)]
pub struct ConnectionInfo {
    pub peer: IpAddr,
    /// The port, if the server listens on all of the machine's addresses.
    pub open_port: Option<u16>,
}

/// This machine's address on the local network.
pub fn local_network_address() -> Option<IpAddr> {
    let interfaces = if_addrs::get_if_addrs().ok()?.into_iter();
    let usable =
        interfaces.filter(|own| own.is_oper_up() && !own.is_loopback() && !own.is_link_local());
    usable
        .map(|own| own.ip())
        .filter(IpAddr::is_ipv4)
        .max_by_key(|own| own.to_string().starts_with("192.168."))
}

/// Returns once the requests under way have been answered.
pub async fn serve(listener: TcpListener, base: Arc<Base>, router: Router) {
    let open_port = listener
        .local_addr()
        .ok()
        .filter(|own| own.ip().is_unspecified())
        .map(|own| own.port());
    let mut connections = JoinSet::new();
    loop {
        tokio::select! {
            accepted = listener.accept() => match accepted {
                Ok((stream, peer)) => {
                    let connection_info = ConnectionInfo { peer: peer.ip().to_canonical(), open_port };
                    connections.spawn(accept_tls(stream, connection_info, base.clone(), router.clone()));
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

async fn accept_tls(
    stream: TcpStream,
    connection_info: ConnectionInfo,
    base: Arc<Base>,
    router: Router,
) {
    stream.set_nodelay(true).ok();
    // Under TLS, whose own buffer would hide progress. A WebSocket keeps it after the upgrade.
    let stream = WriteTimeout::new(stream, WRITE_TIMEOUT);
    let Some(identity) = &base.identity else {
        return serve_connection(stream, connection_info, &base, router).await;
    };
    // Boxed, so that a plain connection does not pay for its memory.
    let secured = Box::pin(timeout(
        HANDSHAKE_TIMEOUT,
        TlsAcceptor::from(identity.current()).accept(stream),
    ));
    if let Ok(Ok(stream)) = secured.await.map(|own| own.map(Box::new)) {
        serve_connection(stream, connection_info, &base, router).await;
    }
}

async fn serve_connection(
    stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
    connection_info: ConnectionInfo,
    base: &Base,
    router: Router,
) {
    let router = TowerToHyperService::new(router);
    let service = service_fn(move |mut request| {
        request.extensions_mut().insert(connection_info);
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
