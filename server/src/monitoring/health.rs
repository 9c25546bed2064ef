//! Whether this server could take a page or a record now.

use std::time::Duration;

use moka::future::Cache;
use stopa_domain::Channel;
use stopa_protocol::{ErrorCode, Health};

use crate::base::db::Room;
use crate::base::error::{Result, refused};
use crate::delivery::status;
use crate::monitoring::MonitoringState;

/// Anyone may ask, and must not keep the database busy by it.
const HOLDS_FOR: Duration = Duration::from_secs(2);
const PATIENCE: Duration = Duration::from_secs(5);

/// Whether the last trial write went through, for as long as that answer holds.
#[derive(Clone)]
pub struct HealthCache(Cache<(), bool>);

impl Default for HealthCache {
    fn default() -> Self {
        Self(Cache::builder().time_to_live(HOLDS_FOR).build())
    }
}

async fn accepts_writes(state: &MonitoringState) -> bool {
    let trial = async {
        // Taking the log's lock changes its row, so this reaches the disk.
        let writing = async { state.base.db.write().await?.commit().await };
        matches!(tokio::time::timeout(PATIENCE, writing).await, Ok(Ok(())))
    };
    state.health.0.get_with((), trial).await
}

pub async fn check(state: &MonitoringState) -> Result<Health> {
    let unavailable = |why: &str| Err(refused(ErrorCode::Unavailable, why));
    if !state.base.db.is_reachable() {
        return unavailable("the database is out of reach");
    } else if state.base.db.room() == Room::Short {
        return unavailable(
            "the disk is full; alarms and erasing still work, but positions and photos wait on the phones",
        );
    } else if !accepts_writes(state).await {
        return unavailable("the database takes no writes; its disk may be full");
    }
    let ages = status::oldest_due_s(&state.delivery).await?;
    // A slow service is no reason to take this server out of a cluster. Its own courier's being stuck is.
    if let Some((channel, age)) = ages
        .iter()
        .find(|(channel, _)| state.delivery.turns.has_stalled(**channel))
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

pub async fn metrics(state: &MonitoringState) -> Result<String> {
    state
        .base
        .metrics
        .accepts_writes
        .set((state.base.db.room() == Room::Enough && accepts_writes(state).await).into());
    // The other figures are wanted most when the database is down.
    if let Ok(ages) = status::oldest_due_s(&state.delivery).await {
        for channel in Channel::ALL
            .iter()
            .filter(|&&channel| channel != Channel::Live)
        {
            let gauge = state
                .base
                .metrics
                .oldest_due_delivery
                .get_or_create(&[("channel", channel.to_string())]);
            gauge.set(ages.get(channel).copied().unwrap_or(0).into());
        }
    }
    state
        .base
        .metrics
        .connections
        .set(state.base.db.hub.listeners() as i64);
    state
        .base
        .metrics
        .disk_free_bytes
        .set(fs4::available_space(&state.base.config.data)? as i64);
    Ok(state.base.metrics.text()?)
}
