//! The ids of the actions that have been carried out. An action is a request with an
//! `Idempotency-Key`, and its id commits together with its first change.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use stopa_domain::Timestamp;

use crate::base::clock::now;
use crate::base::db::deletion::{Rows, delete_some, in_steps};
use crate::base::db::values::{Columns, Store, sql};
use crate::base::db::{Conn, Db, Result};

tokio::task_local! {
    static CURRENT: Option<Arc<Action>>;
}

/// A request that must be carried out at most once. Its texts are hashes, and tell of nobody.
pub struct Action {
    /// What the request shares with its repeats, and with nothing else.
    pub id: String,
    /// What stands for the request's method and URL.
    pub route: String,
    is_committed: AtomicBool,
}

/// The error of a commit whose action another server has committed first.
#[derive(Debug)]
pub struct DoneElsewhere;

impl std::fmt::Display for DoneElsewhere {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("another server has carried out this action")
    }
}

impl std::error::Error for DoneElsewhere {}

impl Action {
    pub fn new(id: String, route: String) -> Arc<Self> {
        Arc::new(Self {
            id,
            route,
            is_committed: AtomicBool::new(false),
        })
    }

    /// Runs `work`, whose first commit stores this action's id. A commit in a task that `work`
    /// spawns, such as an entry of the audit trail, is no part of the action.
    pub async fn carry_out<T>(self: Arc<Self>, work: impl Future<Output = T>) -> T {
        CURRENT.scope(Some(self), work).await
    }

    /// Returns whether this request has committed the id.
    pub fn is_committed(&self) -> bool {
        self.is_committed.load(Relaxed)
    }

    pub(super) fn mark_committed(&self) {
        self.is_committed.store(true, Relaxed);
    }
}

/// Runs `work`, whose commits do not count as the current action. It is for an early step that can
/// be done again: if a later step fails, a repeat of the request still finishes the action.
pub async fn as_early_step<T>(work: impl Future<Output = T>) -> T {
    CURRENT.scope(None, work).await
}

/// Stores the id of the current action, if there is one that has committed nothing yet, and returns
/// that action. It fails with [`DoneElsewhere`] if the id is there already.
pub(super) async fn store_current(conn: &mut Conn) -> anyhow::Result<Option<Arc<Action>>> {
    let current = CURRENT.try_with(Option::clone).ok().flatten();
    let Some(action) = current.filter(|action| !action.is_committed()) else {
        return Ok(None);
    };
    let insert = "INSERT INTO actions (id, route, done_at) VALUES ($1, $2, $3)
                  ON CONFLICT (id) DO NOTHING";
    let outcome = sql!(insert, action.id, action.route, now())
        .execute(conn)
        .await?;
    if outcome.rows_affected() == 0 {
        return Err(DoneElsewhere.into());
    }
    Ok(Some(action))
}

/// Returns the route of the action with this id, if it has been carried out.
pub async fn route_of(conn: &mut Conn, id: &str) -> Result<Option<String>> {
    let row = sql!("SELECT route FROM actions WHERE id = $1", id)
        .fetch_optional(conn)
        .await?;
    row.map(|row| row.value("route")).transpose()
}

/// Deletes the ids of the actions that were carried out before `cutoff`.
pub async fn forget_before(db: &Db, cutoff: Timestamp) -> anyhow::Result<()> {
    let old = Rows {
        table: "actions",
        condition: "done_at < $1",
        batch_size: 128,
    };
    in_steps!(db, |tx| {
        let deleted = delete_some(&mut tx, &old, cutoff.store()).await?;
        deleted > 0
    });
    Ok(())
}
