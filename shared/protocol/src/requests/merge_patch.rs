//! Applies a JSON merge patch (RFC 7396) as the server does, for the tests of the typed changes.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Returns `original` with `patch` merged into its JSON.
pub fn patched<T: Serialize + DeserializeOwned>(original: &T, patch: &impl Serialize) -> T {
    let mut document = serde_json::to_value(original).unwrap();
    merge(&mut document, serde_json::to_value(patch).unwrap());
    serde_json::from_value(document).unwrap()
}

fn merge(target: &mut Value, patch: Value) {
    let Value::Object(changes) = patch else {
        *target = patch;
        return;
    };
    let mut fields = match target.take() {
        Value::Object(fields) => fields,
        _ => serde_json::Map::new(),
    };

    for (key, change) in changes {
        if change.is_null() {
            fields.remove(&key);
        } else {
            merge(fields.entry(key).or_insert(Value::Null), change);
        }
    }
    *target = Value::Object(fields);
}
