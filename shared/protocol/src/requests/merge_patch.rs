//! Applies a JSON merge patch (RFC 7396) as the server does, for the tests of the typed changes.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Returns `original` with `patch` merged into its JSON.
pub fn patched<T: Serialize + DeserializeOwned>(original: &T, patch: &impl Serialize) -> T {
    let mut document = serde_json::to_value(original).unwrap();
    json_patch::merge(&mut document, &serde_json::to_value(patch).unwrap());
    serde_json::from_value(document).unwrap()
}
