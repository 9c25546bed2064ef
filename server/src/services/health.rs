//! Whether this server could take a page or a record now.

use std::time::{Duration, Instant};

use stopa_domain::Channel;
use stopa_protocol::{ErrorCode, Health};
use tokio::sync::Mutex;

use super::deliveries;
use crate::app::App;
use crate::db::Room;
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
        let writing =
            tokio::time::timeout(PATIENCE, async { app.db.write().await?.commit().await });
        let has_written = matches!(writing.await, Ok(Ok(())));
        *last = Some((Instant::now(), has_written));
    }
    last.is_some_and(|(_, has_written)| has_written)
}

pub async fn check(app: &App) -> Result<Health> {
    let unavailable = |why: &str| Err(refused(ErrorCode::Unavailable, why));
    if !app.db.is_reachable() {
        return unavailable("the database is out of reach");
    } else if app.db.room() == Room::Short {
        return unavailable(
            "the disk is full; alarms and erasing still work, but positions and photos wait on the phones",
        );
    } else if !accepts_writes(app).await {
        return unavailable("the database takes no writes; its disk may be full");
    }
    let ages = deliveries::oldest_due_s(app).await?;
    // A slow service is no reason to take this server out of a cluster. Its own courier's being stuck is.
    if let Some((channel, age)) = ages
        .iter()
        .find(|(channel, _)| app.turns.has_stalled(**channel))
    {
        return unavailable(&format!(
            "the channel {channel} has stalled; a delivery has been due for {age} s"
        ));
    }
    let oldest_due_delivery_s = ages.into_values().max().unwrap_or(0);
    Ok(Health {
        version: env!("CARGO_PKG_VERSION").into(),
        oldest_due_delivery_s,
    })
}

pub async fn metrics(app: &App) -> Result<String> {
    app.metrics
        .accepts_writes
        .set((app.db.room() == Room::Enough && accepts_writes(app).await).into());
    // The other figures are wanted most when the database is down.
    if let Ok(ages) = deliveries::oldest_due_s(app).await {
        for channel in Channel::ALL
            .iter()
            .filter(|&&channel| channel != Channel::Live)
        {
            let gauge = app
                .metrics
                .oldest_due_delivery
                .get_or_create(&[("channel", channel.to_string())]);
            gauge.set(ages.get(channel).copied().unwrap_or(0).into());
        }
    }
    app.metrics.connections.set(app.db.hub.listeners() as i64);
    app.metrics
        .disk_free_bytes
        .set(fs4::available_space(&app.config.data)? as i64);
    Ok(app.metrics.text()?)
}
