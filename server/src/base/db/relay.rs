//! Passes each commit's events on to the hub, whichever server has made it.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use sqlx::postgres::PgListener;
use tokio::time::{sleep, timeout};

use crate::base::db::location::{Location, Use};
use crate::base::db::{CONNECTION_TIMEOUT, CommitSignals, Conn, events, trail_events};
use crate::base::events::{Entry, Hub};

/// PostgreSQL drops notices while a listener reconnects, so they only save this wait.
const LOOK_EVERY: Duration = Duration::from_secs(1);
pub const CHANNEL: &str = "stopa";
/// The notice of a commit that has added deliveries.
pub const DELIVERIES: &str = "deliveries";

/// With a connection of its own, so that an alarm never queues behind other readers.
pub async fn pass_on(location: Location, mut after: i64, bells: CommitSignals, hub: Hub) {
    let mut commits = bells.events.subscribe();
    let mut kept = None::<Conn>;
    loop {
        let reading = async {
            let mut conn = match kept.take() {
                Some(conn) => conn,
                None => location.connect(Use::Reading).await?,
            };
            anyhow::Ok((read_news(&mut conn, after, &hub).await?, conn))
        };
        let outcome = timeout(CONNECTION_TIMEOUT, reading)
            .await
            .unwrap_or_else(|_| Err(anyhow::anyhow!("it does not answer")));
        let was_reachable = !bells.is_out_of_reach.swap(outcome.is_err(), Relaxed);
        match outcome {
            Ok((entries, conn)) => {
                after = entries.last().map_or(after, |last| last.seq);
                kept = Some(conn);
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
        timeout(LOOK_EVERY, commits.changed()).await.ok();
    }
}

/// Whole commits, in their order. A commit that adds trail points ends with an event, so those tell how far to read.
async fn read_news(conn: &mut Conn, after: i64, hub: &Hub) -> sqlx::Result<Vec<Entry>> {
    let mut entries = events::after(conn, after).await?;
    // Asked after the events were read: whoever begins to listen later reads up to there by themselves.
    if let Some(end) = entries
        .last()
        .map(|last| last.seq)
        .filter(|_| hub.has_trail_listeners())
    {
        entries.extend(trail_events::between(conn, after, end, i64::MAX).await?);
        entries.sort_by_key(|entry| entry.seq);
    }
    Ok(entries)
}

/// Rings the bells for the other servers' commits.
pub async fn listen(url: url::Url, bells: CommitSignals) {
    loop {
        let listening = async {
            let mut listener = PgListener::connect(url.as_str()).await?;
            listener.listen(CHANNEL).await?;
            while let Some(notice) = listener.try_recv().await? {
                bells.ring(notice.payload() == DELIVERIES);
            }
            Ok::<_, sqlx::Error>(())
        };
        // `pass_on` reports an outage.
        listening.await.ok();
        sleep(LOOK_EVERY).await;
    }
}
