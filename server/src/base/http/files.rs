//! Files in requests and answers.

use axum::body::Body;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_LENGTH, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use stopa_texts::Language;
use tokio::io::AsyncReadExt;

use crate::base::error::Result;

const PIECE_BYTES: usize = 64 * 1024;

#[derive(Clone, Copy, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Reader {
    /// `cs` or `en`.
    #[serde(default)]
    #[param(value_type = Option<String>)]
    pub language: Language,
    /// Of the time zone that times are printed in.
    #[serde(default)]
    pub utc_offset_minutes: i16,
}

/// `name` is never a user's text.
pub fn download(name: &str, content: impl IntoResponse) -> Response {
    let media_type = if name.ends_with(".pdf") {
        "application/pdf"
    } else {
        "application/octet-stream"
    };
    (
        [
            (CONTENT_TYPE, media_type),
            (
                CONTENT_DISPOSITION,
                &format!("attachment; filename=\"{name}\""),
            ),
        ],
        content,
    )
        .into_response()
}

/// Sends a file piece by piece, from where it stands.
pub fn download_file(name: &str, file: std::fs::File) -> Result<Response> {
    let length = file.metadata()?.len();
    let pieces = futures::stream::try_unfold(tokio::fs::File::from_std(file), async |mut file| {
        let mut piece = Vec::with_capacity(PIECE_BYTES);
        let has_more = file.read_buf(&mut piece).await? > 0;
        std::io::Result::Ok(has_more.then_some((piece, file)))
    });
    Ok(download(
        name,
        ([(CONTENT_LENGTH, length)], Body::from_stream(pieces)),
    ))
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Upload {
    /// The file's name.
    pub name: String,
    /// For a picture that is not a GeoTIFF: the text of its world file.
    pub world_file: Option<String>,
}

pub fn jpeg(content: Vec<u8>) -> Response {
    ([(CONTENT_TYPE, "image/jpeg")], content).into_response()
}
