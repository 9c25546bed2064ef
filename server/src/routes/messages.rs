//! A phone sends its messages as records. Everyone gets them as events.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::response::{NoContent, Response};
use stopa_domain::MessageId;
use stopa_protocol::{Contact, ErrorCode, Message, NewMessage};

use super::access::{Commander, Member};
use super::files::jpeg;
use crate::app::App;
use crate::error::{Result, refused};
use crate::services::messages;

/// Whom the caller can write to.
#[utoipa::path(get, path = "/contacts", responses((status = OK, body = Vec<Contact>)))]
pub async fn contacts(
    Member(caller): Member,
    State(app): State<App>,
) -> Result<Json<Vec<Contact>>> {
    messages::contacts(&app, &caller).await.map(Json)
}

/// Write to a search, a person or the unit. For commanders.
#[utoipa::path(post, path = "/messages", operation_id = "send_message", responses((status = OK, body = Message)))]
pub async fn send(
    Commander(caller): Commander,
    State(app): State<App>,
    Json(new): Json<NewMessage>,
) -> Result<Json<Message>> {
    messages::send(&app, &caller, new).await.map(Json)
}

/// Acknowledge an SOS or a find. For commanders.
#[utoipa::path(post, path = "/messages/{message}/acknowledgement", responses((status = OK, body = Message)))]
pub async fn acknowledge(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(message): Path<MessageId>,
) -> Result<Json<Message>> {
    messages::acknowledge(&app, &caller, message)
        .await
        .map(Json)
}

/// Add the photo that one's own message has announced. For commanders.
#[utoipa::path(
    put,
    path = "/messages/{message}/photo",
    operation_id = "set_message_photo",
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = NO_CONTENT)),
)]
pub async fn set_photo(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(message): Path<MessageId>,
    file: Bytes,
) -> Result<NoContent> {
    messages::set_photo(&app, &caller, message, file.into())
        .await?
        .map(|()| NoContent)
        .map_err(|cause| refused(ErrorCode::BadFile, cause))
}

/// A message's photo, for those in its thread.
#[utoipa::path(get, path = "/messages/{message}/photo", operation_id = "get_message_photo", responses((status = OK, content(("image/jpeg")))))]
pub async fn photo(
    Member(caller): Member,
    State(app): State<App>,
    Path(message): Path<MessageId>,
) -> Result<Response> {
    messages::photo(&app, &caller, message).await.map(jpeg)
}
