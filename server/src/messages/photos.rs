use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use stopa_domain::{MessageId, Role};
use stopa_geodata::picture;
use stopa_protocol::{ErrorCode, Message, PhotoState, Thread};

use crate::accounts::sessions::Caller;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::messages::posting::{is_member, update};
use crate::messages::{MessagesState, db};
use crate::searches::db::pages;

/// With the longest piece, 6 MB of picture.
const MOST_PIECES: u16 = 250;
const LONGEST_PIECE: usize = 32_000;

/// The author's message, if its photo has yet to come.
async fn awaiting_photo(
    conn: &mut Conn,
    author: &Caller,
    id: MessageId,
) -> Result<Option<Message>> {
    Ok(db::get(conn, id)
        .await?
        .filter(|own| own.from.id == author.account.id && own.photo == Some(PhotoState::Coming)))
}

pub async fn take_piece(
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
    Ok(db::add_piece(tx, id, index.into(), data).await?)
}

/// Does nothing unless all pieces are there.
pub async fn assemble_photo(
    state: &MessagesState,
    author: &Caller,
    id: MessageId,
    count: u16,
) -> Result<()> {
    let mut conn = state.base.db.read().await?;
    if db::count_pieces(&mut conn, id).await? != usize::from(count) {
        return Ok(());
    }
    let pieces = db::pieces(&mut conn, id).await?;
    drop(conn);
    let upload = BASE64_STANDARD.decode(pieces.concat()).unwrap_or_default();
    set_photo(state, author, id, upload).await.map(drop)
}

/// The picture is written anew, and so loses its metadata. The inner error says why it cannot be read.
pub async fn set_photo(
    state: &MessagesState,
    author: &Caller,
    id: MessageId,
    upload: Vec<u8>,
) -> Result<Result<(), String>> {
    let jpeg = state
        .base
        .workers
        .run(move || picture::photo(&upload))
        .await?;
    let mut tx = state.base.db.write().await?;
    let Some(message) = awaiting_photo(&mut tx, author, id).await? else {
        return Ok(Err("no message waits for it".into()));
    };
    db::delete_pieces(&mut tx, id).await?;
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
        db::set_photo(&mut tx, id, jpeg.clone()).await?;
    }
    tx.commit().await?;
    Ok(jpeg.map(drop))
}

pub async fn photo(state: &MessagesState, reader: &Caller, id: MessageId) -> Result<Vec<u8>> {
    let conn = &mut *state.base.db.read().await?;
    let own = reader.account.id;
    let message = db::get(conn, id).await?.ok_or_else(|| not_found("photo"))?;
    let may_read = match message.to {
        Thread::Search(_) if reader.holds(Role::Commander) => true,
        Thread::Search(_) if message.from.id != own && db::is_withheld(conn, id).await? => false,
        Thread::Search(search) => pages::of_user(conn, own, None)
            .await?
            .iter()
            .any(|page| page.search == search && page.state.has_joined()),
        Thread::Person(to) => [to, message.from.id].contains(&own),
        Thread::Unit => is_member(reader),
    };
    db::photo(conn, id)
        .await?
        .filter(|_| may_read)
        .ok_or_else(|| not_found("photo"))
}
