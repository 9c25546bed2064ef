//! Erases the messages that belong to no search, by their age.

use stopa_domain::Timestamp;

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::db::deletion::in_steps;
use crate::base::error::Result;
use crate::base::events::publish;
use crate::messages::{MessagesState, db};

/// How many old messages one transaction deletes.
const MESSAGES_AT_ONCE: usize = 10;

/// Deletes the direct messages and notices that are older than `erase_after_days`.
pub async fn erase_expired(state: &MessagesState) -> Result<()> {
    let kept_since = now() - state.base.config.erase_after_days.0;
    in_steps!(state.base.db, |tx| {
        erase_some_messages(&mut tx, kept_since).await?
    });
    Ok(())
}

/// Deletes a few direct messages and notices from before `time`, from the event log too. Returns
/// whether there were any.
async fn erase_some_messages(tx: &mut Tx, time: Timestamp) -> Result<bool> {
    let old = db::outside_searches(tx, time, MESSAGES_AT_ONCE).await?;
    for message in &old {
        publish::forget_message(tx, message).await?;
        db::delete(tx, message.id).await?;
    }
    Ok(!old.is_empty())
}
