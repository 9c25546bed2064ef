//! Serves the console at `/` and the handler's app at `/app/`, from files inside the binary.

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

/// The built files of both UIs, in the folders `console` and `app`. A release has compressed
/// copies of the app's in `brotli`.
#[derive(rust_embed::Embed)]
#[folder = "$STOPA_WEB"]
#[allow_missing = true]
struct WebFiles;

/// The files that have been compressed so far, by their `ETag`s.
static GZIP_CACHE: Mutex<BTreeMap<String, Bytes>> = Mutex::const_new(BTreeMap::new());

/// Returns a file's content compressed. That is done once, and as tightly as gzip can, for phones
/// on a weak signal.
async fn gzipped(etag: &str, content: &[u8]) -> Option<Bytes> {
    let mut cache = GZIP_CACHE.lock().await;
    if !cache.contains_key(etag) {
        let bytes = tokio::task::block_in_place(|| gzip(content)).ok()?;
        cache.insert(etag.into(), bytes.into());
    }
    cache.get(etag).cloned()
}

fn gzip(content: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(content)?;
    encoder.finish()
}

/// Returns whether this binary was built with the UIs inside.
pub fn is_embedded() -> bool {
    WebFiles::get("console/index.html").is_some()
}

/// Answers a request for one of the UIs' files.
pub async fn serve(uri: Uri, headers: HeaderMap) -> Response {
    let mut name = match uri.path() {
        "/app" => return Redirect::permanent("/app/").into_response(),
        path if path.starts_with("/app/") => path[1..].to_owned(),
        path => format!("console{path}"),
    };
    if name.ends_with('/') {
        name.push_str("index.html");
    }
    let Some(file) = WebFiles::get(&name) else {
        let reason = if is_embedded() {
            "There is no such page."
        } else {
            "This binary has no console; build it with `cargo xtask build`."
        };
        return (StatusCode::NOT_FOUND, reason).into_response();
    };

    let etag = format!("\"{}\"", hex::encode(&file.metadata.sha256_hash()[..12]));
    let file_headers = [
        (ETAG, etag.as_str()),
        (CACHE_CONTROL, "no-cache"),
        (CONTENT_TYPE, file.metadata.mimetype()),
    ];
    let is_known = headers
        .get(IF_NONE_MATCH)
        .is_some_and(|known| *known == etag);
    if is_known {
        return (StatusCode::NOT_MODIFIED, file_headers).into_response();
    }

    let encodings = headers
        .get(ACCEPT_ENCODING)
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default();
    let accepts = |wanted| encodings.split(',').any(|name| name.trim() == wanted);
    if accepts("br")
        && let Some(compressed) = WebFiles::get(&format!("brotli/{name}"))
    {
        let brotli_headers = [(CONTENT_ENCODING, "br"), (VARY, "accept-encoding")];
        return (file_headers, brotli_headers, compressed.data).into_response();
    }
    if encodings.contains("gzip")
        && let Some(content) = gzipped(&etag, &file.data).await
    {
        let gzip_headers = [(CONTENT_ENCODING, "gzip"), (VARY, "accept-encoding")];
        return (file_headers, gzip_headers, content).into_response();
    }
    (file_headers, file.data.clone()).into_response()
}
