//! The health check, which says whether this server could take a page or a record now, and the
//! metrics.

use std::time::Duration;

use moka::future::Cache;
use stopa_domain::Channel;
use stopa_protocol::{ErrorCode, Health};

use crate::base::db::DiskSpace;
use crate::base::error::{Result, refused};
use crate::delivery::status;
use crate::monitoring::MonitoringState;

/// How long a trial write's outcome is reused. Anyone may ask for the health, and must not keep the
/// database busy by it.
const CACHE_LIFETIME: Duration = Duration::from_secs(2);
const TRIAL_WRITE_TIMEOUT: Duration = Duration::from_secs(5);

/// A cache of whether the last trial write went through.
#[derive(Clone)]
pub struct HealthCache(Cache<(), bool>);

impl Default for HealthCache {
    fn default() -> Self {
        Self(Cache::builder().time_to_live(CACHE_LIFETIME).build())
    }
}

/// Returns whether an empty transaction commits in time.
async fn accepts_writes(state: &MonitoringState) -> bool {
    let trial = async {
        // Taking the log's lock changes its row, so this reaches the disk.
        let writing = async { state.base.db.write().await?.commit().await };
        let outcome = tokio::time::timeout(TRIAL_WRITE_TIMEOUT, writing).await;
        matches!(outcome, Ok(Ok(())))
    };
    state.health.0.get_with((), trial).await
}

/// Returns the server's health, or refuses with the reason why it cannot serve.
pub async fn check(state: &MonitoringState) -> Result<Health> {
    let unavailable = |why: &str| Err(refused(ErrorCode::Unavailable, why));
    if !state.base.db.is_reachable() {
        return unavailable("the database is out of reach");
    }
    if state.base.db.disk_space() == DiskSpace::Full {
        return unavailable(
            "the disk is full; alarms and erasing still work, \
             but positions and photos wait on the phones",
        );
    }
    if !accepts_writes(state).await {
        return unavailable("the database takes no writes; its disk may be full");
    }

    let ages_s = status::oldest_due_s(&state.delivery).await?;
    // A slow service is no reason to take this server out of a cluster. A stuck delivery worker of
    // its own is.
    let stalled = ages_s
        .iter()
        .find(|(channel, _)| state.delivery.turns.has_stalled(**channel));
    if let Some((channel, age_s)) = stalled {
        return unavailable(&format!(
            "the channel {channel} has stalled; a delivery has been due for {age_s} s"
        ));
    }

    Ok(Health {
        version: env!("CARGO_PKG_VERSION").into(),
        oldest_due_delivery_s: ages_s.into_values().max().unwrap_or(0),
    })
}

/// Brings the gauges up to date, and returns all metrics as OpenMetrics text.
pub async fn metrics(state: &MonitoringState) -> Result<String> {
    let metrics = &state.base.metrics;
    let is_writable =
        state.base.db.disk_space() == DiskSpace::Enough && accepts_writes(state).await;
    metrics.accepts_writes.set(is_writable.into());

    // A failure here is ignored: the other figures are wanted most when the database is down.
    if let Ok(ages_s) = status::oldest_due_s(&state.delivery).await {
        for channel in Channel::ALL {
            if *channel == Channel::Live {
                continue;
            }
            let age_s = ages_s.get(channel).copied().unwrap_or(0);
            let labels = [("channel", channel.to_string())];
            let gauge = metrics.oldest_due_delivery.get_or_create(&labels);
            gauge.set(age_s.into());
        }
    }

    let connections = state.base.db.hub.listener_count();
    metrics.connections.set(connections as i64);
    let free_bytes = fs4::available_space(&state.base.config.data)?;
    metrics.disk_free_bytes.set(free_bytes as i64);
    Ok(metrics.text()?)
}
