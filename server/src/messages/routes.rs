//! The routes of messages. A phone sends its own as records, and everyone gets them as events.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::response::{NoContent, Response};
use stopa_domain::{MessageId, SearchId};
use stopa_protocol::{
    Contact, ErrorCode, MarkCorrection, MarkVerdict, Message, NewMark, NewMessage,
};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::access::{Commander, Member};
use crate::base::error::{Result, refused};
use crate::base::http::bodies;
use crate::base::http::files::jpeg;
use crate::base::http::routes::Routes;
use crate::messages::{MessagesState, marks, photos, posting};

/// Returns the routes that have the tag `messages`.
pub fn all(state: &MessagesState) -> OpenApiRouter {
    Routes::tagged("messages", "Messages, marks, SOS and their photos.")
        .with(routes!(contacts))
        .with(routes!(send))
        .with(routes!(acknowledge))
        .with(routes!(list_marks, add_mark))
        .with(routes!(correct_mark))
        .with(routes!(judge_mark))
        .with_limit(bodies::MAX_UPLOAD_BYTES, routes!(set_photo, photo))
        .finish(state)
}

/// List the people that the caller can write to. For anyone who is logged in; a guest gets none.
#[utoipa::path(get, path = "/contacts", responses((status = OK, body = Vec<Contact>)))]
pub async fn contacts(
    Member(caller): Member,
    State(state): State<MessagesState>,
) -> Result<Json<Vec<Contact>>> {
    posting::contacts(&state, &caller).await.map(Json)
}

/// Send a message to a search, a person or the whole unit. For commanders.
#[utoipa::path(
    post,
    path = "/messages",
    operation_id = "send_message",
    responses((status = OK, body = Message)),
)]
pub async fn send(
    Commander(caller): Commander,
    State(state): State<MessagesState>,
    Json(new): Json<NewMessage>,
) -> Result<Json<Message>> {
    posting::send(&state, &caller, new).await.map(Json)
}

/// Acknowledge a marked message, such as an SOS or a find. For commanders.
#[utoipa::path(
    post,
    path = "/messages/{message}/acknowledgement",
    responses((status = OK, body = Message)),
)]
pub async fn acknowledge(
    Commander(caller): Commander,
    State(state): State<MessagesState>,
    Path(message): Path<MessageId>,
) -> Result<Json<Message>> {
    posting::acknowledge(&state, &caller, message)
        .await
        .map(Json)
}

/// List a search's marks, the oldest first. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/marks",
    responses((status = OK, body = Vec<Message>)),
)]
pub async fn list_marks(
    _: Commander,
    State(state): State<MessagesState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<Message>>> {
    marks::list(&state, search).await.map(Json)
}

/// Put a mark on a search's map. It never changes the plan. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/marks",
    responses((status = OK, body = Message)),
)]
pub async fn add_mark(
    Commander(caller): Commander,
    State(state): State<MessagesState>,
    Path(search): Path<SearchId>,
    Json(new): Json<NewMark>,
) -> Result<Json<Message>> {
    marks::add(&state, &caller, search, new).await.map(Json)
}

/// Correct a mark's kind, place, text or details. For commanders.
#[utoipa::path(
    patch,
    path = "/messages/{message}/mark",
    responses((status = OK, body = Message)),
)]
pub async fn correct_mark(
    Commander(caller): Commander,
    State(state): State<MessagesState>,
    Path(message): Path<MessageId>,
    Json(correction): Json<MarkCorrection>,
) -> Result<Json<Message>> {
    marks::correct(&state, &caller, message, correction)
        .await
        .map(Json)
}

/// Change a mark's state, which also acknowledges it. For commanders.
#[utoipa::path(
    put,
    path = "/messages/{message}/mark/state",
    responses((status = OK, body = Message)),
)]
pub async fn judge_mark(
    Commander(caller): Commander,
    State(state): State<MessagesState>,
    Path(message): Path<MessageId>,
    Json(verdict): Json<MarkVerdict>,
) -> Result<Json<Message>> {
    marks::judge(&state, &caller, message, verdict)
        .await
        .map(Json)
}

/// Upload the photo that the caller's own message has announced. For commanders.
#[utoipa::path(
    put,
    path = "/messages/{message}/photo",
    operation_id = "set_message_photo",
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = NO_CONTENT)),
)]
pub async fn set_photo(
    Commander(caller): Commander,
    State(state): State<MessagesState>,
    Path(message): Path<MessageId>,
    file: Bytes,
) -> Result<NoContent> {
    photos::set_photo(&state, &caller, message, file.into())
        .await?
        .map(|()| NoContent)
        .map_err(|cause| refused(ErrorCode::BadFile, cause))
}

/// Get a message's photo. For those who can read the message.
#[utoipa::path(
    get,
    path = "/messages/{message}/photo",
    operation_id = "get_message_photo",
    responses((status = OK, content(("image/jpeg")))),
)]
pub async fn photo(
    Member(caller): Member,
    State(state): State<MessagesState>,
    Path(message): Path<MessageId>,
) -> Result<Response> {
    photos::photo(&state, &caller, message).await.map(jpeg)
}
