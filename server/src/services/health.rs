//! Whether this server could take a page or a record now.

use std::time::{Duration, Instant};

use stopa_protocol::ErrorCode;
use tokio::sync::Mutex;

use crate::app::App;
use crate::error::{Result, refused};

/// Anyone may ask, and must not keep the database busy by it.
const HOLDS_FOR: Duration = Duration::from_secs(2);
const PATIENCE: Duration = Duration::from_secs(5);

/// When a write was last tried, and whether it went through.
#[derive(Default)]
pub struct Pulse(Mutex<Option<(Instant, bool)>>);

async fn accepts_writes(app: &App) -> bool {
    let mut last = app.pulse.0.lock().await;
    if last.is_none_or(|(at, _)| at.elapsed() > HOLDS_FOR) {
        // Taking the log's lock changes its row, so this reaches the disk.
        let writing = tokio::time::timeout(PATIENCE, async { app.db.write().await?.commit().await });
        let has_written = matches!(writing.await, Ok(Ok(())));
        *last = Some((Instant::now(), has_written));
    }
    last.is_some_and(|(_, has_written)| has_written)
}

pub async fn check(app: &App) -> Result<()> {
    if !app.db.is_reachable() {
        Err(refused(ErrorCode::Unavailable, "the database is out of reach"))
    } else if !accepts_writes(app).await {
        Err(refused(ErrorCode::Unavailable, "the database takes no writes; its disk may be full"))
    } else {
        Ok(())
    }
}

pub async fn metrics(app: &App) -> Result<String> {
    app.metrics.accepts_writes.set(accepts_writes(app).await.into());
    app.metrics.connections.set(app.db.hub.listeners() as i64);
    app.metrics.disk_free_bytes.set(fs4::available_space(&app.config.data)? as i64);
    Ok(app.metrics.text()?)
}
