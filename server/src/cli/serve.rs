use std::net::SocketAddr;

use anyhow::Context;
use tokio::net::{TcpListener, TcpSocket};
use tokio::task::JoinSet;
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::accounts::login;
use crate::app::App;
use crate::base::config::Config;
use crate::base::error::Error;
use crate::cli::say;
use crate::maps::sharing;

/// All phones come back at once after a restart.
const WAITING_CONNECTIONS: u32 = 4096;

/// Run the server, with the console and the handlers' web app
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa --data /var/lib/stopa serve --listen 127.0.0.1:8080")]
pub struct Serve {
    #[command(flatten)]
    listen: Listen,
}

#[derive(clap::Args)]
pub struct Listen {
    /// The address and port; 0.0.0.0:8080 lets other machines in [default: 127.0.0.1:8080]
    #[arg(long, value_name = "ADDR")]
    listen: Option<String>,
    /// Speak HTTPS with a certificate of the server's own, which the app pins from an invitation
    #[arg(long)]
    own_certificate: bool,
}

impl Listen {
    /// The listener, and the address to open on this machine.
    pub async fn bind(&self, config: &mut Config) -> anyhow::Result<(TcpListener, String)> {
        config.tls.own_certificate |= self.own_certificate;
        let wanted = self
            .listen
            .as_deref()
            .or(config.listen.as_deref())
            .unwrap_or("127.0.0.1:8080");
        let binding = async {
            let address = tokio::net::lookup_host(wanted)
                .await?
                .next()
                .context("it names no address")?;
            let socket = if address.is_ipv4() {
                TcpSocket::new_v4()
            } else {
                TcpSocket::new_v6()
            }?;
            socket.set_reuseaddr(cfg!(unix))?;
            socket.bind(address)?;
            anyhow::Ok(socket.listen(WAITING_CONNECTIONS)?)
        };
        let listener = binding.await.with_context(|| {
            format!("cannot listen on {wanted} (choose another address with --listen)")
        })?;
        let bound = listener.local_addr()?;
        let local = if bound.ip().is_unspecified() {
            SocketAddr::from(([127, 0, 0, 1], bound.port()))
        } else {
            bound
        };
        let is_secure = config.tls.own_certificate || config.tls.certificate.is_some();
        Ok((
            listener,
            format!("{}://{local}", if is_secure { "https" } else { "http" }),
        ))
    }
}

impl Serve {
    pub fn run(self, config: Config) -> anyhow::Result<()> {
        let runtime = tokio::runtime::Runtime::new()?;
        let outcome = runtime.block_on(self.serve(config));
        // Without waiting for a long computation that nobody will read.
        runtime.shutdown_background();
        outcome
    }

    async fn serve(self, mut config: Config) -> anyhow::Result<()> {
        let (listener, url) = self.listen.bind(&mut config).await?;
        start_log(&config, Level::INFO);
        let app = App::open(config, None).await?;
        let _sharing = JoinSet::from_iter([sharing::start(app.maps.clone()).await?]);
        if login::needs_setup(&app.accounts)
            .await
            .map_err(Error::into_cause)?
        {
            let origin = app
                .base
                .config
                .public_url
                .as_deref()
                .unwrap_or(&url)
                .trim_end_matches('/');
            say(&format!(
                "Create the administrator with this one-time link: {origin}/#setup={}",
                app.people.setup_secret
            ));
        }
        if let Some(pin) = app.base.identity.as_ref().and_then(|own| own.pin.as_ref()) {
            say(&format!(
                "A browser will warn of the certificate. Its SHA-256 is {pin}."
            ));
        }
        say(&format!("Console:       {url}/\nHandlers' app: {url}/app/"));
        tracing::info!(version = env!("CARGO_PKG_VERSION"), url, database = %app.base.db.location, "started");
        until_stopped(listener, app).await
    }
}

/// Only Stopa's own lines: a library's may quote what it was handling.
pub fn start_log(config: &Config, level: Level) {
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(std::io::stderr)
        .with_target(false)
        .log_internal_errors(false);
    let lines = if config.log.json {
        lines
            .json()
            .flatten_event(true)
            .with_span_list(false)
            .boxed()
    } else {
        lines.boxed()
    };
    tracing_subscriber::registry()
        .with(lines.with_filter(Targets::new().with_target("stopa", level)))
        .init();
}

pub async fn until_stopped(listener: TcpListener, app: App) -> anyhow::Result<()> {
    // Each phone holds two connections, and the usual limit is 1,024 files.
    rlimit::increase_nofile_limit(u64::MAX).ok();
    app.serve_until(listener, stop_signal()).await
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
