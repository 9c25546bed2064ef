//! This feature's part of erasure.

use stopa_domain::{SearchId, Timestamp};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::db::deletion::{Rows, delete_search_rows, in_steps};
use crate::base::error::Result;
use crate::base::events::publish;
use crate::messages::{MessagesState, db};

/// The tables that hold a search's rows, in an order that the foreign keys allow.
const TABLES: &[Rows] = &[
    db::PHOTO_PIECES_OF_SEARCH,
    db::PHOTOS_OF_SEARCH,
    Rows::of_search("messages", 200),
];

pub async fn erase_search(state: &MessagesState, search: SearchId) -> Result<()> {
    Ok(delete_search_rows(&state.base.db, search, TABLES).await?)
}

pub async fn erase_expired(state: &MessagesState) -> Result<()> {
    let kept_since = now() - state.base.config.erase_after_days.0;
    in_steps!(state.base.db, |tx| erase_some_messages(&mut tx, kept_since)
        .await?);
    Ok(())
}

const MESSAGES_AT_ONCE: usize = 10;

/// Direct messages and notices from before `time`. Whether there were any.
pub async fn erase_some_messages(tx: &mut Tx, time: Timestamp) -> Result<bool> {
    let old = db::outside_searches(tx, time, MESSAGES_AT_ONCE).await?;
    for message in &old {
        publish::forget_message(tx, message).await?;
        db::delete(tx, message.id).await?;
    }
    Ok(!old.is_empty())
}
