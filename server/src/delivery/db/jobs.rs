//! The table `deliveries`, which is the workers' queue and the record of what was sent.

use sqlx::any::AnyRow;
use stopa_domain::{Channel, DeliveryId, DeliveryState, PageId, Purpose, SearchId, Timestamp};
use stopa_protocol::Delivery;

use crate::base::db::values::{Columns, for_all, sql};
use crate::base::db::{Conn, Result, Tx};

/// A delivery with its schedule.
#[derive(Clone)]
pub struct Job {
    pub delivery: Delivery,
    /// When it is next to be tried. `None` once it is over.
    pub due_at: Option<Timestamp>,
    /// How often the outside service has accepted it. The push of a page is repeated.
    pub handovers: usize,
    /// How many tries have failed since the last handover. A try counts from the moment of its
    /// claim.
    pub failures: usize,
}

fn from_row(row: &AnyRow) -> Result<Job> {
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

/// Adds or updates the jobs. The commit wakes the workers.
pub async fn save(tx: &mut Tx, jobs: &[Job]) -> Result<()> {
    let upsert = "INSERT INTO deliveries
            (id, channel, purpose, search_id, page_id, round, address, state, changed_at, cause,
            due_at, handovers, failures) {}
        ON CONFLICT (id)
        DO UPDATE SET state = excluded.state, changed_at = excluded.changed_at,
            cause = excluded.cause, due_at = excluded.due_at, handovers = excluded.handovers,
            failures = excluded.failures";
    for_all!(*tx, upsert, jobs, |job| [
        job.delivery.id,
        job.delivery.channel,
        job.delivery.purpose,
        job.delivery.search,
        job.delivery.page,
        job.delivery.round,
        job.delivery.address,
        job.delivery.state,
        job.delivery.changed_at,
        job.delivery.cause,
        job.due_at,
        job.handovers,
        job.failures
    ]);
    if !jobs.is_empty() {
        tx.wake_delivery_workers();
    }
    Ok(())
}

/// Ends a job as failed, since its row cannot be read or dealing with it has gone wrong.
pub async fn give_up(conn: &mut Conn, id: &str, cause: &str, now: Timestamp) -> Result<()> {
    let update = "UPDATE deliveries SET state = $2, cause = $3, changed_at = $4, due_at = NULL
        WHERE id = $1";
    sql!(update, id, DeliveryState::Failed, cause, now)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns the job with this id.
pub async fn get(conn: &mut Conn, id: DeliveryId) -> Result<Option<Job>> {
    sql!("SELECT * FROM deliveries WHERE id = $1", id)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(from_row)
        .transpose()
}

/// Returns the jobs of all rounds of a page.
pub async fn of_page(conn: &mut Conn, page: PageId) -> Result<Vec<Job>> {
    sql!("SELECT * FROM deliveries WHERE page_id = $1", page)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns the search's jobs that have been tried, but for any whose row cannot be read.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Job>> {
    let query = sql!(
        "SELECT * FROM deliveries WHERE search_id = $1 AND state <> $2",
        search,
        DeliveryState::Waiting
    );
    Ok(query
        .fetch_all(conn)
        .await?
        .iter()
        .flat_map(from_row)
        .collect())
}

/// Returns the earliest time at which one of the channel's jobs is due, which may be past.
pub async fn next_due(conn: &mut Conn, channel: Channel) -> Result<Option<Timestamp>> {
    let query = sql!(
        "SELECT due_at FROM deliveries
         WHERE channel = $1 AND due_at IS NOT NULL
         ORDER BY due_at LIMIT 1",
        channel
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("due_at"))
        .transpose()
}

/// Returns up to `limit` of the channel's jobs that are due. A row that cannot be read comes as
/// `Err` with its id.
///
/// A page or a warning that has not gone out yet comes before repeats and withdrawals.
pub async fn due(
    conn: &mut Conn,
    channel: Channel,
    now: Timestamp,
    limit: usize,
) -> Result<Vec<Result<Job, String>>> {
    let select = "SELECT * FROM deliveries
        WHERE channel = $1 AND due_at <= $2
        ORDER BY purpose NOT IN ($3, $4), handovers, due_at LIMIT $5";
    let rows = sql!(select, channel, now, Purpose::Page, Purpose::Warning, limit)
        .fetch_all(conn)
        .await?;
    let job_or_id = |row: &AnyRow| match from_row(row) {
        Ok(job) => Ok(Ok(job)),
        Err(_) => row.value("id").map(Err),
    };
    rows.iter().map(job_or_id).collect()
}

/// Brings a page's SMS forward to the time `to`, unless it has been tried already, or the page is
/// for a later hour.
pub async fn hasten_sms(tx: &mut Tx, page: PageId, to: Timestamp) -> Result<()> {
    let update = "UPDATE deliveries SET due_at = $2
        WHERE page_id = $1 AND channel = $3 AND failures = 0 AND due_at > $2
            AND page_id IN (SELECT id FROM pages WHERE id = $1 AND needed_at IS NULL)";
    tx.wake_delivery_workers();
    sql!(update, page, to, Channel::Sms)
        .execute(&mut **tx)
        .await
        .map(drop)
}
