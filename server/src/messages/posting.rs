//! Messages, marks and SOS, and their photos.

use stopa_domain::radio::{status_codes, status_mark};
use stopa_domain::{MarkKind, MessageId, Participant, Role, SearchId, Timestamp};
use stopa_protocol::{
    Acknowledgement, Contact, ErrorCode, Event, Happening, LONGEST_MESSAGE, Mark, Message,
    NewMessage, Thread,
};

use crate::accounts::db::{presence, users};
use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::events::publish;
use crate::base::text::sanitize;
use crate::callout::statuses;
use crate::casualties::incidents;
use crate::delivery::schedule;
use crate::messages::{MessagesState, db};
use crate::searches;
use crate::searches::standing::Reach;
use crate::searches::{log, standing};

pub fn is_member(caller: &Caller) -> bool {
    caller.account.kind == Participant::Member
}

/// Whom the caller can write to.
pub async fn contacts(state: &MessagesState, caller: &Caller) -> Result<Vec<Contact>> {
    let everyone = users::all(&mut *state.base.db.read().await?)
        .await?
        .into_iter();
    let others = everyone
        .filter(|(id, person)| is_member(caller) && !person.retired && *id != caller.account.id);
    Ok(others
        .map(|(id, person)| Contact {
            id,
            name: person.name,
        })
        .collect())
}

async fn store(tx: &mut Tx, message: Message, reach: Reach) -> Result<Message> {
    db::save(tx, &message, reach == Reach::Commanders, now()).await?;
    match reach {
        Reach::Everyone => publish::event(tx, Event::Message(message.clone())),
        Reach::Commanders => publish::withheld_message(tx, message.clone()),
    }
    Ok(message)
}

/// Stores a change to a message, for the same readers as before.
pub async fn update(tx: &mut Tx, message: Message) -> Result<Message> {
    let is_withheld = db::is_withheld(tx, message.id).await?;
    store(
        tx,
        message,
        if is_withheld {
            Reach::Commanders
        } else {
            Reach::Everyone
        },
    )
    .await
}

/// Refuses before it writes anything.
pub async fn take(
    state: &MessagesState,
    tx: &mut Tx,
    author: &Caller,
    mut new: NewMessage,
    written_at: Timestamp,
) -> Result<Message> {
    let own = author.account.id;
    let is_commander = author.holds(Role::Commander);
    let forbidden = |why: &str| Err(refused(ErrorCode::Forbidden, why));
    if let Some(known) = db::get(tx, new.id).await? {
        return if known.from.id == own {
            Ok(known)
        } else {
            forbidden("this id is another's message")
        };
    }
    sanitize(&mut new.text, "message", LONGEST_MESSAGE)?;
    let mut to_name = String::new();
    let mut reach = Reach::Everyone;
    match new.to {
        Thread::Search(search) if is_commander => drop(searches::find_open(tx, search).await?),
        Thread::Search(search) => {
            // A status's code decides its mark, whatever came with it.
            let mark = new
                .radio_status
                .map_or(new.mark.map(|mark| mark.kind), status_mark);
            reach = standing::reach(
                tx,
                &author.account,
                search,
                written_at,
                mark.is_some_and(MarkKind::is_urgent),
            )
            .await?;
        }
        _ if new.mark.is_some() || new.radio_status.is_some() => {
            return Err(refused(
                ErrorCode::BadRequest,
                "a mark or a status belongs to a search",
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
        presence::of(tx, own).await?.label()
    } else {
        author.account.name.clone()
    };
    let mut message = new.written(Contact { id: own, name }, to_name, written_at);
    match (reach, message.to) {
        (Reach::Commanders, Thread::Search(search)) => {
            complete_radio_status(tx, search, &mut message).await?;
            store(tx, message, reach).await
        }
        _ => post(state, tx, message).await,
    }
}

/// Stores a new message, and does what its mark asks for. Refuses before it writes anything.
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

pub async fn send(state: &MessagesState, author: &Caller, new: NewMessage) -> Result<Message> {
    let mut tx = state.base.db.write_urgent().await?;
    let message = take(state, &mut tx, author, new, now()).await?;
    tx.commit().await?;
    Ok(message)
}

/// The first commander's word stands.
pub async fn acknowledge(
    state: &MessagesState,
    commander: &Caller,
    id: MessageId,
) -> Result<Message> {
    let mut tx = state.base.db.write_urgent().await?;
    let mut message = db::get(&mut tx, id)
        .await?
        .filter(|own| own.mark.is_some())
        .ok_or_else(|| not_found("mark"))?;
    if let (Thread::Search(search), None) = (message.to, &message.acknowledged) {
        log::note(
            &mut tx,
            search,
            commander.account.id,
            Happening::Acknowledged {
                team: message.from.name.clone(),
            },
        )
        .await?;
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

/// Where distress goes from someone who is in no search: to the latest open one, or else to the whole unit.
pub async fn fallback_thread(conn: &mut Conn) -> Result<Thread> {
    let open = searches::db::rows::recent(conn, 0).await?;
    Ok(open
        .first()
        .map_or(Thread::Unit, |search| Thread::Search(search.id)))
}

/// Gives a status its text and its mark, from the search's own plan.
pub async fn complete_radio_status(
    conn: &mut Conn,
    search: SearchId,
    message: &mut Message,
) -> Result<()> {
    let Some(status) = &mut message.radio else {
        return Ok(());
    };
    let own = searches::find(conn, search).await?.details.radio.statuses;
    if !status_codes(&own).any(|code| code == status.code) {
        return Err(refused(
            ErrorCode::BadRequest,
            format!("the search has no status {}", status.code),
        ));
    }
    status.text = own.get(&status.code).cloned().unwrap_or_default();
    message.mark = status_mark(status.code).map(|kind| Mark {
        kind,
        fix: message.mark.and_then(|mark| mark.fix),
    });
    Ok(())
}
