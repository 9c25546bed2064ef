use sqlx::any::AnyRow;
use stopa_domain::{Channel, DeliveryId, DeliveryState, PageId, Purpose, SearchId, Timestamp};
use stopa_protocol::Delivery;

use crate::base::db::values::{Columns, for_all, sql};
use crate::base::db::{Conn, Result, Tx};

/// A delivery with its schedule.
#[derive(Clone)]
pub struct Job {
    pub delivery: Delivery,
    pub due_at: Option<Timestamp>,
    pub handovers: usize,
    /// Since the last handover.
    pub failures: usize,
}

fn job(row: &AnyRow) -> Result<Job> {
    let delivery = Delivery {
        id: row.value("id")?,
        channel: row.value("channel")?,
        purpose: row.value("purpose")?,
        search: row.optional("search_id")?,
        page: row.optional("page_id")?,
        round: row.value("round")?,
        address: row.value("address")?,
        state: row.value("state")?,
        changed_at: row.value("changed_at")?,
        cause: row.value("cause")?,
    };
    Ok(Job {
        delivery,
        due_at: row.optional("due_at")?,
        handovers: row.value("handovers")?,
        failures: row.value("failures")?,
    })
}

pub async fn save(tx: &mut Tx, jobs: &[Job]) -> Result<()> {
    let upsert = "INSERT INTO deliveries
        (id, channel, purpose, search_id, page_id, round, address, state, changed_at, cause, due_at, handovers, failures)
        {} ON CONFLICT (id) DO UPDATE SET state = excluded.state, changed_at = excluded.changed_at, cause = excluded.cause,
                    due_at = excluded.due_at, handovers = excluded.handovers, failures = excluded.failures";
    for_all!(*tx, upsert, jobs, |Job {
                                     delivery: d,
                                     due_at,
                                     handovers,
                                     failures,
                                 }| [
        d.id,
        d.channel,
        d.purpose,
        d.search,
        d.page,
        d.round,
        d.address,
        d.state,
        d.changed_at,
        d.cause,
        due_at,
        handovers,
        failures
    ]);
    if !jobs.is_empty() {
        tx.wake_delivery_workers();
    }
    Ok(())
}

/// Ends a job whose row or letter cannot be made sense of.
pub async fn give_up(conn: &mut Conn, id: &str, cause: &str, now: Timestamp) -> Result<()> {
    let update = "UPDATE deliveries SET state = $2, cause = $3, changed_at = $4, due_at = NULL WHERE id = $1";
    sql!(update, id, DeliveryState::Failed, cause, now)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn get(conn: &mut Conn, id: DeliveryId) -> Result<Option<Job>> {
    sql!("SELECT * FROM deliveries WHERE id = $1", id)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(job)
        .transpose()
}

pub async fn of_page(conn: &mut Conn, page: PageId) -> Result<Vec<Job>> {
    sql!("SELECT * FROM deliveries WHERE page_id = $1", page)
        .fetch_all(conn)
        .await?
        .iter()
        .map(job)
        .collect()
}

/// Those that have been tried, and can be read.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Job>> {
    let query = sql!(
        "SELECT * FROM deliveries WHERE search_id = $1 AND state <> $2",
        search,
        DeliveryState::Waiting
    );
    Ok(query.fetch_all(conn).await?.iter().flat_map(job).collect())
}

pub async fn next_due(conn: &mut Conn, channel: Channel) -> Result<Option<Timestamp>> {
    let query = sql!(
        "SELECT due_at FROM deliveries WHERE channel = $1 AND due_at IS NOT NULL ORDER BY due_at LIMIT 1",
        channel
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("due_at"))
        .transpose()
}

/// A page or a warning that has not gone out yet comes before repeats and withdrawals. A row that cannot be read comes
/// as its id.
pub async fn due(
    conn: &mut Conn,
    channel: Channel,
    now: Timestamp,
    most: usize,
) -> Result<Vec<Result<Job, String>>> {
    let select = "SELECT * FROM deliveries WHERE channel = $1 AND due_at <= $2
                  ORDER BY purpose NOT IN ($3, $4), handovers, due_at LIMIT $5";
    let rows = sql!(select, channel, now, Purpose::Page, Purpose::Warning, most)
        .fetch_all(conn)
        .await?;
    rows.iter()
        .map(|row| job(row).map(Ok).or_else(|_| row.value("id").map(Err)))
        .collect()
}

/// Moves a page's SMS forward, unless it has been tried already.
pub async fn hasten_sms(tx: &mut Tx, page: PageId, to: Timestamp) -> Result<()> {
    let update = "UPDATE deliveries SET due_at = $2 WHERE page_id = $1 AND channel = $3 AND failures = 0 AND due_at > $2";
    tx.wake_delivery_workers();
    sql!(update, page, to, Channel::Sms)
        .execute(&mut **tx)
        .await
        .map(drop)
}
