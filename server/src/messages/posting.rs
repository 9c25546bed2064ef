//! Posting and acknowledging messages: who may write to which thread, and what a mark sets off.

use stopa_domain::radio::{status_codes, status_mark};
use stopa_domain::{MarkKind, MessageId, Participant, Role, SearchId, Timestamp};
use stopa_protocol::{
    Acknowledgement, Contact, ErrorCode, Event, Happening, MAX_MESSAGE_CHARS, Mark, Message,
    NewMessage, Thread,
};

use crate::accounts::db::{presence, users};
use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::events::publish;
use crate::base::language::say;
use crate::base::text::sanitize;
use crate::callout::statuses;
use crate::casualties::incidents;
use crate::delivery::schedule;
use crate::messages::{MessagesState, db, marks};
use crate::searches;
use crate::searches::db::rows;
use crate::searches::standing::Reach;
use crate::searches::{log, standing};

/// Returns whether the caller is a member of the unit, unlike a guest.
pub fn is_member(caller: &Caller) -> bool {
    caller.account.kind == Participant::Member
}

/// Returns the people that the caller can write to. A guest has none.
pub async fn contacts(state: &MessagesState, caller: &Caller) -> Result<Vec<Contact>> {
    let everyone = users::all(&mut *state.base.db.read().await?).await?;
    Ok(everyone
        .into_iter()
        .filter(|(id, person)| is_member(caller) && !person.retired && *id != caller.account.id)
        .map(|(id, person)| Contact {
            id,
            name: person.name,
        })
        .collect())
}

/// Stores a message, and publishes it as far as `reach` allows.
async fn store(tx: &mut Tx, message: Message, reach: Reach) -> Result<Message> {
    db::save(tx, &message, reach == Reach::Commanders, now()).await?;
    match reach {
        Reach::Everyone => publish::event(tx, Event::Message(message.clone())),
        Reach::Commanders => publish::withheld_message(tx, message.clone()),
    }
    Ok(message)
}

/// Stores a change to a message, for the same readers as before. A numbered mark says itself whether
/// the teams are among them.
pub async fn update(tx: &mut Tx, message: Message) -> Result<Message> {
    let is_withheld = match &message.finding {
        Some(finding) => finding.is_private,
        None => db::is_withheld(tx, message.id).await?,
    };
    let reach = if is_withheld {
        Reach::Commanders
    } else {
        Reach::Everyone
    };
    store(tx, message, reach).await
}

/// Checks that the author may write to the message's thread, and posts the message. One that has
/// come before is returned as it is stored.
///
/// It refuses before it writes anything.
pub async fn take(
    state: &MessagesState,
    tx: &mut Tx,
    author: &Caller,
    mut new: NewMessage,
    written_at: Timestamp,
) -> Result<Message> {
    let user = author.account.id;
    let is_commander = author.holds(Role::Commander);
    let forbidden = |why: &str| Err(refused(ErrorCode::Forbidden, why));
    if let Some(known) = db::get(tx, new.id).await? {
        return if known.from.id == user {
            Ok(known)
        } else {
            forbidden("this id is another's message")
        };
    }
    sanitize(&mut new.text, "message", MAX_MESSAGE_CHARS)?;

    let mut to_name = String::new();
    let mut reach = Reach::Everyone;
    match new.to {
        Thread::Search(search) if is_commander => {
            // Teams on their way back from a closed search must still be answered.
            if !searches::find(tx, search).await?.may_have_teams_out(now()) {
                searches::find_open(tx, search).await?;
            }
        }
        Thread::Search(search) => {
            // A status's code decides its mark, whatever came with it.
            let mark = new
                .radio_status
                .map_or(new.mark.map(|mark| mark.kind), status_mark);
            let is_urgent = mark.is_some_and(MarkKind::is_urgent);
            // What a guest says on the way back is taken as an SOS is, for the commanders.
            let is_needed = is_urgent || standing::is_on_way_back(tx, user, search).await?;
            reach = standing::reach(tx, &author.account, search, written_at, is_needed).await?;
        }
        _ if new.mark.is_some() || new.radio_status.is_some() => {
            return Err(refused(
                ErrorCode::BadRequest,
                say!("refusal-mark-needs-search"),
            ));
        }
        Thread::Unit if is_commander => {}
        Thread::Person(to) if is_member(author) => {
            let recipient = users::active(tx, to)
                .await?
                .filter(|account| account.kind == Participant::Member);
            to_name = recipient.ok_or_else(|| not_found("person"))?.name;
        }
        Thread::Unit | Thread::Person(_) => return forbidden("you cannot write to this thread"),
    }

    let name = if matches!(new.to, Thread::Search(_)) {
        presence::of(tx, user).await?.label()
    } else {
        author.account.name.clone()
    };
    let mut message = new.written(Contact { id: user, name }, to_name, written_at);
    if let Some(finding) = &mut message.finding {
        finding.is_private = reach == Reach::Commanders;
    }
    marks::complete(tx, &mut message).await?;
    match (reach, message.to) {
        (Reach::Commanders, Thread::Search(search)) => {
            complete_radio_status(tx, search, &mut message).await?;
            store(tx, message, reach).await
        }
        _ => post(state, tx, message).await,
    }
}

/// Stores a new message for all readers of its thread, and does what its mark asks for: an SOS gets
/// its time to escalate, and casualties declare an incident.
///
/// It refuses before it writes anything.
pub async fn post(state: &MessagesState, tx: &mut Tx, mut message: Message) -> Result<Message> {
    if let Thread::Search(search) = message.to {
        complete_radio_status(tx, search, &mut message).await?;
        message.escalates_at = message
            .is_sos()
            .then(|| now() + state.base.config.paging.escalate_sos_after_s.0);
        if message
            .mark
            .is_some_and(|mark| mark.kind == MarkKind::Casualties)
        {
            incidents::declare(tx, search, message.from.id).await?;
        }
        schedule::of_warning(tx, search, &message).await?;
    }
    store(tx, message, Reach::Everyone).await
}

/// Posts a console's message, in an urgent transaction of its own.
pub async fn send(state: &MessagesState, author: &Caller, new: NewMessage) -> Result<Message> {
    let mut tx = state.base.db.write_urgent().await?;
    let message = take(state, &mut tx, author, new, now()).await?;
    tx.commit().await?;
    Ok(message)
}

/// Acknowledges a marked message. If several commanders do, the first one's name and time stay.
pub async fn acknowledge(
    state: &MessagesState,
    commander: &Caller,
    id: MessageId,
) -> Result<Message> {
    let mut tx = state.base.db.write_urgent().await?;
    let mut message = db::get(&mut tx, id)
        .await?
        .filter(|message| message.mark.is_some())
        .ok_or_else(|| not_found("mark"))?;
    // That commanders have looked at the clues which they entered themselves is no news.
    if let Thread::Search(search) = message.to
        && message.acknowledged.is_none()
        && !(message.awaits_look() && message.from.id == commander.account.id)
    {
        let team = message.from.name.clone();
        let mark = message.mark_label();
        let happening = Happening::Acknowledged { team, mark };
        log::note(&mut tx, search, commander.account.id, happening).await?;
    }
    message.acknowledged.get_or_insert(Acknowledgement {
        by: commander.account.name.clone(),
        at: now(),
    });
    let message = update(&mut tx, message).await?;
    // A guest of a closed search is shown only until their SOS has been answered.
    statuses::announce(&mut tx, message.from.id).await?;
    tx.commit().await?;
    Ok(message)
}

/// Returns the thread for distress from someone who is in no search: the latest open search, or
/// else the whole unit.
pub async fn fallback_thread(conn: &mut Conn) -> Result<Thread> {
    let open = rows::recent(conn, 0).await?;
    Ok(open
        .first()
        .map_or(Thread::Unit, |search| Thread::Search(search.id)))
}

/// Gives a message's radio status, if it has one, its text from the search's radio plan and its
/// mark. It refuses a code that the search does not have.
async fn complete_radio_status(
    conn: &mut Conn,
    search: SearchId,
    message: &mut Message,
) -> Result<()> {
    let Some(status) = &mut message.radio else {
        return Ok(());
    };
    let texts = searches::find(conn, search).await?.details.radio.statuses;
    if !status_codes(&texts).any(|code| code == status.code) {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-unknown-status", code = status.code),
        ));
    }
    status.text = texts.get(&status.code).cloned().unwrap_or_default();
    message.mark = status_mark(status.code).map(|kind| Mark {
        kind,
        fix: message.mark.and_then(|mark| mark.fix),
    });
    Ok(())
}
