//! The log of a search. An entry commits with what it tells of, and nothing changes it afterwards.

use stopa_domain::{SearchId, UserId};
use stopa_protocol::{ErrorCode, Happening, LogEntry, Note};

use super::{LONGEST_TEXT, searches, tidy};
use crate::app::{App, now};
use crate::db::{Tx, log};
use crate::error::{Result, refused};

pub(super) async fn note(
    tx: &mut Tx,
    search: SearchId,
    by: impl Into<Option<UserId>>,
    what: Happening,
) -> Result<()> {
    Ok(log::append(tx, search, now(), by.into(), &what).await?)
}

pub async fn read(app: &App, search: SearchId) -> Result<Vec<LogEntry>> {
    let conn = &mut *app.db.read_bulk().await?;
    searches::find(conn, search).await?;
    Ok(log::of_search(conn, search).await?)
}

/// A text that changes whenever the log does.
pub async fn stamp(app: &App, search: SearchId) -> Result<String> {
    let conn = &mut *app.db.read().await?;
    searches::find(conn, search).await?;
    Ok(log::stamp(
        conn,
        search,
        now() - app.config.paging.escalate_sos_after_s.0,
    )
    .await?)
}

/// A closed search takes notes too, since that is the only way to correct its log.
pub async fn write(
    app: &App,
    commander: UserId,
    search: SearchId,
    Note { mut text }: Note,
) -> Result<()> {
    tidy(&mut text, "note", LONGEST_TEXT)?;
    if text.is_empty() {
        return Err(refused(ErrorCode::BadRequest, "the note is empty"));
    }
    let mut tx = app.db.write().await?;
    searches::find(&mut tx, search).await?;
    note(&mut tx, search, commander, Happening::Note { text }).await?;
    Ok(tx.commit().await?)
}
