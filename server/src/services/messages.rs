//! Messages, marks and SOS, and their photos.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use stopa_domain::radio::status_mark;
use stopa_domain::{MarkKind, MessageId, Participant, Role, Timestamp};
use stopa_geodata::picture;
use stopa_protocol::{
    Acknowledgement, Contact, ErrorCode, Event, Happening, LONGEST_MESSAGE, Message, NewMessage,
    PhotoState, Thread,
};

use super::accounts::Caller;
use super::publish::{self, publish};
use super::standing::{self, Reach};
use super::{deliveries, incidents, log, radio, searches, tidy};
use crate::app::{App, now};
use crate::db::{Conn, Tx, messages, pages, presence, users};
use crate::error::{Result, not_found, refused};

/// With the longest piece, 6 MB of picture.
const MOST_PIECES: u16 = 250;
const LONGEST_PIECE: usize = 32_000;

fn is_member(caller: &Caller) -> bool {
    caller.account.kind == Participant::Member
}

/// Whom the caller can write to.
pub async fn contacts(app: &App, caller: &Caller) -> Result<Vec<Contact>> {
    let everyone = users::all(&mut *app.db.read().await?).await?.into_iter();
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
    messages::save(tx, &message, reach == Reach::Commanders, now()).await?;
    match reach {
        Reach::Everyone => publish(tx, Event::Message(message.clone())),
        Reach::Commanders => publish::withheld_message(tx, message.clone()),
    }
    Ok(message)
}

/// Stores a change to a message, for the same readers as before.
async fn update(tx: &mut Tx, message: Message) -> Result<Message> {
    let is_withheld = messages::is_withheld(tx, message.id).await?;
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
pub(super) async fn take(
    app: &App,
    tx: &mut Tx,
    author: &Caller,
    mut new: NewMessage,
    written_at: Timestamp,
) -> Result<Message> {
    let own = author.account.id;
    let is_commander = author.holds(Role::Commander);
    let forbidden = |why: &str| Err(refused(ErrorCode::Forbidden, why));
    if let Some(known) = messages::get(tx, new.id).await? {
        return if known.from.id == own {
            Ok(known)
        } else {
            forbidden("this id is another's message")
        };
    }
    tidy(&mut new.text, "message", LONGEST_MESSAGE)?;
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
            radio::complete(tx, search, &mut message).await?;
            store(tx, message, reach).await
        }
        _ => post(app, tx, message).await,
    }
}

/// Stores a new message, and does what its mark asks for. Refuses before it writes anything.
pub(super) async fn post(app: &App, tx: &mut Tx, mut message: Message) -> Result<Message> {
    if let Thread::Search(search) = message.to {
        radio::complete(tx, search, &mut message).await?;
        message.escalates_at = message
            .is_sos()
            .then(|| now() + app.config.paging.escalate_sos_after_s.0);
        if message
            .mark
            .is_some_and(|mark| mark.kind == MarkKind::Casualties)
        {
            incidents::declare(tx, search, message.from.id).await?;
        }
        deliveries::of_warning(tx, search, &message).await?;
    }
    store(tx, message, Reach::Everyone).await
}

pub async fn send(app: &App, author: &Caller, new: NewMessage) -> Result<Message> {
    let mut tx = app.db.write_urgent().await?;
    let message = take(app, &mut tx, author, new, now()).await?;
    tx.commit().await?;
    Ok(message)
}

/// The first commander's word stands.
pub async fn acknowledge(app: &App, commander: &Caller, id: MessageId) -> Result<Message> {
    let mut tx = app.db.write_urgent().await?;
    let mut message = messages::get(&mut tx, id)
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
    super::presence::announce(&mut tx, message.from.id).await?;
    tx.commit().await?;
    Ok(message)
}

/// The author's message, if its photo has yet to come.
async fn awaiting_photo(
    conn: &mut Conn,
    author: &Caller,
    id: MessageId,
) -> Result<Option<Message>> {
    Ok(messages::get(conn, id)
        .await?
        .filter(|own| own.from.id == author.account.id && own.photo == Some(PhotoState::Coming)))
}

pub(super) async fn take_piece(
    tx: &mut Tx,
    author: &Caller,
    id: MessageId,
    (index, count): (u16, u16),
    data: &str,
) -> Result<()> {
    if index >= count || count > MOST_PIECES || data.len() > LONGEST_PIECE {
        return Err(refused(ErrorCode::TooMany, "the photo is too large"));
    }
    awaiting_photo(tx, author, id)
        .await?
        .ok_or_else(|| not_found("message that waits for a photo"))?;
    Ok(messages::add_piece(tx, id, index.into(), data).await?)
}

/// Does nothing unless all pieces are there.
pub(super) async fn assemble_photo(
    app: &App,
    author: &Caller,
    id: MessageId,
    count: u16,
) -> Result<()> {
    let mut conn = app.db.read().await?;
    if messages::count_pieces(&mut conn, id).await? != usize::from(count) {
        return Ok(());
    }
    let pieces = messages::pieces(&mut conn, id).await?;
    drop(conn);
    let upload = BASE64_STANDARD.decode(pieces.concat()).unwrap_or_default();
    set_photo(app, author, id, upload).await.map(drop)
}

/// The picture is written anew, and so loses its metadata. The inner error says why it cannot be read.
pub async fn set_photo(
    app: &App,
    author: &Caller,
    id: MessageId,
    upload: Vec<u8>,
) -> Result<Result<(), String>> {
    let jpeg = app
        .regions
        .workers
        .run(move || picture::photo(&upload))
        .await?;
    let mut tx = app.db.write().await?;
    let Some(message) = awaiting_photo(&mut tx, author, id).await? else {
        return Ok(Err("no message waits for it".into()));
    };
    messages::delete_pieces(&mut tx, id).await?;
    update(
        &mut tx,
        Message {
            photo: Some(if jpeg.is_ok() {
                PhotoState::Ready
            } else {
                PhotoState::Unreadable
            }),
            ..message
        },
    )
    .await?;
    if let Ok(jpeg) = &jpeg {
        messages::set_photo(&mut tx, id, jpeg.clone()).await?;
    }
    tx.commit().await?;
    Ok(jpeg.map(drop))
}

pub async fn photo(app: &App, reader: &Caller, id: MessageId) -> Result<Vec<u8>> {
    let conn = &mut *app.db.read().await?;
    let own = reader.account.id;
    let message = messages::get(conn, id)
        .await?
        .ok_or_else(|| not_found("photo"))?;
    let may_read = match message.to {
        Thread::Search(_) if reader.holds(Role::Commander) => true,
        Thread::Search(_) if message.from.id != own && messages::is_withheld(conn, id).await? => {
            false
        }
        Thread::Search(search) => pages::of_user(conn, own, None)
            .await?
            .iter()
            .any(|page| page.search == search && page.state.has_joined()),
        Thread::Person(to) => [to, message.from.id].contains(&own),
        Thread::Unit => is_member(reader),
    };
    messages::photo(conn, id)
        .await?
        .filter(|_| may_read)
        .ok_or_else(|| not_found("photo"))
}
