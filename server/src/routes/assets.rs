//! The console at `/` and the handler's app at `/app/`, from inside the binary.

use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::{IntoResponse, Redirect, Response};

#[derive(rust_embed::Embed)]
#[folder = "$STOPA_WEB"]
#[allow_missing = true]
struct Built;

pub fn has_screens() -> bool {
    Built::get("console/index.html").is_some()
}

pub async fn serve(uri: Uri, headers: HeaderMap) -> Response {
    let file = match uri.path() {
        "/app" => return Redirect::permanent("/app/").into_response(),
        path if path.starts_with("/app/") => path[1..].to_owned(),
        path => format!("console{path}"),
    };
    let Some(found) = Built::get(&if file.ends_with('/') { file + "index.html" } else { file }) else {
        let why = if has_screens() {
            "There is no such page."
        } else {
            "This binary has no console; build it with `cargo xtask build`."
        };
        return (StatusCode::NOT_FOUND, why).into_response();
    };
    let tag = format!("\"{}\"", hex::encode(&found.metadata.sha256_hash()[..12]));
    let is_known = headers.get(IF_NONE_MATCH).is_some_and(|known| *known == tag);
    let about = [(ETAG, tag.as_str()), (CACHE_CONTROL, "no-cache"), (CONTENT_TYPE, found.metadata.mimetype())];
    if is_known {
        (StatusCode::NOT_MODIFIED, about).into_response()
    } else {
        (about, found.data.clone()).into_response()
    }
}
