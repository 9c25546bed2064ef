//! Uploads and downloads of files.

use axum::body::Body;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_LENGTH, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use stopa_texts::Language;
use tokio::io::AsyncReadExt;

use crate::base::error::Result;

/// How much of a file is read and sent at a time.
const CHUNK_BYTES: usize = 64 * 1024;

/// The query parameters that set the language and the time zone of a printed document.
#[derive(Clone, Copy, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct LocaleQuery {
    /// The language of the document: `cs` or `en`.
    #[serde(default)]
    #[param(value_type = Option<String>)]
    pub language: Language,
    /// The offset from UTC of the time zone that times are printed in.
    #[serde(default)]
    pub utc_offset_minutes: i16,
}

/// Returns `content` as a file to be saved. `name` is not escaped, so it may hold a user's text
/// only as plain letters and digits.
pub fn download(name: &str, content: impl IntoResponse) -> Response {
    let media_type = if name.ends_with(".pdf") {
        "application/pdf"
    } else {
        "application/octet-stream"
    };
    let disposition = format!("attachment; filename=\"{name}\"");
    let headers = [
        (CONTENT_TYPE, media_type),
        (CONTENT_DISPOSITION, disposition.as_str()),
    ];
    (headers, content).into_response()
}

/// Returns a download that streams `file` from its present position.
pub fn download_file(name: &str, file: std::fs::File) -> Result<Response> {
    let length = file.metadata()?.len();
    let chunks = futures::stream::try_unfold(tokio::fs::File::from_std(file), async |mut file| {
        let mut chunk = Vec::with_capacity(CHUNK_BYTES);
        let has_more = file.read_buf(&mut chunk).await? > 0;
        std::io::Result::Ok(has_more.then_some((chunk, file)))
    });
    let body = Body::from_stream(chunks);
    Ok(download(name, ([(CONTENT_LENGTH, length)], body)))
}

/// The query parameters that go with an uploaded file.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Upload {
    /// The file's name.
    pub name: String,
    /// For a picture that is not a GeoTIFF: the text of its world file.
    pub world_file: Option<String>,
}

/// Returns a JPEG picture to be shown.
pub fn jpeg(content: Vec<u8>) -> Response {
    ([(CONTENT_TYPE, "image/jpeg")], content).into_response()
}
