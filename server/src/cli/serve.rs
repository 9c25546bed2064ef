use std::net::SocketAddr;
use std::path::Path;

use anyhow::Context;
use axum::serve::ListenerExt;
use tokio::net::TcpListener;

use super::say;
use crate::app::{App, State};
use crate::error::Error;
use crate::routes;
use crate::services::{accounts, couriers, erasure};

/// Run the server, with the console and the handlers' web app
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa --data /var/lib/stopa serve --listen 127.0.0.1:8080")]
pub struct Serve {
    #[command(flatten)]
    listen: Listen,
}

#[derive(clap::Args)]
pub struct Listen {
    /// The address and port; 0.0.0.0:8080 lets other machines in
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8080")]
    listen: String,
}

impl Listen {
    /// The listener, and the address to open on this machine.
    pub async fn bind(&self) -> anyhow::Result<(TcpListener, String)> {
        let failed = || format!("cannot listen on {} (choose another address with --listen)", self.listen);
        let listener = TcpListener::bind(&self.listen).await.with_context(failed)?;
        let bound = listener.local_addr()?;
        let local = if bound.ip().is_unspecified() { SocketAddr::from(([127, 0, 0, 1], bound.port())) } else { bound };
        Ok((listener, format!("http://{local}")))
    }
}

impl Serve {
    #[tokio::main]
    pub async fn run(self, data: &Path) -> anyhow::Result<()> {
        let (listener, url) = self.listen.bind().await?;
        let app = State::open(data, None).await?;
        if accounts::needs_setup(&app).await.map_err(Error::into_cause)? {
            say(&format!("Create the administrator with this one-time link: {url}/#setup={}", app.setup_secret));
        }
        say(&format!("Console:       {url}/\nHandlers' app: {url}/app/"));
        until_stopped(listener, app).await
    }
}

/// Whatever has been acknowledged is on disk, so there is nothing to wait for at the end.
pub async fn until_stopped(listener: TcpListener, app: App) -> anyhow::Result<()> {
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(tracing::Level::WARN).init();
    // Each phone holds two connections, and the usual limit is 1,024 files.
    rlimit::increase_nofile_limit(u64::MAX).ok();
    let mut jobs = couriers::start(&app);
    jobs.spawn(erasure::keep_erasing(app.clone()));
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    tokio::select! {
        served = axum::serve(listener, routes::router(app)) => Ok(served?),
        stopped = stop_signal() => Ok(stopped?),
    }
}

#[cfg(unix)]
async fn stop_signal() -> std::io::Result<()> {
    let mut terminate = tokio::signal::unix::signal(tokio::signal::unix::SignalKind::terminate())?;
    tokio::select! {
        _ = terminate.recv() => Ok(()),
        interrupted = tokio::signal::ctrl_c() => interrupted,
    }
}

#[cfg(not(unix))]
async fn stop_signal() -> std::io::Result<()> {
    tokio::signal::ctrl_c().await
}
