//! Numbering marks, and what commanders do with them: making, correcting and judging them.
//!
//! Nothing here touches the plan. A mark becomes a sighting only by a request to plan again.

use stopa_domain::{MarkKind, MarkState, MessageId, SearchId, UserId};
use stopa_protocol::{
    Acknowledgement, Contact, ErrorCode, Happening, MarkCorrection, MarkFacts, MarkVerdict,
    Message, NewMark, NewMessage, Search, Thread,
};

use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::language::{current, say};
use crate::messages::{MessagesState, db, mark_facts, posting};
use crate::searches;
use crate::searches::{log, teams};

/// Gives a new mark its number. A dog's alert that names no wind gets the search's, as it blew at
/// that time. It writes nothing.
pub async fn complete(conn: &mut Conn, message: &mut Message) -> Result<()> {
    let is_alert = message
        .mark
        .is_some_and(|mark| mark.kind == MarkKind::Alert);
    let time = message.mark_time();
    let Thread::Search(search) = message.to else {
        return Ok(());
    };
    let Some(finding) = &mut message.finding else {
        return Ok(());
    };

    finding.number = db::next_mark_number(conn, search).await?;
    if !is_alert {
        finding.bearing = None;
        finding.wind_from = None;
    } else if finding.wind_from.is_none() {
        let winds = searches::find(conn, search).await?.details.winds;
        let earlier = winds.values().filter(|wind| wind.since <= time);
        let latest = earlier.max_by_key(|wind| wind.since);
        finding.wind_from = latest.and_then(|wind| wind.from);
    }
    Ok(())
}

/// Returns a search's marks, the oldest first.
pub async fn list(state: &MessagesState, search: SearchId) -> Result<Vec<Message>> {
    let conn = &mut *state.base.db.read_bulk().await?;
    searches::find(conn, search).await?;
    Ok(db::marks(conn, search).await?)
}

/// Puts a commander's mark on the map of an open search. One that has come before is corrected in
/// whatever differs from its first sending.
pub async fn add(
    state: &MessagesState,
    commander: &Caller,
    id: SearchId,
    new: NewMark,
) -> Result<Message> {
    let author = Contact {
        id: commander.account.id,
        name: commander.account.name.clone(),
    };
    let to = Thread::Search(id);
    let mut tx = state.base.db.write().await?;
    if let Some(known) = db::get(&mut tx, new.id).await? {
        let is_repeat = known.from.id == author.id && known.to == to && known.finding.is_some();
        return if is_repeat {
            amend(tx, commander, id, known, new).await
        } else {
            Err(refused(
                ErrorCode::Forbidden,
                "this id is another message's",
            ))
        };
    }

    let search = searches::find_open(&mut tx, id).await?;
    let mut facts = mark_facts::validate(new.facts, None, &search, new.is_confirmed)?;
    if let Some(source) = new.team {
        name_reporter(&mut tx, id, source, &mut facts).await?;
        teams::note_contact(&mut tx, id, source).await?;
    }

    let blank = NewMessage::plain(new.id, to, String::new());
    let mut message = blank.written(author, String::new(), now());
    message.set_mark_facts(facts);
    complete(&mut tx, &mut message).await?;
    let message = posting::update(&mut tx, message).await?;
    tx.commit().await?;
    Ok(message)
}

/// Names the team of `source` as the reporter, unless the facts name one.
async fn name_reporter(
    conn: &mut Conn,
    search: SearchId,
    source: UserId,
    facts: &mut MarkFacts,
) -> Result<()> {
    let team = teams::of_source(conn, search, source).await?;
    let team = team.ok_or_else(|| not_found("team"))?;
    if facts.reported_by.is_empty() {
        facts.reported_by = teams::label(conn, &team).await?;
    }
    Ok(())
}

/// Takes a new mark that has come before. Its author had no answer, and may have edited it since.
/// It is compared with the mark as it was made, so that a mere repeat undoes no correction.
async fn amend(
    mut tx: Tx,
    commander: &Caller,
    id: SearchId,
    known: Message,
    new: NewMark,
) -> Result<Message> {
    let search = searches::find(&mut tx, id).await?;
    let was = facts_as_made(&mut tx, id, &known).await?;
    let mut sent = mark_facts::validate(new.facts, Some(&was), &search, new.is_confirmed)?;
    if let Some(source) = new.team {
        name_reporter(&mut tx, id, source, &mut sent).await?;
    }
    if sent.kind == MarkKind::Alert {
        sent.wind_from = sent.wind_from.or(was.wind_from);
    }
    let correction = MarkCorrection {
        was,
        now: sent,
        is_confirmed: new.is_confirmed,
    };
    apply_correction(tx, commander, &search, known, correction).await
}

/// Returns a mark's facts as they were before its first change.
async fn facts_as_made(conn: &mut Conn, search: SearchId, mark: &Message) -> Result<MarkFacts> {
    let entries = searches::db::log::of_message(conn, search, mark.id).await?;
    let first = entries.iter().find_map(|entry| match entry {
        Happening::MarkChanged { before, .. } if before.id == mark.id => Some(&**before),
        _ => None,
    });
    let facts = first.unwrap_or(mark).mark_facts();
    facts.ok_or_else(|| not_found("mark"))
}

/// Corrects a mark, of a closed search too.
pub async fn correct(
    state: &MessagesState,
    commander: &Caller,
    id: MessageId,
    correction: MarkCorrection,
) -> Result<Message> {
    let mut tx = state.base.db.write().await?;
    let (search, before) = find(&mut tx, id).await?;
    let search = searches::find(&mut tx, search).await?;
    apply_correction(tx, commander, &search, before, correction).await
}

/// Makes a correction, unless it clashes with someone else's.
async fn apply_correction(
    tx: Tx,
    commander: &Caller,
    search: &Search,
    before: Message,
    correction: MarkCorrection,
) -> Result<Message> {
    let stored = before.mark_facts().ok_or_else(|| not_found("mark"))?;
    let Some(facts) = correction.over(&stored) else {
        let message = say!("conflict-mark", mark = current().mark_title(&before));
        return Err(refused(ErrorCode::Conflict, message));
    };
    let facts = mark_facts::validate(facts, Some(&stored), search, correction.is_confirmed)?;

    let mut after = before.clone();
    after.set_mark_facts(facts);
    save_change(tx, commander, search.id, before, after).await
}

/// Changes a mark's state, in a closed search too. Whoever judges a mark has looked at it.
pub async fn judge(
    state: &MessagesState,
    commander: &Caller,
    id: MessageId,
    verdict: MarkVerdict,
) -> Result<Message> {
    if verdict.state == MarkState::Unknown {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-mark-state")));
    }
    let mut tx = state.base.db.write().await?;
    let (search, before) = find(&mut tx, id).await?;
    searches::find(&mut tx, search).await?;
    let stored = before.mark_state();
    if stored == Some(verdict.state) {
        return Ok(before);
    }
    if verdict.was.is_some() && verdict.was != stored {
        let value = current().mark_state(&before).unwrap_or_default();
        let message = say!("conflict-now", value = value);
        return Err(refused(ErrorCode::Conflict, message));
    }

    let mut after = before.clone();
    if let Some(finding) = &mut after.finding {
        finding.state = verdict.state;
    }
    after.acknowledged.get_or_insert(Acknowledgement {
        by: commander.account.name.clone(),
        at: now(),
    });
    save_change(tx, commander, search, before, after).await
}

/// Returns a numbered mark, with the id of its search.
async fn find(conn: &mut Conn, id: MessageId) -> Result<(SearchId, Message)> {
    let message = db::get(conn, id).await?.ok_or_else(|| not_found("mark"))?;
    match message.to {
        Thread::Search(search) if message.finding.is_some() => Ok((search, message)),
        _ => Err(not_found("mark")),
    }
}

/// Stores and logs a change to a mark, unless nothing has changed.
async fn save_change(
    mut tx: Tx,
    commander: &Caller,
    search: SearchId,
    before: Message,
    after: Message,
) -> Result<Message> {
    if after == before {
        return Ok(before);
    }
    let change = Happening::MarkChanged {
        before: Box::new(before),
        after: Box::new(after.clone()),
    };
    log::note(&mut tx, search, commander.account.id, change).await?;
    let message = posting::update(&mut tx, after).await?;
    tx.commit().await?;
    Ok(message)
}
