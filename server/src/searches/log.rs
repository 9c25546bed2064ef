//! The log of a search. An entry commits with the change that it tells of, and nothing alters it
//! afterwards.

use stopa_domain::{SearchId, UserId};
use stopa_protocol::{ErrorCode, FieldChange, Happening, Note, SearchDetails};

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::base::text::{MAX_TEXT_CHARS, sanitize};
use crate::searches;
use crate::searches::{SearchesState, db};

/// Adds an entry to the search's log, at the present time. `by` is `None` for what the server does
/// by itself.
pub async fn note(
    tx: &mut Tx,
    search: SearchId,
    by: impl Into<Option<UserId>>,
    what: Happening,
) -> Result<()> {
    Ok(db::log::append(tx, search, now(), by.into(), &what).await?)
}

/// Returns what differs between two versions of a search's details. A team or one of several missing
/// persons is named as it is now, since a key would tell a reader nothing.
pub async fn field_changes(
    tx: &mut Tx,
    before: &SearchDetails,
    after: &SearchDetails,
) -> Result<Vec<FieldChange>> {
    let mut changes = FieldChange::between(before, after);
    for change in &mut changes {
        let subject = match change.keys()[..] {
            ["units", team] | ["incident", "groups", team] => {
                let users = Vec::from_iter(team.parse::<UserId>().ok());
                let known = presence::of_users(tx, &users).await?;
                known.first().map(|team| team.label())
            }
            ["persons", key, _] if after.persons.len() > 1 => {
                after.persons.get(key).map(|person| person.name.clone())
            }
            _ => None,
        };
        change.subject = subject.unwrap_or_default();
    }
    Ok(changes)
}

/// Adds a commander's own words to the log. A closed search takes notes too, since that is the only
/// way to correct its log.
pub async fn add_commanders_note(
    state: &SearchesState,
    commander: UserId,
    search: SearchId,
    Note { mut text }: Note,
) -> Result<()> {
    sanitize(&mut text, "note", MAX_TEXT_CHARS)?;
    if text.is_empty() {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-empty-note")));
    }
    let mut tx = state.base.db.write().await?;
    searches::find(&mut tx, search).await?;
    note(&mut tx, search, commander, Happening::Note { text }).await?;
    Ok(tx.commit().await?)
}
