//! The console at `/` and the handler's app at `/app/`, from inside the binary.

use std::collections::BTreeMap;
use std::io::Write;

use axum::body::Bytes;
use axum::http::header::{
    ACCEPT_ENCODING, CACHE_CONTROL, CONTENT_ENCODING, CONTENT_TYPE, ETAG, IF_NONE_MATCH, VARY,
};
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::{IntoResponse, Redirect, Response};
use flate2::write::GzEncoder;
use tokio::sync::Mutex;

#[derive(rust_embed::Embed)]
#[folder = "$STOPA_WEB"]
#[allow_missing = true]
struct Built;

/// By their tags. Each is packed once, and as tightly as gzip can, for phones on a weak signal.
static PACKED: Mutex<BTreeMap<String, Bytes>> = Mutex::const_new(BTreeMap::new());

async fn packed(tag: &str, content: &[u8]) -> Option<Bytes> {
    let mut known = PACKED.lock().await;
    if !known.contains_key(tag) {
        let mut packer = GzEncoder::new(Vec::new(), flate2::Compression::best());
        let bytes = tokio::task::block_in_place(|| {
            packer.write_all(content).and_then(|()| packer.finish())
        })
        .ok()?;
        known.insert(tag.into(), bytes.into());
    }
    known.get(tag).cloned()
}

pub fn has_screens() -> bool {
    Built::get("console/index.html").is_some()
}

pub async fn serve(uri: Uri, headers: HeaderMap) -> Response {
    let file = match uri.path() {
        "/app" => return Redirect::permanent("/app/").into_response(),
        path if path.starts_with("/app/") => path[1..].to_owned(),
        path => format!("console{path}"),
    };
    let Some(found) = Built::get(&if file.ends_with('/') {
        file + "index.html"
    } else {
        file
    }) else {
        let why = if has_screens() {
            "There is no such page."
        } else {
            "This binary has no console; build it with `cargo xtask build`."
        };
        return (StatusCode::NOT_FOUND, why).into_response();
    };
    let tag = format!("\"{}\"", hex::encode(&found.metadata.sha256_hash()[..12]));
    let is_known = headers
        .get(IF_NONE_MATCH)
        .is_some_and(|known| *known == tag);
    let about = [
        (ETAG, tag.as_str()),
        (CACHE_CONTROL, "no-cache"),
        (CONTENT_TYPE, found.metadata.mimetype()),
    ];
    if is_known {
        (StatusCode::NOT_MODIFIED, about).into_response()
    } else if headers
        .get(ACCEPT_ENCODING)
        .and_then(|own| own.to_str().ok())
        .is_some_and(|own| own.contains("gzip"))
        && let Some(packed) = packed(&tag, &found.data).await
    {
        (
            about,
            [(CONTENT_ENCODING, "gzip"), (VARY, "accept-encoding")],
            packed,
        )
            .into_response()
    } else {
        (about, found.data.clone()).into_response()
    }
}
