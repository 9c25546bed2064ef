//! The photos of messages. A phone sends one in pieces, as records, and a console uploads it whole.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use stopa_domain::{MessageId, Role};
use stopa_geodata::picture;
use stopa_protocol::{ErrorCode, Message, PhotoState, Thread};

use crate::accounts::sessions::Caller;
use crate::base::causes::Cause;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::messages::posting::{is_member, update};
use crate::messages::{MessagesState, db};
use crate::searches::standing;

/// How many pieces a photo may have. At the largest size of a piece, that is 6 MB of picture.
const MAX_PIECES: u16 = 250;
/// The largest size of a piece, in Base64.
const MAX_PIECE_BYTES: usize = 32_000;

/// Returns the message if it is the author's and its photo has yet to come.
async fn awaiting_photo(
    conn: &mut Conn,
    author: &Caller,
    id: MessageId,
) -> Result<Option<Message>> {
    let message = db::get(conn, id).await?;
    Ok(message.filter(|message| {
        message.from.id == author.account.id && message.photo == Some(PhotoState::Coming)
    }))
}

/// Stores the piece at `index` of the `count` that make up a message's photo.
pub async fn store_piece(
    tx: &mut Tx,
    author: &Caller,
    id: MessageId,
    index: u16,
    count: u16,
    data: &str,
) -> Result<()> {
    if index >= count || count > MAX_PIECES || data.len() > MAX_PIECE_BYTES {
        return Err(refused(ErrorCode::TooMany, say!("refusal-photo-too-large")));
    }
    awaiting_photo(tx, author, id)
        .await?
        .ok_or_else(|| not_found("message that waits for a photo"))?;
    Ok(db::add_piece(tx, id, index.into(), data).await?)
}

/// Joins a photo's pieces and stores the photo. It does nothing until all `count` have come.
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

/// Stores the photo that a message has announced. The picture is encoded anew, and so loses its
/// metadata.
///
/// The inner error says why the photo was not stored. An unreadable one is noted on the message.
pub async fn set_photo(
    state: &MessagesState,
    author: &Caller,
    id: MessageId,
    upload: Vec<u8>,
) -> Result<Result<(), String>> {
    let convert = move || picture::prepare_photo(&upload).map_err(|error| error.explain());
    let jpeg = state.base.workers.run(convert).await?;

    let mut tx = state.base.db.write().await?;
    let Some(mut message) = awaiting_photo(&mut tx, author, id).await? else {
        return Ok(Err(say!("refusal-photo-not-awaited")));
    };
    db::delete_pieces(&mut tx, id).await?;
    message.photo = Some(if jpeg.is_ok() {
        PhotoState::Ready
    } else {
        PhotoState::Unreadable
    });
    update(&mut tx, message).await?;
    if let Ok(jpeg) = &jpeg {
        db::set_photo(&mut tx, id, jpeg.clone()).await?;
    }
    tx.commit().await?;
    Ok(jpeg.map(drop))
}

/// Returns a message's photo as a JPEG. A reader who may not see the message is told that there is
/// no such photo.
pub async fn photo(state: &MessagesState, reader: &Caller, id: MessageId) -> Result<Vec<u8>> {
    let conn = &mut *state.base.db.read().await?;
    let user = reader.account.id;
    let message = db::get(conn, id).await?.ok_or_else(|| not_found("photo"))?;
    let may_read = match message.to {
        Thread::Search(_) if reader.holds(Role::Commander) => true,
        Thread::Search(_) if message.from.id != user && db::is_withheld(conn, id).await? => false,
        Thread::Search(search) => standing::heard_searches(conn, user)
            .await?
            .contains(&search),
        Thread::Person(to) => [to, message.from.id].contains(&user),
        Thread::Unit => is_member(reader),
    };
    db::photo(conn, id)
        .await?
        .filter(|_| may_read)
        .ok_or_else(|| not_found("photo"))
}
