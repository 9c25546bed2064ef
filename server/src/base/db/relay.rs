//! Passes each commit's events on to the hub, whichever server has made it.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use sqlx::postgres::PgListener;
use tokio::time::{sleep, timeout};

use crate::base::db::location::{ConnectionMode, Location};
use crate::base::db::{CONNECTION_TIMEOUT, CommitSignals, Conn, events, trail_events};
use crate::base::events::{Entry, Hub};

/// The longest time between two reads of the log. PostgreSQL drops notices while a listener
/// reconnects, so a notice only saves this wait.
const POLL_INTERVAL: Duration = Duration::from_secs(1);
/// The name of the PostgreSQL channel on which servers announce their commits.
pub const CHANNEL: &str = "stopa";
/// The payload of the notice of a commit that has added deliveries.
pub const DELIVERIES: &str = "deliveries";

/// Keeps reading the events after `after` and handing them to the hub, and logs outages. It has a
/// connection of its own, so that an alarm never queues behind other readers.
pub async fn run(location: Location, mut after: i64, signals: CommitSignals, hub: Hub) {
    let mut commits = signals.events.subscribe();
    let mut open_connection = None::<Conn>;
    loop {
        let reading = async {
            let mut conn = match open_connection.take() {
                Some(conn) => conn,
                None => location.connect(ConnectionMode::Reading).await?,
            };
            let entries = read_new_entries(&mut conn, after, &hub).await?;
            anyhow::Ok((entries, conn))
        };
        let outcome = timeout(CONNECTION_TIMEOUT, reading)
            .await
            .unwrap_or_else(|_| Err(anyhow::anyhow!("it does not answer")));

        let was_reachable = !signals.is_unreachable.swap(outcome.is_err(), Relaxed);
        match outcome {
            Ok((entries, conn)) => {
                after = entries.last().map_or(after, |last| last.seq);
                open_connection = Some(conn);
                hub.deliver(entries);
                if !was_reachable {
                    tracing::info!("the database is back");
                }
            }
            Err(error) if was_reachable => {
                tracing::error!(cause = %error, "the database is out of reach")
            }
            Err(_) => {}
        }

        timeout(POLL_INTERVAL, commits.changed()).await.ok();
    }
}

/// Returns the entries after `after`: whole commits, in their order. A commit that adds trail
/// points ends with an event, so the events tell how far to read the points.
async fn read_new_entries(conn: &mut Conn, after: i64, hub: &Hub) -> sqlx::Result<Vec<Entry>> {
    let mut entries = events::after(conn, after).await?;
    // The hub is asked after the events were read: a connection that begins to listen later reads
    // up to there by itself.
    if let Some(end) = entries.last().map(|last| last.seq)
        && hub.has_trail_listeners()
    {
        entries.extend(trail_events::between(conn, after, end, i64::MAX).await?);
        entries.sort_by_key(|entry| entry.seq);
    }
    Ok(entries)
}

/// Keeps listening for PostgreSQL's notices of other servers' commits, and signals each.
pub async fn listen(url: url::Url, signals: CommitSignals) {
    loop {
        let listening = async {
            let mut listener = PgListener::connect(url.as_str()).await?;
            listener.listen(CHANNEL).await?;
            while let Some(notice) = listener.try_recv().await? {
                signals.notify(notice.payload() == DELIVERIES);
            }
            Ok::<_, sqlx::Error>(())
        };
        // `run` reports an outage.
        listening.await.ok();
        sleep(POLL_INTERVAL).await;
    }
}
