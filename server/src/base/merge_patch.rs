//! JSON merge patches (RFC 7396).

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use stopa_protocol::ErrorCode;

use crate::base::error::{Result, refused};
use crate::base::language::say;

/// Returns `original` with the patch applied. A result that is no valid `T` is refused.
pub fn apply<T: Serialize + DeserializeOwned>(original: &T, patch: &Value) -> Result<T> {
    let mut document = serde_json::to_value(original)?;
    json_patch::merge(&mut document, patch);
    serde_json::from_value(document).map_err(|error| {
        refused(
            ErrorCode::BadRequest,
            say!("refusal-bad-change", detail = error.to_string()),
        )
    })
}
