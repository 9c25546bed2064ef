//! Writes a request's parameters into its path and its query.

use serde::Serialize;
use serde_json::Value;

/// The characters beside letters and digits that JavaScript's `encodeURIComponent` leaves as they
/// are.
const UNESCAPED: &[u8] = b"-_.!~*'()";

/// Spells a value as JSON does, without quotes, and percent-encodes it. Returns `None` for `null`.
pub fn parameter(value: &impl Serialize) -> Option<String> {
    let text = match serde_json::to_value(value).ok()? {
        Value::Null => return None,
        Value::String(text) => text,
        other => other.to_string(),
    };
    Some(percent_encode(&text))
}

/// Spells a value as one segment of a path.
pub fn segment(value: &impl Serialize) -> String {
    parameter(value).unwrap_or_default()
}

/// Appends to `path` the parameters that have a value. The values must be encoded already.
pub fn with_query(path: std::fmt::Arguments<'_>, parameters: &[(&str, Option<String>)]) -> String {
    let mut url = path.to_string();
    let mut separator = '?';
    for (key, value) in parameters {
        if let Some(value) = value {
            url += &format!("{separator}{key}={value}");
            separator = '&';
        }
    }
    url
}

fn percent_encode(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || UNESCAPED.contains(&byte) {
            encoded.push(char::from(byte));
        } else {
            encoded += &format!("%{byte:02X}");
        }
    }
    encoded
}
