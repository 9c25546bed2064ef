//! `stopa serve`, and the parts of running a server that `stopa demo` shares with it.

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
use crate::cli::print_line;
use crate::maps::sharing;

/// How many connections may wait to be accepted. All phones come back at once after a restart.
const LISTEN_BACKLOG: u32 = 4096;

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
    /// Starts listening, and puts `--own-certificate` into `config`. Returns the listener, and the
    /// URL to open on this machine.
    pub async fn bind(&self, config: &mut Config) -> anyhow::Result<(TcpListener, String)> {
        config.tls.own_certificate |= self.own_certificate;
        let wanted = self
            .listen
            .as_deref()
            .or(config.listen.as_deref())
            .unwrap_or("127.0.0.1:8080");
        let listener = listen_on(wanted).await.with_context(|| {
            format!("cannot listen on {wanted} (choose another address with --listen)")
        })?;

        let bound = listener.local_addr()?;
        let local = if bound.ip().is_unspecified() {
            SocketAddr::from(([127, 0, 0, 1], bound.port()))
        } else {
            bound
        };
        let is_secure = config.tls.own_certificate || config.tls.certificate.is_some();
        let scheme = if is_secure { "https" } else { "http" };
        Ok((listener, format!("{scheme}://{local}")))
    }
}

/// Listens on the first address that `host_and_port` resolves to.
async fn listen_on(host_and_port: &str) -> anyhow::Result<TcpListener> {
    let address = tokio::net::lookup_host(host_and_port)
        .await?
        .next()
        .context("it names no address")?;
    let socket = if address.is_ipv4() {
        TcpSocket::new_v4()?
    } else {
        TcpSocket::new_v6()?
    };
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    Ok(socket.listen(LISTEN_BACKLOG)?)
}

impl Serve {
    pub fn run(self, config: Config) -> anyhow::Result<()> {
        let runtime = tokio::runtime::Runtime::new()?;
        let outcome = runtime.block_on(self.serve(config));
        // Dropping the runtime would wait for a long computation that nobody will read.
        runtime.shutdown_background();
        outcome
    }

    async fn serve(self, mut config: Config) -> anyhow::Result<()> {
        let (listener, url) = self.listen.bind(&mut config).await?;
        start_log(&config, Level::INFO);
        let app = App::open(config, None).await?;
        let _sharing = JoinSet::from_iter([sharing::start(app.maps.clone()).await?]);

        print_greeting(&app, &url).await?;
        tracing::info!(
            version = env!("CARGO_PKG_VERSION"),
            url,
            database = %app.base.db.location,
            "started"
        );
        serve_until_signal(listener, app).await
    }
}

/// Tells the operator where the server is, and what they need for a first visit.
async fn print_greeting(app: &App, url: &str) -> anyhow::Result<()> {
    let needs_setup = login::needs_setup(&app.accounts)
        .await
        .map_err(Error::into_cause)?;
    if needs_setup {
        let public_url = app.base.config.public_url.as_deref();
        let origin = public_url.unwrap_or(url).trim_end_matches('/');
        print_line(&format!(
            "Create the administrator with this one-time link: {origin}/#setup={}",
            app.people.setup_secret
        ));
    }
    if let Some(identity) = &app.base.identity
        && let Some(pin) = &identity.pin
    {
        print_line(&format!(
            "A browser will warn of the certificate. Its SHA-256 is {pin}."
        ));
    }
    print_line(&format!("Console:       {url}/\nHandlers' app: {url}/app/"));
    Ok(())
}

/// Starts logging to standard error. Only Stopa's own lines are written, since a library's may
/// quote what it was handling.
pub fn start_log(config: &Config, level: Level) {
    let layer = tracing_subscriber::fmt::layer()
        .with_writer(std::io::stderr)
        .with_target(false)
        .log_internal_errors(false);
    let layer = if config.log.json {
        layer
            .json()
            .flatten_event(true)
            .with_span_list(false)
            .boxed()
    } else {
        layer.boxed()
    };
    tracing_subscriber::registry()
        .with(layer.with_filter(Targets::new().with_target("stopa", level)))
        .init();
}

/// Runs the server until a signal stops it.
pub async fn serve_until_signal(listener: TcpListener, app: App) -> anyhow::Result<()> {
    // Each phone holds two connections, and the usual limit is 1,024 files.
    rlimit::increase_nofile_limit(u64::MAX).ok();
    app.serve_until(listener, stop_signal()).await
}

/// Waits for SIGTERM or Ctrl+C.
#[cfg(unix)]
async fn stop_signal() -> std::io::Result<()> {
    let mut terminate = tokio::signal::unix::signal(tokio::signal::unix::SignalKind::terminate())?;
    tokio::select! {
        _ = terminate.recv() => Ok(()),
        interrupted = tokio::signal::ctrl_c() => interrupted,
    }
}

/// Waits for Ctrl+C.
#[cfg(not(unix))]
async fn stop_signal() -> std::io::Result<()> {
    tokio::signal::ctrl_c().await
}
